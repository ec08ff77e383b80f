"""Decides from the values whether they are decimals or percentages, and converts them to decimals."""

import numpy as np

from ...compare.calendars.frequency import MONTHLY, Frequency
from ...compare.calendars.schedule import schedule_of
from ...compare.funds import Funds
from ...core.arguments import Floats, KappaError, Mask
from ...core.levels import tidy
from ..table_body import Body

# Bounds on a fund's usual size of monthly return, the upper quartile of the absolute values.
_SURELY_DECIMAL, _DIVIDE, _SURELY_PERCENT = 0.1, 0.25, 0.5
_ENOUGH_PERIODS = 6
_HIGHEST_YEARLY_RATE = 0.16
_IF_RIGHT = "correct it, or pass --units decimal or percent if it is right"


def as_decimals(
    body: Body, values: Floats, marked: Mask, units: str, rates: list[int], notices: list[str]
) -> tuple[Floats, str]:
    """Decimal returns, and the units that the cells without a percent sign were read in.

    The columns in `rates` are small in any units and are not ranked, so they have no say.
    """
    chosen = units != "auto"
    doubts: list[str] = []
    bare = np.where(marked, np.nan, values)
    bare[:, rates] = np.nan
    size = _quantile(np.where(bare == 0, np.nan, np.abs(bare)), 0.75)
    frequencies = _frequencies(body, values)
    # About how much larger the returns of each fund's periods are than monthly ones.
    length_effect = (np.array([each.shortest for each in frequencies]) / MONTHLY.shortest) ** 0.35
    if np.isnan(size).all():
        units = "decimal"
    else:
        monthly = size / length_effect
        _check_for_prices(body, bare, size, length_effect, doubts, notices)
        if not chosen:
            units = (
                _beside_percent_signs(body, values, marked, size) if marked.any() else _by_size(bare, monthly, notices)
            )
            if units == "percent":
                notices.append("The values were read as percent (1.2 is 1.2%); --units overrides this.")
        _check_one_unit(body, bare, monthly, units, doubts, notices)
    returns = np.where(marked, values, tidy(values / 100, 0.0)) if units == "percent" else values
    check_extremes(
        body, np.where(np.isin(np.arange(len(size)), rates), np.nan, returns) if rates else returns, doubts, notices
    )
    _check_rates(body, returns, {place: frequencies[place] for place in rates}, doubts)
    if doubts and not chosen:
        raise KappaError(doubts[0])
    notices.extend(f"Warning: {doubt.split(';')[0]}." for doubt in doubts)
    return returns, units


def _frequencies(body: Body, values: Floats) -> list[Frequency]:
    """Each fund's own; monthly where its dates show none."""
    found = [MONTHLY] * len(body.series)
    for group in schedule_of(Funds(body.names, body.days, values)).groups:
        if (frequency := group.calendar.kind[-1]).per_year:
            for place in group.places.tolist():
                found[place] = frequency
    return found


def _quantile(values: Floats, share: float) -> Floats:
    """Of each column, without its NaN; numpy's own takes a slow path for every column that has one."""
    count = (~np.isnan(values)).sum(axis=0)
    if not len(values):
        return np.full(values.shape[1], np.nan)
    return np.sort(values, axis=0)[np.ceil(share * np.maximum(count - 1, 0)).astype(int), np.arange(values.shape[1])]


def _check_for_prices(
    body: Body, bare: Floats, size: Floats, length_effect: Floats, doubts: list[str], notices: list[str]
) -> None:
    """Levels are always positive and move little against their size."""
    positive = ~(bare <= 0).any(axis=0) & (size > _SURELY_DECIMAL)
    if not positive.any():
        return
    moves = np.full(len(size), np.inf)
    own_order = np.argsort(np.isnan(bare[:, positive]), axis=0, kind="stable")  # each fund's values without its blanks
    logs = np.log(np.take_along_axis(bare[:, positive], own_order, axis=0))
    moves[positive] = _quantile(np.abs(np.diff(logs, axis=0)), 0.5)
    levels = positive & ((moves < 0.2) | (size > 20 * np.maximum(length_effect, 1)))
    name = body.names[int(levels.argmax())]
    if levels[~np.isnan(size)].all():
        doubts.append(
            "the values look like price levels; pass --units prices if so, or else --units decimal or percent"
        )
    elif (high := levels & (size > 5)).any():
        doubts.append(
            f"{body.names[int(high.argmax())]} looks like price levels among returns; leave it out with --exclude, "
            "or read it alone with --funds and --units prices"
        )
    elif (levels & (size > 0.8)).any():
        notices.append(f"Warning: {name} is never negative and barely moves; check that it is not a price or a yield.")


