"""The words that go with a ranking: a note for each fund, and notices about the whole."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from ..core.arguments import Floats, Mask
from ..core.measures.catalogue import Measure, measure_named
from ..core.measures.moments import return_moments
from ..core.measures.undefined import Undefined
from ..messages import CHECK, Kind, Message, Messages, Note, Remedy, listed, notice, warning
from .basis import Basis
from .calendars.calendar import Calendar
from .calendars.frequency import WEEKLY
from .calendars.schedule import Holes
from .frequencies import described
from .threshold import Threshold
from .years import most_common

SHORT_HISTORY = 36
NO_LOSS, BELOW_THRESHOLD = "no loss", "below threshold"
_TOO_HIGH_FOR_A_DECIMAL = 0.5  # as a threshold
_NAMES_SHOWN, _YEARS_SHOWN = 3, 6
_SHORT_CAUSES = {Undefined.NO_LOSS: NO_LOSS, Undefined.NO_FALL: NO_LOSS, Undefined.LOSING: BELOW_THRESHOLD}
WHOLE_YEAR_OF_DAYS = 0.96  # of the usual count, since holidays differ from year to year


def fund_note(
    left_out: Sequence[Message],
    about_place: Note,
    doubts: Sequence[str],
    causes: dict[str, Undefined],
    by: str,
    periods: int,
    remarks: Messages,
) -> Note:
    """`causes` says why a measure has no value, and `by` is the one that ranks. `about_place` covers that one."""
    checks = [notice(Kind.DOUBT, CHECK + doubt) for doubt in doubts]
    short = [_short_history(periods)] if 0 < periods < SHORT_HISTORY else []
    return Note(
        (*left_out, *about_place.why_unranked),
        (*about_place.remarks, *checks, *missing_values(causes, by), *remarks, *short),
    )


@cache
def no_value(cause: Undefined) -> Message:
    return notice(Kind.NO_VALUE, cause.value, short=_SHORT_CAUSES.get(cause, ""))


@cache
def _short_history(periods: int) -> Message:
    return notice(Kind.SHORT_HISTORY, f"short history: {periods} period{'s' * (periods > 1)}")


def missing_values(causes: dict[str, Undefined], by: str, called: Callable[[list[str]], str] = " or ".join) -> Messages:
    """A remark for each cause but that of the ranking measure. `called` names the measures that it holds for."""
    others = (cause for cause in dict.fromkeys(causes.values()) if cause is not causes.get(by))
    return [
        no_value(cause).after(f"no {called([name for name in causes if causes[name] is cause])}: ") for cause in others
    ]


def remarks_on(basis: Basis, has_drawdown: bool) -> dict[int, Messages]:
    """What each fund's dates leave in doubt."""
    remarks: dict[int, Messages] = {}
    for group in basis.groups:
        calendar = group.calendar
        for fund, holes in group.holes(basis.funds.returns).items():
            remarks.setdefault(fund, []).extend(_about_holes(holes, calendar, has_drawdown))
        if remark := _about_frequency(calendar, basis, is_ranked=group.places[0] not in basis.other_frequency):
            for fund in group.places.tolist():
                remarks.setdefault(fund, []).append(
                    notice(Kind.FREQUENCY, remark, short=described(calendar.frequencies))
                )
    remarks = {fund: own for fund, own in remarks.items() if fund not in basis.outside}
    return remarks | {fund: [*own, *remarks.get(fund, ())] for fund, own in basis.remarks.items()}


def _about_frequency(calendar: Calendar, basis: Basis, is_ranked: bool) -> str:
    if is_ranked:
        return f"its returns are {described(calendar.frequencies)}" if len(calendar.frequencies) > 1 else ""
    return f"its own returns are of {calendar.when(0)} to {calendar.when(-1)}" if basis.chosen else ""


def _about_holes(holes: Holes, calendar: Calendar, has_drawdown: bool) -> Messages:
    if holes.missing:
        words = [f"{holes.missing:,} missing return{'s' * (holes.missing > 1)} inside its history"]
    else:
        words = [f"missing returns inside its history, first after {calendar.when(holes.first)}"]
    if has_drawdown:
        words.append(f"the drawdown is taken across {holes.number} hole{'s' * (holes.number > 1)} in the history")
    return [notice(Kind.GAP, each) for each in words]


def threshold_words(threshold: Threshold, basis: Basis) -> str:
    """Such as "5% a year (0.4074% a period) over Bills"."""
    rate = f"{threshold.rate * 100:g}% a period"
    if threshold.yearly:
        tau = f"{basis.year_and_tau()[1] * 100:.4g}% a period{' for most' if np.ndim(basis.tau) else ''}"
        rate = f"{threshold.rate * 100:g}% a year ({tau})"
    return rate if basis.benchmark is None else f"{rate} over {basis.funds.benchmark_name or 'the benchmark'}"


def net_of(basis: Basis) -> str:
    """To follow the title of returns that the benchmark was taken off."""
    return "" if basis.benchmark is None else f", net of {basis.funds.benchmark_name or 'the benchmark'}"


