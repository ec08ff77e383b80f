"""The measures that follow a fund through time, each fund on its own dates."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, KappaError, whole_number
from ..core.measures.catalogue import Case, Measure
from ..core.measures.drawdown import NOT_DECIMALS, calmar_ratio, drawdown, not_decimals
from ..core.measures.rolling import rolling
from ..core.measures.undefined import SMALLEST, Undefined, why_undefined
from ..core.panel import Benchmarks
from .calendars.schedule import Group, assembled, schedule_of
from .funds import Funds
from .own_terms import OwnTerms, on_own_terms, own_year
from .threshold import Threshold, no_year


def first_hole(funds: Funds) -> tuple[int, str] | None:
    """How many returns come before a hole in some fund's history, and the date of the last of them."""
    for group in schedule_of(funds).groups:
        for fund, holes in group.holes(funds.returns).items():
            before = funds.returns[: group.rows[holes.first] + 1, fund]
            return int((~np.isnan(before)).sum()), group.calendar.when(holes.first)
    return None


def drawdown_of(funds: Funds) -> Floats:
    _check_decimals(funds.returns, own_year(funds, None, needed=False))
    return drawdown(funds.returns)


def calmar_of(funds: Funds, periods_per_year: float | None) -> Floats:
    per_year = own_year(funds, periods_per_year, needed=True)
    _check_decimals(funds.returns, per_year)
    return calmar_ratio(funds.returns, per_year)


def _check_decimals(returns: Floats, per_year: Floats) -> None:
    if not_decimals(returns, per_year).any():
        raise KappaError(NOT_DECIMALS)


class Rolled(NamedTuple):
    """A measure over the trailing windows of each fund."""

    values: Floats  # in the shape of the returns
    measure: Measure
    window: int
    terms: OwnTerms

    def causes(self) -> Iterator[tuple[int, int, Undefined]]:
        """The row, the fund and the cause wherever a full window has no usable value."""
        for group, case in _histories(self.terms):
            values = group.cells(self.values)
            for place, fund in np.argwhere(~np.isfinite(values) | ((values > 0) & (values < SMALLEST))).tolist():
                stop = group.calendar.steps[place] + 1
                rows, (returns, tau, benchmark) = np.s_[stop - self.window : stop], case.of_fund(fund)
                if stop >= self.window and not np.isnan(returns[rows]).any():
                    if self.measure.own_returns:
                        tau, benchmark = 0.0, None
                    against = None if benchmark is None else benchmark[rows]
                    cause = why_undefined(self.measure.undefined_when, returns[rows], tau, against)
                    yield int(group.rows[place]), int(group.places[fund]), cause


def rolled(
    funds: Funds, window: float, measure: Measure, threshold: Threshold, periods_per_year: float | None
) -> Rolled:
    """A window counts a fund's own periods, and is not full if one of them is missing."""
    length, terms = whole_number(window, "window", 2, 10**9), on_own_terms(funds, threshold, periods_per_year)
    if measure.annual and np.isnan(terms.per_year).all():
        raise no_year(measure.name)
    if measure.needs_index and funds.benchmark is None:
        raise KappaError(f"{measure.name} needs an index to compare with; give it as the benchmark")
    if measure.needs_index and funds.benchmark_is_rate:
        raise KappaError(f"{measure.name} needs an index to compare with, and the benchmark is a rate")
    if measure.compounds:
        _check_decimals(funds.returns, terms.per_year)
    if measure.compounds and not measure.own_returns and terms.benchmark is not None:
        _check_decimals(terms.benchmark.returns, terms.per_year)
    parts = []
    for group, case in _histories(terms):
        own = rolling(measure, case, length)
        parts.append((group, own[group.calendar.steps] if group.calendar.holes.size else own))
    values = assembled(funds.returns.shape, parts)
    return Rolled(values, measure, length, terms)


def _histories(terms: OwnTerms) -> Iterator[tuple[Group, Case]]:
    for group in terms.schedule.groups:
        first = group.places[0]
        benchmark = None if terms.benchmark is None else Benchmarks(group.history(terms.benchmark.returns))
        tau = float(np.broadcast_to(terms.tau, len(terms.per_year))[first])
        yield group, Case(group.history(terms.schedule.returns), tau, benchmark, float(terms.per_year[first]))
