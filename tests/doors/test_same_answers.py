"""The same cases through the command, Python, cells and the workbook. The figures are held to pandas."""

import json
import re
import warnings
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.messages import Door, Level
from kappa_xl.request.settings import SETTINGS
from kappa_xl.sheet import FUNCTIONS, call
from kappa_xl.sheet.report import memory

from ..support.calendars import as_range, sortino
from ..support.workbooks import stored
from .conftest import FUNDS, GROUPS, ROLES, as_cells, fund_list

FLAG = re.compile(r"(?<![\w-])--[a-z]")


def with_absentees(table):
    """Birch is late, Cedar has closed, Dogwood is young and Elm reports each quarter."""
    table = table.assign(Birch=table.Birch[:-1], Cedar=table.Cedar[:-9], Dogwood=table.Dogwood[-20:])
    return table.assign(Elm=(1 + table.Elm).resample("QE").prod() - 1)


def by_quarter(table):
    return (1 + table).resample("QE").prod(min_count=1) - 1


def unsmoothed(table):
    deviations = table - table.mean()
    rho = (deviations * deviations.shift()).sum() / (deviations**2).sum()
    return ((table - rho * table.shift()) / (1 - rho))[1:]


def with_a_slip(table):
    """The last return of Birch is typed in percent."""
    table = table[FUNDS].copy()
    table.loc[table.index[-1], "Birch"] = 0.98
    return table


def over_bills(table):
    return table[FUNDS].sub(table.Bills, axis=0)


class Case(NamedTuple):
    data: object  # from the table of managers
    settings: dict
    measured: object  # from those data, the returns of the funds that have a rank
    kinds: set = frozenset()  # of the guesses and warnings
    notes: dict = {}  # the short ones


LISTED = {"fund_list": ROLES}
IS_INDEX = {"Market": "index"}
CASES = {
    "a list": Case(lambda it: it, LISTED, over_bills, notes=IS_INDEX),
    "named roles": Case(lambda it: it, {"benchmark": "Bills", "index": "Market"}, over_bills, notes=IS_INDEX),
    "a setting beats the list": Case(
        lambda it: it,
        {"benchmark": "Market", **LISTED},
        lambda it: it[FUNDS].sub(it.Market, axis=0),
        notes={"Bills": "index"},
    ),
    "guesses": Case(
        lambda it: it.assign(Cumulative=it.Alder.cumsum()),
        {},
        lambda it: it[[*FUNDS, "Market"]],
        {"left out", "rate"},
        {"Bills": "rate; no loss"},
    ),
    "no guesses": Case(lambda it: it[FUNDS].assign(Average=it[FUNDS].mean(axis=1)), {"all_funds": True}, lambda it: it),
    "a slip in the list": Case(lambda it: it[FUNDS], {"fund_list": {"Markt": "index"}}, lambda it: it, {"fund list"}),
    "no benchmark": Case(lambda it: it[[*FUNDS, "Market"]], LISTED, lambda it: it[FUNDS], {"lost role"}, IS_INDEX),
    "a benchmark that stops": Case(
        lambda it: it.assign(Bills=it.Bills[:-12]), LISTED, lambda it: over_bills(it)[:-12], {"benchmark"}, IS_INDEX
    ),
    "absentees": Case(
        with_absentees,
        {"period": "3y", **LISTED},
        lambda it: over_bills(it)[["Alder", "Fir"]][-36:],
        notes={"Birch": "late", "Cedar": "closed", "Dogwood": "young", "Elm": "quarterly; short", **IS_INDEX},
    ),
    "a gap": Case(
        lambda it: it[FUNDS].assign(Fir=it.Fir.drop(it.index[-5])),
        {"period": "3y"},
        lambda it: it[FUNDS[:-1]][-36:],
        notes={"Fir": "gap"},
    ),
    "a longer frequency": Case(
        lambda it: it,
        {"frequency": "quarterly", "as_of": "2023-06", **LISTED},
        lambda it: over_bills(by_quarter(it))[:-2],
        notes=dict.fromkeys(FUNDS, "short") | {"Market": "index; short"},
    ),
    "unsmoothed over a rate": Case(
        lambda it: it,
        {"unsmooth": True, **LISTED},
        lambda it: unsmoothed(it[FUNDS]).sub(it.Bills[1:], axis=0),
        notes=IS_INDEX,
    ),
    "a return in percent": Case(with_a_slip, {}, lambda it: it, {"odd value"}),
    "unsmoothed over a rate of any name": Case(
        lambda it: it[FUNDS].assign(Hurdle=0.003 + 0.001 * np.sin(np.arange(72) * 0.7)),
        {"unsmooth": True, "benchmark": "Hurdle"},
        lambda it: unsmoothed(it[FUNDS]).sub(it.Hurdle[1:], axis=0),
    ),
    "unsmoothed over a rate that is high and then cut": Case(
        lambda it: it[FUNDS].assign(Hurdle=np.r_[np.tile([0.0060, 0.0045], 33), np.linspace(0.004, 0.002, 6)]),
        {"unsmooth": True, "benchmark": "Hurdle"},
        lambda it: unsmoothed(it[FUNDS]).sub(it.Hurdle[1:], axis=0),
    ),
    "every four weeks": Case(
        lambda it: it[FUNDS].set_axis(pd.date_range("2018", periods=72, freq="4W", name="Date")), {}, lambda it: it
    ),
    "a doubtful year": Case(lambda it: it[FUNDS], {"periods_per_year": 52}, lambda it: it, {"year"}),
    "a yearly threshold": Case(lambda it: it[FUNDS], {"tau": "3%"}, lambda it: it - 0.03, {"threshold"}),
}


