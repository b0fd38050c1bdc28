"""Questions asked of any model: run, compare, explain, reproduce."""
