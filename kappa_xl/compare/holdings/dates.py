"""Puts every fund on the dates that the held ones share, and says which funds do not fit them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...core.arguments import Indices, KappaError
from ...core.measures.undefined import Undefined, are_prices
from ...messages import Kind, Level, Message, Messages, Remedy, listed, notice, warning
from ..basis import Basis
from ..calendars.frequency import IRREGULAR, frequency_of
from ..calendars.schedule import last_places
from ..funds import Funds
from ..lost_dates import about_a_late_start, about_an_early_end, about_holes
from ..period import TooLittleData, has_a_length, own_end, period_text
from ..terms import Terms, apply_terms
from ..weights import check_are_returns, each_on_its_own, rows_in_common
from ..window_end import has_closed

# A held fund with one of these faults costs the portfolio some dates, and no more.
_OF_A_HISTORY = (Kind.YOUNG, Kind.LATE, Kind.CLOSED, Kind.GAP)
_NAMES_SHOWN = 5
_DO_WITHOUT_IT = Remedy("to see those, give it no weight and leave it out of any swap")
_PRICES = notice(Kind.UNITS, Undefined.PRICES.value, short="prices")


class HeldDates(NamedTuple):
    basis: Basis
    rows: Indices  # of the basis, which all held funds have
    without_figures: dict[int, Message]  # the other funds that cannot be measured on them, and why
    messages: Messages  # about the dates that held funds have cost
    own: Funds  # the held funds as they reported, up to where the dates would end if none were late

    @property
    def last_row(self) -> int:
        """Of `own`."""
        return int(self.basis.rows[self.rows[-1]])

    def when(self, date: int) -> str:
        """Without dates, a period keeps the number that it has in the whole table."""
        row = self.rows[date]
        return self.basis.funds.when(self.basis.rows[row] if self.basis.funds.days is None else row)


def on_held_dates(funds: Funds, terms: Terms, held: Indices) -> HeldDates:
    """The other funds have no say, so `common` is the same as `all`."""
    check_are_returns(funds, held, terms)
    funds, terms = _with_held_as_funds(funds, held), each_on_its_own(terms)
    known = terms.known(funds).funds
    check_are_returns(known, held, terms)
    own = known.only(held)
    expected_end = _expected_end(known, own, terms)
    messages = about_an_early_end(own, expected_end, [_DO_WITHOUT_IT])
    if messages and own.days is not None and has_a_length(period_text(terms.period)):  # so that 1y still holds a year
        terms = terms._replace(as_of=own.days[last_places(own.returns).min()])
    try:
        each_alone = _each_alone(funds.only(held), terms)
        basis = apply_terms(funds, terms, together=held, they_lead=True)
    except TooLittleData as error:
        whose = f"for the holdings ({listed(map(str, own.names), _NAMES_SHOWN)}), "
        raise KappaError.of([*error.after(whose).messages, *messages]) from None
    rows = rows_in_common(basis, held)
    messages += about_a_late_start(own, each_alone.rows[0], Level.WARNING if basis.is_window else Level.NOTICE)
    messages += _about_gaps(own, each_alone, basis.rows[rows])
    dates = HeldDates(basis, rows, {}, messages, own.during(slice(expected_end + 1)))
    return dates._replace(without_figures=_without_figures(dates, held, funds))


def _with_held_as_funds(funds: Funds, held: Indices) -> Funds:
    """An index that is held is measured like any fund. A rate stays one, so that it is never unsmoothed."""
    unranked = {place: why for place, why in funds.unranked.items() if place not in held or why.kind is Kind.RATE}
    return funds._replace(unranked=unranked)


def _expected_end(known: Funds, own: Funds, terms: Terms) -> int:
    """A row. All the held funds may be late, so the others count too, and an as-of date as far as there are returns."""
    lasts = last_places(known.returns)[~np.isnan(known.returns).all(axis=0)]
    of_most = np.sort(lasts)[len(lasts) // 2] if terms.as_of is None else lasts.max()
    latest, named = max(last_places(own.returns).max(), of_most), own_end(period_text(terms.period))
    if named is None or known.days is None:
        return int(latest)
    return int(np.clip(np.searchsorted(known.days, named, "right") - 1, 0, latest))


def _about_gaps(own: Funds, each_alone: Basis, rows: Indices) -> Messages:
    """A gap at the very start or end of a window is outside the shared dates, so only the window shows it."""
    said = about_holes(own, rows)
    named = {name for message in said for name in message.funds}
    for fund, why in each_alone.outside.items():
        if why.kind is Kind.GAP and (name := own.names[fund]) not in named:
            said.append(warning(Kind.GAP, f'"{name}" has a gap: {why.text}, so the portfolio skips that', funds=[name]))
    return said


def _each_alone(held: Funds, terms: Terms) -> Basis:
    """Refuses a held fund that cannot stand beside the others on any dates."""
    basis = apply_terms(held, terms)
    faults = {fund: why for fund, why in basis.outside.items() if why.kind not in _OF_A_HISTORY}
    for fund, why in basis.other_frequency.items():
        remedies = tuple(each._replace(words="{given} would give all the same") for each in why.remedies)
        faults[fund] = why._replace(remedies=remedies)
    if faults:
        raise KappaError.of(
            why.after(f'"{held.names[fund]}" cannot be held with the others: ') for fund, why in faults.items()
        )
    return basis


def _without_figures(dates: HeldDates, held: Indices, given: Funds) -> dict[int, Message]:
    """Of several reasons, the last that is found here counts."""
    basis = dates.basis
    shared = basis.funds.during(dates.rows)
    reasons = _lacking_dates(shared, dates.when)
    never_lose = np.flatnonzero(shared.returns.min(axis=0) > 0).tolist()
    reasons |= {fund: _PRICES for fund in never_lose if are_prices(given.returns[:, fund])}
    reasons |= {fund: why for fund, why in basis.outside.items() if why.kind not in _OF_A_HISTORY}
    reasons |= {fund: why._replace(remedies=()) for fund, why in basis.other_frequency.items()}
    reasons |= basis.funds.unranked
    return {fund: why for fund, why in reasons.items() if fund not in held}


def _lacking_dates(shared: Funds, when: Callable[[int], str]) -> dict[int, Message]:
    lacks, lasts = np.isnan(shared.returns), last_places(shared.returns)
    days, frequency = shared.days, frequency_of(shared.days) or IRREGULAR

    def why(fund: int) -> Message:
        own, last = lacks[:, fund], lasts[fund]
        if own.all():
            return notice(Kind.NO_RETURNS, "it has no return on the portfolio's dates")
        if own[-1]:
            kind = Kind.CLOSED if days is not None and has_closed(days[last], days[-1], frequency) else Kind.LATE
            return notice(kind, f"it has no return after {when(last)}")
        if own[0]:
            return notice(Kind.YOUNG, f"it has no return before {when(int(own.argmin()))}")
        return notice(Kind.GAP, f"it lacks the return of {when(int(own.argmax()))}")

    return {fund: why(fund) for fund in np.flatnonzero(lacks.any(axis=0)).tolist()}
