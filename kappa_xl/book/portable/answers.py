"""What the portable sheets' formulas come to, from the core. These are the values that the file stores."""

from typing import Any, NamedTuple

import numpy as np

from ...compare.funds import Funds, name_key
from ...compare.ranking import Ranking
from ...compare.shown import OFF_THE_SCALE
from ...compare.threshold import Threshold
from ...core.arguments import KappaError
from ...core.measures.catalogue import MEASURES, Measure, measure_called, measure_choice
from ...grid.fund_list import as_rows
from ...messages import CHECK, Remedy
from ...output.tables import printable
from ...sheet.report.call import ReportCall
from ...sheet.report.view import NO_VALUE
from ..contents import Contents
from ..tabs.ranking_tab import column_names
from ..tabs.returns import table_of
from ..tabs.workings import first_prices
from .funds_sheet import entries_with
from .survey import Survey

_SETTINGS = {
    "benchmark": "BenchmarkName",
    "period": "ComparisonPeriod",
    "periods_per_year": "PeriodsPerYear",
    "as_of": "AsOfDate",
    "units": "ValuesAre",
    "threshold": "Threshold",
    "threshold_is": "ThresholdBasis",
    "n": "KappaOrder",
}


class Answers(NamedTuple):
    funds: Funds  # as on Returns
    benchmark: int | None  # its place there
    columns: list[str]  # by name; a family takes the order that is set on Ranking
    measures: list[Measure]
    sort: int  # among the columns
    threshold: Threshold
    always_ranked: str  # the names, between commas
    groups: list[str]  # of each column
    survey: Survey
    ranking: Ranking  # of the funds other than the benchmark

    def place(self, fund: int) -> int | None:
        """A column's place in the ranking's arrays."""
        if fund >= len(self.funds.names) or fund == self.benchmark:
            return None
        return fund - (self.benchmark is not None and fund > self.benchmark)

    def value(self, place: int, measure: Measure) -> float | str:
        found = float(self.ranking.scores.get(measure.name, {place: np.nan})[place])
        return found if np.isfinite(found) else OFF_THE_SCALE.get(found, NO_VALUE)

    def may_be_a_rate(self, fund: int) -> bool:
        """The one doubt that the formulas come to by themselves."""
        is_open = f",{self.funds.names[fund].strip()},".lower() not in f",{self.always_ranked},".lower()
        return bool(self.survey.is_fund[fund]) and is_open and self.survey.is_like_a_rate(fund)

    @property
    def checks(self) -> dict[str, str]:
        """By name, the core's other doubts. Funds hands them to the formulas, since they may cost a fund its place."""
        doubts = self.ranking.basis.funds.doubts
        return {
            name: "; ".join(CHECK + doubt for doubt in doubts[place])
            for fund, name in enumerate(self.funds.names)
            if (place := self.place(fund)) is not None and place in doubts and not self.may_be_a_rate(fund)
        }


def request_for(contents: Contents) -> ReportCall:
    settings: list[list[Any]] = [[setting, contents.inputs.get(name)] for setting, name in _SETTINGS.items()]
    return ReportCall(table_of(contents.funds), [settings, first_prices(contents.funds)], as_rows(contents.entries))


def answers_for(contents: Contents) -> Answers:
    inputs = contents.inputs
    if inputs.get("Unsmoothing") == "yes":
        raise KappaError("the portable edition cannot unsmooth", Remedy("leave that out"))
    request = request_for(contents)
    sort = _name_of(str(inputs.get("SortMeasure") or "kappa"))
    columns = list(dict.fromkeys([*column_names(contents), sort]))
    measures = [request.measure(name) for name in columns]
    ranking = request.ranking_with_what_it_can(request.measure(sort), measures)
    terms, names = request.terms(), [printable(name) for name in contents.funds.names]
    benchmark = ranking.basis.funds.benchmark_name
    place = [name.strip() for name in names].index(benchmark) if benchmark else None
    groups = {name_key(name): group for name, group in entries_with("group", contents, {})}
    return Answers(
        funds=contents.funds._replace(names=names),
        benchmark=place,
        columns=columns,
        measures=measures,
        sort=columns.index(sort),
        threshold=terms.threshold,
        always_ranked=str(inputs.get("AlwaysRank") or ""),
        groups=[groups.get(name_key(name), "") for name in names],
        survey=Survey(contents.funds, place, terms),
        ranking=ranking,
    )


def _name_of(choice: str) -> str:
    """The name of the measure or family that was chosen to sort by."""
    found = (
        each.name.removesuffix("_<n>") for each in MEASURES if each.choice.lower() == measure_choice(choice).lower()
    )
    return next(found, None) or measure_called(choice, 2).name
