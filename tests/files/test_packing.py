"""Reading a text file's bytes in bulk must give what the csv module and `read_number` give cell by cell."""

import csv
import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kappa_xl as kx
from kappa_xl.files import packing, text
from kappa_xl.grid.cells import as_objects, read_grid

from ..support import ROOT

ODD_CELLS = (
    *("", " ", "NA", "#N/A", "-", "-999", "-99.99", "C", "0.0l25", "1.2%*", "(1.2%)", "1e-05", "+0.01", "−0.01", "é"),
    *("1,234", "1.234", "0,5", "-0", "-0.0", ".5", "5.", "1.2.3", "--1", "1-", "%", "1%%", " 0.01", "0.01 ", "١.٢"),
    *('"0.01"', '"1,5"', '"a ""b"""', '5" x', '"two\nlines"', "0.1234567890123456789012345678", "12345678901234567890"),
)


def plain_grid(path, separator):
    rows = list(
        csv.reader(io.StringIO(path.read_bytes().decode(), newline=""), delimiter=separator, skipinitialspace=True)
    )
    for row in rows:
        while row and not row[-1]:
            row.pop()
    return read_grid(as_objects(rows))


def assert_same_grid(found, expected):
    assert np.asarray(found.cells).tolist() == expected.cells.tolist()
    assert found.kinds.tolist() == expected.kinds.tolist()
    assert list(map(repr, found.values.ravel())) == list(map(repr, expected.values.ravel()))


@settings(max_examples=300)
@given(
    st.lists(
        st.text("0123456789.,-%", max_size=26) | st.from_regex(r"-?[0-9]{0,4}[.,]?[0-9]{0,20}%?", fullmatch=True),
        min_size=1,
    )
)
def test_anything_like_a_decimal(cells):
    cells = [*cells, "x"]
    assert_same_grid(packing.grid_of([packing.pack(cells)]), read_grid(as_objects([cells])))


@pytest.mark.parametrize("digits", range(1, 23))
def test_every_length_rounds_as_python_does(digits):
    numbers = np.random.default_rng(digits).normal(0, 3, 2000)
    cells = [f"{number:.{digits}f}{'%' * (place % 2)}" for place, number in enumerate(numbers)]
    cells += ["-123456789012345678901.5%", "123456.789%"]  # too few to be read in bulk
    assert packing.grid_of([packing.pack(cells)]).values[0].tolist() == [
        float(cell.replace("%", "e-2")) for cell in cells
    ]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(['"', '"', ",", '","', " ", "1", "é"]), max_size=9).map("".join))
def test_a_line_that_is_split_without_the_csv_module_is_split_as_by_it(line):
    if (cells := text._without_csv(line, ",")) is not None:
        (row,) = csv.reader([line + "\n"], skipinitialspace=True)
        assert cells == packing.pack(row)


def random_table(random):
    """The text of a table of returns with odd cells in random places, and its separator."""
    funds, periods = random.integers(1, 9), random.integers(14, 40)
    separator, form = random.choice([",", ";", "\t"]), random.choice(["{:.4f}", "{:.2%}", "{!r}", "{:.3f}"])
    returns = random.normal(0.006, 0.02, (periods, funds)).tolist()
    starts, mark = random.integers(0, 8, funds), "," if separator == ";" and random.random() < 0.5 else "."
    dates = pd.date_range("2015", periods=periods, freq="ME").strftime(
        str(random.choice(["%Y-%m-%d", '"%Y-%m-%d"', "%Y%m"]))
    )
    rows = [["Date", *(f"Fund {letter}" for letter in "ABCDÉFGH"[:funds])]]
    for period, (day, values) in enumerate(zip(dates, returns, strict=True)):
        cells = (
            form.format(value).replace(".", mark) * (period >= start)
            for value, start in zip(values, starts.tolist(), strict=True)
        )
        rows.append([day, *cells])
    if random.random() < 0.2:
        rows = [['"{}"'.format(cell.strip('"')) for cell in row] for row in rows]
    for _ in range(random.integers(4)):
        rows[random.integers(len(rows))][random.integers(funds + 1)] = str(random.choice(ODD_CELLS))
    if random.random() < 0.2:
        rows[1:] = rows[:0:-1]
    if random.random() < 0.2:
        rows = [list(column) for column in zip(*rows, strict=True)]
    for _ in range(random.integers(2)):
        rows.insert(random.integers(len(rows)), [[], ["Source: us"]][random.integers(2)])
    ending = str(random.choice(["\n", "\r\n", "\r"]))
    return ending.join([f"sep={separator}", *map(separator.join, rows)]) + ending * random.integers(2), str(separator)


@pytest.mark.parametrize("seed", range(120))
def test_the_same_cells_funds_notices_and_errors(run, monkeypatch, tmp_path, seed):
    content, separator = random_table(np.random.default_rng(seed))
    (path := tmp_path / "returns.csv").write_bytes(content.encode())
    (bare := tmp_path / "bare.csv").write_bytes(content.removeprefix(f"sep={separator}").encode())
    monkeypatch.setattr(packing, "_CELLS_PER_BLOCK", (50_000, 30)[seed % 2])
    assert_same_grid(text.read_text(path, None, []), plain_grid(bare, separator))
    in_bulk = run("rank", path, "--format", "json")
    monkeypatch.setattr(text, "_read", lambda file: plain_grid(bare, separator))
    assert in_bulk == run("rank", path, "--format", "json")


@pytest.mark.parametrize(
    ("line", "cause"),
    [('2015-04-30,"0.01\n\n\n\n\n', "line 8 is not valid CSV"), (f"2015-04-30,{'1' * 200_000}\n", "line 4 .*limit")],
    ids=["unclosed", "endless"],
)
def test_a_broken_line_is_named(tmp_path, line, cause):
    (path := tmp_path / "returns.csv").write_text(f'Date,"A\nB"\n2015-03-31,0.01\n{line}')
    with pytest.raises(kx.KappaError, match=cause):
        kx.read_returns(path)


def test_the_frame_that_is_read_can_be_changed():
    frame = kx.read_returns(ROOT / "examples" / "returns.csv")
    frame.iloc[0, 0] = 0.5
    assert frame.iloc[0, 0] == 0.5


def test_a_quick_look_loads_no_library_that_it_does_not_use():
    command = [sys.executable, "-X", "importtime", "-m", "kappa_xl", "rank", ROOT / "examples" / "returns.csv"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    loaded = {line.rpartition("|")[2].strip() for line in lines}
    assert loaded & {"numpy", "pandas", "scipy", "rich", "pydantic", "xlsxwriter"} == {"numpy"}
