"""The named LAMBDAs, against the reference files and the core."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm
from xlsxwriter.utility import xl_range

from kappa_xl.sheet import CellError, call

from ..core.test_reference import cases, read
from ..support import DATA
from ..support.cases import cells
from .conftest import PAPERS

TAKING_N = ("KAPPA", "LPM")
OTHERS = ("OMEGA", "SORTINO", "DOWNSIDE_DEV", "UPSIDE_RATIO", "INFO_RATIO", "STUTZER", "LAMBDA_PRA", "STUTZER_RATIO")


class Trial:
    """A sheet of formulas and their data, added to the written file."""

    def __init__(self, engine):
        self.engine, self.free_column, self.formulas = engine, 2, []
        engine.without("Returns", "Check", *PAPERS)
        engine.add_sheet("Trial")

    def range(self, rows):
        left, self.free_column = self.free_column, self.free_column + len(rows[0])
        address = xl_range(0, left, len(rows) - 1, self.free_column - 1)
        self.engine.write(f"Trial!{address}", rows)
        return address

    def column(self, values):
        return self.range(cells(np.asarray(values)[:, None]))

    def results(self, formulas):
        self.engine.write("Trial!A1", [[f"={formula}"] for formula in formulas])
        self.engine.calculate()
        return [value for (value,) in self.engine.read("Trial!A1", len(formulas))]


@pytest.fixture
def trial(load, portable):
    return Trial(load(portable))


def assert_results(trial, expected, rel=1e-9):
    found = dict(zip(expected, trial.results(list(expected)), strict=True))
    for formula, value in expected.items():
        if isinstance(value, CellError):
            assert getattr(found[formula], "code", found[formula]) == value.code, formula
        else:
            assert found[formula] == pytest.approx(value, rel=rel, abs=0), formula


def test_the_reference_files(shared, trial):
    forms = {f"kappa_{n}": f"KAPPA({{}},{n},{{}})" for n in (0.5, 1, 2, 3, 4)}
    forms |= {"sortino": "SORTINO({},{})", "shortfall_probability": "LPM({},0,{})", "lambda": "LAMBDA_PRA({},{})"}
    forms |= {"upside_ratio": "UPSIDE_RATIO({},{})", "stutzer": "STUTZER({},{})"}
    expected = {}
    for name in ("performance_analytics.csv", "pra.csv"):
        for panel, tau, rows in cases(shared, name):
            for fund, row in rows.iterrows():
                returns = trial.column(panel[fund])
                expected |= {form.format(returns, tau): row[key] for key, form in forms.items() if key in row}
    assert len(expected) == 73 * 8 + 44 * 2
    assert_results(trial, expected)


@pytest.mark.parametrize("whole", [False, True])
def test_johnson_kappa_is_right_or_an_error(request, trial, whole):
    rows = read((request.getfixturevalue("shared") / "reference" if whole else DATA) / "johnson_kappa.csv")
    trial.range(rows[["mu", "sd", "skew", "kurt", "n", "tau"]].to_numpy().tolist())
    arguments = (",".join(f"{column}{row}" for column in "CDEFGH") for row in range(1, len(rows) + 1))
    found = pd.Series(trial.results([f"JOHNSON_KAPPA({each})" for each in arguments]))
    answered = ~found.map(lambda value: isinstance(value, CellError))
    np.testing.assert_allclose(found[answered].astype(float), rows.kappa[answered], rtol=1e-8)
    assert answered.mean() >= 0.95


def test_random_returns_give_what_the_core_gives(trial):
    random, expected = np.random.default_rng(15), {}
    for _ in range(30):
        size, scale = random.choice([3, 8, 40, 120]), random.choice([1e-4, 0.02])
        own, other = (random.standard_t(4, (2, size)) + [[random.uniform(-0.3, 1.2)], [0]]) * [[scale], [scale / 3]]
        own[1:][random.random(size - 1) < 0.1] = other[1:][random.random(size - 1) < 0.1] = np.nan
        n, tau = float(random.choice([0.5, 1, 2, 3.5, 12])), round(random.normal() * scale / 4, 9)
        addresses, ranges = [trial.column(own), trial.column(other)], [cells(each[:, None]) for each in (own, other)]
        for name in (*TAKING_N, *OTHERS):
            given = [n, tau] if name in TAKING_N else [tau]
            typed = ",".join(f"{each:.9f}" for each in given)
            expected[f"{name}({addresses[0]})"] = call(name, ranges[0])
            expected[f"{name}({addresses[0]},{typed},{addresses[1]})"] = call(name, ranges[0], *given, ranges[1])
        if size > 3:
            for place, moment in enumerate(call("RETURN_MOMENTS", ranges[0])[0], 1):
                expected[f"INDEX(RETURN_MOMENTS({addresses[0]}),1,{place})"] = moment
    assert_results(trial, expected)


def test_random_moments_give_what_the_core_gives_or_an_error(trial):
    random = np.random.default_rng(16)
    skew = random.normal(0, 1.2, 60)
    kurt = 1 + skew**2 + random.lognormal(1, 1.2, 60)
    n, tau = random.choice([0.5, 1, 2, 3, 6], 60), random.normal(0.005, 0.015, 60)
    rows = np.column_stack([np.full(60, 0.008), np.full(60, 0.02), skew, kurt, n, tau]).tolist()
    trial.range(rows)
    found = trial.results([f"JOHNSON_KAPPA({','.join(f'{each}{row}' for each in 'CDEFGH')})" for row in range(1, 61)])
    core = [call("JOHNSON_KAPPA", *row) for row in rows]
    answered = [pair for pair in zip(found, core, strict=True) if not isinstance(pair[0], CellError)]
    assert [ours for ours, _ in answered] == pytest.approx([theirs for _, theirs in answered], rel=1e-8)
    assert len(answered) >= 0.95 * sum(isinstance(each, float) for each in core)


def test_random_factsheets_and_shocks_give_what_the_core_gives(trial):
    random, expected = np.random.default_rng(34), {}
    for _ in range(25):
        figures = random.uniform([-0.5, 0.01, -2.5, -1], [0.8, 0.7, 1, 9]).round(3).tolist()
        figures += [[12, 52, 1, None][random.integers(4)], [5, 60, 1000, None][random.integers(4)]]
        typed = ",".join(trial.range([[each]]) for each in figures)
        added = [[None], *random.normal(0, 0.1, (2, 1)).tolist()]
        row = call("MOMENTS_FROM_FACTSHEET", *([[each]] for each in figures))
        formulas = {f"MOMENTS_FROM_FACTSHEET({typed})": row}
        if not isinstance(row, CellError):
            shock = f"MOMENTS_SHOCK({trial.column(row[0])},36,{trial.range(added)})"
            formulas[shock] = call("MOMENTS_SHOCK", row, 36, added)
        for formula, result in formulas.items():
            moments = [result] * 4 if isinstance(result, CellError) else result[0]
            expected |= {f"INDEX({formula},1,{place})": moment for place, moment in enumerate(moments, 1)}
    assert 0 < sum(isinstance(each, CellError) for each in expected.values()) < 50
    assert_results(trial, expected, rel=1e-11)


def test_moments_that_are_no_sound_row_of_four_are_an_error(trial):
    row = [0.0075, 0.02, -0.7, 6]
    ranges = [[row, row], [row[:2], row[2:]], [row[:3]], [[*row[:2], None, 6]], [[*row[:3], "x"]], [[*row[:3], 1.2]]]
    formulas = [
        each.format(trial.range(rows)) for rows in ranges for each in ("MOMENTS_KAPPA({})", "MOMENTS_SHOCK({},9,0)")
    ]
    sound = trial.range([row])
    formulas += [f"MOMENTS_SHOCK({sound},1,0)", f'MOMENTS_SHOCK({sound},9,"x")', "MOMENTS_FROM_FACTSHEET(9,6,0,0)"]
    control, *found = trial.results([f"MOMENTS_KAPPA({sound})", *formulas])
    assert control == pytest.approx(call("JOHNSON_KAPPA", *row))
    assert [formula for formula, value in zip(formulas, found, strict=True) if not isinstance(value, CellError)] == []


def test_a_nearly_normal_curve_keeps_its_digits(trial):
    """Kappa 2 of a normal curve whose mean is half its standard deviation, in closed form."""
    normal = 0.5 / np.sqrt(1.25 * norm.cdf(-0.5) - 0.5 * norm.pdf(0.5))
    assert_results(trial, {f"JOHNSON_KAPPA(0.5,1,{skew},3)": normal for skew in ("1E-7", "-1E-7", "1E-10")}, rel=1e-6)


def test_an_id_a_sum_or_a_count_is_refused_just_where_the_add_in_refuses_it(trial):
    random, expected = np.random.default_rng(35), {}
    for size, unit, decimals in product([6, 12, 40, 130], [1, 100], [4, 17]):
        own = unit * (random.standard_t(4, size) * 0.02 + 0.006).round(decimals)
        total, gap = own.sum(), np.nan
        ends = [[], [total], [size], [gap, total], [total, size], [0.123, total]]
        lines = [*([*own, *end] for end in ends), *([*start, *own] for start in ([101], [2], [total, gap]))]
        expected |= {f"OMEGA({trial.column(line)})": call("OMEGA", cells(line)) for line in lines}
    assert 70 < sum(isinstance(each, CellError) for each in expected.values()) < 120
    assert_results(trial, expected)


def test_both_refuse_a_long_block_of_statistics_but_no_penny_stock(trial):
    own = (np.random.default_rng(35).standard_t(4, 60) * 0.02 + 0.006).round(4)
    block = [*own, *np.linspace(0.0101, 0.0909, 11), own.sum(), len(own)]
    prices = np.array([11, 11, 10, 12, 12, 11, 10, 9, 9, 10, 10, 11])
    in_percent = 100 * (prices[1:] / prices[:-1] - 1)  # the last is 10, after ten others
    omega = in_percent.clip(min=0).sum() / -in_percent.clip(max=0).sum()
    assert [call("OMEGA", cells(line)) for line in (block, in_percent)] == [CellError("#VALUE!"), pytest.approx(omega)]
    assert_results(
        trial, {f"OMEGA({trial.column(block)})": CellError("#VALUE!"), f"OMEGA({trial.column(in_percent)})": omega}
    )


def test_a_benchmark_that_is_a_row_out_of_step_is_refused(trial):
    own, other = [0.02, -0.01, 0.03, -0.02, 0.01], [0.01, 0.01, -0.01, 0.01, 0.005]

    def omega(*ranges):
        return "OMEGA({},0,{})".format(*(trial.range([[cell] for cell in each]) for each in ranges))

    refused = [omega(own, ["Market", *other[:-1]]), omega(["Fund", *own[:-1]], other)]
    refused.append(omega(["Fund", *own], [None, "Market", *other[:-1]]))
    in_step = {omega(["Fund", *own], ["Market", *other]): 1.1, omega(["not yet", "not yet", *own[2:]], other): 1.5}
    assert_results(trial, dict.fromkeys(refused, CellError("#VALUE!")) | in_step)


def test_what_a_lambda_cannot_match_is_an_error(trial):
    plain = [0.02, -0.01, 0.03, -0.02, 0.01]
    months = np.random.default_rng(3).normal(0.01, 0.02, (4, 12))
    ranges = [
        [[each] for each in [*plain, odd, 0.01]] for odd in ("closed", "1.2%", "0.012", "O.012", -999, 2019, 43861)
    ]
    ranges.append(np.column_stack([months, months.sum(axis=1)]).tolist())
    ranges += [np.column_stack([np.arange(1, 13), months[0]]).tolist(), [list(range(12, 0, -1)), months[0].tolist()]]
    formulas = [f"{name}({trial.range(rows)})" for rows in ranges for name in ("KAPPA", "STUTZER", "INFO_RATIO")]
    returns, shorter, prices = (trial.column(each) for each in (plain, plain[1:], [100.5, 101.2, 99.8, 102.3, 103.1]))
    formulas += [f"KAPPA({returns},{{1;2}})", f'KAPPA({returns},2,"x")', f"KAPPA({returns},2,0,{shorter})"]
    formulas += [f"INFO_RATIO({prices})", "JOHNSON_KAPPA(0.01,0.02,{0,1},6)", "JOHNSON_KAPPA(0.01,-0.02,0,3)"]
    control, *found = trial.results([f"KAPPA({returns})", *formulas])
    assert control == pytest.approx(0.006 / 0.01)
    assert [formula for formula, value in zip(formulas, found, strict=True) if not isinstance(value, CellError)] == []
