"""Pairs a benchmark without dates with the returns, cell by cell. Headings show whether the two are in step."""

from collections import Counter
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from ..core.arguments import Floats
from .errors import VALUE, Refusal, refuse
from .ranges import Rows, is_heading, read_sample


@dataclass(frozen=True)
class Undated:
    values: Floats
    headings: int = 0  # how many of its cells reach to the last heading


def read_undated(rows: Rows, name: str) -> Undated:
    values = read_sample(rows, name)
    if 1 not in values.shape:
        return Undated(values)
    before_the_returns = list(islice(chain.from_iterable(rows), int(np.isnan(values).argmin())))
    return Undated(values, _end_of_headings(before_the_returns))


def _end_of_headings(cells: list[object]) -> int:
    """Those that follow the first without a gap. A repeated text, such as "not launched", is for missing returns."""
    end, counts = 0, Counter(cells)
    for place, cell in enumerate(cells):
        if isinstance(cell, str) and counts[cell] == 1 and is_heading(cell):
            end = place + 1
        elif end:
            break
    return end


def out_of_step(name: str) -> Refusal:
    not_in_step = f"{name} and the returns do not line up, as a heading of one stands beside a return of the other"
    return refuse(VALUE, f"{not_in_step}; select the same rows of both")


def aligned_benchmark(reference: Undated, fund: Undated) -> Floats:
    """The benchmark cell for cell with the returns. A row may stand against a column."""
    benchmark, returns = reference.values, fund.values
    vectors = 1 in benchmark.shape and 1 in returns.shape
    if benchmark.shape != returns.shape and not (vectors and benchmark.size == returns.size):
        sizes = f"it has {_size_in_words(benchmark)}, and they have {_size_in_words(returns)}"
        unequal = f"benchmark must be a range of the same length and shape as the returns, but {sizes}"
        raise refuse(VALUE, unequal + "; a fixed rate is tau" * (benchmark.size == 1))
    for headed, other in ((reference, returns), (fund, benchmark)):
        if headed.headings and not np.isnan(other.flat[headed.headings - 1]):
            raise out_of_step("benchmark")
    return benchmark.ravel()


def _size_in_words(values: Floats) -> str:
    if 1 in values.shape:
        return f"{values.size:,} cell{'s' * (values.size != 1)}"
    return "{:,} rows of {:,} cells".format(*values.shape)
