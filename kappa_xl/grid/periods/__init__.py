"""Periods: the dates that the tables are found by, and stage 4, which makes one table of all."""
