import datetime

import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.sheet import CellError, call
from kappa_xl.sheet.report.view import View, as_cells

from ..support.cases import PANEL, assert_cells, cells

DATES = pd.date_range("2015-01-31", periods=len(PANEL), freq="ME")
NAMES = ["=A", "B", "C"]
PLAIN = [NAMES, *cells(PANEL)]
LABELS = {
    "serial": [float((day.date() - datetime.date(1899, 12, 30)).days) for day in DATES],
    "dates": list(DATES.to_pydatetime()),
    "text": list(DATES.strftime("%b-%y")),
    "yyyymm": [float(text) for text in DATES.strftime("%Y%m")],
    "years": [1960.0 + place for place in range(len(PANEL))],
    "counter": [1.0 + place for place in range(len(PANEL))],
}


def dated(kind="serial", heading="Date"):
    return [[label, *row] for label, row in zip([heading, *LABELS[kind]], PLAIN, strict=True)]


@pytest.mark.parametrize("heading", ["Date", None])
@pytest.mark.parametrize("kind", LABELS)
def test_dates_are_never_a_fund(kind, heading):
    expected = call("KAPPA_TABLE", PLAIN)
    assert sorted(row[0] for row in expected[1:]) == NAMES
    assert call("KAPPA_TABLE", dated(kind, heading)) == expected
    assert call("KAPPA_TABLE", [row[1:] + row[:1] for row in dated(kind, heading)]) == expected
    assert len(call("KAPPA_TABLE", dated(kind)[1:])) == 4


def test_titles_totals_and_empty_columns():
    messy = [["Net returns"], [], *([*row, None] for row in dated()), [], ["Average", 0.5, 0.5, 0.5], ["Source: us"]]
    assert call("KAPPA_TABLE", messy) == call("KAPPA_TABLE", PLAIN)


@pytest.mark.parametrize(("cell", "code"), [(CellError("#REF!"), "#REF!"), ("0.0l25", "#VALUE!"), (-999.0, "#VALUE!")])
def test_a_fault_spoils_one_fund_only(cell, code):
    rows = dated()
    rows[5][2] = cell
    header, *good, bad = call("KAPPA_TABLE", rows, "omega")
    assert header == ["fund", "periods", "rank", "omega", "note"]
    assert [row[2] for row in good] == [1, 2]
    assert bad[:4] == ["B", "", "", CellError(code)]
    assert "row 6" in bad[4]
    assert call("KAPPA_RANK_INTERVAL", rows)[1] == [CellError(code)] * 4


def test_a_repeated_date_is_refused_and_a_turned_panel_is_read():
    assert "twice" in call("KAPPA_TABLE", [*dated(), [dated()[3][0], *dated()[4][1:]]]).reason
    assert call("KAPPA_TABLE", [*dated(), dated()[3]]) == call("KAPPA_TABLE", PLAIN)
    for kind in LABELS.keys() - {"counter"}:
        assert call("KAPPA_TABLE", list(zip(*dated(kind), strict=True))) == call("KAPPA_TABLE", PLAIN)


def test_a_benchmark_with_or_without_its_header():
    expected = kx.omega(PANEL[:, 1], 0, PANEL[:, 2])
    for benchmark in ([row[2:] for row in PLAIN], cells(PANEL[:, 2])):
        assert_cells(call("KAPPA_TABLE", [row[1:2] for row in PLAIN], "omega", 0, benchmark)[1][3], expected)
    assert call("KAPPA_TABLE", PLAIN, None, 0, cells(PANEL[1:, 2])) == CellError("#VALUE!")


def test_rank_ranges_line_up_with_the_columns():
    first, second, third = call("KAPPA_RANK_INTERVAL", PLAIN)
    for filler in (None, "closed"):
        newest_first = [[*row[:2], filler, *row[2:]] for row in [dated()[0], *dated()[:0:-1]]]
        assert call("KAPPA_RANK_INTERVAL", newest_first) == [first, [""] * 4, second, third]


def test_rank_correlation_passes_over_labels():
    table = [["fund", "a", "b", "c"], ["x", 1, 1, 1], ["y", 2, 3, CellError("#NUM!")], ["z", 3, 2, 2], ["w", 4, 4, 3]]
    error = CellError("#NUM!")
    assert_cells(call("RANK_CORRELATION", table), [[1, 0.8, error], [0.8, 1, error], [error] * 3])


def test_a_note_that_is_too_long_for_one_cell_shows_that_it_goes_on():
    note = " ".join(f'"Manager {number}" is left out.' for number in range(20))
    _, *lines, short = (row[-1] for row in as_cells(View([], [note, "Short."]), None))
    assert [(len(line) <= 255, line.endswith(" …")) for line in lines] == [(True, True), (True, True), (True, False)]
    assert (" ".join(line.removesuffix(" …") for line in lines), short) == (note, "Short.")


@pytest.mark.parametrize("order", [(False, 0.0), (0.0, False)])
def test_the_reports_memory_tells_false_from_0(order):
    for cell in order:
        rows = dated()
        rows[5][2] = cell
        periods = {row[1]: row[3] for row in call("KAPPA_REPORT", "table", rows)}
        assert periods["B"] == (59 if cell is False else 60)
