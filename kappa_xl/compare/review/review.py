"""Runs the ranking for each period, and says what the periods have in common."""

from typing import NamedTuple

import numpy as np

from ...core.arguments import Indices, KappaError
from ...core.measures.catalogue import Measure, able_to_rank
from ...core.ranks import FEWEST_FOR_QUARTILES
from ...messages import Kind, Level, Message, Messages, Remedy, notice
from ..funds import Funds
from ..notes import SHORT_HISTORY
from ..period import TooLittleData
from ..ranking import Ranking, rank_on
from ..terms import Terms, on_period
from .dates import ReviewDates, next_returns, review_dates
from .earlier import Earlier, about_other_values, earlier_standing
from .peers import Peers, peers_of
from .published import Published, check_measure, does_not_fit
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
    terms: Terms
    dates_by_period: dict[str, ReviewDates]  # those with ranks come first
    published: Published | None

    @property
    def dates(self) -> ReviewDates:
        """Those that the review goes by, where its periods end on different ones."""
        return next(iter(self.dates_by_period.values()))

    @property
    def errors(self) -> Messages:
        """Only `without_changes` leaves any."""
        return [each for each in self.warnings if each.level is Level.ERROR]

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
    funds: Funds,
    measures: list[Measure],
    by: Measure,
    periods: list[str],
    terms: Terms,
    labelled: bool = False,
    published: Published | None = None,
) -> Review:
    """`periods` are as `read_periods` gives them, and replace that of the terms."""
    able_to_rank(by)
    known, peers, indexes = terms.known(funds), peers_of(funds), set(funds.index_places.values())
    dates = review_dates(funds, known.funds, terms, periods)
    if published is not None:
        check_measure(published, by)
        dates = _since(published, dates, funds, terms)
    standings, warnings = [], []
    for period in periods:
        try:
            basis = on_period(known, terms._replace(period=period))
        except TooLittleData as fault:
            standings.append(no_standings(period, fault.messages[0], measures, peers))
            warnings.append(fault.as_warning(f"there are no ranks for {period}, as "))
        else:
            ranking = rank_on(basis, measures, by, terms.threshold, labelled, peers.numbers)
            earlier = earlier_standing(period, by, funds.names, peers, dates[period], published)
            standings.append(standings_in(period, ranking, peers, earlier))
            warnings += [each for each in ranking.details if each.level is Level.WARNING]
    ranked_by = next((each.ranking.ranked_by for each in standings if each.ranking is not None), None)
    ranked = [each.period for each in standings if each.ranking is not None] or periods
    now = _in_words({period: dates[period].now for period in ranked})
    before = _in_words({period: dates[period].before for period in ranked if dates[period].before})
    since = f", with the change since {'the published review of ' * bool(published)}{before}" if before else ""
    if published is not None:
        warnings += _about_the_published(published, standings)
    return Review(
        *(funds, by, measures, peers, indexes, standings),
        as_of=now,
        warnings=list(dict.fromkeys(warnings)),
        ranked_by=ranked_by,
        measured_on=_measured_on(now, terms, since),
        details=_details(standings, published),
        terms=terms,
        dates_by_period={period: dates[period] for period in (*ranked, *periods)},
        published=published,
    )


def _since(published: Published, dates: dict[str, ReviewDates], funds: Funds, terms: Terms) -> dict[str, ReviewDates]:
    """One without dates is taken as last month's, which its values must bear out."""
    if not published.dates or funds.days is None:
        return dates
    latest = max(published.dates.values())
    found = {period: each.since(published.dates.get(period, latest), funds, terms) for period, each in dates.items()}
    newest = max(found.values(), key=lambda each: each.last_day)
    if newest.since(latest, funds, terms).earlier_day >= newest.last_day:
        not_earlier = f"the published review is of {latest}, which is not before this one, of {newest.now}"
        raise does_not_fit(not_earlier, _to_get_further(funds, terms, newest.last_day))
    return found


def _to_get_further(funds: Funds, terms: Terms, last_day: np.datetime64) -> Remedy:
    """What keeps the review from going on after that day."""
    if (later := next_returns(funds, last_day)) is None:
        return Remedy("add the next delivery, or check that it was read and is dated right")
    if terms.as_of is not None:
        return Remedy("later returns are ignored, so change {name}", "as_of")
    if later.are_of_most:
        return Remedy(f"the next returns are of {later.day}, so add those that are missing before it")
    few = f"only {later.funds:,} of {len(funds.ranked):,} funds have {later.day}"
    return Remedy(f"{few}, so wait for more or give that date {{at}}", "as_of", otherwise=Remedy(few))


def without_changes(review: Review, fault: KappaError) -> Review:
    """For a sheet whose published review was refused. The ranks hold, but have nothing to be compared with."""
    nothing = np.full(len(review.funds.names), np.nan)
    standings = [each._replace(change=nothing, earlier=Earlier(nothing, nothing), why={}) for each in review.standings]
    measured_on = _measured_on(review.as_of, review.terms, since="")
    return review._replace(standings=standings, measured_on=measured_on, warnings=[*fault.messages, *review.warnings])


def _measured_on(now: str, terms: Terms, since: str) -> Message:
    unsmoothed = ", on unsmoothed returns" if terms.unsmooth else ""
    return notice(Kind.PERIOD, f"As of {now}{unsmoothed}{since}")


def _about_the_published(published: Published, standings: list[Standings]) -> Messages:
    earlier = [each.earlier for each in standings]
    if any(each.has_ranks for each in standings) and all(np.isnan(each.rank).all() for each in earlier):
        raise does_not_fit("no fund has a rank for the same period in both the published review and this one")
    return about_other_values(earlier, published)


def _in_words(dates: dict[str, str]) -> str:
    """Of each period's date, such as "2024-01-31 (5y: 2023-12-31)"."""
    first = next(iter(dates.values()), "")
    others = [f"{period}: {date}" for period, date in dates.items() if date != first]
    return f"{first} ({', '.join(others)})" if others else first


def _details(standings: list[Standings], published: Published | None) -> Messages:
    rankings = {each.period: each.ranking for each in standings if each.ranking is not None}
    messages = _notices_of(rankings)
    if published is not None and (absent := [period for period in rankings if period not in published.places]):
        lacks = f"The published review lacks {' and '.join(absent)}, so no change is shown for that"
        messages.append(notice(Kind.PUBLISHED, lacks))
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
