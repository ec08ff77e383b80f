"""What the formulas in each row of the portable Measures come to, from the core."""

from typing import Any

import numpy as np

from ...compare.notes import SHORT_HISTORY
from ...compare.review.lines import quartile_text
from ...core.ranks import percentiles, quartiles, ranks_within
from ...grid.columns.rates import is_a_rate, is_steady, usual_spread
from ...grid.region import name_key
from ...messages import CHECK
from ...sheet.report.view import NO_VALUE, figures
from .answers import Answers
from .survey import NO_CLASH

# For a row without a fund: as `KX_SURVEY` and `KX_FIT` would have it.
NO_CALENDAR, NO_FIT = (0, "", 0, 0, 0, 0, 1), (0, 0, "", 0)
UNRANKED_KEY = 9999
NOTES = {
    "rate": "unranked: it is a risk-free rate, or under Never rank on Start. ",
    "outside": "unranked: it has no returns, does not span the period, or lacks a return in it. ",
    "clash": "unranked: it is no fund to rank, and its dates do not fit the others'. ",
    "undefined": "unranked: the measure has no value, as when no return is below the threshold. ",
    "check": f"{CHECK}it may be a risk-free rate. ",
    "early": "its last return is before the end of the period. ",
    "hole": "the drawdown is taken across a hole in the history. ",
    "short": "short history.",
}


class FundValues:
    def __init__(self, answers: Answers) -> None:
        self._answers, self._survey = answers, answers.survey
        self._steady = is_steady(self._survey.returns) | (self._survey.present.sum(axis=0) < 2)
        self.usual_spread = usual_spread(self._survey.returns, self._steady)
        places = map(answers.place, range(len(answers.funds.names)))
        self._rank = np.array([np.nan if place is None else answers.ranking.rank[place] for place in places])
        _, numbers = np.unique([name_key(group) for group in answers.groups], return_inverse=True)
        self._group_rank, self._peers = ranks_within(self._rank, numbers)
        self._rows = [self._row(fund) for fund in range(len(self._rank))]

    def of(self, fund: int) -> dict[str, list[Any]]:
        """The cells that each formula fills, by the first one's field."""
        return self._rows[fund] if fund < len(self._rows) else self._unused_row()

    def _unused_row(self) -> dict[str, list[Any]]:
        blanks = ("fund", "fault", "score", "rank", "group", "group_rank", "peers", "quartile", "sort_key", "note")
        cells: dict[str, list[Any]] = {key: [""] for key in blanks}
        cells |= {
            "length": list(NO_CALENDAR),
            "like_a_rate": [0],
            "is_fund": [0],
            "leads": [0],
            "is_doubted": [0],
            "units": [0],
            "clash": [NO_CLASH],
            "coverage": list(NO_FIT),
        }
        cells["figures"] = [NO_VALUE] * len(self._answers.columns)
        return cells

    def _row(self, fund: int) -> dict[str, list[Any]]:
        named = {"fund": [" ".join(self._answers.funds.names[fund].split())], "group": [self._answers.groups[fund]]}
        return self._unused_row() | named | self._of_the_column(fund) | self._standing(fund)

    def by_field(self, fund: int) -> dict[str, Any]:
        """Those that Ranking shows."""
        cells = self.of(fund)
        single = {key: values[0] for key, values in cells.items()}
        return single | {"periods": cells["coverage"][1], "figures": cells["figures"]}

    def _of_the_column(self, fund: int) -> dict[str, list[Any]]:
        survey, present = self._survey, self._survey.present[:, fund]
        if not present.any():
            return {}
        pace, numbers = survey.paces[fund], survey.returns[present, fund]
        calendar = ["" if pace is None else pace, *survey.dates[present][[0, -1]], survey.last_blank(fund)]
        per_year = survey.per_year(present & ~np.isnan(survey.less))
        return {
            "length": [len(numbers), *calendar, numbers.std(), int(self._steady[fund])],
            "like_a_rate": [int(self._is_like_a_rate(fund))],
            "is_fund": [int(survey.is_fund[fund])],
            "units": [int(not survey.looks_like_decimals(fund))],
            "is_doubted": [int(self.is_doubted(fund))],
            "leads": [int(survey.leads[fund])],
            "clash": [survey.clash(fund)],
            "coverage": [survey.coverage(fund), len(survey.measured_dates(fund)), per_year, int(survey.has_hole(fund))],
        }

    def _standing(self, fund: int) -> dict[str, list[Any]]:
        answers, place, rank = self._answers, self._answers.place(fund), self._rank[fund]
        if place is None:
            return {}
        cells: dict[str, list[Any]] = {
            "sort_key": [(UNRANKED_KEY if np.isnan(rank) else rank) + (fund + 1) / 10_000],
            "note": [self._note(fund)],
        }
        if self._survey.has_figures(fund):
            cells["figures"] = [answers.value(place, measure) for measure in answers.measures]
        if np.isnan(rank):
            return cells
        by, group_rank, peers = answers.ranking.by, self._group_rank[[fund]], self._peers[[fund]]
        return cells | {
            "score": [answers.ranking.values[by.name][place] * (-1 if by.lower_is_better else 1)],
            "rank": [rank],
            "group_rank": figures(group_rank),
            "peers": figures(peers),
            "quartile": [quartile_text(quartiles(percentiles(group_rank, peers))[0], firm=1)],
        }

    def _is_like_a_rate(self, fund: int) -> bool:
        numbers = self._survey.returns[self._survey.present[:, fund], fund]
        return bool(self._steady[fund]) and is_a_rate(numbers, self.usual_spread)

    def is_doubted(self, fund: int) -> bool:
        name, settled = self._answers.funds.names[fund].strip(), self._answers.always_ranked
        is_open = f",{name},".lower() not in f",{settled},".lower()
        return bool(self._survey.is_fund[fund]) and is_open and self._is_like_a_rate(fund)

    def _note(self, fund: int) -> str:
        survey, periods = self._survey, len(self._survey.measured_dates(fund))
        has_figures = survey.has_figures(fund)
        if_measured = "undefined" if survey.is_fund[fund] else "rate"
        cause = if_measured if has_figures else "clash" if survey.clash(fund) else "outside"
        holds = {
            cause: np.isnan(self._rank[fund]),
            "check": self.is_doubted(fund),
            "early": has_figures
            and survey.is_window
            and survey.dates[survey.present[:, fund]][-1] < survey.to_cover[1],
            "hole": has_figures and survey.has_hole(fund),
            "short": 0 < periods < SHORT_HISTORY,
        }
        return "".join(NOTES[name] for name, flag in holds.items() if flag).strip()
