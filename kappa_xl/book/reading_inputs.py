"""The workbook reads Returns as any paste. This sets its inputs so that it finds the funds that were put in."""

import numpy as np

from ..compare.funds import Funds
from ..core.arguments import KappaError
from ..grid.options import Options
from ..grid.table_body import name_key
from ..output.tables import printable
from ..sheet.report.request import read_paste
from .contents import Contents
from .sheets.returns import table_of

_LONGEST_CELL = 32_767


class NotReadBack(KappaError):
    """No inputs make the workbook read its own Returns sheet as the files were read."""


def reading_inputs(contents: Contents) -> dict[str, str]:
    """The defaults where they will do, since those also guard the next paste."""
    funds, table = contents.funds, table_of(contents.funds)
    ranked = [printable(name) for place, name in enumerate(funds.names) if place not in funds.unranked]
    benchmark = printable(str(contents.inputs.get("BenchmarkName") or ""))
    benchmark = benchmark if name_key(benchmark) in map(name_key, ranked) else ""

    def read(units: str, always: str) -> Funds | None:
        options = Options(units, benchmark=benchmark or None, always=(always,) if always else ())
        try:
            return read_paste(table, options)[0].funds
        except KappaError:
            return None

    given = str(contents.inputs.get("AlwaysRank") or "")
    for units in ("auto", "decimal"):
        found = read(units, given)
        if _are_same(found, funds):
            return {"ValuesAre": units, "AlwaysRank": given}
        taking_part = {name for place, name in enumerate(found.names) if place not in found.unranked} if found else ()
        passed_over = ",".join(name for name in ranked if name not in taking_part)[:_LONGEST_CELL]
        if (found or units == "decimal") and _are_same(read(units, passed_over), funds):
            return {"ValuesAre": units, "AlwaysRank": passed_over}
    raise NotReadBack("a workbook would not read these funds as they were read here, so it cannot hold live formulas")


def _are_same(found: Funds | None, funds: Funds) -> bool:
    if found is None:
        return False
    used = funds.used_rows
    returns = funds.returns[used[0] : used[-1] + 1]
    same_roles = found.unranked.keys() == funds.unranked.keys() and (found.days is None) == (funds.days is None)
    return same_roles and np.array_equal(found.returns, returns, equal_nan=True)
