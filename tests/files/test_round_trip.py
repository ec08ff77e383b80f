"""Random panels written in random combinations of forms."""

import csv
import io
import random

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from numpy.testing import assert_allclose

NAMES = ["Crédit Arb", "130/30 Fund", "=1+1", "Smith, Jones; Co", "Total Return II", "May Capital", 'The "A" Fund']
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%b-%y", "%B %Y", "%Y%m", "%Y%m%d", "%d-%b-%Y", "%Y-%m"]
DATES += ["%b %d, %Y", "%m/%Y", "%YM%m", "%Y-%m-%dT00:00:00", "%Y/%m/%d", "serial"]


def number_writer(pick, units, typed):
    comma, sign = pick([True, False]), pick(["{}", "({})", "\u2212{}", "+"])
    gap, missing = (
        pick(["", " ", "\u00a0"]),
        pick(["", "n/a", "NA", "-", "#N/A", "NULL"] + ["-999"] * (units != "prices")),
    )

    def write(value):
        if np.isnan(value):
            return missing
        if typed and units != "signs":
            return round(value * 100, 2) if units == "percent" else value
        digits = {"decimal": f"{abs(value):.4f}", "prices": f"{value:.12f}"}.get(units, f"{abs(value) * 100:.2f}")
        digits = digits.replace(".", "," if comma else ".") + f"{gap}%" * (units == "signs")
        return "+" * (sign == "+") + digits if value >= 0 else (sign if sign[0] in "(\u2212" else "-{}").format(digits)

    return write


def laid_out(pick, frame, layout, write):
    spelling = pick(DATES)
    frame = frame[:: pick([1, -1])]
    days = [
        (day - pd.Timestamp("1899-12-30")).days if spelling == "serial" else day.strftime(spelling)
        for day in frame.index
    ]
    values = [list(map(write, row)) for row in frame.to_numpy().tolist()]
    if layout == "long":
        entries = [
            (name, day, cell)
            for day, row in zip(days, values, strict=True)
            for name, cell in zip(frame, row, strict=True)
        ]
        order = pick([(0, 1, 2), (1, 0, 2), (2, 1, 0)])
        titles = pick([("Fund", "Date", "Return"), ("manager_name", "As of", "Net"), ("Fonds", "Datum", "Rendite")])
        return [[row[place] for place in order] for row in [titles, *entries]]
    rows = [[pick(["Date", "Month", ""]), *frame], *([day, *row] for day, row in zip(days, values, strict=True))]
    rows += pick([[], [["Average", *values[3]], ["Std Dev", *values[5]]]])
    if layout == "rows":
        rows[0][0] = pick(["Fund", ""])
        rows = list(map(list, zip(*rows, strict=True)))
    return rows


def saved(pick, rows, path, typed):
    margin = [""] * pick([0, 0, 1])
    rows = (
        pick([[], [["Net returns"], ["As of 31 December 2023"], []]])
        + rows
        + pick([[], [[], ["Source: administrator"]]])
    )
    rows = [margin + row for row in rows]
    if typed:
        with xlsxwriter.Workbook(path, {"strings_to_formulas": False}) as book:
            book.add_worksheet("Notes").write("A1", "Net of fees")
            sheet = book.add_worksheet("Data")
            for place, row in enumerate(rows):
                sheet.write_row(place, 0, row)
        return
    text, separator = io.StringIO(), pick(",;\t|")
    text.write(pick(["", f"sep={separator}\n"]))
    csv.writer(text, delimiter=separator, lineterminator=pick(["\n", "\r\n"])).writerows(rows)
    encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"] + ["cp1252"] * ("\u2212" not in text.getvalue())
    path.write_bytes(text.getvalue().encode(pick(encodings)))


@pytest.mark.parametrize("seed", range(400))
def test_what_is_written_is_read_back(read, tmp_path, seed):
    chance, draws = random.Random(seed), np.random.default_rng(seed)
    pick, names, periods = chance.choice, chance.sample(NAMES, chance.randint(1, 4)), chance.randint(14, 50)
    values = draws.normal(0.005, draws.uniform(0.01, 0.04, len(names)), (periods, len(names))).round(4)
    for fund in range(1, len(names)):
        values[: chance.randint(0, 4), fund] = values[periods - chance.randint(0, 3) :, fund] = np.nan
    expected = frame = pd.DataFrame(values, pd.date_range("2015-03-31", periods=periods, freq="ME"), names)
    units, typed = pick(["decimal", "percent", "signs", "prices"]), chance.random() < 0.25
    if units == "prices":
        frame = 100 * (1 + frame).cumprod()
        expected = (frame / frame.shift() - 1)[1:]
    rows = laid_out(pick, frame, pick(["columns", "rows", "long"]), number_writer(pick, units, typed))
    saved(pick, rows, tmp_path / "panel", typed)

    found = read(tmp_path / "panel", "prices" if units == "prices" else "auto").returns
    assert list(found.columns) == names
    assert list(found.index) == list(expected.index)
    assert_allclose(found, expected, rtol=0, atol=1e-12)
