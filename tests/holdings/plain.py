"""The holdings in plain pandas, and the month-end case."""

import numpy as np
import pandas as pd
import pytest

from ..month_end.case import FOLDER, GROUPS, MARCH, MARCH_FILE

LIST_FILE = FOLDER / "holdings.csv"
IN_MARCH = (MARCH_FILE, "--list", LIST_FILE)
MANAGERS = MARCH[GROUPS.index]
HELD = {"Alder": 12, "Cedar": 8, "Elm": 5, "Ivy": 10, "Juniper": 15}


def kappa(x, n=2):
    return x.mean() / ((-x).clip(lower=0) ** n).mean() ** (1 / n)


def holdings(returns, weights, n=2, tau=0.0, benchmark=0.0, per_year=12):
    """On the dates that the held funds have, for the funds that have all of those."""
    w = pd.Series(weights) / sum(weights.values())
    x = returns.sub(benchmark, axis=0).dropna(subset=list(w.index)).dropna(axis=1) - tau
    p = x[w.index] @ w
    s = (-p).clip(lower=0)
    risk = (s**n).mean() ** (1 / n)
    m = -x.mul((s ** (n - 1)).where(s > 0, 0), axis=0).mean() / risk ** (n - 1)
    rest = {name: w.drop(name) / w.drop(name).sum() for name in w.index if len(w) > 1}
    own = returns.loc[x.index, x.columns].assign(Portfolio=returns[w.index] @ w)
    value = (1 + own).cumprod()
    return pd.DataFrame(
        {
            "weight": pd.concat([w, pd.Series({"Portfolio": 1.0})]),
            "periods": pd.Series(len(x), own.columns),
            "kappa": kappa(x.assign(Portfolio=p), n),
            "return_share": w * x.mean() / p.mean(),
            "risk_share": w * m / risk,
            "edge": x.mean() - kappa(p, n) * m,
            "kappa_without": pd.Series({name: kappa(x[each.index] @ each, n) for name, each in rest.items()}),
            "kappa_with": kappa((0.05 * x.drop(columns=w.index)).add(0.95 * p, axis=0), n),
            "mean": x.assign(Portfolio=p).mean() + tau,
            "hurdle": kappa(p, n) * m + tau,
            "return_annual": value.iloc[-1] ** (per_year / len(x)) - 1,
            "max_drawdown": (1 - value / value.cummax().clip(lower=1)).max(),
        }
    ).replace(np.inf, np.nan)


def assert_agrees(found, expected):
    """A fund that is not expected has no figures."""
    assert set(expected.index) <= set(found.index)
    for field in expected:
        wanted = expected[field].reindex(found.index).to_dict()
        assert found[field].astype(float).to_dict() == pytest.approx(wanted, rel=1e-9, abs=1e-14, nan_ok=True), field


def worst(returns, weights):
    """Each period's date, its return, and the names of the three funds that lost most."""
    parts = (returns[list(weights)] * pd.Series(weights) / sum(weights.values())).dropna()
    return [
        (f"{day:%Y-%m-%d}", pytest.approx(total), list(parts.loc[day].loc[lambda part: part < 0].nsmallest(3).index))
        for day, total in parts.sum(axis=1).nsmallest(5).items()
    ]
