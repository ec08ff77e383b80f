"""The settings, each declared once. The commands' options, the functions' arguments and all advice follow from here."""

from collections.abc import Callable
from enum import Flag, auto
from typing import Any, NamedTuple

from ..compare.calendars.frequency import COMPOUNDED
from ..compare.period import PERIOD_FORMS, REVIEW_PERIODS
from ..core.measures.catalogue import MEASURE_NAMES
from ..grid.choices import DATE_ORDERS, UNITS
from . import values


class Job(Flag):
    """What a request is for."""

    RANK = auto()
    REVIEW = auto()
    RANK_RANGES = auto()
    WEIGHTS = auto()
    LIST_COLUMNS = auto()
    READ = auto()
    HOLDINGS = auto()

    COMPARE = RANK | REVIEW | RANK_RANGES | WEIGHTS | HOLDINGS
    ANY = COMPARE | LIST_COLUMNS | READ
    NONE = 0


class Control(NamedTuple):
    """A setting's input cell in the workbook."""

    label: str
    cell: str  # its defined name
    default: Any = None
    sheet: str = "Ranking"


class Setting(NamedTuple):
    name: str  # of the argument, in Python and in a formula
    jobs: Job
    help: str
    read: Callable[[Any, str], Any] = values.text
    typed_as: Any = str  # on the command line
    placeholder: str = ""  # for its value in the command's help
    choices: tuple[str, ...] = ()
    spellings: tuple[str, ...] = ()  # on the command line, where that is not simply its name
    control: Control | None = None
    may_be_blank: bool = True  # and then has its default
    known_as: str = ""  # its field in `Options` or `Terms`, and its row in `KAPPA_REPORT`, where that is not its name

    @property
    def field(self) -> str:
        return self.known_as or self.name

    @property
    def flags(self) -> tuple[str, ...]:
        return self.spellings or (f"--{self.name.replace('_', '-')}",)

    @property
    def is_switch(self) -> bool:
        return self.typed_as is bool


def _names(name: str, jobs: Job, help: str, **more: Any) -> Setting:
    return Setting(name, jobs, help, values.names, list[str], "A,B", **more)


def _switch(name: str, jobs: Job, help: str, **more: Any) -> Setting:
    return Setting(name, jobs, help, values.switch, bool, **more)


