"""A fish community in a seasonal river, fished by an imposed effort or by households."""
