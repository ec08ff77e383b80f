"""The holdings, at the top of the Portfolio sheet and on the pack's page."""

import re
from collections.abc import Callable
from enum import IntEnum
from typing import Any

import numpy as np

from ...compare.holdings.figures import PORTFOLIO, BadPeriod, Figures
from ...compare.holdings.holdings import Holdings, listed_holdings
from ...core.portfolio.contributions import TRIAL_WEIGHT
from ...messages import Door, Kind, Level, Messages, warning
from .call import LARGER_WORKBOOK, ReportCall
from .view import MORE_AT_THE_RIGHT, NO_VALUE, STATUS_CELLS, Column, View, figures, fitted, long_status

CHARTED, CANDIDATES, HEADING = 10, 10, "heading"
_FEWEST_CANDIDATES, _LONGEST_LABEL = 3, 32
# The titles of the table's columns, by field. The last is `kappa_with` for a fund that is not held.
TITLES = {
    "weight": "Weight",
    "return_share": "Share of return",
    "risk_share": "Share of risk",
    "mean": "Mean",
    "hurdle": "Hurdle",
    "edge": "Edge",
    "kappa": "Kappa alone",
    "kappa_without": "Kappa without it",
}
AFTER_A_SWAP = ("weight", "return_share", "risk_share", "edge")
SUMMARY = ("kappa", "mean", "return_annual", "max_drawdown")
_OTHER_LABELS = ("Annual return", "Maximum drawdown", "Periods below the threshold")
_HOW_TO_SWAP = "Choose a held fund to sell, and one to buy in its place."
_ABOUT_EDGES = (
    "Hurdle is the mean return that a fund needs to deserve its place, and Edge is its mean less that. "
    "With an edge above 0, a little more of the fund raises the portfolio's Kappa."
)
_ABOUT_LOSING_EDGES = (
    "Warning: the portfolio's Kappa is negative, so more risk raises it. Do not choose by Hurdle, Edge or the Kappas, "
    "which then favour the riskier fund. Go by Mean and Share of risk."
)
_ONLY_OF_HELD = ("weight", "return_share", "risk_share")


class Part(IntEnum):
    """The first column of each part of the view that follows the funds' figures."""

    NOTE = 1 + len(TITLES) + len(AFTER_A_SWAP)
    KIND = NOTE + 1
    HELD = KIND + 1  # the names, for the list of funds to sell
    SUMMARY = HELD + 1  # the labels, then the figures now and after the swap
    TEXTS = SUMMARY + 3  # the terms, two titles, the legend, and then the verdict
    CHART = TEXTS + 1  # the names, then the weights and the two shares
    WORST = CHART + 4  # the date, the return and the causes; now, and then after the swap
    END = WORST + 6


def view(call: ReportCall) -> View:
    funds, names = call.funds(), call.words("swap")
    if not funds.upkeep.weights:
        return View([], ['No fund has a weight yet. On Funds, type what you hold of each under "weight", in column K.'])
    holdings = listed_holdings(funds, call.terms(), call.number("n", 2), ["=".join(names)] * (len(names) == 2))
    return holdings_view(holdings, call.door, call.room, call.messages, is_live=True)


def holdings_view(holdings: Holdings, door: Door, room: int, of_data: Messages, is_live: bool) -> View:
    now, after = holdings.now, holdings.swap.after if holdings.swap else None
    lines, overflow = _lines(holdings, room)
    labels = f"Kappa {holdings.n:g}", "Mean a period"
    columns = [
        *_table(holdings, lines, door),
        Column("Held", [fitted(str(holdings.names[fund])) for fund in now.held]),
        Column("Portfolio", [*(fitted(label + holdings.net_of) for label in labels), *_OTHER_LABELS]),
        Column("Before swap" if after else "Now", _summary(now)),
        Column("After swap" if after else "", _summary(after) if after else []),
        Column("Texts", _texts(holdings, door, is_live)),
        *_chart(holdings),
        *_worst(now.worst, "Period"),
        *_worst(after.worst if after else [], "After swap" if after else ""),
    ]
    # Warnings about the data come last among the warnings, since Ranking has them too.
    warnings = [each for each in (*overflow, *holdings.details, *of_data) if each.level is Level.WARNING]
    notices = (each for each in holdings.details if each.level < Level.WARNING)
    sentences = list(map(_unbroken, door.sentences([*warnings, *notices])))
    return View(columns, long_status(sentences, MORE_AT_THE_RIGHT if is_live else "cut short"))


def _texts(holdings: Holdings, door: Door, is_live: bool) -> list[str]:
    terms = " ".join(door.sentences([holdings.method, holdings.terms]))
    about_swap = [holdings.swap.verdict] if holdings.swap else holdings.swap_fault
    verdict = door.sentence(*about_swap) if about_swap else _HOW_TO_SWAP * is_live
    net_of = holdings.net_of
    legend = _ABOUT_LOSING_EDGES if holdings.now.is_losing else _ABOUT_EDGES
    legend += " Risk here is that of lagging the benchmark." * bool(net_of)
    return [
        *map(fitted, [terms, f"Worst periods{net_of}", f"What each fund adds{net_of}", legend]),
        *long_status([_unbroken(verdict)], "cut short")[:STATUS_CELLS],
    ]


