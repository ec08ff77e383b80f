"""The measures that the portable Ranking can show, as formulas of one fund's returns."""

from ...core.arguments import KappaError
from ...core.measures.catalogue import Measure, measure_called
from ...messages import Remedy
from .cells import LESS, TABLE

# By family, in the variables of `figures_of`.
_FORMULAS = {
    "kappa": "KX_KAPPA(excess,{n},target)",
    "johnson_kappa": "KX_JOHNSON_OF(KX_LESS(returns,other,0,BenchmarkNumber>0),{n},target)",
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
    "max_drawdown": "KX_DRAWDOWN(log_growth)",
    "calmar": "KX_ANNUAL_RETURN(log_growth,per_year)/KX_DRAWDOWN(log_growth)",
}
_WITH_ORDER = ("kappa", "johnson_kappa", "lpm")


def follows_order(name: str) -> bool:
    """Whether the column takes the order n that is set on Ranking."""
    return name in _WITH_ORDER


def figures_of(fund: str, per_year: str, names: list[str]) -> str:
    """A row with these measures, from one reading of the fund's returns. The first two arguments are cells."""
    steps = {
        "own": f"KX_COLUMN({TABLE},{fund})",
        "kept": f"KX_KEPT(own,TOROW({LESS}),KX_DATES({TABLE}),WindowStart,WindowEnd)",
        "returns": "FILTER(own,kept)",
        "other": f"FILTER(TOROW({LESS}),kept)",
        "per_year": per_year,
        "target": "KX_PER_PERIOD(Threshold,ThresholdBasis,per_year)",
        "excess": "KX_LESS(returns,other,target,BenchmarkNumber>0)",
        "log_growth": "KX_LOG_GROWTH(returns,per_year)",
    }
    figures = ",".join(f"IFERROR({_formula_of(name)},NoValue)" for name in names)
    return f"LET({','.join(f'{name},{step}' for name, step in steps.items())},HSTACK({figures}))"


def _formula_of(name: str) -> str:
    measure: Measure = measure_called(name, 2)
    family = next((each for each in _WITH_ORDER if measure.name.startswith(f"{each}_")), measure.name)
    if family not in _FORMULAS:
        raise KappaError(f"the portable edition has no {name}", Remedy("leave it out"))
    return _FORMULAS[family].format(n="KappaOrder" if follows_order(name) else f"{measure.n:.15G}")
