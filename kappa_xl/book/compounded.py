"""Which returns go on the Returns sheet where a longer frequency is asked for: the compounded ones, or the finer."""

from contextlib import suppress

from ..compare.compounded_table import loses_nothing, table_that_ranks_alike
from ..compare.funds import name_key
from ..compare.paths import first_hole
from ..compare.period import COMMON, period_text
from ..compare.terms import Terms
from ..grid.verdict import Role
from ..output.tables import printable
from ..request import values
from .contents import Contents, Edition
from .limits import size_fault
from .reading_inputs import NotLive


def for_the_add_in(contents: Contents) -> Contents:
    """It can compound the finer returns itself, so those stay if anything would be lost without them."""
    funds = contents.funds
    if contents.frequency is None:
        return contents
    # Returns has no prices, and only those give a period's return across a gap within it.
    if size_fault(funds) or any(map(first_hole, funds.prices)):
        return compounded(contents, Edition.ADD_IN)
    with suppress(NotLive):
        return compounded(contents, Edition.ADD_IN) if loses_nothing(funds, contents.frequency) else contents
    return contents


def compounded(contents: Contents, edition: Edition) -> Contents:
    """Refuses if the workbook would then give other figures than the command."""
    inputs, frequency = contents.inputs, contents.frequency
    period = COMMON if period_text(inputs.get("ComparisonPeriod")) == COMMON else None
    as_of = values.day(inputs.get("AsOfDate"), "As of")
    terms, with_indexes = Terms(period=period, as_of=as_of, frequency=frequency), edition is Edition.ADD_IN
    table = table_that_ranks_alike(contents.funds, _benchmark_place(contents), terms, with_indexes)
    if table is None:
        raise NotLive(f"these funds' {frequency} returns are compared on different days, which one table cannot hold")
    return contents._replace(funds=table)


def _benchmark_place(contents: Contents) -> int | None:
    listed = [name for name, instruction in contents.entries if instruction.role is Role.BENCHMARK]
    keys = [name_key(printable(name)) for name in contents.funds.names]
    wanted = (name_key(printable(str(name))) for name in (contents.inputs.get("BenchmarkName"), *listed) if name)
    return next((keys.index(key) for key in wanted if key in keys), None)
