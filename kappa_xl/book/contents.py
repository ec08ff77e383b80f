"""What goes into a workbook."""

from collections.abc import Mapping, Sequence
from enum import Enum
from itertools import count, takewhile
from typing import Any, NamedTuple

import numpy as np

from ..compare.calendars.frequency import COMPOUNDED, years_of
from ..compare.funds import Funds
from ..compare.period import REVIEW_PERIODS, period_text
from ..core.arguments import KappaError
from ..core.limits import MAX_JOHNSON_ORDER
from ..core.measures.catalogue import Measure, measure_called
from ..grid.fund_list import FundList
from ..request.controls import PERIOD_INPUT

_LEAST_FUNDS, _LEAST_PERIODS, _LEAST_GROUPS, _LEAST_REVIEW_PERIODS = 110, 360, 15, 4
_LEAST_CHANGES, _MOST_TO_PRINT = 260, 200
_LINES_PER_GROUP = 3  # its heading, its median and its index


def period_inputs(periods: Sequence[str]) -> dict[str, str]:
    return {PERIOD_INPUT.format(slot): period for slot, period in enumerate(periods, 1)}


class Edition(Enum):
    ADD_IN = "add-in"
    PORTABLE = "portable"


class AsGiven(NamedTuple):
    """What Returns holds, where that is not decimal returns throughout."""

    table: Funds
    units: Mapping[str, str]  # by name
    usual_units: str  # of the columns that the fund list gives none


class Contents(NamedTuple):
    funds: Funds  # with the benchmark among them, as on the Returns sheet
    source: str  # a sentence on where they came from
    inputs: Mapping[str, Any] = {}  # by defined name, in place of the sheets' defaults
    measures: tuple[str, ...] = ()  # further to the columns that every workbook has
    entries: FundList = ()  # for the Funds sheet
    edition: Edition = Edition.ADD_IN
    least_periods: int = 0  # of room, where the returns are there to be replaced
    own_titles: Sequence[str] = ()  # of the analyst's own columns on Funds
    published: Sequence[Sequence[object]] = ()  # the cells of that sheet
    as_given: AsGiven | None = None

    @property
    def on_returns(self) -> Funds:
        return self.funds if self.as_given is None else self.as_given.table

    @property
    def is_to_be_replaced(self) -> bool:
        """So nothing shows how many rows will be in use."""
        return bool(self.least_periods)

    @property
    def is_printed_whole(self) -> bool:
        """Or else only Ranking and Review repeat their titles, for which Calc lays out every page as the file opens."""
        return len(self.funds.names) <= _MOST_TO_PRINT

    @property
    def change_rows(self) -> int:
        """A fund may have a note, and a move in each period."""
        return _LEAST_CHANGES + 2 * len(self.funds.names)

    @property
    def fund_rows(self) -> int:
        """The room in a table of funds. The paste itself may be of any size."""
        return max(_LEAST_FUNDS, len(self.funds.names) * 11 // 10 + 20)

    @property
    def review_rows(self) -> int:
        """A group has a line for each index that its funds follow."""
        funds = self.funds
        followed = {(funds.groups.get(fund), index) for fund, index in enumerate(funds.index_names)}
        return self.fund_rows + _LINES_PER_GROUP * max(len(followed) * 11 // 10 + 5, _LEAST_GROUPS)

    @property
    def review_periods(self) -> list[str]:
        """One for each of Review's cells, with "" for a spare one. A cell that held several gives as many."""
        names = takewhile(self.inputs.__contains__, map(PERIOD_INPUT.format, count(1)))
        typed = [part.strip() for name in names for part in period_text(self.inputs[name] or ",").split(",")]
        periods = list(filter(None, typed)) or list(REVIEW_PERIODS)
        return periods + [""] * (_LEAST_REVIEW_PERIODS - len(periods))

    @property
    def n(self) -> float:
        order = self.inputs.get("KappaOrder")
        return order if isinstance(order, (int, float)) and 0 < order <= MAX_JOHNSON_ORDER else 2

    @property
    def by(self) -> Measure:
        """The measure that ranks, as the workbook is written. One that cannot be read is for its sheets to refuse."""
        try:
            return measure_called(str(self.inputs.get("SortMeasure") or "kappa"), self.n)
        except KappaError:
            return measure_called("kappa", self.n)

    @property
    def frequency(self) -> str | None:
        """That the returns are to be compounded to. One that cannot be read is for the sheets to refuse."""
        typed = str(self.inputs.get("ReturnFrequency", "")).strip().lower()
        return typed if typed in COMPOUNDED else None

    @property
    def years(self) -> int:
        return 0 if self.funds.days is None else int(np.ptp(years_of(self.funds.days))) + 1

    @property
    def period_rows(self) -> int:
        return max(self.least_periods, _LEAST_PERIODS, len(self.funds.returns) * 5 // 4 + 60)
