"""Turns the readable source in `formulas/` into the names that a workbook stores.

A definition is `NAME(parameter, [optional]) =` and an indented body, under a comment that is its help. Functions
and names are in capitals, and variables in lower case. `<CONSTANT>` takes its value from the core.
"""

import re
from collections.abc import Iterable
from importlib.resources import files
from typing import NamedTuple

from ...compare.calendars import markets
from ...compare.calendars.frequency import FREQUENCIES, LONGEST_HOLIDAY, REGULAR_SHARE
from ...compare.calendars.pace import LONGEST_CLOSURE
from ...core.arguments import EPSILON
from ...core.limits import MAX_ORDER
from ...grid.columns import rates
from ...grid.units.placeholders import CODES
from ...grid.words import FUND_WORDS
from ...sheet import FUNCTIONS

LARGEST_USUAL_RETURN = 0.25
SUMMARY_WORDS = ("total", "sum", "average", "avg", "mean", "median", "ytd", "cumulative", "stdev", "std dev", "volume")
RATE_WORDS = ("risk free", "riskfree", "t bill", "t bills", "tbill", "libor", "euribor", "sofr", "sonia", "estr")
LONGEST_FORMULA, LONGEST_COMMENT = 8192, 255

_NEWER = (
    *("FILTER", "SORT"),
    *("HSTACK", "ISOMITTED", "LAMBDA", "LET", "MAP", "REDUCE", "SCAN", "SEQUENCE", "TAKE", "DROP", "TOCOL", "TOROW"),
    *("UNIQUE", "UNICODE", "NORM.S.DIST", "NORM.S.INV"),
)
_DEFINITION = re.compile(
    r"^(?P<comment>(?://.*\n)*)(?P<name>[A-Z]\w+)\((?P<parameters>.*)\) =\n(?P<body>(?: .*\n)+)", re.M
)
_TEXT = re.compile(r'("(?:[^"]|"")*")')


class Lambda(NamedTuple):
    name: str
    typed: str  # as it would be typed in Excel's Name Manager
    help: str

    @property
    def is_public(self) -> bool:
        return self.name in FUNCTIONS


def _array(items: Iterable[float | str]) -> str:
    return "{" + ";".join(f'"{item}"' if isinstance(item, str) else f"{item:.15G}" for item in items) + "}"


_CONSTANTS = {
    "LARGEST": "1E+100",
    "SKIPPED": "1E+101",
    "WORDING": "1E+102",
    "EPSILON": f"{EPSILON:.15G}",
    "MAX_ORDER": f"{MAX_ORDER:.0f}",
    "LARGE_CODES": _array(code for code in CODES if abs(code) > 10),
    "SMALL_CODES": _array(code for code in CODES if abs(code) < 10),
    "REGULAR_SHARE": str(REGULAR_SHARE),
    "LONGEST_HOLIDAY": str(LONGEST_HOLIDAY),
    "LONGEST_CLOSURE": str(LONGEST_CLOSURE),
    "YEAR": str(markets.YEAR),
    "ENOUGH_FOR_A_WEEK": str(markets.ENOUGH_FOR_A_WEEK),
    "LEAST_AS_USUAL": str(markets.NEAR_252[0]),
    "MOST_AS_USUAL": str(markets.NEAR_252[1]),
    "SHORTEST_GAPS": _array(each.shortest for each in FREQUENCIES),
    "LONGEST_GAPS": _array(each.longest for each in FREQUENCIES),
    "PERIODS_A_YEAR": _array(each.per_year for each in FREQUENCIES),
    "LARGEST_USUAL_RETURN": str(LARGEST_USUAL_RETURN),
    "SIGN_CHANGES": str(rates.SIGN_CHANGES),
    "TINY_SPREAD": str(rates.TINY_SPREAD),
    "TINY_MEAN": str(rates.TINY_MEAN),
    "PERSISTENT": str(rates.PERSISTENT),
    "LEAST_RATE_PERIODS": str(rates.LEAST_PERIODS),
    "SUMMARY_WORDS": _array(SUMMARY_WORDS),
    "FUND_WORDS": _array(FUND_WORDS),
    "RATE_WORDS": _array(RATE_WORDS),
}


def lambdas() -> list[Lambda]:
    sources = sorted((files(__package__) / "formulas").iterdir(), key=lambda source: source.name)
    return [_read(match) for source in sources for match in _DEFINITION.finditer(source.read_text(encoding="utf-8"))]


def _read(definition: re.Match[str]) -> Lambda:
    name, body = definition["name"], re.sub(r"//.*", "", definition["body"])
    pieces = _TEXT.split(f"LAMBDA({definition['parameters']},{body})")
    pieces[::2] = (re.sub(r"\s+", "", piece) for piece in pieces[::2])
    comment = " ".join(definition["comment"].replace("//", "").split())
    return Lambda(
        name, _with_constants("".join(pieces)), _help(name) if name in FUNCTIONS else _with_constants(comment)
    )


def _with_constants(text: str) -> str:
    return re.sub(r"<([A-Z_]+)>", lambda constant: _CONSTANTS[constant[1]], text)


def _help(name: str) -> str:
    function = FUNCTIONS[name]
    defaults = [f"{each.name} = {each.default:g}" for each in function.parameters if isinstance(each.default, float)]
    omitted = [f"If omitted, {' and '.join(defaults)}."] * bool(defaults)
    kurtosis = ["kurt is raw: add 3 to Excel's KURT."] * (name == "JOHNSON_KAPPA")
    return " ".join([f"{function.signature}:", function.summary, *omitted, *kurtosis])


def stored(typed: str) -> str:
    """With the prefixes that the file format puts on variables and on Excel's newer functions."""
    pieces = _TEXT.split(typed)
    pieces[::2] = (re.sub(r"\[[a-z_]+\]|\b[a-z][a-z_]*\b|[A-Z][\w.]*(?=\()", _prefixed, piece) for piece in pieces[::2])
    return "".join(pieces)


def _prefixed(match: re.Match[str]) -> str:
    word = match[0]
    if word.startswith("["):
        return f"_xlop.{word[1:-1]}"
    if word.islower():
        return f"_xlpm.{word}"
    return f"_xlfn._xlws.{word}" if word in _NEWER[:2] else f"_xlfn.{word}" if word in _NEWER else word
