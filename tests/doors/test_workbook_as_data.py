"""A workbook of ours, given to a command as its returns or as its list."""

import json
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import kappa_xl as kx

from ..review.plain import kappa
from ..support import DATA
from ..support.workbooks import assert_same_ranking, assert_same_review, fact_sheet, ranking_rows, stored
from .conftest import FUNDS

LISTED = ("returns.csv", "--list", "list.csv")
TERMS = ("--tau", "3%/year", "--as-of", "2023-10", "--unsmooth", "--by", "kappa_3")


@pytest.fixture
def book(managers, run):
    assert run("review", *LISTED, *TERMS, "--periods", "2y,ytd", "-o", "book.xlsx")[0] == 0
    return "book.xlsx"


def reviewed(run, *arguments):
    code, out, errors = run("review", *arguments, "--format", "json")
    assert code == 0, errors
    return json.loads(out), errors


def test_it_brings_its_funds_sheet_and_names_its_controls(book, run):
    expected = reviewed(run, *LISTED)[0]
    for arguments in ([book], ["returns.csv", "--list", book], [book, "--list", book]):
        records, errors = reviewed(run, *arguments)
        assert records == expected
        assert ("Funds sheet of book.xlsx was used" in errors) == (arguments[0] == book)
        assert (
            'were not used: Threshold "3%/year", As of "2023-10-31", Unsmooth "yes", Sort by "kappa_3", '
            'Review periods "2y,ytd", Order n "3"; pass --controls to use them.'
        ) in errors


def test_with_its_controls_the_command_gives_what_the_sheets_show(book, run, ranked):
    sheets = stored(book)
    for source in ([book], ["returns.csv", "--list", book]):
        assert_same_review(sheets["Review"], reviewed(run, *source, "--controls")[0])
        assert_same_ranking(sheets["Ranking"], ranked(*source, "--controls"))


def test_with_its_controls_the_pack_has_the_workbooks_fact_sheet(managers, run):
    run("review", *LISTED, "--fact-sheet-period", "3y", "--fact-sheet-order", "3", "-o", "book.xlsx")
    assert 'were not used: Period "3y"' in run("review", "book.xlsx")[2]
    run("review", "book.xlsx", "--controls", "--static", "--pages", ",".join(FUNDS), "-o", "pack.xlsx")
    live = stored("book.xlsx")
    best = live["Ranking"][4][1]
    expected = kappa((managers[[best]].sub(managers.Bills, axis=0))[-36:], 3, 0).item()
    for sheet in (live["Fund"], stored("pack.xlsx")[best]):
        assert fact_sheet(sheet)["Kappa"][0] == pytest.approx(expected)


def test_flags_beat_the_controls_and_the_funds_sheet(book, ranked):
    flags = ["--tau", "0", "--no-unsmooth", "--measures", "omega", "--benchmark", "Market"]
    assert ranked(book, "--controls", *flags, "--as-of", "") == ranked(*LISTED, *flags)
    Path("other.csv").write_text("name,role,group\nAlder,,Credit\nMarket,benchmark,\n")
    rows = {row["fund"]: row for row in ranked(book, "--list", "other.csv")}
    assert [rows[name]["group"] for name in FUNDS[:3]] == ["Credit", "Credit", "Macro"]
    assert (rows["Bills"]["rank"], "Market" in rows) == (None, False)


def test_a_control_can_be_turned_off(managers, run, ranked):
    run("rank", "returns.csv", "--benchmark", "Market", "-o", "book.xlsx")
    edited = openpyxl.load_workbook("book.xlsx")
    edited["Ranking"]["L3"] = "quarterly"
    edited.save("book.xlsx")
    assert {row["periods"] for row in ranked("book.xlsx", "--controls")} == {24}
    assert ranked("book.xlsx", "--controls", "--frequency", "none", "--benchmark", "") == ranked("returns.csv")


def test_default_controls_get_no_notice_and_controls_need_a_workbook(managers, run):
    run("rank", *LISTED, "-o", "plain.xlsx")
    assert "controls" not in run("rank", "plain.xlsx")[2]
    code, _, errors = run("rank", "returns.csv", "--controls")
    assert (code, "no file is a kappa-xl workbook" in errors) == (2, True)


def test_optimise_takes_the_controls_of_the_portfolio_sheet(template, run):
    weights = json.loads(run("optimise", template, "--controls", "--format", "json")[1])["weights"]
    shown = {name: weight for name, weight, *_ in stored(template)["Portfolio"][79:] if name}
    assert {row["fund"]: row["weight"] for row in weights} == pytest.approx(shown)
    assert max(shown.values()) == pytest.approx(0.4)


def test_python_gets_the_funds_sheet_too(book, managers, ranked):
    expected = {row["fund"]: row["rank"] for row in ranked(*LISTED) if row["rank"]}
    with pytest.warns(kx.KappaWarning) as caught:
        returns = kx.read_returns(book)
    assert [each.message.kind for each in caught][:2] == ["fund list", "controls"]
    for table in (kx.kappa_table(returns), kx.kappa_table(managers, fund_list=book)):
        assert table["rank"].dropna().to_dict() == expected


