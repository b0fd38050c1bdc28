"""One biomass and its surplus production: Schaefer, Fox and Pella-Tomlinson (Laloë)."""
