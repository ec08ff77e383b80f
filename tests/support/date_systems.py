"""One fund's returns under any day zero, and what pandas makes of four years of them."""

import numpy as np
import pandas as pd

RETURNS = pd.Series(
    np.random.default_rng(4).normal(0.006, 0.02, 144).round(4), pd.date_range("2012-01-31", periods=144, freq="ME")
)
PERIOD = "2015-01:2018-12"
_INSIDE = RETURNS["2015":"2018"]
OMEGA_2015_TO_2018 = _INSIDE.clip(lower=0).sum() / -_INSIDE.clip(upper=0).sum()


def serial(day, zero):
    return float((pd.Timestamp(day) - pd.Timestamp(zero)).days)


def paste(zero):
    return [["Date", "Alder"], *([serial(day, zero), value] for day, value in RETURNS.items())]
