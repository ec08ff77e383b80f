"""What is likely to be wrong with a fund's returns, but not certain. Tables and `KAPPA_CHECK` both say it."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats
from ..core.measures.unsmoothing import HIGHEST_CORRELATION, autocorrelation
from ..core.panel import column_blocks, count_true, dot, per_fund
from ..core.rounding import has_two_more_decimals
from ..core.uncertainty.resampling import MIN_LOSSES
from ..messages import Kind, Message, Messages, Remedy, notice, warning
from .basis import Basis
from .calendars.schedule import Group
from .window import is_a_period_earlier
from .zero_returns import IF_LATE, SELDOM, When, about_a_funds_zeros, about_the_benchmarks_zeros

# Up to so many returns are outliers if they are far beyond both the next largest and the size of all the others.
_MOST_OUTLIERS, _TIMES_THE_NEXT, _TIMES_THE_OTHERS, _FEWEST_OTHERS = 3, 2, 8, 6
_TIMES_A_NEIGHBOUR = 20
# From this autocorrelation, the risk over a year is half as large again as the returns suggest.
_SMOOTHED, _STANDARD_ERRORS = 0.4, 2.5
# So many returns at an end, all so many times below the usual size, may be decimals if that size is too large for one.
_FEWEST_RESCALED, _TIMES_SMALLER, _NO_DECIMAL = 3, 15, 0.2
_LAST_IS_A_REPEAT = notice(Kind.REPEATED, "its last return is just that of the period before", IF_LATE)
_LIKE_SMOOTHED = notice(
    Kind.SMOOTHED, f"its prices may be smoothed, which hides risk (autocorrelation over {_SMOOTHED})"
)
_LIKE_A_LEVEL = notice(
    Kind.SMOOTHED, "each value is near the one before, as with a rate, cumulative or smoothed returns"
)

Doubts = Iterator[tuple[int, Message]]  # each with its fund


class _Ends(NamedTuple):
    """A few of each fund's cells, counted from its first and from its last return, the outermost first."""

    first: Floats
    last: Floats


def doubts_on(basis: Basis, counts_losses: bool) -> dict[int, Messages]:
    """By fund, about the returns that it is measured on. `counts_losses` is for a measure that divides by them."""
    found: dict[int, Messages] = {}
    is_unsmoothed = any(each.kind is Kind.SMOOTHING for each in basis.messages)
    doubts = [each for group in basis.groups for each in _of_a_group(group, basis.funds.returns, is_unsmoothed)]
    for fund, doubt in (*doubts, *_stopping_early(basis), *(_few_losses(basis) if counts_losses else ())):
        if fund not in basis.outside and fund not in basis.funds.unranked:
            found.setdefault(fund, []).append(doubt)
    return found


def doubts_on_the_benchmark(basis: Basis) -> Messages:
    """They bear on every fund, so they are warnings. It is judged on the periods of the fund that has the most."""
    if basis.benchmark is None or not basis.periods.any():
        return []
    fund = int(basis.periods.argmax())
    rows = np.flatnonzero(~np.isnan(basis.funds.returns[:, fund]))
    returns = basis.benchmark.returns[rows, fund]

    def when(place: int) -> str:
        return basis.funds.when(rows[place])

    doubts = about_the_benchmarks_zeros(returns, when)
    if count := _count_outliers(np.abs(returns)) or int(_is_a_rate_with_a_spike(returns)):
        outliers = _outliers_in_words(count, returns, when)
        doubts.append(warning(Kind.BENCHMARK, f"the benchmark has {outliers}", Remedy("check its units")))
    return doubts


def _of_a_group(group: Group, table: Floats, is_unsmoothed: bool) -> Doubts:
    for columns in column_blocks(table[:, : len(group.places)]):
        part = group._replace(places=group.places[columns])
        returns = part.cells(table)
        with np.errstate(all="ignore"):
            ends, sizes = _ends(returns), np.fmax(np.abs(returns), 0.0)
            zeros = dict(_zeros(returns, ends, part))
            # A run of zeros would show these signs too.
            like_zeros = [*_repeats(returns, ends), *(() if is_unsmoothed else _smoothed(part.history(table)))]
            of_sizes = [*_outliers(returns, sizes, part), *_rescaled(returns, sizes, ends)]
        doubts = [*zeros.items(), *((column, each) for column, each in like_zeros if column not in zeros), *of_sizes]
        yield from ((int(part.places[column]), doubt) for column, doubt in doubts)


def _zeros(returns: Floats, ends: _Ends, group: Group) -> Doubts:
    is_zero = returns == 0
    has_a_run = (is_zero[1:] & is_zero[:-1]).any(axis=0)
    for column in np.flatnonzero(has_a_run | (ends.first[0] == 0) | (ends.last[0] == 0)).tolist():
        if doubt := about_a_funds_zeros(returns[:, column], group.calendar.when):
            yield column, doubt


def _ends(returns: Floats) -> _Ends:
    is_missing, inward = np.isnan(returns), np.arange(_FEWEST_RESCALED)[:, None]
    first, last = is_missing.argmin(axis=0), len(returns) - 1 - is_missing[::-1].argmin(axis=0)
    heads, tails = (rows.clip(0, len(returns) - 1) for rows in (first + inward, last - inward))
    return _Ends(np.take_along_axis(returns, heads, axis=0), np.take_along_axis(returns, tails, axis=0))


