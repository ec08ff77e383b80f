"""Files as vendors supply them. Expected values are from pandas."""

import io
import itertools
import re

import numpy as np
import pandas as pd
import pytest
from babel.dates import format_date
from numpy.testing import assert_allclose

import kappa_xl as kx

from ..support import INPUTS

DOWNLOADS = INPUTS / "downloads"
# The fund, its periods and its Sortino ratio, for each file; and what the notices must mention.
RETURNS = {
    "headerless_year_month.txt": ("headerless_year_month", 36, -0.2902674320, ""),
    "rf_column.csv": ("Alder", 36, 0.0168322070, '"RF": not ranked'),
    "monthly_then_annual.csv": ("Alder", 36, 0.0168322070, "Yearly figures"),
    "stacked_tables.csv": ("Alder", 36, 0.0168322070, '2 "Second weighting"'),
    "summary_below.csv": ("Alder", 36, 2.2230887127, "Mean by span"),
    "long_letter_code.csv": ("90002", 35, -0.0842358829, "code for a missing value"),
    "subtitle_name.xlsx": ("Alder Macro Fund", 36, -0.1894417059, ""),
    "zip_dates_differ.xlsx": ("Alder", 36, -0.1894417059, ""),
}
PRICES = {
    "ohlcv.csv": ("ohlcv", 35, 0.5962714428, 'from the column "Adj Close"'),
    "ohlcv_zero_volume.csv": ("ohlcv_zero_volume", 35, 0.5962714428, ""),
    "ohlcv_three_header_rows.csv": ("ZZQ", 35, 0.5962714428, ""),
    "ohlcv_time_row.csv": ("ohlcv_time_row", 35, 0.5962714428, '"16:00"'),
    "price_and_change.csv": ("price_and_change", 35, 0.0896756927, 'from the column "Price"'),
    "holiday_blanks.csv": ("Alder", 33, 0.4188488363, "holiday"),
    "danish_months.csv": ("Alder", 35, -0.1014964371, ""),
    "long_several_navs.csv": ("AAA.X", 35, 0.1962122962, '"adj_nav"'),
    "gbk_nav.csv": (None, 35, 0.7566639172, "read as gbk"),
}
DAYS = pd.bdate_range("2021-01-04", periods=120, name="Date")


@pytest.mark.parametrize("name", RETURNS | PRICES)
def test_each_kind_gives_its_right_value(read, name):
    fund, periods, sortino, notice = (RETURNS | PRICES)[name]
    reading = read(DOWNLOADS / name, "prices" if name in PRICES else "auto")
    table = kx.kappa_table(reading.returns)
    row = table.loc[fund] if fund else table.iloc[0]
    assert (row.periods, row.sortino) == (periods, pytest.approx(sortino, abs=1e-10))
    assert notice in reading.said
    assert table["rank"].count() <= 2
    assert len(table) == 1 or not name.startswith(("ohlcv", "price", "headerless"))


@pytest.mark.parametrize("name", PRICES)
def test_prices_are_refused_with_the_one_flag_that_reads_them(read, name):
    with pytest.raises(kx.KappaError, match='pass units="prices"'):
        read(DOWNLOADS / name)


@pytest.mark.parametrize("name", [name for name in PRICES if name.startswith(("ohlcv.", "ohlcv_z", "price"))])
def test_the_same_without_one_known_word(read, name):
    header, rest = (DOWNLOADS / name).read_text().split("\n", 1)
    foreign = ",".join(f"Qu{letter}x" for letter in "abcdefg"[: header.count(",") + 1])
    assert_allclose(read(f"{foreign}\n{rest}", "prices").returns, read(DOWNLOADS / name, "prices").returns)