def list_of(settings, data):
    return fund_list(settings["fund_list"], {name: GROUPS.get(name, "") for name in data})


def flags_for(settings, data):
    data.to_csv("case.csv")
    flags = ["case.csv"]
    for name, value in settings.items():
        if name == "fund_list":
            list_of(settings, data).to_csv(value := "case list.csv", index=False)
        flags += [SETTINGS[name].flags[0].partition("/")[0], *([] if value is True else [value])]
    return flags


def keywords_for(settings, data):
    return settings | ({"fund_list": list_of(settings, data)} if "fund_list" in settings else {})


def in_cell(name, data, settings, **own):
    given = settings | own | {"panel": as_range(data)}
    given |= {"fund_list": as_cells(list_of(settings, data))} if "fund_list" in settings else {}
    assert set(given) <= {each.name for each in FUNCTIONS[name].parameters}
    return call(name, *(given.get(each.name) for each in FUNCTIONS[name].parameters))


def in_workbook(view, data, settings, *more):
    rows = [[SETTINGS[name].field, value] for name, value in settings.items() if name != "fund_list"]
    listed = as_cells(list_of(settings, data)) if "fund_list" in settings else [["name"]]
    memory.forget()
    return call("KAPPA_REPORT", view, as_range(data), [*rows, *more], None, listed)


@pytest.fixture
def said(monkeypatch):
    """Gives the kinds of the guesses and warnings that any door has put into words since it was last asked."""
    kinds, words = set(), Door.words

    def noting(door, *messages):
        kinds.update(each.kind for each in messages if each.level >= Level.GUESS)
        return words(door, *messages)

    def so_far():
        found = set(kinds)
        kinds.clear()
        return found

    monkeypatch.setattr(Door, "words", noting)
    return so_far


@pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")
@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_every_door_gives_the_same_figures_ranks_and_kinds_of_message(managers, ranked, said, case):
    data, settings = case.data(managers), case.settings | {"short_notes": True}
    values = sortino(case.measured(data))
    ranks = values.rank(ascending=False)

    def by_command():
        rows = ranked(*flags_for(settings, data), "--measures", "sortino")
        return [(row["fund"], row["rank"], row["sortino"], row["note"]) for row in rows]

    def by_python():
        table = kx.kappa_table(data, "sortino", **keywords_for(settings, data)).replace({pd.NA: None})
        return list(zip(table.index, table["rank"], table.sortino, table.note, strict=True))

    def by_cell():
        rows = in_cell("KAPPA_TABLE", data, settings, measures="sortino")[1:]
        return [(name, rank, value, re.split('(?:^|; )(?:Warning|")', note)[0]) for name, _, rank, value, note in rows]

    def by_workbook():
        rows = in_workbook("table", data, settings, ["measures", "sortino"])[1:]
        return [(name, rank, value, note) for rank, name, _, _, value, note, _ in rows if name]

    for door in (by_command, by_python, by_cell, by_workbook):
        rows = door()
        assert {name: rank for name, rank, *_ in rows if rank} == ranks.to_dict(), door
        assert {name: value for name, rank, value, _ in rows if rank} == pytest.approx(values.to_dict(), rel=1e-10)
        assert {name: note for name, *_, note in rows if note} == case.notes, door
        assert said() == case.kinds, door


@pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")
@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_every_door_gives_the_same_review(managers, run, said, case):
    data, settings = case.data(managers), dict(case.settings)
    period = settings.pop("period", "all")
    values = sortino(case.measured(data))
    groups = values.index.map(lambda name: GROUPS.get(name) if "fund_list" in settings else "All")
    expected = values.groupby(groups).rank(ascending=False).to_dict()

    records = json.loads(run("review", *flags_for(settings, data), "--periods", period, "--format", "json")[1])
    assert ({row["fund"]: row["rank"] for row in records if row["rank"]}, said()) == (expected, case.kinds)
    table = kx.kappa_review(data, periods=period, **keywords_for(settings, data)).set_index("fund")
    assert (table["rank"].dropna().to_dict(), said()) == (expected, case.kinds)
    rows = in_cell("KAPPA_REVIEW", data, settings, periods=period)[1:]
    assert ({row[1]: row[3] for row in rows if row[3]}, said()) == (expected, case.kinds)
    rows = in_workbook("review", data, settings, ["periods", period])[1:]
    assert ({row[0]: row[2] for row in rows if row[2]}, said()) == (expected, case.kinds)


@pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")
@pytest.mark.parametrize("name", ["a list", "named roles", "unsmoothed over a rate"])
def test_every_door_gives_the_same_weights_and_rank_ranges(managers, run, ranked, name):
    case = CASES[name]
    data, settings = case.data(managers), case.settings
    alone = case.measured(data)
    expected = kx.kappa_weights(alone).reindex(data.columns, fill_value=0).to_dict()
    found = json.loads(run("optimise", *flags_for(settings, data), "--format", "json")[1])["weights"]
    in_view = {row[0]: row[1] for row in in_workbook("portfolio", data, settings)[1:] if row[0]}
    for weights in ({row["fund"]: row["weight"] for row in found}, in_view):
        assert dict.fromkeys(data, 0) | weights == pytest.approx(expected, abs=1e-7)
    assert kx.kappa_weights(data, **keywords_for(settings, data)).to_dict() == pytest.approx(expected, abs=1e-7)
    assert dict(in_cell("KAPPA_WEIGHTS", data, settings)) == pytest.approx(expected, abs=1e-7)

    rows = ranked(*flags_for(settings, data), "--intervals")
    ranges = {row["fund"]: [row[key] for key in ("rank", "best_rank", "worst_rank", "chance_first")] for row in rows}
    in_python = np.array(kx.kappa_rank_interval(data, **keywords_for(settings, data))).T.tolist()
    for found in (in_python, in_cell("KAPPA_RANK_INTERVAL", data, settings)):
        assert found[: len(FUNDS)] == [ranges[fund] for fund in FUNDS]


