"""Assess a stock from its catch and effort: reading, fits, diagnostics and the verdict."""
