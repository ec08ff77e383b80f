"""The extension in a real headless Calc."""

import os
import signal
import sys
import time
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import xlsxwriter

from kappa_xl.grid.cells import column_letters
from kappa_xl.hosts.calc import office
from kappa_xl.hosts.calc.build import build
from kappa_xl.hosts.calc.extension.client import Client, ServerDown
from kappa_xl.sheet import FUNCTIONS, CellError
from kappa_xl.sheet.functions import spelled_out

from ..support.calc import Calc, kappa_xl, private_profile
from ..support.cases import CASES, MONTHLY_DRAWDOWN, OMEGA_BY_QUARTER_TO_JUNE, TWO_CALENDARS, assert_cells, cells
from ..support.date_systems import OMEGA_2015_TO_2018, PERIOD, paste

TRAP = [["Fund"], [-0.10], [None], [0.02], [0.01], [0.03]]
DIV0, NA, NUM, VALUE = map(CellError, ("#DIV/0!", "#N/A", "#NUM!", "#VALUE!"))
ONE_RETURN_WILL_DO = [(name, "returns") for name in ("LPM", "DOWNSIDE_DEV", "MAX_DRAWDOWN")]


def with_returns(calc):
    calc.open()
    calc.write("A1", TRAP)
    return calc


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_matches_python(calc, name):
    arguments, expected = CASES[name]
    calc.open()
    given = []
    for place, argument in enumerate(arguments):
        if isinstance(argument, np.ndarray):
            rows, left = cells(argument), column_letters(4 * place)
            calc.write(f"{left}1", rows)
            given.append(f"{left}1:{column_letters(4 * place + len(rows[0]) - 1)}{len(rows)}")
        else:
            given.append("FALSE()" if argument is False else repr(argument).replace("'", '"'))
    wanted = expected()
    area = f"A100:{column_letters(len(wanted[0]) - 1)}{99 + len(wanted)}" if isinstance(wanted, list) else "A100"
    assert_cells(calc.enter(area, f"={name}({';'.join(given)})"), wanted)
    function = FUNCTIONS[name]
    summary, parameters = calc.help(name)
    assert summary == function.summary
    for declared, (shown, description, is_optional) in zip(spelled_out(function), parameters, strict=True):
        assert (shown, description.endswith(declared.help)) == (declared.name, True)
        is_excepted = (name, shown) in ONE_RETURN_WILL_DO
        assert (is_optional, description.startswith("Required.")) == (declared.optional or is_excepted, is_excepted)


def test_dates_reach_the_calendars(calc):
    calc.open()
    calc.write("A1", TWO_CALENDARS)
    table = calc.enter("A20:E22", '=KAPPA_TABLE(A1:C10;"omega";;;;;"quarterly";DATE(2023;6;30))')
    assert_cells([row[:4] for row in table[1:]], OMEGA_BY_QUARTER_TO_JUNE)
    assert_cells(calc.enter("A30", "=MAX_DRAWDOWN(A1:B10)"), MONTHLY_DRAWDOWN)


