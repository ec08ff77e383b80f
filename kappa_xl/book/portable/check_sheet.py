"""The portable edition's Check and Start: known cases, calculated by whatever opens the file."""

from ...sheet import CellError
from .. import styles
from ..canvas import Sheet, Text
from ..contents import Contents
from ..engine.calculator import Calculator
from ..sheets import start
from .cells import live

# With a header and a blank, as on a sheet.
_RETURNS = ["Fund", -0.1, 0.02, None, 0.01, 0.03, 0.09, -0.015, 0.04]
_BENCHMARK = ["Index", -0.04, 0.01, 0.02, None, 0.01, 0.03, 0.005, 0.01]
_CASES = (
    "KAPPA(G5:G13)",
    "KAPPA(G5:G13,2.5,0.005,H5:H13)",
    "KAPPA(G5:G13,2,-1)",
    "KAPPA(G5:G13,0)",
    "KAPPA(G5:G15)",
    "KAPPA({0.01;-999;0.02;-0.01})",
    "OMEGA(G5:G13,0.01)",
    "SORTINO(G5:G13,0,H5:H13)",
    "LPM(G5:G13,0,0.015)",
    "LPM(G5:G13,3)",
    "DOWNSIDE_DEV(G5:G13,0.02)",
    "UPSIDE_RATIO(G5:G13)",
    "INFO_RATIO(G5:G13,0,H5:H13)",
    "STUTZER(G5:G13)",
    "STUTZER(G5:G13,0.05)",
    "LAMBDA_PRA(G5:G13,0.001)",
    *(f"INDEX(RETURN_MOMENTS(G5:G13),1,{place})" for place in range(1, 5)),
    "JOHNSON_KAPPA(0.5,1,0,3)",
    "JOHNSON_KAPPA(0.0075,0.02,-0.7,6,3,0.001)",
    "JOHNSON_KAPPA(0.0075,0.02,0.6,2.4,1.5)",
    "JOHNSON_KAPPA(0.0075,0.02,-0.6,2.4,2)",
    "JOHNSON_KAPPA(0.3,1,4,41,2)",
    "JOHNSON_KAPPA(0,1,2,4)",
)
_ERROR_TYPES = {"#DIV/0!": 2, "#VALUE!": 3, "#NUM!": 6}
_LAST = 4 + len(_CASES)


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading(
        "Check",
        "Known cases, calculated here and compared with kappa-xl's core. For an error, both show its ERROR.TYPE.",
    )
    sheet.header("G4", ["Returns", "Benchmark"], left=())
    sheet.down("G5", [*_RETURNS, "closed", 0.01], styles.RIGHT)
    sheet.down("H5", _BENCHMARK, styles.RIGHT)
    core = Calculator({sheet.name: sheet.cells}, {})

    sheet.header("A4", ["Formula", "Here", "The core", "Passes"])
    for row, case in enumerate(_CASES, 5):
        ((expected,),) = core.rows(f"={case}", sheet.name)
        if isinstance(expected, CellError):
            case, expected = f"ERROR.TYPE({case})", _ERROR_TYPES[expected.code]
        passes = f'=IF(ISNUMBER(B{row}),IF(ABS(B{row}-C{row})<=1E-9*ABS(C{row}),"Yes","No"),"No")'
        cells = [Text(f"={case}"), live(f"={case}", expected), expected, live(passes, "Yes")]
        sheet.across(
            f"A{row}", cells, [styles.CODE, styles.figure("0.000000000"), styles.figure("0.000000000"), styles.RIGHT]
        )
    sheet.shade(f"A5:D{_LAST}", '=$D5<>"Yes"', styles.WARNING)
    sheet.widths({"A": 54, "B:C": 15, "G:H": 11})
    sheet.raw.set_portrait()


def build_start(sheet: Sheet, contents: Contents) -> None:
    start.introduce(sheet, contents)
    sheet.put("A11", "Does it calculate here?", styles.SECTION)
    sheet.put("A12", "Test formula")
    # NOW makes the test run again wherever the file is opened for editing.
    sheet.put("B12", live("=KAPPA({-0.1;0.02;0.01;0.03},2,0)+0*NOW()", -0.2), styles.TWO | styles.LEFT)
    sheet.put("A13", "All checks pass?")
    all_pass = f'=IF(AND(ISNUMBER(B12),COUNTIF(Check!D5:D{_LAST},"Yes")={len(_CASES)}),"Yes","No")'
    sheet.put("B13", live(all_pass, "Yes"), styles.BOLD, "ChecksPass")
    good = "As of the last calculation. Protected View shows stored values and cannot tell."
    needs = "This edition needs Excel 365 or 2024. In Calc or an older Excel, use the add-in and its own workbook."
    sheet.put(
        "B14",
        live(f'=IF(B13="Yes","{good}",IF(ISNUMBER(B12),"See Check, and trust no figure.","{needs}"))', good),
        styles.NOTE,
    )
    sheet.shade("B13:B14", '=$B$13<>"Yes"', styles.WARNING)

    _names_field(sheet, "B16", "Always rank", "AlwaysRank", "Columns to rank even if they look like a rate")
    _names_field(sheet, "B17", "Never rank", "NeverRank", "Columns to list without a rank")
    start.list_sheets(sheet, 19)


def _names_field(sheet: Sheet, cell: str, label: str, name: str, hint: str) -> None:
    rule = {"validate": "any", "input_title": label, "input_message": f"{hint}, between commas."}
    sheet.field(cell, label, None, styles.LEFT, name, rule)
