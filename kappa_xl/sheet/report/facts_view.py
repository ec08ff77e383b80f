"""The table behind a fact sheet: one fund's history, the points of its charts, and the figures of its page."""

from collections.abc import Mapping, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from ...compare.basis import Basis
from ...compare.funds import Funds
from ...compare.known import as_known
from ...compare.notes import missing_values, under_a_year
from ...compare.ranking import Ranking, rank_with_what_it_can
from ...compare.review.lines import NOT_FIRM_MEANS, median_of, note_about, quartile_text
from ...compare.review.review import Review
from ...compare.shown import OFF_THE_SCALE
from ...compare.terms import Terms, apply_terms
from ...compare.track_record import MONTHS, Path, TrackRecord, alone, steps_in_growth
from ...core.arguments import Floats, KappaError, whole_number
from ...core.measures.catalogue import Measure, measure_called, measure_named
from ...core.measures.scores import score
from ...grid.day_zero import serials
from ...messages import Door, Kind, Message, Messages, Note
from ...request.own_columns import Texts
from . import review_view
from .call import ReportCall
from .fund_charts import histogram_points, on_the_funds_dates, or_plain_returns, rolling_points
from .history_view import TITLES, History, chosen_fund, history_of
from .view import NO_VALUE, Column, View, figures, fitted, summary_of

PLAIN_MEASURES = ("kappa", "johnson_kappa", "stutzer", "lambda")  # the page takes these by formulas of its own
OWN_MEASURES = [measure_named(name) for name in ("return_annual", "volatility_annual", "sharpe_annual")]
INDEX_MEASURES = [
    measure_named(name) for name in ("beta", "alpha_annual", "tracking_error_annual", "up_capture", "down_capture")
]
_MEASURES = [*OWN_MEASURES, *INDEX_MEASURES]
_OF_EVERY_FUND = (Kind.ROOM, Kind.LOST_ROLE)  # entries on Funds that are not read, and a benchmark that is missing
FALLS, MOST_YEARS = 3, 26
FALL_TITLES = ("Depth", "Start (peak)", "Trough", "Recovery")
RANK_TITLES = ("Period", "Fund", "Group median", "Index", "Rank", "of", "Percentile", "Quartile", "Change")
YEAR_CELLS = MONTHS + 3  # with its number, its total and the index's


class Facts(NamedTuple):
    """The single cells of the page, in the order of their column."""

    name: Any
    summary: str
    n: float
    tau: float
    ranks_heading: str
    ranks_note: str
    years_heading: str
    period_heading: str
    rolling_note: str


class Subject(NamedTuple):
    """What the pages of all funds share."""

    reported: Funds  # at their own frequency, up to the as-of date
    terms: Terms
    ranking: Ranking  # on the period of the terms
    whole: Basis  # on all periods
    review: Review | str  # or why there is none
    n: float
    window: int
    door: Door
    about_data: Sequence[Message] = ()  # as they were read
    own: Mapping[str, Texts] = {}  # the analyst's columns
    has_date_axes: bool = False  # its charts stay whatever the fund, and the lines of each share their dates
    more: str = "see Ranking"  # where a top line that is cut short goes on


def subject_of(
    funds: Funds, terms: Terms, by: Measure, review: Review | str, n: float, window: int, door: Door
) -> Subject:
    has_index = bool(funds.index_places) or not funds.benchmark_is_rate
    ranking = rank_with_what_it_can(funds, _MEASURES if has_index else OWN_MEASURES, by, terms, labelled=True)
    whole = apply_terms(funds, terms._replace(period=None)) if ranking.basis.chosen else ranking.basis
    return Subject(as_known(funds, None, terms.as_of).funds, terms, ranking, whole, review, n, window, door)


def view(call: ReportCall) -> View:
    """Of the fund that the setting `fund` names, or else of the best."""
    funds, warnings = call.funds(), Messages()
    try:
        review: Review | str = review_view.requested(call, call.periods()).review
    except KappaError as error:
        review = call.door.sentence(*error.messages)
    subject = subject_of(funds, call.terms(), call.sort_measure(), review, call.number("n", 2), call.window, call.door)
    place = chosen_fund(call, subject.ranking.basis, subject.ranking.order.tolist(), warnings)
    years = whole_number(call.number("years", MOST_YEARS), "years", 1, 1000)
    subject = subject._replace(about_data=call.messages)
    if call.is_for_month_ends:
        subject = subject._replace(own=call.own_columns(funds), has_date_axes=True)
    return facts_view(subject, place, years, call.room, call.door.sentences(warnings))


