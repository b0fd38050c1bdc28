"""Charts, HTML reports and the output folder."""