def test_a_running_total_gets_no_weight_and_that_is_said(managers):
    data = managers[FUNDS].assign(Cumulative=managers.Alder.cumsum())
    expected = [*kx.kappa_weights(managers[FUNDS]), 0]
    with pytest.warns(kx.KappaWarning, match='"Cumulative": left out as a running total') as caught:
        assert kx.kappa_weights(data).tolist() == pytest.approx(expected)
    assert [(each.message.kind, each.message.funds, each.filename) for each in caught] == [
        ("left out", ("Cumulative",), __file__)
    ]
    assert '"Cumulative": left out' in in_cell("KAPPA_WEIGHTS", data, {}).reason
    for way_out in (
        in_cell("KAPPA_WEIGHTS", data, {}, upper=[1] * 6 + [0]),
        in_cell("KAPPA_WEIGHTS", data, {"fund_list": {"Cumulative": "ignore"}}),
    ):
        assert [weight for _, weight in way_out] == pytest.approx(expected)
    assert "left out as a running total" in in_cell("KAPPA_RANK_INTERVAL", data, {})[-1][0].reason


def test_a_bound_that_a_role_contradicts_is_an_error(managers):
    with pytest.raises(kx.KappaError, match='"Market" can have no weight, but its lower bound is 0.1'):
        kx.kappa_weights(managers, lower=[0] * 6 + [0.1, 0], fund_list=ROLES)
    assert kx.kappa_weights(managers, lower=0.1, fund_list=ROLES).round(9).ge(0.1).tolist() == [True] * 6 + [False] * 2


def test_a_result_without_notes_does_not_lose_its_benchmark_or_a_warning(managers):
    for name in ("KAPPA_WEIGHTS", "KAPPA_RANK_INTERVAL"):
        assert (
            '"Bils", is not in the data' in in_cell(name, managers[FUNDS], {"fund_list": {"Bils": "benchmark"}}).reason
        )
    why = call("KAPPA_WHY", "KAPPA_WEIGHTS", as_range(managers), 2, 0, 0, 0.3)
    assert why.startswith('No error. "Bills" looks like a risk-free rate, and is held like any fund')


def test_a_benchmark_and_an_index_may_be_series_of_their_own(managers):
    funds, settings = managers[FUNDS], {"unsmooth": True}
    named = kx.kappa_table(managers, "sortino,beta", benchmark="Bills", index="Market", **settings).loc[FUNDS]
    apart = kx.kappa_table(funds, "sortino,beta", benchmark=managers.Bills, index=managers.Market, **settings)
    ranges = {role: [[value] for value in managers[name]] for name, role in ROLES.items()}
    rows = {row[0]: row[3:5] for row in in_cell("KAPPA_TABLE", funds, settings | ranges, measures="sortino,beta")}
    for found in (apart.loc[FUNDS, ["sortino", "beta"]], [rows[fund] for fund in FUNDS]):
        np.testing.assert_allclose(found, named[["sortino", "beta"]], rtol=1e-12)


def texts(value):
    if isinstance(value, (list, tuple)):
        return [text for each in value for text in texts(each)]
    return [getattr(value, "reason", value)] if isinstance(getattr(value, "reason", value), str) else []


@pytest.mark.parametrize("settings", [{}, {"periods_per_year": 52}, {"frequency": "weekly"}, {"benchmark": "Elm"}])
def test_no_flag_appears_in_a_cell_a_python_warning_or_a_pack(managers, run, settings):
    data = with_absentees(managers).assign(Cumulative=managers.Alder.cumsum())
    data.iloc[-1, 5:] = np.nan  # so that a trailing period ends early
    seen = [
        in_cell(name, data, settings)
        for name in FUNCTIONS
        if name.startswith("KAPPA_") and FUNCTIONS[name].parameters[-1].is_setting
    ]
    seen += [
        in_workbook(view, data, settings, ["measures", "beta"])
        for view in ("table", "review", "facts", "columns", "portfolio", "robustness")
    ]
    flags = flags_for(settings, data)
    with warnings.catch_warnings(record=True, action="always") as caught:
        for function in (kx.kappa_table, kx.kappa_review, kx.kappa_weights, kx.kappa_rank_interval):
            try:
                result = function(kx.read_returns("case.csv"), **settings)
                seen += [*getattr(result, "note", []), *getattr(result, "attrs", {}).get("notices", [])]
            except kx.KappaError as error:
                seen.append(str(error))
    seen += [str(each.message) for each in caught]
    for command in ("rank", "review"):
        code, out, errors = run(command, *flags, "--static", "-o", f"{command}.xlsx")
        assert FLAG.search(out + errors)
        seen += list(stored(f"{command}.xlsx").values()) if code == 0 else []
    assert len(texts(seen)) > 50
    assert list(filter(FLAG.search, texts(seen))) == []


