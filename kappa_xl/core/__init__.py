"""Arrays in, arrays out. Imports numpy and, on first need, scipy."""
