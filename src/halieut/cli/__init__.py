"""The `halieut` command: a thin shell over the public functions."""
