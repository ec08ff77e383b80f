"""Stage 1: find the tables in a grid, and the layout of each."""
