"""What goes into a workbook."""

from collections.abc import Mapping
from enum import Enum
from typing import Any, NamedTuple

from ..compare.funds import Funds
from ..grid.fund_list import FundList

_LEAST_FUNDS, _LEAST_PERIODS = 110, 360


class Edition(Enum):
    ADD_IN = "add-in"
    PORTABLE = "portable"


class Contents(NamedTuple):
    funds: Funds  # with the benchmark among them, as on the Returns sheet
    source: str  # a sentence on where they came from
    inputs: Mapping[str, Any] = {}  # by defined name, in place of the sheets' defaults
    measures: tuple[str, ...] = ()  # further to the columns that every workbook has
    entries: FundList = ()  # for the Funds sheet
    edition: Edition = Edition.ADD_IN
    least_periods: int = 0  # of room, where the returns are there to be replaced

    @property
    def fund_rows(self) -> int:
        """The room in a table of funds. The paste itself may be of any size."""
        return max(_LEAST_FUNDS, len(self.funds.names) * 11 // 10 + 20)

    @property
    def period_rows(self) -> int:
        return max(self.least_periods, _LEAST_PERIODS, len(self.funds.returns) * 5 // 4 + 60)