def test_the_portable_edition_brings_its_groups_and_never_rank(managers, run, ranked):
    managers.rename(columns={"Market": "Market, total"}).to_csv("returns.csv")
    Path("list.csv").write_text(Path("list.csv").read_text().replace("Market", '"Market, total"'))
    assert run("rank", *LISTED, "--portable", "-o", "portable.xlsx")[0] == 0
    assert ranked("portable.xlsx", "--controls") == ranked(*LISTED)


@pytest.mark.parametrize("file", sorted(DATA.glob("format_*.xlsx")), ids=lambda path: path.stem)
def test_a_released_workbook_can_be_the_list(run, ranked, file):
    assert ranked(file, "--list", file) == ranked(file)
    assert ("Low volatility" in run("rank", file)[1]) == ("format_5" in file.name)


def test_a_slip_on_funds_is_an_error_that_names_the_file(book, run):
    edited = openpyxl.load_workbook(book)
    edited["Funds"]["B6"] = "bench"
    edited.save(book)
    code, _, errors = run("rank", book)
    assert (code, 'book.xlsx: in the fund list, the role of "Alder" is "bench"' in errors) == (2, True)


def test_saved_as_ods_it_says_what_is_not_brought(book, calc, run, ranked):
    calc.open(Path(book).resolve())
    calc.save(Path("book.ods").resolve())
    assert "Warning: this kappa-xl workbook is not saved as xlsx" in run("rank", "book.ods")[2]
    assert ranked("book.ods", "--list", "book.ods") == ranked(*LISTED)


@pytest.mark.parametrize("command", [["rank", "--portable"], ["review", "--static"]])
def test_a_workbook_that_holds_no_intervals_says_so(managers, run, command):
    code, _, errors = run(*command, *LISTED, "--intervals", "-o", "out.xlsx")
    assert (code, "has no intervals" in errors) == (0, True)


def test_a_refusal_shows_the_controls_that_were_taken(managers, run):
    run("rank", "returns.csv", "--benchmark", "Bills", "-o", "book.xlsx")
    managers[FUNDS].to_csv("april.csv")
    code, _, errors = run("rank", "april.csv", "--list", "book.xlsx", "--controls")
    assert (code, 'were used: Benchmark "Bills"' in errors, 'no column "Bills"' in errors) == (2, True, True)


@pytest.mark.parametrize("edition", [[], ["--portable"]])
def test_the_help_that_a_full_workbook_points_to_makes_a_larger_one(managers, run, ranked, edition):
    assert run("rank", "returns.csv", "--funds", ",".join(FUNDS), *edition, "-o", "old.xlsx")[0] == 0
    old = openpyxl.load_workbook("old.xlsx")
    for extra, returns in enumerate(np.random.default_rng(3).normal(0.009, 0.02, (120, len(managers))).round(4)):
        for row, cell in enumerate([f"Newcomer {extra}", *returns], start=1):
            old["Returns"].cell(row, len(FUNDS) + 2 + extra, cell)
    old.save("old.xlsx")

    (command,) = (line.split() for line in run("template", "--help")[1].splitlines() if "old.xlsx" in line)
    assert run(*command[1:], *edition)[0] == 0
    funds = [row["Fund"] for row in ranking_rows(stored("new.xlsx")["Ranking"])]
    assert len(funds) == 126
    assert funds == [row["fund"] for row in ranked("old.xlsx")]


def test_entries_below_the_room_on_funds_are_warned_of_and_carried_over(book, run, calc):
    calc.open(Path(book).resolve())
    assert "unread entries" not in calc.read("Review!A2")[0][0]
    place = [row[0] for row in calc.read("Funds!A1:A20")].index("Alder") + 1
    calc.clear(f"Funds!A{place}:F{place}")
    calc.write("Funds!A140", [["Alder", "", "", "Late entry"]])
    calc.calculate_changes()
    for line in ("Ranking!A1", "Review!A2", "Funds!A3", "Fund!A2"):
        assert calc.read(line)[0][0].startswith("Warning: Funds has unread entries below")
    calc.save(Path("saved.xlsx").resolve())

    assert run("template", "--returns", "saved.xlsx", "-o", "new.xlsx")[0] == 0
    new = stored("new.xlsx")
    assert {row["Fund"]: row["Group"] for row in ranking_rows(new["Ranking"])}["Alder"] == "Late entry"
    assert "unread entries" not in new["Ranking"][0][0]


def test_optimise_says_that_it_follows_the_portfolio_sheet_in_not_unsmoothing(book, run):
    assert run("template", "--returns", book, "-o", "whole.xlsx")[0] == 0
    said = "Unsmooth was not used, since the Portfolio sheet does not follow it; pass --unsmooth to use it."
    assert said in run("optimise", "whole.xlsx", "--controls")[2]
    for arguments in (["whole.xlsx", "--unsmooth"], [book]):  # that one has no Portfolio sheet
        errors = run("optimise", *arguments, "--controls")[2]
        assert said not in errors and "were unsmoothed" in errors
