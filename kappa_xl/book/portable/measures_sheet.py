"""The portable edition's Measures: a row of formulas for each column of Returns."""

from collections.abc import Sequence
from typing import NamedTuple

from ...compare.calendars.frequency import WEEKLY
from ...compare.notes import BELOW_THRESHOLD, NO_LOSS, SHORT_HISTORY, WHOLE_YEAR_OF_DAYS
from ...compare.places import ENOUGH_WITHOUT_A_LOSS
from ...core.measures.catalogue import measure_choice
from ...grid.cells import column_letters
from ...messages import CHECK
from ...sheet.report.view import NO_VALUE
from .. import styles
from ..canvas import Sheet, Text
from ..contents import Contents
from ..reports import say_if_missing
from ..styles import Style
from .answers import Answers
from .cells import EXPLAINED, FUND_COLUMNS, FUND_NAMES, GROUPED, LESS, TABLE, fill, live, row_of
from .columns import MEANS, cause_on, figures_of
from .constants import EARLY_IN_A_MONTH
from .fund_values import NO_CALENDAR, NO_FIT, NOTES, UNRANKED_KEY, FundValues
from .survey import COVERS, HOLE, HOLIDAYS, NO_CLASH, OTHER_PACE, UNSURE


class Field(NamedTuple):
    title: str
    look: Style = styles.WHOLE
    name: str = ""  # of the whole column


_FIRST = 6
_RANKED_BY = ("side", "score", "shortfall")
_FIELDS = {
    "number": Field("No.", styles.LEFT | styles.NOTE),
    "fund": Field("Fund", styles.NAME, "FundList"),
    "length": Field("Returns", name="FundLengths"),
    "pace": Field("Frequency", name="FundPaces"),
    "first_date": Field("First date", styles.DATE, "FundFirstDates"),
    "last_date": Field("Last date", styles.DATE, "FundLastDates"),
    "last_blank": Field("Last blank", styles.DATE),
    "spread": Field("Spread", styles.PERCENT),
    "steady": Field("Seldom changes sign"),
    "fault": Field("Fault", styles.WARNING, "FundFaults"),
    "units": Field("May be no decimals", name="FundUnits"),
    "like_a_rate": Field("Like a rate"),
    "is_fund": Field("Is a fund", name="FundCounts"),
    "is_doubted": Field("May be a rate", name="FundDoubts"),
    "check": Field("Check on Funds", styles.REMARK),
    "leads": Field("Of the usual frequency", name="FundLeads"),
    "coverage": Field("Covers the period", name="FundCoverage"),
    "periods": Field("Periods", name="FundPeriods"),
    "per_year": Field("Periods a year"),
    "has_hole": Field("Has a hole"),
    "clash": Field("Dates clash", name="FundClashes"),
    "is_scaled_up": Field("Has under a year", name="FundsUnderAYear"),
    "sort_figure": Field("Figure to sort by", styles.THREE | styles.SHRINK, "FundSortFigures"),
    "side": Field("Ahead of all values, or behind"),
    "score": Field("Score on that side, higher first", styles.THREE),
    "shortfall": Field("Mean if it is negative, for a tie", styles.PERCENT),
    "rank": Field("Rank", name="FundRanks"),
    "reward": Field("Reward, if its ratio is negative", styles.PERCENT),
    "outranks": Field("Better peer", styles.REMARK | styles.SHRINK, "FundsOutranked"),
    "group": Field("Group", styles.NAME | styles.INDENT, "FundGroups"),
    "group_rank": Field("Rank in group"),
    "peers": Field("of"),
    "quartile": Field("Quartile", styles.RIGHT),
    "sort_key": Field("Sort key", styles.FOUR, "SortKeys"),
    "note": Field("Note", styles.REMARK),
}
PLACES = {key: place for place, key in enumerate(_FIELDS, 1)}  # in the range FundTable
FIRST_MEASURE = len(_FIELDS) + 1
_LETTERS = {key: column_letters(place - 1) for key, place in PLACES.items()}
_LEFT = column_letters(FIRST_MEASURE - 1)


