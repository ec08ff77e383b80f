"""What the user may say about the data."""

from dataclasses import dataclass

from ..core.arguments import KappaError
from ..messages import Messages
from .choices import DATE_ORDERS, UNITS
from .fund_list import FundList
from .verdict import Role


@dataclass(frozen=True)
class Options:
    units: str = "auto"
    sheet: str | None = None  # of the workbooks among the files
    encoding: str | None = None  # of the others
    dates: str | None = None
    funds: tuple[str, ...] = ()  # each entry is a name, or several between commas
    exclude: tuple[str, ...] = ()
    values: str | None = None
    table: int | None = None
    frequency: str | None = None
    periods_per_year: float | None = None  # for a yield whose dates do not show that
    restate: bool = False  # where a later file gives another value for a date, that one counts
    benchmark: str | None = None  # a column that is read whatever its role, and whatever `funds` says
    index: str | None = None  # likewise
    always_rank: tuple[str, ...] = ()  # columns that are funds whatever their role, if they are there
    group: str | None = None  # the text column or header row that holds the peer groups, or "sections"
    group_may_be_missing: bool = False  # as from an index in a file of its own
    fund_list: FundList = ()
    given_apart: tuple[Role, ...] = ()  # the benchmark or the index is a series of its own, so no column has that role
    expects_whole_list: bool = False  # so a column that is not listed gets a notice
    misses_ignored_names: bool = True  # a workbook keeps those for the next delivery, though Returns lacks them
    all_funds: bool = False
    only_looking: bool = False  # the columns are to be shown, so a fault of the whole table is only a warning
    any_row_labels: bool = False  # labels such as P1 or Jan may stand in place of dates

    def __post_init__(self) -> None:
        if self.units not in UNITS:
            raise KappaError(f'units must be one of {", ".join(UNITS)}, and not "{self.units}"')
        if self.dates not in (None, *DATE_ORDERS):
            raise KappaError(f'dates must be one of {", ".join(DATE_ORDERS)}, and not "{self.dates}"')
        if self.table is not None and not (isinstance(self.table, int) and self.table >= 1):
            raise KappaError("table must be a whole number, and the first is 1")

    def refuse_unless_looking(self, error: KappaError, messages: Messages) -> None:
        if not self.only_looking:
            raise error
        messages.append(error.as_warning("this cannot be ranked as it is, since "))

    @property
    def has_instructions(self) -> bool:
        named = (self.funds, self.exclude, self.benchmark, self.index, self.always_rank)
        return any((*named, self.fund_list, self.all_funds, self.given_apart))

    @property
    def prices(self) -> bool:
        return self.units == "prices"
