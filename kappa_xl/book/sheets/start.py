"""What this is, how to use it, and whether the add-in answers."""

from .. import styles
from ..canvas import Sheet, Text
from ..plan import Plan

_STEPS = (
    "On Returns, clear what is there and paste your own at A1: names in row 1, dates in column A, 1.2% or 0.012.",
    "On Ranking, set the threshold, the order, a benchmark if you want one, and the measure to sort by.",
    "Read the ranking, and the note beside each fund. No formula needs editing.",
)


def build(sheet: Sheet, plan: Plan, contents: dict[str, str]) -> None:
    sheet.widths({"A": 20, "B": 104})
    sheet.heading(
        "kappa-xl",
        "Ranks funds by return per unit of downside risk: Kappa, Omega, Sortino, Stutzer and Lambda.",
        "Every result is a live formula, per period and never annualised. Blue figures on yellow are inputs.",
        Text(plan.source),
    )
    sheet.put("A6", "Three steps", styles.SECTION)
    for row, step in enumerate(_STEPS, 7):
        sheet.across(f"A{row}", [f"Step {row - 6}", step])

    sheet.put("A11", "Is the add-in answering?", styles.SECTION)
    sheet.put("A12", "Test formula")
    # NOW makes the test run again whenever the file is opened for editing.
    sheet.put("B12", "=KAPPA({-0.1;0.02;0.01;0.03},2,0)+0*NOW()", styles.TWO | styles.LEFT)
    sheet.put("A13", "Right answer?")
    sheet.put("B13", '=IF(IFERROR(ABS(B12+0.2),1)<0.000001,"Yes","No")', {"bold": True}, "AddInAnswers")
    sheet.put(
        "B14",
        '=IF(AddInAnswers="Yes","As of the last calculation. Protected View shows stored values and cannot tell.",'
        '"Stored values can be read, but changes need the add-in. Run the installer, or: kappa-xl doctor")',
        styles.NOTE,
    )
    sheet.shade("B13:B14", '=$B$13<>"Yes"', styles.WARNING)

    sheet.put("A16", "Sheets", styles.SECTION)
    for row, (name, purpose) in enumerate(contents.items(), 17):
        sheet.raw.write_url(f"A{row}", f"internal:'{name}'!A1", string=name)
        sheet.put(f"B{row}", purpose)
    sheet.raw.print_area(f"A1:B{17 + len(contents)}")
