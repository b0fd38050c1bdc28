"""The command that assesses a stock."""
