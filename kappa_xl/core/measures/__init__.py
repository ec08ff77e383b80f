"""The measures of a series of returns, and the one list of them."""
