import csv
import io
import json
import os
import signal
import subprocess
import sys
import time

import openpyxl
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.book import limits

from .support import INPUTS
from .support.workbooks import assert_same_ranking, stored

CLEAN = INPUTS / "clean.csv"
HOSTILE = ["=1+1", "@SUM(A1)", "[bold]x[/bold]", "\x1b[31mred", "#N/A", "{=A1}"]


@pytest.mark.parametrize("file", ["edhec.csv", "managers.csv"])
@pytest.mark.parametrize(("text", "tau"), [("0", 0), ("0.5%", 0.005)])
def test_real_returns_give_the_reference_values(ranked, shared, file, text, tau):
    funds = {row["fund"]: row for row in ranked(shared / "data" / file, "--tau", text)}
    for source, columns, tolerance in (
        ("performance_analytics", ["periods", "sortino", "kappa_3"], 1e-12),
        ("pra", ["stutzer", "lambda"], 1e-10),
    ):
        rows = pd.read_csv(shared / "reference" / f"{source}.csv").query("file == @file and tau == @tau")
        assert len(rows) >= 7
        for row in rows.to_dict("records"):
            assert [funds[row["fund"]][key] for key in columns] == pytest.approx(
                [row[key] for key in columns], rel=tolerance, abs=0
            )


def test_json_is_best_first_with_null_for_undefined(ranked):
    table = ranked(CLEAN, "--tau", "0.5%", "--by", "Stutzer")
    assert set(table[0]) == {"fund", "periods", "rank", "note", "omega", "sortino", "kappa_3", "stutzer", "lambda"}
    assert [(row["fund"], row["rank"], row["periods"]) for row in table[:2]] == [
        ("Crédit Arb", 1, 29),
        ("Alder Macro", 2, 36),
    ]
    assert table[1]["lambda"] is None
    assert "mean return is below" in table[1]["note"]


def test_tau_means_the_same_in_any_units(ranked):
    assert ranked(INPUTS / "bare_percent_yyyymm.csv", "--tau", "0.7%") == ranked(CLEAN, "--tau", "0.007")


def test_a_benchmark_is_subtracted_and_not_ranked(ranked):
    panel = pd.read_csv(CLEAN, index_col=0)
    active = (panel["Dune CTA"] - panel["Crédit Arb"]).dropna()
    table = {row["fund"]: row for row in ranked(CLEAN, "--benchmark", "crédit arb", "--measures", "info_ratio")}
    assert len(table) == 3
    assert table["Dune CTA"]["info_ratio"] == pytest.approx(active.mean() / active.std())


def test_the_options_that_choose_the_data(run, ranked, tmp_path):
    panel = pd.read_csv(CLEAN, index_col=0)
    for name, fund in (("one", "Alder Macro"), ("two", "Dune CTA")):
        panel[fund].rename("Return").to_csv(f"{name}.csv")
    rate = INPUTS / "downloads" / "rf_column.csv"
    assert [(row["fund"], row["rank"]) for row in ranked(rate)] == [("Birch", 1), ("Alder", 2), ("RF", None)]
    assert [row["fund"] for row in ranked(rate, "--funds", "alder", "--benchmark", "RF")] == ["Alder"]
    assert [row["rank"] for row in ranked(rate, "--funds", "RF", "--funds", "Alder", "--tau", "0.2%")] == [1, 2]
    table = ranked("one.csv", "two.csv", CLEAN, "--exclude", ",".join(panel), "--frequency", "quarterly")
    assert {(row["fund"], row["periods"]) for row in table} == {("one", 12), ("two", 12)}
    assert run("template", "--returns", "one.csv", "two.csv", "--frequency", "yearly")[0] == 0
    returns = openpyxl.load_workbook("kappa-xl.xlsx")["Returns"]
    assert [cell.value for cell in returns[1][1:3]] == ["one", "two"]
    assert returns["B2"].value == pytest.approx((1 + panel["Alder Macro"][:12]).prod() - 1)


def test_the_period_and_a_threshold_per_year(run, ranked):
    shared = pd.read_csv(CLEAN, index_col=0).dropna() - (1.05 ** (1 / 12) - 1)
    expected = shared.mean() / (shared.clip(upper=0) ** 2).mean() ** 0.5 * 12**0.5
    options = ["--period", "common", "--tau", "5%/year", "--by", "sortino_annual"]
    table = ranked(CLEAN, *options, "--intervals")
    assert {row["fund"]: row["sortino_annual"] for row in table} == pytest.approx(expected.to_dict())
    assert "from 2021-08-31 to 2023-12-31, on 29 periods" in run("rank", CLEAN, *options)[2]
    said = run("rank", CLEAN, "--tau", "5%")[2]
    assert "5%/year" in said
    assert '"common"' in said


