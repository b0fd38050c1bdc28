"""Commands that run a scenario many times."""
