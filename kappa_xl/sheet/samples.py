"""One fund, as a plain function such as KAPPA is given it: bare returns, or returns with their dates."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..compare.threshold import Threshold
from ..core.arguments import Floats, KappaError
from ..messages import Kind, Message, Messages, notice
from .errors import VALUE, CellError, Refusal
from .pairing import aligned_benchmark, read_undated
from .ranges import Rows, is_block, read_sample

if TYPE_CHECKING:
    from .dated_samples import DatedFund


class Sample(NamedTuple):
    returns: Floats  # in the shape of the range; or, if it has dates, a column that runs oldest first
    benchmark: "Floats | None"  # one for each of those, row by row
    dated: "DatedFund | None" = None
    doubts: Sequence[Message] = ()  # about how it was read
    cells: Rows = ()  # as they were given, if it has no dates

    def per_period(self, threshold: Threshold) -> float | CellError:
        if not threshold.yearly:
            return threshold.rate
        if self.dated is None or not self.dated.basis.has_year:
            return CellError(VALUE, threshold.without_dates("select the dates with the returns, or "))
        return self.dated.per_period(threshold)


def read_fund(rows: Rows, name: str, benchmark: Rows | None = None) -> Sample:
    if not (is_block(rows) or (benchmark and is_block(benchmark))):
        return _bare(rows, name, benchmark)
    from . import dated_samples  # only here, so that a first KAPPA need not wait for the reader

    doubts = Messages()
    try:
        funds = dated_samples.read_dated(rows, name, benchmark, doubts)
    except (Refusal, KappaError) as fault:
        if not dated_samples.has_only_returns(rows, name):
            raise
        return _bare(rows, name, benchmark)._replace(
            doubts=[notice(Kind.DATES, f"its dates were not used, as {fault}")]
        )
    if funds is None:
        dated_samples.refuse_dated_benchmark(benchmark, rows)
        return _bare(rows, name, benchmark)
    dated = dated_samples.on_its_terms(funds)
    returns, _, beside = dated.basis.case.of_fund(0)
    return Sample(returns[:, None], beside, dated, doubts)


def _bare(rows: Rows, name: str, benchmark: Rows | None) -> Sample:
    if benchmark is None:
        return Sample(read_sample(rows, name), None, cells=rows)
    fund = read_undated(rows, name)
    return Sample(fund.values, aligned_benchmark(read_undated(benchmark, "benchmark"), fund), cells=rows)
