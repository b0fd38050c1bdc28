"""A stock by age and size, with its fishers' accounts (Chaboud; Donatella)."""
