"""The base of a what-if: a fund, a manager from a factsheet, or typed moments."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arguments import KappaError
from ...core.measures.catalogue import measure_named
from ...core.measures.moments import Moments
from ...core.measures.partial_moments import lpm
from ...messages import Kind, Messages, notice, warning
from ..funds import name_key
from ..ranking import ranks_on, scores_on
from .candidate import Candidate
from .cautions import cautions_about
from .field import Field
from .managers import Manager

# Beyond this share of a fund's own Kappa, and this difference, the curve no longer stands for its returns.
POOR_FIT, SLIGHT_MISS = 0.1, 0.02
FIT_IS_POOR = "the curve fits this fund poorly, since its Kappa is far from that of the returns"
TYPE_ALL_FOUR = "type all four moments, or clear them and pick a fund"
NOT_FOUND = "is neither a fund on Ranking nor a manager in the table below"


class Choice(NamedTuple):
    """What the analyst typed. NaN stands for a blank."""

    name: str
    group: str
    moments: Moments
    periods: float


class Base(NamedTuple):
    candidate: Candidate
    messages: Messages
    own_kappas: Sequence[float] = ()  # a fund's, from its returns, for each order
    own_chance: float = math.nan  # likewise, of a return below the threshold


def base_for(choice: Choice, field: Field, managers: Sequence[Manager]) -> Base:
    """A name beats typed moments. Without either it is the best fund."""
    has_typed = not np.isnan(choice.moments).all()
    fund = field.place_of(choice.name) if choice.name else None if has_typed else field.best()
    if fund is not None:
        base = _of_a_fund(fund, field, choice.group)
    elif choice.name:
        base = _of_a_manager(choice.name, managers)
    elif has_typed:
        base = _of_typed_moments(choice, field)
    else:
        raise KappaError("no fund has a Johnson Kappa, so type four moments or name a manager")
    if choice.group and not base.candidate.why_unranked:
        return base._replace(candidate=base.candidate._replace(group=field.group_called(choice.group)))
    return base


def _of_typed_moments(choice: Choice, field: Field) -> Base:
    if np.isnan(choice.moments).any():
        raise KappaError(TYPE_ALL_FOUR)
    candidate = Candidate("", choice.moments, field.tau_at(field.per_year), field.per_year, choice.periods)
    candidate = candidate._replace(less=field.benchmark, why_unranked="" if field.ranking else "there are no funds")
    return Base(candidate.checked(is_kurtosis_typed=True), cautions_about(choice.moments, field.per_year))


def _of_a_manager(name: str, managers: Sequence[Manager]) -> Base:
    manager = next((each for each in managers if name_key(each.name) == name_key(name)), None)
    if manager is None:
        raise KappaError(f'"{name}" {NOT_FOUND}')
    if manager.candidate is None:
        raise KappaError(f'"{manager.name}" has no moments: {manager.notes[0]}')
    return Base(manager.candidate, [notice(Kind.SOURCE, "Its moments come from its factsheet")])


def _of_a_fund(fund: int, field: Field, typed_group: str) -> Base:
    assert field.ranking is not None
    candidate, basis = field.candidate(fund), field.ranking.basis
    kappas = [float(scores_on(basis, measure_named(f"kappa_{order!r}"))[fund]) for order in field.orders]
    returns, tau, benchmark = basis.case.of_fund(fund)
    group = field.group_called(typed_group) if typed_group else candidate.group
    remarks = [each._replace(text=f"Note: {each.text}") for each in field.ranking.notes[fund].remarks]
    messages = [*_about_the_fit(candidate, kappas[field.column], field.n), *_own_rank(fund, field, group), *remarks]
    return Base(candidate, messages, kappas, lpm(returns, 0, tau, benchmark))


def _about_the_fit(candidate: Candidate, own: float, n: float) -> Messages:
    (fitted,) = candidate.kappas([n]).tolist()
    if math.isclose(fitted, own, rel_tol=POOR_FIT, abs_tol=SLIGHT_MISS):
        return []
    return [warning(Kind.FIT, FIT_IS_POOR)]


def _own_rank(fund: int, field: Field, group: str) -> Messages:
    """Which is the one on Review, for the same period and measure."""
    assert field.ranking is not None
    ranks = ranks_on(field.ranking.basis, measure_named(f"kappa_{field.n!r}"))
    if math.isnan(ranks[fund]):
        return []
    others = np.delete(np.where(field.is_in(group), ranks, np.nan), fund)
    rank, of = 1 + int((others < ranks[fund]).sum()), 1 + int((~np.isnan(others)).sum())
    return [notice(Kind.PLACE, f"By the plain Kappa {field.n:g} of their returns it ranks {rank} of {of}")]
