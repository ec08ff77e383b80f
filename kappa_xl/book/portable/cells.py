"""A formula of the portable edition."""

from typing import Any

from ..engine.calculator import Formula
from .lambdas import stored


def live(formula: str, known: Any) -> Formula:
    """Our engine does not run LAMBDAs, so the formula comes with the value that the core gives for it."""
    return Formula(stored(formula), known=known if isinstance(known, (str, bool)) else float(known))
