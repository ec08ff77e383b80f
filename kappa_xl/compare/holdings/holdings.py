"""The holdings with all that is said about them. Every door shows this."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.measures.drawdown import NOT_DECIMALS
from ...core.measures.undefined import Undefined
from ...core.portfolio.contributions import checked_order
from ...core.uncertainty.resampling import MIN_LOSSES
from ...messages import CHECK, NO_NOTE, Kind, Level, Message, Messages, Note, Remedy, listed, notice, warning
from ..doubts import doubts_on, doubts_on_the_benchmark
from ..funds import Funds
from ..notes import is_under_a_year, net_of, no_value, threshold_warnings, threshold_words
from ..terms import Terms
from ..upkeep import Weight
from .dates import HeldDates, on_held_dates
from .figures import PORTFOLIO, Figures, Measured, figures_of, measured_on
from .positions import after_swaps, read_swap, shares_of, swap_of, with_benchmark_to_hold
from .swaps import Swapped, swapped

NOT_A_RECORD = "These are today's weights applied to the past, and not the portfolio's actual record"
_NAMES_SHOWN = 5
_LOSING = warning(
    Kind.NEGATIVE_RATIO,
    "the portfolio's mean is below the threshold, so a share of return is a share of that loss. A negative Kappa "
    "rises with risk, so an edge or a swap may only reward more risk",
    Remedy("compare the means and the drawdowns too"),
)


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
            swap = swapped(pairs, now, figures_of(measured, shares_after, n), n)
    basis = dates.basis
    details += [
        *dates.messages,
        *_about_the_figures(now, measured),
        *_about_the_candidates(dates),
        *basis.messages,
        *threshold_warnings(basis, terms.threshold),
        *doubts_on_the_benchmark(basis),
    ]
    method = _method(dates, has_swap=bool(swap))
    in_words = notice(Kind.RANKED_BY, f"Kappa {n:g} at a threshold of {threshold_words(terms.threshold, basis)}")
    return Holdings([*funds.names, "Portfolio"], n, now, swap, dates, _notes(dates, method), method, in_words, details)


def _method(dates: HeldDates, has_swap: bool) -> Message:
    span, whose = dates.basis.funds.dates(*dates.rows[[0, -1]]), " and those to be bought" * has_swap
    count = f"{len(dates.rows):,} date{'s' * (len(dates.rows) > 1)}"
    return notice(Kind.PERIOD, f"Rebalanced each period, on the {count} that all held funds{whose} have: {span}")


def _about_the_figures(figures: Figures, measured: Measured) -> Messages:
    said, longer = [], Remedy("choose a longer period {at}", "period")
    if not figures.losses:
        no_risk = "the portfolio never falls below the threshold, so it has no Kappa, no shares of risk and no edges"
        said.append(warning(Kind.NO_VALUE, no_risk, longer, Remedy("raise the threshold {at}", "tau")))
    elif figures.losses < MIN_LOSSES:
        few = f"only {figures.losses} period{'s' * (figures.losses > 1)} below the threshold"
        said.append(warning(Kind.FEW_LOSSES, f"the shares of risk and the edges rest on {few}"))
    if figures.of_portfolio("kappa") < 0:
        said.append(_LOSING)
    elif figures.of_portfolio("kappa") == 0:
        said.append(warning(Kind.NO_VALUE, "the portfolio's mean equals the threshold, so there is no return to share"))
    return said + _about_compounding(figures, measured)


def _about_compounding(figures: Figures, measured: Measured) -> Messages:
    if np.isnan(figures.of_portfolio("max_drawdown")):
        return [warning(Kind.UNITS, f"there is no annual return and no drawdown, as {NOT_DECIMALS}")]
    year, said = measured.per_year, Messages()
    if np.isnan(year):
        said.append(
            notice(
                Kind.YEAR, "An annual return needs the periods per year", Remedy("give them {at}", "periods_per_year")
            )
        )
    elif is_under_a_year(len(figures.excess), year):
        said.append(warning(Kind.UNDER_A_YEAR, "the annual return is scaled up from less than a year"))
    if measured.dates.basis.benchmark is not None:
        said.append(notice(Kind.BENCHMARK, "The benchmark is not subtracted for the annual return and the drawdown"))
    return said


def _about_the_candidates(dates: HeldDates) -> Messages:
    funds = dates.basis.funds
    unmeasured = {fund: why for fund, why in sorted(dates.without_figures.items()) if fund not in funds.unranked}
    if not unmeasured:
        return []
    names = listed((str(funds.names[fund]) for fund in unmeasured), _NAMES_SHOWN)
    some_are_late = any(why.kind is Kind.LATE for why in unmeasured.values())
    earlier = [Remedy("for a fund that is late, give an earlier date {at}", "as_of")] * some_are_late
    return [notice(Kind.LEFT_OUT, f"There are no figures on these dates for {names}", *earlier)]


def _notes(dates: HeldDates, method: Message) -> dict[int, Note]:
    basis, remarks = dates.basis, dict[int, Messages]()
    places = {name: place for place, name in enumerate(basis.funds.names)}
    for message in dates.messages:
        for name in message.funds:
            remarks.setdefault(places[name], []).append(message._replace(level=Level.NOTICE, remedies=()))
    for fund, checks in basis.funds.doubts.items():
        remarks.setdefault(fund, []).extend(notice(Kind.DOUBT, CHECK + check) for check in checks)
    for fund, doubts in doubts_on(basis._replace(outside=dates.without_figures), counts_losses=False).items():
        remarks.setdefault(fund, []).extend(doubts)
    remarks |= {fund: [why.after("no figures: ")] for fund, why in dates.without_figures.items()}
    remarks[PORTFOLIO] = [notice(Kind.PORTFOLIO, f"{NOT_A_RECORD}. {method.text}")]
    return {fund: Note(remarks=tuple(each)) for fund, each in remarks.items()}
