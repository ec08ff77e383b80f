"""The moments of a history once more returns are added to it."""

import numpy as np

from ..arguments import Floats, KappaError, Numbers, as_floats, common_shape, finite, is_pandas, labelled, shared_labels
from ..johnson.fit import TWO_POINT_ROUNDING, two_point_gap
from ..johnson.measures import moment_fault
from ..measures.moments import Moments
from .rows import as_moments

SHORTEST_HISTORY = 2  # that has an SD
LARGEST_DECIMAL_SD = 0.2  # with a larger one, the moments may be in percent


def moments_shock(moments: Numbers, periods: Numbers, returns: Numbers) -> Moments:
    """The exact moments of `periods` returns that have these moments, together with `returns`.

    `returns` is one return or several, which are added to every history, or a column of them for each. A Series
    with the labels of the moments has one for each. NaN is skipped.
    """
    given = as_moments(moments)
    mu, sd, skew, kurt = (as_floats(each, "moments") for each in given)
    if is_pandas(returns) and returns.ndim == 1 and is_pandas(given.mu) and returns.index.isin(given.mu.index).any():
        returns = returns.to_frame().T
    length, added = _history_length(periods), _added_returns(returns)
    shape = common_shape(mu, sd, skew, kurt, length, added.sum(axis=-1))
    labels = shared_labels(*given, periods, returns.sum() if is_pandas(returns) else None)
    with np.errstate(all="ignore"):
        # Returns that take two values have no curve, but a third value gives them one.
        has_a_shape = two_point_gap(skew, kurt) >= -TWO_POINT_ROUNDING * kurt
        is_possible = np.isfinite(mu + sd + kurt) & (sd > 0) & has_a_shape
        if not shape and not is_possible:
            raise KappaError(moment_fault(float(mu), float(sd), float(skew), float(kurt)))
        in_percent = (added < -1).any(axis=-1) & (sd < LARGEST_DECIMAL_SD)
        if not shape and in_percent:
            raise KappaError("a return below -100% is in percent, but the moments are decimals; write -6% or -0.06")
        is_sound = np.broadcast_to(is_possible & ~in_percent, shape)
        shift, spread, new_skew, new_kurt = _pooled(skew, kurt, length, (added - mu[..., None]) / sd[..., None])
        pooled = mu + sd * shift, sd * spread, new_skew, new_kurt
    return Moments(*(labelled(np.where(is_sound, each, np.nan), labels) for each in pooled))


def _history_length(periods: Numbers) -> Floats:
    length = finite(periods, "periods")
    if (is_wrong := (length < SHORTEST_HISTORY) | (length % 1 != 0)).any():
        raise KappaError(f"periods must be a whole number from {SHORTEST_HISTORY} up; it is {length[is_wrong][0]:g}")
    return length


def _added_returns(returns: Numbers) -> Floats:
    """With the periods along the last axis."""
    added = np.atleast_1d(as_floats(returns, "returns"))
    if added.ndim > 2 or np.isinf(added).any():
        raise KappaError("returns must be finite numbers: one, a list, or a column for each row of moments")
    return added.T


def _pooled(skew: Floats, kurt: Floats, length: Floats, added: Floats) -> Moments:
    """All is in units of the history's SD, from its mean."""
    count = length + (~np.isnan(added)).sum(axis=-1)
    mean = np.nansum(added, axis=-1) / count
    # The history's own moments, about the new mean.
    of_history = {2: 1 + mean**2, 3: skew - 3 * mean - mean**3, 4: kurt - 4 * mean * skew + 6 * mean**2 + mean**4}
    variance, third, fourth = (
        (length * moment + np.nansum((added - mean[..., None]) ** power, axis=-1)) / count
        for power, moment in of_history.items()
    )
    return Moments(mean, np.sqrt(variance), third / variance**1.5, fourth / variance**2)
