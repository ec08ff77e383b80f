"""A candidate once its moments are changed or a period is added, and what each moment does to its Kappa."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats, KappaError
from ...core.measures.moments import Moments
from ...core.what_if.kappa import moments_break_even, moments_kappa
from ...core.what_if.shock import moments_shock
from ...messages import Remedy
from .candidate import Candidate, usual_year

NEEDS_A_LENGTH = "one more period needs the length of the history that it is added to"
# A point less of annual return, a point more of annual volatility, and a worse shape.
USUAL_STEPS = Moments(-0.01, 0.01, -0.5, 1.0)


class Change(NamedTuple):
    """NaN stands for what stays."""

    moments: Moments
    added_return: float


def changed(base: Candidate, change: Change, n: float) -> Candidate:
    """The moments are set first, and then the period is added."""
    moments = Moments(*np.where(np.isnan(change.moments), base.moments, change.moments).tolist())
    scenario = base if moments == base.moments else base._replace(moments=moments, own_returns=None)
    is_kurtosis_typed = not math.isnan(change.moments.kurt)
    try:
        scenario.checked(is_kurtosis_typed)
    except KappaError as error:
        if is_kurtosis_typed or moments.sd <= 0:
            raise
        raise KappaError(str(error), Remedy("raise the kurtosis too")) from None
    return scenario if math.isnan(change.added_return) else _lengthened(scenario, change.added_return, n)


def _lengthened(own: Candidate, added: float, n: float) -> Candidate:
    if math.isnan(own.periods):
        raise KappaError(NEEDS_A_LENGTH)
    return own._replace(
        moments=moments_shock(own.moments, own.periods, added),
        periods=own.periods + 1,
        own_returns=own.own_returns and own.own_returns.adding(added - own.tau, n),
    )


def restoring_mean(base: Candidate, scenario: Candidate, n: float) -> float:
    """The mean that gives the scenario the base's Kappa."""
    (target,) = base.kappas([n]).tolist()
    if not math.isfinite(target):
        raise KappaError("the base has no Kappa to restore")
    if target < 0:
        raise KappaError("none, since the base's Kappa is negative")
    return moments_break_even(scenario.moments, target, n, scenario.tau)


def steps_per_period(steps: Sequence[float], per_year: float) -> Moments:
    """Those of the mean and the SD are given for a year."""
    year = usual_year(per_year)
    return Moments(*(np.array(steps) / [year, math.sqrt(year), 1, 1]).tolist())


def effects_of(steps: Moments, base: Candidate, n: float) -> Floats:
    """Kappa's change when one moment takes its step. It is not finite where no curve or no loss is left."""
    stepped = np.array(base.moments) + np.diag(steps)
    with np.errstate(invalid="ignore"):
        return moments_kappa(stepped, n, base.tau) - base.kappas([n])
