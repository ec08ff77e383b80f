"""Puts the portable edition together."""

from functools import partial
from pathlib import Path

from ...compare.funds import Funds, name_key
from ...core.arguments import KappaError
from ...grid.columns.roles import INDEX_NOTE
from ...grid.day_zero import FIRST_DATE, day_of, serials
from ...grid.verdict import Instruction, Role
from ...messages import Remedy
from ...output.tables import printable
from ..builder import TABS, Tab, assemble
from ..canvas import Book
from ..compounded import compounded
from ..contents import Contents, Edition
from ..reading_inputs import with_reading_inputs
from . import check_sheet, data_sheet, funds_sheet, measures_sheet, ranking_sheet, start_sheet, workings_sheet
from .answers import answers_for
from .constants import SUMMARY_WORDS
from .fund_values import FundValues
from .lambdas import lambdas, stored
from .one_calendar import check_formulas_agree, in_portable_terms
from .what_if import what_if_sheet

# Every change of an input fits a curve and solves two equations for each fund, in LAMBDAs.
MAX_FUNDS, MAX_RETURNS = 300, 75_000


def write_portable(path: Path, contents: Contents) -> None:
    contents = _without_roles(contents)
    if contents.frequency:
        contents = compounded(contents, Edition.PORTABLE)
    contents = in_portable_terms(with_reading_inputs(contents))
    _check_fits(contents.funds)
    funds = contents.funds
    inputs = dict(contents.inputs)
    inputs["AlwaysRank"] = ",".join(
        printable(name) for name, instruction in contents.entries if _is_settled_fund(instruction)
    )
    inputs["NeverRank"] = ",".join(printable(funds.names[place]) for place in funds.unranked)
    contents = contents._replace(inputs=inputs, edition=Edition.PORTABLE)
    answers = answers_for(contents)
    check_formulas_agree(answers)
    if not all(map(answers.survey.looks_like_decimals, range(len(funds.names)))):
        inputs["ValuesAre"] = "decimal"
    values = FundValues(answers)
    tabs = {
        "Start": Tab(start_sheet.build, own=True),
        "Ranking": TABS["Ranking"]._replace(build=partial(ranking_sheet.build, answers=answers, values=values)),
        "Returns": TABS["Returns"],
        "Funds": Tab(
            partial(funds_sheet.build, checks=answers.checks), "Where you give each fund a peer group.", own=True
        ),
        "What-if": TABS["What-if"]._replace(build=partial(what_if_sheet.build, answers=answers)),
        "Kaplan-Knowles": TABS["Kaplan-Knowles"],
        "Data": Tab(partial(data_sheet.build, answers=answers), "Returns as it was read, in the order of the dates."),
        "Measures": Tab(
            partial(measures_sheet.build, answers=answers, values=values),
            "The formulas behind Ranking, a row for each fund.",
        ),
        "Check": Tab(check_sheet.build, "Known cases, to show that this Excel calculates them as kappa-xl does."),
        "Workings": TABS["Workings"]._replace(build=partial(workings_sheet.build, answers=answers)),
    }
    book = Book(path, inputs, dynamic=True)
    book.formula_names["KappaXlPortable"] = "1"
    for each in lambdas():
        book.formula_names[each.name], book.raw.comments_on_names[each.name] = stored(each.typed), each.help
    assemble(book, tabs, contents)


def _without_roles(contents: Contents) -> Contents:
    """An ignored fund is left off Returns, the list's benchmark goes into the control, and an index is only listed."""
    roles = {name_key(name): instruction.role for name, instruction in contents.entries}
    inputs, funds, names = dict(contents.inputs), contents.funds, contents.funds.names
    for name in names:
        if roles.get(name_key(name)) is Role.BENCHMARK and not inputs.get("BenchmarkName"):
            inputs["BenchmarkName"] = name
    ignored = [place for place, name in enumerate(names) if roles.get(name_key(name)) is Role.IGNORE]
    entries = tuple(
        (name, Instruction(Role.UNRANKED) if instruction.role is Role.INDEX else instruction._replace(index_name=""))
        for name, instruction in contents.entries
        if instruction.role not in (Role.IGNORE, Role.BENCHMARK)
    )
    if (index := inputs.pop("IndexName", None)) in names and index != inputs.get("BenchmarkName"):
        entries = (*(entry for entry in entries if entry[0] != index), (index, Instruction(Role.UNRANKED)))
        funds = funds._replace(unranked={**funds.unranked, names.index(index): INDEX_NOTE})
    return contents._replace(funds=funds.without(ignored), inputs=inputs, entries=entries)


def _is_settled_fund(instruction: Instruction) -> bool:
    return instruction.role is Role.FUND and not instruction.doubts


def _check_fits(funds: Funds) -> None:
    periods, count = funds.returns.shape
    if count > MAX_FUNDS or periods * count > MAX_RETURNS:
        raise KappaError(
            f"the portable edition holds at most {MAX_FUNDS} funds and {MAX_RETURNS:,} returns, or Excel would take "
            f"minutes; there are {count:,} funds by {periods:,} periods",
            Remedy("choose fewer"),
        )
    if funds.days is not None and not all(map(day_of, serials(funds.days[[0, -1]]))):
        raise KappaError(f"the portable edition takes dates from {day_of(FIRST_DATE)} on")
    if totals := [name for name in funds.names if name.strip().lower() in SUMMARY_WORDS]:
        raise KappaError(f'the portable edition would take "{totals[0]}" for no fund', Remedy("rename it"))
