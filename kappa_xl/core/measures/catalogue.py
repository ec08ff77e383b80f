"""The measures that can be asked for by name. Every list of them, in help, errors, docs and workbooks, is from here."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..arguments import Floats, Indices, KappaError, Numbers, order
from ..johnson.measures import johnson_kappa
from ..limits import MAX_JOHNSON_ORDER, MAX_ORDER
from ..panel import Benchmarks
from .drawdown import annual_return, calmar_ratio, drawdown, risk_adjusted_return, total_return
from .market import Market, annual_alpha, annual_tracking_error, beta, capture
from .moments import info_ratio, return_moments, sample_sd
from .partial_moments import downside_dev, kappa, lpm, omega, sortino, upside_ratio
from .pra import lambda_pra, stutzer, stutzer_ratio
from .undefined import Undefined

DEFAULT_MEASURES = ("omega", "sortino", "kappa_3", "stutzer", "lambda")
DEFAULT_SORT = "sortino"


class Case(NamedTuple):
    """What a measure is taken of. `returns` are periods by funds, and are missing wherever their benchmark is."""

    returns: Floats
    tau: "float | Floats" = 0.0  # one for all funds, or one for each
    benchmark: Benchmarks | None = None
    periods_per_year: "float | Floats" = math.nan  # likewise
    n: float = math.nan
    beside_index: Market | None = None  # its periods are those that each fund shares with its index

    @property
    def market(self) -> Market:
        """Without an index, the benchmark is the index, and nothing is taken off."""
        if self.beside_index is not None:
            return self.beside_index
        if self.benchmark is None:
            raise KappaError("this measure needs an index to compare with")
        return Market(self.returns, self.benchmark.returns, None, self.periods_per_year)

    @property
    def active(self) -> tuple[Floats, "float | Floats", Benchmarks | None]:
        return self.returns, self.tau, self.benchmark

    @property
    def benchmark_returns(self) -> "Floats | None":
        return None if self.benchmark is None else self.benchmark.returns

    @property
    def root_year(self) -> "float | Floats":
        return np.sqrt(self.periods_per_year)

    def only(self, funds: "slice | Indices | list[int]") -> "Case":
        tau, per_year = (
            each[funds] if isinstance(each, np.ndarray) else each for each in (self.tau, self.periods_per_year)
        )
        benchmark = None if self.benchmark is None else Benchmarks(self.benchmark.returns[:, funds])
        index = None if self.beside_index is None else self.beside_index.only(funds)
        return Case(self.returns[:, funds], tau, benchmark, per_year, self.n, index)

    def of_fund(self, fund: int) -> tuple[Floats, float, "Floats | None"]:
        """One fund's returns, threshold and benchmark."""
        tau = self.tau[fund] if isinstance(self.tau, np.ndarray) else self.tau
        return self.returns[:, fund], float(tau), None if self.benchmark is None else self.benchmark.returns[:, fund]


@dataclass(frozen=True)
class Measure:
    name: str  # <n> stands for an order, until `measure_named` fills it in
    label: str
    meaning: str
    function: Callable[[Case], Numbers]
    undefined_when: tuple[Undefined, ...] = ()
    is_ratio: bool = False  # of reward to risk, so it is infinite for a fund that has no risk
    break_even: float = 0.0  # a ratio's value where there is no reward
    number_format: str = "0.000"
    lower_is_better: bool = False
    has_direction: bool = True  # without one, more is neither better nor worse, so it cannot rank
    annual: bool = False  # needs the periods per year
    needs_index: bool = False
    own_returns: bool = False  # takes neither threshold nor benchmark off
    divides_by_benchmark: bool = False  # and takes no threshold
    compounds: bool = False
    follows_path: bool = False  # a hole in the history may hide a part of it
    ranks_as_kappa: bool = False  # of order n
    n: float = math.nan
    highest_order: float = MAX_ORDER

    def of(self, case: Case) -> Numbers:
        return self.function(case._replace(n=self.n))

    @property
    def choice(self) -> str:
        """Its label in a list to choose from, where the order is set elsewhere."""
        return self.label.removesuffix(" <n>")

    @property
    def figure(self) -> str:
        """The same for two measures that are one number under two names."""
        return _SYNONYMS.get(self.name, self.name)

    @property
    def is_per_period(self) -> bool:
        """Whether its size depends on how long a period is."""
        return not (self.annual or self.compounds or self.needs_index)

    @property
    def kappa_order(self) -> float | None:
        """The order of the Kappa that ranks funds as this measure does."""
        return self.n if self.ranks_as_kappa else None


