"""A call of every worksheet function, with the same call of the Python API, for each host to be checked against."""

import numpy as np
import pytest

import kappa_xl as kx
from kappa_xl.sheet import CellError, call

PANEL = np.round(np.random.default_rng(3).standard_t(5, (60, 3)) * [0.02, 0.03, 0.01] + [0.011, 0.013, 0.002], 4)
PANEL[[0, 1, 17], 0] = np.nan
A, B, C = PANEL.T
LOSING = "#NUM! the mean return is below the threshold; STUTZER_RATIO has a value for such a fund, so it can be ranked"
HELD = np.array([["Fund 1", 70.0], ["Fund 3", 30.0]], object)
MOMENTS = (0.006, 0.02, -0.7, 5.5)


def cells(values):
    return [[None if cell != cell else cell for cell in row] for row in np.reshape(values, (len(values), -1)).tolist()]


def _table():
    frame = kx.kappa_table(PANEL, "omega,kappa_3", 0.001).reset_index()
    return [list(frame.columns), *frame.to_numpy().tolist()]


def _holdings():
    frame = kx.kappa_holdings(PANEL[20:], dict(HELD.tolist()), 3, 0.001).reset_index()
    return [list(frame.columns), *frame.astype(object).where(frame.notna(), "").to_numpy().tolist()]


def _report():
    """Its figures are checked against the command line in tests/book."""
    return call("KAPPA_REPORT", "ranking", cells(PANEL))


_ARGUMENTS = {
    **dict.fromkeys(["STUTZER", "LAMBDA_PRA", "OMEGA", "SORTINO", "UPSIDE_RATIO", "INFO_RATIO"], (A, 0.001, C)),
    "DOWNSIDE_DEV": (A, 0.001, C),
    "MAX_DRAWDOWN": (B,),
    "CALMAR": (B, 4.0),
    "KAPPA": (A, 2.5, 0.001, C),
    "LPM": (A, 1.0, 0.001),
    "STUTZER_RATIO": (A, 0.03),
    "PRA_POLYNOMIAL": (A, np.array([1.0, 0.5])),
    "PRA_EXPOSURE": (A, "lambda", 2.0),
    "NORMAL_EQUIVALENT": ("kappa_3", 0.4),
    "RETURN_MOMENTS": (A,),
    "JOHNSON_KAPPA": (*MOMENTS, 3.0, 0.001),
    "JOHNSON_LPM": MOMENTS,
    "JOHNSON_FIT": MOMENTS,
    "JOHNSON_MOMENTS": ("SB", 0.5, 1.2, -0.1, 0.3),
    "JOHNSON_DIST": (0.01, *MOMENTS, False),
    "JOHNSON_INV": (0.05, *MOMENTS),
    "JOHNSON_SHORTFALL": (0.05, *MOMENTS),
    "MOMENTS_KAPPA": (np.array(MOMENTS), 3.0, 0.001),
    "MOMENTS_FROM_FACTSHEET": (0.09, 0.06, -1.2, 4.0, 12.0, 60.0),
    "MOMENTS_SHOCK": (np.array(MOMENTS), 60.0, -0.1),
    "MOMENTS_SENSITIVITY": (np.array(MOMENTS), 3.0, 0.001),
    "MOMENTS_BREAK_EVEN": (np.array(MOMENTS), 0.8, 3.0, 0.001),
    "LOGNORMAL3_UPSIDE": (17.3, 16.7, -98.6, 0.0),
    "FORSEY_SORTINO": (A, 0.05, 12.0, 500.0, 3.0),
    "RANK_CORRELATION": (PANEL,),
    "KAPPA_INTERVAL": (A, 2.0, 0.0, 0.8, 1.0),
}


