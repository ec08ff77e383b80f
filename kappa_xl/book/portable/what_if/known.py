"""What the core makes of the sheet's inputs."""

import math
from typing import NamedTuple

from ....compare.threshold import Threshold
from ....compare.what_if.candidate import Candidate
from ....compare.what_if.field import field_of
from ....compare.what_if.scenario import changed
from ....core.arguments import KappaError
from ....files.saved_workbook import FACTSHEETS
from ....sheet.report.call import ReportCall
from ....sheet.report.what_if.base_view import WhatIf, what_if_for
from ....sheet.report.what_if.scenario_view import change_in
from ...contents import Contents
from ...what_if.comparison import NEW_MOMENTS, TYPED_MOMENTS
from ..answers import Answers

_BASE_SETTINGS = {
    "fund": ["WhatIfFund"],
    "peer_group": ["WhatIfGroup"],
    "moments": TYPED_MOMENTS,
    "history": ["WhatIfPeriods"],
    "factsheet_year": ["WhatIfFactsheetYear"],
}
_SCENARIO_SETTINGS = {"moments": NEW_MOMENTS, "added_return": ["WhatIfShock"]}


class Known(NamedTuple):
    answers: Answers
    what_if: WhatIf
    scenario: Candidate | None

    @property
    def base(self) -> Candidate | None:
        return self.what_if.base and self.what_if.base.candidate


def known_for(contents: Contents, answers: Answers) -> Known:
    inputs = contents.inputs
    tau = inputs.get("WhatIfTau")
    threshold = Threshold(tau) if isinstance(tau, (int, float)) else answers.threshold
    n = contents.n if not isinstance(own := inputs.get("WhatIfOrder"), (int, float)) else own
    field = field_of(answers.ranking.basis.at(threshold), threshold, float(n))
    # The formulas cannot tell whether a benchmark is a rate.
    field = field._replace(
        per_year=float(answers.survey.usual_year or math.nan), mean_rate=math.nan if field.benchmark else 0
    )
    of_base, of_scenario = (
        ReportCall(
            [[None]],
            [[[row, *map(inputs.get, names)] for row, names in settings.items()]],
            factsheets=inputs.get(FACTSHEETS),
        )
        for settings in (_BASE_SETTINGS, _SCENARIO_SETTINGS)
    )
    what_if = what_if_for(of_base, field)
    try:
        return Known(
            answers, what_if, what_if.base and changed(what_if.base.candidate, change_in(of_scenario), field.n)
        )
    except KappaError:
        return Known(answers, what_if, None)
