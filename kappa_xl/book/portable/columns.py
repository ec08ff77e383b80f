"""The measures that the portable Ranking can show, as formulas of one fund."""

from ...core.arguments import KappaError
from ...core.measures.catalogue import Measure, measure_called

_ACTIVE = "TauPerPeriod,Less"
# By family. `Less` is the benchmark's return, or 0, in each period that counts, and empty text in the others.
_FORMULAS = {
    "kappa": f"KAPPA({{returns}},{{n}},{_ACTIVE})",
    "johnson_kappa": f"KX_JOHNSON_OF({{returns}},{{n}},{_ACTIVE})",
    "lpm": f"LPM({{returns}},{{n}},{_ACTIVE})",
    "omega": f"OMEGA({{returns}},{_ACTIVE})",
    "sortino": f"SORTINO({{returns}},{_ACTIVE})",
    "stutzer": f"STUTZER({{returns}},{_ACTIVE})",
    "lambda": f"LAMBDA_PRA({{returns}},{_ACTIVE})",
    "info_ratio": f"INFO_RATIO({{returns}},{_ACTIVE})",
    "sharpe": f"INFO_RATIO({{returns}},{_ACTIVE})",
    "upside_ratio": f"UPSIDE_RATIO({{returns}},{_ACTIVE})",
    "downside_deviation": f"DOWNSIDE_DEV({{returns}},{_ACTIVE})",
    "sharpe_annual": f"INFO_RATIO({{returns}},{_ACTIVE})*SQRT(YearLength)",
    "sortino_annual": f"SORTINO({{returns}},{_ACTIVE})*SQRT(YearLength)",
    "return_annual": "KX_ANNUAL_RETURN({returns},Less,YearLength)",
    "max_drawdown": "KX_DRAWDOWN({returns},Less)",
    "calmar": "KX_ANNUAL_RETURN({returns},Less,YearLength)/KX_DRAWDOWN({returns},Less)",
}
_WITH_ORDER = ("kappa", "johnson_kappa", "lpm")


def follows_order(name: str) -> bool:
    """Whether the column takes the order n that is set on Ranking."""
    return name in _WITH_ORDER


def formula_of(name: str, returns: str) -> str:
    measure: Measure = measure_called(name, 2)
    family = next((each for each in _WITH_ORDER if measure.name.startswith(f"{each}_")), measure.name)
    if family not in _FORMULAS:
        raise KappaError(f"the portable edition has no {name}; leave it out, or use rank --static")
    return _FORMULAS[family].format(returns=returns, n="KappaOrder" if follows_order(name) else f"{measure.n:.15G}")