def build(sheet: Sheet, contents: Contents, answers: Answers, values: FundValues) -> None:
    last = _FIRST + contents.fund_rows - 1
    right = column_letters(len(_FIELDS) + len(answers.columns) + len(MEANS) - 1)
    whole = {key: f"${letter}${_FIRST}:${letter}${last}" for key, letter in _LETTERS.items()}
    _heading(sheet, answers)
    usual = "=IF(MIN({steady})=0,MEDIAN(FILTER({spread},{steady}=0)),MAX({spread}))".format(**whole)
    sheet.put(
        f"{_LETTERS['spread']}4", live(usual, answers.survey.usual_spread), styles.PERCENT | styles.NOTE, "UsualSpread"
    )

    looks = [
        *(field.look for field in _FIELDS.values()),
        *(styles.figure(each.number_format) | styles.SHRINK for each in answers.measures),
        styles.PERCENT,
    ]
    for fund, row in enumerate(range(_FIRST, last + 1)):
        own = {key: f"{letter}{row}" for key, letter in _LETTERS.items()} | {"figures": f"{_LEFT}{row}:{right}{row}"}
        formulas = _about_the_column(own) | _on_the_period(own, answers) | _place(own, whole)
        formulas |= _standing(own, whole)
        sheet.put(own["number"], fund + 1, looks[0])
        for key, known in values.of(fund).items():
            place = PLACES.get(key, FIRST_MEASURE) - 1
            fill(sheet, f"{column_letters(place)}{row}", formulas[key], [known], looks[place:])
    for key, field in _FIELDS.items():
        if field.name:
            sheet.define(field.name, whole[key])
    sheet.define("FundTable", f"A{_FIRST}:{right}{last}")

    sheet.widths({f"C:{right}": 10.5})
    sheet.widths({"A": 5, "B": 32, _LETTERS["group"]: 18, _LETTERS["note"]: 40})
    sheet.raw.freeze_panes(_FIRST - 1, 2)
    sheet.raw.repeat_rows(_FIRST - 2)


def _heading(sheet: Sheet, answers: Answers) -> None:
    sheet.heading("Measures", "The formulas behind Ranking, in the order of Returns. Nothing here needs editing.")
    say_if_missing(sheet)
    titles = [*(field.title for field in _FIELDS.values()), *(Text(measure_choice(name)) for name in answers.columns)]
    texts = ("number", "fund", "fault", "check", "outranks", "group", "note")
    sheet.header("A5", [*titles, *MEANS], left=[PLACES[key] - 1 for key in texts], height=46)
    _about_the_sort(sheet, answers)


def _about_the_sort(sheet: Sheet, answers: Answers) -> None:
    """What the rules of places need to know of the measure that ranks, each above the field that uses it."""
    measures, count = answers.measures, len(answers.measures)
    titles = f"{_LEFT}5:{column_letters(len(_FIELDS) + count - 1)}5"
    sort = live(f"=MATCH(SortMeasure,{titles},0)", answers.sort + 1)
    sheet.put(f"{_LETTERS['sort_figure']}4", sort, styles.figure('"column "0'), "SortColumn")

    def put(name: str, field: str, row: int, label: str, by_column: Sequence[float | str]) -> None:
        chosen = live(f'=IFERROR(INDEX({row_of(by_column)},1,SortColumn),"")', by_column[answers.sort])
        sheet.put(f"{_LETTERS[field]}{row}", chosen, styles.figure(f'"{label} "0') | styles.NOTE | styles.SHRINK, name)

    mean, own_mean, annual_return = count + 1, count + 2, answers.columns.index("return_annual") + 1
    put("SortSign", "score", 3, "times", [-1 if each.lower_is_better else 1 for each in measures])
    put("MeanColumn", "score", 4, "or column", [own_mean if each.own_returns else mean for each in measures])
    put("BreakEven", "reward", 3, "under", [each.break_even if each.is_ratio else "" for each in measures])
    put("RewardColumn", "reward", 4, "column", [annual_return if each.own_returns else mean for each in measures])
    put("WhyAhead", "group", 3, "", [cause_on(1, each) for each in measures])
    put("WhyBehind", "group", 4, "", [cause_on(-1, each) for each in measures])


