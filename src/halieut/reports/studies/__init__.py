"""The reports of sweeps, sensitivity, searches, calibrations and comparisons of models."""
