"""Decides from the values whether they are decimals, percentages or prices, and converts them to decimals."""

import numpy as np

from ..core.arguments import EPSILON, Floats, KappaError, Mask
from ..grid.timeline import REGULAR_SHARE, spacing
from .body import Body
from .values import quote

UNITS = ("auto", "decimal", "percent", "prices")

# Bounds on a fund's usual size of monthly return, the upper quartile of the absolute values.
_SURELY_DECIMAL, _DIVIDE, _SURELY_PERCENT = 0.1, 0.25, 0.5
_ENOUGH_PERIODS = 6


def as_decimals(body: Body, values: Floats, marked: Mask, units: str, notices: list[str]) -> tuple[Floats, str]:
    """Decimal returns, and the units that the cells without a percent sign were read in."""
    if units == "prices":
        return _from_prices(body, values, marked, notices), units
    chosen = units != "auto"
    doubts: list[str] = []
    bare = np.where(marked, np.nan, values)
    size = _quantile(np.where(bare == 0, np.nan, np.abs(bare)), 0.75)
    if np.isnan(size).all():
        units = "decimal"
    else:
        _check_for_prices(body, bare, size, doubts, notices)
        monthly = size / _length_effect(body)
        if not chosen:
            units = (
                _beside_percent_signs(body, values, marked, size) if marked.any() else _by_size(bare, monthly, notices)
            )
            if units == "percent":
                notices.append("The values were read as percent (1.2 is 1.2%); --units overrides this.")
        _check_one_unit(body, bare, monthly, units, doubts, notices)
    returns = np.where(marked, values, _tidy(values / 100, 0.0)) if units == "percent" else values
    _check_extremes(body, returns, doubts, notices)
    if doubts and not chosen:
        raise KappaError(doubts[0])
    notices.extend(f"Warning: {doubt.split(';')[0]}." for doubt in doubts)
    return returns, units


def _length_effect(body: Body) -> float:
    """About how much larger the returns of these periods are than monthly ones."""
    share, days = (0.0, 0) if body.days is None else spacing(body.days)
    return (days / 26) ** 0.35 if share >= REGULAR_SHARE else 1.0


def _quantile(values: Floats, share: float) -> Floats:
    """Of each column, without its NaN; numpy's own takes a slow path for every column that has one."""
    count = (~np.isnan(values)).sum(axis=0)
    if not len(values):
        return np.full(values.shape[1], np.nan)
    return np.sort(values, axis=0)[np.ceil(share * np.maximum(count - 1, 0)).astype(int), np.arange(values.shape[1])]


def _tidy(values: Floats, floor: float) -> Floats:
    """Removes the rounding of a conversion, so that 0.7 / 100 equals a threshold of 0.007."""
    short = np.round(values, 12)
    return np.where(np.abs(values - short) <= 2 * EPSILON * (np.abs(values) + floor), short, values)


def _check_for_prices(body: Body, bare: Floats, size: Floats, doubts: list[str], notices: list[str]) -> None:
    """Levels are always positive and move little against their size."""
    positive = ~(bare <= 0).any(axis=0) & (size > _SURELY_DECIMAL)
    if not positive.any():
        return
    moves = np.full(len(size), np.inf)
    moves[positive] = _quantile(np.abs(np.diff(np.log(bare[:, positive]), axis=0)), 0.5)
    levels = positive & ((moves < 0.2) | (size > 20))
    name = body.names[int(levels.argmax())]
    if levels[~np.isnan(size)].all():
        doubts.append(
            "the values look like price levels; pass --units prices if so, or else --units decimal or percent"
        )
    elif (high := levels & (size > 5)).any():
        doubts.append(
            f"{body.names[int(high.argmax())]} looks like price levels among returns; remove or convert it, "
            "or pass --units prices if every fund is"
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
        raise KappaError(f"{quote(body, bare)} has no percent sign, unlike others; add it, or pass --units")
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
        doubts.append(f"{_listed(body, sure)} looks like {looks}; convert it, or pass --units {units} if it is right")
    elif odd.any():
        notices.append(f"Warning: {_listed(body, odd)} may be {looks}.")


def _listed(body: Body, funds: Mask) -> str:
    names = [body.names[fund] for fund in np.flatnonzero(funds)]
    return names[0] if len(names) == 1 else f"each of {', '.join(names[:5])}{', …' if len(names) > 5 else ''}"


def _check_extremes(body: Body, returns: Floats, doubts: list[str], notices: list[str]) -> None:
    if (ruin := returns < -1).any():
        doubts.append(f"{quote(body, ruin)} is a loss of more than 100%; correct it, or pass --units if it is right")
    large = np.flatnonzero((np.abs(returns) > 0.3).any(axis=0))
    strays = np.zeros(returns.shape, bool)
    sizes = np.abs(returns[:, large])
    strays[:, large] = sizes > np.maximum(0.3, 20 * _quantile(sizes, 0.75))
    if (huge := strays & (returns > 1)).any():
        doubts.append(f"{quote(body, huge)} is a gain of more than 100%; correct it, or pass --units if it is right")
    elif strays.any() and not ruin.any():
        notices.append(f"Warning: {quote(body, strays)} is far larger than that fund's other returns.")


def _from_prices(body: Body, prices: Floats, marked: Mask, notices: list[str]) -> Floats:
    """The first period has no return. Neither has one whose period before is missing."""
    if (impossible := marked | (prices <= 0)).any():
        raise KappaError(f"{quote(body, impossible)} is not a price; with --units prices every value must be above 0")
    returns = np.full(prices.shape, np.nan)
    returns[1:] = _tidy(prices[1:] / prices[:-1] - 1, 1.0)
    priced = ~np.isnan(prices)
    lost = np.isnan(returns) & priced & (np.cumsum(priced, axis=0) > 1)
    if body.days is not None and (step := spacing(body.days)[1]) > 5:
        lost[1:] |= (np.diff(body.days).astype(int) > 1.7 * step)[:, None] & priced[1:]
    if lost.any():
        returns[lost] = np.nan
        notices.append(f"{quote(body, lost)} follows a gap in the prices, so it gives no return.")
    doubts: list[str] = []
    _check_extremes(body, returns, doubts, notices)
    notices.extend(f"Warning: {doubt.split(';')[0]} on the price before." for doubt in doubts)
    return returns
