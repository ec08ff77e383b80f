"""Managers who are known only from a factsheet, ranked with each other and among the funds."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arguments import KappaError
from ...core.measures.undefined import Undefined
from ...core.what_if.factsheet import moments_from_factsheet
from ..funds import name_key
from ..notes import SHORT_HISTORY
from ..places import places_from
from .candidate import Candidate, period_word
from .field import Field
from .rivals import Standing

MOST_MANAGERS = 20
NEEDS_FOUR = "it needs all four figures; for a normal curve, type 0 for skewness and excess kurtosis"
NAMED_TWICE = "an earlier row has this name"


class Factsheet(NamedTuple):
    """NaN stands for a blank."""

    name: str
    group: str
    figures: Sequence[float] = ()  # the annual return and volatility, the skewness and the excess kurtosis
    periods: float = math.nan
    unreadable: str = ""  # what is wrong with a cell


class Manager(NamedTuple):
    name: str
    candidate: Candidate | None  # None if its figures are refused
    notes: list[str]
    kappa: float = math.nan
    among_managers: Standing | None = None
    among_funds: Standing | None = None


def why_not_among_funds(field: Field, per_year: float) -> str:
    """Or "", if figures of this frequency can stand beside the funds'."""
    if field.ranking is None:
        return "the funds cannot be ranked"
    if math.isnan(field.mean_rate):
        return f'the funds are measured less "{field.benchmark}", which cannot be taken off a factsheet'
    if math.isnan(field.per_year):
        return "the funds' dates do not show their frequency; set Periods a year on Ranking"
    if field.per_year != per_year and not period_word(field.per_year) == period_word(per_year) == "day":
        return f"the funds have {field.per_year:g} returns a year, and the factsheets {per_year:g}"
    return ""


def managers_from(factsheets: Sequence[Factsheet], field: Field, per_year: float) -> list[Manager]:
    managers: list[Manager] = []
    for factsheet in factsheets:
        managers.append(_manager(factsheet, field, per_year, {name_key(each.name) for each in managers} - {""}))
    means = np.array([each.candidate.moments.mu - each.candidate.tau if each.candidate else 0 for each in managers])
    places = places_from(np.array([each.kappa for each in managers], float), means.__getitem__)
    count = int((~np.isnan(places)).sum())
    return [
        manager if math.isnan(place) else manager._replace(among_managers=Standing(int(place), count))
        for manager, place in zip(managers, places, strict=True)
    ]


def _manager(factsheet: Factsheet, field: Field, per_year: float, earlier_names: set[str]) -> Manager:
    try:
        if name_key(factsheet.name) in earlier_names:
            raise KappaError(NAMED_TWICE)
        candidate = _candidate(factsheet, field, per_year)
    except KappaError as error:
        return Manager(factsheet.name, None, [str(error)])
    notes = []
    try:
        candidate = candidate._replace(group=field.group_called(factsheet.group))
    except KappaError as error:
        notes += [str(error)] * (not candidate.why_unranked)
        candidate = candidate._replace(why_unranked=candidate.why_unranked or str(error))
    (kappa,) = candidate.kappas([field.n]).tolist()
    standing = field.members(candidate.group).besides(candidate.name).standing(candidate, kappa, field.column)
    remarks = {
        Undefined.NO_TAIL.value: kappa == math.inf,
        "it takes the place of the fund of this name": standing and field.place_of(candidate.name) is not None,
        f"short history: {candidate.periods:g} {period_word(per_year)}s": candidate.periods < SHORT_HISTORY,
    }
    notes += [remark for remark, holds in remarks.items() if holds]
    return Manager(candidate.name, candidate, notes, kappa, among_funds=standing)


def _candidate(factsheet: Factsheet, field: Field, per_year: float) -> Candidate:
    """Beside funds that are measured less a rate, the mean of that rate is taken off its own mean."""
    if factsheet.unreadable:
        raise KappaError(factsheet.unreadable)
    if np.isnan(factsheet.figures).any():
        raise KappaError(NEEDS_FOUR)
    growth, volatility, skew, excess_kurt = factsheet.figures
    moments = moments_from_factsheet(growth, volatility, skew, excess_kurt, per_year, factsheet.periods)
    candidate = Candidate(factsheet.name, moments, field.tau_at(per_year), per_year, factsheet.periods)
    if reason := why_not_among_funds(field, per_year):
        return candidate._replace(why_unranked=reason)
    return candidate._replace(moments=moments._replace(mu=moments.mu - field.mean_rate), less=field.benchmark)
