"""Seeded panels in which every column is a fund. None may be lost, or lose its rank."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx

pytestmark = pytest.mark.usefixtures("slow")

ODD_NAMES = [
    "Elm Multi Asset",
    "Elm Low Vol",
    "Elm Total Return",
    "Elm Dividend",
    "Elm Dividend Yield",
    "Elm Shares",
    "Elm Index",
    "Elm Value",
    "TNA",
    "LOW",
    "HD",
    "TRI",
    "OPEN",
    "VOL",
    "DD",
    "SD",
    "ID",
    "Max",
    "Total",
    "Close Brothers",
    "T Rowe Price",
    "High Yield",
    "Floating Rate",
    "Libor Plus",
    "T-Bill Fund",
    "Real Assets",
    "Low Drawdown",
    "Change Capital",
    "Cash Plus",
]
MONTHS_PER_DAY = 1 / 21


def ordinary(random, periods, count, months):
    market = random.normal(0.006 * months, 0.025 * months**0.5, (periods, 1))
    return market * random.random() + random.normal(0.003 * months, 0.025 * months**0.5, (periods, count))


def calm(random, returns, months):
    returns[:, 2:] = random.normal(0.007, random.uniform(0.0005, 0.004), returns[:, 2:].shape) * months


def smooth(random, returns, _):
    weight = random.uniform(0.6, 0.95)
    for period in range(1, len(returns)):
        returns[period, 2:] = weight * returns[period - 1, 2:] + (1 - weight) * returns[period, 2:]


def wild(random, returns, months):
    returns[:, -1] = np.expm1(random.normal(0.02 * months, random.uniform(0.12, 0.35) * months**0.5, len(returns)))


def near_identical(random, returns, months):
    returns[:] = returns[:, :1] + random.normal(0, random.choice([1e-4, 1e-3, 3e-3]) * months**0.5, returns.shape)


def share_classes(random, returns, months):
    returns[:] = returns[:, :1] - random.uniform(0, 0.001, returns.shape[1]) * months


KINDS = {"ordinary": None, "short": None} | {
    each.__name__: each for each in (calm, smooth, wild, near_identical, share_classes)
}


def honest_panel(kind, seed):
    random = np.random.default_rng([seed, list(KINDS).index(kind)])
    periods, count = random.integers(6, 14) if kind == "short" else random.integers(24, 200), random.integers(3, 9)
    is_daily = seed % 5 < 2
    months = MONTHS_PER_DAY if is_daily else 1
    returns = ordinary(random, periods, count, months)
    if KINDS[kind]:
        KINDS[kind](random, returns, months)
    # A calm series that is headed RF is a rate on both grounds.
    odd = ODD_NAMES if kind in ("calm", "smooth", "short") else [*ODD_NAMES, "RF"]
    names = random.choice(odd, count, replace=False).tolist() if seed % 2 else [f"Fund {each}" for each in range(count)]
    dates = pd.date_range("2005-01-03", periods=periods, freq="B" if is_daily else "ME", name="Date")
    return random, pd.DataFrame(returns, dates, names)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("form", ["decimal", "percent", "prices"])
def test_no_fund_and_no_rank_is_lost(read, kind, form):
    for seed in range(20):
        random, returns = honest_panel(kind, seed)
        if form == "prices":
            starts = random.choice([1.5, 10.27, 100, 30_000], returns.shape[1] if seed % 3 else None)
            written = (starts * (1 + returns).cumprod()).round(random.choice([2, 4]))
            expected = written.pct_change()[1:]
        else:
            expected = returns.round(6)
            written = (100 * expected).round(4) if form == "percent" else expected
        found = read(written.to_csv(), "prices" if form == "prices" else "auto").returns
        assert (seed, list(found), found.attrs["unranked"]) == (seed, list(returns), {})
        assert_allclose(found, expected, rtol=0, atol=1e-12, err_msg=f"seed {seed}")
        above_all = float(expected.max(axis=None))
        assert kx.kappa_table(expected, tau=above_all)["rank"].count() == returns.shape[1]
