import doctest
import re
import shlex
import shutil

import pytest
import xlsxwriter

from docs.make_reference import PATH, example_rows, reference
from kappa_xl.book.sample import synthetic_returns
from kappa_xl.sheet import FUNCTIONS

from .support import ROOT
from .support.cases import assert_cells

PAGES = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
WORKED_EXAMPLES = [
    example
    for page in sorted(PAGES)
    for example in re.findall(r"```console\n\$ kappa-xl (.*)\n([^`]*)```", page.read_text(encoding="utf-8"))
]


def test_the_reference_is_current():
    assert PATH.read_text(encoding="utf-8") == reference(), "run: python -m docs.make_reference"


def test_every_example_gives_its_result_in_calc(calc, tmp_path):
    expected = {name: example_rows(function) for name, function in FUNCTIONS.items()}
    sample = synthetic_returns()
    with xlsxwriter.Workbook(tmp_path / "examples.xlsx") as book:
        returns = book.add_worksheet("Returns")
        returns.write_column("A1", ["Date", *sample.index])
        for column, name in enumerate(sample, 1):
            returns.write_column(0, column, [name, *sample[name]])
        for name, rows in expected.items():
            formula = f"={name}({FUNCTIONS[name].example})"
            book.add_worksheet(name).write_array_formula(0, 0, len(rows) - 1, len(rows[0]) - 1, formula)
    calc.open(tmp_path / "examples.xlsx")
    for name, rows in expected.items():
        assert_cells(calc.sheet(name), rows)


@pytest.mark.parametrize(("command", "output"), WORKED_EXAMPLES, ids=[command for command, _ in WORKED_EXAMPLES])
def test_a_worked_example_gives_what_the_manual_shows(run, monkeypatch, command, output):
    monkeypatch.chdir(ROOT)
    assert run(*command.split())[:2] == (0, output)


@pytest.mark.parametrize("page", ["month-end.md", "review.md", "files.md"])
def test_the_month_ends_commands_run_in_their_order(run, page):
    shutil.copytree(ROOT / "examples", "examples")
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    commands = re.findall(r"^kappa-xl (.*month_end.*)$", text, re.MULTILINE)
    assert commands and [run(*shlex.split(command))[0] for command in commands] == [0] * len(commands)


def test_the_python_examples_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    text = (ROOT / "docs" / "python.md").read_text(encoding="utf-8").replace("```", "")
    results = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
    assert (results.failed, results.attempted > 5) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    targets = [(page.parent / (file or page.name), section) for file, section in links]
    assert [target for target, _ in targets if not target.exists()] == []
    assert [(target.name, section) for target, section in targets if section and section not in anchors(target)] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"^python3 .*pytest.*$", PAGES[0].read_text(encoding="utf-8"), re.MULTILINE)
    assert command in (ROOT / ".ci" / "run").read_text().splitlines()