def test_intervals_step_over_funds_that_have_none(ranked, tmp_path):
    panel = pd.read_csv(CLEAN, index_col=0).assign(Young=[None] * 33 + [0.05, 0.04, -0.001])
    panel.to_csv(tmp_path / "young.csv")
    young, *others = ranked("young.csv", "--intervals", "--tau", "0.2%")
    assert (young["fund"], young["best_rank"]) == ("Young", None)
    assert all(2 <= row["best_rank"] <= row["rank"] <= row["worst_rank"] for row in others)
    assert sum(row["chance_first"] for row in others) == pytest.approx(1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["rank", "absent.csv"], "cannot be read"),
        (["rank", INPUTS / "bad_typo.csv"], "0.0l25"),
        (["rank", CLEAN, "--tau", "half"], "0.5%"),
        (["rank", CLEAN, "--period", "2023:2021"], "ends before"),
        (["rank", CLEAN, "--periods-per-year", "0"], "from 1 to 366"),
        (["rank", CLEAN, "--by", "kappa_0"], "above 0"),
        (["rank", CLEAN, "--benchmark", "Index"], "Alder Macro"),
        (["rank", CLEAN, "--intervals", "--by", "lambda"], "for Kappa"),
        (["rank", CLEAN, "-o", "out.pdf"], "must end in"),
        (["rank", CLEAN, "-o", "nowhere/out.csv"], "does not exist"),
        (["build", "excel", "-o", "out.oxt"], ".xlam"),
    ],
)
def test_bad_input_exits_2_with_its_cause(run, tmp_path, arguments, cause):
    code, out, errors = run(*arguments)
    assert (code, out, list(tmp_path.iterdir())) == (2, "", [])
    assert cause in errors


def test_nothing_is_overwritten_unasked(run, tmp_path):
    for name, command in (("kappa-xl.xlsx", ["template"]), ("out.csv", ["rank", CLEAN, "-o", "out.csv"])):
        (tmp_path / name).write_text("mine")
        assert "--force" in run(*command)[2]
        assert (tmp_path / name).read_text() == "mine"
    assert "returns itself" in run("rank", "out.csv", "-o", "./out.csv", "--force")[2]
    assert run("rank", CLEAN, "-o", "out.csv", "--force")[0] == 0
    assert pd.read_csv("out.csv").fund[0] == "Crédit Arb"


def test_a_locked_file_is_left_whole(run, tmp_path, monkeypatch):
    (tmp_path / "out.xlsx").write_text("mine")
    (lock := tmp_path / "~$out.xlsx").touch()
    assert "open in another program" in run("rank", CLEAN, "-o", "out.xlsx", "--force")[2]
    lock.unlink()

    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "replace", refuse)
    assert "locked" in run("rank", CLEAN, "-o", "out.xlsx", "--force")[2]
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.xlsx", "mine")]


def test_names_stay_text(run, tmp_path, panel):
    pd.DataFrame(dict.fromkeys(HOSTILE, panel[:, 0]), pd.date_range("2010", periods=120, freq="ME")).to_csv("names.csv")
    shown = ["=1+1", "@SUM(A1)", "[bold]x[/bold]", "\ufffd[31mred", "#N/A", "{=A1}"]
    _, out, _ = run("rank", "names.csv", "-o", "out.xlsx")
    assert [line.split()[1] for line in out.splitlines()[2:]] == shown
    assert [(cell.value, cell.data_type) for cell in openpyxl.load_workbook("out.xlsx")["Returns"][1][1:7]] == [
        (name, "s") for name in shown
    ]
    names = openpyxl.load_workbook("out.xlsx", data_only=True)["Ranking"]["B"][4:10]
    assert [(cell.value, cell.data_type) for cell in names] == [(name, "s") for name in shown]
    rows = list(csv.reader(io.StringIO(run("rank", "names.csv", "--format", "csv")[1])))
    assert [row[0] for row in rows[1:3]] == ["'=1+1", "'@SUM(A1)"]


@pytest.mark.parametrize("kind", [[], ["--static"]])
@pytest.mark.parametrize("by", ["lambda", "lpm_1.5", "kappa_0.5", "calmar", "johnson_kappa_3"])
def test_the_workbook_agrees_with_the_table(ranked, by, kind):
    table = ranked(CLEAN, "--tau", "0.1%", "--by", by, "--benchmark", "Dune CTA", "-o", "out.xlsx", *kind)
    assert_same_ranking(stored("out.xlsx")["Ranking"], table, notes=bool(kind))
    formulas = str(
        [
            getattr(cell, "text", cell)
            for sheet in openpyxl.load_workbook("out.xlsx")
            for row in sheet.values
            for cell in row
        ]
    )
    assert [f"'={name}(" in formulas for name in ("KAPPA", "JOHNSON_KAPPA", "STUTZER", "LAMBDA_PRA")] == [not kind] * 4