_SYNONYMS = {"sortino": "kappa_2", "sharpe": "info_ratio"}
_NO_LOSS, _NO_SPREAD = (Undefined.NO_LOSS,), (Undefined.NO_SPREAD,)
_INFO_RATIO = Measure(
    name="info_ratio",
    label="Information ratio",
    meaning="The mean over the sample standard deviation",
    function=lambda case: info_ratio(*case.active),
    undefined_when=_NO_SPREAD,
    is_ratio=True,
)
MEASURES = (
    Measure(
        name="omega",
        label="Omega",
        meaning="Gains above the threshold over losses below it",
        function=lambda case: omega(*case.active),
        undefined_when=_NO_LOSS,
        is_ratio=True,
        break_even=1.0,
        ranks_as_kappa=True,
        n=1.0,
    ),
    Measure(
        name="sortino",
        label="Sortino",
        meaning="Kappa of order 2",
        function=lambda case: sortino(*case.active),
        undefined_when=_NO_LOSS,
        is_ratio=True,
        ranks_as_kappa=True,
        n=2.0,
    ),
    Measure(
        name="kappa_<n>",
        label="Kappa <n>",
        meaning="Kappa of any order above 0, as in `kappa_2.5`",
        function=lambda case: kappa(case.returns, case.n, case.tau, case.benchmark),
        undefined_when=_NO_LOSS,
        is_ratio=True,
        ranks_as_kappa=True,
    ),
    Measure(
        name="lpm_<n>",
        label="Lower partial moment <n>",
        meaning="The lower partial moment; order 0 is the chance of a shortfall",
        function=lambda case: lpm(case.returns, case.n, case.tau, case.benchmark),
        number_format="0.00E+00",
        lower_is_better=True,
    ),
    Measure(
        name="stutzer",
        label="Stutzer",
        meaning="The Stutzer index",
        function=lambda case: stutzer(*case.active),
        undefined_when=(Undefined.NO_LOSS, Undefined.LOSING),
        is_ratio=True,
        number_format="0.0000",
    ),
    Measure(
        name="stutzer_ratio",
        label="Stutzer ratio",
        meaning="The Stutzer index on the scale of the Sharpe ratio",
        function=lambda case: stutzer_ratio(*case.active),
        undefined_when=(Undefined.NO_LOSS, Undefined.NO_GAIN),
        is_ratio=True,
    ),
    Measure(
        name="lambda",
        label="Lambda",
        meaning="The downside version of the Stutzer index",
        function=lambda case: lambda_pra(*case.active),
        undefined_when=(Undefined.NO_LOSS, Undefined.LOSING),
        is_ratio=True,
        number_format="0.0000",
    ),
    _INFO_RATIO,
    Measure(
        name="upside_ratio",
        label="Upside ratio",
        meaning="The mean gain per unit of downside deviation",
        function=lambda case: upside_ratio(*case.active),
        undefined_when=_NO_LOSS,
        is_ratio=True,
    ),
    Measure(
        name="johnson_kappa_<n>",
        label="Johnson Kappa <n>",
        meaning="Kappa of the Johnson curve that has the fund's four moments",
        function=lambda case: johnson_kappa(*return_moments(case.returns, case.benchmark), case.n, case.tau),
        undefined_when=(Undefined.NO_SPREAD, Undefined.TWO_VALUES, Undefined.NO_TAIL),
        is_ratio=True,
        highest_order=MAX_JOHNSON_ORDER,
    ),
    replace(_INFO_RATIO, name="sharpe", label="Sharpe", meaning="The same as `info_ratio`"),
    Measure(
        name="sharpe_annual",
        label="Annual Sharpe",
        meaning="`sharpe` × √P",
        function=lambda case: info_ratio(*case.active) * case.root_year,
        undefined_when=_NO_SPREAD,
        is_ratio=True,
        number_format="0.00",
        annual=True,
    ),
    Measure(
        name="sortino_annual",
        label="Annual Sortino",
        meaning="`sortino` × √P",
        function=lambda case: sortino(*case.active) * case.root_year,
        undefined_when=_NO_LOSS,
        is_ratio=True,
        number_format="0.00",
        annual=True,
        ranks_as_kappa=True,
        n=2.0,
    ),
    Measure(
        name="return_annual",
        label="Annual return",
        meaning="The geometric mean return for a year",
        function=lambda case: annual_return(case.returns, case.periods_per_year),
        number_format="0.0%",
        annual=True,
        own_returns=True,
        compounds=True,
    ),
    Measure(
        name="volatility_annual",
        label="Annual volatility",
        meaning="The sample standard deviation × √P",
        function=lambda case: sample_sd(case.returns) * case.root_year,
        undefined_when=_NO_SPREAD,
        number_format="0.0%",
        lower_is_better=True,
        annual=True,
        own_returns=True,
    ),
    Measure(
        name="downside_deviation",
        label="Downside deviation",
        meaning="√LPM₂",
        function=lambda case: downside_dev(*case.active),
        number_format="0.00%",
        lower_is_better=True,
    ),
    Measure(
        name="max_drawdown",
        label="Maximum drawdown",
        meaning="The largest fall from a peak or from the starting capital, as a positive fraction",
        function=lambda case: drawdown(case.returns),
        number_format="0.0%",
        lower_is_better=True,
        own_returns=True,
        compounds=True,
        follows_path=True,
    ),
    Measure(
        name="calmar",
        label="Calmar",
        meaning="`return_annual` / `max_drawdown`",
        function=lambda case: calmar_ratio(case.returns, case.periods_per_year),
        undefined_when=(Undefined.NO_FALL,),
        is_ratio=True,
        number_format="0.00",
        annual=True,
        own_returns=True,
        compounds=True,
        follows_path=True,
    ),
    Measure(
        name="beta",
        label="Beta",
        meaning="The least-squares slope of the fund on its index, both less the benchmark",
        function=lambda case: beta(case.market),
        undefined_when=(Undefined.FLAT_INDEX,),
        number_format="0.00",
        has_direction=False,
        needs_index=True,
    ),
    Measure(
        name="alpha_annual",
        label="Annual alpha",
        meaning="(1 + the intercept of that line)^P − 1",
        function=lambda case: annual_alpha(case.market),
        undefined_when=(Undefined.FLAT_INDEX,),
        number_format="0.0%",
        annual=True,
        needs_index=True,
        compounds=True,
    ),
    Measure(
        name="tracking_error_annual",
        label="Tracking error",
        meaning="The sample standard deviation of the fund less its index, × √P",
        function=lambda case: annual_tracking_error(case.market),
        undefined_when=(Undefined.FLAT_INDEX,),
        number_format="0.0%",
        lower_is_better=True,
        annual=True,
        needs_index=True,
    ),
    Measure(
        name="up_capture",
        label="Up capture",
        meaning="The fund's annual return over its index's, on the periods in which the index rose",
        function=lambda case: capture(case.market, np.greater),
        undefined_when=(Undefined.INDEX_NEVER_RISES,),
        number_format="0.0%",
        annual=True,
        needs_index=True,
        compounds=True,
    ),
    Measure(
        name="down_capture",
        label="Down capture",
        meaning="The same, on those in which it fell",
        function=lambda case: capture(case.market, np.less),
        undefined_when=(Undefined.INDEX_NEVER_FALLS,),
        number_format="0.0%",
        lower_is_better=True,
        annual=True,
        needs_index=True,
        compounds=True,
    ),
    Measure(
        name="skewness",
        label="Skewness",
        meaning="As `RETURN_MOMENTS` gives it, so less the benchmark",
        function=lambda case: return_moments(case.returns, case.benchmark).skew,
        undefined_when=_NO_SPREAD,
        number_format="0.00",
        has_direction=False,
    ),
    Measure(
        name="kurtosis",
        label="Kurtosis",
        meaning="Likewise. It is raw: 3 for a normal curve",
        function=lambda case: return_moments(case.returns, case.benchmark).kurt,
        undefined_when=_NO_SPREAD,
        number_format="0.00",
        has_direction=False,
    ),
    Measure(
        name="return_total",
        label="Total return",
        meaning="The compounded return over the whole period, however short",
        function=lambda case: total_return(case.returns),
        number_format="0.0%",
        own_returns=True,
        compounds=True,
    ),
    Measure(
        name="risk_adjusted_return",
        label="Risk-adjusted return",
        meaning="mean((1 + g)^−2)^(−P/2) − 1, where 1 + g = (1 + return) / (1 + benchmark). It takes no threshold",
        function=lambda case: risk_adjusted_return(case.returns, case.benchmark_returns, case.periods_per_year),
        number_format="0.0%",
        annual=True,
        divides_by_benchmark=True,
        compounds=True,
    ),
)
MEASURE_NAMES = ", ".join(measure.name for measure in MEASURES)
_BY_NAME = {measure.name: measure for measure in MEASURES}


