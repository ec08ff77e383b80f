"""The pandas face of the package: returns files and the ranking as DataFrames."""
