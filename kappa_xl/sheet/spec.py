"""The form of an entry in the function list."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from importlib import import_module
from typing import Any, NamedTuple

from .errors import CellError


class ArgumentKind(Enum):
    SERIES = auto()  # a range read as one sample, or one fund with its dates
    BENCHMARK = auto()  # a series, cell for cell with the first argument
    COLUMN = auto()  # the name of one of the panel's columns, or a range beside it
    PANEL = auto()  # a range read by column; the function gets the grid
    CELLS = auto()  # a range, as it is
    NUMBERS = auto()  # a number, or an array that spills
    NUMBERS_OR_BLANKS = auto()  # the same, where a blank cell is the same as none
    MOMENTS = auto()  # four numbers, or rows of four that spill
    RETURN_LIST = auto()  # one return or a range of them, without its blanks
    WORDS = auto()  # a word, or an array that spills
    NUMBER = auto()
    WORD = auto()
    RATE = auto()  # a number, or text such as 5%/year
    SETTING = auto()  # one number or word, where a blank cell is the same as none
    NUMBER_LIST = auto()
    PER_FUND = auto()  # one number, or a row or column with one for each fund
    WORD_LIST = auto()
    NAMES = auto()  # one or a range of them, as they are
    REST = auto()  # any further arguments, as they are


OF_ONE_FUND = (ArgumentKind.SERIES, ArgumentKind.BENCHMARK)  # these hold dates only in a block of cells
MAY_HOLD_DATES = (ArgumentKind.PANEL, ArgumentKind.CELLS, ArgumentKind.SETTING, *OF_ONE_FUND)


def on_demand(module: str, name: str) -> Callable[..., Any]:
    """A function of this package that is imported when first called, so that a first KAPPA need not wait for it."""
    return lambda *arguments: getattr(import_module(f".{module}", __package__), name)(*arguments)


class Parameter(NamedTuple):
    name: str
    kind: ArgumentKind
    help: str
    optional: bool = False
    default: Any = None
    is_setting: bool = False  # the function gets it in its request
    may_be_one_return: bool = False  # any single one gives a result, as in the first row of a growing window


@dataclass(frozen=True, kw_only=True)
class Function:
    name: str
    summary: str
    parameters: tuple[Parameter, ...]
    run: Callable[..., Any]  # if it has settings, it is given a request in their place, as its first argument
    # Why a result is not a number, from that result and the arguments. Without it, `run` returns finished cells.
    explain: Callable[..., CellError | None] | None = None
    formula: str
    source: str
    example: str  # its arguments, as typed in a sheet
    outputs: tuple[str, ...] = ()  # the columns, if each case gives a row
    underflows: bool = False  # whether a result of 0 needs explaining too
    in_python: bool = True  # whether the package has it under the same name
    draws: int = 1  # how many times each case goes over the returns
    gives_dates: bool = False

    @property
    def takes_dates(self) -> bool:
        return any(each.kind in MAY_HOLD_DATES for each in self.parameters)

    @property
    def least_arguments(self) -> int:
        """Before the first optional one. Neither VBA nor Python can declare any later one as required."""
        return next((place for place, each in enumerate(self.parameters) if each.optional), len(self.parameters))

    @property
    def signature(self) -> str:
        names = (
            f"{each.name}…" if each.kind is ArgumentKind.REST else f"[{each.name}]" if each.optional else each.name
            for each in self.parameters
        )
        return f"{self.name}({', '.join(names)})"
