"""Runs the ranking for each period, and says what the periods have in common."""

from typing import NamedTuple

import numpy as np

from ...core.arguments import Indices
from ...core.measures.catalogue import Measure, able_to_rank
from ...core.ranks import FEWEST_FOR_QUARTILES
from ...messages import Kind, Level, Message, Messages, notice
from ..funds import Funds
from ..notes import SHORT_HISTORY
from ..period import TooLittleData
from ..ranking import Ranking, rank_on
from ..terms import Terms, on_period
from .dates import review_dates
from .peers import Peers, peers_of
from .standings import Standings, no_standings, standings_in

_ABOUT_DATES = (Kind.PERIOD, Kind.PART_PERIOD)


class Review(NamedTuple):
    funds: Funds
    by: Measure
    measures: list[Measure]
    peers: Peers
    indexes: set[int]  # the columns that are some fund's index
    standings: list[Standings]  # one for each period
    as_of: str  # the date, and that of any period which ends on another
    warnings: Messages
    ranked_by: Message | None  # the measure, the threshold and the benchmark; None if no period has ranks
    measured_on: Message  # the date, and whether the returns are as reported
    details: Messages

    @property
    def headline(self) -> Messages:
        return [*self.warnings, *filter(None, [self.ranked_by]), self.measured_on]

    @property
    def messages(self) -> Messages:
        return [*self.headline, *self.details]

    @property
    def longest_first(self) -> list[Standings]:
        """A period without ranks counts as the shortest."""
        return sorted(self.standings, key=lambda each: -each.length)

    def in_order(self) -> list[Indices]:
        """The funds of each group, best first in the longest period; those without a rank there, by the next."""
        keys = [np.nan_to_num(each.rank, nan=np.inf) for each in reversed(self.longest_first)]
        return [members[np.lexsort([key[members] for key in keys])] for members in self.peers.members()]


def review_funds(
    funds: Funds, measures: list[Measure], by: Measure, periods: list[str], terms: Terms, labelled: bool = False
) -> Review:
    """`periods` are as `read_periods` gives them, and replace that of the terms."""
    able_to_rank(by)
    known, peers, indexes = terms.known(funds), peers_of(funds), set(funds.index_places.values())
    dates = review_dates(funds, known.funds, terms, periods)
    standings, warnings = [], []
    for period in periods:
        try:
            basis = on_period(known, terms._replace(period=period))
        except TooLittleData as fault:
            standings.append(no_standings(period, fault.messages[0], measures, peers))
            warnings.append(fault.as_warning(f"there are no ranks for {period}, as "))
        else:
            ranking = rank_on(basis, measures, by, terms.threshold, labelled, peers.numbers)
            standings.append(standings_in(period, ranking, peers, dates[period]))
            warnings += [each for each in ranking.details if each.level is Level.WARNING]
    ranked_by = next((each.ranking.ranked_by for each in standings if each.ranking is not None), None)
    unsmoothed = ", on unsmoothed returns" if terms.unsmooth else ""
    ranked = [each.period for each in standings if each.ranking is not None] or periods
    now = _in_words({period: dates[period].now for period in ranked})
    before = _in_words({period: dates[period].before for period in ranked if dates[period].before})
    since = f", with the change since {before}" if before else ""
    measured_on, warnings = notice(Kind.PERIOD, f"As of {now}{unsmoothed}{since}"), list(dict.fromkeys(warnings))
    return Review(
        funds, by, measures, peers, indexes, standings, now, warnings, ranked_by, measured_on, _details(standings)
    )


def _in_words(dates: dict[str, str]) -> str:
    """Of each period's date, such as "2024-01-31 (5y: 2023-12-31)"."""
    first = next(iter(dates.values()), "")
    others = [f"{period}: {date}" for period, date in dates.items() if date != first]
    return f"{first} ({', '.join(others)})" if others else first


def _details(standings: list[Standings]) -> Messages:
    rankings = {each.period: each.ranking for each in standings if each.ranking is not None}
    messages = _notices_of(rankings)
    if short := [each.period for each in standings if 0 < each.length < SHORT_HISTORY]:
        say_little = f"With under {SHORT_HISTORY} returns, the ranks for {' and '.join(short)} say little"
        messages.append(notice(Kind.SHORT_HISTORY, say_little))
    if any((each.ranked_among < FEWEST_FOR_QUARTILES).any() for each in standings):
        messages.append(notice(Kind.QUARTILES, f"A group needs {FEWEST_FOR_QUARTILES} ranked funds for quartiles"))
    messages += [ranking.measured_on.after(f"{period}: ") for period, ranking in rankings.items()]
    return list(dict.fromkeys(messages))


def _notices_of(rankings: dict[str, Ranking]) -> Messages:
    """One about the dates starts with the periods that it holds for, unless it holds for all."""
    periods_of: dict[Message, list[str]] = {}
    for period, ranking in rankings.items():
        for each in ranking.details:
            if each.level < Level.WARNING:
                periods_of.setdefault(each, []).append(period)
    return [
        each.after(f"{', '.join(periods)}: ") if each.kind in _ABOUT_DATES and len(periods) < len(rankings) else each
        for each, periods in periods_of.items()
    ]
