"""Periods: the dates that the tables are found by, and stage 4, which puts all funds on one calendar."""
