"""Takes a series or a panel apart into cache-sized blocks of excess returns."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from .arguments import EPSILON, Floats, KappaError, Mask, Numbers, as_floats, common_shape, finite, is_pandas, labelled

BLOCK_CELLS = 120_000


class Block(NamedTuple):
    """Returns less benchmark and threshold, periods by funds. A missing period holds 0 and is not counted."""

    excess: Floats
    missing: "Mask | None"
    periods: Floats
    total: Floats
    offset: Floats  # the size of what was subtracted, which sets the rounding noise

    def mean(self, spread: Floats) -> Floats:
        """The mean of excess returns whose size is about `spread`."""
        return without_noise(self.total / self.periods, spread + self.offset)

    def history(self, fund: int) -> Floats:
        """One fund's excess returns in order, without its missing periods."""
        return self.excess[:, fund] if self.missing is None else self.excess[~self.missing[:, fund], fund]

    def worst_loss(self) -> Floats:
        return 0.0 - self.excess.min(axis=0, initial=0.0)


class Benchmarks(NamedTuple):
    """A benchmark for each fund, in the shape of the returns. No table that a user gives is taken for this."""

    returns: Floats


class Panel(NamedTuple):
    returns: Floats  # periods by funds
    benchmark: "Floats | None"  # one column, or one for each fund
    single: bool
    labels: Any

    def block(self, funds: Any, tau: Floats) -> Block:
        excess = returns = self.returns[:, funds]
        offset = np.abs(tau)
        if self.benchmark is not None:
            benchmark = self.benchmark if self.benchmark.shape[1] == 1 else self.benchmark[:, funds]
            excess = returns - benchmark - tau
            # 0.03 - 0.02 - 0.01 must be no loss, or a fund that never lags gets a Kappa of 1e16.
            noise = 2 * EPSILON * (np.abs(benchmark) + offset)
            excess[np.abs(excess) <= noise] = 0.0
            offset = offset + np.fmax.reduce(np.abs(benchmark), axis=0, initial=0.0)
        elif tau.ndim or tau:
            excess = returns - tau
        total = excess.sum(axis=0)
        if np.isfinite(total).all():
            return Block(excess, None, np.full(total.shape, float(len(excess))), total, offset)
        missing = np.isnan(excess)
        # fmin and fmax turn NaN into 0 several times faster than a masked copy does.
        zeros = zeros_along(excess)
        gains = np.fmax(excess, zeros)
        excess = np.add(np.fmin(excess, zeros), gains, out=gains)
        total = excess.sum(axis=0)
        if not np.isfinite(total).all():
            raise KappaError("returns must be finite; use NaN for a missing period")
        return Block(excess, missing, float(len(excess)) - count_true(missing), total, offset)

    def histories(self, tau: "float | Floats" = 0.0) -> Iterator[Floats]:
        for fund, own_tau in enumerate(np.broadcast_to(tau, self.returns.shape[1])):
            with np.errstate(all="ignore"):
                block = self.block(slice(fund, fund + 1), np.asarray(own_tau))
            yield block.history(0)

    def label(self, per_fund: Floats) -> Numbers:
        return labelled(per_fund[..., 0] if self.single else per_fund, self.labels)


def as_panel(returns: Numbers, benchmark: Numbers = None) -> Panel:
    values = as_floats(returns, "returns")
    if values.ndim not in (1, 2):
        raise KappaError("returns must be a series, or a table with one fund per column")
    single = values.ndim == 1
    labels = returns.columns if is_pandas(returns) and not single else None
    reference = None if benchmark is None else _benchmark(benchmark, returns, len(values))
    return Panel(values[:, None] if single else values, reference, single, labels)


def _benchmark(benchmark: Numbers, returns: Numbers, periods: int) -> Floats:
    if isinstance(benchmark, Benchmarks):
        return benchmark.returns
    values = as_floats(benchmark, "benchmark")
    if values.shape not in ((periods,), (periods, 1)):
        raise KappaError(
            f"benchmark must be one series as long as the returns ({periods} periods); it has {values.size} values. "
            "For a fixed rate use tau"
        )
    if np.isinf(values).any():
        raise KappaError("benchmark must be finite; use NaN for a missing period")
    if is_pandas(returns) and is_pandas(benchmark) and not benchmark.index.equals(returns.index):
        if not (benchmark.index.is_unique and returns.index.isin(benchmark.index).all()):
            raise KappaError("benchmark and returns are labelled with different periods; align them, or pass arrays")
        values = values[benchmark.index.get_indexer(returns.index)]
    return values.reshape(periods, 1)


def per_fund(
    kernel: Callable[..., Any], returns: Numbers, tau: Numbers, benchmark: Numbers, *options: Floats, outputs: int = 1
) -> Numbers:
    """Apply `kernel(block, *options)`, with `tau` and the options broadcast against the fund axis."""
    panel = as_panel(returns, benchmark)
    periods, funds = panel.returns.shape
    parameters = [finite(tau, "tau"), *options]
    shape: tuple[int, ...] = () if panel.single else (funds,)
    columns, cases = None, funds
    if any(parameter.ndim for parameter in parameters):
        if is_pandas(tau) and is_pandas(returns):
            misplaced = tau.index.equals(returns.index) if panel.single else not tau.index.equals(panel.labels)
            if misplaced:
                raise KappaError("a Series of tau holds one threshold per fund; for a rate per period use benchmark")
        shape = common_shape(np.empty(shape), *parameters)
        columns = np.broadcast_to(0 if panel.single else np.arange(funds), shape).ravel()
        parameters = [np.broadcast_to(each, shape).ravel() if each.ndim else each for each in parameters]
        cases = len(columns)
    results = np.empty((outputs, cases))
    width = max(1, BLOCK_CELLS // max(1, periods))
    with np.errstate(all="ignore"):
        for start in range(0, cases, width):
            part = slice(start, start + width)
            threshold, *rest = (each[part] if each.ndim else each for each in parameters)
            results[:, part] = kernel(panel.block(part if columns is None else columns[part], threshold), *rest)
    values = [labelled(row.reshape(shape), panel.labels) for row in results]
    return values[0] if outputs == 1 else values


def column_blocks(values: Floats) -> Iterator[slice]:
    """For work that would otherwise make a copy of a whole database."""
    width = max(1, BLOCK_CELLS // max(1, len(values)))
    return (slice(start, start + width) for start in range(0, values.shape[1], width))


def without_noise(mean: Floats, size: Floats) -> Floats:
    """Exactly 0 where the mean is only the rounding of numbers of this size."""
    return np.where(np.abs(mean) <= 4 * EPSILON * size, 0.0, mean)


def zeros_along(values: Floats) -> Floats:
    """Zeros along the axis that is contiguous: numpy compares with them twice as fast as with a scalar."""
    return np.zeros((1, values.shape[1]) if values.strides[0] > values.strides[1] else (len(values), 1))


def count_true(flags: Mask) -> Floats:
    """Column counts, in a narrow type since the default one is several times slower."""
    return np.add.reduce(flags.view(np.uint8), dtype=np.uint16 if len(flags) < 2**16 else np.intp).astype(float)


def dot(left: Floats, right: Floats) -> Floats:
    """Column sums of a product, without the temporary."""
    if left.flags.f_contiguous and right.flags.f_contiguous:  # then twice as fast, and otherwise three times slower
        return np.vecdot(left.T, right.T)
    return np.einsum("ij,ij->j", left, right)