def measure_named(name: str) -> Measure:
    key = str(name).strip().lower()
    key = "lambda" if key == "lambda_pra" else key
    if key in _BY_NAME and "<" not in key:
        return _BY_NAME[key]
    match = re.fullmatch(r"([a-z_]+_)(-?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)", key)
    if match and (family := _BY_NAME.get(f"{match[1]}<n>")):
        n = float(order(float(match[2]), family.highest_order, allow_zero=family.lower_is_better))
        name, label = (text.replace("<n>", f"{n:.15g}") for text in (family.name, family.label))
        return replace(family, name=name, label=label, n=n)
    raise KappaError(f'"{name}" is not a measure; choose from {MEASURE_NAMES}')


def measure_choice(name: str) -> str:
    """The entry in such a list for a measure's or a family's name. Any other text stays as it is."""
    key = name.strip().lower()
    return next((each.choice for each in MEASURES if key == each.name.removesuffix("_<n>")), name)


def measure_called(text: str, n: float) -> Measure:
    """By its name or its label. A family without an order, such as "Kappa", takes `n`."""
    choice = measure_choice(text).strip().lower()
    found = next((each for each in MEASURES if choice == each.choice.lower()), None)
    return measure_named(found.name.replace("<n>", repr(float(n))) if found else text)


def chosen_measures(names: str | Iterable[str] | None, by: str | None = None) -> tuple[list[Measure], Measure]:
    """The columns of a table and the one to rank by: `by`, else the first named that can rank, else Sortino."""
    entries = [names] if isinstance(names, str) else [] if names is None else names
    measures = [measure_named(word) for entry in entries for word in re.split(r"[,;\s]+", str(entry)) if word]
    first = next((measure for measure in measures if measure.has_direction), measure_named(DEFAULT_SORT))
    leader = able_to_rank(measure_named(by)) if by else first
    columns = [*(measures or map(measure_named, DEFAULT_MEASURES)), leader]
    return each_once(columns), leader


def able_to_rank(measure: Measure) -> Measure:
    if not measure.has_direction:
        raise KappaError(f"{measure.name} has no better direction, so funds cannot be ranked by it")
    return measure


def each_once(measures: list[Measure]) -> list[Measure]:
    return list({measure.name: measure for measure in measures}.values())
