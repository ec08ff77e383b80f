"""A candidate once its moments are changed or a period is added, and what each moment does to its Kappa."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats, KappaError
from ...core.measures.moments import Moments
from ...core.what_if.factsheet import MONTHS_A_YEAR
from ...core.what_if.kappa import moments_break_even, moments_kappa
from ...core.what_if.shock import moments_shock
from .candidate import Candidate

NEEDS_A_LENGTH = "one more period needs the length of the history that it is added to"
# A point less of annual return, a point more of annual volatility, and a worse shape.
USUAL_STEPS = Moments(-0.01, 0.01, -0.5, 1.0)


class Change(NamedTuple):
    """NaN stands for what stays."""

    moments: Moments
    added_return: float


def changed(base: Candidate, change: Change) -> Candidate:
    """The moments are set first, and then the period is added."""
    moments = Moments(*np.where(np.isnan(change.moments), base.moments, change.moments).tolist())
    scenario = base._replace(moments=moments).checked(is_kurtosis_typed=not math.isnan(change.moments.kurt))
    if math.isnan(change.added_return):
        return scenario
    if math.isnan(base.periods):
        raise KappaError(NEEDS_A_LENGTH)
    return scenario._replace(
        moments=moments_shock(moments, base.periods, change.added_return), periods=base.periods + 1
    )


def restoring_mean(base: Candidate, scenario: Candidate, n: float) -> float:
    """The mean that gives the scenario the base's Kappa."""
    (target,) = base.kappas([n]).tolist()
    if not math.isfinite(target):
        raise KappaError("the base has no Kappa")
    return moments_break_even(scenario.moments, target, n, scenario.tau)


def steps_per_period(steps: Sequence[float], per_year: float) -> Moments:
    """Those of the mean and the SD are given for a year. Where its length is not known, it has twelve periods."""
    year = per_year if per_year > 0 else MONTHS_A_YEAR
    return Moments(*(np.array(steps) / [year, math.sqrt(year), 1, 1]).tolist())


def effects_of(steps: Moments, base: Candidate, n: float) -> Floats:
    """Kappa's change when one moment takes its step. It is not finite where no curve or no loss is left."""
    stepped = np.array(base.moments) + np.diag(steps)
    with np.errstate(invalid="ignore"):
        return moments_kappa(stepped, n, base.tau) - base.kappas([n])
