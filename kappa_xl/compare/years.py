"""How many periods make a year, for each fund."""

from collections.abc import Collection

import numpy as np

from ..core.arguments import Floats, KappaError
from ..core.measures.drawdown import NOT_DECIMALS, not_decimals
from ..core.measures.undefined import Undefined
from ..messages import Kind, Message, Messages, notice, warning
from .calendars.schedule import Schedule
from .threshold import Threshold

# A given number of periods that is this many times what the dates show, or as many times less, is doubted.
_DOUBTFUL_RATIO = 1.5


def periods_per_year_of(
    schedule: Schedule, rows: range, given: float | None, other_frequency: Collection[int], messages: Messages
) -> Floats:
    """From the dates of each fund's returns in these rows. A given number is for the funds of the usual frequency."""
    per_year = np.full(schedule.returns.shape[1], np.nan)
    has_returns, is_usual = np.zeros(len(per_year), bool), ~np.isin(np.arange(len(per_year)), list(other_frequency))
    for group in schedule.groups:
        first, stop = np.searchsorted(group.rows, [rows.start, rows.stop]).tolist()
        if first < stop:
            per_year[group.places], has_returns[group.places] = group.calendar.per_year_of(first, stop), True
    usual = most_common(per_year[is_usual])
    per_year[~has_returns] = usual
    if given is not None:
        if max(given / usual, usual / given) >= _DOUBTFUL_RATIO:
            messages.append(warning(Kind.YEAR, f"{given:g} periods per year were given, but the dates show {usual:g}"))
        per_year[is_usual] = given
    return per_year


def most_common(per_year: Floats) -> float:
    """In a tie, the lower. NaN if none is known."""
    years, counts = np.unique(per_year[~np.isnan(per_year)], return_counts=True)
    return float(years[counts.argmax()]) if years.size else np.nan


def without_a_year(threshold: Threshold, returns: Floats, per_year: Floats) -> dict[int, Message]:
    """The funds that a threshold per year cannot be applied to."""
    if not (threshold.yearly and threshold.rate):
        return {}
    if 2 * not_decimals(returns, per_year).sum() > len(per_year):
        raise KappaError(f"a threshold per year cannot be applied: {NOT_DECIMALS}")
    return dict.fromkeys(
        np.flatnonzero(np.isnan(per_year)).tolist(), notice(Kind.YEAR, Undefined.NO_YEAR.value, short="uneven")
    )
