"""Who is ranked, and what is said of a place that a ratio alone does not explain."""

import warnings

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.sheet import CellError, call

from ..support.calendars import as_range, sortino
from ..support.workbooks import stored

pytestmark = pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")
MONTHS = pd.date_range("2021", periods=36, freq="ME", name="Date")
NOISE = pd.DataFrame(np.random.default_rng(4).normal(0, 0.02, (36, 6)).round(4), MONTHS)
FIELD = pd.DataFrame(
    {
        "Sinking": NOISE[0] - 0.02,
        "Calm": NOISE[1].abs() / 2,
        "Fair": NOISE[2] + 0.008,
        "Slipping": NOISE[3] - 0.01,
        "Strong": NOISE[4].abs(),
        "Good": NOISE[5] + 0.02,
    }
)
BEST_FIRST = ["Strong", "Calm", "Good", "Fair", "Slipping", "Sinking"]
RATIOS = ["omega", "sortino", "kappa_3", "sortino_annual", "stutzer", "stutzer_ratio", "lambda", "calmar"]


@pytest.mark.parametrize("measure", [*RATIOS, "upside_ratio"])
def test_funds_without_a_value_stand_at_the_ends_by_their_means(measure):
    table = kx.kappa_table(FIELD, measure)
    assert table["rank"].to_dict() == {name: place for place, name in enumerate(BEST_FIRST, 1)}
    without = ["Strong", "Calm", *["Slipping", "Sinking"] * (measure in ("stutzer", "lambda"))]
    assert table.index[table[measure].isna()].tolist() == without
    assert not table.note.str.contains("unranked").any()
    assert table.note["Calm"].endswith("so it ranks by its mean, ahead of every fund that has a value")


def test_data_keep_no_value_and_tables_for_people_have_words(run, ranked):
    FIELD.to_csv("field.csv")
    options = ["field.csv", "--measures", "lambda,sortino"]
    assert [row["lambda"] is None for row in ranked(*options)] == [True, True, False, False, True, True]
    assert run("rank", *options, "--format", "csv")[1].splitlines()[1].startswith("Strong,36,1,,,")
    _, first, *_, last = call("KAPPA_TABLE", as_range(FIELD), "lambda")
    assert (first[2:4], last[2:4]) == ([1, CellError("#DIV/0!")], [6, CellError("#NUM!")])
    lines = run("rank", *options)[1].splitlines()
    assert lines[2].split()[3:7] == ["no", "loss"] * 2 and lines[-1].split()[3:5] == ["below", "threshold"]
    for view in ("table", "robustness"):
        assert "no loss" in call("KAPPA_REPORT", view, as_range(FIELD))[1]


def test_ratios_that_are_infinite_for_returns_that_never_vary():
    table = kx.kappa_table(FIELD[["Fair", "Sinking"]].assign(Up=0.001, Down=-0.001, Flat=0.0), "sharpe", all_funds=True)
    assert table["rank"].to_dict() == {"Up": 1, "Fair": 2, "Sinking": 3, "Down": 4, "Flat": None}
    assert kx.kappa_table(FIELD, "sharpe", period=1)["rank"].isna().all()


def test_a_fund_that_only_ever_meets_the_threshold_has_no_side():
    table = kx.kappa_table(FIELD.assign(Flat=0.0), "sortino", all_funds=True)
    assert table.note["Flat"].startswith("unranked: no return is below the threshold, and none is above it; all its")


@pytest.mark.parametrize(("months", "period", "rank"), [(11, "all", None), (12, "all", 1), (6, 6, 1), (6, 7, None)])
def test_a_short_record_without_a_loss_needs_a_window_that_it_covers(months, period, rank):
    row = kx.kappa_table(FIELD[["Fair", "Sinking"]].assign(New=FIELD.Strong[-months:]), period=period).loc["New"]
    assert (None if pd.isna(row["rank"]) else row["rank"]) == rank
    assert ("it needs 12 returns, or a fixed period" in row.note) == (months == 11)


def test_a_column_that_may_be_a_rate_is_not_put_first_until_that_is_settled():
    panel = FIELD[["Fair", "Sinking"]].assign(Hurdle=np.linspace(0.001, 0.004, 36))
    doubted = kx.kappa_table(panel).loc["Hurdle"]
    assert pd.isna(doubted["rank"]) and "give it the role fund in fund_list" in doubted.note
    assert kx.kappa_table(panel, fund_list={"Hurdle": "fund"})["rank"]["Hurdle"] == 1


