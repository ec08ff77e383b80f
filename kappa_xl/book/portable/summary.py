"""The line at the top of the portable Ranking, where there is no alert."""

from typing import NamedTuple

import numpy as np

from ...compare.threshold import HIGH_FOR_A_YEAR
from ..engine.calculator import Formula
from .answers import Answers
from .cells import LESS, REPORTING, TABLE, live
from .fund_values import FundValues


class Remark(NamedTuple):
    words: str
    condition: str  # a formula, in which `dates` are those measured on
    holds: bool  # as the workbook is written


def summary(answers: Answers, values: FundValues) -> Formula:
    """The dates used, after a word on whatever else a reader should know."""
    survey, remarks = answers.survey, [*_warnings(answers, values), *_notices(answers, values)]
    kept = f'KX_KEPT(TOROW(IF({REPORTING}>0,1,"")),TOROW({LESS}),KX_DATES({TABLE}),WindowStart,WindowEnd)'
    said = "&".join(f'IF({each.condition},"{each.words} ","")' for each in remarks)
    within = 'IF(MAX(dates)=0,"","Measured within "&KX_DAY(MIN(dates))&" to "&KX_DAY(MAX(dates))&".")'
    days = [answers.funds.when(row) for row in survey.rows[survey.counted & (survey.reporting > 0)]]
    known = "".join(f"{each.words} " for each in remarks if each.holds)
    known += f"Measured within {days[0]} to {days[-1]}." if days else ""
    return live(f"=LET(dates,FILTER(KX_DATES({TABLE}),{kept},0),{said}&{within})", known)


def _warnings(answers: Answers, values: FundValues) -> list[Remark]:
    survey, columns = answers.survey, range(len(answers.funds.names))
    per_year = survey.usual_year
    high = f"(1+TauPerPeriod)^N(YearLength)>{1 + HIGH_FOR_A_YEAR:g}"
    return [
        Remark(
            "Warning: no fund has a rank; the Note column says why.",
            "COUNT(FundRanks)=0",
            bool(np.isnan(answers.ranking.rank).all()),
        ),
        Remark(
            "Warning: some values look like percent, and are taken as decimals because Values are says so.",
            "SUM(FundUnits)>0",
            not all(map(survey.looks_like_decimals, columns)),
        ),
        Remark(
            "Warning: a ranked column may be a risk-free rate; see its note, and Never rank on Start.",
            "SUM(FundDoubts)>0",
            any(map(answers.may_be_a_rate, columns)),
        ),
        Remark(
            "Warning: some annual figures are scaled up from less than a year.",
            "SUM(FundsUnderAYear)>0",
            any(values.by_field(column)["is_scaled_up"] for column in columns),
        ),
        Remark(
            "Warning: a name under Never rank on Start is not on Returns; put commas between names.",
            'KX_UNKNOWN(FundList,NeverRank)<>""',
            False,
        ),
        Remark(
            "Warning: the threshold is per period, and looks like a rate for a year.",
            f'IF(AND(ThresholdBasis<>"per year",N(YearLength)>1,TauPerPeriod>0,TauPerPeriod<0.5),{high},FALSE)',
            not isinstance(per_year, str) and answers.threshold.looks_yearly(per_year),
        ),
    ]


def _notices(answers: Answers, values: FundValues) -> list[Remark]:
    survey = answers.survey
    funds = [values.by_field(fund) for fund in np.flatnonzero(survey.is_fund).tolist()]
    periods = (survey.counted & (survey.reporting > 0)).sum()
    return [
        Remark(
            "The histories differ; the period common compares them on the same dates.",
            'MIN(IF(FundRanks="",1E9,FundPeriods))<KX_SIZE(dates)',
            any(cells["rank"] != "" and cells["periods"] < periods for cells in funds),
        ),
        Remark(
            "Below the threshold, more risk gives a better ratio, so some funds outrank a better peer.",
            'SUM(--(FundsOutranked<>""))>0',
            any(cells["outranks"] for cells in funds),
        ),
        Remark(
            "Some funds have no group on Funds, and are compared with each other.",
            'AND(SUM(FundCounts*(FundGroups=""))>0,SUM(FundCounts*(FundGroups<>""))>0)',
            len({cells["group"] == "" for cells in funds}) > 1,
        ),
        Remark(
            "There are no evenly spaced dates, so the annual figures need Periods a year.",
            'YearLength=""',
            survey.usual_year == "",
        ),
    ]
