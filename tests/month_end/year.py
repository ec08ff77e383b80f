"""A seeded year of deliveries, with all that goes wrong in one, and what is known after each in plain pandas."""

from typing import NamedTuple

import numpy as np
import pandas as pd

_HISTORY = 62


class MonthEnd(NamedTuple):
    delivery: pd.DataFrame  # under the names of that month
    known: pd.DataFrame  # under the list's
    aliases: dict[str, str]  # that the analyst adds this month
    restated: list[str]


def seeded_year(seed):
    """The groups, the history and twelve month-ends."""
    random = np.random.default_rng(seed)
    names = [f"Manager {letter}" for letter in "ABCDEFGHIJKLMNOPQRST"]
    days = pd.date_range(end="2024-08-31", periods=_HISTORY + 12, freq="ME", name="Date")
    truth = pd.DataFrame((random.standard_t(6, (len(days), len(names))) * 0.015 + 0.005).round(4), days, names)
    truth.iloc[: _HISTORY - 8, 0] = truth.iloc[: _HISTORY - 30, 1] = np.nan  # young
    truth.iloc[: _HISTORY + 2, 2] = truth.iloc[: _HISTORY + 7, 3] = np.nan  # new
    truth.iloc[_HISTORY + 1 :, 4] = truth.iloc[_HISTORY + 6 :, 5] = np.nan  # closed
    renamed_in = {3: names[6], 8: names[7]}
    history = known = truth[:_HISTORY].dropna(axis=1, how="all")
    titles, months = {}, []
    for month in range(12):
        due = truth[: _HISTORY + month + 1]
        delivery = due.where(known.reindex_like(due).isna())
        late, restated = random.permutation(names[8:])[:2].tolist()
        delivery.loc[due.index[-1], late] = np.nan
        day = known[restated].dropna().index[-random.integers(1, 15)]
        delivery.loc[day, restated] = round(known.loc[day, restated] - 0.03, 4)
        delivery = delivery.dropna(how="all").dropna(axis=1, how="all")
        known = delivery.combine_first(known)
        aliases = {renamed_in[month]: f"{renamed_in[month]} Partners"} if month in renamed_in else {}
        titles |= aliases
        shuffled = delivery[random.permutation(delivery.columns)]
        months.append(MonthEnd(shuffled.rename(columns=titles), known, aliases, [restated]))
    return pd.Series(["Macro", "Credit"] * 10, names), history, months
