"""The formulas of the factsheets' table."""

from typing import NamedTuple

from ....compare.notes import NO_LOSS, SHORT_HISTORY
from ....compare.places import ENOUGH_WITHOUT_A_LOSS
from ....compare.review.peers import EVERYONE
from ....compare.what_if.candidate import period_word
from ....compare.what_if.managers import (
    HIGH_RATIO,
    LOW_VOLATILITY,
    NAMED_TWICE,
    NEEDS_FOUR,
    NEGATIVE_RANKS,
    TOO_SHORT_TO_LEAD,
    Manager,
    why_not_among_funds,
)
from ....core.measures.undefined import Undefined
from ....core.what_if.factsheet import FEWEST_PERIODS, LARGEST_RETURN, LARGEST_VOLATILITY
from ....sheet.report.what_if.cells import shown, standing_cells
from ... import styles
from ...canvas import Sheet, quoted
from ...what_if import factsheets
from ...what_if.comparison import KAPPA_LOOK, MOMENT_LOOKS
from ..cells import fill, live, tidy
from .known import Known
from .messages import first_of
from .peers import NO_SUCH_GROUP, Peers, threshold_at

_YEAR = "WhatIfFactsheetYear"
_OUT_OF_RANGE = (
    f"the return must be above -100% and at most {LARGEST_RETURN:.0%}, and the volatility above 0 and at most "
    f"{LARGEST_VOLATILITY:.0%}; write 9% or 0.09, not 9"
)
_NO_LENGTH = f"the number of returns must be a whole number from {FEWEST_PERIODS} up"
_SAME_DATES = " Ranking's period should have the dates of the factsheets."
_NOT_AMONG_FUNDS = (
    " They get no rank among the funds. In this edition, that needs Ranking without an error or a benchmark, and with "
    "as many returns a year."
)
_WORKINGS = (
    "Name",
    "Named before",
    "Mean",
    "SD",
    "Skewness",
    "Kurtosis",
    "Less threshold",
    "Ranked by",
)  # from column R


class Managers(NamedTuple):
    """The areas and cells that the base looks a manager up in."""

    names: str
    moments: str
    inputs: str
    are_comparable: str  # with the funds


def lay_out(sheet: Sheet, top: int, order: str, peers: Peers, known: Known) -> Managers:
    rows, field, year = factsheets.rows_from(top), known.what_if.field, known.what_if.factsheet_year
    first, last = rows[0], rows[-1]
    tau, are_comparable, word = f"$S${top}", f"$S${top + 1}", f"$T${top}"
    sheet.down(f"R{top}", ["Threshold", "Like funds"], styles.NOTE)
    threshold = f'=IFERROR({threshold_at(_YEAR)},"")'
    sheet.put(tau, live(threshold, field.threshold.at(year)), MOMENT_LOOKS[0] | styles.NOTE)
    sheet.put(word, live(f"=KX_PERIOD_WORD({_YEAR})", period_word(year)), styles.NOTE)
    is_as_often = f'OR(N(YearLength)={_YEAR},AND({word}="day",KX_PERIOD_WORD(N(YearLength))="day"))'
    comparable = f"=IFERROR(IF(AND(ShowsRanks,BenchmarkNumber=0,{is_as_often}),1,0),0)"
    sheet.put(are_comparable, live(comparable, int(not why_not_among_funds(field, year))), styles.NOTE)
    terms = f'"Johnson Kappa "&{order}&" at a threshold of "&ROUND(100*{tau},4)&"% a "&{word}&"."'
    among_funds = f"IF({are_comparable}=1,{quoted(_SAME_DATES)},{quoted(_NOT_AMONG_FUNDS)})"
    scores = f"$Y${first}:$Y${last}"
    negative = f'IF(MIN({scores})<0,"Warning: {NEGATIVE_RANKS}. ","")'
    factsheets.lay_out(sheet, top, f'=IF({tau}="","",{negative}&{terms}&{among_funds})')
    sheet.across(f"R{first - 1}", _WORKINGS, styles.NOTE | styles.SHRINK)

    for place, row in enumerate(rows):
        manager = known.what_if.managers.get(place, Manager("", None, []))
        _workings(sheet, row, first, tau, manager)
        kappa = live(
            f"=KX_CURVE_FIGURE(T{row}:W{row},{order},{tau})", shown([manager.kappa])[0] if manager.candidate else ""
        )
        others = f'(SEQUENCE(ROWS({scores}))<>{factsheets.place_of(row, top)})*({scores}<>"")'
        standing = f"=INDEX(KX_STANDING(Y{row},X{row},{others},{scores},$X${first}:$X${last}),1,1)"
        among_managers = live(standing, standing_cells(manager.among_managers)[0])
        factsheets.put_results(sheet, row, [kappa, among_managers, None, None, _note(row)])

        group = f'IF(KX_TIDY(B{row})="","{EVERYONE}",KX_TIDY(B{row}))'
        standing = peers.standing(f"Y{row}", f"X{row}", group, f"R{row}")
        has_no_group = manager.candidate and manager.candidate.why_unranked and not why_not_among_funds(field, year)
        cells = [NO_SUCH_GROUP, ""] if has_no_group else standing_cells(manager.among_funds)
        formula = f'=IF(OR({are_comparable}=0,I{row}=""),{{"",""}},{standing})'
        fill(sheet, f"K{row}", formula, [cells], factsheets.RESULT_LOOKS[-2:])
    return Managers(f"$R${first}:$R${last}", f"$T${first}:$W${last}", f"$A${first}:$G${last}", are_comparable)


