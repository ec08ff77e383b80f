"""What a column is. The right values are those of pandas."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx
from kappa_xl.sheet import call

from ..support import INPUTS
from ..support.calendars import as_range

COLUMNS = INPUTS / "columns"
# The flags, how many funds are ranked, and one of them with its periods and Sortino ratio.
RIGHT = {
    "calm_credit_fund.csv": ("--tau 0.6%", 6, "Direct Lending", 36, 0.9732448805),
    "large_restless_price.csv": ("--units prices", 3, "Coin", 35, 1.1884110243),
    "share_classes.csv": ("--units prices", 4, "Alpha A", 59, 0.0352644763),
    "misleading_names.csv": ("--units prices", 5, "Elm Low Vol", 59, 1.7569733838),
    "net_beside_index.csv": ("", 2, "Net Performance", 48, 0.7065555740),
    "many_fields_before_dates.csv": ("", 6, "Alder Fund A", 36, 0.3871321294),
    "drawdown_columns.csv": ("", 2, "Alder_Return", 48, -0.0423540794),
    "one_exclude_per_round.csv": ("", 12, "Alder", 48, -0.0423540794),
    "prices_then_returns_same_names.csv": ("--units prices", 2, "Alder", 39, 0.4942371994),
    "two_navs_with_id.csv": ("--units prices --values dayrate", 1, "two_navs_with_id", 58, -0.0386852826),
    "yield_among_prices.csv": ("--units prices", 2, "BIR US Equity", 47, 0.6599522463),
    "summary_at_the_side.csv": ("", 2, "Alder", 36, 0.4165500100),
    "identical_row_twice.csv": ("--units prices", 2, "Alder", 27, 0.1345978892),
    "unix_times.csv": ("--units prices", 1, "unix_times", 57, 0.1191321874),
    "headerless_bars.csv": ("--units prices", 1, "headerless_bars", 57, -0.0873798484),
    "spreadsheetml.xls": ("", 1, "Monthly Total (NAV) Return", 36, 1.7943261414),
    "named_after_metadata.csv": ("--units prices", 1, "RURITANIA Standard", 35, 0.1192571583),
}
MONTHS = pd.date_range("2015", periods=60, freq="ME", name="Date")


def funds(seed=0, names=("Alder", "Birch", "Cedar"), index=MONTHS, scale=0.025):
    returns = np.random.default_rng(seed).normal(scale / 4, scale, (len(index), len(names)))
    return pd.DataFrame(returns, index, list(names)).round(4)


def growth(returns, start=100):
    return start * (1 + returns).cumprod()


@pytest.mark.parametrize("name", RIGHT)
def test_each_file_gives_its_right_value(ranked, name):
    flags, count, fund, periods, sortino = RIGHT[name]
    table = {row["fund"]: row for row in ranked(COLUMNS / name, *flags.split())}
    assert sum(row["rank"] is not None for row in table.values()) == len(table) == count
    assert (table[fund]["periods"], table[fund]["sortino"]) == (periods, pytest.approx(sortino, abs=1e-10))


def test_beside_their_prices_the_returns_are_taken_as_they_were_rounded(read):
    path = COLUMNS / "prices_then_returns_same_names.csv"
    assert_allclose(read(path).returns[["Alder", "Birch"]], pd.read_csv(path).iloc[1:, 3:], rtol=0, atol=0)


def test_a_doubt_is_in_the_funds_own_note_in_every_format(run, ranked):
    arguments = (COLUMNS / "calm_credit_fund.csv", "--tau", "0.6%")
    notes = {row["fund"]: row["note"] for row in ranked(*arguments)}
    assert notes.pop("Direct Lending").startswith("check: it may be a risk-free rate")
    assert "check" not in "".join(notes.values())
    for form in ("table", "csv"):
        assert re.search("Direct Lending.*check: ", run("rank", *arguments, "--format", form)[1])


def test_two_navs_without_headings_say_that_they_may_be_one(ranked):
    table = ranked(COLUMNS / "two_navs_with_id.csv", "--units", "prices")
    assert {row["fund"] for row in table} == {"value", "hisvalue"}
    assert all(row["note"].startswith("check: it may be one fund") for row in table)


def test_a_column_can_be_named_by_its_letter(ranked):
    bars = (COLUMNS / "headerless_bars.csv", "--units", "prices")
    assert ranked(*bars, "--values", "E") == ranked(*bars) != ranked(*bars, "--values", "B")
    assert [row["fund"] for row in ranked(INPUTS / "clean.csv", "--funds", "C")] == ["Birch L/S"]


def drawdown(returns):
    return growth(returns) / growth(returns).cummax() - 1


WORKINGS = {
    "index": lambda own: growth(own).round(2),
    "growth of 1": lambda own: growth(own, 1).round(3),
    "growth in whole units": lambda own: growth(own, 10_000).round(),
    "since launch": lambda own: (growth(own, 1) - 1).round(4),
    "since launch in percent": lambda own: (growth(own) - 100).round(2),
    "sum": lambda own: own.cumsum().round(4),
    "year to date": lambda own: ((1 + own).groupby(own.index.year).cumprod() - 1).round(4),
    "rolling year": lambda own: (growth(own) / growth(own).shift(12) - 1).round(4),
    "drawdown": lambda own: drawdown(own).round(4),
    "drawdown without its sign": lambda own: (-100 * drawdown(own)).round(2),
}


@pytest.mark.parametrize("kind", WORKINGS)
@pytest.mark.parametrize("scale", [1, 100])
def test_what_follows_from_a_fund_is_left_out_under_any_heading(read, kind, scale):
    for seed in range(5):
        frame = funds(seed)
        reading = read((scale * frame).round(4).assign(Qux=WORKINGS[kind](frame.Alder)).to_csv())
        assert list(reading.returns) == list(frame)
        assert_allclose(reading.returns, frame, atol=1e-15)
        assert '"Qux": left out as' in reading.said


def test_of_a_return_and_its_index_the_index_is_kept_for_prices(read):
    frame = funds()
    prices = growth(frame).round(2)
    text = pd.concat([prices, frame], axis=1).to_csv()
    assert_allclose(read(text).returns, frame)
    assert_allclose(read(text, "prices").returns, prices.pct_change()[1:], atol=1e-12)
    assert list(read(text).returns) == list(read(text, "prices").returns) == list(frame)


def test_a_nav_beside_a_return_that_counts_its_payouts(read):
    returns = funds().Alder
    nav = growth(returns - 0.004).round(2)
    assert list(read(pd.DataFrame({"Alder Return": returns, "Alder NAV": nav}).to_csv()).returns) == ["Alder"]
    with pytest.raises(kx.KappaError, match="Elm NAV looks like price levels"):
        read(pd.DataFrame({"Alder Return": returns, "Elm NAV": nav}).to_csv())


def test_averages_are_no_funds_but_a_fund_may_be_called_so(read):
    frame = funds()
    other = funds(1).Alder
    statistics = {"Average": frame.mean(axis=1), "Max": frame.max(axis=1), "EAA Category Average": other}
    assert list(read(frame.assign(**statistics).round(4).to_csv()).returns) == list(frame)
    named = read(frame.assign(Average=other, Max=-other, Total=funds(2).Birch).to_csv())
    assert named.returns.shape[1] == 6
    assert "only its heading suggests" in named.said


def test_quotes_and_yields_among_prices(read):
    price = growth(funds().Alder).round(2)
    quotes = pd.DataFrame({"Bid": (0.99 * price).round(2), "Offer": (1.04 * price).round(2)})
    assert_allclose(read(quotes.to_csv(), "prices").returns.fund, quotes.Bid.pct_change()[1:], atol=1e-12)
    assert_allclose(read(quotes.assign(NAV=price).to_csv(), "prices").returns.fund, price.pct_change()[1:], atol=1e-12)
    rate = growth(funds(3, scale=0.06).Alder, 2).round(2)
    found = read(pd.DataFrame({"Alder": price, "US 10Y Yield": rate, "Elm High Yield": 4 * rate}).to_csv(), "prices")
    assert list(found.returns) == ["Alder", "Elm High Yield"]


def test_a_yield_is_no_benchmark(ranked, run):
    rate = growth(funds(3, scale=0.06).Alder, 2).round(2)
    growth(funds()).round(2).assign(**{"3M T-Bill Yield": rate}).to_csv("prices.csv")
    assert "is a yield, not a price" in run("rank", "prices.csv", "--units", "prices", "--benchmark", "E")[2]
    (100 * funds()).round(2).assign(**{"T-Bill (% p.a.)": rate / 8}).to_csv("returns.csv")
    run("columns", "returns.csv", "--benchmark", "E", "-o", "list.csv")
    for options in (["--benchmark", "E"], ["--list", "list.csv"]):
        code, _, message = run("rank", "returns.csv", *options)
        assert (code, "a rate for a year" in message) == (2, True)


def test_what_was_asked_for_by_a_name_that_stands_twice_is_never_dropped(run, ranked):
    funds(names=["Alder", "Category Average", "Birch", "Category Average"]).to_csv("funds.csv")
    assert len(ranked("funds.csv")) == 2
    code, _, message = run("rank", "funds.csv", "--benchmark", "Category Average")
    assert (code, '"Category Average (C)" and "Category Average (E)"' in message) == (2, True)
    assert ranked("funds.csv", "--benchmark", "Category Average (C)") != ranked("funds.csv")


def test_leaving_out_a_return_keeps_the_price_of_the_same_name(read):
    prices = growth(funds()).round(2)
    found = read(pd.concat([prices, funds()], axis=1).to_csv(), exclude="E").returns
    assert_allclose(found.Alder, prices.Alder.pct_change(), atol=1e-12)


def test_funds_of_one_house_are_no_price_bar(read):
    names = [f"Alder {style}" for style in ("High", "Low", "Medium", "Open", "Price", "Close")]
    for seed in range(20):
        for chosen in (names[:4], names[2:]):
            assert list(read(growth(funds(seed, chosen)).round(2).to_csv(), "prices").returns) == chosen


def test_doubts_that_only_other_columns_show(read):
    frame = funds()
    found = read(frame.assign(Blend=frame.mean(axis=1), Other=funds(1).Alder).round(4).to_csv()).returns
    assert found.attrs["doubts"] == {"Blend": ["it may be a statistic of other columns"]}
    paid = 0.015 * (MONTHS.month % 3 == 0)
    nav = pd.DataFrame({"NAV": growth(frame.Alder - paid).round(4), "Total Return": frame.Alder})
    assert "without the payouts" in read(nav.to_csv(), "prices").returns.attrs["doubts"]["fund"][0]
    assert_allclose(read(nav.to_csv()).returns.fund, frame.Alder)


def test_coins_alone_have_a_doubt_and_are_decimals_once_their_skew_shows(read):
    coins = np.expm1(funds(index=pd.date_range("2005", periods=240, freq="ME"), scale=0.3)).round(4)
    for history in (coins[:60], coins):
        found = read(history.to_csv()).returns
        assert list(found.attrs["doubts"]) == list(coins)
    assert_allclose(found, coins)


def test_a_dataframe_notes_a_column_in_other_units():
    notes = kx.kappa_table(funds().assign(Bond=100 * funds(1).Alder)).note
    assert notes[notes.str.contains("check:")].to_dict() == {"Bond": "check: it may be in percent among decimals"}


@pytest.mark.parametrize("count", [2, 70])
@pytest.mark.parametrize(("month", "doubts"), [(0.9, 0), (-0.9, 0), (-1.5, 0), (2.4, 1)])
def test_a_dataframe_with_one_wild_month_is_ranked(count, month, doubts):
    frame = funds(names=[f"Fund {place}" for place in range(count)])
    frame.iloc[5, 0], frame.iloc[7, 1] = month, 0.31
    table = kx.kappa_table(frame).loc[frame.columns]
    assert_allclose(table.sortino, frame.mean() / (frame.clip(upper=0) ** 2).mean() ** 0.5)
    assert table.note.str.contains("check:").sum() == doubts


def test_a_dataframe_without_periods_lists_its_funds():
    assert kx.kappa_table(funds()[:0]).periods.to_dict() == dict.fromkeys(funds(), 0)


def test_doubts_about_units_where_other_columns_settle_them(read):
    coin = funds(4, scale=0.07).Alder.where(MONTHS != "2017-12-31", 2.4)
    assert read(funds().assign(Coin=coin).to_csv()).returns.attrs["doubts"] == {
        "Coin": ["it gains more than 100% in 2017-12-31"]
    }
    for lone_or_tame in (coin, funds().assign(Typo=funds(4).Alder.where(MONTHS != "2017-12-31", 2.4))):
        with pytest.raises(kx.KappaError, match="gain of more than 100%"):
            read(lone_or_tame.to_csv())
    daily = funds(index=pd.bdate_range("2021", periods=200), scale=0.01)
    daily["Bills Plus"] = funds(5, index=daily.index, scale=0.01).Alder / 100
    found = read((100 * daily).round(4).to_csv()).returns
    assert_allclose(found, daily, atol=1e-15)
    assert list(found.attrs["doubts"]) == ["Bills Plus"]


def test_one_refusal_names_every_column_and_its_way_out_works(run, ranked):
    good = funds(names=[f"Good {place}" for place in range(12)])
    levels = growth(funds(1, ["Level, A", "Growth of $10,000"])).round(2)
    typos = funds(2, ["Typo 1", "Typo 2"]).astype(object)
    typos.iloc[3] = "0.0l"
    ruin = funds(3, ["Ruin"]).mask(MONTHS.to_series() == "2016-01-31", -2.5)
    others = [levels, typos, ruin, 100 * funds(4, ["Percent"]), funds(5, ["Good 1", ""])]
    pd.concat([good, *others], axis=1).to_csv("mixed.csv")
    code, _, message = run("rank", "mixed.csv")
    way_out = shlex.split(message[message.index("--exclude") :])
    assert code == 2
    assert sorted(row["fund"] for row in ranked("mixed.csv", *way_out)) == sorted(good)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_dataframe_and_a_range_are_judged_as_a_file_is(ranked):
    frame = funds()
    rates = np.random.default_rng(0).uniform([0.001, 0.006], [0.002, 0.007], (60, 2)).round(4)
    frame[["RF", "Direct Lending"]] = rates - [0, 0.003]
    frame = frame.assign(Qux=WORKINGS["drawdown"](frame.Alder), NAV=WORKINGS["index"](frame.Birch))
    frame.to_csv("funds.csv")
    expected = [(row["fund"], row["rank"], row["note"]) for row in ranked("funds.csv", "--tau", "0.35%")]
    assert {name: rank is None for name, rank, _ in expected} == {name: name == "RF" for name in frame.columns[:5]}
    with pytest.warns(UserWarning, match='"Qux": left out'):
        table = kx.kappa_table(frame, tau=0.0035).replace({pd.NA: None})
    assert list(zip(table.index, table["rank"], table.note, strict=True)) == expected
    rows = call("KAPPA_TABLE", as_range(frame), None, 0.0035)[1:]
    own_notes, _, guesses = zip(*(row[-1].partition('"Qux": left out') for row in rows), strict=True)
    assert [(row[0], row[2] or None, note.rstrip("; ")) for row, note in zip(rows, own_notes, strict=True)] == expected
    assert all('"NAV": left out' in each and "all_funds" in each for each in guesses)
    assert kx.kappa_table(frame, tau=0.0035, all_funds=True)["rank"].count() == 6
    assert kx.kappa_rank_interval(frame, tau=0.0035).rank.dropna().index.tolist() == [
        *frame.columns[:3],
        "Direct Lending",
    ]
