"""Writes a review as the live workbook or as the pack."""

from pathlib import Path

from ..book import pack
from ..book.contents import Contents, period_inputs
from ..compare.funds import Funds, name_key
from ..compare.holdings.holdings import Holdings, listed_holdings
from ..compare.period import period_text
from ..compare.review.review import Review, review_funds
from ..compare.terms import Terms
from ..core.arguments import KappaError
from ..grid.region import split_names
from ..messages import Kind, Level, listed, notice
from ..request.controls import swap_inputs
from ..request.request import Request
from ..sheet.report.call import ROLLING_WINDOW
from ..sheet.report.facts_view import subject_of
from .terminal import say, tell
from .workbooks import printed_own_columns, try_live


def write_review(
    path: Path,
    contents: Contents,
    review: Review,
    request: Request,
    static: bool,
    pages: list[str] | None,
    intervals: bool,
) -> None:
    """Where live formulas cannot hold the funds, the live workbook gives way to the pack."""
    periods = [each.period for each in review.standings]
    of_fact_sheets = period_text(request["fact_sheet_period"])
    if not static:
        inputs = {
            **contents.inputs,
            **period_inputs(periods),
            **swap_inputs(request),
            "ComparisonPeriod": of_fact_sheets,
        }
        live = contents._replace(inputs=inputs, published=request.published_cells if review.published else ())
        if not (fault := try_live(path, live, intervals, opens_on="Review")):
            return
        say(f"Warning: {fault}. The review is written as plain values.")
    if intervals:
        say("Warning: the pack has no intervals, so they are only in the table here.")
    terms, paper = request.terms, request.door.on_paper
    places = _named(pages, review) if pages else _by_default(review)
    review = review_funds(
        review.funds, [review.by], review.by, periods, terms, labelled=True, published=review.published
    )
    subject = subject_of(
        review.funds, terms._replace(period=of_fact_sheets), review.by, review, contents.n, ROLLING_WINDOW, paper
    )
    source = notice(Kind.SOURCE, contents.source.removesuffix("."))
    subject = subject._replace(about_data=request.messages, own=printed_own_columns(review.funds, request))
    holdings = _holdings(review.funds, terms._replace(period=of_fact_sheets), contents.n, request)
    pack.write_pack(path, subject, review, places, [source, *request.messages], holdings)


def _holdings(funds: Funds, terms: Terms, n: float, request: Request) -> Holdings | KappaError | None:
    """None without weights. A fault in them does not hold up the review."""
    if not funds.upkeep.weights:
        return None
    try:
        holdings = listed_holdings(funds, terms, n, request["swap"] or ())
    except KappaError as error:
        say(f"Warning: the pack's Portfolio page has no figures, since {request.door.words(*error.messages)}.")
        return error
    tell(
        request.door,
        (each.after("on the Portfolio page, ") for each in holdings.details if each.level is Level.WARNING),
    )
    if holdings.swap_fault:
        say(f"Warning: the pack's Portfolio page has no swap, since {request.door.words(*holdings.swap_fault)}.")
    return holdings


def _by_default(review: Review) -> list[int]:
    places, more = pack.held_funds(review.funds) if review.funds.held else pack.leaders(review)
    if more:
        say(f"The pack has its limit of {len(places)} fact sheets, so {more:,} more were left out; see --pages.")
    return places


def _named(pages: list[str], review: Review) -> list[int]:
    places = {name_key(name): place for place, name in enumerate(review.funds.names)}
    names = split_names(pages, lambda name: name_key(name) in places, 1 + max(key.count(",") for key in places))
    if unknown := [name for name in names if name_key(name) not in places]:
        raise KappaError(f"--pages finds no fund {listed(unknown)}; the funds are: {listed(review.funds.names)}")
    return list(dict.fromkeys(places[name_key(name)] for name in names))
