"""What this is, how to use it, and whether the add-in answers."""

from .. import styles
from ..add_in_status import NOT_LOADED, ON_WINDOWS, OUT_OF_DATE, why_no_answer
from ..canvas import Sheet, Text, quoted
from ..contents import Contents

STORED_VALUES = "As of the last calculation. Protected View shows stored values and cannot tell."
_STEPS = (
    "On Returns, clear what is there and paste your own at A1: names in row 1, dates in column A, 1.2% or 0.012.",
    "On Ranking, set the period, the threshold, the order, a benchmark if you want one, and the measure to sort by.",
    "Read the line at the top of Ranking, then the funds. A new row or column on Returns needs no other edit.",
)
_EACH_MONTH = (
    "Paste Review's values on Published, paste the delivery under the history on Returns, read Changes, print."
)


def build(sheet: Sheet, contents: Contents) -> None:
    introduce(sheet, contents)
    sheet.across("A10", ["Each month", _EACH_MONTH])
    sheet.raw.set_row(10, 30)
    sheet.put("A11", "Is the add-in answering?", styles.SECTION)
    sheet.put("A12", "Test formula")
    # NOW makes the test run again whenever the file is opened for editing.
    sheet.put("B12", "=KAPPA({-0.1;0.02;0.01;0.03},2,0)+0*NOW()", styles.TWO | styles.LEFT, "AskedForKappa")
    sheet.put("A13", "Right answer?")
    answers = '=IF(AND(IFERROR(ABS(B12+0.2),1)<0.000001,ISTEXT(AskedForReview)),"Yes","No")'
    sheet.put("B13", answers, styles.BOLD, "AddInAnswers")
    why_not = why_no_answer("AskedWhy", f'{quoted(NOT_LOADED)}&" "&{quoted(ON_WINDOWS)}', quoted(OUT_OF_DATE))
    sheet.put("B14", f'=IF(AddInAnswers="Yes","{STORED_VALUES}",{why_not})', styles.NOTE | styles.WRAP)
    sheet.raw.set_row(13, 62)
    sheet.shade("B13:B14", '=$B$13<>"Yes"', styles.WARNING)

    list_sheets(sheet, 16)


def introduce(sheet: Sheet, contents: Contents) -> None:
    sheet.widths({"A": 20, "B": 104})
    sheet.heading(
        "kappa-xl",
        "Ranks funds by return per unit of downside risk: Kappa, Omega, Sortino, Stutzer and Lambda.",
        "Every result is a live formula, and is per period unless it says annual. Blue figures on yellow are inputs.",
        Text(contents.source),
    )
    sheet.put("A6", "Three steps", styles.SECTION)
    for row, step in enumerate(_STEPS, 7):
        sheet.across(f"A{row}", [f"Step {row - 6}", step])


def list_sheets(sheet: Sheet, top: int) -> None:
    sheet.put(f"A{top}", "Sheets", styles.SECTION)
    others = [each for each in sheet.book.sheets.values() if each is not sheet]
    for row, other in enumerate(others, top + 1):
        sheet.raw.write_url(f"A{row}", f"internal:'{other.name}'!A1", string=other.name)
        sheet.put(f"B{row}", other.purpose)
    sheet.raw.print_area(f"A1:B{top + len(others)}")
    sheet.raw.fit_to_pages(1, 1)
