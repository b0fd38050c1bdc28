"""Fishers who move between sites and countries, and a price that responds (Brochier and Bah)."""