def _repeats(returns: Floats, ends: _Ends) -> Doubts:
    """The month before may stand in for a fund that is late."""
    last, before = ends.last[:2]
    for column in np.flatnonzero((last == before) & (last != 0)).tolist():
        own = returns[~np.isnan(returns[:, column]), column]
        if len(own) > _FEWEST_OTHERS and (own[1:-1] == own[:-2]).mean() <= SELDOM:
            yield column, _LAST_IS_A_REPEAT


def _rescaled(returns: Floats, sizes: Floats, ends: _Ends) -> Doubts:
    """Decimals before or after returns in percent. One or two differ from quiet months only by their many decimals."""
    usual = np.sqrt(dot(sizes, sizes) / count_true(sizes > 0))
    tiny = usual / _TIMES_SMALLER
    for side, cells in zip(("first", "last"), ends, strict=True):
        is_tiny = (np.abs(cells) < tiny) & (cells != 0)
        is_rescaled = is_tiny.all(axis=0) & (usual > _NO_DECIMAL)
        funds = np.flatnonzero(is_tiny[0])
        others = np.where(sizes[:, funds] < tiny[funds], np.nan, returns[:, funds])
        is_rescaled[funds] |= has_two_more_decimals(cells[0, funds], others)
        is_rescaled[funds] &= count_true(~np.isnan(others)) >= _FEWEST_OTHERS  # and not one id or count
        for column in np.flatnonzero(is_rescaled).tolist():
            which = "returns are so much smaller than the others that they may be decimals"
            if not is_tiny[1, column]:
                which = "return is so much smaller than the others that it may be a decimal"
            yield column, notice(Kind.RESCALED, f"its {side} {which} among percent")


def _outliers(returns: Floats, sizes: Floats, group: Group) -> Doubts:
    # Few funds have a return that is a large enough share of all their squares.
    least_share = 1 / (_MOST_OUTLIERS + np.count_nonzero(sizes, axis=0) / _TIMES_THE_OTHERS**2)
    for column in np.flatnonzero(sizes.max(axis=0, initial=0.0) ** 2 > least_share * dot(sizes, sizes)).tolist():
        if count := _count_outliers(sizes[:, column]):
            outliers = _outliers_in_words(count, returns[:, column], group.calendar.when)
            yield column, notice(Kind.OUTLIER, f"it has {outliers}")


def _outliers_in_words(count: int, returns: Floats, when: When) -> str:
    largest = int(np.nanargmax(np.abs(returns)))
    which = f"{returns[largest]:.6g} in {when(largest)}"
    return f"{count} outliers, such as {which}" if count > 1 else f"an outlier of {which}"


def _is_a_rate_with_a_spike(rates: Floats) -> bool:
    """A rate moves by small steps. Near 0, one that is typed in percent stands out only from its neighbours."""
    if len(rates) <= _FEWEST_OTHERS or rates.min() < 0:
        return False
    largest = int(rates.argmax())
    others = np.delete(rates, largest)
    neighbour = others[max(largest - 1, 0) : largest + 1].max()
    least_spike = max(_TIMES_THE_NEXT * others.max(), _TIMES_A_NEIGHBOUR * neighbour)
    return bool(neighbour > 0 and rates[largest] > least_spike)


def _count_outliers(sizes: Floats) -> int:
    largest_first = np.sort(sizes[sizes > 0])[::-1]
    for count in range(min(_MOST_OUTLIERS, len(largest_first) - _FEWEST_OTHERS), 0, -1):
        least, others = largest_first[count - 1], largest_first[count:]
        if least > _TIMES_THE_NEXT * others[0] and least > _TIMES_THE_OTHERS * np.sqrt(np.mean(others**2)):
            return count
    return 0


def _smoothed(history: Floats) -> Doubts:
    rho, pairs, varies = autocorrelation(history)
    for column in np.flatnonzero(varies & (rho > _SMOOTHED) & (rho * np.sqrt(pairs) > _STANDARD_ERRORS)).tolist():
        yield column, _LIKE_A_LEVEL if rho[column] >= HIGHEST_CORRELATION else _LIKE_SMOOTHED


def _stopping_early(basis: Basis) -> Doubts:
    """Without a period, a fund that closed before a crash would win on what it missed."""
    days, present = basis.funds.days, ~np.isnan(basis.funds.returns)
    takes_part = present.any(axis=0) & ~np.isin(np.arange(present.shape[1]), list(basis.left_out))
    if days is None or basis.chosen or not takes_part.any():
        return
    last_rows = len(days) - 1 - present[::-1].argmax(axis=0)
    of_most = np.sort(last_rows[takes_part])[takes_part.sum() // 2]
    for group in basis.groups:
        for fund in group.places[(takes_part & (last_rows < of_most))[group.places]].tolist():
            if is_a_period_earlier(days[last_rows[fund]], days[of_most], group.calendar.frequency):
                stops = f"its returns stop at {days[last_rows[fund]]}, so it is ranked without the later periods"
                yield fund, notice(Kind.STOPS_EARLY, stops)


def _few_losses(basis: Basis) -> Doubts:
    """A fund without any has a note of its own. So has one of another frequency, and a cell holds only so much."""
    returns, tau, benchmark = basis.case.active
    losses = per_fund(lambda block: count_true(block.excess < 0), returns, tau, benchmark).astype(int)
    losses[list(basis.other_frequency)] = 0
    for fund in np.flatnonzero((losses > 0) & (losses < MIN_LOSSES)).tolist():
        yield fund, _about_few_losses(int(losses[fund]))


@cache
def _about_few_losses(losses: int) -> Message:
    return notice(Kind.FEW_LOSSES, f"its risk rests on only {losses} return{'s' * (losses > 1)} below the threshold")
