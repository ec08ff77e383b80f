"""Each fund's Johnson Kappa at this sheet's order and threshold, and the place of a figure among them."""

from typing import NamedTuple

from ....compare.notes import NO_LOSS
from ....compare.places import ENOUGH_WITHOUT_A_LOSS
from ....compare.review.peers import UNGROUPED
from ....sheet.report.view import NO_VALUE, figures
from ....sheet.report.what_if.cells import shown
from ... import styles
from ...canvas import Sheet
from ...what_if.comparison import KAPPA_LOOK, MOMENT_LOOKS
from ..cells import live, tidy
from ..columns import ACTIVE, formula_of, of_fund
from ..measures_sheet import FIRST_MEASURE, PLACES
from .known import Known

NO_SUCH_GROUP = "no such group"
_LOOKS = (styles.NAME, styles.NAME, MOMENT_LOOKS[0], KAPPA_LOOK)


class Peers(NamedTuple):
    """The columns of the table."""

    names: str
    groups: str
    means: str  # less the threshold; "" for a fund that has no figures
    kappas: str  # "" for a fund that takes no place

    def standing(self, kappa: str, mean: str, group: str, name: str) -> str:
        """The rank and the quartile in a group, beside the funds of other names."""
        is_in = f"KX_IS_IN({group},{self.groups})"
        standing = f"KX_STANDING({kappa},{mean},{is_in}*({self.names}<>{name}),{self.kappas},{self.means})"
        return f'IF(SUM({is_in})=0,{{"{NO_SUCH_GROUP}",""}},{standing})'


def on_measures(fund: str, field: str) -> str:
    return f"INDEX(FundTable,{fund},{PLACES[field]})"


def of_its_returns(fund: str, result: str) -> str:
    return of_fund(fund, on_measures(fund, "per_year"), result, threshold_at("per_year"))


def threshold_at(per_year: str) -> str:
    """This sheet's own, or else Ranking's for a period of that length."""
    return f'IF(WhatIfTau="",KX_PER_PERIOD(Threshold,ThresholdBasis,{per_year}),WhatIfTau)'


def may_lead(fund: str) -> str:
    """As on Measures."""
    is_long_enough = f"OR(IsWindow,{on_measures(fund, 'periods')}>={ENOUGH_WITHOUT_A_LOSS})"
    return f'AND({is_long_enough},{on_measures(fund, "is_doubted")}=0,{on_measures(fund, "check")}="")'


def peers_at(top: int, count: int) -> Peers:
    """For a table whose heading is in that row."""
    return Peers(*(f"${column}${top + 2}:${column}${top + 1 + count}" for column in "ABCD"))


def lay_out(sheet: Sheet, top: int, count: int, order: str, known: Known) -> None:
    sheet.put(f"A{top}", "The funds, each by its own Johnson curve", styles.SECTION)
    sheet.header(f"A{top + 1}", ["Fund", "Group", "Mean less threshold", "Johnson Kappa"], left=(0, 1), height=45)
    columns = known.answers.columns
    for fund, row in enumerate(range(top + 2, top + 2 + count), 1):
        number, group = str(fund), on_measures(str(fund), "group")
        on_ranking, mean_there = (
            f"INDEX(FundTable,{fund},{FIRST_MEASURE + place})"
            for place in (columns.index("johnson_kappa"), len(columns))
        )
        anew = f"IFERROR({of_its_returns(number, formula_of('johnson_kappa', order))},NoValue)"
        has_no_place = f'OR(found=NoValue,AND(found="{NO_LOSS}",NOT({may_lead(number)})))'
        kappa = f'LET(found,IF(AND({order}=KappaOrder,WhatIfTau=""),{on_ranking},{anew}),IF({has_no_place},"",found))'
        formulas = [
            f'=IF(ShowsRanks,{on_measures(number, "fund")},"")',
            f'=IF(A{row}="","",IF({on_measures(number, "is_fund")}=0,"",IF({group}="","{UNGROUPED}",{group})))',
            f'=IF(AND(A{row}<>"",ISNUMBER({mean_there})),{of_its_returns(number, "mean")},"")',
            f'=IF(OR(B{row}="",C{row}=""),"",{kappa})',
        ]
        sheet.across(f"A{row}", map(live, formulas, _known_row(fund - 1, known)), _LOOKS)


def _known_row(fund: int, known: Known) -> list[float | str]:
    answers, field, place = known.answers, known.what_if.field, known.answers.place(fund)
    if fund >= len(answers.funds.names):
        return [""] * len(_LOOKS)
    name, group = (
        tidy(answers.funds.names[fund]),
        (answers.groups[fund] or UNGROUPED) * bool(answers.survey.is_fund[fund]),
    )
    if place is None or field.ranking is None or not answers.survey.has_figures(fund):
        return [name, group, "", ""]
    (mean,) = figures([field.funds.moments[place, 0] - field.ranking.basis.case.of_fund(place)[1]])
    (kappa,) = shown([field.funds.scores[place, field.column]])
    return [name, group, mean, "" if kappa == NO_VALUE else kappa]


def moments_of(fund: str) -> str:
    return of_its_returns(fund, f"KX_MOMENTS({ACTIVE})")
