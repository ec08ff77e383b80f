"""Downside risk-adjusted performance measures. Each worksheet function is here under its name in lower case."""

from typing import TYPE_CHECKING, Any

from .version import __version__ as __version__

if TYPE_CHECKING:
    from .core.arguments import KappaError
    from .core.johnson.measures import johnson_dist, johnson_inv, johnson_shortfall
    from .core.johnson.parameters import johnson_fit, johnson_moments
    from .core.measures.forsey_sortino import lognormal3_upside
    from .core.measures.pra_theory import normal_equivalent
    from .core.ranks import rank_correlation
    from .core.uncertainty.crossover import kappa_crossover
    from .core.what_if.factsheet import moments_from_factsheet
    from .core.what_if.shock import moments_shock
    from .frames.door import KappaWarning
    from .frames.histories import calmar, forsey_sortino, kappa_rolling, max_drawdown, unsmooth
    from .frames.kappa_holdings import kappa_holdings
    from .frames.kappa_review import kappa_review
    from .frames.kappa_table import kappa_table
    from .frames.panels import kappa_rank_interval, kappa_weights
    from .frames.plain import (
        downside_dev,
        info_ratio,
        johnson_kappa,
        johnson_lpm,
        kappa,
        kappa_interval,
        lambda_pra,
        lpm,
        moments_break_even,
        moments_kappa,
        moments_sensitivity,
        omega,
        pra,
        pra_exposure,
        pra_polynomial,
        return_moments,
        sortino,
        stutzer,
        stutzer_ratio,
        upside_ratio,
    )
    from .frames.returns import read_columns, read_returns

__all__ = [
    "KappaError",
    "KappaWarning",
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
    "johnson_shortfall",
    "kappa",
    "kappa_crossover",
    "kappa_holdings",
    "kappa_interval",
    "kappa_rank_interval",
    "kappa_review",
    "kappa_rolling",
    "kappa_table",
    "kappa_weights",
    "lambda_pra",
    "lognormal3_upside",
    "lpm",
    "max_drawdown",
    "moments_break_even",
    "moments_from_factsheet",
    "moments_kappa",
    "moments_sensitivity",
    "moments_shock",
    "normal_equivalent",
    "omega",
    "pra",
    "pra_exposure",
    "pra_polynomial",
    "rank_correlation",
    "read_columns",
    "read_returns",
    "return_moments",
    "sortino",
    "stutzer",
    "stutzer_ratio",
    "unsmooth",
    "upside_ratio",
]

# Each is imported on first need, so that neither a worksheet call nor the installer waits for what it does not use.
_HOMES = {
    ".core.arguments": ("KappaError",),
    ".core.johnson.measures": ("johnson_dist", "johnson_inv", "johnson_shortfall"),
    ".core.johnson.parameters": ("johnson_fit", "johnson_moments"),
    ".core.measures.forsey_sortino": ("lognormal3_upside",),
    ".core.measures.pra_theory": ("normal_equivalent",),
    ".core.ranks": ("rank_correlation",),
    ".core.uncertainty.crossover": ("kappa_crossover",),
    ".core.what_if.factsheet": ("moments_from_factsheet",),
    ".core.what_if.shock": ("moments_shock",),
    ".frames.door": ("KappaWarning",),
    ".frames.histories": ("calmar", "forsey_sortino", "kappa_rolling", "max_drawdown", "unsmooth"),
    ".frames.panels": ("kappa_rank_interval", "kappa_weights"),
    ".frames.kappa_table": ("kappa_table",),
    ".frames.returns": ("read_columns", "read_returns"),
    ".frames.kappa_holdings": ("kappa_holdings",),
    ".frames.kappa_review": ("kappa_review",),
}
_OF_THE_REST = ".frames.plain"


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib import import_module

    home = next((module for module, names in _HOMES.items() if name in names), _OF_THE_REST)
    found = globals()[name] = getattr(import_module(home, __name__), name)
    return found
