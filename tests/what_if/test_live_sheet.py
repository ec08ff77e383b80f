"""The sheet as it is edited in a real Calc."""

import re

import pandas as pd
import pytest

from ..support import ROOT
from ..support.calendars import as_range
from . import plain
from .reading import CONVERTIBLE, EVENT, LARCH, SAMPLE, TYPED, WhatIf, peers_of

MANUAL = (ROOT / "docs" / "what-if.md").read_text(encoding="utf-8")


@pytest.fixture
def edit(calc, template):
    calc.open(template)

    def typing(**inputs):
        for name, value in inputs.items():
            if isinstance(value, str) and value.startswith("="):
                calc.enter(name, value)
            else:
                calc.write(name, value if isinstance(value, list) else [[value]])
        return WhatIf(calc.read("What-if!A1:M100"))

    return typing


def tables_under(heading):
    section = MANUAL.split(f"## {heading}")[1].split("\n## ")[0]
    rows = (
        [cell.strip() for cell in line.strip("|").split("|")] for line in section.splitlines() if line.startswith("|")
    )
    return list(rows)[2:]


def assert_as_in_the_manual(calc, heading):
    shown, rows = WhatIf(calc.shown("What-if!A1:L30")), tables_under(heading)
    assert (
        len(rows) == 3
        and [[label, *(shown.figure(label, each) for each in ("base", "scenario"))] for label, *_ in rows] == rows
    )
    return shown


def test_the_manuals_three_questions(calc, edit):
    edit(WhatIfFund=CONVERTIBLE, WhatIfShock=-0.06)
    shown = assert_as_in_the_manual(calc, "What would one bad month do?")
    ranks = [shown.standing(n, column)[0] for n in (2, 1) for column in ("base", "scenario")]
    assert ranks == ["2 of 5", "2 of 5", "1 of 5", "2 of 5"]
    assert f"a mean of {shown.figure('Mean per month that', 'scenario')} a month" in MANUAL

    edit(WhatIfShock=None, WhatIfFund=EVENT, WhatIfNewKurt="=2*C8")
    assert_as_in_the_manual(calc, "What if its tails were fatter?")

    managers = tables_under("Where would this manager rank?")[:2]
    typed = [
        [*row[:2], *(float(cell.rstrip("%")) / (100 if "%" in cell else 1) for cell in row[2:7])] for row in managers
    ]
    edit(WhatIfFactsheets=typed)
    shown = WhatIf(calc.shown("What-if!A1:M50"))
    assert [shown.manager(place)[:3] for place in range(2)] == [row[7:] for row in managers]


def test_the_manuals_formulas(calc, template):
    calc.open(template)
    rows = tables_under("In your own sheet")
    found = [calc.enter("Start!D30", formula.strip("`").replace(",", ";"))[0][0] for _, formula, _ in rows]
    assert len(rows) == 6 and [f"{each:.3f}" for each in found] == [result for *_, result in rows]
    of_returns = calc.enter("Start!D30", "=MOMENTS_KAPPA(RETURN_MOMENTS($Returns.$B$2:$B$159);2;0)")
    assert of_returns == [[pytest.approx(plain.johnson_kappa(plain.moments_of(SAMPLE.iloc[:, 0])), rel=1e-8)]]


def test_calcs_own_skew_and_kurt_lead_back_to_the_moments(calc, template):
    calc.open(template)
    figures = "PRODUCT(1+{0})^(12/36)-1;STDEV({0})*SQRT(12);SKEW({0});KURT({0});12;36".format("$Returns.$B$2:$B$37")
    ((mean, *shape),) = calc.enter("Start!D30:G30", f"=MOMENTS_FROM_FACTSHEET({figures})")
    expected_mean, *expected = plain.moments_of(SAMPLE.iloc[:36, 0])
    assert mean == pytest.approx(expected_mean, abs=1e-6) and shape == pytest.approx(expected, rel=1e-12)


def test_a_blank_length_is_none_in_calc_too(calc, template):
    calc.open(template)
    formula = "=MOMENTS_KAPPA(MOMENTS_FROM_FACTSHEET(0.09;0.06;-1.2;4;{}))"
    assert calc.enter("Start!D30", formula.format("F1;F2")) == calc.enter("Start!D31", formula.format(12))
    assert calc.read("Start!D30") == [[pytest.approx(0.69, abs=0.005)]]


