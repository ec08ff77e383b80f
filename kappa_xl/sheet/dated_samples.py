"""One fund with its dates, for a plain function. It is put on the same terms as in a table."""

from typing import NamedTuple

import numpy as np

from ..compare.basis import Basis
from ..compare.funds import Funds
from ..compare.terms import Terms, apply_terms
from ..compare.threshold import Threshold, no_year
from ..compare.years import without_a_year
from ..core.arguments import Floats
from ..core.measures.undefined import Undefined
from ..grid.columns.shapes import counts_rows, is_whole, present
from ..grid.day_zero import day_of
from ..grid.options import Options
from ..grid.verdict import Role
from ..messages import Messages
from .errors import NUM, VALUE, Refusal, refuse, undefined_error
from .histories import dated_history, only_fund
from .pairing import Undated, read_undated
from .ranges import Rows, as_grid, is_block, read_sample
from .references import about_values_left_over, with_references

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


def on_its_terms(funds: Funds) -> DatedFund:
    basis = apply_terms(funds, Terms())
    for reason in basis.outside.values():
        raise refuse(NUM, reason.text)
    return DatedFund(funds, basis)


def read_dated(rows: Rows, name: str, benchmark: Rows | None, doubts: Messages) -> Funds | None:
    """None if it has no dates. A benchmark with dates is matched by them, and any other stands beside the returns."""
    if (fund := _one_fund(rows, name) if is_block(rows) else None) is None or benchmark is None:
        return fund
    reference = read_reference(benchmark, "benchmark")
    if isinstance(reference, Funds):
        return with_references(fund, {Role.BENCHMARK: reference})
    fund = _one_fund(rows, name, reference)
    assert fund is not None and fund.benchmark is not None
    doubts += about_values_left_over(len(present(reference.values)) - len(present(fund.benchmark)), Role.BENCHMARK)
    return fund


def refuse_dated_benchmark(benchmark: Rows | None, rows: Rows) -> None:
    """Beside bare returns. To drop its dates would pair the two by row, wherever each starts."""
    if benchmark and not is_block(rows) and isinstance(read_reference(benchmark, "benchmark"), Funds):
        raise refuse(VALUE, "benchmark has dates, so select the returns with their dates too, or use KAPPA_OF")


def read_reference(rows: Rows, name: str) -> Undated | Funds:
    """A benchmark or an index, with its dates if it has any."""
    dated = _one_fund(rows, name) if is_block(rows) else None
    return read_undated(rows, name) if dated is None else dated


def _one_fund(rows: Rows, name: str, benchmark: Undated | None = None) -> Funds | None:
    grid = as_grid(rows)
    if history := dated_history(grid, benchmark, _EVERY_COLUMN):
        return only_fund(history, name)
    if _are_dates(present(grid.values)):
        raise Refusal(undefined_error(Undefined.NO_RETURNS))
    return None


def _are_dates(numbers: Floats) -> bool:
    """As those of a fund that has no return yet, which would otherwise be taken for prices."""
    is_in_order = len(set(np.sign(np.diff(numbers)))) == 1
    return is_in_order and is_whole(numbers) and all(map(day_of, numbers[[0, -1]]))


def has_only_returns(rows: Rows, name: str) -> bool:
    """Whether its numbers are all returns, which dates and a count of the periods are not."""
    try:
        values = read_sample(rows, name)
    except Refusal:
        return False
    lines = [present(line) for side in (values, values.T) for line in side[~np.isnan(side).all(axis=1)][:1]]
    return not any(counts_rows(line) or _are_dates(line) for line in lines)
