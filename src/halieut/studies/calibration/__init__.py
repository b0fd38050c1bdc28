"""Fit any model's parameters to observations of its outputs."""