def _review():
    rows = kx.kappa_review(PANEL, "kappa_3", 36, 0.001)
    titles = [f"36 {field}" for field in ("kappa_3", "rank", "of", "percentile", "quartile", "change", "firm")]
    funds = [["All", row.fund, row.value, row.rank, row.of, "", "", row.change, "", ""] for row in rows.itertuples()]
    return [["group", "fund", *titles, "note"], *funds, ["All", "Median", rows.value.median(), *[""] * 7]]


def _as_result(value):
    return [list(value)] if isinstance(value, tuple) else value.tolist() if isinstance(value, np.ndarray) else value


# By name: the arguments, and a function that gives the cells expected.
CASES = {
    name: (arguments, lambda name=name, arguments=arguments: _as_result(getattr(kx, name.lower())(*arguments)))
    for name, arguments in _ARGUMENTS.items()
} | {
    "KAPPA_TABLE": ((PANEL, "omega,kappa_3", 0.001), _table),
    "KAPPA_REVIEW": ((PANEL, "kappa_3", "36", 0.001), _review),
    "KAPPA_RANK_INTERVAL": ((PANEL,), lambda: np.array(kx.kappa_rank_interval(PANEL)).T.tolist()),
    "KAPPA_CROSSOVER": ((B, C, 2.0), lambda: kx.kappa_crossover(B, C)[:, None].tolist()),
    "KAPPA_ROLLING": (
        (B, 24.0, "kappa_3", 0.001, C),
        lambda: [[CellError("#N/A")]] * 23 + kx.kappa_rolling(B, 24, "kappa_3", 0.001, C)[23:, None].tolist(),
    ),
    "KAPPA_REPORT": (("ranking", PANEL), _report),
    "UNSMOOTH": ((B,), lambda: [[""], *kx.unsmooth(B)[1:, None].tolist()]),
    "KAPPA_WEIGHTS": (
        (PANEL, 2.0, 0.0, 0.1, np.array([0.4, 1, 1])),
        lambda: [
            [f"Fund {fund}", each] for fund, each in enumerate(kx.kappa_weights(PANEL, 2, 0, 0.1, [0.4, 1, 1]), 1)
        ],
    ),
    "KAPPA_HOLDINGS": ((PANEL[20:], HELD, 3.0, 0.001), _holdings),
    "KAPPA_WHY": (("STUTZER", A, 0.05), lambda: LOSING),
    "KAPPA_CHECK": ((A, 3.0, 0.001), lambda: "OK: 57 returns, with 1 missing return inside its history."),
    "KAPPA_OF": (
        ("Fund 2", PANEL, "kappa_3,periods", 0.001),
        lambda: [[kx.kappa(B, 3, 0.001), 60]],
    ),
}

# From September back to January 2023.
TWO_CALENDARS = [
    ["Date", "Monthly", "Quarterly"],
    [45199.0, 0.01, 0.5],
    [45169.0, 0.01, None],
    [45138.0, 0.01, None],
    [45107.0, -0.1, -0.02],
    [45077.0, 0.05, None],
    [45046.0, -0.1, None],
    [45016.0, 0.1, 0.03],
    [44985.0, 0.0, None],
    [44957.0, 0.1, None],
]
MONTHLY_DRAWDOWN = 1 - 0.9 * 1.05 * 0.9
OMEGA_BY_QUARTER_TO_JUNE = [["Quarterly", 2, 1, 0.03 / 0.02], ["Monthly", 2, 2, 0.21 / MONTHLY_DRAWDOWN]]


def across_systems(name):
    """How well two systems' results agree. A numerical derivative magnifies the last bits of exp and log."""
    return 1e-10 if name == "MOMENTS_SENSITIVITY" else 1e-12


def assert_cells(found, expected, rel=1e-12):
    found, expected = (each if isinstance(each, list) else [[each]] for each in (found, expected))
    assert [len(row) for row in found] == [len(row) for row in expected], found
    for row, wanted in zip(found, expected, strict=True):
        assert row == [
            cell if isinstance(cell, (str, CellError)) else pytest.approx(cell, rel=rel, abs=0) for cell in wanted
        ]
