import pandas as pd
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx


def test_ties_share_the_better_rank(returns):
    frame = pd.DataFrame(
        {"low": returns - 0.003, "a": returns, "b": returns[::-1], "cash": 0.001, "high": returns + 0.003}
    )
    table = kx.kappa_table(frame, all_funds=True)
    assert list(table.index) == ["cash", "high", "a", "b", "low"]
    assert table["rank"].tolist() == [1, 2, 3, 3, 5]
    with pytest.warns(UserWarning, match='"cash": not ranked'):
        assert kx.kappa_table(frame)["rank"].tolist() == [1, 2, 2, 4, pd.NA]
    assert list(table.columns) == ["periods", "rank", "omega", "sortino", "kappa_3", "stutzer", "lambda", "note"]


def test_a_lower_lpm_is_better_and_an_underflow_is_not_zero(returns):
    frame = pd.DataFrame({"risky": 2 * returns, "calm": returns})
    assert list(kx.kappa_table(frame, ["LPM_2", "omega"]).index) == ["calm", "risky"]
    assert kx.kappa_table(frame, "lpm_900")["rank"].isna().all()


def test_an_unknown_measure_lists_the_choices(panel):
    with pytest.raises(kx.KappaError, match="treynor.*kappa_<n>"):
        kx.kappa_table(panel, "treynor")


def test_rank_correlation_with_ties_and_gaps(panel):
    frame = pd.DataFrame(panel.round(2))
    assert_allclose(kx.rank_correlation(frame), frame.corr("spearman"), atol=1e-14)
