"""The two views of the What-if sheet. The second takes the first's table, so a scenario measures no fund again."""
