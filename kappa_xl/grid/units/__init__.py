"""Stage 3: read the values and their units, and make decimal returns of them."""
