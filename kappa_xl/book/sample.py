"""The synthetic returns that the template ships with."""

import numpy as np
import pandas as pd

from ..core.arguments import Floats
from ..core.johnson.measures import johnson_inv
from ..frames.inputs import as_funds
from ..grid.columns.roles import INDEX_NOTE
from ..grid.fund_list import SAMPLE_PREFIX
from ..grid.verdict import Instruction, Role
from .contents import Contents, Edition
from .printed import HFR_MOMENTS

_MONTHS = 158  # as many as Kaplan and Knowles had
_SEED, _ROOM = 2004, 600
# Not as percentages, since those cells would keep that format for whatever is typed over them.
_HELD = {
    "Convertible Arbitrage": "20",
    "Emerging Markets": "15",
    "Equity Hedge": "30",
    "Event-Driven": "25",
    "Fund of Funds": "10",
}
_DIRECTIONAL = ("Securities", "Emerging Markets", "Equity Hedge", "Non-hedge", "Event-Driven", "Short Selling")


def _market(random: np.random.Generator) -> Floats:
    return random.normal(size=_MONTHS)


def synthetic_returns() -> pd.DataFrame:
    """Evenly spread quantiles of each Table 1 curve, shuffled along a common market factor."""
    random = np.random.default_rng(_SEED)
    market, chances = _market(random), (np.arange(_MONTHS) + 0.5) / _MONTHS
    funds = {}
    for name, moments in HFR_MOMENTS.items():
        luck = (-market if name == "Short Selling" else market) + random.normal(size=_MONTHS)
        funds[SAMPLE_PREFIX + name] = np.round(johnson_inv(chances, *moments)[luck.argsort().argsort()] / 100, 4)
    return pd.DataFrame(funds, index=_dates())


def synthetic_index() -> "pd.Series[float]":
    """That factor, at about the return and risk of shares."""
    returns = np.round(0.008 + 0.04 * _market(np.random.default_rng(_SEED)), 4)
    return pd.Series(returns, _dates(), name="Synthetic Market Index")


def _dates() -> pd.DatetimeIndex:
    return pd.date_range("2011-01-31", periods=_MONTHS, freq="ME", name="date")


def sample_contents(edition: Edition = Edition.ADD_IN) -> Contents:
    """The portable edition has no use for the index."""
    source = "The sample returns are synthetic: made up from the moments in Table 1 of Kaplan and Knowles."
    returns, index = synthetic_returns(), synthetic_index()
    groups = {name: "Directional" if name.endswith(_DIRECTIONAL) else "Low volatility" for name in returns}
    entries = [(name, Instruction(group=group, is_sample=True)) for name, group in groups.items()]
    if edition is Edition.PORTABLE:
        return Contents(as_funds(returns), source, entries=tuple(entries))
    entries = [(name, each._replace(weight=_HELD.get(name.removeprefix(SAMPLE_PREFIX), ""))) for name, each in entries]
    entries.append((index.name, Instruction(Role.INDEX, is_sample=True)))
    funds = as_funds(returns.join(index))._replace(unranked={len(groups): INDEX_NOTE})
    return Contents(funds, source, entries=tuple(entries), least_periods=_ROOM)
