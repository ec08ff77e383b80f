"""What needs the analyst's attention this month, before the review is handed round."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...core.arguments import Indices, Mask
from ...messages import Kind, Level, Message, Messages, Remedy, listed, notice, warning
from ..calendars.schedule import by_number, last_places
from ..funds import Funds
from ..period import Span
from ..terms import on_calendars
from ..upkeep import in_words_by_fund
from ..window import reaches_on
from ..window_end import has_closed
from .dates import next_returns
from .moves import restated_value
from .review import Review
from .suspect_returns import suspect_returns

_SEVERAL = 3  # funds
_SKIPPED = Remedy("check that no month was skipped or wrongly dated")
_ADD_IT = Remedy("add it {at}", "fund_list")
_AS_ALIAS = Remedy("if it is a late fund's new name, make it that fund's alias {at}", "fund_list")


class _Histories(NamedTuple):
    funds: Funds  # up to the review's date, and with the benchmark
    is_recent: Mask  # for each row: whether it came after the earlier review


def needing_attention(review: Review) -> Messages:
    """One message for each fund and matter, the gravest first. Its text does not repeat the fund's name.

    One that is about the whole delivery names no fund.
    """
    known, dates = review.terms.known(review.funds).funds, review.dates
    funds = known._replace(benchmark_name=known.benchmark_name or "the benchmark").with_benchmark_last()
    days = np.arange(len(funds.returns)).astype("datetime64[D]") if funds.days is None else funds.days
    is_reviewed = days <= dates.last_day
    histories = _Histories(funds.during(is_reviewed), days[is_reviewed] > dates.earlier_day)
    overdue = list(_overdue(funds, dates.last_day))
    return [
        *_unused_delivery(funds, review),
        *suspect_returns(histories.funds, _new_returns(histories, review)),
        *_restated(review, is_this_month=True),
        *_restated_in_place(review),
        *_unlisted(review, any_is_late=any(each.kind is Kind.LATE for each in overdue)),
        *_gone(review),
        *_regrouped(review),
        *_new(histories, review),
        *_gaps(review),
        *sorted(overdue, key=lambda each: each.kind is Kind.CLOSED),
        *_restated(review, is_this_month=False),
    ]


def matter_of(message: Message) -> str:
    return message.short or message.kind.value


def fund_of(message: Message) -> Any:
    """Its name, or "" for the whole delivery."""
    return message.funds[0] if message.funds else ""


def of_the_delivery(attention: Messages) -> Messages:
    return [each for each in attention if not each.funds]


def in_brief(attention: Messages) -> Messages:
    """For a door that has listed the restated values as it read them. A warning stays whole, and the rest are names."""
    whole, names = [], dict[Kind, list[str]]()
    for each in attention:
        if each.level is Level.WARNING or each.kind is Kind.PUBLISHED:
            whole.append(each.after(f'"{each.funds[0]}": ') if each.funds else each)
        elif each.kind not in (Kind.RESTATED, Kind.RESTATED_EARLIER):
            names.setdefault(each.kind, []).append(str(each.funds[0]))
    return [*whole, *(notice(kind, f"{kind.value.capitalize()}: {listed(own)}") for kind, own in names.items())]


def _overdue(funds: Funds, end: np.datetime64) -> Iterator[Message]:
    schedule, _ = on_calendars(funds, [])
    for group in schedule.groups:
        calendar = group.calendar
        for last, places in by_number(group.places, last_places(group.cells(schedule.returns))):
            if not reaches_on(calendar, last, Span(end, end)):
                is_closed = has_closed(calendar.days[last], schedule.days[-1], calendar.frequency)
                kind, text = Kind.CLOSED if is_closed else Kind.LATE, f"its last return is of {calendar.when(last)}"
                yield from (notice(kind, text, funds=[funds.names[fund]]) for fund in places.tolist())


def _new(histories: _Histories, review: Review) -> Iterator[Message]:
    """A fund may also come with its whole history, which only a published review shows."""
    funds, is_present = histories.funds, ~np.isnan(histories.funds.returns)
    known = set(funds.names) if review.published is None else review.published.names
    starts_now = np.asarray(~is_present[~histories.is_recent].any(axis=0) & bool(review.dates.before))
    for fund in review.funds.ranked.tolist():
        if (starts_now[fund] or funds.names[fund] not in known) and (rows := np.flatnonzero(is_present[:, fund])).size:
            unpublished = "" if starts_now[fund] else ", but it is not in the published review"
            text = f"its first return is of {funds.when(rows[0])}{unpublished}"
            yield notice(Kind.NEW, text, funds=[funds.names[fund]])


def _gone(review: Review) -> Iterator[Message]:
    present = {*review.funds.names, review.funds.benchmark_name}
    for name in () if review.published is None else review.published.ranked_names:
        if name not in present:
            renamed = Remedy("if it was renamed, give this name as its alias {at}", "fund_list")
            yield notice(Kind.GONE, "it had a published rank, but is no longer read", renamed, funds=[name])


def _unlisted(review: Review, any_is_late: bool) -> Iterator[Message]:
    remedies = (_ADD_IT, _AS_ALIAS) if any_is_late else (_ADD_IT,)
    for name in review.funds.upkeep.unlisted:
        yield notice(Kind.UNLISTED, "it is in the data, but not in the fund list", *remedies, funds=[name])


def _restated(review: Review, is_this_month: bool) -> Iterator[Message]:
    kind = Kind.RESTATED if is_this_month else Kind.RESTATED_EARLIER
    reviewed = (each for each in review.funds.upkeep.restated if each.day <= review.dates.last_day)
    chosen = (each for each in reviewed if (each.known_by > review.dates.earlier_day) == is_this_month)
    yield from (notice(kind, changes, funds=[fund]) for fund, changes in in_words_by_fund(chosen).items())


def _restated_in_place(review: Review) -> Iterator[Message]:
    """A return that was typed over leaves no trace, but for the value that was published."""
    if any(each.kind is Kind.PUBLISHED for each in review.warnings):  # then most values differ, which is said once
        return
    seen = {each.fund for each in review.funds.upkeep.restated if each.known_by > review.dates.earlier_day}
    for standings in review.standings:
        for fund in standings.earlier.restated:
            if (name := review.funds.names[fund]) not in seen:
                seen.add(name)
                text = f"over {standings.period}, {restated_value(standings.earlier, fund, review.by)}"
                yield notice(Kind.PUBLISHED, text, funds=[name], short=Kind.RESTATED.value)


def _regrouped(review: Review) -> Iterator[Message]:
    former = {fund: group for each in review.standings for fund, group in each.earlier.former_groups.items()}
    for fund, group in former.items():
        text = f'it was in "{group}" in the published review, so it has no change'
        yield notice(Kind.REGROUPED, text, funds=[review.funds.names[fund]])


def _gaps(review: Review) -> Iterator[Message]:
    """For as long as one costs the fund a rank."""
    found: dict[int, dict[str, str]] = {}  # by fund and period
    for standings in review.standings:
        for fund in np.flatnonzero(np.isnan(standings.rank)).tolist():
            for reason in (each for each in standings.notes[fund].why_unranked if each.kind is Kind.GAP):
                found.setdefault(fund, {})[standings.period] = reason.text
    if 2 * len(found) > len(review.funds.ranked) >= _SEVERAL:
        most = f"{len(found):,} funds have no rank for lack of a return inside the period"
        yield warning(Kind.GAP, most, _SKIPPED)
        return
    for fund, reasons in found.items():
        text = f"no rank for {', '.join(reasons)}, as {next(iter(reasons.values()))}"
        yield notice(Kind.GAP, text, funds=[review.funds.names[fund]])


def _unused_delivery(funds: Funds, review: Review) -> Iterator[Message]:
    """Most funds have reported, yet the review does not get there."""
    later = next_returns(funds, review.dates.last_day)
    if later is not None and later.are_of_most and review.terms.as_of is None and review.dates.frequency.months:
        yield warning(Kind.GAP, f"the returns of {later.day} are not in this review", _SKIPPED)


def _new_returns(histories: _Histories, review: Review) -> Mask:
    """Those since the earlier review. A delivery may also restate an older one, or bring it late."""
    funds = histories.funds
    is_new = np.repeat(histories.is_recent[:, None], len(funds.names), axis=1)
    if not review.dates.before:
        is_new[:-1] = False
    places = {name: place for place, name in enumerate(funds.names)}
    for each in review.funds.upkeep.restated:
        if each.fund in places and each.known_by > review.dates.earlier_day:
            is_new[funds.days == each.day, places[each.fund]] = True
    if review.published is not None:
        unranked_then = review.published.names.difference(review.published.ranked_names)
        were_late: Indices = np.array([places[name] for name in unranked_then if name in places], np.intp)
        is_new[np.flatnonzero(~histories.is_recent)[-1:, None], np.setdiff1d(were_late, list(funds.unranked))] = True
    return is_new
