"""One fund, as a plain function such as KAPPA is given it: bare returns, or returns with their dates."""

from typing import TYPE_CHECKING, NamedTuple

from ..compare.threshold import Threshold
from ..core.arguments import Floats
from .errors import VALUE, CellError
from .ranges import Rows, aligned_benchmark, is_block, read_sample

if TYPE_CHECKING:
    from .dated_samples import DatedFund


class Sample(NamedTuple):
    returns: Floats  # in the shape of the range; or, if it has dates, a column that runs oldest first
    benchmark: "Floats | None"  # one for each of those, row by row
    dated: "DatedFund | None" = None

    def per_period(self, threshold: Threshold) -> float | CellError:
        if not threshold.yearly:
            return threshold.rate
        if self.dated is None or not self.dated.basis.has_year:
            return CellError(VALUE, threshold.without_dates("select the dates with the returns, or "))
        return self.dated.per_period(threshold)


def read_fund(rows: Rows, name: str, benchmark: Rows | None = None) -> Sample:
    if is_block(rows):
        from .dated_samples import read_dated  # only here, so that a first KAPPA need not wait for the reader

        if dated := read_dated(rows, name, benchmark):
            returns, _, beside = dated.basis.case.of_fund(0)
            return Sample(returns[:, None], beside, dated)
    values = read_sample(rows, name)
    return Sample(values, None if benchmark is None else aligned_benchmark(read_sample(benchmark, "benchmark"), values))
