"""Rank ranges, and ranks over thresholds and orders."""

from ...grid.cells import column_letters
from .. import charts, rules, styles
from ..canvas import Sheet
from ..plan import Plan, fund, or_text, rank_of, when

_ORDERS = (1, 2, 3, 4)
_THRESHOLDS = (-0.01, -0.005, 0.0, 0.005, 0.01)
_CHARTED = 15
_FIRST_ROW = 30
_HEAT, _VALUES, _RANGES = 9, 31, 52  # the first column of each block


def build(sheet: Sheet, plan: Plan) -> None:
    first, last = _FIRST_ROW, _FIRST_ROW + plan.funds - 1
    sheet.heading(
        "How far the ranking can be trusted",
        "By Kappa at the order, threshold and benchmark set on Ranking. The returns must be in time order.",
        "A fund needs 24 periods, 6 of them below the threshold. Otherwise it shows n/a and is left out of the ranks.",
    )
    sheet.field("B5", "Confidence level", 0.9, styles.figure("0%"), "ConfidenceLevel", rules.between(0.5, 0.99))
    titles = ["Fund", "Kappa", "Lower bound", "Upper bound", "Rank", "Best rank", "Worst rank", "Chance of first"]
    sheet.header(f"A{first - 1}", titles, height=32)
    settings = "KappaOrder,TauPerPeriod,ConfidenceLevel,0,BenchmarkReturns"
    number, rank, best, worst, chance, start = (column_letters(_RANGES + each) for each in range(6))
    sheet.put(
        f"{number}{first - 3}", "Workings: rank ranges in the order of Returns, and the chart's bars", styles.SECTION
    )
    workings = ["Fund no.", "Rank", "Best", "Worst", "Chance", "Bar start", "Up to rank", "After rank"]
    sheet.header(f"{number}{first - 1}", workings, (), 32)
    ranges = f"={or_text(f'KAPPA_RANK_INTERVAL(FundReturns,{settings})')}"
    sheet.array(f"{rank}{first}:{chance}{last}", ranges, [styles.WHOLE] * 3 + [styles.PERCENT_ONE])
    for place, row in enumerate(range(first, last + 1), 1):
        own = f"${number}{row}"
        sheet.put(f"{number}{row}", f"=INDEX(RankedNumbers,{place})", styles.WHOLE)
        sheet.across(
            f"A{row}",
            [when(own, f"INDEX(FundList,{own})"), when(own, f"INDEX(FundMeasures,{own},1)")],
            [styles.TEXT, styles.THREE],
        )
        sheet.array(f"C{row}:D{row}", when(own, or_text(f"KAPPA_INTERVAL({fund(own)},{settings})")), styles.THREE)
        # Dates among the funds get no row, which shifts the rest and leaves #N/A in the last.
        picks = [
            when(own, f'IF(ISNA(${rank}${last}),"n/a",INDEX(${letter}${first}:${letter}${last},{own}))')
            for letter in (rank, best, worst, chance)
        ]
        sheet.across(f"E{row}", picks, [styles.WHOLE] * 3 + [styles.PERCENT_ONE])
        if place <= _CHARTED:
            bar = [
                f"=IF(ISNUMBER(F{row}),{length},0)"
                for length in (f"F{row}-0.4", f"E{row}-F{row}+0.4", f"G{row}-E{row}+0.4")
            ]
            sheet.across(f"{start}{row}", bar, styles.ONE)
    _heat_map(sheet, first, last, number)
    _chart(sheet, first, _RANGES + 5)
    sheet.widths({"A": 34, "B:H": 10, "I": 3, f"J:{column_letters(_VALUES - 3)}": 6.5})
    sheet.raw.freeze_panes(0, 1)
    sheet.raw.print_area(f"A1:{column_letters(_VALUES - 3)}{last}")