def test_real_funds_through_the_autumn_of_2008(slow, shared, calc, edit):
    returns = pd.read_csv(shared / "data" / "edhec.csv", index_col=0, parse_dates=True)
    fund, outsider = "Convertible Arbitrage", "Global Macro"
    edit(WhatIfFund=fund, WhatIfShock=-0.08, ComparisonPeriod="5y", WhatIfNewSD="=1.5*C6")
    for month in ("2008-08", "2008-09", "2008-10"):
        window = returns[:month][-60:]
        calc.clear("Returns!A1:Z700")
        calc.write("Returns!A1", as_range(returns[:month].drop(columns=outsider)))
        sheet = edit(WhatIfFactsheets=[[outsider, None, *plain.factsheet(window[outsider])]])
        own, peers = window[fund], window.drop(columns=[fund, outsider])
        wider = own.mean() + 1.5 * (own - own.mean())
        for column, history in {"base": own, "scenario": [*wider, -0.08]}.items():
            for n in (1, 2, 3, 4):
                moments = plain.moments_of(history)
                assert sheet.figure(f"Kappa {n}", column) == pytest.approx(plain.johnson_kappa(moments, n), rel=1e-7)
                assert sheet.standing(n, column) == plain.standing(moments, peers, n)
        assert sheet.manager(0)[2:4] == plain.standing(
            plain.moments_of(window[outsider]), window.drop(columns=outsider)
        )


def test_the_grids_and_the_densities_follow_the_scenario(calc, edit):
    sheet, moments = edit(**TYPED, WhatIfNewSD=0.03, WhatIfOrder=3, WhatIfTau=0.001), (0.0075, 0.03, -0.7, 6)
    threshold, *kappas = sheet.rows[sheet.rows.index(sheet.row("Threshold per month")) + 1][:6]
    assert kappas == pytest.approx([plain.johnson_kappa(moments, n, threshold) for n in (0.5, 1, 2, 3, 4)], rel=1e-7)
    of_shape = sheet.row("8.0$")[4]
    assert of_shape == pytest.approx(plain.johnson_kappa((0.0075, 0.03, -1, 8), 3, 0.001), rel=1e-7)
    cells = calc.sheet("What-if")
    top, left = next((row, line.index("Base curve")) for row, line in enumerate(cells) if "Base curve" in line)
    points, *curves = zip(*(row[left - 1 : left + 2] for row in cells[top + 1 : top + 122]), strict=True)
    for found, own in zip(curves, (tuple(TYPED.values()), moments), strict=True):
        assert list(found) == pytest.approx(plain.curve(*own).pdf(points), rel=1e-7)


def test_a_mistake_is_named_and_then_forgotten(edit):
    before = edit(WhatIfFund=EVENT)
    mistaken = edit(WhatIfNewSkew=-2.5)
    assert re.match("Error: .* = 7.25", mistaken.status) and mistaken.moments("base") == before.moments("base")
    assert mistaken.figure("Kappa 2", "scenario") == "" and mistaken.row("8.0$")[4] == "n/a"
    assert edit(WhatIfNewSkew=None).rows == before.rows and before.status.startswith("The threshold")


def test_a_change_may_refer_to_the_base_and_its_peers_but_not_to_the_scenario(edit):
    sheet = edit(WhatIfFund=CONVERTIBLE, WhatIfNewKurt="=H8", WhatIfNewSkew="=G7", WhatIfShock="=C20")
    assert sheet.figure("History", "scenario") == 159
    worst = peers_of(CONVERTIBLE).apply(plain.moments_of)
    assert edit(WhatIfShock=None).moments("scenario")[2:] == pytest.approx([worst.iloc[2].min(), worst.iloc[3].max()])
    assert edit(WhatIfNewSD="=F6").status.endswith("but to none of the scenario.")
    assert edit(WhatIfNewSD=None).status.startswith("The threshold")


def test_each_manager_keeps_its_results_when_rows_are_deleted_or_inserted(calc, edit):
    sheet = edit(
        WhatIfFactsheets=[
            [name, None, growth, *LARCH[3:]] for name, growth in zip("ABC", (0.1, 0.05, 0.07), strict=True)
        ]
    )
    first, kappas = sheet.rows.index(sheet.row("A$")), [sheet.row(f"{name}$")[8] for name in "BC"]
    calc.shift("What-if", "rows", first, -1)
    calc.shift("What-if", "rows", first + 1, 2)
    sheet = edit()
    assert [sheet.row(f"{name}$")[8:10] for name in "BC"] == [[kappas[0], "2 of 2"], [kappas[1], "1 of 2"]]


def test_factsheets_and_typed_moments_need_no_returns(calc, edit):
    calc.clear("Returns!A1:Z700")
    sheet = edit(**TYPED, WhatIfFactsheets=[LARCH])
    assert sheet.status.startswith("Warning: no fund can be used") and sheet.standing(2, "base") == ["", ""]
    assert sheet.figure("Kappa 2", "base") == pytest.approx(plain.johnson_kappa(tuple(TYPED.values())), rel=1e-8)
    assert sheet.manager(0)[1:3] == ["1 of 1", ""]
    assert (status := edit(WhatIfFund=EVENT).status).startswith(
        "Warning: no fund can be used"
    ) and "neither" not in status


def test_no_rank_is_given_among_only_some_of_the_peers(slow, calc, edit):
    many = pd.concat({f"Fund {number}": SAMPLE[EVENT] + number / 1e5 for number in range(130)}, axis=1)
    calc.clear("Returns!A1:Z700")
    calc.write("Returns!A1", as_range(many))
    sheet = edit(WhatIfFund="Fund 0")
    assert "only the first 110 of 130" in sheet.status and sheet.standing(2, "base") == ["", ""]
