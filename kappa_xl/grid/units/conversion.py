"""Makes decimal returns of a table's values, and checks those that can hardly be right."""

import re
from typing import NamedTuple

import numpy as np

from ...compare.calendars.calendar import Openings
from ...compare.funds import Funds
from ...core.arguments import Floats, KappaError, Mask
from ...core.levels import tidy
from ...messages import Kind, Messages, Remedy, notice, warning
from .. import words
from ..cells import Objects
from ..columns.shapes import present
from ..faults import Checks
from ..options import Options
from ..region import Column, Region
from ..verdict import Role
from .odd_values import FAR_LARGER, LARGE, RUIN, odd_value, strays_in
from .placeholders import find_placeholders
from .prices import checked_prices, from_prices
from .returns import SURELY_DECIMAL, SURELY_PERCENT, settle_units
from .sizes import Sizes, size_of_most, usual_size
from .values import read_values, without
from .yields import AS_YIELD, LOG, YIELD, as_simple_returns, is_smooth_as_a_rate

_WILD = 0.045  # a usual monthly return at which a fund may really double. In a tamer one that is a slip of the keys
_ORDINARY = 0.04  # a usual return that raises no doubt about its units, even for a day
_TINY_IN_PERCENT = 0.02  # a threshold or a rate below this is more likely a decimal
_HIGHEST_YEARLY_RATE = 0.16
_CORRECT_IT = Remedy("correct it")
_IF_RIGHT = Remedy("{set} if it is right", "units", ("decimal", "percent"))


class Converted(NamedTuple):
    returns: Floats
    units: list[str]  # of each column
    prices: "Floats | None"  # NaN in the columns of returns
    openings: dict[str, Openings]


def as_returns(options: Options, is_one_of_several: bool, checks: Checks) -> Converted:
    region = checks.region
    values, marked = read_values(checks)
    table_units = "prices" if region.prices and options.units == "auto" else options.units
    if table_units == "prices" and (is_one_of_several or options.values) and (values < 0).any(axis=0).all():
        checks.messages.append(notice(Kind.UNITS, "These values cannot be prices, so they were read as returns"))
        table_units = "auto"
    if table_units == "prices" and not any(each.instruction.units or each.verdict.units for each in region.series):
        returns, units = values, np.full(len(region.series), "prices", object)
    else:
        sizes = Sizes(region, values, marked)
        units = settle_units(sizes, marked, table_units, checks)
        in_percent = units == "percent"
        returns = np.where(in_percent & ~marked, tidy(values / 100, 0.0), values) if in_percent.any() else values
        returns = _from_yields_and_logs(returns, marked, units, options, checks)
        _check_returns(returns, sizes, units, table_units != "auto", checks)
    prices, openings = None, dict[str, Openings]()
    if (is_price := units == "prices").any():
        _check_yields(is_price, checks)
        prices = checked_prices(np.where(is_price, values, np.nan), marked & is_price, checks)
        changes, openings = from_prices(region, prices, checks.messages)
        _check_changes(changes, checks)
        returns = np.where(is_price, changes, returns)
    if (overflows := np.isinf(returns)).any():
        checks.refuse_cells(overflows, "is too large to give a return", _CORRECT_IT)
    _offer_yield_for_a_refused_benchmark(values, checks)
    return Converted(returns, units.tolist(), prices, openings)


def in_own_units(region: Region, units: list[str]) -> Floats:
    """The values of a region that was read in these units, as they would be written without a percent sign."""
    values, marked = read_values(Checks(region, []))
    is_signed = marked & np.isin(units, ("percent", YIELD))
    return np.where(is_signed, tidy(100 * values, 0.0), values)