def test_mewasinghs_index_without_a_downside_ranks_first(template):
    rows = [row for row in stored(template)["Mewasingh 1"] if len(row) > 5 and isinstance(row[2], (int, float))]
    tables = pd.DataFrame(
        [row[:6] for row in rows if row[5] != ""], columns=["name", "p", "risk", "up", "ratio", "rank"]
    )
    means = {row[0]: row[1] for row in rows if row[5] == ""}
    assert (tables.risk == 0).any()
    for _, table in tables.groupby(tables.index // len(means)):
        score = pd.to_numeric(table.ratio, errors="coerce").fillna(table.name.map(means) * 1e300)
        assert table["rank"].tolist() == score.rank(method="min", ascending=False).tolist()


@pytest.mark.parametrize(("lead", "is_said"), [(0.01, True), (0.2, False)])
def test_a_notice_says_if_a_fund_without_a_loss_only_fell_less_than_the_market(lead, is_said):
    market = pd.Series(np.random.default_rng(0).normal(-0.02, 0.05, 12), pd.date_range("2008", periods=12, freq="ME"))
    table = kx.kappa_table(pd.DataFrame({"Ahead": 0.95 * market + lead, "Behind": 1.5 * market}), benchmark=market)
    assert table.note["Ahead"].startswith("no return is below the threshold, so it ranks")
    assert ("did lose money" in " ".join(table.attrs["notices"])) is is_said


def test_the_papers_sheets():
    ranks = call("KAPPA_REPORT", "mewasingh", as_range(FIELD), [["thresholds", 0]])
    assert (ranks[0][:6], ranks[10][:6]) == (BEST_FIRST, [1, 2, 3, 4, 5, 6])
    lossy = FIELD.assign(Good=FIELD.Good - 0.01)
    assert {row[0] for row in call("KAPPA_REPORT", "kaplan", as_range(lossy))[1:]} == {"Good", "Fair"}


@pytest.mark.parametrize("command", [["rank"], ["review", "--periods", "all"]])
def test_a_notice_says_when_ranges_take_other_places_as_given(run, command):
    FIELD.to_csv("field.csv")
    said = [
        run(*command, "field.csv", "--intervals", "--funds", funds)[2] for funds in ("Strong,Good,Fair", "Good,Fair")
    ]
    assert ["keep their places untested" in each for each in said] == [True, False]


def test_the_robustness_sheet_says_so_in_its_top_line():
    assert "keep their places untested" in call("KAPPA_REPORT", "robustness", as_range(FIELD))[1][-1]


def test_rank_ranges_step_over_funds_with_too_few_losses(ranked):
    FIELD.to_csv("field.csv")
    ranges = kx.kappa_rank_interval(FIELD)
    assert ranges.rank.dropna().to_dict() == {"Good": 3, "Fair": 4, "Slipping": 5, "Sinking": 6}
    assert ranges.best.min() == 3 and ranges.chance_first.sum() < 0.01  # a rare draw holds none of Good's losses
    table = {row["fund"]: row for row in ranked("field.csv", "--intervals")}
    assert (table["Good"]["best_rank"], table["Fair"]["chance_first"], table["Strong"]["best_rank"]) == (3, 0, None)


@pytest.mark.parametrize("measure", ["sortino", "kappa_3", "sortino_annual"])
def test_a_crash_that_improves_a_negative_ratio_is_named(measure):
    steady = pd.Series(-0.01, MONTHS[:12])
    panel = pd.DataFrame({"Steady": steady, "Crash": steady.mask(steady.index.month == 6, -0.3)})
    table = kx.kappa_table(panel, measure, all_funds=True)
    assert table.index.tolist() == ["Crash", "Steady"]
    assert table.note["Crash"].startswith('it outranks "Steady", which has a higher mean and less risk')
    assert "risk_adjusted_return" in " ".join(table.attrs["notices"])
    better = kx.kappa_table(panel, "risk_adjusted_return", all_funds=True)
    assert better.index.tolist() == ["Steady", "Crash"] and "outrank" not in " ".join(better.attrs["notices"])


@pytest.mark.parametrize("measure", [*RATIOS[:-1], "upside_ratio"])
def test_over_one_period_a_ratio_ranks_by_the_return(measure):
    month = FIELD.assign(Twin=FIELD.Sinking).iloc[2]
    table = kx.kappa_table(FIELD.assign(Twin=FIELD.Sinking), measure, period=1, as_of=MONTHS[2])
    assert (month < 0).sum() > 2 and table["rank"].to_dict() == month.rank(method="min", ascending=False).to_dict()


def test_a_chance_of_first_that_rests_on_missing_one_crash_is_noted(ranked):
    crashed = FIELD[["Fair", "Good"]].assign(Crashed=(FIELD.Good + 0.002).mask(MONTHS[-2] <= MONTHS, -0.3))
    crashed.to_csv("crashed.csv")
    table = ranked("crashed.csv", "--intervals")
    assert [row["fund"] for row in table if "chance of first flatters" in row["note"]] == ["Crashed"]


RISKS = {
    "sortino": lambda returns: (returns.clip(upper=0) ** 2).mean() ** 0.5,
    "omega": lambda returns: -returns.clip(upper=0).mean(),
    "sharpe": lambda returns: returns.std(),
}


@pytest.mark.parametrize("measure", RISKS)
def test_just_those_funds_are_noted_that_outrank_a_better_peer(measure):
    random = np.random.default_rng(0)
    panel = pd.DataFrame(random.normal(-0.004, random.uniform(0.005, 0.05, 40), (36, 40)), MONTHS).add_prefix("M")
    mean, risk, table = panel.mean(), RISKS[measure](panel), kx.kappa_table(panel, measure)
    for name in panel:
        better = mean[
            (table["rank"] > table["rank"][name]).reindex(mean.index) & (mean > mean[name]) & (risk < risk[name])
        ]
        assert table.note[name].split('"')[1:2] == ([better.idxmax()] if len(better) else [])
    assert 5 < table.note.str.contains("outranks").sum() < 35


def test_a_ratio_of_another_frequency_is_marked_in_tables_for_people(run, ranked):
    quarters = (1 + FIELD.Fair).resample("QE").prod() - 1
    panel = FIELD[["Sinking", "Slipping"]].assign(Quarterly=quarters)
    panel.to_csv("mixed.csv")
    value = sortino(quarters)
    assert ranked("mixed.csv")[-1]["sortino"] == pytest.approx(value)
    for command in (["rank"], ["review", "--periods", "all"]):
        assert f"{value:.4f} (quarterly)" in run(*command, "mixed.csv")[1]
    row = call("KAPPA_REPORT", "table", as_range(panel), [["measures", "sortino", "sortino_annual"]])[3]
    assert row[4:6] == [f"{value:.3f} (quarterly)", pytest.approx(value * 2)]


def test_total_and_risk_adjusted_return_equal_pandas():
    panel = FIELD.assign(Fair=FIELD.Fair[5:], Ruined=FIELD.Sinking.mask(MONTHS[-1] == MONTHS, -1.0))
    market = NOISE[0] / 2 + NOISE[1]
    table = kx.kappa_table(panel, "risk_adjusted_return,return_total", 0.01, market, all_funds=True)
    growth = (1 + panel).div(1 + market, axis=0)
    assert table.return_total.to_dict() == pytest.approx(((1 + panel).prod() - 1).to_dict(), rel=1e-12)
    assert table.risk_adjusted_return.to_dict() == pytest.approx(((growth**-2).mean() ** -6 - 1).to_dict(), rel=1e-12)
    assert table["rank"].notna().all()
    rolling = kx.kappa_rolling(FIELD, 12, "risk_adjusted_return", 0.01, market)
    expected = (((1 + FIELD).div(1 + market, axis=0) ** -2).rolling(12).mean() ** -6 - 1)[11:]
    np.testing.assert_allclose(rolling[11:], expected, rtol=1e-10)


def test_an_annual_figure_from_under_a_year_gets_a_warning():
    with pytest.warns(kx.KappaWarning, match="return_annual is scaled up from less than a year; return_total"):
        kx.kappa_table(FIELD, "return_annual", period=2)
    with pytest.warns(kx.KappaWarning, match='less than a year for "Good"'):
        kx.kappa_table(FIELD.assign(Good=FIELD.Good[-11:]), "sortino,calmar")
    days = pd.bdate_range("2022", "2023-12-29")
    daily = pd.Series(np.random.default_rng(0).normal(0, 0.01, len(days)), days).sample(frac=0.96, random_state=0)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        kx.kappa_table(FIELD, "return_total", period=2)
        kx.kappa_table(FIELD, "return_annual", period="1y")
        kx.kappa_table(daily, "return_annual", period="1y")


@pytest.mark.parametrize("name", ["US 3m TR", "Hurdle"])
def test_a_rate_never_stands_in_for_an_index(ranked, name):
    bills = pd.Series(np.linspace(0.004, 0.001, 36).round(5), MONTHS, name=name)
    panel, measures = FIELD[["Fair", "Good"]], "alpha_annual,beta,up_capture,tracking_error_annual"
    panel.assign(Market=FIELD.Sinking).join(bills).to_csv("panel.csv")
    pd.DataFrame({"name": ["Fair"], "index": ["Market"]}).to_csv("list.csv", index=False)
    fair, good, _ = ranked("panel.csv", "--list", "list.csv", "--benchmark", name, "--measures", measures)
    assert (fair["rank"], good["rank"], good["alpha_annual"], good["beta"]) == (1, None, None, None)
    assert "the benchmark is a rate" in good["note"]
    assert kx.kappa_table(panel, measures, benchmark=bills)[measures.split(",")].isna().all(axis=None)
    assert call("KAPPA_TABLE", as_range(panel), "beta", 0, [[each] for each in bills])[1][3] == CellError("#DIV/0!")
    with pytest.raises(kx.KappaError, match="the benchmark is a rate"):
        kx.kappa_rolling(panel, 12, "beta", benchmark=bills)
