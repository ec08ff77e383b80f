"""The check workbook's formulas store no result, so that only a host's own calculation can pass."""

from ..engine.calculator import Formula

REASON = "NoAnswer"  # the name of a cell that says why the add-in does not answer at all, or else is ""


def blank(formula: str) -> Formula:
    return Formula(f"={formula}", known="")


def afresh(formula: str) -> Formula:
    """Calculated again whenever the file opens, also after it has been saved with results."""
    return blank(f"IF(NOW()>0,{formula})")