def _heat_map(sheet: Sheet, first: int, last: int, number: str) -> None:
    cases = [(n, place) for n in _ORDERS for place in range(len(_THRESHOLDS))]
    heat = [column_letters(_HEAT + each) for each in range(len(cases))]
    values = [column_letters(_VALUES + each) for each in range(len(cases))]
    orders, thresholds = first - 2, first - 1
    sheet.put(f"{heat[0]}{first - 3}", "Rank at each order and threshold per period", styles.SECTION)
    sheet.put(f"{values[0]}{first - 3}", "Workings: Kappa at each order and threshold", styles.SECTION)
    for (n, place), shown, worked in zip(cases, heat, values, strict=True):
        typed_order, typed_threshold = place == 0, n == _ORDERS[0]
        order = n if typed_order else f"={heat[cases.index((n, 0))]}{orders}"
        sheet.put(
            f"{shown}{orders}",
            order,
            styles.figure('"n "General') | styles.CENTRE | (styles.INPUT if typed_order else styles.SUBHEADER),
        )
        threshold = _THRESHOLDS[place] if typed_threshold else f"={heat[place]}{thresholds}"
        look = styles.INPUT | {"valign": "vcenter"} if typed_threshold else styles.HEADER
        sheet.put(f"{shown}{thresholds}", threshold, look | styles.PERCENT_ONE | styles.CENTRE)
        if typed_order:
            sheet.raw.data_validation(f"{shown}{orders}", rules.ORDER)
        sheet.put(f"{worked}{orders}", f"={shown}{orders}", styles.SUBHEADER | styles.RIGHT)
        sheet.put(f"{worked}{thresholds}", f"={shown}{thresholds}", styles.HEADER | styles.PERCENT_ONE)
        ranks = (rank_of(f"{worked}{row}", f"{worked}${first}:{worked}${last}") for row in range(first, last + 1))
        sheet.down(
            f"{shown}{first}",
            ranks,
            styles.WHOLE | styles.CENTRE | ({"left": 1, "left_color": "white"} if typed_order else {}),
        )
    sheet.raw.data_validation(f"{heat[0]}{thresholds}:{heat[len(_THRESHOLDS) - 1]}{thresholds}", rules.RATE)
    grid = ",".join(f"${values[0]}${row}:${values[-1]}${row}" for row in (orders, thresholds))
    for row in range(first, last + 1):
        kappas = or_text(f"KAPPA({fund(f'${number}{row}')},{grid},BenchmarkReturns)")
        sheet.array(f"{values[0]}{row}:{values[-1]}{row}", when(f"${number}{row}", kappas), styles.WIDE)
    sheet.raw.conditional_format(f"{heat[0]}{first}:{heat[-1]}{last}", styles.HEAT)


def _chart(sheet: Sheet, first: int, bars: int) -> None:
    """Floating bars: an unseen part up to the best rank, then two shades that meet at the rank."""
    chart = sheet.book.raw.add_chart({"type": "bar", "subtype": "stacked"})
    parts = {"Start": {"none": True}, "Could be better": {"color": "#7FBF9A"}, "Could be worse": {"color": "#EE9F8E"}}
    for place, (name, fill) in enumerate(parts.items()):
        column, last = column_letters(bars + place), first + _CHARTED - 1
        data = {
            "categories": f"={sheet.ref(f'A{first}:A{last}')}",
            "values": f"={sheet.ref(f'{column}{first}:{column}{last}')}",
        }
        chart.add_series({"name": name, **data, "fill": fill, "gap": 40})
    chart.set_y_axis(charts.axis("Fund", reverse=True, interval_unit=1, major_gridlines={"visible": False}))
    chart.set_x_axis(charts.axis("Rank (1 is best)", "0", min=0, label_position="high"))
    chart.set_legend({"none": True})
    charts.place(
        sheet,
        "D5",
        chart,
        f"Plausible ranks of the first {_CHARTED} funds; the colours meet at the rank",
        size=(900, 390),
    )
