"""What is likely to be wrong with a fund's returns, but not certain. Tables and `KAPPA_CHECK` both say it."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from ..core.arguments import Floats, Mask
from ..core.measures.unsmoothing import HIGHEST_CORRELATION, autocorrelation
from ..core.panel import column_blocks, count_true, dot, per_fund
from ..core.uncertainty.resampling import MIN_LOSSES
from ..messages import Kind, Message, Messages, Remedy, notice
from .basis import Basis
from .calendars.schedule import Group
from .window import is_a_period_earlier

_UNLIKELY = 0.001  # the chance of a run of zeros, given how often the fund has one elsewhere
# Up to so many returns are outliers if they are far beyond both the next largest and the size of all the others.
_MOST_OUTLIERS, _TIMES_THE_NEXT, _TIMES_THE_OTHERS, _FEWEST_OTHERS = 3, 2, 8, 6
# From this autocorrelation, the risk over a year is half as large again as the returns suggest.
_SMOOTHED, _STANDARD_ERRORS = 0.4, 2.5
# So many returns at an end, all so many times below the usual size, may be decimals if that size is too large for one.
_FEWEST_RESCALED, _TIMES_SMALLER, _NO_DECIMAL = 3, 15, 0.2
SELDOM = 0.05  # of a fund's returns. One that more often is 0, or repeats itself, is let be
_IF_LATE = Remedy("clear it if the fund has not reported")
_LAST_IS_ZERO = notice(Kind.ZERO, "its last return is exactly 0", _IF_LATE)
_LAST_IS_A_REPEAT = notice(Kind.REPEATED, "its last return is just that of the period before", _IF_LATE)
_LIKE_SMOOTHED = notice(
    Kind.SMOOTHED, f"its prices may be smoothed, which hides risk (autocorrelation over {_SMOOTHED})"
)
_LIKE_A_LEVEL = notice(
    Kind.SMOOTHED, "each value is near the one before, as with a rate, cumulative or smoothed returns"
)

Doubts = Iterator[tuple[int, Message]]  # each with its fund


def doubts_on(basis: Basis, counts_losses: bool) -> dict[int, Messages]:
    """By fund, about the returns that it is measured on. `counts_losses` is for a measure that divides by them."""
    found: dict[int, Messages] = {}
    is_unsmoothed = any(each.kind is Kind.SMOOTHING for each in basis.messages)
    doubts = [each for group in basis.groups for each in _of_a_group(group, basis.funds.returns, is_unsmoothed)]
    for fund, doubt in (*doubts, *_stopping_early(basis), *(_few_losses(basis) if counts_losses else ())):
        if fund not in basis.outside and fund not in basis.funds.unranked:
            found.setdefault(fund, []).append(doubt)
    return found


def _of_a_group(group: Group, table: Floats, is_unsmoothed: bool) -> Doubts:
    for columns in column_blocks(table[:, : len(group.places)]):
        part = group._replace(places=group.places[columns])
        returns = part.cells(table)
        with np.errstate(all="ignore"):
            zeros = dict(_zeros(returns, part))
            # A run of zeros would show these signs too.
            like_zeros = [*_last_returns(returns), *(() if is_unsmoothed else _smoothed(part.history(table)))]
            of_sizes = [*_outliers(returns, part), *_rescaled(returns)]
        doubts = [*zeros.items(), *((column, each) for column, each in like_zeros if column not in zeros), *of_sizes]
        yield from ((int(part.places[column]), doubt) for column, doubt in doubts)


def _zeros(returns: Floats, group: Group) -> Doubts:
    """A lookup gives 0 for an empty cell, and so do some vendors before a launch or after a closure."""
    is_zero = returns == 0
    for column in np.flatnonzero((is_zero[1:] & is_zero[:-1]).any(axis=0)).tolist():
        rows = np.flatnonzero(~np.isnan(returns[:, column]))
        if runs := _unlikely_runs(is_zero[rows, column]):
            start, stop = max(runs, key=lambda run: run[1] - run[0])
            if stop - start == len(rows):
                which = "all its returns"
            elif start == 0 or stop == len(rows):
                which = f"its {'first' if start == 0 else 'last'} {stop - start:,} returns"
            else:
                which = f"{stop - start:,} returns in a row from {group.calendar.when(rows[start])}"
            others = sum(end - begin for begin, end in runs) - (stop - start)
            more = f", and so are {others:,} more in a row" if others else ""
            yield column, _about_zeros(which, more)


def _about_zeros(which: str, more: str = "") -> Message:
    return notice(Kind.ZEROS, f"{which} are exactly 0{more}", Remedy("clear them if the fund had no returns then"))


def _unlikely_runs(is_zero: Mask) -> list[tuple[int, int]]:
    """The start and stop of each. Inside a history there are many more places where one could arise by chance."""
    count, edges = len(is_zero), np.flatnonzero(np.diff(is_zero, prepend=False, append=False))
    runs = [(start, stop) for start, stop in edges.reshape(-1, 2).tolist() if stop - start > 1]
    at_the_ends = sum(stop - start for start, stop in runs if start == 0 or stop == count)
    zeros, found = np.count_nonzero(is_zero) - at_the_ends, []
    for start, stop in runs:
        is_at_an_end = start == 0 or stop == count
        own = 0 if is_at_an_end else stop - start
        share = (zeros - own + 0.5) / (count - at_the_ends - own + 1)
        if share ** (stop - start) * (1 if is_at_an_end else count) < _UNLIKELY:
            found.append((start, stop))
    return found


def _ends(returns: Floats, count: int) -> tuple[Floats, Floats]:
    """Each fund's first and last cells, counted from its first and from its last return, the outermost first."""
    is_missing, inward = np.isnan(returns), np.arange(count)[:, None]
    first, last = is_missing.argmin(axis=0), len(returns) - 1 - is_missing[::-1].argmin(axis=0)
    heads, tails = (rows.clip(0, len(returns) - 1) for rows in (first + inward, last - inward))
    return np.take_along_axis(returns, heads, axis=0), np.take_along_axis(returns, tails, axis=0)


