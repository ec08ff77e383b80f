"""The review and the holdings of a fund database, against its ranking. The commands are timed from start to finish."""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import redirect_stderr
from functools import partial
from io import StringIO
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd

from kappa_xl import cli

from .reading import database
from .timing import compared, comparisons, race

FUNDS, PERIODS, GROUPS, SMALL_GROUP, HELD = 5_000, 240, 40, 10, 50


def _command(*arguments: object) -> partial[object]:
    command = [sys.executable, "-m", "kappa_xl", *map(str, arguments)]
    return partial(subprocess.run, command, check=True, capture_output=True)


def main() -> None:
    comparisons()
    whole = database(FUNDS, PERIODS)
    starts = np.random.default_rng(1).integers(0, PERIODS - 6, FUNDS)
    ragged = whole.mask(np.arange(PERIODS)[:, None] < starts)
    with tempfile.TemporaryDirectory() as folder:
        returns, groups = Path(folder, "returns.csv"), Path(folder, "funds.csv")
        styles = [f"Style {fund % GROUPS}" for fund in range(FUNDS)]
        pd.DataFrame({"name": whole.columns, "group": styles}).to_csv(groups, index=False)
        cases = {
            "`review`, 5,000 funds by 240, three periods": (whole, []),
            "the same as JSON": (whole, ["--format", "json"]),
            f"the same, ragged starts, {GROUPS} groups": (ragged, ["--list", groups]),
        }
        for what, (data, options) in cases.items():
            data.to_csv(returns)
            times = race(_command("review", returns, *options), _command("rank", returns, *options))
            compared(what, "`rank`", times)
        _holdings(whole, returns, groups)
        _growth(Path(folder))


def _holdings(data: pd.DataFrame, returns: Path, listed: Path) -> None:
    data.to_csv(returns)
    held = data.columns[:: FUNDS // HELD]
    pd.DataFrame({"name": held, "weight": range(1, HELD + 1)}).to_csv(listed, index=False)
    cases = {
        f"`holdings`, {HELD} of 5,000 funds by 240": ([], []),
        "the same as JSON": (["--format", "json"], ["--format", "json"]),
        "the same with a swap": (["--swap", f"{held[0]}={data.columns[1]}"], []),
    }
    for what, (options, of_rank) in cases.items():
        times = race(_command("holdings", returns, "--list", listed, *options), _command("rank", returns, *of_rank))
        compared(what, "`rank` without a list", times)


def _growth(folder: Path) -> None:
    """Ten times the funds should take at most twelve times as long. Without the start, which would flatter that."""
    cases = {
        "`review`, 5,000 funds": (FUNDS, False, []),
        "the same, with an index for each fund": (FUNDS, True, ["--measures", "sortino,beta,alpha_annual"]),
        f"`review --intervals`, 2,000 funds in groups of {SMALL_GROUP}": (2_000, False, ["--intervals"]),
    }
    for what, (funds, has_indexes, options) in cases.items():
        reviews = (_review_of(folder / str(count), count, has_indexes, options) for count in (funds, funds // 10))
        compared(what, "a tenth of the funds", race(*reviews, rounds=3))


def _review_of(folder: Path, count: int, has_indexes: bool, options: list[str]) -> Callable[[], object]:
    data = database(count * (1 + has_indexes), PERIODS)
    entries = pd.DataFrame({"name": data.columns[:count], "group": [f"Style {n // SMALL_GROUP}" for n in range(count)]})
    folder.mkdir(exist_ok=True)
    data.to_csv(folder / "returns.csv")
    (entries.assign(index=data.columns[count:]) if has_indexes else entries).to_csv(folder / "list.csv", index=False)
    files = [str(folder / "returns.csv"), "--list", str(folder / "list.csv"), "-o", str(folder / "review.txt")]

    def review() -> None:
        with mock.patch("sys.argv", ["kappa-xl", "review", *files, "--force", *options]), redirect_stderr(StringIO()):
            try:
                cli.main()
            except SystemExit as end:
                if end.code:
                    raise

    return review
