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
from kappa_xl.sheet import FUNCTIONS, call

from ..support.calendars import as_range, sortino
from ..support.workbooks import stored
from .asking import (
    LISTED,
    flags_for,
    in_cell,
    in_workbook,
    keywords_for,
    over_bills,
    with_a_slip,
    with_absentees,
)
from .conftest import FUNDS, GROUPS, ROLES

FLAG = re.compile(r"(?<![\w-])--[a-z]")


def by_quarter(table):
    return (1 + table).resample("QE").prod(min_count=1) - 1


def unsmoothed(table):
    deviations = table - table.mean()
    rho = (deviations * deviations.shift()).sum() / (deviations**2).sum()
    return ((table - rho * table.shift()) / (1 - rho))[1:]


class Case(NamedTuple):
    data: object  # from the table of managers
    settings: dict
    measured: object  # from those data, the returns of the funds that have a rank
    kinds: set = frozenset()  # of the guesses and warnings
    notes: dict = {}  # the short ones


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
        notes={
            "Birch": "late",
            "Cedar": "closed",
            "Dogwood": "young",
            "Elm": "quarterly; short",
            **IS_INDEX,
        },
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
    "a return in percent": Case(with_a_slip, {}, lambda it: it, {"odd value"}, {"Birch": "outlier"}),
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

    means = case.measured(data).mean()
    flattered = [name for name in means.index[means < 0] if ((ranks > ranks[name]) & (means > means[name])).any()]
    notes = case.notes | dict.fromkeys(flattered, "negative ratio")
    for door in (by_command, by_python, by_cell, by_workbook):
        rows = door()
        assert {name: rank for name, rank, *_ in rows if rank} == ranks.to_dict(), door
        assert {name: value for name, rank, value, _ in rows if rank} == pytest.approx(values.to_dict(), rel=1e-10)
        assert {name: note for name, *_, note in rows if note} == notes, door
        assert said() == case.kinds, door


@pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")
@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_every_door_gives_the_same_review(managers, run, said, case):
    data, settings = case.data(managers), dict(case.settings)
    period = settings.pop("period", "all")
    values = sortino(case.measured(data))
    groups = values.index.map(lambda name: GROUPS.get(name) if "fund_list" in settings else "All")
    expected = values.groupby(groups).rank(ascending=False).to_dict()

    # These two doors also say what needs attention this month.
    with_attention = {*case.kinds, *["unusual return"] * ("odd value" in case.kinds)}
    records = json.loads(run("review", *flags_for(settings, data), "--periods", period, "--format", "json")[1])
    assert ({row["fund"]: row["rank"] for row in records if row["rank"]}, said()) == (expected, with_attention)
    table = kx.kappa_review(data, periods=period, **keywords_for(settings, data)).set_index("fund")
    assert (table["rank"].dropna().to_dict(), said()) == (expected, with_attention)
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


def test_such_a_series_may_have_other_dates(managers):
    data = managers.drop(columns="Bills")
    assert pd.isna(kx.kappa_table(data[12:], index=data.Market)["rank"]["Market"])
    assert kx.kappa_weights(managers[FUNDS] + 0.01, upper=0.2, benchmark=managers.Alder[12:] + 0.01)["Alder"] == 0


def test_a_short_note_says_why_a_measure_has_no_value(managers):
    data = managers[FUNDS].assign(Birch=managers.Birch - 0.02, Cedar=managers.Cedar.abs())
    notes = kx.kappa_table(data, "lambda", short_notes=True, all_funds=True).note
    assert (notes["Birch"], notes["Cedar"]) == ("below threshold", "no loss")


def test_blank_cells_are_the_default_settings(managers):
    panel, settings = as_range(managers[FUNDS]), FUNCTIONS["KAPPA_TABLE"].parameters[2:]
    assert call("KAPPA_TABLE", panel, None, *[[[None]]] * len(settings)) == call("KAPPA_TABLE", panel)


def test_robustness_says_that_its_returns_are_unsmoothed(managers):
    lines = [in_workbook("robustness", managers[FUNDS], {"unsmooth": it})[1][-1] for it in (True, False)]
    assert ["unsmoothed" in line for line in lines] == [True, False]
