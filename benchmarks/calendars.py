"""What it costs to give each fund its own calendar."""

from functools import partial

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

import kappa_xl as kx

from .released import checked_out, race_release
from .speed import at_most
from .timing import race, table

ONE_CALENDAR_RELEASE = "69ee788"
_DATABASE = """
random = np.random.default_rng(0)
returns = random.standard_t(5, (600, 30_000)) * 0.015 + 0.008
"""
_RAGGED = """
rows = np.arange(600)[:, None]
returns[(rows < random.integers(300, size=30_000)) | (rows > random.integers(400, 800, size=30_000))] = np.nan
"""
_DATED = 'returns = pd.DataFrame(returns, pd.date_range("1975-01-31", periods=600, freq="ME"))'
_PANELS = {
    "default table, 30,000 by 600": _DATED,
    "the same, as an array without dates": "",
    "the same, ragged starts and ends": _RAGGED + _DATED,
}


def one_calendar() -> None:
    with checked_out(ONE_CALENDAR_RELEASE) as released:
        for work, setup in _PANELS.items():
            times = race_release(released, _DATABASE + setup, "kx.kappa_table(returns).sortino.sum()")
            at_most(work, f"release {ONE_CALENDAR_RELEASE}", *times, 1)


def three_calendars() -> None:
    random, days = np.random.default_rng(0), pd.bdate_range("2012-01-02", periods=2501)
    prices = pd.DataFrame(np.exp(np.cumsum(random.normal(0.0006, 0.008, (2501, 1000)), axis=0)), days)
    is_closed = random.random((2501, 3)) < 0.035
    is_closed[:2] = False
    seen = prices.mask(is_closed[:, np.arange(1000) % 3])
    one, three = prices.pct_change()[1:], seen.ffill().pct_change().where(seen.notna())[1:]
    ours, theirs = (partial(kx.kappa_table, returns, period="common") for returns in (three, one))
    shared = seen.dropna().pct_change()[1:]
    assert_allclose(ours().sortino.sort_index(), shared.mean() / (shared.clip(upper=0) ** 2).mean() ** 0.5, rtol=1e-9)
    at_most("`common`, 1,000 daily funds by 2,500 on three calendars", "on one", *race(ours, theirs), 3)


def main() -> None:
    table("work", "baseline", "ours", "baseline's", "ratio", "target")
    one_calendar()
    three_calendars()
