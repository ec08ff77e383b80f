"""The layout of Table 2 of Mewasingh (2006), on the user's funds."""

from ...grid.cells import column_letters
from .. import printed, rules, styles
from ..canvas import Sheet
from ..plan import Plan, fund, or_text, rank_of, when

# Each row's label and order; for the first two, lower is better.
_ROWS = (
    ("LPM0 (chance of shortfall)", 0),
    ("LPM1 (expected shortfall)", 1),
    ("Omega", 1),
    ("Sortino", 2),
    ("Kappa 3", 3),
    ("Kappa 4", 4),
)
_MOMENTS = (
    ("Skewness", False),
    ("Kurtosis", True),
    ("Third moment", False),
    ("Fourth moment", True),
    ("Pseudo-Sharpe", False),
)
_HEADER = 5


def build(sheet: Sheet, plan: Plan) -> None:
    sheet.heading(
        "Mewasingh (2006), Table 2, on your funds",
        "The paper's own ranks need HFRI's licensed returns. 1 is best. Annual MARs are converted geometrically.",
        "Periods per year and the benchmark are set on Ranking. The values behind the ranks are further down.",
    )
    mars, columns = list(printed.FORSEY_RESULTS), [column_letters(3 + place) for place in range(plan.funds)]
    moments_top = _HEADER + len(_MOMENTS) + 7 * len(mars) + 4
    lpm_top = moments_top + len(_MOMENTS)
    kappa_top = lpm_top + 2 * len(mars)
    names = [
        when(f"INDEX(RankedNumbers,{place})", f"INDEX(FundList,INDEX(RankedNumbers,{place}))")
        for place in range(1, plan.funds + 1)
    ]
    sheet.header(f"A{_HEADER}", ["Rank by", "Annual MAR", "Per period"])
    sheet.across(
        f"D{_HEADER}", names, styles.SUBHEADER | styles.WRAP | styles.CENTRE | {"valign": "vcenter", "font_size": 9}
    )
    sheet.raw.set_row(_HEADER - 1, 52)

    def ranks(row: int, label: str, source: int, lowest_first: bool) -> None:
        among = f"${columns[0]}{source}:${columns[-1]}{source}"
        sheet.put(f"A{row}", label)
        sheet.put(f"A{source}", "Kappa 1" if label == "Omega" else label)
        sheet.across(
            f"D{row}",
            [rank_of(f"{each}{source}", among, lowest_first) for each in columns],
            styles.WHOLE | styles.CENTRE,
        )

    for place, (label, lowest_first) in enumerate(_MOMENTS):
        ranks(_HEADER + 1 + place, label, moments_top + place, lowest_first)
    for block, mar in enumerate(mars):
        top = _HEADER + len(_MOMENTS) + 1 + 7 * block
        per_period = f"=(1+B{top})^(1/PeriodsPerYear)-1"
        sheet.across(
            f"A{top}",
            ["MAR", mar / 100, per_period],
            [styles.SUBHEADER, styles.figure("0%") | styles.INPUT, styles.PERCENT | styles.SUBHEADER],
        )
        sheet.raw.data_validation(f"B{top}", rules.RATE)
        for place, (label, n) in enumerate(_ROWS):
            source = lpm_top + 2 * block + place if place < 2 else kappa_top + 4 * block + place - 2
            ranks(top + 1 + place, label, source, place < 2)
            sheet.across(f"B{source}", [n, f"=C{top}"], [styles.WHOLE, styles.PERCENT])
    sheet.raw.conditional_format(f"D{_HEADER + 1}:{columns[-1]}{moments_top - 4}", styles.HEAT)

    sheet.put(f"A{moments_top - 2}", "Workings", styles.SECTION)
    sheet.header(f"A{moments_top - 1}", ["Value, for fund no.", "Order", "MAR"])
    for place, column in enumerate(columns, 1):
        own = f"{column}${moments_top - 1}"
        sheet.put(f"{column}{moments_top - 1}", f"=INDEX(RankedNumbers,{place})", styles.WHOLE | styles.SUBHEADER)
        mean, sd, skew, kurt = (f"INDEX(FundMoments,{own},{each})" for each in range(1, 5))
        sharpe = f"{mean}/{sd}*SQRT(1-1/INDEX(FundPeriods,{own}))"
        values = (skew, kurt, f"{skew}*(100*{sd})^3", f"{kurt}*(100*{sd})^4", sharpe)
        sheet.down(f"{column}{moments_top}", [when(own, or_text(value)) for value in values], styles.WIDE)
        for function, first, last in (
            ("LPM", lpm_top, kappa_top - 1),
            ("KAPPA", kappa_top, kappa_top + 4 * len(mars) - 1),
        ):
            call = f"{function}({fund(own)},$B{first}:$B{last},$C{first}:$C{last},BenchmarkReturns)"
            sheet.array(f"{column}{first}:{column}{last}", when(own, or_text(call)), styles.FOUR)
    sheet.widths({"A": 26, "B:C": 12, f"D:{columns[-1]}": 11})
    sheet.raw.freeze_panes(_HEADER, 3)
    shown = max(15, plan.returns.shape[1])
    sheet.raw.repeat_columns(0, 2)
    sheet.raw.fit_to_pages(-(-shown // 15), 1)
    sheet.raw.print_area(0, 0, moments_top - 5, 2 + shown)