def _about_the_column(own: dict[str, str]) -> dict[str, str]:
    """What only an edit of Returns changes."""
    number, fund = own["number"], own["fund"]
    is_unused = f'IF(DatesFault<>"",TRUE,{number}>COLUMNS({FUND_NAMES}))'
    column = f"KX_COLUMN({TABLE},{number})"
    namesakes, across = f"SUM(--(FundList={fund}))", f"INDEX({FUND_COLUMNS},1,{number})"
    fault = f"KX_FUND_FAULT({TABLE},{number},{fund},{across},{namesakes})"
    units = f"KX_UNITS_FAULT({TABLE},{number},{fund},{across},N({own['pace']}))"
    is_steady, is_like_one = f"AND({own['length']}>1,{own['steady']}=1)", f"{own['like_a_rate']}=1"
    is_rate = f"IF({is_steady},KX_IS_A_RATE({fund},{column},UsualSpread,{is_like_one}),FALSE)"
    is_open = f"NOT(KX_IS_LISTED({fund},AlwaysRank))"
    is_a_check = f'LEFT(why,{len(CHECK)})="{CHECK}"'
    is_set_aside = f"AND({is_open},OR({is_rate},KX_IS_LISTED({fund},NeverRank)))"
    return {
        "fund": f'=IF({is_unused},"",INDEX({FUND_NAMES},1,{number}))',
        "length": f"=IF({is_unused},{row_of(NO_CALENDAR)},KX_SURVEY({column},KX_DATES({TABLE})))",
        "fault": f'=IF({is_unused},"",{fault})',
        "units": f'=IF({own["length"]}=0,0,IF({units}="",0,1))',
        "like_a_rate": f"=IF({is_steady},KX_IS_LIKE_A_RATE({column},UsualSpread),0)",
        "is_fund": f"=IF(OR({own['length']}=0,{number}=IFERROR(BenchmarkNumber,0)),0,IF({is_set_aside},0,1))",
        "is_doubted": f"=IF(AND({is_like_one},{own['is_fund']}=1),IF({is_open},1,0),0)",
        "check": f'=IF({own["is_fund"]}=0,"",LET(why,KX_BESIDE({fund},{EXPLAINED}),IF({is_a_check},why,"")))',
        "leads": f'=IF(OR({own["pace"]}="",{own["pace"]}=UsualPace),{own["is_fund"]},0)',
    }


def _on_the_period(own: dict[str, str], answers: Answers) -> dict[str, str]:
    series = f"KX_COLUMN({TABLE},{own['number']}),TOROW({LESS}),KX_DATES({TABLE})"
    fit = f"KX_FIT({series},WindowStart,WindowEnd,IsWindow,FirstDate,LastDate,UsualPace,N(PeriodsPerYear))"
    is_unused, is_benchmark = f'OR(PeriodFault<>"",{own["length"]}=0)', f"{own['number']}=IFERROR(BenchmarkNumber,0)"
    has_no_figures = f'OR(TermsFault<>"",NOT({_has_figures(own)}),{is_benchmark})'
    figures = figures_of(own["number"], own["per_year"], answers.columns)
    year = f"N({own['per_year']})"
    whole_year = f"{year}*IF({year}>{WEEKLY.per_year},{WHOLE_YEAR_OF_DAYS},1)"
    return {
        "coverage": f"=IF({is_unused},{row_of(NO_FIT)},{fit})",
        "clash": f"=IF({is_unused},{NO_CLASH},{_clash(own, is_benchmark)})",
        "figures": f"=IF({has_no_figures},{row_of([NO_VALUE] * (len(answers.columns) + len(MEANS)))},{figures})",
        "is_scaled_up": f"=IF({has_no_figures},0,IF({own['periods']}<{whole_year},1,0))",
    }


def _clash(own: dict[str, str], is_benchmark: str) -> str:
    """Why it cannot be measured beside the others, if so."""
    series = f"KX_COLUMN({TABLE},{own['number']}),KX_DATES({TABLE})"
    end = "IF(IsTrailing,LatestDate,MIN(WindowEnd,LatestDate))"
    is_rival = f"AND({own['is_fund']}=1,KX_IS_A_RIVAL({series},{own['pace']},{end}))"
    agrees = f'IF(IsTrailing,{own["last_date"]}=LastReported,LEFT(TRIM(ComparisonPeriod),1)<>":")'
    window = "WindowStart,WindowEnd,FirstDate,LastDate"
    may_differ = f"KX_MAY_DIFFER({series},{own['pace']},{window},UsualPace,{is_rival},{agrees})"
    must_not_differ = f"IF(OR(NOT(IsWindow),{is_benchmark}),TRUE,NOT({may_differ}))"
    is_other_pace = f'IF(OR({own["pace"]}="",{own["pace"]}=UsualPace),FALSE,{must_not_differ})'
    has_holidays = (
        f"AND({own['last_blank']}>=SharedFrom,{own['last_date']}>=WindowStart,{own['first_date']}<=WindowEnd)"
    )
    has_hole = f"{own['coverage']}={UNSURE}"
    return f"IF({is_other_pace},{OTHER_PACE},IF({has_holidays},{HOLIDAYS},IF({has_hole},{HOLE},{NO_CLASH})))"


def _has_figures(own: dict[str, str]) -> str:
    return f"AND({own['coverage']}={COVERS},{own['clash']}={NO_CLASH},{own['periods']}>0)"


