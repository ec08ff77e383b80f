"""The parameters of the worksheet functions, with the help that the hosts show for them."""

from ..compare.period import REVIEW_PERIODS
from ..core.measures.forsey_sortino import DEFAULT_DRAWS
from ..core.what_if.factsheet import MONTHS_A_YEAR
from ..request.settings import SETTINGS, Job, panel_settings
from .spec import ArgumentKind, Parameter


def _optional(name: str, kind: ArgumentKind, help: str, default: float | str | None = None) -> Parameter:
    return Parameter(name, kind, help, True, default)


def single(parameter: Parameter) -> Parameter:
    """The parameter for a function whose result cannot spill over it."""
    return parameter._replace(kind=ArgumentKind.NUMBER)


RETURNS = Parameter(
    "returns", ArgumentKind.SERIES, "One fund's returns, with or without their dates. A header is skipped."
)
ANY_RETURNS = RETURNS._replace(may_be_one_return=True)
RETURNS_A = RETURNS._replace(name="returns_a", help="The first fund's returns.")
RETURNS_B = RETURNS._replace(name="returns_b", help="The second fund's returns.")
HISTORY = Parameter(
    "returns", ArgumentKind.CELLS, "One fund's decimal returns: with their dates or years, or oldest first."
)
PANEL = Parameter("panel", ArgumentKind.PANEL, "One fund per column. It may have a header row and a date column.")
TABLE = Parameter("table", ArgumentKind.PANEL, "One column for each measure or ranking, and one row per fund.")
BENCHMARK = _optional(
    "benchmark", ArgumentKind.BENCHMARK, "An index's or a bill's returns for the same periods, which are subtracted."
)
N = _optional("n", ArgumentKind.NUMBERS, "The order: any number above 0. 2 if omitted.", 2.0)
LPM_N = N._replace(help="The order: 0 or more. 2 if omitted.")
TAU = _optional(
    "tau",
    ArgumentKind.NUMBERS,
    "One threshold for the same period as the mean. 0 if omitted. For a benchmark, give the moments net of it.",
    0.0,
)
_RATE_IS_BENCHMARK = "Give a rate that changes as benchmark."
TAU_OF_RETURNS = TAU._replace(
    help=f'One threshold per period, or "5%/year" if the returns have dates. 0 if omitted. {_RATE_IS_BENCHMARK}'
)
THRESHOLD_AND_BENCHMARK = (TAU_OF_RETURNS, BENCHMARK)
RATE = TAU_OF_RETURNS._replace(kind=ArgumentKind.RATE)

_OR_A_RANGE = "Or returns: with their dates, or on the same rows as the panel."
# The settings that are more than one number or word in a cell.
_SETTING_KINDS = {
    "tau": (ArgumentKind.RATE, _RATE_IS_BENCHMARK),
    "benchmark": (ArgumentKind.COLUMN, _OR_A_RANGE),
    "index": (ArgumentKind.COLUMN, _OR_A_RANGE),
    "fund_list": (ArgumentKind.CELLS, "Its first row has those words as titles."),
}


def setting(name: str) -> Parameter:
    declared = SETTINGS[name]
    choices = (
        "FALSE if omitted." if declared.is_switch else f"One of {', '.join(declared.choices)}." * bool(declared.choices)
    )
    kind, more = _SETTING_KINDS.get(name, (ArgumentKind.SETTING, choices))
    default = RATE.default if kind is ArgumentKind.RATE else None
    return Parameter(name, kind, f"{declared.help} {more}".rstrip(), True, default, is_setting=True)


def with_settings(job: Job, *first: Parameter | str) -> tuple[Parameter, ...]:
    """These parameters, where a name stands for a setting, and then the job's other settings."""
    others = (each.name for each in panel_settings(job) if each.name not in first)
    return tuple(setting(each) if isinstance(each, str) else each for each in (*first, *others))