def bars(seed, days=DAYS):
    """A share with two dividends: open, high, low, close, adjusted close and volume."""
    random = np.random.default_rng(seed)
    overnight, by_day = random.normal(0, 0.004, len(days)), random.normal(0.0005, 0.012, len(days))
    close = 40 * (1 + seed % 5) * np.exp(np.cumsum(overnight + by_day))
    opening = close / np.exp(by_day)
    high = np.maximum(opening, close) * np.exp(abs(random.normal(0, 0.004, len(days))))
    low = np.minimum(opening, close) / np.exp(abs(random.normal(0, 0.004, len(days))))
    factor = np.repeat([0.98, 0.99, 1], -(-len(days) // 3))[: len(days)]
    frame = pd.DataFrame({"Open": opening, "High": high, "Low": low, "Close": close}, days).round(2)
    volume = random.lognormal(13, 0.3, len(days)).round().astype(int)
    return frame.assign(**{"Adj Close": (frame.Close * factor).round(4), "Volume": volume})


def assert_returns_of(found, prices):
    assert_allclose(found, pd.DataFrame(prices).pct_change()[1:], rtol=0, atol=1e-12)


@pytest.mark.parametrize("seed", range(60))
def test_the_price_is_found_in_any_order_and_any_language(read, seed):
    random, frame = np.random.default_rng(seed), bars(seed)
    wanted = "Adj Close" if seed % 2 else "Close"
    kept = frame if seed % 2 else frame.drop(columns="Adj Close")
    shuffled = kept[random.permutation(kept.columns)].set_axis([f"Qu{i}x" for i in range(kept.shape[1])], axis=1)
    text = shuffled[:: 1 if seed % 3 else -1].to_csv(**({"sep": ";", "decimal": ","} if seed % 4 else {}))
    assert_returns_of(read(text, "prices").returns, frame[wanted])


@pytest.mark.parametrize("seed", range(150))
def test_close_funds_are_not_taken_for_one(read, seed):
    random = np.random.default_rng(seed)
    periods, funds, own = random.integers(12, 60), random.integers(2, 9), random.choice([0.0, 0.001, 0.005, 0.02])
    fees = np.linspace(0, 0.001, funds) * (own == 0)
    returns = random.normal(0.005, 0.03, (periods, 1)) + random.normal(0, own, (periods, funds)) - fees
    prices = pd.DataFrame(100 * np.cumprod(1 + returns, axis=0), pd.date_range("2015", periods=periods, freq="ME"))
    prices = prices.round(2).add_prefix("Fund ")
    assert_returns_of(read(prices.to_csv(), "prices").returns, prices)


TWO = pd.concat({"AAA": bars(1), "BRK-B": bars(2)}, axis=1, names=["Ticker", "Price"])
FOREIGN = dict(zip(bars(1), ["Avaus", "Ylin", "Alin", "Viim", "Oikaistu", "Vaihto"], strict=True))


def flat(pattern, frame=TWO):
    return frame.set_axis([pattern.format(*pair) for pair in frame.columns], axis=1).to_csv()


@pytest.mark.parametrize(
    "text",
    [
        TWO.to_csv(),
        TWO.swaplevel(axis=1).sort_index(axis=1).to_csv(),
        TWO.rename(columns=FOREIGN).to_csv(),
        TWO.rename(columns=FOREIGN).swaplevel(axis=1).sort_index(axis=1).to_csv(),
        re.sub(r"(?<=AAA)(,AAA)+|(?<=BRK-B)(,BRK-B)+", ",,,,,", TWO.to_csv()),
        flat("{0}.{1}"),
        flat("{1}_{0}"),
        flat("('{1}', '{0}')"),
        TWO.stack(level=0, future_stack=True).to_csv(),
        TWO.rename(columns=FOREIGN).stack(level=0, future_stack=True).rename_axis(["Pvm", "Osake"]).to_csv(),
    ],
)
def test_several_tickers_in_one_file(read, text):
    found = read(text, "prices").returns
    assert list(found) == ["AAA", "BRK-B"]
    assert_returns_of(found, TWO.xs("Adj Close", axis=1, level=1))
    field = "Open" if "Open" in text else "Avaus"
    assert_returns_of(read(text, "prices", values=field, funds="aaa").returns, TWO["AAA", "Open"])


@pytest.mark.parametrize("tickers", [("LOW", "HD"), ("OPEN", "TRI"), ("LOW",)])
def test_tickers_that_are_also_the_names_of_fields(read, tickers):
    frame = pd.concat({name: bars(seed) for seed, name in enumerate(tickers)}, axis=1, names=["Ticker", "Price"])
    for each in (frame, frame.swaplevel(axis=1).sort_index(axis=1)):
        found = read(each.to_csv(), "prices").returns
        assert_returns_of(found[list(tickers)], frame.xs("Adj Close", axis=1, level=1))
        assert found.shape[1] == len(tickers)


def test_bars_of_a_bid_and_an_ask(read):
    bid = bars(1).iloc[:, :4]
    text = pd.concat([bid.add_prefix("Bid"), (bid + 0.02).round(2).add_prefix("Ask")], axis=1).to_csv()
    assert_returns_of(read(text, "prices").returns, bid.Close)


@pytest.mark.parametrize(
    "title", ["Return %Y-%m", "%b %Y (USD)", "Return (%m/%d/%Y)", "Return %Y-%m-01 to %Y-%m-%d USD"]
)
def test_dates_within_the_titles_of_periods(read, title):
    frame = pd.read_csv(INPUTS / "clean.csv", index_col=0, parse_dates=True)
    rows = frame[::-1].set_axis(frame.index[::-1].strftime(title)).T.rename_axis("Name").assign(**{"Return 2023": 0.1})
    found = read(rows.to_csv()).returns
    assert list(found.index) == list(frame.index)
    assert_allclose(found, frame)


def test_other_vendors_figures(read):
    frame = bars(3)
    dollars = frame.drop(columns="Adj Close").map(lambda value: f"${value}").rename(columns={"Close": "Close/Last"})
    abbreviated = frame[["Close"]].assign(Qux=[f"{volume / 1e6:.2f}M" for volume in frame.Volume], Up=True)
    events = frame[["Close"]].assign(Qux=[0] * 60 + [0.4] + [0] * 59, Quy=1, Quz=frame.Volume * frame.Close)
    changes = frame[["Close"]].assign(Qux=(100 * frame.Close.pct_change()).round(2), Day=DAYS.day_of_week)
    tagged = frame.drop(columns="Adj Close").rename(columns=lambda name: f"<{name.upper()}>").rename_axis("<DATE>")
    for each in (dollars, abbreviated, events, changes, tagged):
        assert_returns_of(read(each.to_csv(), "prices").returns, frame.Close)


@pytest.mark.parametrize("headings", [("unit_nav", "accum_nav"), ("Qux", "Quy")])
def test_prices_that_cannot_be_told_apart_need_only_values(read, headings):
    frame = bars(4)[["Close", "Adj Close"]].set_axis(headings, axis=1)
    wide, long = frame.to_csv(), pd.concat({"A": frame, "B": frame}, names=["Fund"]).to_csv()
    for text, units in itertools.product((wide, long), ("auto", "prices")):
        assert_returns_of(read(text, units, values=headings[1]).returns.iloc[:, :1], frame[headings[1]])
        if text is long or "nav" in headings[0]:
            with pytest.raises(kx.KappaError, match="the argument values"):
                read(text, units)
    with pytest.raises(kx.KappaError, match=f'"Last".*"{headings[0]}"'):
        read(frame.to_csv(), values="Last")


def test_a_date_column_for_each_fund(read):
    first, second = bars(1), bars(2).drop(DAYS[[5, 50]])[10:]
    blocks = []
    for ticker, frame in (("AAA US Equity", first), ("BBB LN Equity", second)):
        rows = frame[["Close", "Adj Close", "Volume"]].reset_index().astype(str).assign(gap="").to_numpy().tolist()
        fields = ["Date", "PX_LAST", "TOT_RETURN_INDEX_GROSS_DVDS", "PX_VOLUME", ""]
        blocks.append(pd.DataFrame([[ticker, "", "", "", ""], fields, *rows]))
    found = read(pd.concat(blocks, axis=1).to_csv(header=False, index=False), "prices").returns
    assert list(found) == ["AAA US Equity", "BBB LN Equity"]
    expected = pd.concat([each["Adj Close"].pct_change()[1:] for each in (first, second)], axis=1, sort=True)
    assert_allclose(found, expected, rtol=0, atol=1e-12)


def test_holidays_are_bridged_and_a_missing_month_is_not(read):
    prices = bars(1).Close
    blanked = prices.mask(prices.index.isin([*DAYS[[7, 8]], *DAYS[40:62]]))
    expected = blanked.dropna().pct_change()[1:].drop(DAYS[62])
    for series in (blanked, blanked.dropna(), blanked.fillna(0)):
        reading = read(series.to_csv(), "prices")
        assert_allclose(reading.returns.Close.dropna(), expected, rtol=0, atol=1e-12)
        assert "follows a gap" in reading.said


@pytest.mark.parametrize("row", [",100", "Base,100", "4:00 PM,51.3", ",51.3"])
def test_an_undated_row_at_either_end_is_left_out(read, row):
    header, rest = bars(1).Close.to_csv().split("\n", 1)
    for text in (f"{header}\n{row}\n{rest}", f"{header}\n{rest}{row}\n"):
        reading = read(text, "prices")
        assert_returns_of(reading.returns, bars(1).Close)
        assert "left out" in reading.said


def test_a_second_quote_for_the_last_month_is_left_out(read):
    prices = pd.Series([100, 102, 99, 104, 103, 105], pd.date_range("2021", periods=6, freq="MS"), name="A")
    assert_returns_of(read(prices.to_csv() + "2021-06-18,106\n", "prices").returns, prices)


@pytest.mark.parametrize("name", ["RF", "Qux"])
def test_a_rate_loses_its_rank_only_under_a_rates_heading(read, name):
    random = np.random.default_rng(0)
    frame = pd.DataFrame(
        random.normal(0.6, 3, (120, 2)), pd.date_range("2010", periods=120, freq="ME"), ["A", "Mkt-RF"]
    )
    frame[name] = np.linspace(-0.02, 0.09, 120)  # a little below 0 at first, which gave it the best ratio
    text = frame.round(2).to_csv()
    table = kx.kappa_table(read(text).returns)
    assert table["rank"].tolist() == [1, 2, pd.NA if name == "RF" else 3]
    assert "risk-free rate" in table.note[name]
    assert kx.kappa_table(read(text, funds=f"A,{name}").returns).index[0] == name


def test_a_yearly_yield_is_no_benchmark(read):
    frame = pd.read_csv(INPUTS / "clean.csv", index_col=0) * 100
    text = frame.assign(SOFR=np.linspace(3, 5, 36)).round(2).to_csv()
    assert list(read(text).returns.attrs["unranked"]) == ["SOFR"]
    with pytest.raises(kx.KappaError, match="SOFR averages 4.00% a period.*for a year"):
        read(text, funds="Dune CTA,SOFR")


def test_calm_funds_are_not_rates(read):
    random = np.random.default_rng(0)
    returns = random.normal([0.006, 0.007, 0.005], [0.03, 0.002, 0.003], (60, 3))
    frame = pd.DataFrame(returns, pd.date_range("2010", periods=60, freq="ME"), ["Equity", "Credit", "RF Capital"])
    assert read(frame.round(4).to_csv()).returns.attrs["unranked"] == {}


def test_codes_and_flags_among_returns(read):
    frame = pd.read_csv(INPUTS / "clean.csv", index_col=0)
    others = {"Flag": [0, 1, 1] * 12, "Currency code": 840, "Volume": [31_000, 9_000, 57_000] * 12}
    reading = read(frame.assign(**others).to_csv())
    assert list(reading.returns) == list(frame)
    assert '"Flag", "Currency code": left out as a code' in reading.said
    unheaded = read(frame.assign(**dict(zip(["Qux", "Quy", "Quz"], others.values(), strict=True))).to_csv()).returns
    assert list(unheaded.attrs["doubts"]) == ["Qux", "Quy", "Quz"]


def test_quoted_cells_under_lines_about_the_export(read):
    header, rest = (DOWNLOADS / "price_and_change.csv").read_text().split("\n", 1)
    expected = read(f"{header}\n{rest}", "prices").returns
    assert_allclose(read(f"Exported by us\nOn a Monday\n\n{header}\n{rest}", "prices").returns, expected)
    assert_allclose(read(f"{header}\n,$,-,-,-,shares,\n{rest}", "prices").returns, expected)


def test_running_totals_and_assets_beside_a_fund(read):
    fund = pd.read_csv(INPUTS / "clean.csv", index_col=0, parse_dates=True)["Dune CTA"]
    year_to_date, growth = (1 + fund).groupby(fund.index.year).cumprod() - 1, (1 + fund).cumprod()
    totals = pd.DataFrame({"A": fund, "Qux": year_to_date, "Quy": growth - 1}).round(4)
    for frame in (totals, 100 * totals):
        assert list(read(frame.to_csv()).returns) == ["A"]
    assets = pd.DataFrame({"A": 100 * growth, "Qux": growth * np.linspace(2e8, 3e8, 36), "Quz": "00.017.024/0001-53"})
    assert list(read(assets.round(2).to_csv(), "prices").returns.attrs["doubts"]) == ["Qux"]
    for heading in ("Net assets", "TNA"):
        assert list(read(assets.rename(columns={"Qux": heading}).round(2).to_csv(), "prices").returns) == ["A"]


def test_a_total_under_undated_returns_is_no_period(read):
    assert read(",A\n,0.01\n,-0.02\n,0.03\nTotal,0.02").returns.A.tolist() == [0.01, -0.02, 0.03]


@pytest.mark.parametrize(("number", "periods", "first"), [(1, 36, -0.0118), (2, 36, -0.0089), (3, 3, 0.0197)])
def test_choosing_a_stacked_table(read, number, periods, first):
    found = read(DOWNLOADS / "stacked_tables.csv", table=number).returns
    assert (list(found), len(found), found.Alder.iloc[0]) == (["Alder", "Birch"], periods, first)
    with pytest.raises(kx.KappaError, match="no table 4; there are 3"):
        read(DOWNLOADS / "stacked_tables.csv", table=4)


def test_stacked_tables_are_never_run_together(read):
    frame = pd.read_csv(INPUTS / "clean.csv", index_col=0).iloc[:, :2]
    other_funds = frame[:18].to_csv() + "\n" + frame[18:].add_prefix("Other ").to_csv()
    assert_allclose(read(other_funds).returns, frame[:18])
    assert_allclose(read(frame.to_csv() + "\n" + (-frame).to_csv(header=False), table=2).returns, -frame)
    assert_allclose(read(frame[:18].to_csv() + "\nPage 2\n" + frame[18:].to_csv()).returns, frame)
    assert_allclose(read(frame[:18].to_csv() + "\n" + frame[17:].to_csv()).returns, frame)
    with pytest.raises(kx.KappaError, match="appears twice"):
        read(frame[:18].to_csv() + (-frame[17:]).to_csv(header=False))


@pytest.mark.parametrize("parts", [("year", "month"), ("month", "year"), ("year", "quarter"), ("year", "month", "day")])
def test_dates_in_several_columns_without_a_header(read, parts):
    days = (
        DAYS + pd.Timedelta(days=280)
        if "day" in parts
        else pd.date_range("2015", periods=30, freq="QE" if "quarter" in parts else "ME")
    )
    values = np.random.default_rng(0).normal(0, 0.02, len(days)).round(4)
    text = io.StringIO()
    pd.DataFrame({**{part: getattr(days, part) for part in parts}, "r": values}).to_csv(text, header=False, index=False)
    found = read(text.getvalue()).returns
    assert (list(found.index), found.fund.tolist()) == (list(days), list(values))


LOCALES = "bg bs ca cs da de el es et fi fr hr hu is it lt lv mk nb nl pl pt ro ru sk sl sq sr sr_Latn sv tr uk"


@pytest.mark.parametrize("locale", LOCALES.split())
def test_month_names_as_babel_writes_them(read, locale):
    days = pd.date_range("2019", periods=24, freq="ME")
    for pattern in ("d MMM yyyy", "MMM d, yyyy", "LLLL yyyy", "long"):
        lines = (f"{format_date(day, pattern, locale)};{(-1) ** place * 0.01}" for place, day in enumerate(days))
        assert list(read("Qux;A\n" + "\n".join(lines)).returns.index) == list(days), pattern
