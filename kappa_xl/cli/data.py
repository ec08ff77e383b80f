"""Reads a command's files, and says what was found and assumed."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.arguments import KappaError
from ..messages import Kind
from ..request.request import Request
from ..request.settings import Job
from .terminal import say, tell, working

if TYPE_CHECKING:
    from ..grid.reader import Reading

_READ_AS = {
    "prices": "price levels",
    "percent": "percent",
    "decimal": "decimals (0.012 is 1.2%)",
    "yield": "yields for a year",
    "log": "log returns",
}


def completed(request: Request, files: Sequence[Path], job: Job) -> Request:
    """With its fund list read, and with what a kappa-xl workbook brings."""
    from ..files.saved_settings import with_saved_settings

    return with_saved_settings(request, files, job)


def reading_step(files: Sequence[Path]) -> str:
    return f"Reading {files[0] if len(files) == 1 else f'{len(files)} files'}"


def read(files: Sequence[Path], request: Request) -> "Reading":
    from ..files.reader import read_funds_from

    try:
        with working(reading_step(files)):
            reading = read_funds_from(files, request)
    except KappaError:  # a setting that the user did not type may be the cause
        tell(request.door, (each for each in request.messages if each.kind is Kind.CONTROLS))
        raise
    periods, funds = reading.funds.returns.shape
    read_as = " and ".join(_READ_AS[units] for units in reading.units)
    say(f"Read {funds:,} fund{'s' * (funds != 1)} over {periods:,} period{'s' * (periods != 1)}, as {read_as}.")
    tell(request.door, request.messages)
    _warn_of_a_bare_threshold(request, reading)
    return reading


def _warn_of_a_bare_threshold(request: Request, reading: "Reading") -> None:
    typed, threshold = request.given.get("tau", ""), request.terms.threshold
    is_bare = threshold.rate and "%" not in typed and not threshold.yearly
    if is_bare and ("percent" in reading.units or abs(threshold.rate) >= 0.1):
        say(f"Warning: --tau {typed} is {threshold.rate * 100:g}% a period. For {typed} percent, write --tau {typed}%.")
