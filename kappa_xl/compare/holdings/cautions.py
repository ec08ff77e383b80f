"""Where the holdings' figures are right but would mislead, or rest on returns that look wrong."""

from collections.abc import Mapping

import numpy as np

from ...core.arguments import Indices
from ...core.measures.drawdown import NOT_DECIMALS
from ...core.uncertainty.resampling import MIN_LOSSES
from ...messages import CHECK, Kind, Message, Messages, Remedy, listed, notice, warning
from ..doubts import doubts_on
from ..notes import is_under_a_year
from ..review.suspect_returns import suspect_returns
from .dates import HeldDates
from .figures import Figures

_NAMES_SHOWN = 5
_NO_RISK = warning(
    Kind.NO_VALUE,
    "the portfolio never falls below the threshold, so it has no Kappa, no shares of risk and no edges",
    Remedy("choose a longer period {at}", "period"),
    Remedy("raise the threshold {at}", "tau"),
)
_LOSING = warning(
    Kind.NEGATIVE_RATIO,
    "the portfolio's mean is below the threshold, so a share of return is a share of that loss. A negative Kappa "
    "rises with risk, so an edge may only reward more risk",
    Remedy("go by the means and the shares of risk"),
)
_CANCELLING = warning(
    Kind.NO_VALUE, "the funds' means above and below the threshold nearly cancel, so their shares of return say little"
)


def about_the_figures(now: Figures, after: Figures | None, dates: HeldDates, held: Indices) -> Messages:
    """What holds for only one side of a swap says which."""
    before = [*_about_later_losses(now, dates, held), *_about_a_case(now)]
    if after is None:
        return before
    later = [*_about_later_losses(after, dates, held), *_about_a_case(after)]
    return [
        *(each if each in later else each.after("before the swap, ") for each in before),
        *(each.after("after the swap, ") for each in later if each not in before),
    ]


def _about_later_losses(figures: Figures, dates: HeldDates, held: Indices) -> Messages:
    """A fund that is late or has closed hides what the others have lost since. That may be a crash."""
    ends_early = any(each.kind in (Kind.LATE, Kind.CLOSED) for each in dates.messages)
    if not ends_early or np.isnan(figures.of_portfolio("max_drawdown")):
        return []
    since = np.nanprod(1 + dates.own.returns[dates.last_row + 1 :], axis=0) - 1
    parts = figures.weights[held] * since
    if parts.sum() >= 0:
        return []
    worst = int(parts.argmin())
    text = (
        f"these figures leave out a loss of {-parts.sum():.2%} of the portfolio, which its funds have reported since "
        f'{dates.when(-1)} ("{dates.own.names[worst]}" lost {-since[worst]:.2%})'
    )
    return [warning(Kind.PART_PERIOD, text)]


def _about_a_case(figures: Figures) -> Messages:
    losses = figures.losses
    few = f"the shares of risk and the edges rest on only {losses} period{'s' * (losses > 1)} below the threshold"
    causes = {
        _NO_RISK: not losses,
        warning(Kind.FEW_LOSSES, few): 0 < losses < MIN_LOSSES,
        _LOSING: figures.is_losing,
        _CANCELLING: figures.means_cancel,
    }
    return [message for message, holds in causes.items() if holds]


def about_compounding(figures: Figures, per_year: float, has_benchmark: bool) -> Messages:
    if np.isnan(figures.of_portfolio("max_drawdown")):
        return [warning(Kind.UNITS, f"there is no annual return and no drawdown, as {NOT_DECIMALS}")]
    give_them = Remedy("give them {at}", "periods_per_year")
    causes = {
        notice(Kind.YEAR, "An annual return needs the periods per year", give_them): np.isnan(per_year),
        warning(Kind.UNDER_A_YEAR, "the annual return is scaled up from less than a year"): is_under_a_year(
            len(figures.excess), per_year
        ),
        notice(Kind.BENCHMARK, "The benchmark is not subtracted for the annual return and the drawdown"): has_benchmark,
    }
    return [message for message, holds in causes.items() if holds]


def doubts_by_fund(dates: HeldDates) -> dict[int, Messages]:
    """As in a ranking."""
    found = doubts_on(dates.basis._replace(outside=dates.without_figures), counts_losses=False)
    for fund, checks in dates.basis.funds.doubts.items():
        found[fund] = [*(notice(Kind.DOUBT, CHECK + check) for check in checks), *found.get(fund, ())]
    return found


def about_held_returns(dates: HeldDates, held: Indices, doubts: Mapping[int, Messages]) -> Messages:
    """A slip in a held fund changes every figure, so a word in its note is not enough."""
    own = dates.own.during(slice(dates.last_row + 1))
    is_last = np.zeros(own.returns.shape, bool)
    is_last[-1] = True
    said = [each.after(f'"{each.funds[0]}": ') for each in suspect_returns(own, is_last) if each.kind is Kind.UNUSUAL]
    names_by_doubt: dict[Message, list[str]] = {}
    for fund, name in zip(held.tolist(), own.names, strict=True):
        for doubt in doubts.get(fund, ()):
            names_by_doubt.setdefault(doubt, []).append(str(name))
    return said + [doubt.after(f"{listed(names, _NAMES_SHOWN)}: ") for doubt, names in names_by_doubt.items()]


def about_the_candidates(dates: HeldDates) -> Messages:
    funds = dates.basis.funds
    unmeasured = {fund: why for fund, why in sorted(dates.without_figures.items()) if fund not in funds.unranked}
    if not unmeasured:
        return []
    names = listed((str(funds.names[fund]) for fund in unmeasured), _NAMES_SHOWN)
    some_are_late = any(why.kind is Kind.LATE for why in unmeasured.values())
    earlier = [Remedy("for a fund that is late, give an earlier date {at}", "as_of")] * some_are_late
    return [notice(Kind.LEFT_OUT, f"There are no figures on these dates for {names}", *earlier)]
