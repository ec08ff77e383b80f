"""The words that go with a ranking: a note for each fund, and notices about the whole."""

import numpy as np

from ..core.arguments import Floats, Mask
from ..core.measures.catalogue import Measure
from ..core.measures.moments import return_moments
from ..core.measures.undefined import Undefined
from .calendars.frequency import periods_in_a_year
from .funds import Funds
from .period import Window
from .threshold import Threshold

SHORT_HISTORY = 36


def fund_note(left_out: str | None, causes: dict[str, Undefined], by: str, periods: int, holes: int) -> str:
    if not (left_out or causes or holes or periods < SHORT_HISTORY):
        return ""
    reasons = [reason for reason in (left_out, causes[by].value if by in causes else None) if reason]
    parts = [f"unranked: {', and '.join(reasons)}"] if reasons else []
    for cause in dict.fromkeys(causes.values()):
        if cause is not causes.get(by):
            parts.append(f"no {' or '.join(name for name in causes if causes[name] is cause)}: {cause.value}")
    if holes:
        parts.append(f"the drawdown is taken across {holes} hole{'s' * (holes > 1)} in the history")
    if 0 < periods < SHORT_HISTORY:
        parts.append(f"short history: {periods} period{'s' * (periods > 1)}")
    return "; ".join(parts)


def threshold_words(threshold: Threshold, tau: float, funds: Funds) -> str:
    """Such as "5% a year (0.4074% a period) over Bills"."""
    rate = (
        f"{threshold.rate * 100:g}% a year ({tau * 100:.4g}% a period)"
        if threshold.yearly
        else f"{tau * 100:g}% a period"
    )
    return rate + (f" over {funds.benchmark_name or 'the benchmark'}" if funds.benchmark is not None else "")


def period_notice(window: Window, ranked: Mask, periods: Floats) -> str:
    if window.chosen:
        return f"Measured from {window.dates}, on {int(periods.max(initial=0)):,} periods."
    if not _histories_differ(window.funds, ranked, periods[ranked]):
        return f"Measured from {window.dates}."
    return (
        f"The histories differ, so each fund is measured on its own, within {window.dates}. "
        'The period "common" compares them on the same dates.'
    )


def _histories_differ(funds: Funds, ranked: Mask, periods: Floats) -> bool:
    if len(periods) < 2 or periods.min() == len(funds.returns):
        return False
    return bool(np.ptp(periods)) or bool(funds.present()[:, ranked].any(axis=1).sum() > periods[0])


def measure_notices(funds: Funds, measures: list[Measure], periods_per_year: float | None) -> list[str]:
    notices = []
    if any(measure.annual for measure in measures):
        notices.append(f"A year has {periods_per_year:g} periods.")
    by_dates = periods_in_a_year(funds.days)
    if by_dates and periods_per_year and not 2 / 3 < periods_per_year / by_dates < 3 / 2:
        notices.append(f"Warning: {periods_per_year:g} periods per year were given, but the dates show {by_dates}.")
    if funds.benchmark is not None and (own := [measure.name for measure in measures if measure.own_returns]):
        notices.append(f"The benchmark is not subtracted for {', '.join(own)}.")
    return notices


def threshold_warning(funds: Funds, threshold: Threshold, periods_per_year: float | None) -> str:
    if not threshold.looks_yearly(periods_per_year):
        return ""
    means = return_moments(funds.returns, funds.benchmark).mu
    if np.isnan(means).all() or np.nanmax(means) >= threshold.rate:
        return ""
    rate = f"{threshold.rate * 100:g}%"
    return f"a threshold of {rate} a period is above every fund's mean; for a yearly rate write {rate}/year"