def _last_returns(returns: Floats) -> Doubts:
    """What stands in for a fund that is late: a lookup's 0, or the month before."""
    last, before = _ends(returns, 2)[1]
    for column in np.flatnonzero((last == 0) | (last == before)).tolist():
        own = returns[~np.isnan(returns[:, column]), column]
        earlier = np.trim_zeros(own, "b")
        if zeros := len(own) - len(earlier):
            if np.count_nonzero(earlier == 0) <= SELDOM * len(earlier):
                yield column, _LAST_IS_ZERO if zeros == 1 else _about_zeros(f"its last {zeros} returns")
        elif len(own) > _FEWEST_OTHERS and (own[1:-1] == own[:-2]).mean() <= SELDOM:
            yield column, _LAST_IS_A_REPEAT


def _rescaled(returns: Floats) -> Doubts:
    """Decimals before or after returns in percent. A single one cannot be told from a quiet month."""
    sizes = np.fmax(np.abs(returns), 0.0)
    usual = np.sqrt(dot(sizes, sizes) / count_true(sizes > 0))
    for side, cells in zip(("first", "last"), _ends(returns, _FEWEST_RESCALED), strict=True):
        is_tiny = ((np.abs(cells) < usual / _TIMES_SMALLER) & (cells != 0)).all(axis=0)
        for column in np.flatnonzero(is_tiny & (usual > _NO_DECIMAL)).tolist():
            words = f"its {side} returns are so much smaller than the others that they may be decimals among percent"
            yield column, notice(Kind.RESCALED, words)


def _outliers(returns: Floats, group: Group) -> Doubts:
    sizes = np.fmax(np.abs(returns), 0.0)
    # Few funds have a return that is a large enough share of all their squares.
    least_share = 1 / (_MOST_OUTLIERS + np.count_nonzero(sizes, axis=0) / _TIMES_THE_OTHERS**2)
    for column in np.flatnonzero(sizes.max(axis=0, initial=0.0) ** 2 > least_share * dot(sizes, sizes)).tolist():
        if count := _count_outliers(sizes[:, column]):
            row = int(sizes[:, column].argmax())
            which = f"{returns[row, column]:.6g} in {group.calendar.when(row)}"
            has = f"{count} outliers, such as" if count > 1 else "an outlier of"
            yield column, notice(Kind.OUTLIER, f"it has {has} {which}")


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