# Every door has these. In a formula they are the last arguments, in this order, so a new one goes at the end.
_FOR_PANELS = (
    Setting(
        "tau",
        Job.COMPARE,
        "The threshold: 0.5% or 0.005 a period, or 5%/year. 0 if omitted.",
        values.threshold,
        placeholder="RATE",
        control=Control("Threshold", "Threshold", 0),
        may_be_blank=False,
        known_as="threshold",
    ),
    Setting(
        "benchmark",
        Job.COMPARE | Job.LIST_COLUMNS,
        "The name of a column to subtract from the others.",
        placeholder="COLUMN",
        control=Control("Benchmark", "BenchmarkName"),
    ),
    Setting(
        "period",
        Job.COMPARE & ~Job.REVIEW,
        f"The periods to compare on: {PERIOD_FORMS}. all if omitted.",
        values.word,
        placeholder="PERIOD",
        control=Control("Period", "ComparisonPeriod", "all"),
    ),
    Setting(
        "periods_per_year",
        Job.COMPARE,
        "How many returns make a year. From the dates if omitted.",
        values.number,
        float,
        "N",
        control=Control("Periods a year", "PeriodsPerYear"),
    ),
    Setting(
        "frequency",
        Job.ANY,
        "Compounds finer returns into these periods.",
        values.frequency,
        choices=(*COMPOUNDED, "none"),
        control=Control("Frequency", "ReturnFrequency", values.AS_GIVEN),
    ),
    Setting(
        "as_of",
        Job.COMPARE,
        "A date. Later returns are ignored, and a trailing period ends there.",
        values.day,
        placeholder="DATE",
        control=Control("As of", "AsOfDate"),
    ),
    Setting(
        "fund_list",
        Job.ANY,
        "A table with each column's name, and its role, units, group, index or weight.",
        values.as_it_is,  # each door reads its own kind of table first
        placeholder="FILE",
        spellings=("--list",),
        may_be_blank=False,
    ),
    Setting(
        "index",
        Job.COMPARE | Job.LIST_COLUMNS,
        "The name of the column with the market index, for beta and capture. It is not subtracted.",
        placeholder="COLUMN",
        control=Control("Index", "IndexName", sheet="Review"),
    ),
    _switch("all_funds", Job.ANY, "Takes every column without a role as a fund, with no guess."),
    _switch(
        "unsmooth",
        Job.COMPARE,
        "Takes the smoothing of stale prices out of the returns first.",
        spellings=("--unsmooth/--no-unsmooth",),
        control=Control("Unsmooth", "Unsmoothing", "no"),
    ),
    _switch("short_notes", Job.RANK | Job.REVIEW, "Gives each note in a word or two, such as late."),
)
_FOR_FILES = (
    Setting(
        "units",
        Job.ANY,
        "What the values are. auto decides from their size.",
        values.word,
        choices=UNITS,
        control=Control("Values are", "ValuesAre", "auto"),
    ),
    Setting("sheet", Job.ANY, "The workbook's sheet that holds the returns.", values.as_it_is, placeholder="NAME"),
    Setting("dates", Job.ANY, "The order in dates such as 01/02/2021.", values.word, choices=DATE_ORDERS),
    Setting("encoding", Job.ANY, "A text file's encoding, such as cp1250.", placeholder="NAME"),
    _names("funds", Job.ANY, "Reads only these funds."),
    _names("exclude", Job.ANY, "Reads all but these funds."),
    Setting(
        "values",
        Job.ANY,
        "The heading or letter of the return or price, where a fund has several.",
        placeholder="COLUMN",
    ),
    Setting("table", Job.ANY, "Which of several stacked tables to read. 1 if omitted.", values.as_it_is, int, "N"),
    Setting(
        "group",
        Job.ANY,
        "The text column or header row with the peer groups, or the word sections.",
        placeholder="COLUMN",
        control=Control("Groups from", "GroupColumn", sheet="Review"),
    ),
    _switch("restate", Job.ANY, "Where files give different values for a fund and a date, the later file counts."),
    # Workbooks up to format 3 have this in place of the Funds sheet.
    _names(
        "always_rank",
        Job.NONE,
        "Funds, whatever they look like.",
        control=Control("Always rank", "AlwaysRank", sheet="Start"),
    ),
)
# The worksheet functions have none of these.
_FOR_REPORTS = (
    _names(
        "show", Job.RANK | Job.REVIEW, "Your own columns of the fund list, such as Status, to show beside each fund."
    ),
    Setting(
        "since",
        Job.REVIEW,
        "The review that was published before, which the changes are then against: a pack, a workbook, CSV or JSON.",
        values.as_it_is,  # each door reads its own kind of table first
        placeholder="FILE",
    ),
)
# The functions have arguments of their own for these, or no use for them.
_FOR_COMMANDS = (
    Setting(
        "by",
        Job.RANK | Job.REVIEW,
        "What to rank by. The first of the measures if omitted, or else sortino.",
        placeholder="MEASURE",
        control=Control("Sort by", "SortMeasure", "sortino"),
    ),
    _names("measures", Job.RANK | Job.REVIEW, f"The measures to show: {MEASURE_NAMES}."),
    _names(
        "periods",
        Job.REVIEW,
        f"Each one of {PERIOD_FORMS}. {','.join(REVIEW_PERIODS)} if omitted.",
        spellings=("--periods", "--period"),
        control=Control("Review periods", "ReviewPeriod", ",".join(REVIEW_PERIODS), "Review"),
    ),
    Setting(
        "fact_sheet_period",
        Job.REVIEW,
        "The period of the measures on a fact sheet. all if omitted.",
        values.word,
        placeholder="PERIOD",
        control=Control("Period", "ComparisonPeriod", "all"),
    ),
    Setting(
        "fact_sheet_order",
        Job.REVIEW,
        "The order of Kappa on a fact sheet, unless the ranking is by a Kappa of its own. 2 if omitted.",
        values.number,
        float,
        "N",
        control=Control("Order n", "KappaOrder", 2),
    ),
    Setting(
        "order",
        Job.WEIGHTS | Job.HOLDINGS,
        "Kappa's order, 1 or more. 2 if omitted.",
        values.number,
        float,
        "N",
        spellings=("--order", "--n", "-n"),
        control=Control("Order n", "PortfolioOrder", 2, "Portfolio"),
    ),
    Setting(
        "max_weight",
        Job.WEIGHTS,
        "The largest weight, as 25% or 0.25. 100% if omitted.",
        values.share,
        placeholder="SHARE",
        may_be_blank=False,
        control=Control("Largest weight", "LargestWeight", 1, "Portfolio"),
    ),
    Setting(
        "min_cover",
        Job.WEIGHTS,
        "Leaves out closed funds, and those with returns for less than this share of the period.",
        values.share,
        placeholder="SHARE",
        control=Control("Least cover", "LeastCover", None, "Portfolio"),
    ),
    Setting(
        "swap",
        Job.HOLDINGS | Job.REVIEW,
        "For the portfolio: a held fund, and the one to take its place. Repeat it for several at once.",
        values.names,
        list[str],
        "X=Y",
        control=Control("Swap", "SwapOut", None, "Portfolio"),
    ),
    _switch(
        "controls", Job.COMPARE | Job.LIST_COLUMNS, "Takes the settings that are not given from a kappa-xl workbook."
    ),
    _switch("force", Job.ANY, "Replaces the output file if it exists."),
)
SETTINGS = {setting.name: setting for setting in (*_FOR_PANELS, *_FOR_FILES, *_FOR_REPORTS, *_FOR_COMMANDS)}


def command_settings(job: Job) -> list[Setting]:
    return [setting for setting in SETTINGS.values() if job & setting.jobs]


def panel_settings(job: Job) -> list[Setting]:
    """Those of a function that takes a range or a DataFrame."""
    return [setting for setting in _FOR_PANELS if job & setting.jobs]


def frame_settings(job: Job) -> list[Setting]:
    """Those of a Python function that gives a ranking or a review."""
    return [setting for setting in (*_FOR_PANELS, *_FOR_REPORTS) if job & setting.jobs]


def file_settings(job: Job) -> list[Setting]:
    """Those of a Python function that takes files."""
    return [setting for setting in (*_FOR_PANELS, *_FOR_FILES) if job & setting.jobs]
