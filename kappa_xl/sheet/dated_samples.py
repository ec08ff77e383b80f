"""One fund with its dates, for a plain function. It is put on the same terms as in a table."""

from typing import NamedTuple

import numpy as np

from ..compare.basis import Basis
from ..compare.calendars.joining import side_by_side
from ..compare.funds import Funds
from ..compare.terms import Terms, apply_terms
from ..compare.threshold import Threshold, no_year
from ..compare.years import without_a_year
from ..core.arguments import Floats, KappaError
from ..grid.columns.shapes import counts_rows, present
from ..grid.options import Options
from .errors import NUM, Refusal, refuse
from .histories import dated_history, only_fund
from .ranges import Rows, as_grid, is_block, read_sample

# A cell has no room to say that a column was left out on a guess.
_EVERY_COLUMN = Options(all_funds=True)


class DatedFund(NamedTuple):
    funds: Funds  # as they were given, with the benchmark
    basis: Basis

    @property
    def per_year(self) -> float:
        if not self.basis.has_year:
            raise no_year("this function")
        return float(self.basis.per_year[0])

    def per_period(self, threshold: Threshold) -> float:
        without_a_year(threshold, self.basis.funds.returns, self.basis.per_year)
        return threshold.at(self.per_year)


def read_dated(rows: Rows, name: str, benchmark: Rows | None) -> DatedFund | None:
    """None for a range without dates. Where they are text and the range is no one fund, they are mere labels."""
    try:
        funds = _with_benchmark(rows, name, benchmark)
    except (Refusal, KappaError):
        if _is_labelled_block(rows, name):
            return None
        raise
    if funds is None:
        return None
    basis = apply_terms(funds, Terms())
    for reason in basis.outside.values():
        raise refuse(NUM, reason.text)
    return DatedFund(funds, basis)


def _with_benchmark(rows: Rows, name: str, benchmark: Rows | None) -> Funds | None:
    """A benchmark with dates of its own is matched by them. Any other stands beside the returns."""
    if (fund := _one_fund(rows, name)) is None or benchmark is None:
        return fund
    if is_block(benchmark) and (other := _one_fund(benchmark, "benchmark")):
        return side_by_side([fund, other]).against(1)._replace(benchmark_name="")
    return _one_fund(rows, name, read_sample(benchmark, "benchmark"))


def _one_fund(rows: Rows, name: str, benchmark: "Floats | None" = None) -> Funds | None:
    history = dated_history(as_grid(rows), benchmark, _EVERY_COLUMN)
    return history and only_fund(history, name)


def _is_labelled_block(rows: Rows, name: str) -> bool:
    """Whether its numbers are all returns, as a count of the periods is not."""
    try:
        values = read_sample(rows, name)
    except Refusal:
        return False
    lines = [present(line) for side in (values, values.T) for line in side[~np.isnan(side).all(axis=1)][:1]]
    return not any(map(counts_rows, lines))
