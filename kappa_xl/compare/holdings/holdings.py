"""The holdings with all that is said about them. Every door shows this."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...core.arguments import KappaError
from ...core.measures.undefined import Undefined
from ...core.portfolio.contributions import checked_order
from ...messages import NO_NOTE, Kind, Level, Message, Messages, Note, notice
from ..doubts import doubts_on_the_benchmark
from ..funds import Funds
from ..notes import net_of, no_value, threshold_warnings, threshold_words
from ..terms import Terms
from ..upkeep import Weight
from .cautions import about_compounding, about_held_returns, about_the_candidates, about_the_figures, doubts_by_fund
from .dates import HeldDates, on_held_dates
from .figures import PORTFOLIO, Figures, figures_of, measured_on
from .positions import after_swaps, read_swap, shares_of, swap_of, with_benchmark_to_hold
from .swaps import Swapped, swapped

NOT_A_RECORD = "These are today's weights applied to the past, and not the portfolio's actual record"


class Holdings(NamedTuple):
    names: list[Any]  # of the funds, and then "Portfolio"
    n: float
    now: Figures
    swap: Swapped | None  # on the same dates
    dates: HeldDates
    notes: dict[int, Note]
    method: Message  # the rebalancing and the dates
    terms: Message
    details: Messages
    swap_fault: Sequence[Message] = ()  # why a swap that was asked for is not there

    @property
    def heading(self) -> Messages:
        return [notice(Kind.PORTFOLIO, NOT_A_RECORD), self.method, self.terms]

    @property
    def messages(self) -> Messages:
        return [*self.heading, *self.details]

    @property
    def net_of(self) -> str:
        return net_of(self.dates.basis)

    def candidates(self, figures: Figures) -> list[int]:
        """The funds that are not held, the most edge first."""
        return [fund for fund in figures.others if fund not in self.dates.basis.funds.unranked]

    def note(self, place: int, figures: Figures) -> Note:
        note = self.notes.get(place, NO_NOTE)
        return note.adding(no_value(Undefined.NO_LOSS)) if figures.fields["kappa"][place] == np.inf else note


def build_holdings(
    funds: Funds, weights: Sequence[Weight], terms: Terms, n: float, swaps: Sequence[str] = ()
) -> Holdings:
    """Each swap is written as X=Y. With any, all figures are on the dates that the funds which come in have too."""
    n, details = checked_order(n), Messages()
    named = [*(each.name for each in weights), *(name for text in swaps for pair in read_swap(text) for name in pair)]
    funds = with_benchmark_to_hold(funds, named)
    shares = shares_of(weights, funds, details)
    chosen = [swap_of(text, funds, shares) for text in swaps]
    shares_after = after_swaps(shares, chosen, funds)
    members = np.flatnonzero(shares + shares_after)
    dates = on_held_dates(funds, terms, members)
    with np.errstate(all="ignore"):
        measured = measured_on(dates, int(members[0]))
        now, swap = figures_of(measured, shares, n), None
        if pairs := [(funds.names[each.sold], funds.names[each.bought]) for each in chosen]:
            swap = swapped(pairs, now, figures_of(measured, shares_after, n), n, dates)
    basis, doubts = dates.basis, doubts_by_fund(dates)
    details += [
        *dates.messages,
        *about_the_figures(now, swap.after if swap else None, dates, members),
        *about_compounding(now, measured.per_year, basis.benchmark is not None),
        *basis.messages,
        *threshold_warnings(basis, terms.threshold),
        *doubts_on_the_benchmark(basis),
        *about_held_returns(dates, members, doubts),
        *about_the_candidates(dates),
    ]
    method = _method(dates, has_swap=bool(swap))
    in_words = notice(Kind.RANKED_BY, f"Kappa {n:g} at a threshold of {threshold_words(terms.threshold, basis)}")
    return Holdings(
        [*funds.names, "Portfolio"], n, now, swap, dates, _notes(dates, doubts, method), method, in_words, details
    )


def listed_holdings(funds: Funds, terms: Terms, n: float, swaps: Sequence[str]) -> Holdings:
    """Those of the fund list, for a page. A swap that cannot be made leaves them as they are."""
    build = partial(build_holdings, funds, funds.upkeep.weights, terms, n)
    try:
        return build(swaps)
    except KappaError as error:
        if not swaps:
            raise
        return build()._replace(swap_fault=error.messages)


def _method(dates: HeldDates, has_swap: bool) -> Message:
    span, whose = f"{dates.when(0)} to {dates.when(-1)}", " and those to be bought" * has_swap
    count = f"{len(dates.rows):,} date{'s' * (len(dates.rows) > 1)}"
    return notice(Kind.PERIOD, f"Rebalanced each period, on the {count} that all held funds{whose} have: {span}")


def _notes(dates: HeldDates, doubts: Mapping[int, Messages], method: Message) -> dict[int, Note]:
    places, remarks = {name: place for place, name in enumerate(dates.basis.funds.names)}, dict[int, Messages]()
    for message in dates.messages:
        for name in message.funds:
            remarks.setdefault(places[name], []).append(message._replace(level=Level.NOTICE, remedies=()))
    for fund, own in doubts.items():
        remarks.setdefault(fund, []).extend(own)
    remarks |= {fund: [why.after("no figures: ")] for fund, why in dates.without_figures.items()}
    remarks[PORTFOLIO] = [notice(Kind.PORTFOLIO, f"{NOT_A_RECORD}. {method.text}")]
    return {fund: Note(remarks=tuple(each)) for fund, each in remarks.items()}