def test_each_door_offers_only_what_it_has(managers, ranked, run):
    data, cause = with_absentees(managers)[FUNDS], "unranked: it is quarterly among monthly funds"
    notes = {
        ", and --frequency quarterly would rank all": ranked(*flags_for({}, data))[-1]["note"],
        ', and frequency="quarterly" would rank all': kx.kappa_table(data).note.iloc[-1],
        ', and setting frequency to "quarterly" would rank all': in_cell("KAPPA_TABLE", data, {})[-1][-1],
        ", and setting Frequency to quarterly on Ranking would rank all": in_workbook("table", data, {"frequency": ""})[
            6
        ][-2],
        "; short history": in_workbook("table", data, {})[6][-2],  # an older workbook has no such control
    }
    assert [note[: len(cause + remedy)] for remedy, note in notes.items()] == [cause + remedy for remedy in notes]
    run("rank", "case.csv", "--static", "-o", "paper.xlsx")
    assert f"{cause}; short history: 24 periods" in stored("paper.xlsx")["Ranking"][9]


def test_a_closed_fund_that_cuts_a_portfolio_short_is_named(managers, run):
    data = managers[FUNDS].assign(Cedar=managers.Cedar[:-24])
    said = '"Cedar" has no return after 2021-12-31, so the portfolio ignores all later ones, up to 2023-12-31'
    with pytest.warns(kx.KappaWarning, match=said):
        kx.kappa_weights(data)
    assert said in call("KAPPA_WHY", "KAPPA_WEIGHTS", as_range(data))
    assert said in run("optimise", *flags_for({}, data))[2]
    assert said in in_workbook("portfolio", data, {})[1][-1]
    for settings in ({"as_of": "2021-12"}, {"period": "2y"}):
        assert "ignores" not in run("optimise", *flags_for(settings, data))[2]
    assert '"Elm" has the shortest history' in run("optimise", *flags_for({}, data.assign(Elm=data.Elm[-40:])))[2]


@pytest.mark.filterwarnings("error::kappa_xl.KappaWarning")
def test_a_series_that_is_one_of_the_columns_is_no_fund(managers):
    data, ranges = managers.drop(columns="Bills"), {name: [[value] for value in managers[name]] for name in ROLES}
    named = in_cell("KAPPA_TABLE", data, {"index": "Market"}, measures="sortino,beta")
    assert in_cell("KAPPA_TABLE", data, {"index": ranges["Market"]}, measures="sortino,beta") == named
    assert kx.kappa_table(data, index=data.Market.to_numpy()).equals(kx.kappa_table(data, index="Market"))
    expected = kx.kappa_weights(managers, upper=0.2, benchmark="Bills").to_dict()
    assert kx.kappa_weights(managers, upper=0.2, benchmark=managers.Bills).to_dict() == pytest.approx(expected)
    assert dict(in_cell("KAPPA_WEIGHTS", managers, {"benchmark": ranges["Bills"]}, upper=0.2)) == pytest.approx(
        expected
    )


def test_why_gives_the_warnings_beside_an_error_and_short_notes_give_them_once(managers):
    data = managers.assign(Cumulative=managers.Alder.cumsum())
    why = call("KAPPA_WHY", "KAPPA_RANK_INTERVAL", as_range(data))
    assert why.startswith("#NUM! in row 8") and '"Cumulative": left out' in why
    for name in ("KAPPA_TABLE", "KAPPA_REVIEW"):
        notes = [row[-1] for row in in_cell(name, data, {"short_notes": True})[1:]]
        assert ["Cumulative" in note for note in notes[:3]] == [True, False, False]