def terms_in_words(measures: list[Measure], threshold: Threshold, basis: Basis) -> str:
    """To follow the name of the measure that ranks."""
    if not all(measure.divides_by_benchmark for measure in measures):
        return f" at a threshold of {threshold_words(threshold, basis)}"
    return "" if basis.benchmark is None else f" over {basis.funds.benchmark_name or 'the benchmark'}"


def measured_on(basis: Basis, ranked: Mask, periods: Floats) -> str:
    if basis.chosen:
        counts = periods[ranked] if ranked.any() else periods.max(keepdims=True)
        most = f"{int(counts.max()):,} period{'s' * bool(counts.max() != 1)}"
        return f"Measured from {basis.dates}, on {'up to ' if np.ptp(counts) else ''}{most}"
    if not _histories_differ(basis.funds.returns, ranked, periods[ranked]):
        return f"Measured from {basis.dates}"
    return (
        f"The histories differ, so each fund is measured on its own, within {basis.dates}. "
        'The period "common" compares them on the same dates'
    )


def _histories_differ(returns: Floats, ranked: Mask, periods: Floats) -> bool:
    if len(periods) < 2 or periods.min() == len(returns):
        return False
    return bool(np.ptp(periods)) or bool((~np.isnan(returns)).any(axis=1, where=ranked).sum() > periods[0])


def measure_notices(
    basis: Basis, measures: list[Measure], threshold: Threshold, called: Callable[[Measure], str]
) -> Messages:
    messages = []
    if threshold.yearly or any(measure.annual for measure in measures):
        messages.append(notice(Kind.YEAR, _year_in_words(basis)))
    if basis.benchmark is not None and (own := [called(measure) for measure in measures if measure.own_returns]):
        messages.append(notice(Kind.BENCHMARK, f"The benchmark is not subtracted for {', '.join(own)}"))
    if threshold.rate and (without := [called(measure) for measure in measures if measure.divides_by_benchmark]):
        messages.append(notice(Kind.THRESHOLD, f"The threshold does not apply to {', '.join(without)}"))
    return messages


def is_under_a_year(periods: "int | Floats", per_year: "float | Floats") -> Mask:
    return np.asarray(periods < np.where(per_year > WEEKLY.per_year, WHOLE_YEAR_OF_DAYS * per_year, per_year))


def under_a_year(basis: Basis, funds: Mask, measures: list[Measure], called: Callable[[Measure], str]) -> Messages:
    """A warning, if one of these funds has an annual figure from less than a year of returns."""
    annual = [called(measure) for measure in measures if measure.annual]
    periods = basis.periods
    is_short = funds & (periods > 0) & is_under_a_year(periods, basis.per_year)
    if not (annual and is_short.any()):
        return []
    names = [basis.funds.names[fund] for fund in np.flatnonzero(is_short)]
    figures = f"{annual[0]} is" if len(annual) == 1 else f"{annual[0]} and the other annual figures are"
    whose = "" if is_short.sum() == funds.sum() else f" for {listed(map(str, names), _NAMES_SHOWN)}"
    as_it_was = Remedy(f"{called(measure_named('return_total'))} gives the return as it was")
    return [warning(Kind.UNDER_A_YEAR, f"{figures} scaled up from less than a year{whose}", as_it_was, funds=names)]


def _year_in_words(basis: Basis) -> str:
    """Such as: A year has 252 periods, but 365 for "Coin"."""
    usual = basis.year_and_tau()[0] or most_common(basis.per_year)
    years, others = np.unique(basis.per_year[~np.isnan(basis.per_year) & (basis.per_year != usual)]), []
    for year in years[:_YEARS_SHOWN].tolist():
        names = [f'"{basis.funds.names[fund]}"' for fund in np.flatnonzero(basis.per_year == year)]
        more = f" and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else ""
        others.append(f"{year:g} for {', '.join(names[:_NAMES_SHOWN])}{more}")
    if len(years) > _YEARS_SHOWN:
        others.append(f"up to {years[-1]:g} for others")
    return f"A year has {usual:g} periods" + (f", but {', and '.join(others)}" if others else "")


def threshold_warnings(basis: Basis, threshold: Threshold) -> Messages:
    if not threshold.looks_yearly(basis.year_and_tau()[0]):
        return _about_a_threshold_above_all(basis, threshold)
    means = return_moments(basis.funds.returns, basis.benchmark).mu
    if np.isnan(means).all() or np.nanmax(means) >= threshold.rate:
        return []
    return [yearly_threshold_warning(threshold, "every fund's mean")]


def _about_a_threshold_above_all(basis: Basis, threshold: Threshold) -> Messages:
    """One that may be in percent, or be Kappa's order."""
    if threshold.yearly or threshold.rate < _TOO_HIGH_FOR_A_DECIMAL or (basis.funds.returns >= threshold.rate).any():
        return []
    in_its_units = Remedy("check its units: 0.5% is 0.005")
    return [warning(Kind.THRESHOLD, f"the threshold of {threshold.rate:g} is above every return", in_its_units)]


def yearly_threshold_warning(threshold: Threshold, mean: str) -> Message:
    rate = f"{threshold.rate * 100:g}%"
    yearly = Remedy(f"for a yearly rate write {rate}/year")
    return warning(Kind.THRESHOLD, f"a threshold of {rate} a period is above {mean}", yearly)
