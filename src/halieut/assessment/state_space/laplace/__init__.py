"""The likelihood, with the states integrated out by Laplace's approximation."""