@pytest.mark.parametrize(
    ("name", "lost", "said"),
    [
        ("Cedar", slice(-1, None), '"Cedar" has no return after 2023-11-30'),
        ("Cedar", slice(30, 40), "lacks returns after 2020-06-30, so the portfolio skips"),
        ("Bills", slice(-24, None), "the benchmark has no return after 2021-12-31"),
    ],
)
def test_any_periods_that_a_portfolio_loses_are_said(managers, run, name, lost, said):
    managers.loc[managers.index[lost], name] = np.nan
    with pytest.warns(kx.KappaWarning, match=said):
        kx.kappa_weights(managers, fund_list=ROLES)
    assert said in run("optimise", *flags_for(LISTED, managers))[2]
    assert "shortest" not in run("optimise", "case.csv", "--list", "list.csv", "--period", "2019:2019")[2]


def test_such_a_series_may_have_other_dates(managers):
    data = managers.drop(columns="Bills")
    assert pd.isna(kx.kappa_table(data[12:], index=data.Market)["rank"]["Market"])
    assert kx.kappa_weights(managers[FUNDS] + 0.01, upper=0.2, benchmark=managers.Alder[12:] + 0.01)["Alder"] == 0


@pytest.mark.parametrize(
    ("scale", "name", "value", "said"),
    [
        (100, "tau", "0.5%", "threshold counts as only 0.005%"),
        (100, "benchmark", lambda it: it.Bills, "the benchmark looks like decimals"),
        (1, "benchmark", lambda it: 100 * it.Bills, "the benchmark looks like percent"),
        (1, "benchmark", lambda it: (1 + it.Bills).cumprod(), "or prices"),
        (1, "index", lambda it: 100 * it.Market, "the index looks like percent"),
        (100, "tau", 0.5, None),
        (100, "benchmark", lambda it: 100 * it.Bills, None),
        (1, "benchmark", lambda it: 10 * it.Market, None),
    ],
)
@pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")
def test_a_panel_is_not_converted_so_other_units_get_a_warning(managers, scale, name, value, said):
    data, value = scale * managers[FUNDS], value(managers) if callable(value) else value
    in_python = " ".join(kx.kappa_table(data, **{name: value}).attrs["notices"])
    in_note = in_cell(
        "KAPPA_TABLE", data, {name: [[each] for each in value] if isinstance(value, pd.Series) else value}
    )[1][-1]
    for words in (in_python, in_note):
        assert said in words if said else "the returns look like" not in words


def test_a_short_note_says_why_a_measure_has_no_value(managers):
    data = managers[FUNDS].assign(Birch=managers.Birch - 0.02, Cedar=managers.Cedar.abs())
    notes = kx.kappa_table(data, "lambda", short_notes=True, all_funds=True).note
    assert (notes["Birch"], notes["Cedar"]) == ("below threshold", "no loss")


def test_blank_cells_are_the_default_settings(managers):
    panel, settings = as_range(managers[FUNDS]), FUNCTIONS["KAPPA_TABLE"].parameters[2:]
    assert call("KAPPA_TABLE", panel, None, *[[[None]]] * len(settings)) == call("KAPPA_TABLE", panel)


ODD = '"0.98" (Birch, 2023-12-31'


def test_every_result_that_an_odd_value_moves_says_so(managers, run):
    data = with_a_slip(managers)
    for function in (kx.kappa_weights, kx.kappa_rank_interval):
        with pytest.warns(kx.KappaWarning, match=re.escape(ODD)):
            function(data)
    assert ODD in call("KAPPA_WHY", "KAPPA_WEIGHTS", as_range(data))
    assert [row[0] for row in in_cell("KAPPA_TABLE", data, {}) if ODD in row[-1]] == ["Birch"]
    for view in ("portfolio", "robustness", "kaplan", "mewasingh", "facts"):
        assert in_workbook(view, data, {}, ["fund", "Birch"])[1][-1].startswith(f"Warning: {ODD}"), view
    assert ODD not in in_workbook("facts", data, {}, ["fund", "Alder"])[1][-1]
    assert run("review", *flags_for({}, data), "--static", "--pages", "Birch,Alder", "-o", "pack.xlsx")[0] == 0
    assert [ODD in stored("pack.xlsx")[page][1][0] for page in ("Birch", "Alder")] == [True, False]


