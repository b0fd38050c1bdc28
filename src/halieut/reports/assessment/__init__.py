"""The report and the folder of an assessment."""
