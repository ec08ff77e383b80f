"""The measures that can be asked for by name, such as `sortino` or `kappa_2.5`."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from .arguments import KappaError, Numbers, order
from .limits import MAX_ORDER
from .moments import info_ratio
from .partial_moments import kappa, lpm, omega, sortino, upside_ratio
from .pra import lambda_pra, stutzer, stutzer_ratio

DEFAULT_MEASURES = ("omega", "sortino", "kappa_3", "stutzer", "lambda")
DEFAULT_SORT = "sortino"
MEASURE_NAMES = "omega, sortino, kappa_<n>, lpm_<n>, stutzer, stutzer_ratio, lambda, info_ratio, upside_ratio"

_PLAIN: dict[str, Callable[..., Numbers]] = {
    "omega": omega,
    "sortino": sortino,
    "stutzer": stutzer,
    "stutzer_ratio": stutzer_ratio,
    "lambda": lambda_pra,
    "info_ratio": info_ratio,
    "upside_ratio": upside_ratio,
}


class Measure(NamedTuple):
    name: str
    function: Callable[..., Numbers]
    orders: tuple[float, ...] = ()  # the function's own n, if it takes one

    def of(self, returns: Numbers, tau: Numbers = 0, benchmark: Numbers = None) -> Numbers:
        return self.function(returns, *self.orders, tau, benchmark)

    @property
    def kappa_order(self) -> float | None:
        """The order of the Kappa that ranks funds as this measure does."""
        return self.orders[0] if self.function is kappa else {"omega": 1.0, "sortino": 2.0}.get(self.name)

    @property
    def lower_is_better(self) -> bool:
        return self.function is lpm


def measure_named(name: str) -> Measure:
    key = str(name).strip().lower()
    key = "lambda" if key == "lambda_pra" else key
    if key in _PLAIN:
        return Measure(key, _PLAIN[key])
    if match := re.fullmatch(r"(kappa|lpm)_(-?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)", key):
        n = float(order(float(match[2]), MAX_ORDER, allow_zero=match[1] == "lpm"))
        return Measure(f"{match[1]}_{n:.15g}", kappa if match[1] == "kappa" else lpm, (n,))
    raise KappaError(f'"{name}" is not a measure; choose from {MEASURE_NAMES}')


def chosen_measures(names: str | Iterable[str] | None, by: str | None = None) -> tuple[list[Measure], Measure]:
    """The columns of a table and the one to rank by: `by`, else the first named, else Sortino."""
    entries = [names] if isinstance(names, str) else [] if names is None else names
    measures = [measure_named(word) for entry in entries for word in re.split(r"[,;\s]+", str(entry)) if word]
    leader = measure_named(by) if by else measures[0] if measures else measure_named(DEFAULT_SORT)
    return list(dict.fromkeys([*(measures or map(measure_named, DEFAULT_MEASURES)), leader])), leader
