"""Seeded prices on many calendars, and the pandas arithmetic that they are checked against."""

import numpy as np
import pandas as pd

from .cases import cells

DAILY_KINDS = ("weekdays", "holidays", "golden week", "sunday to thursday", "every day")
KINDS = (*DAILY_KINDS, "weekly", "monthly", "business monthly", "quarterly")


def path(random, days):
    return pd.Series(100 * np.exp(np.cumsum(random.normal(0.0004, 0.008, len(days)))), days)


def some_years(random, least=3):
    start = pd.Timestamp("2010-01-01") + pd.Timedelta(days=int(random.integers(2000)))
    return pd.date_range(start, periods=int(365 * least + random.integers(700)), name="Date")


def dates_of(kind, days, random):
    weekdays = days[days.day_of_week < 5]
    open_days = weekdays[random.random(len(weekdays)) > 0.035]
    return {
        "weekdays": weekdays,
        "holidays": open_days,
        "golden week": weekdays[~((weekdays.month == 10) & (weekdays.day < 8))],
        "sunday to thursday": days[~days.day_of_week.isin([4, 5])],
        "every day": days,
        "weekly": days[days.day_of_week == random.integers(5)],
        "monthly": days[days.is_month_end],
        "business monthly": pd.date_range(days[0], days[-1], freq="BME", name="Date"),
        "quarterly": days[days.is_quarter_end],
    }[kind]


def ragged(series, random):
    """Starts late or ends early, each in half of the cases."""
    first, last = (int(random.integers(len(series) // 4) * random.integers(2)) for _ in range(2))
    return series.iloc[first : len(series) - last]


def mix(seed, kinds=KINDS, count=5):
    """Prices of different funds, each on a calendar of its own."""
    random = np.random.default_rng(seed)
    days = some_years(random)
    funds = {
        f"{kind.title()} {place}": ragged(path(random, days)[dates_of(kind, days, random)], random)
        for place, kind in enumerate(random.choice(kinds, count).tolist())
    }
    return pd.concat(funds, axis=1, sort=True).rename_axis("Date")


def returns_of(prices):
    return prices.apply(lambda fund: fund.dropna().pct_change()).dropna(how="all")


def sortino(returns, tau=0.0):
    excess = returns - tau
    return excess.mean() / (excess.clip(upper=0) ** 2).mean() ** 0.5


def drawdown(returns):
    wealth = (1 + returns.dropna()).cumprod()
    return (1 - wealth / wealth.cummax().clip(lower=1)).max()


def annual_return(returns, per_year):
    return (1 + returns).prod() ** (per_year / returns.count()) - 1


def as_range(frame):
    """With a header, and dates as a spreadsheet passes them."""
    serials = (frame.index - pd.Timestamp("1899-12-30")).days
    return [["Date", *frame], *([float(day), *row] for day, row in zip(serials, cells(frame.to_numpy()), strict=True))]
