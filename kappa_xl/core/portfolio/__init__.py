"""The portfolio with the highest Kappa, and how it would have fared."""
