"""Makes decimal returns of a table's values, and checks those that can hardly be right."""

from typing import NamedTuple

import numpy as np

from ...compare.calendars.calendar import Openings
from ...core.arguments import Floats, Mask
from ...core.levels import tidy
from ..cells import Objects
from ..faults import Checks
from ..options import Options
from ..verdict import Role
from .prices import checked_prices, from_prices
from .returns import question, settle_units
from .sizes import Sizes, usual_size
from .values import read_values

_LARGE, _TIMES_THE_USUAL = 0.3, 20  # a return that is both stands out
_WILD = 0.045  # a usual monthly return at which a fund may really double. In a tamer one that is a slip of the keys
_HIGHEST_YEARLY_RATE = 0.16
_IF_RIGHT = "correct it, or pass --units decimal or percent if it is right"


class Converted(NamedTuple):
    returns: Floats
    units: list[str]  # of each column
    prices: "Floats | None"  # NaN in the columns of returns
    openings: dict[str, Openings]


def as_returns(options: Options, is_one_of_several: bool, checks: Checks) -> Converted:
    body = checks.body
    values, marked = read_values(checks)
    table_units = "prices" if body.prices and options.units == "auto" else options.units
    if table_units == "prices" and (is_one_of_several or options.values) and (values < 0).any(axis=0).all():
        checks.notices.append("These values cannot be prices, so they were read as returns.")
        table_units = "auto"
    if table_units == "prices" and not any(each.wish.units or each.verdict.units for each in body.series):
        returns, units = values, np.full(len(body.series), "prices", object)
    else:
        sizes = Sizes(body, values, marked)
        units = settle_units(sizes, marked, table_units, checks)
        in_percent = units == "percent"
        returns = np.where(in_percent & ~marked, tidy(values / 100, 0.0), values) if in_percent.any() else values
        _check_returns(returns, sizes, units, table_units != "auto", checks)
    prices, openings = None, dict[str, Openings]()
    if (is_price := units == "prices").any():
        prices = checked_prices(np.where(is_price, values, np.nan), marked & is_price, checks)
        changes, openings = from_prices(body, prices, checks.notices)
        _check_changes(changes, checks)
        returns = np.where(is_price, changes, returns)
    if (overflows := np.isinf(returns)).any():
        checks.refuse_cells(overflows, "is too large to give a return", "correct it")
    return Converted(returns, units.tolist(), prices, openings)


def _check_returns(returns: Floats, sizes: Sizes, units: Objects, is_chosen: bool, checks: Checks) -> None:
    series = checks.body.series
    is_told = np.array([is_chosen or bool(column.wish.units) for column in series])
    is_checked = (units != "prices") & ~sizes.is_rate & ~sizes.is_count
    returns = returns if is_checked.all() else np.where(is_checked | sizes.is_rate, returns, np.nan)
    ruin, strays = (returns < -1) & is_checked, _strays(returns) & is_checked
    doubled = strays & (returns > 1)
    is_wild = sizes.monthly / np.where(units == "percent", 100, 1) > _WILD
    if doubled.any():
        is_wild |= usual_size(returns) / sizes.length_effect > _WILD
    # A gain like that says nothing against the units if other funds bear them out.
    may_be_real = is_wild & ~is_told & (is_checked & ~doubled.any(axis=0)).any()
    _doubt_gains(doubled & may_be_real, checks)
    for cells, fault in (
        (ruin, "is a loss of more than 100%"),
        (doubled & ~may_be_real, "is a gain of more than 100%"),
    ):
        if (cells & ~is_told).any():
            checks.refuse_cells(cells & ~is_told, fault, _IF_RIGHT)
        if (cells & is_told).any():
            checks.warn(f"{checks.body.quote(cells & is_told)} {fault}")
    if (others := strays & ~doubled & ~ruin).any():
        checks.warn(f"{checks.body.quote(others)} is far larger than that fund's other returns")
    for place in np.flatnonzero(sizes.is_rate).tolist():
        _check_rate(place, float(np.nanmean(returns[:, place])), sizes, bool(is_told[place]), checks)


def _check_rate(place: int, mean: float, sizes: Sizes, is_told: bool, checks: Checks) -> None:
    """A rate that is to be used must be one for each period, where vendors mostly quote one for a year."""
    column = checks.body.series[place]
    is_used = column.verdict.is_told and column.verdict.role in (Role.FUND, Role.BENCHMARK)
    if is_used and mean * sizes.frequencies[place].per_year > _HIGHEST_YEARLY_RATE:
        cause = f"{column.name} averages {mean:.2%} a period, which looks like a rate for a year"
        advice = "convert it, or pass --units decimal or percent if it is right"
        question(checks, is_told, np.arange(len(sizes.usual)) == place, cause, advice, can_exclude=False)


def _check_changes(changes: Floats, checks: Checks) -> None:
    strays = _strays(changes)
    _doubt_gains(strays & (changes > 1), checks)
    if (doubled := strays & (changes > 1)).any():
        checks.warn(f"{checks.body.quote(doubled)} is a gain of more than 100% on the price before")
    elif strays.any():
        checks.warn(f"{checks.body.quote(strays)} is far larger than that fund's other returns")


def _doubt_gains(cells: Mask, checks: Checks) -> None:
    for place in np.flatnonzero(cells.any(axis=0)).tolist():
        checks.doubt([place], f"it gains more than 100% in {checks.body.when(int(cells[:, place].argmax()))}")


def _strays(returns: Floats) -> Mask:
    large = np.flatnonzero((np.abs(returns) > _LARGE).any(axis=0))
    strays = np.zeros(returns.shape, bool)
    strays[:, large] = np.abs(returns[:, large]) > np.maximum(_LARGE, _TIMES_THE_USUAL * usual_size(returns[:, large]))
    return strays
