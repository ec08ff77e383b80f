"""Arrays and pandas objects as named funds, and back. Nothing here imports pandas."""

import re
from typing import Any

import numpy as np

from ..compare.calendars.frequency import Days
from ..compare.calendars.joining import side_by_side
from ..compare.funds import Funds
from ..compare.threshold import Threshold
from ..core.arguments import Floats, KappaError, Numbers, is_pandas, one_number
from ..core.panel import as_panel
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
    reasons = panel.attrs.get("unranked", {}) if is_pandas(panel) else {}
    funds = Funds(
        names,
        days,
        given.returns,
        benchmark=None if given.benchmark is None else given.benchmark[:, 0],
        unranked={place: reasons[name] for place, name in enumerate(names) if name in reasons} if reasons else {},
        openings=_openings(panel, names),
    )
    if days is not None and not (days[1:] > days[:-1]).all():
        funds = funds.during(np.argsort(days))
    return _with_dated_benchmark(funds, as_funds(benchmark)) if has_own_dates else funds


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
    return values if days is None or funds.days is None else values[np.searchsorted(funds.days, days)]


def days_of(value: Numbers) -> "Days | None":
    """None unless it has an index that gives each row a day of its own."""
    if not is_pandas(value):
        return None
    index = value.index.to_timestamp(how="end") if hasattr(value.index, "to_timestamp") else value.index
    if index.dtype.kind == "M":
        days = index.tz_localize(None).to_numpy().astype("datetime64[D]")
    elif index.dtype.kind not in "iuf" and all(re.fullmatch(r"\d{4}-\d\d(-\d\d)?", str(label)) for label in index):
        try:
            days = np.array([str(label) for label in index], "datetime64[D]")
        except ValueError:
            return None
    else:
        return None
    return days if len(np.unique(days)) == len(days) > 0 and not np.isnat(days).any() else None