@pytest.mark.parametrize("scale", [1, 100])
def test_odd_values_are_found_in_a_month_that_pandas_added(managers, scale):
    history = kx.read_returns("returns.csv", funds=FUNDS)
    history.loc[pd.Timestamp("2024-01-31")] = [0.01, 0.98, -0.2, -0.9, 0.02, 0.01]
    with pytest.warns(kx.KappaWarning, match='like 1 more.*the columns are "Birch", "Dogwood"') as caught:
        kx.kappa_table(scale * history)
    assert [each.message.funds for each in caught] == [("Birch", "Dogwood")]


@pytest.mark.parametrize("scale", [1, 100])
def test_a_loss_of_more_than_everything_is_said_even_of_a_wild_fund(managers, scale):
    data = managers[FUNDS].assign(Birch=4 * managers.Birch)
    data.loc[data.index[-1], "Birch"] = -1.36
    with pytest.warns(kx.KappaWarning, match=r"\(Birch, 2023-12-31\) is a loss of more than 100%"):
        kx.kappa_table(scale * data)


def test_on_review_a_warning_about_the_data_comes_before_one_about_the_quartiles(managers):
    data = with_a_slip(managers).assign(Cedar=[*managers.Cedar[:-12], *managers.Cedar[-12:].abs()])
    notes = [row[-1] for row in in_workbook("review", data, {})[1:]]
    assert notes[0].startswith(f"Warning: {ODD}")
    assert any("the quartiles for 1y leave out" in note for note in notes)


def test_an_odd_value_of_the_benchmark_is_said_beside_every_fund(managers):
    market = [[value] for value in [*managers.Market[:-1], 0.9]]
    notes = [row[-1] for row in in_cell("KAPPA_TABLE", managers[FUNDS], {"benchmark": market})[1:]]
    assert ['"0.9" (the benchmark, 2023-12-31)' in note for note in notes] == [True] * 6


def test_robustness_says_that_its_returns_are_unsmoothed(managers):
    lines = [in_workbook("robustness", managers[FUNDS], {"unsmooth": it})[1][-1] for it in (True, False)]
    assert ["unsmoothed" in line for line in lines] == [True, False]


@pytest.mark.parametrize("day", ["2023-12-29", "2023-12-31"])
def test_every_door_refuses_a_month_that_stands_twice(managers, run, day):
    estimate = pd.DataFrame(0.01, pd.DatetimeIndex([day], name="Date"), FUNDS)
    data = pd.concat([managers[FUNDS], estimate])
    code, _, errors = run("rank", *flags_for({}, data))
    assert code == 2
    for said in (errors, in_cell("KAPPA_TABLE", data, {}).reason, in_workbook("table", data, {})[1][-1]):
        assert day in said and "appears twice" in said
    for function in (kx.kappa_table, kx.kappa_review, kx.kappa_weights, kx.kappa_rank_interval):
        with pytest.raises(kx.KappaError, match=f"{day}.*remove all but one"):
            function(data)
    for_each_row = kx.kappa_table(data.reset_index(drop=True), "sortino").sortino
    assert for_each_row.to_dict() == pytest.approx(sortino(data).to_dict())


def test_a_benchmark_with_a_month_twice_is_refused_too(managers):
    bills = pd.concat([managers.Bills, pd.Series(0.004, pd.to_datetime(["2023-12-29"]))])
    with pytest.raises(kx.KappaError, match="2023-12-29 and 2023-12-31 are in one month"):
        kx.kappa_table(managers[FUNDS], benchmark=bills)


@pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")
@pytest.mark.parametrize("order", [[0, 1], [1, 0]])
def test_every_door_leaves_out_the_copies_in_a_delivery_that_overlaps(managers, ranked, order):
    data = pd.concat([[managers[:-1], managers[-4:]][part] for part in order])
    expected, settings = sortino(over_bills(managers)[-36:]).to_dict(), {"period": "3y", **LISTED}
    found = [
        {row["fund"]: row["sortino"] for row in ranked(*flags_for(settings, data))},
        {row[0]: row[3] for row in in_cell("KAPPA_TABLE", data, settings, measures="sortino")},
        kx.kappa_table(data, **keywords_for(settings, data)).sortino,
        *(kx.kappa_table(data[FUNDS], benchmark=it, period="3y").sortino for it in (data.Bills, list(data.Bills))),
    ]
    for values in found:
        assert {fund: values[fund] for fund in FUNDS} == pytest.approx(expected)
    assert '"2023-09-30" (A' in " ".join(row[-1] for row in in_workbook("table", data, {}))
    with pytest.warns(kx.KappaWarning, match="2023-09-30 were left out as repeats"):
        kx.kappa_weights(data[FUNDS])


def test_in_a_resample_every_row_counts_and_python_says_so(managers):
    data = managers[FUNDS].sample(frac=1, replace=True, random_state=1)
    with pytest.warns(kx.KappaWarning, match="so every row counts"):
        table = kx.kappa_table(data, "sortino")
    assert table.sortino.to_dict() == pytest.approx(sortino(data).to_dict())


def test_in_python_a_monthly_fund_may_turn_weekly(managers):
    weeks = pd.Series(np.tile([0.01, -0.004], 4), pd.date_range("2024-01-05", periods=8, freq="7D"))
    data = pd.concat([managers.Alder, weeks]).to_frame("Alder")
    months = (1 + data).resample("ME").prod()[:-1] - 1
    table = kx.kappa_table(data, "sortino", frequency="monthly", as_of="2024-01")
    assert table.sortino["Alder"] == pytest.approx(sortino(months)["Alder"])


def test_in_python_dates_without_a_rule_may_share_a_month(managers):
    days = pd.Timestamp("2000-01-03") + pd.to_timedelta(np.cumsum([0, 9, *[47, 130, 75, 200, 61] * 14]), "D")
    data = managers[FUNDS].set_axis(days)
    assert kx.kappa_table(data, "sortino").sortino.to_dict() == pytest.approx(sortino(data).to_dict())


def test_a_cell_names_at_once_all_funds_that_cannot_be_held(managers):
    data, settings = with_absentees(managers)[FUNDS], {"period": "3y"}
    reason = in_cell("KAPPA_WEIGHTS", data, settings).reason
    assert [name for name in FUNDS if f'"{name}"' in reason] == ["Birch", "Cedar", "Dogwood", "Elm"]
    assert reason.endswith("give each of them bounds of 0")
    weights = dict(in_cell("KAPPA_WEIGHTS", data, settings, upper=[1, 0, 0, 0, 0, 1]))
    assert weights["Alder"] + weights["Fir"] == pytest.approx(1)


@pytest.mark.parametrize("period", ["all", "common"])
def test_too_few_common_dates_are_blamed_on_the_young_fund_and_the_closed_one(managers, run, period):
    data = managers[FUNDS].assign(Cedar=managers.Cedar[:-10], Elm=managers.Elm[-30:])
    code, _, errors = run("optimise", *flags_for({"period": period}, data))
    assert code == 2
    assert '"Elm" has the shortest history' in errors and '"Cedar" has no return after 2023-02-28' in errors


def test_too_few_common_dates_are_blamed_on_all_short_histories_or_on_the_benchmark(managers, run):
    young = managers[FUNDS].assign(Birch=managers.Birch[-20:], Elm=managers.Elm[-15:], Fir=managers.Fir[-30:])
    assert '"Birch", "Elm" have the shortest history; leave them out' in run("optimise", *flags_for({}, young))[2]
    short_bills = flags_for(LISTED, managers.assign(Bills=managers.Bills[-18:]))
    assert "the benchmark has the shortest history" in run("optimise", *short_bills)[2]


def test_rows_without_a_date_are_no_repeats(managers):
    data = managers[FUNDS].set_axis([pd.NaT, pd.NaT, *managers.index[2:]])
    assert kx.kappa_table(data, "sortino").sortino.to_dict() == pytest.approx(sortino(data).to_dict())
