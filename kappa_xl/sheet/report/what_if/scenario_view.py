"""The scenario, the effect of each step, and the two densities. The panel is the table of the view `what_if`."""

import math
from typing import Any

import numpy as np

from ....compare.what_if.candidate import Candidate, period_word
from ....compare.what_if.cautions import about_curves, about_typed, fits_poorly
from ....compare.what_if.scenario import Change, changed, effects_of, restoring_mean, steps_per_period
from ....core.arguments import KappaError
from ....core.johnson.measures import johnson_dist, johnson_inv
from ....core.measures.moments import Moments
from ..call import ReportCall
from ..view import NO_VALUE, Column, View, figures
from .cells import FIGURES, figures_of, for_the_status
from .table import read_back

POINTS = 121
TITLES = ("Scenario", "Step", "Change", "Bar", "Return", "Base curve", "Scenario curve")
ROWS = (*FIGURES, "restoring_mean", "restoring_gain")  # of the first column
_STEP_NAMES = ("Mean", "Volatility", "Skewness", "Kurtosis")
_DRAWN_TAIL, _MARGIN = 0.001, 0.08


def view(call: ReportCall) -> View:
    if (table := read_back(call.panel)) is None:
        return View([], [])
    base, n, rivals = table
    messages = [] if base.name else about_typed(base.moments, base.per_year)
    try:
        change = change_in(call)
        scenario = changed(base, change, n)
    except KappaError as error:  # the base stays in view
        candidates, found = [base], {}
        messages[:0] = error.after("in the scenario, ").messages
    else:
        candidates, found = [base, scenario], figures_of(scenario, n, rivals) | _restoring(base, scenario, n)
        messages += about_typed(change.moments, base.per_year, base.moments.sd)
    said = call.door.sentences(dict.fromkeys(messages + about_curves(candidates, n)))
    effects = _effects(call.slots("steps", len(Moments._fields)), base, n)
    cells = [[found.get(name, "") for name in ROWS], *effects, *_densities(candidates)]
    return View(list(map(Column, TITLES, cells)), for_the_status(said))


def change_in(call: ReportCall) -> Change:
    return Change(Moments(*call.slots("moments", len(Moments._fields))), call.number("added_return", math.nan))


def _restoring(base: Candidate, scenario: Candidate, n: float) -> dict[str, Any]:
    if scenario.moments == base.moments:
        return {}
    try:
        mean = restoring_mean(base, scenario, n)
    except KappaError as error:
        return {"restoring_mean": NO_VALUE, "restoring_gain": str(error)}
    more = (mean - scenario.moments.mu) * scenario.per_year
    gain = f"{abs(more):.2%} a year {'less' if more < 0 else 'more'} than the scenario's mean"
    remark = "do not quote it, since the curve fits poorly" if fits_poorly(base, n) else gain * math.isfinite(more)
    return {"restoring_mean": figures([mean])[0], "restoring_gain": remark}


def _effects(steps: list[float], base: Candidate, n: float) -> list[list[Any]]:
    """The bars' labels, Kappa's changes, and the same as numbers throughout."""
    per_period = steps_per_period(steps, base.per_year)
    effects = effects_of(per_period, base, n)
    if base.per_year > 0:
        sizes = [f"{step:+.1%} a year" for step in steps[:2]]
    else:
        sizes = [f"{step:+.2%} a {period_word(base.per_year)}" for step in per_period[:2]]
    sizes += [f"{step:+g}" for step in steps[2:]]
    labels, changes = [], []
    for name, size, step, effect in zip(_STEP_NAMES, sizes, steps, figures(effects), strict=True):
        result = "no value" if isinstance(effect, str) else f"{effect:+.3f}"
        labels.append("" if math.isnan(step) else f"{name} {size}: {result}")
        changes.append("" if math.isnan(step) else effect)
    return [labels, changes, np.where(np.isfinite(effects), effects, 0.0).tolist()]


def _densities(candidates: list[Candidate]) -> list[list[float]]:
    """The returns that they are drawn at, and then each one's."""
    ends = np.array([johnson_inv([_DRAWN_TAIL, 1 - _DRAWN_TAIL], *each.moments) for each in candidates])
    margin = _MARGIN * np.ptp(ends)
    returns = np.linspace(ends.min() - margin, ends.max() + margin, POINTS)
    return [
        returns.tolist(),
        *(np.nan_to_num(johnson_dist(returns, *each.moments, False)).tolist() for each in candidates),
    ]
