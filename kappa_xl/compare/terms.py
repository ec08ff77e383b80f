"""Applies the terms of a comparison to the funds: the as-of date, the period, the benchmark and the threshold."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..core.arguments import Indices
from ..core.measures.drawdown import checked_periods_per_year
from ..core.panel import Benchmarks
from ..messages import Kind, Messages, notice
from .basis import Basis
from .calendars.joining import on_one_row_a_period
from .calendars.odd_dates import early_date_warnings, early_last_returns, stray_date_warnings
from .calendars.schedule import Schedule, places_of, schedule_of
from .calendars.sharing import Series, against, apart, on_common_dates
from .coverage import check_benchmark_covers
from .deciders import deciders_of
from .frequencies import of_another_frequency, too_fine_for
from .funds import Funds
from .indexes import Pairing, with_indexes_aligned
from .known import Known, as_known
from .period import ALL, COMMON, is_window, own_end, period_text
from .smoothing import Unsmoothed, unsmoothed_for_ranking
from .threshold import Threshold
from .window import Window, check_enough_in_common, choose_window
from .window_end import about_a_closed_member
from .years import periods_per_year_of, without_a_year


class Terms(NamedTuple):
    """What funds are compared on, as the user gave it."""

    threshold: Threshold = Threshold(0.0)
    period: object = None
    periods_per_year: float | None = None  # if None, from the dates
    unsmooth: bool = False
    as_of: np.datetime64 | None = None
    frequency: str | None = None

    def known(self, funds: Funds) -> Known:
        return as_known(funds, self.frequency, self.as_of)


def apply_terms(funds: Funds, terms: Terms, together: "Indices | None" = None, they_lead: bool = False) -> Basis:
    """The returns that these funds are measured on, and why any of them cannot be measured or ranked.

    The funds in `together` share their dates whatever the period, as those of a portfolio do. If `they_lead`, they
    alone also set the frequency and the end of the period.
    """
    return on_period(terms.known(funds), terms, together, they_lead)


def on_period(known: Known, terms: Terms, together: "Indices | None" = None, they_lead: bool = False) -> Basis:
    """The same, for returns that the as-of date and the frequency have been applied to.

    They are unsmoothed if that is asked for, and put on each fund's own calendar. Then the period is chosen, and the
    funds are compounded onto the dates that they must share with each other and with the benchmark.
    """
    period = period_text(terms.period)
    given_year = None if terms.periods_per_year is None else checked_periods_per_year(terms.periods_per_year)
    funds, messages = known.funds, list(known.messages)
    if same_ends := known.same_ends(_members(period, funds.ranked, together)):
        funds, messages = same_ends.funds, messages + same_ends.messages
    # On the whole history, which gives the better estimate and leaves the period its first return.
    funds, rough, twins, said = unsmoothed_for_ranking(funds) if terms.unsmooth else Unsmoothed(funds, {}, [], [])
    messages += said

    as_given, benchmark = on_calendars(funds, messages)
    voters = funds.ranking_only(together) if they_lead and together is not None else funds
    leading, deciding = deciders_of(as_given, voters, period, terms.as_of, given_year)
    on_own_dates, too_coarse, index_remarks = with_indexes_aligned(as_given, leading, funds, is_window(period))
    too_fine = {} if benchmark is None else too_fine_for(benchmark, on_own_dates, leading, funds)
    window = choose_window(on_own_dates, deciding, voters, period, terms.as_of, given_year, messages)
    short = {fund: why.after("once unsmoothed, ") if terms.unsmooth else why for fund, why in window.faults.items()}
    outside = too_fine | short | rough | too_coarse
    other_frequency = of_another_frequency(on_own_dates.during(window.rows), voters, window.faults)

    members = _members(period, places_of(leading), together)
    with_each_other = on_own_dates if members is None else on_common_dates(on_own_dates, members)
    aligned, benchmark_returns = with_each_other, None
    if benchmark is not None:
        aligned, benchmark_returns = against(with_each_other, benchmark)
        if same_ends is not None:
            benchmark_returns = same_ends.benchmark_for(
                aligned.returns, benchmark_returns, aligned.days, terms.unsmooth
            )
        benchmark_returns[:, twins] = aligned.returns[:, twins]
        spanning = np.setdiff1d(places_of(leading), list(outside))
        check_benchmark_covers(window, benchmark, with_each_other, aligned, spanning, messages)
    rows = window.rows if members is None else _common_rows(window, on_own_dates, aligned, members, funds)

    if period == COMMON:
        messages += about_a_closed_member(on_own_dates, leading, funds)

    years_of = partial(periods_per_year_of, rows=rows, given=given_year, other_frequency=other_frequency)
    per_year = years_of(aligned, messages=messages)
    outside |= without_a_year(terms.threshold, funds.returns, per_year)

    measured, measured_rows = _measured(aligned, rows, is_dated=funds.days is not None)
    remarks = {fund: [remark] for fund, remark in (window.remarks | index_remarks).items() if fund not in outside}
    for fund, remark in (early_last_returns(as_given) | known.remarks(measured)).items():
        remarks.setdefault(fund, []).append(remark)
    if own_end(period) is None:
        messages += known.about_hidden_losses(measured, outside)
    if period == ALL:
        shown = on_own_dates.rows_of(on_own_dates.groups)
    else:
        shown = measured_rows[measured.rows_of(measured.among(places_of(leading)))]
    on_same_ends = partial(same_ends.market_for, days=measured.days, unsmooth=terms.unsmooth) if same_ends else None
    pairing = Pairing(
        funds, as_given, aligned, benchmark_returns, window, rows, measured_rows, per_year, years_of, on_same_ends
    )
    return Basis(
        funds=funds._replace(
            days=None if funds.days is None else measured.days, returns=measured.returns, benchmark=None
        ),
        benchmark=None if benchmark_returns is None else Benchmarks(benchmark_returns[measured_rows]),
        groups=measured.groups,
        per_year=per_year,
        tau=terms.threshold.per_period(per_year),
        outside=outside,
        other_frequency=other_frequency,
        remarks=remarks,
        rows=measured_rows,
        dates=funds.dates(shown[0], shown[-1]) if shown.size else "no periods",
        period=period,
        messages=list(dict.fromkeys(messages)),
        beside_indexes=pairing.pairs,
    )


def on_calendars(funds: Funds, messages: Messages) -> tuple[Schedule, Series | None]:
    table = funds.with_benchmark_last()
    as_dated = schedule_of(table)
    messages += [*early_date_warnings(as_dated, table.names), *stray_date_warnings(as_dated, table.names)]
    schedule = on_one_row_a_period(as_dated)
    if schedule is not as_dated:
        messages.append(notice(Kind.DATES, "Different dates in the same week or month were taken as one period"))
    return (schedule, None) if funds.benchmark is None else apart(schedule)


def _measured(shared: Schedule, rows: range, is_dated: bool) -> tuple[Schedule, Indices]:
    """These rows and their places. Empty ones are left out, as they would change the last digits of sums."""
    within = shared.during(rows)
    kept = within.rows_of(within.groups) if is_dated and within.groups else np.arange(len(rows))
    return within.on_rows(kept), rows.start + kept


def _members(period: str, leading: Indices, together: "Indices | None") -> "Indices | None":
    """The funds whose common dates are wanted."""
    if period != COMMON:
        return together
    return leading if together is None else np.union1d(leading, together)


def _common_rows(window: Window, own: Schedule, shared: Schedule, members: Indices, funds: Funds) -> range:
    common = np.intersect1d(shared.rows_of(shared.among(members)), window.rows)
    check_enough_in_common(own.during(window.rows), members, len(common), funds)
    return range(common[0], common[-1] + 1)
