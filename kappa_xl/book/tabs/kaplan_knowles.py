"""Tables 1 to 4 of Kaplan and Knowles (2004), computed beside the printed figures."""

from collections.abc import Sequence

from .. import printed, rules, styles
from ..canvas import Sheet
from ..contents import Contents
from ..printing import print_in_pages
from ..reports import say_if_missing

FIRST_INPUT = 10
_COUNT = len(printed.HFR_MOMENTS)
_GROUPS = (("B", "C", "D"), ("E", "F", "G"), ("H", "I", "J"))  # computed, printed and difference, for each order
_HEIGHT = _COUNT + 5
_Table = Sequence[Sequence[float]]


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading(
        "Kaplan and Knowles (2004): Kappa of eleven hedge fund indices",
        "Change a moment in Table 1 and every table follows. Grey italics are the figures as printed.",
        "Merger Arbitrage and Short Selling (shaded) do not reproduce: their Kappas do not follow from their moments.",
        "Table 4 ranks eleven indices up to 12, which suggests that rows of a longer table were mislabelled.",
        "Those two also shift the other ranks, so the order of the other nine is checked under each table of ranks.",
        "The discrete columns are only quoted. If you own HFR's returns, paste them on Returns and see Ranking.",
    )
    say_if_missing(sheet)
    sheet.put("A8", "Table 1. Moments of monthly excess returns, in percent", styles.SECTION)
    sheet.header("A9", ["Index", "Mean", "SD", "Skewness", "Kurtosis"])
    last = FIRST_INPUT + _COUNT - 1
    for row, (name, moments) in enumerate(printed.HFR_MOMENTS.items(), FIRST_INPUT):
        sheet.put(f"A{row}", f"HFR {name}")
        sheet.across(f"B{row}", moments, styles.THREE | styles.INPUT)
    kurtosis = rules.raw_kurtosis(f"E{FIRST_INPUT}", f"D{FIRST_INPUT}")
    for column, rule in zip("BCDE", (rules.ANY_NUMBER, rules.POSITIVE, rules.ANY_NUMBER, kurtosis), strict=True):
        sheet.raw.data_validation(f"{column}{FIRST_INPUT}:{column}{last}", rule)
    sheet.define("IndexMoments", f"B{FIRST_INPUT}:E{last}")

    tops = [last + 2 + _HEIGHT * place for place in range(9)]
    _values(sheet, tops[0], "Table 2a. Kappa at a threshold of 0% a month", 0, *printed.TABLE_2A, style=styles.TWO)
    _values(sheet, tops[1], "Table 2b. Kappa at a threshold of -1% a month", -1, *printed.TABLE_2B, style=styles.THREE)
    _values(sheet, tops[5], "Table 4. Kappa at a threshold of 0% a month", 0, printed.TABLE_4_VALUES, style=styles.FOUR)
    _ranks(sheet, tops[6], "Table 4. Ranks (1 is best)", tops[5], False, printed.TABLE_4_RANKS)
    for top, tau in ((tops[7], -1), (tops[8], -0.5)):
        _values(sheet, top, f"Workings for Table 3: Kappa at {tau}% a month", tau, [()] * 3, style=styles.FOUR)
    tables = (
        ("3a", -1, tops[7], printed.TABLE_3A),
        ("3b", -0.5, tops[8], printed.TABLE_3B),
        ("3c", 0, tops[5], printed.TABLE_3C),
    )
    for top, (label, tau, source, table) in zip(tops[2:], tables, strict=False):
        _ranks(sheet, top, f"Table {label}. Ranks at a threshold of {tau}% a month (11 is best)", source, True, *table)

    sheet.widths({"A": 30, "B:J": 10.5, "K:M": 10.5, "N": 20})
    sheet.raw.freeze_panes(0, 1)
    sheet.raw.set_portrait()
    print_in_pages(sheet, f"N{tops[-1] + _HEIGHT - 3}", [tops[4] - 1])


def _frame(
    sheet: Sheet, top: int, title: str, table: _Table, discrete: _Table, style: styles.Style
) -> list[tuple[int, styles.Style]]:
    """Writes the headings, names and printed figures. Gives each index's row and shading."""
    sheet.put(f"A{top}", title, styles.SECTION)
    titles: list[str | None] = ["Index"]
    for n, figures in enumerate(table, 1):
        titles += [f"K{n}", "Printed", "Difference"] if figures else [f"K{n}", None, None]
    sheet.header(f"A{top + 1}", titles, height=32 if discrete else 18)
    sheet.across(f"K{top + 1}", [f"K{n + 1} discrete" for n in range(len(discrete))], styles.HEADER)
    rows = [(top + 2 + place, {} if place < printed.HFR_CONSISTENT else styles.FLAGGED) for place in range(_COUNT)]
    for place, (row, shade) in enumerate(rows):
        sheet.put(f"A{row}", f"=A{FIRST_INPUT + place}", shade)
        for group, figures in zip(_GROUPS, table, strict=False):
            sheet.put(f"{group[1]}{row}", figures[place] if figures else None, style | styles.PRINTED | shade)
        sheet.across(f"K{row}", [figures[place] for figures in discrete], style | styles.PRINTED | shade)
        if shade and table[0]:
            sheet.put(f"N{row}", "Does not reproduce", styles.INDENT | shade)
    return rows


def _values(
    sheet: Sheet, top: int, title: str, tau: float, table: _Table, discrete: _Table = (), *, style: styles.Style
) -> None:
    for source, (row, shade) in enumerate(_frame(sheet, top, title, table, discrete, style), FIRST_INPUT):
        moments = ",".join(f"${column}{source}" for column in "BCDE")
        for n, ((ours, theirs, difference), figures) in enumerate(zip(_GROUPS, table, strict=False), 1):
            sheet.put(f"{ours}{row}", f"=JOHNSON_KAPPA({moments},{n},{tau})", styles.FOUR | shade)
            sheet.put(
                f"{difference}{row}", f"={ours}{row}/{theirs}{row}-1" if figures else None, styles.PERCENT | shade
            )


def _ranks(sheet: Sheet, top: int, title: str, source: int, upward: bool, table: _Table, discrete: _Table = ()) -> None:
    rows = _frame(sheet, top, title, table, discrete, styles.WHOLE)
    check = top + 2 + _COUNT
    sheet.put(f"A{check}", "Nine in the printed order?", styles.NOTE)
    for ours, theirs, difference in _GROUPS:
        among = f"{ours}${source + 2}:{ours}${source + 1 + _COUNT}"
        for value_row, (row, shade) in enumerate(rows, source + 2):
            sheet.put(f"{ours}{row}", f"=RANK({ours}{value_row},{among},{int(upward)})", styles.WHOLE | shade)
            sheet.put(f"{difference}{row}", f"={ours}{row}-{theirs}{row}", styles.figure("+0;-0;0") | shade)
        first, last = top + 2, top + 1 + printed.HFR_CONSISTENT
        one, other = (f"{column}{first}:{column}{last}" for column in (ours, theirs))
        agree = f"SUMPRODUCT(({one}>TRANSPOSE({one}))*({other}<TRANSPOSE({other})))=0"
        sheet.array(f"{ours}{check}", f'=IF({agree},"Yes","No")', styles.RIGHT | styles.NOTE)
