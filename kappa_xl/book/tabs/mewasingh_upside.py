"""Table 1 of Mewasingh (2006), from its own printed inputs."""

from .. import printed, rules, styles
from ..canvas import Sheet
from ..contents import Contents
from ..printing import print_in_pages
from ..reports import or_no_value, say_if_missing

_FIGURES = ("P(return > MAR)", "Downside risk", "Upside potential", "U-P ratio")
_FIRST = 9


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading(
        "Mewasingh (2006), Table 1: the Forsey-Sortino upside potential ratio",
        "Recomputed from the printed mean, SD and extreme value, in percent a year. Grey italics are as printed.",
        "Only some columns are legible in the copy used. From a MAR of -5 on, its figures under EM are FWC's.",
        "The inputs have one decimal, so a ratio with little downside risk can differ widely.",
        "n/a: the curve never falls below the MAR, so there is no ratio. Such an index ranks first, by its mean.",
    )
    say_if_missing(sheet)
    count = len(printed.FORSEY_INPUTS)
    last = _FIRST + count - 1
    sheet.put(f"A{_FIRST - 2}", "Inputs", styles.SECTION)
    sheet.header(f"A{_FIRST - 1}", ["Index", "Mean", "SD", "Extreme"])
    for row, (name, figures) in enumerate(printed.FORSEY_INPUTS.items(), _FIRST):
        sheet.across(f"A{row}", [name, *figures], [styles.TEXT] + [styles.ONE | styles.INPUT] * 3)
    for column, rule in zip("BCD", (rules.ANY_NUMBER, rules.POSITIVE, rules.ANY_NUMBER), strict=True):
        sheet.raw.data_validation(f"{column}{_FIRST}:{column}{last}", rule)
    inputs = ",".join(f"${column}${_FIRST}:${column}${last}" for column in "BCD")

    tops = [last + 2 + (count + 3) * place for place in range(len(printed.FORSEY_RESULTS))]
    for top, (mar, legible) in zip(tops, printed.FORSEY_RESULTS.items(), strict=True):
        first, end = top + 2, top + 1 + count
        sheet.put(f"A{top}", mar, styles.SECTION | styles.figure('"MAR "0"%";"MAR -"0"%"') | styles.LEFT)
        titles = ["Index", *_FIGURES, "Rank", *(f"Printed {name}" for name in ("P", "risk", "potential", "ratio"))]
        sheet.header(
            f"A{top + 1}", [*titles, "P, less printed", "Risk, less printed", "Potential, less printed"], height=32
        )
        sheet.array(
            f"B{first}:E{end}",
            or_no_value(f"LOGNORMAL3_UPSIDE({inputs},A{top})"),
            [styles.PERCENT_ONE, styles.TWO, styles.TWO, styles.WIDE],
        )
        for place, (row, name) in enumerate(zip(range(first, end + 1), printed.FORSEY_INPUTS, strict=True)):
            sheet.put(f"A{row}", f"=A{_FIRST + place}")
            sheet.put(f"F{row}", _rank(place, first, count), styles.WHOLE)
            if name in legible:
                chance, *rest = legible[name]
                sheet.across(
                    f"G{row}",
                    [round(chance / 100, 3), *rest],
                    [look | styles.PRINTED for look in (styles.PERCENT_ONE, styles.ONE, styles.ONE, styles.TWO)],
                )
                gaps = [or_no_value(f"{ours}{row}-{theirs}{row}") for ours, theirs in ("BG", "CH", "DI")]
                sheet.across(f"K{row}", gaps, [styles.PERCENT_ONE, styles.TWO, styles.TWO])
    sheet.widths({"A": 13, "B:M": 11})
    sheet.raw.set_portrait()
    print_in_pages(sheet, f"M{tops[-1] + count + 1}", [tops[3] - 1])


def _rank(place: int, first: int, count: int) -> str:
    """Of one index in the table that starts in this row. As in a ranking, those without a risk come first."""
    risks, ratios = (f"{column}${first}:{column}${first + count - 1}" for column in "CE")
    risk, ratio, means = f"C{first + place}", f"E{first + place}", f"B${_FIRST}:B${_FIRST + count - 1}"
    by_ratio = f"SUMPRODUCT(({risks}=0)*1)+RANK({ratio},{ratios},0)"
    by_mean = f"1+SUMPRODUCT(({risks}=0)*({means}>B{_FIRST + place}))"
    return f'=IF(ISNUMBER({ratio}),{by_ratio},IF({risk}=0,{by_mean},""))'