@pytest.mark.parametrize("zero", ["1899-12-30", "1900-01-01", "1904-01-01"])
def test_dates_count_from_the_documents_day_zero(calc, zero):
    calc.open()
    calc.count_from(zero)
    calc.write("A1", paste(zero))
    by_period = calc.enter("D1", f'=INDEX(KAPPA_TABLE(A1:B145;"omega";;;"{PERIOD}");2;4)')
    by_as_of = calc.enter("D2", '=INDEX(KAPPA_TABLE(A1:B145;"omega";;;"4y";;;DATE(2018;12;31));2;4)')
    assert_cells([*by_period, *by_as_of], [[OMEGA_2015_TO_2018]] * 2)
    assert "2012-01-31" in calc.enter("D3", '=KAPPA_WHY("KAPPA_TABLE";A1:B145;"omega";0;;"2001:2002")')[0][0]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=KAPPA(A1:A6;;-0.02)", 0.25),
        ("=KAPPA(A:A)", -0.2),
        ('=INDEX(KAPPA_TABLE(A1:A6;"lpm_0";"46.41%/year";;Z1;4);2;4)', 1),
        ('=INDEX(KAPPA_TABLE(A1:A6;"return_annual";;;2;2);2;4)', 1.01 * 1.03 - 1),
        ("=OMEGA(A:A;0;B:B)", 2 / 9),
        ("=OMEGA(A:A;0;B2:B1048576)", VALUE),
        ("=LPM(A1:A6;Z1;Z2)", 0.25),
        ("=KAPPA(A1:A6;Z1)", NUM),
        ("=LPM(Z1;1;0.5)", DIV0),
        ("=KAPPA(A1:A6;2;0;Z1)", VALUE),
        ("=KAPPA(A2:A6-B2:B6)", DIV0),
        ("=LPM(A2:A6-B2:B6)", DIV0),
        ("=MAX_DRAWDOWN(A2:A2)", 0.1),
        ("=LPM(A2:A2;1)+DOWNSIDE_DEV(A2:A2)", 0.2),
        ("=KAPPA_CROSSOVER(A1:A6;A1:A6)", NA),
        ('=IFERROR(STUTZER(A1:A6);"loser")', "loser"),
        ("=KAPPA(C1:C2)", CellError("Err:504")),
    ],
)
def test_arguments_and_errors(calc, formula, expected):
    with_returns(calc).write("B2", [[-0.01], [0.3], [0.01], [0.0]])
    calc.enter("C1", "=1/0")
    assert_cells(calc.enter("E2", formula), expected)


def test_why_takes_whole_ranges_in_an_array_formula_too(calc):
    with_returns(calc).write("B2", [[-0.5]] * 5)
    (why,), _ = calc.enter("D1:D2", '=KAPPA_WHY("STUTZER";A2:A6+B2:B6)')
    assert why.startswith("#NUM! the mean return is below the threshold")


def test_errors_inside_an_array(calc):
    assert_cells(with_returns(calc).enter("C1:D2", "=KAPPA(A1:A6;{1;-1};{0|-0.5})"), [[-0.4, NUM], [DIV0, NUM]])


@pytest.mark.parametrize("how", ["storeToURL", "storeAsURL"])
def test_xlsx_names_bind_on_load_and_stay_bare_on_save(calc, tmp_path, how):
    formulas = ["=KAPPA(A1:A4)", '=IFERROR(1+SORTINO(A1:A4),"kappa(")', "=[1]!OMEGA(A1:A4)", "=Named"]
    with xlsxwriter.Workbook(tmp_path / "in.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", [-0.1, 0.02, 0.01, 0.03])
        for row, formula in enumerate(formulas):
            sheet.write_formula(row, 1, formula, None, 7)
        sheet.write_array_formula("B5:B6", "{=KAPPA(A1:A4,{1;2})}", None, 7)
        book.define_name("Named", "=LPM(Sheet1!$A$1:$A$4,0)")
    expected = [[-0.2], [0.8], [0.6], [0.25], [-0.4], [-0.2]]
    calc.open(tmp_path / "in.xlsx")
    assert_cells(calc.read("B1:B6"), expected)
    calc.enter("B7", "=LAMBDA_PRA(A1:A4;-0.02)")
    calc.save(tmp_path / "out.xlsx", how)
    saved = [cell.value for cell in openpyxl.load_workbook(tmp_path / "out.xlsx").active["B"]]
    assert saved[:3] == [*formulas[:2], "=OMEGA(A1:A4)"]
    assert (saved[4].text, saved[6]) == ("=KAPPA(A1:A4,{1;2})", "=LAMBDA_PRA(A1:A4,-0.02)")
    assert b"KAPPAXL" not in zipfile.ZipFile(tmp_path / "out.xlsx").read("xl/workbook.xml").upper()
    calc.save(tmp_path / "out.ods", how)
    for name in ("out.xlsx", "out.ods"):
        calc.open(tmp_path / name)
        calc.recalculate()
        assert_cells(calc.read("B1:B6"), expected)


