"""What a column is, judged by its numbers alone. A series runs oldest first, and NaN is a missing period."""

import numpy as np

from ...core.arguments import Floats
from ...core.levels import is_level, usual_move

_LEAST_ROWS = 5
# A column whose `change_misfit` is under this is the change of that price.
CHANGE_MISFIT = 0.12


def present(values: Floats) -> Floats:
    return values[~np.isnan(values)]


def shared_rows(*series: Floats) -> Floats:
    """The series as rows, on the periods that all of them have."""
    stacked = np.array(series)
    return stacked[:, ~np.isnan(stacked).any(axis=0)]


def persistence(values: Floats) -> float:
    """The correlation of each value with the one before; 1 if they never change."""
    if len(values) < 3 or not (np.ptp(values[1:]) and np.ptp(values[:-1])):
        return 1.0
    scaled = values / np.abs(values).max()
    return float(np.corrcoef(scaled[1:], scaled[:-1])[0, 1])


def rounding_step(values: Floats) -> float:
    """The last decimal place that the values use."""
    numbers = present(values)
    for decimals in range(9):
        if np.allclose(numbers, numbers.round(decimals), rtol=1e-13, atol=0):
            return 10.0**-decimals
    return 2e-7 * float(np.abs(numbers).max())  # some vendors keep prices in single precision


def is_code(values: Floats, beside_fractions: bool) -> bool:
    """Whole numbers that are neither returns nor prices: a constant, a flag, a weekday, a count."""
    numbers = present(values)
    if len(numbers) < (4 if beside_fractions else 12) or (numbers != np.rint(numbers)).any():
        return False
    if np.abs(numbers).max() <= 1 or not np.ptp(numbers):
        return True
    return numbers.min() >= 0 and (not is_level(numbers) or 6 * len(np.unique(numbers)) <= len(numbers))


def is_volume(values: Floats, prices: list[Floats]) -> bool:
    """Large, far more restless than the prices beside it, and drawn back to its usual size, which a price is not.
    Or else so much larger than they are that it can only be the money in a fund."""
    traded = values[values > 0]
    if len(traded) < _LEAST_ROWS or (size := np.median(traded)) < 500:
        return False
    if size >= 1e7 and any(size > 1e5 * np.nanmedian(price) for price in prices):
        return True
    move = usual_move(traded)
    if move < 0.05 or not prices or move < 3 * min(map(usual_move, prices)):
        return False
    return move > 0.4 or persistence(np.diff(np.log(traded))) < -0.2


def is_payout(values: Floats) -> bool:
    """Mostly zeros between small positive amounts."""
    numbers = present(values)
    paid = np.flatnonzero(numbers)
    return len(numbers) >= _LEAST_ROWS and numbers.min() >= 0 and len(paid) <= 0.4 * (len(numbers) - paid[:1].sum())


def change_misfit(change: Floats, price: Floats) -> float:
    """How far a column is, relatively, from the price's return, as a decimal or in percent, or from its difference."""
    given, now, before = shared_rows(change[1:], price[1:], price[:-1])
    if len(given) < _LEAST_ROWS:
        return np.inf
    guesses = (now / before - 1, 100 * (now / before - 1), now - before)
    # The largest errors are left out, since a change may allow for a payout that the price does not.
    kept = int(0.8 * len(given))
    error = np.sort(np.abs(given - np.array(guesses)))[:, :kept].sum(axis=1).min()
    size = np.sort(np.abs(given))[:kept].sum()
    return float(error / size) if size else np.inf


def are_equal(first: Floats, second: Floats) -> bool:
    one, other = shared_rows(first, second)
    return len(one) > 1 and bool((one == other).all())


def are_parallel(first: Floats, second: Floats) -> bool:
    """A fixed amount apart, to the rounding."""
    one, other = shared_rows(first, second)
    return len(one) >= _LEAST_ROWS and np.ptp(one - other) <= 2.5 * max(rounding_step(one), rounding_step(other))


def differ_by_payouts(first: Floats, second: Floats) -> bool:
    """Two prices of one fund, whose gap or ratio holds still between a few dates. Fees part share classes steadily."""
    one, other = shared_rows(first, second)
    step = max(rounding_step(one), rounding_step(other))
    if len(one) < 2 * _LEAST_ROWS or are_equal(one, other) or np.median(np.abs(np.diff(one))) < 5 * step:
        return False
    if are_parallel(one, other):
        return True
    for gap, noise in ((one - other, 2 * step), (np.log(one / other), step / one.min() + step / other.min())):
        moves = np.diff(gap)
        jumps = np.abs(moves) > 1.01 * noise
        drift = abs(moves[~jumps].sum())
        if 0 < jumps.mean() <= 0.4 and drift <= noise * np.sqrt(1 + jumps.sum()) and np.abs(moves).max() > 5 * noise:
            return True
    return False


def is_adjusted(adjusted: Floats, close: Floats) -> bool:
    """The close with its payouts put back: it moves with the close, and only ever gains on it."""
    one, other = shared_rows(adjusted, close)
    if len(one) < _LEAST_ROWS or are_parallel(one, other):
        return False
    lead = np.log(one / other)
    noise = rounding_step(one) / one.min() + rounding_step(other) / other.min()
    gain, setback = lead[-1] - lead[0], (np.maximum.accumulate(lead) - lead).max()
    together = np.median(np.abs(np.diff(lead))) < 0.3 * usual_move(other)
    return (
        together and abs(lead[-1]) < np.log(1000) and gain > max(1e-3, 3 * noise) and setback <= 2 * noise + gain / 20
    )