MU = Parameter("mu", ArgumentKind.NUMBERS, "The mean return of one period, such as a month.")
SD = Parameter("sd", ArgumentKind.NUMBERS, "The standard deviation of one period's return, above 0.")
SKEW = Parameter("skew", ArgumentKind.NUMBERS, "The skewness.")
KURT = Parameter(
    "kurt", ArgumentKind.NUMBERS, "Raw kurtosis: 3 for a normal curve. Excel's KURT is excess kurtosis, so add 3."
)
MOMENTS = (MU, SD, SKEW, KURT)
MOMENT_ROWS = Parameter(
    "moments", ArgumentKind.MOMENTS, "A row of mean, SD, skewness and raw kurtosis for one period, or several rows."
)
FACTSHEET = (
    Parameter("annual_return", ArgumentKind.NUMBERS, "The compound return for a year: 9% or 0.09."),
    Parameter("annual_volatility", ArgumentKind.NUMBERS, "The volatility for a year: 6% or 0.06."),
    SKEW._replace(help="The skewness of the periodic returns, as Excel's SKEW gives it."),
    Parameter("excess_kurt", ArgumentKind.NUMBERS, "Their excess kurtosis, as Excel's KURT: 0 for a normal curve."),
    _optional(
        "periods_per_year",
        ArgumentKind.NUMBERS_OR_BLANKS,
        "How many returns make a year. 12 if omitted.",
        MONTHS_A_YEAR,
    ),
    _optional(
        "periods",
        ArgumentKind.NUMBERS_OR_BLANKS,
        "How many returns there were. With it, sample corrections are undone.",
    ),
)
HISTORY_LENGTH = Parameter("periods", ArgumentKind.NUMBERS, "How many returns the moments are of.")
ADDED_RETURNS = Parameter("returns", ArgumentKind.RETURN_LIST, "The return to add, or a range of several.")
TARGET = Parameter("target", ArgumentKind.NUMBERS, "The Kappa to reach, above -1.")
RISING_N = N._replace(help="The order: any number from 1 up. 2 if omitted.")
X = Parameter("x", ArgumentKind.NUMBERS, "The return at which to evaluate the curve.")
P = Parameter("p", ArgumentKind.NUMBERS, "A probability above 0 and below 1.")
CUMULATIVE = _optional(
    "cumulative", ArgumentKind.NUMBERS, "TRUE for the probability, FALSE for the density. TRUE if omitted.", 1.0
)
CURVE = (
    Parameter("family", ArgumentKind.WORDS, "SU, SB, SL or SN."),
    Parameter("gamma", ArgumentKind.NUMBERS, "The shape parameter that sets the skew."),
    Parameter("delta", ArgumentKind.NUMBERS, "The shape parameter that sets the tails, above 0."),
    Parameter("xi", ArgumentKind.NUMBERS, "The location."),
    Parameter("lam", ArgumentKind.NUMBERS, "The scale, above 0. For SL it is negative when the skew is."),
)

MEASURE = Parameter("measure", ArgumentKind.WORD, "The name of a measure, such as stutzer, lambda, sortino or kappa_3.")
MEASURES = _optional(
    "measures", ArgumentKind.WORD_LIST, "Such as sortino, kappa_3, lambda or beta. Ranks by the first."
)
REVIEW_MEASURE = _optional(
    "measure", ArgumentKind.SETTING, "What to rank by: a measure of KAPPA_TABLE. sortino if omitted."
)
PERIODS = _optional(
    "periods", ArgumentKind.CELLS, f'Periods in cells, or in one text. "{",".join(REVIEW_PERIODS)}" if omitted.'
)
COEFFICIENTS = Parameter(
    "coefficients", ArgumentKind.NUMBER_LIST, "a2, a3, ... of the loss penalty; none may be negative."
)
RISK_AVERSION = _optional(
    "risk_aversion", ArgumentKind.NUMBERS, "The investor's risk aversion, above 0. 1 if omitted.", 1.0
)
INFO_RATIO = Parameter(
    "info_ratio", ArgumentKind.NUMBERS, "Mean over standard deviation of the active returns, per period."
)