def test_the_server_starts_late_survives_faults_and_ends_with_calc(slow, calc_env, tmp_path):
    own_profile = {"UserInstallation": tmp_path.as_uri(), "KAPPA_XL_TIMEOUT": "4"}
    env = calc_env | own_profile
    if os.geteuid():
        assert kappa_xl("install", "calc", env=env).returncode == 0
    with Calc(env) as calc:
        assert with_returns(calc).servers() == []
        calc.enter("C1", "=KAPPA(A1:A6)")
        for fault, result in ((signal.SIGKILL, -0.2), (signal.SIGSTOP, NA), (0, -0.2)):
            for server in calc.servers():
                os.kill(server, fault)
            calc.recalculate()
            assert_cells(calc.read("C1"), result)
        (server,) = calc.servers()
    for _ in range(100):
        if not (state := Path(f"/proc/{server}/cmdline")).exists() or not state.read_bytes():
            return
        time.sleep(0.1)
    pytest.fail("the server outlived Calc")


def test_a_table_that_times_out_says_so_in_its_first_note(slow, calc_env, tmp_path):
    env = calc_env | {"UserInstallation": tmp_path.as_uri(), "KAPPA_XL_TIMEOUT": "4"}
    if os.geteuid():
        assert kappa_xl("install", "calc", env=env).returncode == 0
    with Calc(env) as calc:
        with_returns(calc).write("H1", [["size", 3, 2]])
        calc.enter("C1", "=KAPPA(A1:A6)")
        for server in calc.servers():
            os.kill(server, signal.SIGSTOP)
        calc.enter("E1:F3", '=KAPPA_REPORT("version";A1:A6;H1:J1)')
        _, (_, note), _ = calc.read("E1:F3")
    assert note.startswith("Error: The calculation was stopped, as Python gave no answer in 4 seconds.")


def test_tables_that_keep_failing_do_not_stop_the_test_of_the_add_in():
    answer = "import sys\nfor line in sys.stdin:\n    'REPORT' in line and sys.exit()\n    print(1, flush=True)"
    client = Client([sys.executable, "-c", answer], "Click it.")
    for _ in range(3):
        with pytest.raises(ServerDown):
            client.call("KAPPA_REPORT", [], is_table=True)
    assert client.call("KAPPA", []) == 1
    client.stop()


def test_a_table_is_of_its_own_paste_though_that_is_sent_only_once():
    def first_fund(name):
        paste = ((name, "Other"), *((0.01 * (row % 5 - 1), 0.01 * (row % 3 - 1)) for row in range(40)))
        return client.call("KAPPA_REPORT", ["table", paste], is_table=True)[1][1]

    client = Client([sys.executable, "-m", "kappa_xl.hosts.calc.server"], "")
    names = ["Alder", "Alder", "Birch", "Alder"]
    assert list(map(first_fund, names)) == names
    client._process.kill()
    assert first_fund("Alder") == "Alder"
    client.stop()


def test_a_server_that_keeps_failing_is_not_tried_for_every_cell(tmp_path):
    client = Client([sys.executable, "-c", f"open({str(tmp_path / 'starts')!r}, 'a').write('.')"], "Click it.")
    for _ in range(20):
        with pytest.raises(ServerDown, match="Click it"):
            client.call("KAPPA", [])
    assert len((tmp_path / "starts").read_text()) <= 8


def test_install_doctor_and_uninstall(slow, calc_available, tmp_path):
    env = private_profile(tmp_path)
    assert kappa_xl("doctor", "calc", env=env).returncode == 1
    assert [kappa_xl("install", "calc", env=env).returncode for _ in range(2)] == [0, 0]
    assert "known formulas correctly" in kappa_xl("doctor", env=env).stdout

    build(tmp_path / "moved.oxt", tmp_path / "gone" / "python")
    office.unopkg("add", "--force", str(tmp_path / "moved.oxt"), env=env)
    broken = kappa_xl("doctor", "calc", env=env)
    assert (broken.returncode, "Python cannot start" in broken.stdout) == (1, True)

    assert "Removed" in kappa_xl("uninstall", "calc", env=env).stdout
    assert "Nothing is installed" in kappa_xl("uninstall", "calc", env=env).stdout