def _from_yields_and_logs(values: Floats, marked: Mask, units: Objects, options: Options, checks: Checks) -> Floats:
    is_special, region = np.isin(units, (YIELD, LOG)), checks.region
    if not is_special.any():
        return values
    table = Funds(region.names, region.days, np.where(marked & (units == YIELD), tidy(100 * values, 0.0), values))
    try:
        return as_simple_returns(table, units.tolist(), options.periods_per_year, checks.messages)
    except KappaError as error:
        (cause,) = error.messages
        checks.refuse(is_special, cause.text, *cause.remedies, can_exclude=False)
        return np.where(is_special, np.nan, values)


def _offer_yield_for_a_refused_benchmark(values: Floats, checks: Checks) -> None:
    """Its size makes a yield look like percent or prices, and either of those units would give wrong figures."""
    for place, column in enumerate(checks.region.series if checks.faults else ()):
        is_open = column.verdict.role is Role.BENCHMARK and not column.instruction.units
        if is_open and is_smooth_as_a_rate(present(values[:, place])):
            for number, fault in enumerate(checks.faults):
                if fault.labels == [column.label] and AS_YIELD not in fault.message.remedies:
                    message = fault.message._replace(remedies=(AS_YIELD, *fault.message.remedies))
                    checks.faults[number] = fault._replace(message=message)


def has_large_values(returns: Floats) -> bool:
    """A gain beyond 100%, or more large ones than the odd month that any fund may have."""
    highest = np.fmax.reduce(returns, axis=0, initial=0.0)
    return bool((highest > 1).any() or (usual_size(returns[:, highest > LARGE]) > _ORDINARY).any())


def slips_of_units(returns: Floats, series: dict[str, Floats], threshold: float) -> Messages:
    """Where the threshold, or one of these series by its name, seems to be in other units than the returns."""
    if not (series or threshold):
        return []
    usual, slips = size_of_most(returns), []
    if usual > SURELY_PERCENT and 0 < abs(threshold) < _TINY_IN_PERCENT:
        slips.append(f"the returns look like percent, so the threshold counts as only {threshold:g}%")
    for name, values in series.items():
        size, loses = usual_size(values[:, None])[0], (values < 0).any()
        # A rate never loses, and is small in any units.
        if usual > SURELY_PERCENT and 0 < size < (SURELY_DECIMAL if loses else _TINY_IN_PERCENT):
            slips.append(f"the returns look like percent, but the {name} looks like decimals")
        elif usual < SURELY_DECIMAL and size > (SURELY_PERCENT if loses else SURELY_DECIMAL):
            slips.append(f"the returns look like decimals, but the {name} looks like percent or prices")
    return [warning(Kind.UNITS, slip, Remedy("give both as decimals, where 0.012 is 1.2%")) for slip in slips]


def doubts_about_units(region: Region) -> dict[int, list[str]]:
    """By place, for returns that are taken as they are. What would be refused in a file is then a doubt too."""
    kept, series = region.kept, region.series
    is_open = [series[place].earlier is None and not series[place].instruction.units for place in kept]
    if not (any(is_open) and has_large_values(region.values())):
        return {}
    with np.errstate(all="ignore"):
        found = _doubts_among(region.keeping(kept))
    return {kept[place]: doubts for place, doubts in found.items() if is_open[place]}


def _doubts_among(region: Region) -> dict[int, list[str]]:
    checks, values = Checks(region, []), without(region.values(), find_placeholders(region.values()))
    marked = np.zeros(values.shape, bool)
    sizes = Sizes(region, values, marked)
    units = settle_units(sizes, marked, "auto", checks)
    if "percent" not in units:
        _doubt_gains(strays_in(values) & (values > 1) & (units != "prices"), checks)
    elif "decimal" in units:
        is_odd = [any(column.label in fault.labels for fault in checks.faults) for column in region.series]
        for name, others in (("percent", "decimals"), ("decimal", "percent")):
            checks.doubt(np.flatnonzero((units == name) & is_odd), f"it may be in {name} among {others}")
    else:
        return {}  # all are in percent, which the measures take as they are
    return checks.doubts


