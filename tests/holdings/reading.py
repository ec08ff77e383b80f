"""Reads the page of the holdings."""

import pandas as pd
import pytest

from . import plain

TITLES = {"Weight": "weight", "Share of return": "return_share", "Share of risk": "risk_share", "Edge": "edge"}
OWN_TITLES = {"Mean": "mean", "Hurdle": "hurdle", "Kappa alone": "kappa", "Kappa without it": "last"}


def table_of(sheet):
    titles, *rows = (row[:15] for row in sheet[31:])
    return pd.DataFrame([row for row in rows if row[14] in ("held", "candidate")], columns=titles).set_index("Fund")


def assert_shows(sheet, returns, weights, after=False, **terms):
    """The figures of now, or those after the swap."""
    expected = plain.holdings(returns, weights, **terms)
    expected["last"] = expected.kappa_without.fillna(expected.kappa_with)
    titles = {f"{title} after": field for title, field in TITLES.items()} if after else TITLES | OWN_TITLES
    table = table_of(sheet)[list(titles)].rename(columns=titles).apply(pd.to_numeric, errors="coerce")
    assert set(weights) <= set(table.index)
    plain.assert_agrees(table, expected.reindex(table.index)[list(titles.values())])
    own = expected.loc["Portfolio", ["kappa", "mean", "return_annual", "max_drawdown"]]
    assert [row[1 + after] for row in sheet[5:9]] == pytest.approx(own.tolist())
    worst = plain.worst(returns.sub(terms.get("benchmark", 0), axis=0), weights)
    shown = [[row[column] for column in ((7, 9, 10) if after else (0, 1, 2))] for row in sheet[23:28]]
    assert [(day, total, causes.split(" −")[0]) for day, total, causes in shown] == [
        (day, total, "".join(causes[:1])) for day, total, causes in worst
    ]