def _place(own: dict[str, str], whole: dict[str, str]) -> dict[str, str]:
    """As `compare/places.py` has it."""
    figures, figure, side, score, rank = (own[key] for key in ("figures", "sort_figure", "side", "score", "rank"))
    has_no_place = f"AND({side}=1,OR({_is_too_short(own)},{_is_in_doubt(own)}))"
    off_the_scale = f'IF(OR({side}=0,{has_no_place}),"",INDEX({figures},1,MeanColumn))'
    is_negative = f'IF(OR({rank}="",BreakEven=""),FALSE,IF({side}=0,{figure}<BreakEven,{side}<0))'
    outranked = f"KX_OUTRANKED({rank},{own['reward']},{whole['rank']},{whole['reward']},{whole['fund']})"
    return {
        "sort_figure": f'=IF({own["is_fund"]}=1,IFERROR(INDEX({figures},1,SortColumn),""),"")',
        "side": f'=IF({figure}="{NO_LOSS}",1,IF({figure}="{BELOW_THRESHOLD}",-1,0))',
        "score": f"=IF(ISNUMBER({figure}),{figure}*SortSign,{off_the_scale})",
        "shortfall": f'=IF(OR({score}="",BreakEven=""),0,MIN(INDEX({figures},1,MeanColumn),0))',
        "rank": f'=IF({score}="","",KX_RANK({",".join(each[key] for each in (own, whole) for key in _RANKED_BY)}))',
        "reward": f'=IF({is_negative},INDEX({figures},1,RewardColumn),"")',
        "outranks": f'=IF({own["reward"]}="","",{outranked})',
    }


def _is_too_short(own: dict[str, str]) -> str:
    return f"AND(NOT(IsWindow),{own['periods']}<{ENOUGH_WITHOUT_A_LOSS})"


def _is_in_doubt(own: dict[str, str]) -> str:
    return f'OR({own["is_doubted"]}=1,{own["check"]}<>"")'


def _standing(own: dict[str, str], whole: dict[str, str]) -> dict[str, str]:
    rank, ranks = own["rank"], whole["rank"]
    peers = f'({whole["group"]}={own["group"]})*({ranks}<>"")'
    is_listed = f'AND({own["fund"]}<>"",{own["number"]}<>IFERROR(BenchmarkNumber,0))'
    return {
        "group": f'=IF({own["fund"]}="","",KX_BESIDE({own["fund"]},{GROUPED}))',
        "group_rank": f'=IF({rank}="","",1+SUM({peers}*({ranks}<{rank})))',
        "peers": f'=IF({rank}="","",SUM({peers}))',
        "quartile": f'=IF({rank}="","",KX_QUARTILE({own["group_rank"]},{own["peers"]}))',
        "sort_key": f'=IF({is_listed},IF({rank}="",{UNRANKED_KEY},{rank})+{own["number"]}/10000,"")',
        "note": f'=IF({is_listed},TRIM({_note(own)}),"")',
    }


def _note(own: dict[str, str]) -> str:
    blanks = {"ahead": "WhyAhead", "behind": "WhyBehind", "check": own["check"], "peer": own["outranks"]}
    spliced = {name: f'"&{cell}&"' for name, cell in (blanks | {"day": f"KX_DAY({own['last_date']})"}).items()}
    words = {key: f'"{text.format(**spliced)}"'.removeprefix('""&') for key, text in NOTES.items()}
    has_figures, is_ranked, is_ahead = _has_figures(own), f'{own["rank"]}<>""', f"{own['side']}=1"
    if_not = f"IF({own['clash']}={NO_CLASH},{words['outside']},{words['clash']})"
    if_measured = f"IF({own['is_fund']}=0,{words['rate']},IF({is_ahead},{words['not_yet']},{words['undefined']}))"
    parts = {
        f'{own["rank"]}=""': f"IF({has_figures},{if_measured},{if_not})",
        f"AND({is_ahead},{_is_too_short(own)})": words["needs_returns"],
        f"AND({is_ahead},{_is_in_doubt(own)})": words["needs_settling"],
        f"AND({is_ranked},{own['side']}<>0)": f"IF({is_ahead},{words['ahead']},{words['behind']})",
        f"{own['is_doubted']}=1": words["may_be_a_rate"],
        f'{own["check"]}<>""': words["check"],
        f"IF({has_figures},AND(IsWindow,{own['last_date']}<LastDate),FALSE)": words["early"],
        f"IF({has_figures},AND(IsDatedLate,DAY({own['last_date']})<={EARLY_IN_A_MONTH}),FALSE)": words["part_month"],
        f"AND({has_figures},{own['has_hole']}=1)": words["hole"],
        f'{own["outranks"]}<>""': words["outranks"],
        f"AND({own['periods']}>0,{own['periods']}<{SHORT_HISTORY})": words["short"],
    }
    return "&".join(f'IF({condition},{text},"")' for condition, text in parts.items())