def _by_size(bare: Floats, size: Floats, notices: list[str]) -> str:
    usual = float(np.nanmedian(size, axis=None))
    decimals, percents = (size < _SURELY_DECIMAL).sum(), (size > _SURELY_PERCENT).sum()
    if decimals or percents:
        # Cash is small in any units, so only a fund that sometimes loses speaks for decimals against percent.
        small_losers = ((size < _SURELY_DECIMAL) & (bare < 0).any(axis=0)).sum()
        return "percent" if percents > small_losers else "decimal"
    units = "percent" if usual > _DIVIDE or (bare < -1).any() else "decimal"
    notices.append(f"Warning: the values could be decimals or percent; {units} was assumed. See --units.")
    return units


def _beside_percent_signs(body: Body, values: Floats, marked: Mask, size: Floats) -> str:
    """Bare numbers take whichever unit makes them the size of the ones with a sign."""
    signed = np.abs(values[marked & (values != 0)])
    ratio = np.nanmedian(size) / (np.quantile(signed, 0.75) if signed.size else 0.02)
    if 6 < ratio < 15:
        bare = ~marked & (np.abs(values) > 0)
        raise KappaError(f"{body.quote(bare)} has no percent sign, unlike others; add it, or pass --units")
    return "percent" if ratio >= 15 else "decimal"


def _check_one_unit(body: Body, bare: Floats, size: Floats, units: str, doubts: list[str], notices: list[str]) -> None:
    if units == "decimal":
        odd = size > max(1.5 * _SURELY_DECIMAL, 6 * float(np.nanmin(size)))
        odd &= (size > _SURELY_PERCENT) | (size > 6 * np.nanmedian(size))
        sure, looks = size > _SURELY_PERCENT, "percent among decimals"
    else:
        odd = (size < _SURELY_DECIMAL) & (10 * size < np.nanmax(size))
        sure, looks = np.asarray((bare < 0).any(axis=0)), "decimals among percent"
    sure = sure & odd & ((~np.isnan(bare)).sum(axis=0) >= _ENOUGH_PERIODS)
    if sure.any():
        doubts.append(
            f"{_listed(body, sure)} looks like {looks}; convert it, leave it out with --exclude, "
            f"or pass --units {units} if it is right"
        )
    elif odd.any():
        notices.append(f"Warning: {_listed(body, odd)} may be {looks}.")


def _check_rates(body: Body, returns: Floats, rates: dict[int, Frequency], doubts: list[str]) -> None:
    """A rate that is to be used must be one for each period, where vendors mostly quote one for a year."""
    for place, frequency in rates.items():
        mean = np.nanmean(returns[:, place])
        if body.series[place].asked_for and mean * frequency.per_year > _HIGHEST_YEARLY_RATE:
            doubts.append(
                f"{body.series[place].name} averages {mean:.2%} a period, which looks like a rate for a year; "
                "convert it, or pass --units decimal or percent if it is right"
            )


def _listed(body: Body, funds: Mask) -> str:
    names = [body.series[fund].name for fund in np.flatnonzero(funds)]
    return names[0] if len(names) == 1 else f"each of {', '.join(names[:5])}{', …' if len(names) > 5 else ''}"


def check_extremes(body: Body, returns: Floats, doubts: list[str], notices: list[str]) -> None:
    if (ruin := returns < -1).any():
        doubts.append(f"{body.quote(ruin)} is a loss of more than 100%; {_IF_RIGHT}")
    large = np.flatnonzero((np.abs(returns) > 0.3).any(axis=0))
    strays = np.zeros(returns.shape, bool)
    sizes = np.abs(returns[:, large])
    strays[:, large] = sizes > np.maximum(0.3, 20 * _quantile(sizes, 0.75))
    if (huge := strays & (returns > 1)).any():
        doubts.append(f"{body.quote(huge)} is a gain of more than 100%; {_IF_RIGHT}")
    elif strays.any() and not ruin.any():
        notices.append(f"Warning: {body.quote(strays)} is far larger than that fund's other returns.")
