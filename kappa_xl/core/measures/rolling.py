"""Any measure over trailing windows."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..arguments import Floats, KappaError
from ..limits import MAX_ROLLING_WORK
from ..panel import Benchmarks, as_panel, without_noise
from .catalogue import Case, Measure
from .whole_orders import WHOLE_ORDERS

_CELLS_PER_BATCH = 2_000_000
_CELLS_IN_CACHE = 25_000


def rolling(measure: Measure, case: Case, window: int) -> Floats:
    """Periods by funds, which share one threshold and one length of year."""
    periods, funds = case.returns.shape
    result = np.full((periods, funds), np.nan)
    if window > periods or not funds:
        return result
    with np.errstate(all="ignore"):
        width = max(1, _CELLS_IN_CACHE // periods)
        is_summable = measure.ranks_as_kappa and measure.name != "omega" and measure.n in WHOLE_ORDERS
        if not is_summable and (periods - window + 1) * funds * window > MAX_ROLLING_WORK:
            raise KappaError(f"the windows times their length may be at most {MAX_ROLLING_WORK:,} for {measure.name}")
        for part in (np.s_[left : left + width] for left in range(0, funds, width)):
            own = case.only(part)
            series = _series(measure, own)
            if is_summable and _is_moderate(series):
                kappas = _kappas(series, int(measure.n), window, case.tau)
                result[window - 1 :, part] = kappas * case.root_year if measure.annual else kappas
            else:
                _each_window(measure, own, series, window, result[window - 1 :, part])
    return result


def _series(measure: Measure, case: Case) -> Floats:
    """What the measure is of, with NaN where a period is missing."""
    if measure.own_returns:
        return case.returns
    if case.benchmark is None:
        if np.isinf(case.returns).any():
            raise KappaError("returns must be finite; use NaN for a missing period")
        return case.returns - case.tau
    block = as_panel(case.returns, case.benchmark).block(slice(None), np.asarray(case.tau))
    return block.excess if block.missing is None else np.where(block.missing, np.nan, block.excess)


def _is_moderate(series: Floats) -> bool:
    """Whether fourth powers stay within the range of numbers."""
    sizes = np.abs(series)
    return not ((sizes > 1e60) | ((sizes < 1e-60) & (sizes > 0))).any()


def _kappas(excess: Floats, n: int, window: int, tau: "float | Floats") -> Floats:
    powers = np.abs(np.minimum(excess, 0.0))
    powers **= n
    risk = _window_sums(powers, window) / window
    risk **= 1 / n
    return without_noise(_window_sums(excess, window) / window, risk + np.abs(tau)) / risk


def _window_sums(values: Floats, window: int) -> Floats:
    """Each window is the end of one block plus the start of the next. Nothing is subtracted, so a huge loss leaves
    no rounding behind it, and a NaN spoils its own windows only."""
    periods, funds = values.shape
    blocks = np.zeros((periods // window + 1, window, funds))
    blocks.reshape(-1, funds)[:periods] = values
    before = np.zeros_like(blocks)
    _running_sums(blocks[:, :-1], out=before[:, 1:])
    _running_sums(blocks[:, ::-1], out=blocks[:, ::-1])
    return blocks.reshape(-1, funds)[: periods - window + 1] + before.reshape(-1, funds)[window : periods + 1]


def _running_sums(blocks: Floats, out: Floats) -> None:
    """Down each block. With many funds, adding whole rows is several times faster than numpy's own."""
    if blocks[:, 0].size < 300:
        np.cumsum(blocks, axis=1, out=out)
        return
    out[:, 0] = blocks[:, 0]
    for row in range(1, blocks.shape[1]):
        np.add(out[:, row - 1], blocks[:, row], out=out[:, row])


def _each_window(measure: Measure, case: Case, series: Floats, window: int, result: Floats) -> None:
    """Gives the measure all full windows at once, as if each were a fund."""
    starts, funds = np.nonzero(_window_sums(np.isnan(series).astype(float), window) == 0)
    sources = [series]
    if measure.needs_index or measure.divides_by_benchmark:
        sources = [each for each in (case.returns, case.benchmark_returns) if each is not None]
    windows = [sliding_window_view(each, window, axis=0) for each in sources]
    size = max(1, _CELLS_PER_BATCH // window)
    for batch in (np.s_[first : first + size] for first in range(0, len(starts), size)):
        places = starts[batch], funds[batch]
        returns, *beside = (each[places].T for each in windows)
        result[places] = measure.of(Case(returns, 0.0, Benchmarks(*beside) if beside else None, case.periods_per_year))