def _check_returns(returns: Floats, sizes: Sizes, units: Objects, is_chosen: bool, checks: Checks) -> None:
    series = checks.region.series
    is_told = np.array([is_chosen or bool(column.instruction.units) for column in series])
    is_checked = (units != "prices") & ~sizes.is_rate & ~sizes.is_count
    returns = returns if is_checked.all() else np.where(is_checked | sizes.is_rate, returns, np.nan)
    ruin, strays = (returns < -1) & is_checked, strays_in(returns) & is_checked
    doubled = strays & (returns > 1)
    is_wild = doubled.any() and usual_size(returns) / sizes.length_effect > _WILD
    # A gain like that says nothing against the units if other funds bear them out.
    may_be_real = is_wild & ~is_told & (is_checked & ~doubled.any(axis=0)).any()
    _doubt_gains(doubled & may_be_real, checks)
    for cells, fault in (
        (ruin, RUIN),
        (doubled & ~may_be_real, "is a gain of more than 100%"),
    ):
        if (cells & ~is_told).any():
            checks.refuse_cells(cells & ~is_told, fault, _CORRECT_IT, _IF_RIGHT)
        _warn_of(cells & is_told, fault, checks)
    _warn_of(strays & ~doubled & ~ruin, FAR_LARGER, checks)
    for place in np.flatnonzero(sizes.is_rate & ~np.isin(units, ("prices", YIELD))).tolist():
        if _is_used(series[place]):
            _check_rate(place, float(np.nanmean(returns[:, place])), sizes, bool(is_told[place]), checks)


def _is_used(column: Column) -> bool:
    return column.verdict.is_told and column.verdict.role in (Role.FUND, Role.BENCHMARK)


def _check_rate(place: int, mean: float, sizes: Sizes, is_told: bool, checks: Checks) -> None:
    """A rate that is to be used must be one for each period, where vendors mostly quote one for a year."""
    name, per_year = checks.region.series[place].name, sizes.frequencies[place].per_year
    is_headed_so = per_year > 1 and re.search(words.PER_YEAR, name, re.IGNORECASE) is not None
    if is_headed_so or mean * per_year > _HIGHEST_YEARLY_RATE:
        cause = f"{name} averages {mean:.2%} a period, which looks like a rate for a year"
        if is_told:
            checks.warn(cause, AS_YIELD)
        else:
            column = np.arange(len(sizes.usual)) == place
            checks.refuse(column, cause, AS_YIELD, _IF_RIGHT, can_exclude=False, is_of_a_value=True)
    elif per_year > 1 and words.means(name, words.anywhere("yield|ytm")):
        checks.warn(f"{name} was taken as a return for each period, but a yield is mostly quoted for a year", AS_YIELD)


def _check_yields(is_price: Mask, checks: Checks) -> None:
    """The changes of a yield are no return, so they are never subtracted."""
    for place, column in enumerate(checks.region.series):
        if column.verdict.role is Role.BENCHMARK and column.verdict.is_yield and is_price[place]:
            cause = f"the benchmark {column.name} is a yield, not a price"
            checks.refuse(np.arange(len(is_price)) == place, cause, AS_YIELD, can_exclude=False, is_of_a_value=True)


def _check_changes(changes: Floats, checks: Checks) -> None:
    strays = strays_in(changes)
    doubled = strays & (changes > 1)
    _doubt_gains(doubled, checks)
    if doubled.any():
        _warn_of(doubled, "is a gain of more than 100% on the price before", checks)
    else:
        _warn_of(strays, FAR_LARGER, checks)


def _doubt_gains(cells: Mask, checks: Checks) -> None:
    for place in np.flatnonzero(cells.any(axis=0)).tolist():
        checks.doubt([place], f"it gains more than 100% in {checks.region.when(int(cells[:, place].argmax()))}")


def _warn_of(cells: Mask, fault: str, checks: Checks) -> None:
    if cells.any():
        names = checks.names(np.asarray(cells.any(axis=0)))
        checks.messages.append(odd_value(checks.region.quote(cells), fault, names))