def facts_view(subject: Subject, place: int, years: int, room: int, warnings: Sequence[str] = ()) -> View:
    """The history on the ranking's period; the charts' points; then the facts, measures, ranks, falls and years."""
    basis, fund = subject.ranking.basis, alone(subject.reported, place)
    history, tau = history_of(basis, place, room - 1, subject.door), basis.year_and_tau(place)[1]
    whole = history_of(subject.whole, place, room - 1, subject.door).figures
    points = _rolling(subject, place, whole)
    record = _record_of(fund, room)
    years_heading, year_cells = _years(record, years, subject.door)
    ranks_heading, ranks_note, rank_cells = _ranks(subject.review, place, subject.door)
    facts = Facts(
        name=history.name,
        summary=summary_of([*warnings, *_summary(subject, history, fund, record)], subject.more),
        n=subject.n,
        tau=tau,
        ranks_heading=ranks_heading,
        ranks_note=fitted(ranks_note),
        years_heading=fitted(years_heading),
        period_heading=_period_heading(subject, history),
        rolling_note=" ".join([f"Each window has {subject.window:,} periods.", *points.notes]),
    )
    growth = _growth(record, fund)
    if subject.has_date_axes and growth[0].cells:
        growth[2:] = on_the_funds_dates(growth[0].cells, growth[1].cells, growth[2:])
    figures_and_reasons = [*_measures(subject, place, fund.benchmark is not None), *_reasons(subject, history)]
    columns = [
        *map(Column, TITLES, history.figures.tolist()),
        *growth,
        *histogram_points((history.figures if history.figures.size else whole)[-1]),
        *points.columns,
        Column("Facts", [*facts, *figures_and_reasons, _own_texts(subject, history.name)]),
        Column("Ranks", rank_cells),
        Column("Drawdowns", _falls(record)),
        Column("Years", year_cells),
    ]
    return View(columns, [facts.summary])


def _rolling(subject: Subject, place: int, whole: Floats) -> View:
    """Over the whole history, whatever the period. One of three years would leave a single window."""
    (dates, own, active), tau = whole, subject.whole.year_and_tau(place)[1]
    points = rolling_points(dates, active, measure_called("kappa", subject.n), tau, subject.window)
    return or_plain_returns(points, dates, own) if subject.has_date_axes else points


def _own_texts(subject: Subject, name: Any) -> str:
    texts = ((title, texts.get(name)) for title, texts in subject.own.items())
    return fitted("   ".join(f"{title}: {text}" for title, text in texts if text))


def _record_of(fund: Funds, room: int) -> TrackRecord | str:
    """Or why there is none."""
    count = steps_in_growth(fund) if fund.used_rows.size else 0
    if not count or count >= room:
        return "its history does not fit here" if count else "there are no returns"
    try:
        return TrackRecord(fund)
    except KappaError as error:
        return str(error)


def _summary(subject: Subject, history: History, fund: Funds, record: TrackRecord | str) -> list[str]:
    basis, measures = subject.ranking.basis, list(map(measure_named, subject.ranking.values))
    is_the_fund = np.arange(len(basis.per_year)) == history.place
    warnings = [*_bearing_on(history.name, subject), *under_a_year(basis, is_the_fund, measures, attrgetter("label"))]
    sentences = subject.door.sentences(warnings) if history.figures.size else [history.summary]
    if history.figures.size and (note := subject.door.note(_labelled_note(subject.ranking, history.place))):
        sentences.append(f"Note: {note}.")
    if (rows := fund.used_rows).size:
        sentences.append(f"{len(rows):,} returns, from {fund.dates(rows[0], rows[-1])}.")
    if fund.benchmark is not None:
        sentences.append(f"The index is {fund.benchmark_name}.")
    return sentences + ([f"Warning: it has no growth or drawdowns, as {record}."] if isinstance(record, str) else [])


def _bearing_on(name: Any, subject: Subject) -> Messages:
    """The warnings about the data that put this fund's figures in doubt."""
    concerned = {name, subject.reported.benchmark_name}
    return [
        each
        for each in subject.about_data
        if each.kind in _OF_EVERY_FUND or (each.kind is Kind.ODD_VALUE and concerned.intersection(each.funds))
    ]


def _labelled_note(ranking: Ranking, place: int) -> Note:
    """With the measures called as the page calls them. The page's ranks are the review's, which names its own peers."""
    note, missing = ranking.notes[place], missing_values(ranking.causes.get(place, {}), ranking.by.name, _labels)
    return note._replace(remarks=(*missing, *note.without(Kind.NO_VALUE).without(Kind.NEGATIVE_RATIO).remarks))


def _labels(names: list[str]) -> str:
    of_index = [each.name for each in INDEX_MEASURES]
    as_one = ["figures against the index"] if set(of_index) <= set(names) else []
    labels = [measure_named(name).label.lower() for name in names if not (as_one and name in of_index)]
    return " or ".join([*labels, *as_one])


