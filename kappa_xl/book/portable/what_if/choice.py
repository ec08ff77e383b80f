"""The cells that say which base it is, and on what terms it is measured and ranked."""

import math
from typing import Any, NamedTuple

from ....compare.funds import name_key
from ....compare.places import ENOUGH_WITHOUT_A_LOSS
from ....compare.review.peers import EVERYONE, UNGROUPED
from ....compare.what_if.candidate import period_word
from ...contents import Contents
from ...what_if import comparison
from ...what_if.comparison import BASE, MOMENT_ROWS, ROWS, TYPED
from ..cells import live, tidy
from . import peers
from .known import Known
from .managers import Managers
from .peers import Peers, on_measures


class Workings(NamedTuple):
    """Their cells, or their labels."""

    order: str = "Order n"
    name: str = "Name"
    fund: str = "The fund's number"
    manager: str = "The manager's number"
    is_typed: str = "The base is typed"
    per_year: str = "Periods a year"
    period: str = "A period is a"
    tau: str = "Threshold"
    less: str = "Less"
    title: str = "Title"
    group: str = "Group"
    is_ranked: str = "It takes a place"
    may_lead: str = "Also without a loss"
    error: str = "Error"
    warnings: str = "Warnings"


AT = Workings(*(f"$T${row}" for row in range(4, 4 + len(Workings._fields))))


def cells_of(contents: Contents, funds: Peers, table: Managers, known: Known) -> dict[str, Any]:
    """By their names in `Workings`."""
    name, fund, manager = AT.name, AT.fund, AT.manager
    best = f"IF(COUNT({funds.kappas})=0,0,MATCH(MAX({funds.kappas}),{funds.kappas},0))"
    has_typed = f"COUNT({TYPED}{MOMENT_ROWS['mu']}:{TYPED}{MOMENT_ROWS['kurt']})>0"
    own_year = f"IF({fund}>0,N({on_measures(fund, 'per_year')}),IF({manager}>0,WhatIfFactsheetYear,N(YearLength)))"
    threshold = peers.threshold_at(AT.per_year)
    own_group = (
        f'IF({fund}>0,INDEX({funds.groups},{fund},1),IF({manager}>0,KX_TIDY(INDEX({table.inputs},{manager},2)),""))'
    )
    group = f'LET(found,IF(KX_TIDY(WhatIfGroup)="",{own_group},KX_TIDY(WhatIfGroup)),IF(found="","{EVERYONE}",found))'
    is_a_fund = f'INDEX({funds.groups},{fund},1)<>""'
    length = f"{BASE}{ROWS['periods']}"
    is_long_enough = f'OR({length}="",{length}>={ENOUGH_WITHOUT_A_LOSS})'
    formulas = {
        "name": "=KX_TIDY(WhatIfFund)",
        "fund": f'=IF({name}<>"",KX_FIRST({funds.names}={name}),IF({has_typed},0,{best}))',
        "manager": f'=IF(OR({name}="",{fund}>0),0,KX_FIRST({table.names}={name}))',
        "per_year": f"=IFERROR({own_year},0)",
        "period": f"=KX_PERIOD_WORD({AT.per_year})",
        "tau": f'=IFERROR({threshold},"")',
        "less": f'=IF(OR({manager}>0,KX_TIDY(BenchmarkName)=""),"",", less "&KX_TIDY(BenchmarkName))',
        "group": f"={group}",
        "is_ranked": f"=IF(IF({fund}>0,{is_a_fund},IF({manager}>0,{table.are_comparable}=1,ShowsRanks)),1,0)",
        "may_lead": f"=IF(IF({fund}=0,{is_long_enough},{peers.may_lead(fund)}),1,0)",
    }
    values = _known_choice(contents, known)
    title = f'=IF({fund}>0,INDEX({funds.names},{fund},1),IF({name}="","Typed moments",{name}))'
    plain = {"order": comparison.ORDER, "is_typed": f'=IF(AND({name}="",{fund}=0),1,0)', "title": title}
    return plain | {key: live(formula, values[key]) for key, formula in formulas.items()}


def _known_choice(contents: Contents, known: Known) -> dict[str, Any]:
    answers, what_if, field = known.answers, known.what_if, known.what_if.field
    name, typed_group = (tidy(str(contents.inputs.get(each) or "")) for each in ("WhatIfFund", "WhatIfGroup"))
    wanted = name_key(known.base.name if known.base else name)
    fund = next((number for number, each in enumerate(answers.funds.names, 1) if name_key(each) == wanted), 0)
    rows = (row + 1 for row, each in what_if.managers.items() if name_key(each.name) == wanted)
    manager = next(rows, 0) if wanted and not fund else 0
    per_year = known.base.per_year if known.base else what_if.factsheet_year if manager else field.per_year
    is_a_fund = bool(fund and answers.survey.is_fund[fund - 1])
    own_group = (answers.groups[fund - 1] or UNGROUPED) if is_a_fund else known.base and known.base.group
    return {
        "name": name,
        "fund": fund,
        "manager": manager,
        "per_year": 0 if math.isnan(per_year) else per_year,
        "period": period_word(per_year),
        "tau": field.threshold.at(per_year),
        "less": f", less {tidy(field.benchmark)}" if field.benchmark and not manager else "",
        "group": typed_group or own_group or EVERYONE,
        "is_ranked": int(is_a_fund if fund else not (known.base and known.base.why_unranked)),
        "may_lead": int(known.base.may_lead if known.base else True),
    }
