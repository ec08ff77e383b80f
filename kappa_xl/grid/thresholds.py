"""A threshold as it is typed: 0.005, 0.5% or 5%/year."""

import re

from ..compare.threshold import Threshold
from ..core.arguments import KappaError
from .numbers import MISSING, read_number, unreadable

_PER_YEAR = r"\s*(/\s*(year|yr|y|a)|(a|per)\s+(year|annum)|p\.?\s?a\.?)\s*$"


def read_threshold(text: str, name: str = "tau") -> Threshold:
    rate, suffixes = re.subn(_PER_YEAR, "", text, flags=re.IGNORECASE)
    value, kind = read_number(rate)
    if kind == MISSING or unreadable(kind):
        raise KappaError(f'{name} "{text}" is not a rate; write it as 0.5% or 0.005, or as 5%/year')
    return Threshold(value, yearly=bool(suffixes))
