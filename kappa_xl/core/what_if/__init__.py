"""Questions about four moments: where they come from, what changes them, and what that does to Kappa."""
