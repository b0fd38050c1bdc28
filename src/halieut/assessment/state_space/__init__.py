"""The state-space method of Pedersen and Berg (2017): noise in the stock, fishing and data."""
