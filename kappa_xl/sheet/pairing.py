"""Pairs a benchmark without dates with the returns, cell by cell. Headings show whether the two are in step."""

from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from ..core.arguments import Floats
from .errors import VALUE, Refusal, refuse
from .ranges import Rows, is_heading, read_sample


@dataclass(frozen=True)
class Undated:
    values: Floats
    headings: int = 0  # how many cells at its start


def read_undated(rows: Rows, name: str) -> Undated:
    values = read_sample(rows, name)
    cells = (cell for row in rows for cell in row) if 1 in values.shape else iter(())
    texts = list(takewhile(lambda cell: isinstance(cell, str) and is_heading(cell), cells))
    # A text that is repeated, such as "not launched", stands for missing returns.
    return Undated(values, len(list(takewhile(lambda text: texts.count(text) == 1, texts))))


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
        if not np.isnan(other.ravel()[: headed.headings]).all():
            raise out_of_step("benchmark")
    return benchmark.ravel()


def _size_in_words(values: Floats) -> str:
    if 1 in values.shape:
        return f"{values.size:,} cell{'s' * (values.size != 1)}"
    return "{:,} rows of {:,} cells".format(*values.shape)