def _workings(sheet: Sheet, row: int, first: int, tau: str, manager: Manager) -> None:
    sheet.put(f"R{row}", live(f"=KX_TIDY(A{row})", tidy(manager.name)), styles.NOTE | styles.NAME)
    is_twice = f'=IF(R{row}="",0,MIN(1,SUM(--(R${first}:R{row}=R{row}))-1))'
    sheet.put(f"S{row}", live(is_twice, int(NAMED_TWICE in manager.notes)), styles.NOTE)
    none, found = '{"","","",""}', f"MOMENTS_FROM_FACTSHEET(C{row},D{row},E{row},F{row},{_YEAR},G{row})"
    moments = f"=IF(OR(COUNT(C{row}:F{row})<4,S{row}=1),{none},LET(found,{found},IF(ISERROR(SUM(found)),{none},found)))"
    known = manager.candidate.moments if manager.candidate else [""] * len(MOMENT_LOOKS)
    fill(sheet, f"T{row}", moments, [known], [look | styles.NOTE for look in MOMENT_LOOKS])
    sheet.put(f"X{row}", f'=IFERROR(T{row}-{tau},"")', MOMENT_LOOKS[0] | styles.NOTE)
    is_too_short = f'AND(I{row}="{NO_LOSS}",G{row}<>"",G{row}<{ENOUGH_WITHOUT_A_LOSS})'
    sheet.put(f"Y{row}", f'=IF({is_too_short},"",I{row})', KAPPA_LOOK | styles.NOTE)


def _note(row: int) -> str:
    growth, volatility, skew, length = (f"{column}{row}" for column in "CDEG")
    corrected = (
        f"(({skew}^2*({length}-2)^2/{length}/({length}-1)-2)*({length}+1)+6)*({length}-1)/({length}-2)/({length}-3)"
    )
    least = f'ROUND(IF({length}="",{skew}^2-2,{corrected}),2)'
    is_out_of_range = (
        f"OR({growth}<=-1,{growth}>{LARGEST_RETURN:g},{volatility}<=0,{volatility}>{LARGEST_VOLATILITY:g})"
    )
    is_no_length = f'IF({length}="",FALSE,IFERROR(OR({length}<{FEWEST_PERIODS},{length}<>ROUND({length},0)),TRUE))'
    notes = {
        f'{"&".join(f"{column}{row}" for column in "ABCDEFGH")}=""': '""',
        f"S{row}=1": quoted(NAMED_TWICE),
        f"COUNT(C{row}:F{row})<4": quoted(NEEDS_FOUR),
        is_out_of_range: quoted(_OUT_OF_RANGE),
        is_no_length: quoted(_NO_LENGTH),
        f'T{row}=""': f'"with this skewness, the excess kurtosis must be above "&{least}',
        f"I{row}<>Y{row}": quoted(TOO_SHORT_TO_LEAD),
        f'I{row}="{NO_LOSS}"': quoted(Undefined.NO_TAIL.value),
        f"{growth}>{HIGH_RATIO}*{volatility}": quoted(LOW_VOLATILITY),
        f'AND({length}<>"",{length}<{SHORT_HISTORY})': '"short history"',
    }
    return f"={first_of(notes)}"
