"""Studies that run one scenario many times: sweeps, sensitivity and optimisation."""
