"""What every model shares: declarations, scenarios, policies, simulation and results."""
