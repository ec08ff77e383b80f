"""The base of a what-if: a fund, a manager from a factsheet, or typed moments."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arguments import KappaError
from ...core.measures.catalogue import measure_called
from ...core.measures.moments import Moments
from ...core.measures.partial_moments import lpm
from ...messages import Kind, Messages, notice
from ..funds import name_key
from ..ranking import scores_on
from .candidate import Candidate, may_lead_after
from .field import Field
from .managers import Manager

TYPE_ALL_FOUR = "type all four moments, or clear them and pick a fund"
NOT_FOUND = "is neither a fund on Ranking nor a manager in the table below"
_OF_RANKING_ALONE = (Kind.NEGATIVE_RATIO, Kind.PLACE, Kind.NO_VALUE)  # remarks on a place among all funds


class Choice(NamedTuple):
    """What the analyst typed. NaN stands for a blank."""

    name: str
    group: str
    moments: Moments
    periods: float


class Base(NamedTuple):
    candidate: Candidate
    notices: Messages
    own_kappas: Sequence[float] = ()  # a fund's, from its returns, for each order
    own_chance: float = math.nan  # likewise, of a return below the threshold


def base_for(choice: Choice, field: Field, managers: Sequence[Manager]) -> Base:
    base = _chosen(choice, field, managers)
    if choice.group and not base.candidate.why_unranked:
        return base._replace(candidate=base.candidate._replace(group=field.group_called(choice.group)))
    return base


def _chosen(choice: Choice, field: Field, managers: Sequence[Manager]) -> Base:
    """A name beats typed moments, and a fund's name a manager's."""
    manager = next((each for each in managers if choice.name and name_key(each.name) == name_key(choice.name)), None)
    if (fund := field.place_of(choice.name)) is not None:
        return _of_a_fund(fund, field, ["This is the fund, not the manager of the same name"] * bool(manager))
    if manager:
        return _of_a_manager(manager, field)
    if not (choice.name or np.isnan(choice.moments).all()):
        return _of_typed_moments(choice, field)
    if field.ranking is None:
        raise KappaError("the base needs a fund, four typed moments, or the name of a manager below")
    if choice.name:
        raise KappaError(f'"{choice.name}" {NOT_FOUND}')
    if (fund := field.best()) is None:
        raise KappaError("no fund has a Johnson Kappa, so type four moments or name a manager")
    return _of_a_fund(fund, field, ["No fund is chosen, so this is the one with the highest value"])


def _of_typed_moments(choice: Choice, field: Field) -> Base:
    if np.isnan(choice.moments).any():
        raise KappaError(TYPE_ALL_FOUR)
    candidate = Candidate(
        name="",
        moments=choice.moments,
        tau=field.threshold.at(field.per_year),
        per_year=field.per_year,
        periods=choice.periods,
        less=field.benchmark,
        why_unranked="" if field.ranking else "there are no funds",
        may_lead=may_lead_after(choice.periods),
    )
    return Base(candidate.checked(is_kurtosis_typed=True), [])


def _of_a_manager(manager: Manager, field: Field) -> Base:
    if manager.candidate is None:
        raise KappaError(f'"{manager.name}" has no moments: {manager.notes[0]}')
    source = "Its moments come from its factsheet"
    if field.benchmark != manager.candidate.less:
        source += ", and the benchmark is not taken off"
    return Base(
        manager.candidate, [notice(Kind.SOURCE, text) for text in (source, *map("Note: {}".format, manager.notes))]
    )


def _of_a_fund(fund: int, field: Field, notices: list[str]) -> Base:
    assert field.ranking is not None
    candidate, basis = field.candidate(fund), field.ranking.basis
    kappas = [float(scores_on(basis, measure_called("Kappa", order))[fund]) for order in field.orders]
    returns, tau, benchmark = basis.case.of_fund(fund)
    remarks = (each for each in field.ranking.notes[fund].remarks if each.kind not in _OF_RANKING_ALONE)
    messages = [*(notice(Kind.SOURCE, text) for text in notices), *(each.after("Note: ") for each in remarks)]
    return Base(candidate, messages, kappas, lpm(returns, 0, tau, benchmark))
