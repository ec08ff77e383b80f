"""Named funds by periods: what the reader gives and the ranking takes."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..core.arguments import Floats, Indices, Mask, Numbers, is_pandas
from ..core.panel import as_panel
from .calendars.calendar import Openings
from .calendars.frequency import Days


class Funds(NamedTuple):
    names: list[Any]
    days: "Days | None"  # oldest first
    returns: Floats  # periods by funds, NaN where missing
    origin: str = ""  # for messages: the file or the cells that they came from
    benchmark: "Floats | None" = None  # a return for each period
    benchmark_name: str = ""
    unranked: Mapping[int, str] = {}  # the columns that are listed but are no fund, and why
    openings: Mapping[Any, Openings] = {}  # by name, where the returns were taken from prices

    def during(self, periods: "slice | Mask | Indices") -> "Funds":
        days, benchmark = (None if each is None else each[periods] for each in (self.days, self.benchmark))
        return self._replace(days=days, returns=self.returns[periods], benchmark=benchmark)  # type: ignore[arg-type]

    def present(self) -> Mask:
        """Where a fund has a return, and the benchmark too."""
        found = ~np.isnan(self.returns)
        return found if self.benchmark is None else found & ~np.isnan(self.benchmark)[:, None]

    def against(self, place: int) -> "Funds":
        """The other funds, with this one as their benchmark."""
        return self._replace(
            names=self.names[:place] + self.names[place + 1 :],
            returns=np.delete(self.returns, place, axis=1),
            benchmark=self.returns[:, place],
            benchmark_name=self.names[place],
            unranked={fund - (fund > place): reason for fund, reason in self.unranked.items() if fund != place},
        )

    def only(self, places: Indices) -> "Funds":
        """These funds, all of which take part."""
        return self._replace(
            names=[self.names[place] for place in places], returns=self.returns[:, places], unranked={}
        )

    def when(self, period: int) -> str:
        return f"period {period + 1}" if self.days is None else str(self.days[period])


def as_funds(panel: Numbers, benchmark: Numbers = None) -> Funds:
    """From an array or a pandas object, whose index may hold the dates in any order."""
    given = as_panel(panel, benchmark)
    count = given.returns.shape[1]
    names = [f"Fund {place + 1}" for place in range(count)] if given.labels is None else list(given.labels)
    reasons = panel.attrs.get("unranked", {}) if is_pandas(panel) else {}
    funds = Funds(
        names,
        _days_of(panel.index) if is_pandas(panel) else None,
        given.returns,
        benchmark=None if given.benchmark is None else given.benchmark[:, 0],
        unranked={place: reasons[name] for place, name in enumerate(names) if name in reasons} if reasons else {},
    )
    if funds.days is None or (funds.days[1:] > funds.days[:-1]).all():
        return funds
    return funds.during(np.argsort(funds.days))


def shaped_like(panel: Numbers, values: Floats) -> Numbers:
    """Periods by funds, oldest first, in the form and order that `as_funds` was given."""
    if not is_pandas(panel):
        return values[:, 0] if np.ndim(panel) == 1 else values
    if (days := _days_of(panel.index)) is not None and not (days[1:] > days[:-1]).all():
        values = values[np.argsort(np.argsort(days))]
    if panel.ndim == 1:
        return type(panel)(values[:, 0], panel.index, name=panel.name)
    frame = type(panel)(values, panel.index, panel.columns)
    frame.attrs.update(panel.attrs)
    return frame


def _days_of(index: Any) -> "Days | None":
    """None unless the index gives each row a day of its own."""
    if hasattr(index, "to_timestamp"):
        index = index.to_timestamp(how="end")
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
