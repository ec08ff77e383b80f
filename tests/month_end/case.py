"""The manual's two month-ends, and the same history and delivery in pandas."""

import pandas as pd

from ..support import ROOT

FOLDER = ROOT / "examples" / "month_end"
MARCH_FILE, APRIL_FILE, LIST_FILE = (FOLDER / f"{name}.csv" for name in ("march", "april", "funds"))
MARCH, APRIL = (pd.read_csv(path, index_col=0, parse_dates=True) for path in (MARCH_FILE, APRIL_FILE))
JOINED = APRIL.rename(columns={"Elm Partners": "Elm"}).combine_first(MARCH)
GROUPS = pd.read_csv(LIST_FILE, index_col=0).group.dropna()
IN_MARCH = (MARCH_FILE, "--list", LIST_FILE)
IN_APRIL = (MARCH_FILE, APRIL_FILE, "--restate", "--list", LIST_FILE)


def stacked(*tables, between="", **options):
    """The text of one sheet."""
    return between.join(table.to_csv(lineterminator="\n", **options) for table in tables)


def assert_same_returns(found, expected):
    assert sorted(found) == sorted(expected) and found.index.tolist() == expected.index.tolist()
    pd.testing.assert_frame_equal(found[list(expected)].set_axis(expected.index), expected, rtol=1e-12, atol=0)
