"""The parts of the What-if sheet that both editions have. Each edition fills in the results."""
