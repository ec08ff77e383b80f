"""The Python face of the package: what takes its names and dates from pandas objects, or gives them."""
