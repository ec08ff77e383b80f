"""What the numbers of one or two columns look like. A series runs oldest first, and NaN is a missing period."""

from collections.abc import Iterable

import numpy as np

from ...core.arguments import Floats
from ...core.levels import is_level, usual_move
from ...core.rounding import rounding_step

LEAST_ROWS = 5
_LEAST_VOLUME = 500
# A fund's assets are at least this large, and this many times its price. No two prices are so far apart.
_LEAST_ASSETS, _ASSETS_PER_PRICE = 1e7, 1e5
# A volume moves by at least this much a period, and this many times as much as the price beside it.
RESTLESS, _TIMES_THE_PRICE = 0.1, 3
_WILDER_THAN_ANY_PRICE = 0.5
# The steps of a series that is drawn back to its usual size have a persistence of -0.5. A price's have about 0.
_DRAWN_BACK = -0.3
_LONG = 60
_MOST_PAID = 0.4  # the share of periods with a payout
_CLEAR_OF_ROUNDING = 5  # a move of this many last digits is no rounding
_SELDOM = 0.15  # the share of periods in which a payout makes two prices of a fund move opposite ways
_WANDERS = 0.5  # the persistence of the gap between two funds
_TOGETHER = 0.9  # the likeness of two figures of one security


def present(values: Floats) -> Floats:
    return values[~np.isnan(values)]


def without_zeros(values: Floats) -> Floats:
    """Some vendors write 0 for a price that they do not have."""
    zeros = values == 0
    return np.where(zeros, np.nan, values) if 0 < 2 * zeros.sum() < len(values) else values


def shared_rows(*series: Floats) -> Floats:
    """The series as rows, on the periods that all of them have."""
    stacked = np.array(series)
    return stacked[:, ~np.isnan(stacked).any(axis=0)]


def correlation(first: Floats, second: Floats) -> float:
    """0 if either never changes."""
    one, other = ((each - each.mean()) / (np.ptp(each) or np.inf) for each in (first, second))
    return float(one @ other / (np.sqrt((one @ one) * (other @ other)) or np.inf))


def persistence(values: Floats) -> float:
    """The correlation of each value with the one before; 1 if they never change."""
    if len(values) < 3 or not (np.ptp(values[1:]) and np.ptp(values[:-1])):
        return 1.0
    return correlation(values[1:], values[:-1])


def likeness(first: Floats, second: Floats) -> float:
    """The correlation with the tails cut in, so that a split or a payout does not decide it."""
    pair = shared_rows(first, second)
    if pair.shape[1] < 3:
        return 0.0
    return correlation(*(np.clip(each, *np.quantile(each, (0.1, 0.9))) for each in pair))


def is_whole(numbers: Floats) -> bool:
    return bool((numbers == np.rint(numbers)).all())


def counts_rows(numbers: Floats) -> bool:
    return len(numbers) >= LEAST_ROWS and is_whole(numbers) and set(np.diff(numbers)) in ({1}, {-1})


def is_code(values: Floats) -> bool:
    """Whole numbers that are neither returns nor prices: a constant, a flag, a weekday, a count."""
    numbers = present(values)
    if len(numbers) < LEAST_ROWS or not is_whole(numbers):
        return False
    if np.abs(numbers).max() <= 1 or not np.ptp(numbers):
        return True
    has_few_values = 6 * len(np.unique(numbers)) <= len(numbers)
    return bool(numbers.min() >= 0 and (has_few_values or (not is_level(numbers) and numbers.max() < _LEAST_VOLUME)))


def is_volume(values: Floats, beside: Iterable[Floats]) -> bool:
    """Large, far more restless than the prices beside it, and drawn back to its usual size, which a price is not.
    Or else so much larger than they are that it can only be the money in a fund."""
    traded = values[values > 0]
    if len(traded) < LEAST_ROWS or (size := np.median(traded)) < _LEAST_VOLUME:
        return False
    prices = list(beside)
    if size >= _LEAST_ASSETS and any(size > _ASSETS_PER_PRICE * np.nanmedian(price) for price in prices):
        return True
    move = usual_move(traded)
    if move < RESTLESS or move < _TIMES_THE_PRICE * min(map(usual_move, prices), default=0):
        return False
    return move > _WILDER_THAN_ANY_PRICE or is_whole(traded) or persistence(np.diff(np.log(traded))) < _DRAWN_BACK


