"""Calculates the formulas that the workbook uses, so that the stored values are those of the formulas."""
