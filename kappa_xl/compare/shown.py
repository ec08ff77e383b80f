"""The words that a table for people shows in place of a bare number. Data keep the number, or have none."""

import math

import numpy as np

from ..core.measures.catalogue import Measure
from .notes import BELOW_THRESHOLD, NO_LOSS
from .ranking import Ranking

OFF_THE_SCALE = {math.inf: NO_LOSS, -math.inf: BELOW_THRESHOLD}


def words_for(ranking: Ranking, measure: Measure, number_format: str = "") -> dict[int, str]:
    """By fund: "no loss", "below threshold", or a figure for another period than the others', as "0.812 (quarterly)".

    `number_format` is a spreadsheet's, and the measure's own by default.
    """
    scores = ranking.scores[measure.name]
    words = {fund: OFF_THE_SCALE[scores[fund]] for fund in np.flatnonzero(np.isinf(scores)).tolist()}
    for fund, frequency in ranking.basis.other_frequency.items() if measure.is_per_period else ():
        if math.isfinite(scores[fund]):
            words[fund] = f"{formatted(scores[fund], number_format or measure.number_format)} ({frequency.short})"
    return words


def formatted(value: float, number_format: str) -> str:
    """For formats such as 0, 0.000, 0.0% and 0.00E+00."""
    digits, has_exponent, _ = number_format.partition(".")[2].partition("E")
    kind = "E" if has_exponent else "%" if digits.endswith("%") else "f"
    return f"{value:.{digits.count('0')}{kind}}"
