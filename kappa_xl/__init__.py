"""Downside risk-adjusted performance measures. Each worksheet function is here under its name in lower case."""

from typing import TYPE_CHECKING, Any

from .compare.paths import calmar, kappa_rolling, max_drawdown, unsmooth
from .compare.rank_ranges import kappa_rank_interval
from .compare.weights import kappa_weights
from .core.arguments import KappaError
from .core.johnson.measures import johnson_dist, johnson_inv, johnson_kappa, johnson_lpm
from .core.johnson.parameters import johnson_fit, johnson_moments
from .core.measures.forsey_sortino import forsey_sortino, lognormal3_upside
from .core.measures.moments import info_ratio, return_moments
from .core.measures.partial_moments import downside_dev, kappa, lpm, omega, sortino, upside_ratio
from .core.measures.pra import lambda_pra, pra, pra_polynomial, stutzer, stutzer_ratio
from .core.measures.pra_theory import normal_equivalent, pra_exposure
from .core.ranks import rank_correlation
from .core.uncertainty.crossover import kappa_crossover
from .core.uncertainty.interval import kappa_interval
from .version import __version__ as __version__

if TYPE_CHECKING:
    from .frames.ranking import kappa_table
    from .frames.returns import read_returns

__all__ = [
    "KappaError",
    "calmar",
    "downside_dev",
    "forsey_sortino",
    "info_ratio",
    "johnson_dist",
    "johnson_fit",
    "johnson_inv",
    "johnson_kappa",
    "johnson_lpm",
    "johnson_moments",
    "kappa",
    "kappa_crossover",
    "kappa_interval",
    "kappa_rank_interval",
    "kappa_rolling",
    "kappa_table",
    "kappa_weights",
    "lambda_pra",
    "lognormal3_upside",
    "lpm",
    "max_drawdown",
    "normal_equivalent",
    "omega",
    "pra",
    "pra_exposure",
    "pra_polynomial",
    "rank_correlation",
    "read_returns",
    "return_moments",
    "sortino",
    "stutzer",
    "stutzer_ratio",
    "unsmooth",
    "upside_ratio",
]

# These two need pandas, which a worksheet call must not wait for.
_ON_DEMAND = {"read_returns": ".frames.returns", "kappa_table": ".frames.ranking"}


def __getattr__(name: str) -> Any:
    if name not in _ON_DEMAND:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module(_ON_DEMAND[name], __name__), name)
