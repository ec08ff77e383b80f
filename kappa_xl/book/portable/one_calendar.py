"""The portable formulas compound nothing. This puts a ranking in their terms, or refuses it as they would."""

import re

import numpy as np

from ...compare.calendars.joining import on_shared_rows
from ...compare.calendars.odd_dates import early_last_days
from ...compare.calendars.schedule import schedule_of
from ...compare.funds import Funds
from ...compare.period import TooLittleData, is_trailing, period_text
from ...compare.terms import apply_terms
from ...core.arguments import KappaError
from ...messages import Remedy
from ..contents import Contents
from .answers import Answers, request_for
from .survey import COVERS, HOLE, HOLIDAYS, OTHER_PACE, Survey

_READ_BY_FORMULA = re.compile(r"ytd|\d+ ?y?|.*:")
_CLASHES = {
    OTHER_PACE: "{} is of another frequency or has uneven dates",
    HOLIDAYS: "{} and the others are on different calendars",
    HOLE: "{} lacks a return in the period",
}


def in_portable_terms(contents: Contents) -> Contents:
    """It has no As of, so that is applied to Returns. A period that it would misread is reworded."""
    inputs = {name: value for name, value in contents.inputs.items() if name != "ReturnFrequency"}
    funds = contents.funds
    if early_last_days(schedule := schedule_of(funds)):  # the formulas take one row for each month
        funds = on_shared_rows(funds, schedule)
    request = request_for(contents._replace(funds=_trimmed(funds)))
    terms = request.terms()
    basis, period = apply_terms(request.funds(), terms), period_text(terms.period)
    funds = _trimmed(terms.known(funds).funds)
    contents = contents._replace(funds=funds, inputs=inputs | {"AsOfDate": None})
    if not is_trailing(period) or (_READ_BY_FORMULA.fullmatch(period) and _dates_in(contents) == basis.dates):
        return contents
    reworded = str(len(basis.rows)) if funds.days is None else basis.dates.replace(" to ", ":")
    return contents._replace(inputs={**contents.inputs, "ComparisonPeriod": reworded})


def _dates_in(contents: Contents) -> str:
    request = request_for(contents)
    try:
        return apply_terms(request.funds(), request.terms()).dates
    except TooLittleData:
        return ""


def _trimmed(funds: Funds) -> Funds:
    used = funds.used_rows
    return funds.during(slice(used[0], used[-1] + 1))


def check_formulas_agree(answers: Answers) -> None:
    if name := _held_back(answers):
        raise KappaError(
            f'the portable edition would take "{name}" for a possible rate, and not rank it',
            Remedy("if it is a fund, give it the role fund {at}", "fund_list"),
        )
    if cause := _alert(answers.survey, answers.funds.names) or _disagreement(answers):
        remedies = Remedy("try one frequency for all {at}", "frequency"), Remedy("leave a fund out {at}", "exclude")
        raise KappaError(f"the portable edition cannot rank these funds, as {cause}", *remedies)


def _held_back(answers: Answers) -> str:
    """A fund that ranks ahead for having no loss, and that only the formulas have a doubt about."""
    ranking = answers.ranking
    is_ahead = (ranking.scores[ranking.by.name] == np.inf) & ~np.isnan(ranking.rank)
    doubted = (column for column in range(len(answers.funds.names)) if answers.may_be_a_rate(column))
    return next((answers.funds.names[column] for column in doubted if is_ahead[answers.place(column)]), "")


def _alert(survey: Survey, names: list[str]) -> str:
    """What the workbook would say in place of ranks."""
    if not (survey.present[:, survey.leads].sum(axis=0) > 1).any():
        return "no fund has two returns or more at one frequency"
    if not survey.deciders.any():
        return "they stop on different dates, and a missing return leaves the period's end in doubt"
    if not survey.has_window and (others := np.flatnonzero(survey.is_fund & ~survey.leads)).size:
        return _CLASHES[OTHER_PACE].format(f'"{names[others[0]]}"')
    for column, name in enumerate(names):
        is_benchmark = column == survey.benchmark
        if (is_benchmark or survey.is_fund[column]) and (clash := survey.clash(column)):
            return _CLASHES[clash].format(f'"{name}"')
        if is_benchmark and survey.coverage(column) != COVERS:
            return _CLASHES[HOLE].format(f'"{name}"')
    if survey.shares_a_period:
        return f"two dates are in one period of {survey.frequency.name} returns"
    return "all of them lack a return in the period" if survey.skips_a_period else ""


def _disagreement(answers: Answers) -> str:
    """A last guard: the formulas must measure the very returns that the core does."""
    survey, basis = answers.survey, answers.ranking.basis
    measured = np.full((len(answers.funds.returns), len(basis.funds.names)), np.nan)
    measured[basis.rows] = basis.funds.returns
    for column, name in enumerate(answers.funds.names):
        if (place := answers.place(column)) is None or not survey.present[:, column].any() or survey.clash(column):
            continue
        is_measured = survey.coverage(column) == COVERS
        by_formula = np.where(survey.counted, survey.returns[:, column], np.nan)
        is_same = np.array_equal(measured[survey.rows, place], by_formula, equal_nan=True)
        if is_measured == (place in basis.outside) or (is_measured and not is_same):
            return f'"{name}" would be measured on other dates'
    return ""
