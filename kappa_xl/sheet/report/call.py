"""The paste and the settings of one call. A setting is a row: its name, then its value or values."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from ...compare.funds import Funds, name_key
from ...compare.period import REVIEW_PERIODS, read_periods
from ...compare.ranking import Ranking, rank_on, rank_with_what_it_can
from ...compare.terms import Terms, apply_terms
from ...core.arguments import KappaError, whole_number
from ...core.measures.catalogue import DEFAULT_SORT, Measure, each_once, measure_called
from ...grid.as_of import read_as_of
from ...grid.fund_list import FundList, own_titles, read_fund_list
from ...grid.options import Options
from ...grid.reader import Reading, Table, funds_in, read_tables
from ...grid.tables.layouts import find_regions
from ...messages import Door, Kind, Level, Message, Messages, Remedy, warning
from ...request import values
from ...request.controls import BELOW_THE_LIST, FIRST_PRICE, PER_PERIOD, PER_YEAR
from ...request.doors import workbook_door
from ...request.own_columns import Texts
from ...request.request import Request
from ...request.settings import SETTINGS, Job, panel_settings
from ..errors import VALUE, CellError, Refusal, refuse
from ..ranges import Rows, as_grid, cell_fault
from ..spill import check_spill
from .memory import Memory, memory_of
from .view import summary_of

# The rows of the settings that every door has, and then those that only the views have.
_SHARED_ROWS = {
    setting.field: setting.name
    for setting in (*panel_settings(Job.ANY), *map(SETTINGS.__getitem__, ("units", "group", "always_rank")))
    if setting.name != "fund_list"
}
_ROWS = (
    *_SHARED_ROWS,
    *("threshold_is", "n", "by", "measures", "level", "orders", "thresholds", "fund", "into", "window"),
    *("largest_weight", "folds", "size", "periods", "years", "format", "page_lines", FIRST_PRICE, BELOW_THE_LIST),
    *("peer_group", "moments", "history", "factsheet_year", "added_return", "steps"),
    *("swap", "least_cover"),
)
ROLLING_WINDOW = 36
OWN_COLUMNS = 3  # the analyst's, on Funds
_FORMAT_FOR_MONTH_ENDS, _FORMAT_FOR_HOLDINGS = 7, 9
_ROOM_FOR_WARNINGS = 130  # characters, which is half of a top line
LARGER_WORKBOOK = Remedy("save this file and make a larger one from it with kappa-xl template, whose help shows how")


class Paste(NamedTuple):
    reading: Reading
    tables: list[Table]
    messages: tuple[Message, ...]


def read_paste(memory: Memory, options: Options) -> Paste:
    def read() -> Paste:
        messages: Messages = []
        tables = tables_in(memory.rows, options, messages)
        return Paste(funds_in(tables, options, messages), tables, tuple(messages))

    return memory.recall(options, read)


def tables_in(rows: Rows, options: Options, messages: Messages) -> list[Table]:
    return read_tables(find_regions(as_grid(rows), "Fund", options, messages), options, messages)


class ReportCall:
    def __init__(
        self,
        panel: Rows,
        settings: Iterable[Rows | None],
        fund_list: Rows | None = None,
        published: Rows | None = None,
        factsheets: Rows | None = None,
    ) -> None:
        self.panel, self._fund_list, self.published = panel, fund_list, published or ()
        self.factsheets = factsheets or ()
        self.messages: Messages = []  # the reader's, once it has run
        self._settings: dict[str, list[Any]] = {}
        self._cells: dict[str, list[Any]] = {}  # the same with their blanks
        self._first_prices: dict[str, dict[str, str]] = {}
        for name, *cells in (row for rows in settings for row in rows or () if row and row[0] not in (None, "")):
            if fault := next((cell for cell in (name, *cells) if isinstance(cell, CellError)), None):
                raise Refusal(cell_fault(fault, 0, "the settings"))
            if name not in _ROWS:
                raise refuse(VALUE, f'there is no setting "{name}"; choose from {", ".join(_ROWS)}')
            self._settings[name] = [cell for cell in cells if cell is not None and str(cell).strip()]
            self._cells[name] = cells
            if name == FIRST_PRICE:
                self._add_first_price(self.words(name))
        if len(panel) == len(panel[0]) == 1 and isinstance(panel[0][0], CellError):
            raise Refusal(cell_fault(panel[0][0], 0, "panel"))
        self.size = self._size()

    def _controls(self) -> list[str]:
        """The settings that this workbook lets its user change. An older one has fewer."""
        named = [name for row, name in _SHARED_ROWS.items() if row in self._settings and SETTINGS[name].control]
        return named + ["fund_list"] * (self._fund_list is not None) + ["since"] * bool(self.published)

    @cached_property
    def _request(self) -> Request:
        rows = {name: self._settings.get(row) for row, name in _SHARED_ROWS.items()}
        given = {name: cells if name == "always_rank" else cells[0] for name, cells in rows.items() if cells}
        given["periods_per_year"] = given.get("periods_per_year") or None  # a reference to an empty cell is 0
        return Request(workbook_door(self._controls()), given)

    def _add_first_price(self, words: list[str]) -> None:
        days = [str(read_as_of(word)) for word in words[1:]]
        if len(days) != 2:
            raise refuse(VALUE, "first_price must be a fund, the date of a return, and the date that it starts from")
        self._first_prices.setdefault(words[0], {})[days[0]] = days[1]

    def _size(self) -> tuple[int, int] | None:
        sides = [whole_number(side, "size", 2, 10**6) for side in self.numbers("size")]
        if not sides:
            return None
        if len(sides) != 2:
            raise refuse(VALUE, "size must be a number of rows and a number of columns")
        check_spill(sides[0] * sides[1])
        return sides[0], sides[1]

    @property
    def door(self) -> Door:
        return self._request.door

    @cached_property
    def memory(self) -> Memory:
        return memory_of(self.panel)

    @property
    def room(self) -> int:
        """How many rows there are under the titles."""
        return self.size[0] - 1 if self.size else 10**6

    @property
    def window(self) -> int:
        return whole_number(self.number("window", ROLLING_WINDOW), "the window", 2, 10**6)

    def words(self, name: str) -> list[str]:
        return [values.text(cell, name) for cell in self._settings.get(name, [])]

    def periods(self) -> list[str]:
        """Each in the place where it was typed, with "" for a blank."""
        typed = [read_periods(cell) if str(cell or "").strip() else [""] for cell in self._cells.get("periods", [])]
        periods = [period for of_cell in typed for period in of_cell]
        return periods if any(periods) else list(REVIEW_PERIODS)

    def word(self, name: str) -> str:
        return next(iter(self.words(name)), "")

    def numbers(self, name: str) -> list[float]:
        return [values.number(cell, name.replace("_", " ")) for cell in self._settings.get(name, [])]

    def number(self, name: str, default: float) -> float:
        return next(iter(self.numbers(name)), default)

    def slots(self, name: str, count: int) -> list[float]:
        """So many numbers, each in the place where it was typed, with NaN for a blank."""
        cells = [*self._cells.get(name, []), *[None] * count][:count]
        return [
            values.number(cell, f"each of the {name}") if cell in self._settings.get(name, []) else math.nan
            for cell in cells
        ]

    def measure(self, name: str) -> Measure:
        return measure_called(name, self.number("n", 2))

    def sort_measure(self) -> Measure:
        return self.measure(self.word("by") or DEFAULT_SORT)

    @property
    def is_for_month_ends(self) -> bool:
        """Whether the sheets have short notes and the analyst's own columns. Earlier formats keep their tables."""
        return self.number("format", 0) >= _FORMAT_FOR_MONTH_ENDS

    @property
    def is_for_holdings(self) -> bool:
        """Whether the optimum stands under the holdings, with a longer status line and the funds that it leaves out."""
        return self.number("format", 0) >= _FORMAT_FOR_HOLDINGS

    @cached_property
    def _entries(self) -> FundList:
        return () if self._fund_list is None else read_fund_list(self._fund_list)

    def own_columns(self, funds: Funds) -> dict[str, Texts]:
        """Always as many as Funds has. One without any text has only spaces for a title, so that it is not seen."""
        titles, own = [*own_titles(self._entries), *[""] * OWN_COLUMNS][:OWN_COLUMNS], funds.upkeep.own
        columns = [{name: texts[title] for name, texts in own.items() if texts.get(title)} for title in titles]
        return {titles[place] if texts else " " * (place + 1): texts for place, texts in enumerate(columns)}

    def options(self) -> Options:
        return replace(self._request.options, fund_list=self._entries, misses_ignored_names=False)

    def funds(self) -> Funds:
        reading, _, messages = read_paste(self.memory, self.options())
        self.messages = [*self.unread_entries(), *messages]
        return reading.compared._replace(openings=reading.funds.openings or self._first_prices)

    def warning_line(self, others: Iterable[Message] = ()) -> list[str]:
        """For a sheet that has only a top line: the start of the warnings about the data, which Ranking has in full."""
        warnings = self.door.sentences(each for each in (*self.messages, *others) if each.level is Level.WARNING)
        return [summary_of(warnings, "see Ranking", _ROOM_FOR_WARNINGS)] if warnings else []

    def terms(self) -> Terms:
        terms, basis = self._request.terms, self.word("threshold_is").lower()
        if basis not in ("", PER_PERIOD, PER_YEAR):
            raise KappaError(f'"{self.word("threshold_is")}" must be per period or per year')
        return terms._replace(threshold=terms.threshold._replace(yearly=terms.threshold.yearly or basis == PER_YEAR))

    def ranking(self, by: Measure, *others: Measure) -> Ranking:
        basis = apply_terms(self.funds(), self.terms())
        return rank_on(basis, each_once([*others, by]), by, self.terms().threshold, self.is_labelled)

    def ranking_with_what_it_can(self, by: Measure, shown: list[Measure]) -> Ranking:
        return rank_with_what_it_can(self.funds(), shown, by, self.terms(), self.is_labelled)

    @property
    def is_labelled(self) -> bool:
        """Whether the messages call a measure by its label. Earlier formats, which have no index, keep their words."""
        return "index" in self._settings

    def place_of(self, setting: str, funds: Funds, warnings: Messages) -> int | None:
        """The fund that a setting names. A name that is not there gets a warning, and counts as none."""
        wanted, keys = self.word(setting), [name_key(name) for name in funds.names]
        if name_key(wanted) in keys:
            return keys.index(name_key(wanted))
        if wanted:
            warnings.append(warning(Kind.SUMMARY, f'"{wanted}" is not one of the ranked funds, so another is shown'))
        return None

    def unread_entries(self) -> Messages:
        unread = "Funds has unread entries below its shaded rows, so roles and groups may be missing"
        return [warning(Kind.ROOM, unread, LARGER_WORKBOOK)] if self.number(BELOW_THE_LIST, 0) else []

    def overflow_of_lines(self, count: int) -> Messages:
        """A warning, if that many lines do not fit."""
        if count <= self.room:
            return []
        return [warning(Kind.ROOM, f"only {self.room:,} of the {count:,} lines fit here", LARGER_WORKBOOK)]

    def overflow(self, count: int) -> Messages:
        """A warning, if that many funds do not fit."""
        if count <= self.room:
            return []
        return [warning(Kind.ROOM, f"only the first {self.room:,} of {count:,} funds fit here", LARGER_WORKBOOK)]