@pytest.mark.parametrize(
    "options",
    [
        [INPUTS / "downloads" / "rf_column.csv"],
        [INPUTS / "downloads" / "rf_column.csv", "--funds", "RF,Alder", "--tau", "0.2%"],
        [INPUTS / "downloads" / "ohlcv.csv", "--units", "prices"],
        [INPUTS / "downloads" / "ohlcv.csv", "--units", "prices", "--funds", "Open,Close"],
        [INPUTS / "bad_mixed_units.csv", "--units", "decimal"],
        [CLEAN, "--frequency", "yearly"],
        ["undated.csv"],
    ],
    ids=lambda options: " ".join(map(str, options))[-40:],
)
def test_the_workbook_reads_its_returns_as_the_files_were_read(ranked, options):
    pd.read_csv(CLEAN, index_col=0).to_csv("undated.csv", index=False)
    table = ranked(*options, "-o", "out.xlsx")
    assert_same_ranking(stored("out.xlsx")["Ranking"], table, notes=False)


def test_too_many_funds_for_formulas_are_written_as_values(run, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FUNDS", 3)
    assert "plain values" in run("rank", CLEAN, "-o", "out.xlsx")[2]
    assert [row[0] for row in openpyxl.load_workbook("out.xlsx").active.values][:2] == ["fund", "Crédit Arb"]
    assert run("template", "--returns", CLEAN)[0] == 2


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal_only(run):
    reader, writer = os.openpty()
    command = [sys.executable, "-m", "kappa_xl", "rank", CLEAN]
    subprocess.run(command, stderr=writer, stdout=subprocess.DEVNULL, check=True, env=os.environ | {"TERM": "xterm"})
    assert b"Reading" in os.read(reader, 100_000)
    assert "Reading" not in run("rank", CLEAN)[2]


def test_unsmoothing_leaves_a_short_history_unranked(ranked):
    panel = pd.read_csv(CLEAN, index_col=0)
    panel.assign(Young=[None] * 30 + [0.05, 0.04, -0.01] * 2).to_csv("young.csv")
    *others, young = ranked("young.csv", "--unsmooth")
    assert {row["fund"]: row["sortino"] for row in others} == pytest.approx(kx.sortino(kx.unsmooth(panel)).to_dict())
    assert (young["rank"], "too short to unsmooth" in young["note"]) == (None, True)


def test_optimise_shows_a_walk_forward_beside_the_weights(run):
    panel = pd.read_csv(CLEAN, index_col=0).dropna()
    code, out, said = run("optimise", CLEAN, "--order", "3", "--max-weight", "50%", "--format", "json")
    result = json.loads(out)
    assert {row["fund"]: row["weight"] for row in result["weights"]} == pytest.approx(
        kx.kappa_weights(panel, 3, upper=0.5).to_dict()
    )
    held = [panel[known : known + 12] @ kx.kappa_weights(panel[:known], 3, upper=0.5) for known in (14, 26)]
    expected = [15, kx.kappa(pd.concat(held), 3), kx.kappa(panel[14:].mean(axis=1), 3)]
    assert [result["kappa"][1][key] for key in ("periods", "optimised", "equal_weights")] == pytest.approx(expected)
    assert all("walk-forward" in run("optimise", CLEAN, "--format", form)[1] for form in ("table", "csv"))
    for options, cause in ((["--max-weight", "0.2"], "cannot sum to 1"), (["--period", "12"], "needs 24 periods")):
        code, out, said = run("optimise", CLEAN, *options)
        assert (code, out, cause in said) == (2, "", True)


def test_optimise_says_that_a_threshold_looks_yearly_before_it_finds_no_portfolio(run):
    code, out, said = run("optimise", CLEAN, "--tau", "5%")
    assert (code, out) == (2, "")
    assert "for a yearly rate write 5%/year" in said


def writing_over(path, *launcher):
    """The command, once it has begun its draft."""
    path.write_text("a month's work")
    process = subprocess.Popen([*launcher, sys.executable, "-m", "kappa_xl", "template", "-o", path, "--force"])
    while not list(path.parent.glob(".kappa-xl-*")):
        assert process.poll() is None
        time.sleep(0.01)
    return process


@pytest.mark.skipif(sys.platform != "linux", reason="needs signals, and GNU's env to reset them")
@pytest.mark.parametrize(("name", "code"), [("SIGTERM", 143), ("SIGHUP", 129), ("SIGINT", 130)])
def test_a_command_that_is_ended_leaves_nothing_and_replaces_nothing(tmp_path, name, code):
    process = writing_over(path := tmp_path / "book.xlsx", "env", "--default-signal")
    time.sleep(0.2)
    process.send_signal(getattr(signal, name))
    assert (process.wait(60), list(tmp_path.iterdir()), path.read_text()) == (code, [path], "a month's work")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signal")
def test_a_command_that_is_ended_leaves_no_part_of_a_workbook_among_the_temporary_files(slow, tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    process = writing_over(tmp_path / "book.xlsx", "env", f"TMPDIR={temporary}")
    while sum(len(files) for _, _, files in os.walk(temporary)) < 3:
        assert process.poll() is None
    process.terminate()
    assert (process.wait(60), list(temporary.iterdir())) == (143, [])


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no nohup")
def test_under_nohup_it_outlives_its_terminal(slow, tmp_path):
    process = writing_over(path := tmp_path / "book.xlsx", "nohup")
    process.send_signal(signal.SIGHUP)
    assert (process.wait(120), "Ranking" in stored(path)) == (0, True)
