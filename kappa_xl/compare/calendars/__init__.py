"""Each fund's own dates, and the one way to put funds on shared ones."""
