"""The measures that the portable Ranking can show, as formulas of one fund's returns."""

from ...core.arguments import KappaError
from ...core.measures.catalogue import Measure, measure_called
from ...core.measures.undefined import Undefined
from ...messages import Remedy
from .cells import LESS, TABLE
from .lambdas import LONGEST_FORMULA, stored

ON_RANKING = "KX_PER_PERIOD(Threshold,ThresholdBasis,per_year)"
ACTIVE = "KX_LESS(returns,other,0,BenchmarkNumber>0)"
# By family, in the variables of `of_fund`.
_FORMULAS = {
    "kappa": "KX_KAPPA(excess,{n},target)",
    "johnson_kappa": f"KX_JOHNSON_FIGURE({ACTIVE},{{n}},target,mean,returns)",
    "lpm": "KX_LPM(excess,{n})",
    "omega": "KX_OMEGA(excess)",
    "sortino": "KX_KAPPA(excess,2,target)",
    "stutzer": "KX_PRA(excess,target,FALSE)",
    "lambda": "KX_PRA(excess,target,TRUE)",
    "info_ratio": "KX_INFO_RATIO(excess,target)",
    "sharpe": "KX_INFO_RATIO(excess,target)",
    "upside_ratio": "KX_UPSIDE_RATIO(excess)",
    "downside_deviation": "SQRT(KX_LPM(excess,2))",
    "sharpe_annual": "KX_INFO_RATIO(excess,target)*SQRT(per_year)",
    "sortino_annual": "KX_KAPPA(excess,2,target)*SQRT(per_year)",
    "return_annual": "KX_ANNUAL_RETURN(log_growth,per_year)",
    "return_total": "KX_EXPM1(SUM(log_growth))",
    "risk_adjusted_return": "KX_RISK_ADJUSTED(log_growth,KX_LOG_GROWTH(other,per_year),per_year)",
    "max_drawdown": "KX_DRAWDOWN(log_growth)",
    "calmar": "KX_ANNUAL_RETURN(log_growth,per_year)/KX_DRAWDOWN(log_growth)",
}
_WITH_ORDER = ("kappa", "johnson_kappa", "lpm")
# When each cause puts a ratio off its scale. Only a fitted curve shows whether it has a tail.
_OFF_THE_SCALE = {
    Undefined.NO_LOSS: "MIN(excess)>=0",
    Undefined.LOSING: "mean<0",
    Undefined.NO_FALL: "MIN(log_growth)>=0",
    Undefined.NO_SPREAD: "KX_IS_FLAT(excess,target)",
}
_ROOM_AROUND = 600  # for the rest of the cell's formula
MEANS = ("Mean over the threshold", "Its own mean")


def follows_order(name: str) -> bool:
    """Whether the column takes the order n that is set on Ranking."""
    return name in _WITH_ORDER


def of_fund(fund: str, per_year: str, result: str, target: str = ON_RANKING) -> str:
    """A result in the variables that are named here, from one reading of the returns. The first two are cells."""
    steps = {
        "own": f"KX_COLUMN({TABLE},{fund})",
        "kept": f"KX_KEPT(own,TOROW({LESS}),KX_DATES({TABLE}),WindowStart,WindowEnd)",
        "returns": "FILTER(own,kept)",
        "other": f"FILTER(TOROW({LESS}),kept)",
        "per_year": per_year,
        "target": target,
        "excess": "KX_LESS(returns,other,target,BenchmarkNumber>0)",
        "log_growth": "KX_LOG_GROWTH(returns,per_year)",
        "mean": "KX_MEAN(excess,target)",
        "own_mean": "KX_MEAN(returns,0)",
    }
    return f"LET({','.join(f'{name},{step}' for name, step in steps.items())},{result})"


def figures_of(fund: str, per_year: str, names: list[str]) -> str:
    """A row with these measures and the `MEANS`."""
    figures = ",".join(f"IFERROR({formula},NoValue)" for formula in (*map(formula_of, names), "mean", "own_mean"))
    formula = of_fund(fund, per_year, f"HSTACK({figures})")
    if len(stored(formula)) > LONGEST_FORMULA - _ROOM_AROUND:
        raise KappaError("the portable edition cannot hold so many measures", Remedy("choose fewer"))
    return formula


def formula_of(name: str, order: str = "KappaOrder") -> str:
    """`order` is the cell that a family takes its own from."""
    measure: Measure = measure_called(name, 2)
    family = next((each for each in _WITH_ORDER if measure.name.startswith(f"{each}_")), measure.name)
    if family not in _FORMULAS:
        raise KappaError(f"the portable edition has no {name}", Remedy("leave it out"))
    formula = _FORMULAS[family].format(n=order if follows_order(name) else f"{measure.n:.15G}")
    if not measure.is_ratio or Undefined.NO_TAIL in measure.undefined_when:
        return formula
    is_off = f"OR({','.join(_OFF_THE_SCALE[cause] for cause in measure.undefined_when)})"
    is_off = f"AND(N(per_year)>0,{is_off})" if measure.annual else is_off
    return f"IFERROR({formula},IF({is_off},KX_SIDE({'own_mean' if measure.own_returns else 'mean'},returns),#N/A))"


def cause_on(side: int, measure: Measure) -> str:
    """Why a fund is ahead of all that have a value (1) or behind them (-1), if this measure can put it there."""
    ahead = (Undefined.NO_LOSS, Undefined.NO_FALL, Undefined.NO_TAIL, Undefined.NO_SPREAD)
    causes = ahead if side > 0 else (Undefined.LOSING, Undefined.NO_SPREAD)
    return next((cause.value for cause in causes if cause in measure.undefined_when), "")
