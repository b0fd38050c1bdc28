"""Commands that make, check, run and explain scenarios."""
