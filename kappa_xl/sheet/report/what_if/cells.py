"""The figures that the sheet shows of a base or of a scenario."""

from collections.abc import Iterable
from typing import Any

from ....compare.review.lines import quartile_text
from ....compare.shown import OFF_THE_SCALE
from ....compare.what_if.candidate import KAPPAS, TAILS, Candidate, orders_with
from ....compare.what_if.rivals import PLAIN, Rivals, Standing
from ....core.johnson.measures import johnson_dist, johnson_inv, johnson_shortfall
from ....core.measures.moments import Moments
from ....core.what_if.factsheet import annual_figures
from ..view import STATUS_CELLS, figures, fitted, summary_of

TAIL_SHARES = {f"tail_{share:.0%}": share for share in TAILS}
FIGURES = (
    *(*Moments._fields, "periods", "annual_return", "annual_volatility", "chance", "worst"),
    *(f"{kappa}{part}" for kappa in (*KAPPAS, "plain") for part in ("", "_rank", "_quartile")),
    *(f"{tail}{part}" for tail in TAIL_SHARES for part in ("", "_mean")),
)


def shown(scores: Iterable[float]) -> list[float | str]:
    return figures(OFF_THE_SCALE.get(score, score) for score in map(float, scores))


def standing_cells(standing: Standing | None) -> list[str]:
    """The rank and the quartile."""
    return ["", ""] if standing is None else [f"{standing.rank} of {standing.of}", quartile_text(standing.quartile, 1)]


def for_the_status(sentences: list[str]) -> list[str]:
    last = STATUS_CELLS - 1
    return [*map(fitted, sentences[:last]), summary_of(sentences[last:], "see Ranking")]


def figures_of(own: Candidate, n: float, rivals: Rivals) -> dict[str, Any]:
    """By the names in `FIGURES`. Those that it lacks are left out."""
    annual_return, annual_volatility = annual_figures(own.moments, own.per_year)
    numbers = own.moments._asdict() | {"annual_return": annual_return, "annual_volatility": annual_volatility}
    numbers["chance"] = johnson_dist(own.tau, *own.moments)
    for name, share in TAIL_SHARES.items():
        numbers |= {name: johnson_inv(share, *own.moments), f"{name}_mean": johnson_shortfall(share, *own.moments)}
    kappas = {KAPPAS[column]: (kappa, column) for column, kappa in enumerate(own.kappas(orders_with(n)))}
    if own.own_returns:
        numbers["worst"], kappas["plain"] = own.own_returns.worst + own.tau, (own.own_returns.kappa(n), PLAIN)

    found: dict[str, Any] = dict(zip(numbers, figures(numbers.values()), strict=True))
    (found["periods"],) = figures([own.periods], "")
    for name, (kappa, column) in kappas.items():
        (found[name],) = shown([kappa])
        found[f"{name}_rank"], found[f"{name}_quartile"] = standing_cells(rivals.standing(own, kappa, column))
    return found
