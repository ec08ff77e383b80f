"""A period that stands twice in a DataFrame, as it does after `concat` with a delivery that overlaps."""

import numpy as np

from ..compare.calendars.calendar import read_calendar
from ..compare.calendars.frequency import frequency_of
from ..compare.funds import Funds
from ..core.arguments import KappaError, Numbers, is_pandas
from ..grid.periods.order import period_keys
from ..grid.periods.repeats import sharing_a_key
from ..messages import Kind, Messages, Remedy, guess, warning
from .inputs import days_in

_REMOVE, _DROP_DATES = Remedy("remove all but one of them"), Remedy("drop the dates if each row is a period of its own")


def without_copies(panel: Numbers, beside: list[Numbers], messages: Messages) -> list[Numbers]:
    """The panel, and then the benchmark and the index, each of which may be None, a label or a series."""
    kept = _without_copies(panel, messages)
    return [kept, *(_beside(series, panel, kept) for series in beside)]


def _without_copies(table: Numbers, messages: Messages) -> Numbers:
    """As in a file, a copy is left out, and other values for a date are refused. Shuffled rows may be a resample."""
    days = days_in(table.index) if is_pandas(table) and table.index.has_duplicates else None
    if days is None or np.isnat(days).any():
        return table
    by_date = table.groupby(level=0, sort=False)
    if (restated := _first_above_one(by_date.nunique())) is not None:
        raise KappaError(f"the period {restated} appears more than once, with different returns", _REMOVE, _DROP_DATES)
    if (copied := _first_above_one(by_date.count())) is None:
        return table
    steps = np.diff(days[~table.index.duplicated()]).astype(int)
    if min((steps > 0).sum(), (steps < 0).sum()) > 1:
        counted = f"the rows are shuffled and {copied} appears more than once, so every row counts and has no date"
        messages.append(warning(Kind.DATES, counted, Remedy("sort them by date if the repeats are copies")))
        return table
    messages.append(
        guess(Kind.DATES, f"Rows such as {copied} were left out as repeats with the same values", _DROP_DATES)
    )
    merged = by_date.first()
    merged.attrs = table.attrs
    return merged


def _beside(series: Numbers, given: Numbers, kept: Numbers) -> Numbers:
    if is_pandas(series):
        return _without_copies(series, [])
    is_by_position = kept is not given and np.shape(series)[:1] == (len(given),)
    return np.asarray(series)[~given.index.duplicated()] if is_by_position else series


def check_months(funds: Funds) -> None:
    """Refuses two dates of one month in a history that is otherwise monthly or coarser."""
    if (days := funds.days) is None:
        return
    keys = period_keys(days, lambda: ~np.isnan(funds.with_benchmark_last().returns))
    for rows in sharing_a_key(np.arange(len(keys)), keys)[:1]:
        returns = funds.with_benchmark_last().returns
        has_return = ~np.isnan(returns[:, np.count_nonzero(~np.isnan(returns[rows]), axis=0).argmax()])
        own_days, (_, once_a_month) = days[has_return], np.unique(keys[has_return], return_index=True)
        frequency = frequency_of(own_days[once_a_month])
        turns_finer = len(read_calendar(own_days, days, dated=True).frequencies) > 1
        if frequency and frequency.months and not turns_finer:
            dates = " and ".join(map(funds.when, rows[has_return[rows]].tolist()))
            raise KappaError(f"{dates} are in one month, but the returns are {frequency.name}", _REMOVE, _DROP_DATES)


def _first_above_one(counts: Numbers) -> str | None:
    dates = counts.index[(counts > 1).any(axis=1) if counts.ndim == 2 else counts > 1]
    return str(dates[0]).removesuffix(" 00:00:00") if len(dates) else None
