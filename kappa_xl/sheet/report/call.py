"""The paste and the settings of one call. A setting is a row: its name, then its value or values."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

from ...compare.funds import Funds
from ...compare.period import REVIEW_PERIODS, read_periods
from ...compare.ranking import Ranking, rank_on, rank_with_what_it_can
from ...compare.terms import Terms, apply_terms
from ...compare.threshold import Threshold
from ...core.arguments import KappaError, whole_number
from ...core.measures.catalogue import DEFAULT_SORT, Measure, each_once, measure_called
from ...grid.as_of import read_as_of
from ...grid.fund_list import read_fund_list
from ...grid.numbers import MISSING, read_number, unreadable
from ...grid.options import Options
from ...grid.reader import Reading, Table, funds_in, read_tables
from ...grid.region import name_key
from ...grid.tables.layouts import find_regions
from ...grid.thresholds import read_threshold
from ..errors import VALUE, CellError, Refusal, refuse
from ..ranges import Rows, as_grid, cell_fault
from ..spill import check_spill
from .memory import Memory, memory_of

FIRST_PRICE = "first_price"  # the one setting that may stand in many rows
SETTINGS = (
    *("benchmark", "period", "periods_per_year", "units", "always_rank", "unsmooth", "threshold", "threshold_is"),
    *("n", "by", "measures", "level", "orders", "thresholds", "fund", "into", "window", "largest_weight"),
    *("folds", "size", "frequency", "as_of", "index", "group", "periods", "years", FIRST_PRICE),
)

ROLLING_WINDOW = 36
AS_GIVEN = "as given"  # the frequency, where nothing is compounded


class Paste(NamedTuple):
    reading: Reading
    tables: list[Table]
    notices: tuple[str, ...]


def read_paste(memory: Memory, options: Options) -> Paste:
    def read() -> Paste:
        notices: list[str] = []
        tables = tables_in(memory.rows, options, notices)
        return Paste(funds_in(tables, options, notices), tables, tuple(notices))

    return memory.recall(options, read)


def tables_in(rows: Rows, options: Options, notices: list[str]) -> list[Table]:
    return read_tables(find_regions(as_grid(rows), "Fund", options, notices), options, notices)


class ReportCall:
    def __init__(self, panel: Rows, settings: Iterable[Rows | None], fund_list: Rows | None = None) -> None:
        self.panel, self._fund_list = panel, fund_list
        self.notices: list[str] = []  # the reader's, once it has run
        self._settings: dict[str, list[Any]] = {}
        self._cells: dict[str, list[Any]] = {}  # the same with their blanks
        self._openings: dict[str, dict[str, str]] = {}
        for name, *values in (row for rows in settings for row in rows or () if row and row[0] not in (None, "")):
            if fault := next((cell for cell in (name, *values) if isinstance(cell, CellError)), None):
                raise Refusal(cell_fault(fault, 0, "the settings"))
            if name not in SETTINGS:
                raise refuse(VALUE, f'there is no setting "{name}"; choose from {", ".join(SETTINGS)}')
            self._settings[name] = [value for value in values if value is not None and str(value).strip()]
            self._cells[name] = values
            if name == FIRST_PRICE:
                self._add_first_price(self.words(name))
        if len(panel) == len(panel[0]) == 1 and isinstance(panel[0][0], CellError):
            raise Refusal(cell_fault(panel[0][0], 0, "panel"))
        self.size = self._size()

    def _add_first_price(self, words: list[str]) -> None:
        days = [str(read_as_of(word)) for word in words[1:]]
        if len(days) != 2:
            raise refuse(VALUE, "first_price must be a fund, the date of a return, and the date that it starts from")
        self._openings.setdefault(words[0], {})[days[0]] = days[1]

    def _size(self) -> tuple[int, int] | None:
        sides = [whole_number(side, "size", 2, 10**6) for side in self.numbers("size")]
        if not sides:
            return None
        if len(sides) != 2:
            raise refuse(VALUE, "size must be a number of rows and a number of columns")
        check_spill(sides[0] * sides[1])
        return sides[0], sides[1]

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
        values = self._settings.get(name, [])
        return [f"{value:.15g}" if isinstance(value, float) else str(value).strip() for value in values]

    def periods(self) -> list[str]:
        """Each in the place where it was typed, with "" for a blank."""
        typed = [read_periods(cell) if str(cell or "").strip() else [""] for cell in self._cells.get("periods", [])]
        periods = [period for of_cell in typed for period in of_cell]
        return periods if any(periods) else list(REVIEW_PERIODS)

    def word(self, name: str) -> str:
        return next(iter(self.words(name)), "")

    def numbers(self, name: str) -> list[float]:
        read = [(cell, *read_number(cell)) for cell in self._settings.get(name, [])]
        for cell, _, kind in read:
            if kind == MISSING or unreadable(kind):
                raise KappaError(f'"{cell}" is not a number, which {name.replace("_", " ")} must be')
        return [value for _, value, _ in read]

    def number(self, name: str, default: float) -> float:
        return next(iter(self.numbers(name)), default)

    def _choice(self, name: str, no: str, yes: str) -> bool:
        if self.word(name).lower() not in ("", no, yes):
            raise KappaError(f'"{self.word(name)}" must be {no} or {yes}')
        return self.word(name).lower() == yes

    def measure(self, name: str) -> Measure:
        return measure_called(name, self.number("n", 2))

    def sort_measure(self) -> Measure:
        return self.measure(self.word("by") or DEFAULT_SORT)

    def options(self) -> Options:
        return Options(
            units=self.word("units").lower() or "auto",
            benchmark=self.word("benchmark") or None,
            index=self.word("index") or None,
            group=self.word("group") or None,
            always=tuple(self.words("always_rank")),
            frequency=None if self.word("frequency").lower() in ("", AS_GIVEN) else self.word("frequency"),
            fund_list=() if self._fund_list is None else read_fund_list(self._fund_list),
            expects_whole_list=False,
        )

    def funds(self) -> Funds:
        reading, _, notices = read_paste(self.memory, self.options())
        self.notices = list(notices)
        return reading.compared._replace(openings=reading.funds.openings or self._openings)

    def terms(self) -> Terms:
        given = next(iter(self._settings.get("threshold", [])), 0.0)
        threshold = read_threshold(given, "the threshold") if isinstance(given, str) else Threshold(float(given))
        return Terms(
            threshold._replace(yearly=threshold.yearly or self._choice("threshold_is", "per period", "per year")),
            self.word("period"),
            self.number("periods_per_year", 0) or None,
            self._choice("unsmooth", "no", "yes"),
            read_as_of(next(iter(self._settings.get("as_of", [])), None)),
        )

    def ranking(self, by: Measure, *others: Measure) -> Ranking:
        basis = apply_terms(self.funds(), self.terms())
        return rank_on(basis, each_once([*others, by]), by, self.terms().threshold, self.is_labelled)

    def ranking_with_what_it_can(self, by: Measure, shown: list[Measure]) -> Ranking:
        return rank_with_what_it_can(self.funds(), shown, by, self.terms(), self.is_labelled)

    @property
    def is_labelled(self) -> bool:
        """Whether notices call a measure by its label. Earlier formats, which have no index, keep their words."""
        return "index" in self._settings

    def place_of(self, setting: str, funds: Funds, warnings: list[str]) -> int | None:
        """The fund that a setting names. A name that is not there gets a warning, and counts as none."""
        wanted, keys = self.word(setting), [name_key(name) for name in funds.names]
        if name_key(wanted) in keys:
            return keys.index(name_key(wanted))
        if wanted:
            warnings.append(f'Warning: "{wanted}" is not one of the ranked funds, so another is shown.')
        return None

    def overflow(self, count: int) -> list[str]:
        """A warning, if that many funds do not fit."""
        if count <= self.room:
            return []
        return [f"Warning: only the first {self.room:,} of {count:,} funds fit here. {LARGER_WORKBOOK}"]


LARGER_WORKBOOK = (
    "Save this file and make a larger one, at the kappa-xl command prompt: kappa-xl template --returns FILE"
)
