"""What the formulas in each row of the portable Measures come to, from the core."""

from typing import Any

import numpy as np

from ...compare.calendars.frequency import WEEKLY
from ...compare.funds import name_key
from ...compare.notes import BELOW_THRESHOLD, NO_LOSS, SHORT_HISTORY, WHOLE_YEAR_OF_DAYS
from ...compare.places import ENOUGH_WITHOUT_A_LOSS
from ...compare.review.lines import quartile_text
from ...core.measures.moments import mean_excess
from ...core.ranks import percentiles, quartiles, ranks_within
from ...messages import CHECK, Kind
from ...sheet.report.view import NO_VALUE, figures
from .answers import Answers
from .cells import tidy
from .columns import MEANS, cause_on
from .survey import NO_CLASH

# For a row without a fund: as `KX_SURVEY` and `KX_FIT` would have it.
NO_CALENDAR, NO_FIT = (0, "", 0, 0, 0, 0, 1), (0, 0, "", 0)
UNRANKED_KEY = 9999
NOTES = {
    "rate": "unranked: it is a risk-free rate, or under Never rank on Start. ",
    "outside": "unranked: it has no returns, does not span the period, or lacks a return in it. ",
    "clash": "unranked: it is no fund to rank, and its dates do not fit the others'. ",
    "undefined": "unranked: the measure has no value for it, as when it is 0 over 0. ",
    "not_yet": "unranked: {ahead}. ",
    "needs_returns": f"to rank ahead for that it needs {ENOUGH_WITHOUT_A_LOSS} returns, or a fixed period. ",
    "needs_settling": "it ranks ahead for that once its check is settled. ",
    "ahead": "{ahead}, so it ranks by its mean, ahead of every fund that has a value. ",
    "behind": "{behind}, so it ranks by its mean, behind every fund that has a value. ",
    "may_be_a_rate": f"{CHECK}it may be a risk-free rate; if it is a fund, put it under Always rank on Start. ",
    "check": "{check}; to settle that, clear it on Funds. ",
    "early": "its last return is before the end of the period. ",
    "part_month": "its last return is dated {day}, and counts as if it ran to the end of that month. ",
    "hole": "the drawdown is taken across a hole in the history. ",
    "outranks": "{peer}. ",
    "short": "short history.",
}
_SIDES: dict[float | str, int] = {NO_LOSS: 1, BELOW_THRESHOLD: -1}
_Cells = dict[str, list[Any]]  # those that each formula fills, by the first one's field


