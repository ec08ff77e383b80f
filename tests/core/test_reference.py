"""Values from PerformanceAnalytics and from many-digit arithmetic."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx

from ..support import DATA


def read(path):
    """Python's own parser, which rounds correctly."""
    table = pd.read_csv(path, dtype=str)
    words = {"file", "fund", "region"}
    return pd.DataFrame({name: column if name in words else column.map(float) for name, column in table.items()})


def cases(shared, name):
    for (file, tau), rows in read(shared / "reference" / name).groupby(["file", "tau"]):
        panel = pd.read_csv(shared / "data" / file, index_col=0).rename(columns=str.strip)
        yield panel, tau, rows.set_index(rows.fund.str.strip())


def test_performance_analytics(shared):
    checked = 0
    for panel, tau, rows in cases(shared, "performance_analytics.csv"):
        found = {f"kappa_{n}": kx.kappa(panel, n, tau) for n in (0.5, 1, 2, 3, 4)}
        found |= {"sortino": kx.sortino(panel, tau), "upside_ratio": kx.upside_ratio(panel, tau)}
        found |= {"shortfall_probability": kx.lpm(panel, 0, tau), "periods": kx.kappa_table(panel).periods}
        for name, values in found.items():
            assert_allclose(values[rows.index], rows[name], rtol=1e-12)
        assert_allclose([kx.sortino(panel[fund], tau) for fund in rows.index], rows.sortino, rtol=1e-12)
        checked += len(rows)
    assert checked == 73


def test_stutzer_and_lambda(shared):
    checked = 0
    for panel, tau, rows in cases(shared, "pra.csv"):
        for name, function in (("stutzer", kx.stutzer), ("lambda", kx.lambda_pra)):
            assert_allclose(function(panel, tau)[rows.index], rows[name], rtol=1e-10)
            assert_allclose(kx.pra_exposure(panel, name, 1, tau)[rows.index], rows[f"{name}_theta"], rtol=1e-10)
        checked += len(rows)
    assert checked == 44


@pytest.mark.parametrize("whole", [False, True])
def test_johnson_kappa(request, whole):
    rows = read((request.getfixturevalue("shared") / "reference" if whole else DATA) / "johnson_kappa.csv")
    arguments = rows[["mu", "sd", "skew", "kurt", "n", "tau"]].to_numpy()
    assert len(rows) == (396 if whole else 33)
    assert_allclose(kx.johnson_kappa(*arguments.T), rows.kappa, rtol=1e-10)
    assert_allclose([kx.johnson_kappa(*each) for each in arguments], rows.kappa, rtol=1e-10)
    named = rows.region.str[:2].replace({"lo": "SL"})
    known = np.isin(named, ["SU", "SB", "SL"])
    assert list(kx.johnson_fit(*arguments.T[:4]).family[known]) == list(named[known])
