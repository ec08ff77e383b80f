"""Finds the totals that stand among the months under a bare 2021 or Q1 2021, and would pass for its last month."""

import numpy as np

from ...compare.calendars.frequency import QUARTERLY, YEARLY, Days, Frequency, period_numbers, years_of
from ...core.arguments import Floats, Indices, KappaError, Mask
from ...core.levels import is_level, looks_like_prices
from ...messages import Kind, Messages, notice
from ..block import possible_totals
from ..cells import Grid
from ..dates import names_a_quarter
from ..options import Options
from .repeats import quoted
from .timeline import Timeline

_SLACK = 0.05  # of a period's usual swing, which allows for rounded returns


def without_subtotals(
    grid: Grid, line: Timeline, rows: Indices, columns: Indices, days: Days, options: Options, messages: Messages
) -> Mask:
    """Which rows to keep. Once one year or quarter adds up, the others are totals too, even without their months."""
    kept = np.ones(len(rows), bool)
    if line.counted or options.prices:
        return kept
    is_year = grid.values[rows, line.column] == years_of(days)
    is_quarter = np.array(list(map(names_a_quarter, grid.cells[rows, line.column])))

    def are_totals(labelled: Mask, finer: Mask, frequency: Frequency) -> bool:
        if not (labelled.any() and finer.any()):
            return False
        # A price under a bare year is that year's last, and no total.
        is_price = (
            is_level
            if any(instruction.units == "prices" for _, instruction in options.fund_list)
            else looks_like_prices
        )
        of_returns = columns[[not is_price(grid.values[rows, column]) for column in columns]]
        periods, overlapping = period_numbers(days, frequency), []
        for place in np.flatnonzero(labelled).tolist():
            within = finer & (periods == periods[place])
            totals, parts = grid.values[rows[place], of_returns], grid.values[np.ix_(rows[within], of_returns)]
            has_both = ~np.isnan(totals) & ~np.isnan(parts).all(axis=0)
            if _adds_up(totals[has_both], np.nan_to_num(parts[:, has_both])):
                return True
            if has_both.any() and days[place] not in days[within]:  # or else it is a repeated period
                overlapping.append(rows[place])
        if overlapping:
            cause = f"{quoted(grid, overlapping, line.column)} covers other periods, but is not their total"
            raise KappaError(f"{cause}; correct the date, or label it as a total")
        return False

    for labelled, frequency in ((is_quarter, QUARTERLY), (is_year, YEARLY)):
        if are_totals(labelled, kept & ~labelled & ~is_year, frequency):
            messages.append(
                notice(
                    Kind.LAYOUT,
                    f"{quoted(grid, rows[labelled], line.column, most=3)}: left out as totals of other periods",
                )
            )
            kept &= ~labelled
    return kept


def _adds_up(totals: Floats, parts: Floats) -> bool:
    """For most funds: the sum, or compounded as decimals or in percent."""
    with np.errstate(all="ignore"):
        fits = (np.abs(possible_totals(parts.T) - totals) < _SLACK * np.linalg.norm(parts, axis=0)).any(axis=0)
    return bool(2 * fits.sum() > len(fits))