def jumps_about(values: Floats) -> bool:
    """Around a usual size, for too long to be a wild price's luck."""
    traded = values[values > 0]
    return len(traded) >= _LONG and not is_level(traded) and persistence(np.diff(np.log(traded))) < _DRAWN_BACK


def is_payout(values: Floats) -> bool:
    """Mostly zeros between positive amounts. Zeros before a first price do not count."""
    numbers = present(values)
    if len(numbers) < LEAST_ROWS or numbers.min() < 0:
        return False
    paid = np.flatnonzero(numbers)
    return bool(len(paid) <= _MOST_PAID * (len(numbers) - paid[:1].sum()))


def are_equal(first: Floats, second: Floats) -> bool:
    one, other = shared_rows(first, second)
    return len(one) > 1 and bool((one == other).all())


def are_parallel(first: Floats, second: Floats) -> bool:
    """The same amount apart throughout, while they move. Two funds' gap flickers as each is rounded."""
    one, other = shared_rows(first, second)
    if len(one) < 2 * LEAST_ROWS:
        return False
    step = max(rounding_step(one), rounding_step(other))
    is_fixed = np.ptp(one - other) < step / 2 and abs(one[0] - other[0]) > _CLEAR_OF_ROUNDING * step
    return bool(is_fixed and np.median(np.abs(np.diff(one))) >= _CLEAR_OF_ROUNDING * step)


def stay_close(first: Floats, second: Floats) -> bool:
    """Two prices that are never much further apart than a period's move, as an open and a close are."""
    one, other = np.log(shared_rows(first, second))
    return len(one) > 1 and bool(np.abs(one - other).mean() <= max(2 * np.abs(np.diff(one)).mean(), 0.01))


def wander_apart(first: Floats, second: Floats) -> bool:
    one, other = np.log(shared_rows(first, second))
    return persistence(one - other) > _WANDERS


def move_together(first: Floats, second: Floats) -> bool:
    one, other = np.log(shared_rows(first, second))
    return stay_close(first, second) or likeness(np.diff(one), np.diff(other)) > _TOGETHER


def differ_by_payouts(first: Floats, second: Floats) -> bool:
    """Two prices of one fund, whose gap or ratio holds still between a few dates. Fees part share classes steadily."""
    one, other = shared_rows(first, second)
    if len(one) < 2 * LEAST_ROWS or (np.diff(one) * np.diff(other) < 0).mean() > _SELDOM:
        return False
    step = max(rounding_step(one), rounding_step(other))
    if np.median(np.abs(np.diff(one))) < _CLEAR_OF_ROUNDING * step:
        return False
    gap, ratio = (one - other, 2 * step), (np.log(one / other), step / one.min() + step / other.min())
    return are_parallel(one, other) or _holds_still_between_jumps(*gap) or _holds_still_between_jumps(*ratio)


def _holds_still_between_jumps(gap: Floats, noise: float) -> bool:
    moves = np.diff(gap)
    jumps = np.abs(moves) > 1.01 * noise
    drifts = abs(moves[~jumps].sum()) > noise * np.sqrt(1 + jumps.sum())
    return bool(0 < jumps.mean() <= _MOST_PAID and not drifts and np.median(np.abs(moves[jumps])) > 2 * noise)


def is_adjusted(adjusted: Floats, close: Floats) -> bool:
    """The close with its payouts put back: it moves with the close, and only ever gains on it."""
    one, other = shared_rows(adjusted, close)
    if len(one) < LEAST_ROWS or are_parallel(one, other):
        return False
    lead = np.log(one / other)
    noise = rounding_step(one) / one.min() + rounding_step(other) / other.min()
    gain, setback = lead[-1] - lead[0], (np.maximum.accumulate(lead) - lead).max()
    follows = np.median(np.abs(np.diff(lead))) < usual_move(other) / 3
    only_gains = gain > 3 * noise and setback <= 2 * noise + gain / 20
    return bool(follows and only_gains and not is_volume(one, [other]))