def _period_heading(subject: Subject, history: History) -> str:
    funds = subject.ranking.basis.funds
    rows = np.flatnonzero(~np.isnan(funds.returns[:, history.place]))
    parts = [f"Measures from {funds.dates(rows[0], rows[-1])}" if history.figures.size else "Measures"]
    parts += ["unsmoothed"] if subject.terms.unsmooth else []
    parts += [f"the ratios and moments less {funds.benchmark_name}"] if funds.benchmark_name else []
    return fitted(", ".join(parts))


def _measures(subject: Subject, place: int, has_index: bool) -> list[float | str]:
    values = subject.ranking.values
    known = [each.name in values and (has_index or not each.needs_index) for each in _MEASURES]
    return figures(values[each.name][place] if has else np.nan for each, has in zip(_MEASURES, known, strict=True))


def _reasons(subject: Subject, history: History) -> list[str]:
    """Why each of the plain formulas has no value."""
    case = subject.ranking.basis.case.only([history.place])
    causes = [score(measure_called(name, subject.n), case)[1].get(0) for name in PLAIN_MEASURES]
    return [cause.value if cause and history.figures.size else "" for cause in causes]


def _ranks(review: Review | str, place: int, door: Door) -> tuple[str, str, list[float | str]]:
    """A heading, a note, and the cells of `RANK_TITLES` for each period."""
    if isinstance(review, str):
        return "Rank in its group", review, []
    peers, index = review.peers, review.funds.index_places.get(review.funds.index_names[place])
    members, cells = np.flatnonzero(peers.numbers == peers.numbers[place]), list[float | str]()
    for each in review.standings:
        scores, words = each.scores(review.by), each.words(review.by)
        own, of_index = (np.nan if fund is None else words.get(fund, scores[fund]) for fund in (place, index))
        median = median_of(scores, each, members)
        compared = [own, OFF_THE_SCALE.get(median, median), of_index]
        standing = figures((each.rank[place], each.ranked_among[place], each.percentile[place]), "")
        quartile = quartile_text(each.quartile[place], each.firm[place])
        cells += [each.period, *figures(compared), *standing, quartile, *figures([each.change[place]], "")]
    notes = door.sentences(review.errors)
    notes += [f"{note}." for note in [note_about(place, review, door)] if note]
    notes += [f"The data do not fill {each.period}." for each in review.standings if each.ranking is None]
    notes += [NOT_FIRM_MEANS] if any(each.firm[place] == 0 for each in review.standings) else []
    group = peers.labels[place] if peers.has_groups else ""
    heading = f"Rank {f'in {group}' if group else 'among all funds'}, by {review.by.label}, as of {review.as_of}"
    return fitted(heading), " ".join(notes), cells


def _years(record: TrackRecord | str, most: int, door: Door) -> tuple[str, list[float | str]]:
    if isinstance(record, str):
        return "Returns by month", []
    try:
        years = record.years()
    except KappaError as error:
        return f"No returns by month: {door.words(*error.messages)}", []
    cells: list[float | str] = []
    for year in years[:most]:
        index_total = figures([year.index_total], NO_VALUE if record.fund.benchmark is not None else "")
        cells += [float(year.number), *figures(year.months, ""), *figures([year.total]), *index_total]
    some_years = f"in the last {most} of {len(years)} years" if len(years) > most else ""
    return ", ".join(filter(None, ["Returns by month", some_years, record.last_month])), cells


def _falls(record: TrackRecord | str) -> list[float | str]:
    if isinstance(record, str):
        return []
    dates, cells = _dates(record, record.growth), list[float | str]()
    for fall in record.falls(FALLS):
        cells += [
            fall.depth,
            dates[fall.peak],
            dates[fall.trough],
            "not yet" if fall.recovery is None else dates[fall.recovery],
        ]
    return cells


def _growth(record: TrackRecord | str, fund: Funds) -> list[Column]:
    """The dates and values of the fund, then of its index. Without one, that line is the fund's first point."""
    if isinstance(record, str):
        return [Column("", [])] * 4
    own, index = record.growth, record.index_growth()
    paths = [
        (fund.names[0], own),
        (fund.benchmark_name, index) if index else ("No index", Path(own.days[:1], own.values[:1])),
    ]
    return [
        Column(title, cells, charted=True)
        for name, path in paths
        for title, cells in (("Date", _dates(record, path)), (name, figures(path.values)))
    ]


def _dates(record: TrackRecord, path: Path) -> list[float]:
    """Without dates, the periods are numbered from 1."""
    return (path.days.astype(float) + 1 if record.fund.days is None else serials(path.days)).tolist()
