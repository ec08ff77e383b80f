"""Arrays and pandas objects as named funds, and back. Nothing here imports pandas."""

import re
from typing import Any

import numpy as np

from ..compare.calendars.frequency import YEARLY, Days, period_end
from ..compare.calendars.joining import side_by_side
from ..compare.funds import Funds
from ..compare.threshold import Threshold
from ..core.arguments import Floats, KappaError, Numbers, is_pandas, one_number
from ..core.panel import as_panel
from ..grid import words
from ..grid.dates import FIRST_YEAR, LAST_YEAR
from ..grid.thresholds import read_threshold


def as_threshold(tau: Numbers) -> Threshold:
    return read_threshold(tau) if isinstance(tau, str) else Threshold(one_number(tau, "tau"))


def as_funds(panel: Numbers, benchmark: Numbers = None) -> Funds:
    """A pandas index may hold the dates, in any order. A dated benchmark may have dates of its own."""
    days, own_days = days_of(panel), days_of(benchmark)
    has_own_dates = days is not None and own_days is not None
    given = as_panel(panel, None if has_own_dates else benchmark)
    count = given.returns.shape[1]
    names = [f"Fund {place + 1}" for place in range(count)] if given.labels is None else list(given.labels)
    funds = Funds(
        names,
        days,
        given.returns,
        benchmark=None if given.benchmark is None else given.benchmark[:, 0],
        openings=_openings(panel, names),
    )
    if days is not None and not (days[1:] > days[:-1]).all():
        funds = _on_one_row_a_day(funds, days)
    return _with_dated_benchmark(funds, as_funds(benchmark)) if has_own_dates else funds


def heading_of(label: Any) -> str:
    return " ".join(map(str, label)) if isinstance(label, tuple) else str(label)


def index_column(panel: Numbers, index: Numbers) -> Funds:
    """A series on the panel's periods. It takes the name of a column that it equals, and never that of another."""
    try:
        beside = as_funds(panel, index)
    except KappaError as error:
        raise error.after("the index must meet the returns as a benchmark does, and a ") from None
    name, returns = getattr(index, "name", None) or "Index", np.asarray(beside.benchmark)
    if (place := beside.place_of_equal(returns)) is not None:
        name = beside.names[place]
    elif name in beside.names:
        name = f"{name} (index)"
    return Funds([name], beside.days, returns[:, None], openings={name: beside.openings.get(beside.benchmark_name, {})})


def with_column(funds: Funds, column: Funds) -> Funds:
    table, count = funds.with_benchmark_last(), len(funds.names)
    if funds.days is None:
        joined = table._replace(returns=np.column_stack([table.returns, column.returns]))
    else:
        joined = side_by_side([table, column])
    return funds._replace(
        names=[*funds.names, *column.names],
        days=joined.days,
        returns=joined.returns[:, [*range(count), -1]],
        benchmark=None if funds.benchmark is None else joined.returns[:, count],
        openings={**funds.openings, **column.openings},
    )


def _openings(panel: Numbers, names: list[Any]) -> dict[Any, dict[str, str]]:
    """As `read_returns` left them."""
    known = panel.attrs.get("openings", {}) if is_pandas(panel) else {}
    if not known:
        return {}
    labels = [panel.name] if panel.ndim == 1 else names
    return {name: known[label] for name, label in zip(names, labels, strict=True) if label in known}


def _with_dated_benchmark(funds: Funds, benchmark: Funds) -> Funds:
    if len(benchmark.names) != 1:
        raise KappaError("benchmark must be one series. For a fixed rate use tau")
    if np.isinf(benchmark.returns).any():
        raise KappaError("benchmark must be finite; use NaN for a missing period")
    assert funds.days is not None and benchmark.days is not None
    if funds.days[-1] < benchmark.days[0] or benchmark.days[-1] < funds.days[0]:
        raise KappaError("benchmark and returns are labelled with different periods, of which they share none")
    both = side_by_side([funds, benchmark])
    openings = {**funds.openings, funds.benchmark_name: benchmark.openings.get(benchmark.names[0], {})}
    return funds._replace(
        days=both.days, returns=both.returns[:, :-1], benchmark=both.returns[:, -1], openings=openings
    )


def shaped_like(panel: Numbers, values: Floats, funds: Funds) -> Numbers:
    """Values in the rows and columns of `funds`, in the form and order of the panel that those came from."""
    if not is_pandas(panel):
        return values[:, 0] if np.ndim(panel) == 1 else values
    values = in_order_of(panel, values, funds)
    if panel.ndim == 1:
        return type(panel)(values[:, 0], panel.index, name=panel.name)
    frame = type(panel)(values, panel.index, panel.columns)
    frame.attrs.update({key: value for key, value in panel.attrs.items() if key != "openings"})
    return frame


def in_order_of(panel: Numbers, values: Floats, funds: Funds) -> Floats:
    days = days_of(panel)
    if days is None or funds.days is None:
        return values
    return np.where(np.isnan(as_panel(panel).returns), np.nan, values[np.searchsorted(funds.days, days)])


def days_of(value: Numbers) -> "Days | None":
    """The day of each row. None unless a pandas index gives one, and no fund has two values for a day."""
    days = days_in(value.index) if is_pandas(value) and len(value) else None
    if days is None or np.isnat(days).any():
        return None
    if len(np.unique(days)) == len(days):
        return days
    if (value.notna().groupby(days).sum() > 1).to_numpy().any():
        return None
    if getattr(value.index, "tz", None) is not None:
        raise KappaError("the funds seem to be of different time zones; give each its local dates before joining them")
    return days


def days_in(index: Any) -> "Days | None":
    if hasattr(index, "to_timestamp"):
        index = index.to_timestamp(how="end")
    if index.dtype.kind == "M":
        return index.tz_localize(None).to_numpy().astype("datetime64[D]")
    if index.dtype.kind in "iu" and _are_years(index):
        return period_end((index.to_numpy(np.int64) - 1970).astype("datetime64[Y]"), YEARLY)
    if index.dtype.kind in "iuf" or not all(re.fullmatch(r"\d{4}-\d\d(-\d\d)?", str(label)) for label in index):
        return None
    try:
        return np.array([str(label) for label in index], "datetime64[D]")
    except ValueError:
        return None


def _are_years(index: Any) -> bool:
    """Rows 1950 to 2010 of a long table are not, so a plain count must be named as years."""
    in_range = index.is_unique and index.min() >= FIRST_YEAR and index.max() <= LAST_YEAR
    is_a_run = type(index).__name__ != "RangeIndex" and index.max() - index.min() == len(index) - 1
    return bool(in_range and (is_a_run or words.means(index.name, words.YEAR)))


def _on_one_row_a_day(funds: Funds, days: Days) -> Funds:
    """Oldest first. Funds that are stamped with different times of day have a row each."""
    ordered = funds.during(np.argsort(days, kind="stable"))
    different, starts = np.unique(np.sort(days), return_index=True)
    if len(different) == len(days):
        return ordered
    benchmark = None if ordered.benchmark is None else np.fmax.reduceat(ordered.benchmark, starts)
    return ordered._replace(days=different, returns=np.fmax.reduceat(ordered.returns, starts), benchmark=benchmark)
