"""The review in plain pandas, and seeded panels to hold ours to it."""

import numpy as np
import pandas as pd
from scipy import optimize

FIELDS = ["rank", "of", "percentile", "quartile", "change", "firm"]


def kappa(window, n, tau):
    values = (window.mean() - tau) / ((tau - window).clip(lower=0) ** n).mean() ** (1 / n)
    return values.where(window.notna().all() & np.isfinite(values))


def lambda_of(excess):
    """Kaplan's (2005) equations 44 and 60, by a general root finder."""
    gains, losses = excess.clip(lower=0).mean(), -excess.clip(upper=0).to_numpy()
    if not (losses.any() and excess.mean() > 0):
        return np.nan

    def slope(theta):
        return gains - (losses * np.exp(theta * losses)).mean()

    theta = optimize.brentq(slope, 0, 50 / losses.max(), xtol=1e-14)
    return theta * gains - np.expm1(theta * losses).mean()


def standings(window, groups, n, tau):
    """`n` is Kappa's order, or "lambda"."""
    excess = window.loc[:, window.notna().all()] - tau
    value = (excess.apply(lambda_of) if n == "lambda" else kappa(excess, n, 0)).reindex(window.columns)
    mean = excess.mean().reindex(window.columns)
    # A fund without a value goes far beyond all values, on the side of its mean.
    score = value.fillna(np.sign(mean).replace(0, np.nan) * 1e4 + mean * 1e3).round(9)
    peers = score.groupby(groups)
    rank, of = peers.rank(method="min", ascending=False), peers.transform("count")
    percentile = (np.floor(99 * (rank - 1) / (of - 1)) + 1).where(of >= 4)
    quartile = pd.cut(percentile, [0, 25, 50, 75, 100], labels=False) + 1
    return pd.DataFrame({"value": value, "rank": rank, "of": of, "percentile": percentile, "quartile": quartile})


def review(returns, groups, length, n=2, tau=0.0, published=None):
    """Over the last `length` rows, by fund. `published` are the returns as the earlier review knew them."""
    now, change, firm = standings(returns[-length:], groups, n, tau), np.nan, np.nan
    earlier, quartile_before = returns[:-1] if published is None else published, np.nan
    if len(earlier) >= length:
        before = standings(earlier[-length:], groups[earlier.columns], n, tau)
        quartile_before = before.quartile
        both = pd.DataFrame({"before": before["rank"], "now": now["rank"]}).dropna()
        among_both = both.groupby(groups).rank(method="min")
        change = among_both.before - among_both.now
    if n != "lambda":
        same = [standings(returns[-length:], groups, order, tau).quartile == now.quartile for order in (1, 2, 3, 4)]
        firm = pd.concat(same, axis=1).all(axis=1).where(now.quartile.notna())
    return now.assign(change=change, firm=firm, quartile_before=quartile_before)


def assert_agrees(records, period, expected):
    found = pd.DataFrame(records).query("period == @period").set_index("fund").loc[expected.index]
    np.testing.assert_allclose(found.value.astype(float), expected.value, rtol=1e-11)
    fields = [*FIELDS, "quartile_before"]
    pd.testing.assert_frame_equal(found[fields].astype(float), expected[fields].astype(float), check_names=False)


def seeded(seed, funds=24, periods=72, freq="ME"):
    """With ties, ragged starts, a hole and a dead fund, in groups of uneven size."""
    random = np.random.default_rng(seed)
    values = (random.standard_t(4, (periods, funds)) * 0.015 + 0.005).round(4)
    values[:, 1], values[:, 5] = values[:, 0], values[:, 4]
    for fund in range(8, funds, 2):
        values[: random.choice([periods // 6, periods // 2, periods - 13, periods - 12, periods - 5]), fund] = np.nan
    values[-20, 7] = values[-2:, 9] = np.nan
    names = [f"Manager {letter}" for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"[:funds]]
    groups = pd.Series(random.choice(["Macro", "Credit", "Equity"], funds, p=[0.5, 0.35, 0.15]), names)
    groups.iloc[[1, 5]] = groups.iloc[[0, 4]].to_numpy()
    return pd.DataFrame(values, pd.date_range(end="2023-12-31", periods=periods, freq=freq, name="Date"), names), groups


def save(returns, groups):
    returns.to_csv("returns.csv")
    groups.rename("group").rename_axis("name").to_csv("list.csv")
    return "returns.csv", "--list", "list.csv"