def _lines(holdings: Holdings, room: int) -> tuple[list[int | None], Messages]:
    """The held funds, None for the heading of the candidates, and those. A fund that is bought is always among them."""
    held, candidates = holdings.now.held, holdings.candidates(holdings.now)
    bought = [fund for fund in holdings.swap.after.held if fund not in held] if holdings.swap else []
    shown = held[: room - 1 - _FEWEST_CANDIDATES]
    best = [fund for fund in candidates if fund not in bought][: min(CANDIDATES, room - 1 - len(shown)) - len(bought)]
    others = [fund for fund in holdings.now.others if fund in {*best, *bought}]
    lines: list[int | None] = [*shown, *([None, *others] if others else [])]
    cut = f"the figures are of all {len(held):,} holdings, but the table lists only the {len(shown):,} largest"
    return lines, [warning(Kind.ROOM, cut, LARGER_WORKBOOK)] * (len(shown) < len(held))


def _table(holdings: Holdings, lines: list[int | None], door: Door) -> list[Column]:
    now, swap, short = holdings.now, holdings.swap, door._replace(has_short_notes=True)

    def column(title: str, cell_of: Callable[[int], Any], heading: str = "") -> Column:
        return Column(title, [heading if fund is None else cell_of(fund) for fund in lines])

    def of_field(field: str, case: Figures, title: str, heading: str = "") -> Column:
        return column(title, lambda fund: _cell(case, field, fund), heading)

    with_trial = {"kappa_without": f"with {TRIAL_WEIGHT:.0%}"}
    after = [of_field(field, swap.after, f"{TITLES[field]} after") for field in AFTER_A_SWAP] if swap else []
    return [
        column("Fund", lambda fund: fitted(str(holdings.names[fund])), "Candidates, by edge"),
        *(of_field(field, now, title, with_trial.get(field, "")) for field, title in TITLES.items()),
        *(after or [Column("", [])] * len(AFTER_A_SWAP)),
        column("Note", lambda fund: fitted(short.note(holdings.note(fund, now)))),
        column("Kind", lambda fund: "held" if now.weights[fund] else "candidate", HEADING),
    ]


def _cell(case: Figures, field: str, fund: int) -> float | str:
    if fund != PORTFOLIO and not case.weights[fund]:
        if field in _ONLY_OF_HELD:
            return ""
        field = "kappa_with" if field == "kappa_without" else field
    value = case.shown(field, fund)
    return NO_VALUE if value == "" else value


def _summary(case: Figures) -> list[float | str]:
    return [*(_cell(case, field, PORTFOLIO) for field in SUMMARY), float(case.losses)]


def _chart(holdings: Holdings) -> list[Column]:
    """Where there are too many, those with the least weight and risk share the last place."""
    held, fields = holdings.now.held, holdings.now.fields
    if holdings.now.means_cancel:  # those bars would flatten the others
        fields = fields | {"return_share": np.nan * fields["return_share"]}
    sizes = np.fmax(fields["weight"], np.abs(fields["risk_share"]))
    largest = set(sorted(held, key=lambda fund: -sizes[fund])[: CHARTED - (len(held) > CHARTED)])
    bars = [(_short(holdings.names[fund]), [fund]) for fund in held if fund in largest]
    if rest := [fund for fund in held if fund not in largest]:
        bars.append((f"{len(rest):,} others", rest))
    rows = [[name, *figures((fields[field][funds].sum() for field in _ONLY_OF_HELD), "")] for name, funds in bars]
    titles = ["Charted", "Weight", "Share of return", fitted(f"Share of downside risk{holdings.net_of}")]
    return [Column(title, cells) for title, cells in zip(titles, zip(*rows, strict=True), strict=True)]


def _worst(periods: list[BadPeriod], title: str) -> list[Column]:
    return [
        Column(title, [each.when for each in periods]),
        Column("Return" * bool(periods), [each.active_return for each in periods]),
        Column("Caused by (weight × return)" * bool(periods), list(map(_causes, periods))),
    ]


def _causes(period: BadPeriod) -> str:
    return _unbroken(", ".join(f"{_short(name)} {part:.2%}" for name, part in period.causes))


def _short(name: Any) -> str:
    """Share classes differ at the end of their names, so the middle gives way."""
    text, third = str(name), _LONGEST_LABEL // 3
    return text if len(text) <= _LONGEST_LABEL else f"{text[: 2 * third]}…{text[-third:]}"


def _unbroken(text: str) -> str:
    """With true minus signs. A line can break after a hyphen, and a loss then reads as a gain."""
    return re.sub(r"(?<= )-(?=\d)", "−", text)
