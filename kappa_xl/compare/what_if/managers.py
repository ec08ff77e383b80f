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
from ..places import ENOUGH_WITHOUT_A_LOSS, places_from
from .candidate import Candidate, may_lead_after, period_word
from .field import Field
from .rivals import Rivals, Standing

MOST_MANAGERS = 20
NEEDS_FOUR = "it needs all four figures; for a normal curve, type 0 for skewness and excess kurtosis"
NAMED_TWICE = "an earlier row has this name"
NEGATIVE_RANKS = "more risk lifts a negative Kappa, so the ranks of those mislead"
TOO_SHORT_TO_LEAD = f"to rank ahead for having no loss, it needs {ENOUGH_WITHOUT_A_LOSS} returns"
LOW_VOLATILITY = "check that the volatility is for a year"
HIGH_RATIO = 4  # of return to volatility. Few funds reach it, but many do with a month's volatility
_OTHER_LENGTH = 0.05  # as a share of the funds' history


class Factsheet(NamedTuple):
    """NaN stands for a blank."""

    name: str
    group: str
    figures: Sequence[float] = ()  # the annual return and volatility, the skewness and the excess kurtosis
    periods: float = math.nan
    end: np.datetime64 | None = None
    about_end: str = ""  # why its date could not be read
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
    scores = np.array([each.candidate.score(each.kappa) if each.candidate else math.nan for each in managers])
    places = places_from(scores, means.__getitem__)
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
    members = field.members(candidate.group)
    rivals = members.besides(candidate.name)
    standing = rivals.standing(candidate, kappa, field.column)
    growth, volatility, *_ = factsheet.figures
    remarks = {
        Undefined.NO_TAIL.value: kappa == math.inf and candidate.may_lead,
        TOO_SHORT_TO_LEAD: kappa == math.inf and not candidate.may_lead,
        factsheet.about_end: True,
        LOW_VOLATILITY: growth > HIGH_RATIO * volatility,
        _other_dates(factsheet, rivals, field): standing,
        "it replaces the fund of this name": standing and len(rivals.names) < len(members.names),
        "short history": candidate.periods < SHORT_HISTORY,
    }
    notes += [remark for remark, holds in remarks.items() if remark and holds]
    return Manager(candidate.name, candidate, notes, kappa, among_funds=standing)


def _other_dates(factsheet: Factsheet, rivals: Rivals, field: Field) -> str:
    """How its history differs from the funds', as far as it is known."""
    if field.ranking is None or not rivals.names:
        return ""
    usual, days, differences = float(np.median(rivals.periods)), field.ranking.basis.funds.days, []
    if factsheet.end is not None and days is not None:
        own_month, their_month = (each.astype("datetime64[M]") for each in (factsheet.end, days[-1]))
        differences += [f"it ends in {own_month} and the funds in {their_month}"] * bool(own_month != their_month)
    if abs(factsheet.periods - usual) > _OTHER_LENGTH * usual:
        differences.append(f"it has {factsheet.periods:g} returns and the funds {usual:.0f}")
    return "; ".join(differences)


def _candidate(factsheet: Factsheet, field: Field, per_year: float) -> Candidate:
    """Beside funds that are measured less a rate, the mean of that rate is taken off its own mean."""
    if factsheet.unreadable:
        raise KappaError(factsheet.unreadable)
    if np.isnan(factsheet.figures).any():
        raise KappaError(NEEDS_FOUR)
    growth, volatility, skew, excess_kurt = factsheet.figures
    moments = moments_from_factsheet(growth, volatility, skew, excess_kurt, per_year, factsheet.periods)
    candidate = Candidate(factsheet.name, moments, field.threshold.at(per_year), per_year, factsheet.periods)
    candidate = candidate._replace(may_lead=may_lead_after(factsheet.periods))
    if reason := why_not_among_funds(field, per_year):
        return candidate._replace(why_unranked=reason)
    return candidate._replace(moments=moments._replace(mu=moments.mu - field.mean_rate), less=field.benchmark)
