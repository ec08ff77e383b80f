"""Reads the What-if sheet as an analyst does: by its labels."""

import re

import numpy as np
import pandas as pd

from kappa_xl.book.sample import sample_contents, synthetic_returns

SAMPLE = synthetic_returns()
GROUPS = pd.Series({name: entry.group for name, entry in sample_contents().entries}).dropna()
CONVERTIBLE, EVENT = "Synthetic Convertible Arbitrage", "Synthetic Event-Driven"
LARCH = ["Larch", "Low volatility", 0.09, 0.06, -1.2, 4, 60]
TYPED = {"WhatIfMean": 0.0075, "WhatIfSD": 0.02, "WhatIfSkew": -0.7, "WhatIfKurt": 6}
_COLUMNS = {"typed": 1, "own": 1, "base": 2, "scenario": 5, "lowest": 6, "highest": 7, "change": 9}


def peers_of(fund, returns=SAMPLE):
    return returns[GROUPS.index[GROUPS[fund] == GROUPS]].drop(columns=fund)


def awkward_returns():
    """The sample's last five years, with a late, a young, a closed and a lossless fund, and a bill rate."""
    returns = SAMPLE.iloc[-60:, :7].set_axis(list("ABCDEFG"), axis=1).add_prefix("Fund ")
    plain = SAMPLE.iloc[-60:, 7]
    more = {"Late": plain[:-1], "Young": plain[-8:].abs() + 0.001, "Closed": plain[:30], "Steady": plain.abs() + 0.004}
    return returns.assign(**more, **{"T-bill rate": 0.002 + 0.001 * np.sin(np.arange(60) / 9)})


class WhatIf:
    def __init__(self, rows):
        self.rows, self.status = rows, rows[0][0]

    def row(self, label):
        return next(row for row in self.rows[3:] if re.match(label, str(row[0]).strip()))

    def figure(self, label, column):
        return self.row(label)[_COLUMNS[column]]

    def moments(self, column):
        return tuple(self.figure(label, column) for label in ("Mean per", "SD per", "Skewness", "Kurtosis"))

    def pair(self, label, column, first):
        return self.row(label)[_COLUMNS[column] + first :][:2]

    def standing(self, n, column):
        return self.pair(f"Kappa {n}$", column, first=1)

    @property
    def title(self):
        return self.rows[3][0]

    @property
    def about(self):
        return self.row("It (is ranked|has no rank)")[0]

    @property
    def about_managers(self):
        return self.row("Returns a year")[2]

    def manager(self, place):
        """Its Kappa, its two ranks, its quartile and its note."""
        return self.rows[self.rows.index(self.row("Manager$")) + 1 + place][8:13]
