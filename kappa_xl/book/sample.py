"""The synthetic returns that the template ships with."""

import numpy as np
import pandas as pd

from ..core.johnson.measures import johnson_inv
from ..frames.inputs import as_funds
from .contents import Contents
from .printed import HFR_MOMENTS

_MONTHS = 158  # as many as Kaplan and Knowles had
_SEED = 2004


def synthetic_returns() -> pd.DataFrame:
    """Evenly spread quantiles of each Table 1 curve, shuffled along a common market factor."""
    random = np.random.default_rng(_SEED)
    market, chances = random.normal(size=_MONTHS), (np.arange(_MONTHS) + 0.5) / _MONTHS
    funds = {}
    for name, moments in HFR_MOMENTS.items():
        luck = (-market if name == "Short Selling" else market) + random.normal(size=_MONTHS)
        funds[f"Synthetic {name}"] = np.round(johnson_inv(chances, *moments)[luck.argsort().argsort()] / 100, 4)
    return pd.DataFrame(funds, index=pd.date_range("2011-01-31", periods=_MONTHS, freq="ME", name="date"))


def sample_contents() -> Contents:
    source = "The sample returns are synthetic: made up from the moments in Table 1 of Kaplan and Knowles."
    return Contents(as_funds(synthetic_returns()), source, least_periods=600)
