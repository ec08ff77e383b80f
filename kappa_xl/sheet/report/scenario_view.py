"""The What-if sheet's base beside its scenario. Its panel is the table of the view `what_if`."""

import math
from typing import Any

import numpy as np

from ...compare.what_if.candidate import Candidate, orders_with, period_word
from ...compare.what_if.cautions import cautions_about
from ...compare.what_if.rivals import Rivals
from ...compare.what_if.scenario import Change, changed, effects_of, restoring_mean, steps_per_period
from ...core.arguments import KappaError
from ...core.johnson.measures import johnson_dist, johnson_inv, johnson_shortfall
from ...core.measures.moments import Moments
from ...core.what_if.factsheet import annual_figures
from .call import ReportCall
from .view import NO_VALUE, Column, View, figures, summary_of
from .what_if_view import ORDER_SLOTS, read_table, shown, standing_cells

TAILS = (0.01, 0.05)
POINTS = 121
KAPPAS = tuple(f"kappa_{slot}" for slot in range(ORDER_SLOTS))
# The rows of the columns Base and Scenario.
FIGURES = (
    *(*Moments._fields, "periods", "annual_return", "annual_volatility"),
    *(f"{kappa}{part}" for kappa in KAPPAS for part in ("", "_rank", "_quartile")),
    *("chance", *(f"{kind}_{place}" for place in range(len(TAILS)) for kind in ("tail", "shortfall"))),
    *("restoring_mean", "restoring_gain"),
)
TITLES = ("Base", "Scenario", "Lowest", "Highest", "Step", "Change", "Bar", "Return", "Base curve", "Scenario curve")
_STEP_NAMES = ("Mean", "Volatility", "Skewness", "Kurtosis")
_DRAWN_TAIL, _MARGIN = 0.001, 0.08


def view(call: ReportCall) -> View:
    if (table := read_table(call.panel)) is None:
        return View([], [])
    base, n, rivals = table
    scenario, of_scenario, notes = _scenario(call, base, n, rivals)
    steps = call.slots("steps", len(Moments._fields))
    cells = [
        *([own.get(name, "") for name in FIGURES] for own in (_figures(base, n, rivals), of_scenario)),
        *_ranges(rivals),
        *_effects(steps, base, n),
    ]
    columns = [*map(Column, TITLES, cells), *_densities(base, scenario)]
    return View(columns, [summary_of(notes, "and more")])


def change_in(call: ReportCall) -> Change:
    return Change(Moments(*call.slots("moments", len(Moments._fields))), call.number("shock", math.nan))


def _scenario(call: ReportCall, base: Candidate, n: float, rivals: Rivals) -> tuple[Any, dict[str, Any], list[str]]:
    """With its figures and what is to be said of it. One that is refused leaves the base in view."""
    try:
        change = change_in(call)
        scenario = changed(base, change)
    except KappaError as error:
        return None, {}, [call.door.sentence(*error.after("in the scenario, ").messages)]
    found, messages = _figures(scenario, n, rivals), cautions_about(change.moments, base.per_year)
    try:
        if scenario.moments != base.moments:
            mean = restoring_mean(base, scenario, n)
            year = (mean - scenario.moments.mu) * scenario.per_year
            gain = f"{year * 100:+.2f} points a year on the scenario's" if math.isfinite(year) else ""
            found |= {"restoring_mean": figures([mean])[0], "restoring_gain": gain}
    except KappaError as error:
        found |= {"restoring_mean": NO_VALUE, "restoring_gain": str(error)}
    return scenario, found, call.door.sentences(messages)


def _figures(own: Candidate, n: float, rivals: Rivals) -> dict[str, Any]:
    yearly = annual_figures(own.moments, own.per_year)
    found: dict[str, Any] = dict(
        zip(FIGURES, [*own.moments, *figures([own.periods], ""), *figures(yearly)], strict=False)
    )
    for slot, kappa in enumerate(own.kappas(orders_with(n))):
        rank, quartile = standing_cells(rivals.standing(own, kappa, slot))
        name = KAPPAS[slot]
        found |= {name: shown([kappa])[0], f"{name}_rank": rank, f"{name}_quartile": quartile}
    for kind, function in {"tail": johnson_inv, "shortfall": johnson_shortfall}.items():
        found |= {f"{kind}_{place}": cell for place, cell in enumerate(figures(function(TAILS, *own.moments)))}
    return found | {"chance": figures([johnson_dist(own.tau, *own.moments)])[0]}


def _ranges(rivals: Rivals) -> list[list[float | str]]:
    """The lowest and the highest of each moment."""
    return [figures(extreme.reduce(rivals.moments, initial=np.nan), "") for extreme in (np.fmin, np.fmax)]


def _effects(steps: list[float], base: Candidate, n: float) -> list[list[Any]]:
    """The bars' labels, Kappa's changes, and the same as numbers throughout."""
    per_period = steps_per_period(steps, base.per_year)
    effects = effects_of(per_period, base, n)
    if base.per_year > 0:
        sizes = [f"{step:+.1%} a year" for step in steps[:2]]
    else:
        sizes = [f"{step:+.2%} a {period_word(base.per_year)}" for step in per_period[:2]]
    sizes += [f"{step:+g}" for step in steps[2:]]
    labels = [
        "" if math.isnan(step) else f"{name} {size}" + (": no value" * (not math.isfinite(effect)))
        for name, size, step, effect in zip(_STEP_NAMES, sizes, steps, effects, strict=True)
    ]
    changes = ["" if math.isnan(step) else cell for step, cell in zip(steps, figures(effects), strict=True)]
    return [labels, changes, np.where(np.isfinite(effects), effects, 0.0).tolist()]


def _densities(base: Candidate, scenario: Candidate | None) -> list[Column]:
    curves = [each.moments for each in (base, scenario) if each]
    ends = np.array([johnson_inv([_DRAWN_TAIL, 1 - _DRAWN_TAIL], *moments) for moments in curves])
    margin = _MARGIN * np.ptp(ends)
    returns = np.linspace(ends.min() - margin, ends.max() + margin, POINTS)
    points = [returns, *(np.nan_to_num(johnson_dist(returns, *moments, False)) for moments in curves)]
    return [Column(title, cells.tolist()) for title, cells in zip(TITLES[-3:], points, strict=False)]
