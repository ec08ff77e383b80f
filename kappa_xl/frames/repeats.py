"""A period that stands twice in a DataFrame, as it does after `concat` with a delivery that overlaps."""

import numpy as np

from ..compare.calendars.frequency import frequency_of
from ..compare.funds import Funds
from ..core.arguments import KappaError, Numbers, is_pandas
from ..grid.periods.order import period_keys
from ..grid.periods.repeats import sharing_a_key
from ..messages import Kind, Messages, Remedy, warning
from .inputs import days_in

_WAYS_OUT = Remedy("remove all but one of them"), Remedy("drop the dates if each row is a period of its own")


def check_repeats(panel: Numbers, funds: Funds, messages: Messages) -> None:
    """Other values for one period are refused, as in a file. Plain copies may be a resample, and get a warning."""
    if funds.days is not None:
        _check_months(funds.with_benchmark_last())
    elif is_pandas(panel) and panel.index.has_duplicates and days_in(panel.index) is not None:
        _check_dates(panel, messages)


def _check_months(table: Funds) -> None:
    assert table.days is not None
    keys = period_keys(table.days, lambda: ~np.isnan(table.returns))
    for rows in sharing_a_key(np.arange(len(keys)), keys)[:1]:
        fund = np.count_nonzero(~np.isnan(table.returns[rows]), axis=0).argmax()
        has_return = ~np.isnan(table.returns[:, fund])
        _, once_a_month = np.unique(keys[has_return], return_index=True)
        frequency = frequency_of(table.days[has_return][once_a_month])
        if frequency and frequency.months:  # dates without a rule may fall anywhere
            dates = " and ".join(map(table.when, rows[has_return[rows]].tolist()))
            raise KappaError(f"{dates} are in one month, but the returns are {frequency.name}", *_WAYS_OUT)


def _check_dates(panel: Numbers, messages: Messages) -> None:
    by_date = panel[panel.index.duplicated(keep=False)].groupby(level=0)
    if (restated := _first_above_one(by_date.nunique())) is not None:
        raise KappaError(f"the period {restated} appears more than once, with different returns", *_WAYS_OUT)
    if (copied := _first_above_one(by_date.count())) is not None:
        counted = f"the period {copied} appears more than once, so every row counts and the dates are not used"
        messages.append(warning(Kind.DATES, counted, *_WAYS_OUT))


def _first_above_one(counts: Numbers) -> str | None:
    dates = counts.index[(counts > 1).any(axis=1) if counts.ndim == 2 else counts > 1]
    return str(dates[0]).removesuffix(" 00:00:00") if len(dates) else None
