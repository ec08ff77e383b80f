"""One table of compounded returns, for where they cannot be compounded anew for each comparison."""

from collections.abc import Iterator

import numpy as np

from ..core.arguments import Floats
from ..messages import Kind, Messages, notice
from .calendars.joining import on_shared_rows
from .calendars.schedule import schedule_of
from .funds import Funds
from .known import Known, as_known
from .same_ends import SameEnds
from .terms import Terms, apply_terms

_NO_FUND = notice(Kind.BENCHMARK, "it is the benchmark")


def compounded_table(funds: Funds, benchmark: int | None, terms: Terms, messages: Messages) -> Funds:
    """Each fund on its own calendar. `benchmark` is a place among the funds."""
    known = _known(funds, benchmark, terms)
    messages += known.messages
    messages += [remark.after(f'"{funds.names[fund]}": ') for fund, remark in known.remarks().items()]
    return _as_table(known.funds, funds)


def loses_nothing(funds: Funds, frequency: str) -> bool:
    """Whether one table will do whichever of its columns are later compared, and no fund's note is lost with it."""
    known = as_known(funds, frequency, None)
    if known.resampled is None:
        return True
    everyone = SameEnds(known.resampled, np.arange(len(funds.names)))
    return not (known.remarks() or everyone.messages)


def table_that_ranks_alike(funds: Funds, benchmark: int | None, terms: Terms, with_indexes: bool) -> Funds | None:
    """One that gives these terms the same returns as the finer ones do. None if no one table can."""
    wanted = _compared_returns(funds, benchmark, terms, with_indexes)
    for table in _tables_to_try(funds, benchmark, terms):
        if all(map(_are_alike, wanted, _compared_returns(table, benchmark, terms, with_indexes))):
            return table
    return None


def _tables_to_try(funds: Funds, benchmark: int | None, terms: Terms) -> Iterator[Funds]:
    """Those that keep the most come first: the returns after the as-of date, and each fund's own period ends."""
    for as_of in dict.fromkeys([None, terms.as_of]):
        known = _known(funds, benchmark, terms._replace(as_of=as_of))
        doubts = _doubts_with_last_losses(known)
        yield _as_table(known.funds, funds)._replace(doubts=doubts)
        if known.resampled is not None:
            on_same_ends = SameEnds(known.resampled, funds.ranked).funds
            yield _as_table(on_same_ends, funds)._replace(doubts=doubts)


def _doubts_with_last_losses(known: Known) -> dict[int, tuple[str, ...]]:
    """The table no longer shows how a fund ended, so a grave loss goes with it as something to check."""
    doubts = dict(known.funds.doubts)
    for part in (each for each in known.last_parts if each.is_grave):
        loss = f"it lost {-part.growth:.1%} in its last days, up to {part.day}, which its figures may leave out"
        doubts[part.fund] = (*doubts.get(part.fund, ()), loss)
    return doubts


def _known(funds: Funds, benchmark: int | None, terms: Terms) -> Known:
    """The benchmark is no fund, so no part of a period is kept for it."""
    return terms.known(funds if benchmark is None else funds._replace(unranked={**funds.unranked, benchmark: _NO_FUND}))


def _as_table(longer: Funds, given: Funds) -> Funds:
    """In the roles that were given, with one row for each period, and none empty at either end."""
    table = on_shared_rows(longer._replace(unranked=given.unranked), schedule_of(longer))
    used = table.used_rows
    return table.during(slice(used[0], used[-1] + 1))


def _compared_returns(funds: Funds, benchmark: int | None, terms: Terms, with_indexes: bool) -> list[Floats]:
    """Of the columns that are funds: their returns, and what those are held against."""
    compared = funds if benchmark is None else funds.against(benchmark)
    basis = apply_terms(compared, terms)
    tables = [basis.funds.returns, *([] if basis.benchmark is None else [basis.benchmark.returns])]
    if with_indexes and compared.index_places:
        market = basis.beside_indexes().market
        tables += [market.returns, market.index_returns]
    by_fund = (table[:, compared.ranked].T for table in tables)
    return [values[~np.isnan(values)] for values in by_fund]


def _are_alike(first: Floats, second: Floats) -> bool:
    return first.shape == second.shape and np.allclose(first, second, rtol=0, atol=1e-12)