class FundValues:
    def __init__(self, answers: Answers) -> None:
        self._answers, self._survey, self._checks = answers, answers.survey, answers.checks
        case = answers.ranking.basis.case
        self._means = np.column_stack([mean_excess(*case.active), mean_excess(case.returns)])
        places = map(answers.place, range(len(answers.funds.names)))
        self._rank = np.array([np.nan if place is None else answers.ranking.rank[place] for place in places])
        _, numbers = np.unique([name_key(group) for group in answers.groups], return_inverse=True)
        self._group_rank, self._peers = ranks_within(self._rank, numbers)
        self._rows = [self._row(fund) for fund in range(len(self._rank))]

    def of(self, fund: int) -> _Cells:
        return self._rows[fund] if fund < len(self._rows) else self._unused_row()

    def _unused_row(self) -> _Cells:
        of_its_place = ("sort_figure", "score", "rank", "reward", "outranks", "sort_key", "note")
        blanks = ("fund", "fault", "check", *of_its_place, "group", "group_rank", "peers", "quartile")
        zeros = ("like_a_rate", "is_fund", "leads", "is_doubted", "units", "is_scaled_up", "side", "shortfall")
        cells: _Cells = {key: [""] for key in blanks}
        cells |= {key: [0] for key in zeros}
        cells |= {"length": list(NO_CALENDAR), "clash": [NO_CLASH], "coverage": list(NO_FIT)}
        cells["figures"] = [NO_VALUE] * (len(self._answers.columns) + len(MEANS))
        return cells

    def _row(self, fund: int) -> _Cells:
        answers, place = self._answers, self._answers.place(fund)
        cells = self._unused_row() | self._of_the_column(fund)
        cells |= {"fund": [tidy(answers.funds.names[fund])], "group": [answers.groups[fund]]}
        if place is not None:
            cells |= self._measured(fund, place, cells)
            cells |= self._standing(fund, place, cells)
            cells["note"] = [self._note(fund, cells)]
        return cells

    def by_field(self, fund: int) -> dict[str, Any]:
        """Those that Ranking shows."""
        cells = self.of(fund)
        single = {key: values[0] for key, values in cells.items()}
        return single | {"periods": cells["coverage"][1], "figures": cells["figures"][: -len(MEANS)]}

    def _of_the_column(self, fund: int) -> _Cells:
        survey, present = self._survey, self._survey.present[:, fund]
        if not present.any():
            return {}
        pace, numbers = survey.paces[fund], survey.returns[present, fund]
        calendar = ["" if pace is None else pace, *survey.dates[present][[0, -1]], survey.last_blank(fund)]
        per_year = survey.per_year(present & ~np.isnan(survey.less))
        check = self._checks.get(self._answers.funds.names[fund], "") if survey.is_fund[fund] else ""
        return {
            "length": [len(numbers), *calendar, numbers.std(), int(survey.steady[fund])],
            "like_a_rate": [int(survey.is_like_a_rate(fund))],
            "is_fund": [int(survey.is_fund[fund])],
            "units": [int(not survey.looks_like_decimals(fund))],
            "is_doubted": [int(self._answers.may_be_a_rate(fund))],
            "check": [tidy(check)],
            "leads": [int(survey.leads[fund])],
            "clash": [survey.clash(fund)],
            "coverage": [survey.coverage(fund), len(survey.measured_dates(fund)), per_year, int(survey.has_hole(fund))],
        }

    def _measured(self, fund: int, place: int, cells: _Cells) -> _Cells:
        if not self._survey.has_figures(fund):
            return {}
        _, periods, per_year, _ = cells["coverage"]
        year = per_year or 0
        return {
            "figures": [*(self._answers.value(place, each) for each in self._answers.measures), *self._means[place]],
            "is_scaled_up": [int(periods < year * (WHOLE_YEAR_OF_DAYS if year > WEEKLY.per_year else 1))],
        }

    def _standing(self, fund: int, place: int, cells: _Cells) -> _Cells:
        answers, by, rank = self._answers, self._answers.ranking.by, self._rank[fund]
        figure = cells["figures"][answers.sort] if self._survey.is_fund[fund] else ""
        side = _SIDES.get(figure, 0)
        sort_key = (UNRANKED_KEY if np.isnan(rank) else rank) + (fund + 1) / 10_000
        listed: _Cells = {"sort_figure": [figure], "side": [side], "sort_key": [sort_key]}
        if np.isnan(rank):
            return listed
        mean, own_mean = self._means[place]
        reward = cells["figures"][answers.columns.index("return_annual")] if by.own_returns else mean
        is_negative = by.is_ratio and answers.ranking.scores[by.name][place] < by.break_even
        remarks = answers.ranking.notes[place].remarks
        group_rank, peers = self._group_rank[[fund]], self._peers[[fund]]
        return listed | {
            "score": [(own_mean if by.own_returns else mean) if side else figure * (-1 if by.lower_is_better else 1)],
            "shortfall": [min(own_mean if by.own_returns else mean, 0) if by.is_ratio else 0],
            "rank": [rank],
            "reward": [reward if is_negative else ""],
            "outranks": [next((tidy(each.text) for each in remarks if each.kind is Kind.NEGATIVE_RATIO), "")],
            "group_rank": figures(group_rank),
            "peers": figures(peers),
            "quartile": [quartile_text(quartiles(percentiles(group_rank, peers))[0], firm=1)],
        }

    def _note(self, fund: int, cells: _Cells) -> str:
        survey, by, periods = self._survey, self._answers.ranking.by, cells["coverage"][1]
        side, check, peer, may_be_a_rate = (cells[key][0] for key in ("side", "check", "outranks", "is_doubted"))
        has_figures, is_ranked = survey.has_figures(fund), not np.isnan(self._rank[fund])
        last = np.flatnonzero(survey.present[:, fund]).max(initial=0)
        if_measured = "rate" if not survey.is_fund[fund] else "not_yet" if side > 0 else "undefined"
        cause = if_measured if has_figures else "clash" if survey.clash(fund) else "outside"
        holds = {
            cause: not is_ranked,
            "needs_returns": side > 0 and not survey.is_window and periods < ENOUGH_WITHOUT_A_LOSS,
            "needs_settling": side > 0 and (may_be_a_rate or check),
            "ahead" if side > 0 else "behind": is_ranked and side,
            "may_be_a_rate": may_be_a_rate,
            "check": check,
            "early": has_figures and survey.is_window and survey.dates[last] < survey.to_cover[1],
            "part_month": has_figures and survey.ends_early_in_a_month(fund),
            "hole": has_figures and survey.has_hole(fund),
            "outranks": peer,
            "short": 0 < periods < SHORT_HISTORY,
        }
        note = "".join(NOTES[name] for name, flag in holds.items() if flag).strip()
        return note.format(
            ahead=cause_on(1, by), behind=cause_on(-1, by), check=check, peer=peer, day=survey.days[last]
        )
