"""Fleets that switch tactics, and the stocks that they fish (Laloë, Samba and Pech)."""