BOUNDED_MU = MU._replace(help="The mean return of the period that the MAR is for, such as a year.")
BOUNDED_SD = SD._replace(help="The standard deviation of that period's return, above 0.")
EXTREME = Parameter(
    "extreme", ArgumentKind.NUMBERS, "The bound of the curve: a minimum if below the mean, else a maximum."
)
MAR = Parameter("mar", ArgumentKind.NUMBERS, "The minimum acceptable return, in the units of the mean.")
ANNUAL_MAR = MAR._replace(help="The minimum acceptable return for a year, as a decimal.")
PERIODS_PER_YEAR = _optional(
    "periods_per_year", ArgumentKind.NUMBER, "How many returns make a year. If omitted, from the dates, or else 12."
)
DRAWS = _optional("draws", ArgumentKind.NUMBER, f"How many years to draw. {DEFAULT_DRAWS:,} if omitted.", DEFAULT_DRAWS)
SEED = _optional("seed", ArgumentKind.NUMBER, "A whole number that fixes the random draws. 0 if omitted.", 0.0)
LEVEL = _optional("level", ArgumentKind.NUMBER, "The confidence level, from 0.5 to 0.99. 0.9 if omitted.", 0.9)
RESAMPLING = (LEVEL, SEED, BENCHMARK)

IN_TIME_ORDER = Parameter(
    "returns", ArgumentKind.CELLS, "Returns with their dates or years, or oldest first. A column for each fund."
)
WINDOW = Parameter("window", ArgumentKind.NUMBER, "How many periods each result covers.")
ROLLING_MEASURE = _optional(
    "measure", ArgumentKind.WORD, "The name of any measure of KAPPA_TABLE. sortino if omitted.", "sortino"
)
YEAR_IF_ANNUAL = _optional(
    "periods_per_year", ArgumentKind.SETTING, "How many returns make a year. Without dates, an annual measure needs it."
)
PORTFOLIO_N = _optional("n", ArgumentKind.NUMBER, "The order: any number from 1 to 20. 2 if omitted.", 2.0)
HOLDINGS_N = PORTFOLIO_N._replace(help=RISING_N.help)
WEIGHTS = Parameter("weights", ArgumentKind.CELLS, "Two columns: the held funds' names, and their shares or amounts.")
BOUNDS = (
    _optional("lower", ArgumentKind.PER_FUND, "The least weight: one number, or one for each fund. 0 if omitted.", 0.0),
    _optional(
        "upper", ArgumentKind.PER_FUND, "The largest weight: one number, or one for each fund. 1 if omitted.", 1.0
    ),
)

VIEW = Parameter(
    "view", ArgumentKind.WORD, "Which table: table, review, changes, facts, columns, robustness and others."
)
PASTE = Parameter("panel", ArgumentKind.CELLS, "Returns in any layout, which are read and checked as a file is.")
REPORT_SETTINGS = _optional(
    "settings", ArgumentKind.CELLS, "A row for each setting: its name, then its value or values."
)
MORE_SETTINGS = REPORT_SETTINGS._replace(name="more_settings", help="Further rows of settings.")
FUND_LIST = _optional(
    "fund_list", ArgumentKind.CELLS, "A row of titles (name, role, units, group, index, weight), then the entries."
)
PUBLISHED = _optional("published", ArgumentKind.CELLS, "The values of an earlier review, which changes are against.")
FACTSHEETS = _optional(
    "factsheets",
    ArgumentKind.CELLS,
    "A row for each manager: name, group, the four figures, the number of returns and the as-of date.",
)

NAMES = _optional(
    "names", ArgumentKind.NAMES, "A column of fund names. Every fund of the panel, in its order, if omitted."
)
FIGURES = MEASURES._replace(
    help="Measures such as sortino or kappa_3, and rank, group_rank, quartile, periods, note or fund. "
    "Ranks are by the first measure. sortino if omitted."
)

FUNCTION_NAME = Parameter("function_name", ArgumentKind.WORD, "The name of a kappa-xl function, in quotes.")
ARGS = _optional("args", ArgumentKind.REST, "That function's arguments, in its own order.")
