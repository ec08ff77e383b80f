"""The add-in enters formulas again through VBA, which takes both notations. In R1C1, C38:C637 is 600 whole columns."""

import re
from functools import lru_cache

from .engine.calculator import Formula

# Quoted text is matched first, so that it is kept.
_TEXT_OR_AMBIGUOUS = re.compile(r"""("[^"]*"|'[^']*')|(?<![\w$.])(R|C|RC)(\d+)(?![\w(!])""")


def in_a1_only(formula: Formula) -> Formula:
    """An array formula with each reference anchored that R1C1 could also mean. Others are filled right and down."""
    return formula._replace(text=_anchored(formula.text)) if formula.span else formula


@lru_cache(maxsize=1)  # the cells of one array come in a run
def _anchored(text: str) -> str:
    return _TEXT_OR_AMBIGUOUS.sub(lambda found: found[1] or f"${found[2]}${found[3]}", text)
