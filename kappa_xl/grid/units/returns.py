"""Settles each column's units. Where nobody has said, the sizes of the values decide."""

from collections import Counter

import numpy as np

from ...core.arguments import Floats, Mask
from ...messages import Kind, Remedy, notice, warning
from ..cells import Objects
from ..faults import Checks
from .sizes import Sizes

# Bounds on a fund's usual size of monthly return.
SURELY_DECIMAL, LARGEST_USUAL_DECIMAL, SURELY_PERCENT = 0.1, 0.25, 0.5
# A fund is odd if it is this many times larger than the others among decimals, or smaller among percent.
_TIMES_LARGER, _TIMES_SMALLER = 6, 10
_ENOUGH_PERIODS = 6
_COMPOUNDING_SKEW = 0.5  # very large returns have at least this, since a loss is bounded and a gain is not
_SURELY_A_PRICE, _MAY_BE_A_PRICE = 5, 0.8
_USUAL_RETURN = 0.02
GIVE_UNITS = Remedy("give its units {at}", "fund_list", otherwise=Remedy("convert its column"))
_OVERRIDE = Remedy("{name} overrides this", "units")


def settle_units(sizes: Sizes, marked: Mask, table_units: str, checks: Checks) -> Objects:
    """For each column, the units of its cells without a percent sign.

    Those of the fund list, and those that other columns prove, are taken as they are. The others share one unit.
    """
    series, is_chosen = checks.region.series, table_units != "auto"
    proved = [each.verdict.units if table_units in ("auto", "prices") else "" for each in series]
    units = np.array([each.instruction.units or own for each, own in zip(series, proved, strict=True)], object)
    is_open = units == ""
    if table_units == "prices":
        return np.where(is_open, "prices", units)
    # A rate is small in any units, and a count is large in any.
    has_a_say = is_open & ~np.isnan(sizes.usual) & ~sizes.is_rate & ~sizes.is_count
    levels = _find_prices(sizes, has_a_say, is_chosen, checks)
    if not is_chosen and levels.any():
        are_all_prices = levels[has_a_say].all() and not (units != "").any()
        units[(is_open & ~sizes.loses & ~marked.any(axis=0)) if are_all_prices else levels] = "prices"
    is_open, has_a_say = units == "", has_a_say & ~levels
    shared = table_units if is_chosen else _shared_units(sizes, has_a_say, marked, units, checks)
    units[is_open] = shared
    odd = _find_odd_units(sizes, has_a_say, shared, is_chosen, checks)
    units[odd] = "percent" if shared == "decimal" else "decimal"
    if not is_chosen and "percent" in units[[not each.instruction.units for each in series]]:
        checks.messages.append(notice(Kind.UNITS, "The values were read as percent (1.2 is 1.2%)", _OVERRIDE))
    return units


def _find_prices(sizes: Sizes, among: Mask, is_chosen: bool, checks: Checks) -> Mask:
    levels = among & sizes.levels(among & (sizes.usual > SURELY_DECIMAL))
    if not levels.any():
        return levels
    if levels[among].all() and (among | np.isnan(sizes.usual) | sizes.is_rate | sizes.is_count).all():
        if_so = Remedy("{set} if so", "units", ("prices",)), Remedy("else {given}", "units", ("decimal", "percent"))
        question(checks, is_chosen, levels, "the values look like price levels", *if_so, can_exclude=False)
        return levels
    high = levels & (sizes.usual > _SURELY_A_PRICE)
    if high.any():
        question(checks, is_chosen, high, f"{checks.subject(high)} looks like price levels among returns", GIVE_UNITS)
    if not is_chosen:
        low = np.flatnonzero(levels & ~high & (sizes.usual > _MAY_BE_A_PRICE))
        checks.doubt(low, "it is never negative and barely moves, so it may be a price or a yield")
    return high


def question(
    checks: Checks, is_chosen: bool, columns: Mask, cause: str, *remedies: Remedy, can_exclude: bool = True
) -> None:
    """A refusal, or only a warning where the user chose the units."""
    if is_chosen:
        checks.warn(cause)
    else:
        checks.refuse(columns, cause, *remedies, can_exclude=can_exclude)


def _shared_units(sizes: Sizes, voters: Mask, marked: Mask, given: Objects, checks: Checks) -> str:
    most_given = Counter(each for each in given if each in ("decimal", "percent")).most_common(1)
    if not voters.any():
        return most_given[0][0] if most_given and not marked.any() else "decimal"
    if (signed := _signed_sizes(sizes, voters, marked)) is not None:
        return _beside_percent_signs(sizes, voters, signed, checks)
    monthly = sizes.monthly[voters]
    could_be_coins = sizes.could_be_wild[voters] & (sizes.skew(voters) > _COMPOUNDING_SKEW)
    small_losers = _small_losers(sizes, voters)
    decimals, percents = small_losers.sum(), (monthly[~could_be_coins] > SURELY_PERCENT).sum()
    if percents > decimals or (percents == decimals > 0 and sizes.may_be_tiny[small_losers].all()):
        return "percent"
    if decimals:
        return "decimal"
    if most_given:
        return str(most_given[0][0])
    if (monthly < SURELY_DECIMAL).any():
        return "decimal"
    is_large = np.median(monthly) > LARGEST_USUAL_DECIMAL and could_be_coins.mean() < 0.5
    units = "percent" if is_large or (sizes.bare[:, voters] < -1).any() else "decimal"
    checks.doubt(np.flatnonzero(voters), f"its values could be decimals or percent, and {units} was assumed")
    checks.messages.append(
        warning(Kind.UNITS, f"the values could be decimals or percent; {units} was assumed", _OVERRIDE)
    )
    return units


def _small_losers(sizes: Sizes, voters: Mask) -> Mask:
    """Cash is small in any units, so only a fund that sometimes loses speaks for decimals against percent."""
    return voters & (sizes.monthly < SURELY_DECIMAL) & sizes.loses


def _signed_sizes(sizes: Sizes, voters: Mask, marked: Mask) -> "Floats | None":
    """Of the values with a percent sign. None if they are too few to say how large the others should be."""
    if not marked.any():
        return None
    signed = np.abs(sizes.values[marked & (sizes.values != 0) & ~sizes.is_rate])
    return None if signed.size < _ENOUGH_PERIODS <= sizes.periods[voters].sum() else signed


def _beside_percent_signs(sizes: Sizes, voters: Mask, signed: Floats, checks: Checks) -> str:
    """Bare numbers take the unit that makes them the size of those with a sign, unless their own size is against it."""
    ratio = np.median(sizes.usual[voters]) / (np.quantile(signed, 0.75) if signed.size else _USUAL_RETURN)
    units = "percent" if ratio > _TIMES_SMALLER else "decimal"
    are_decimals = 2 * _small_losers(sizes, voters & (sizes.periods >= _ENOUGH_PERIODS)).sum() > voters.sum()
    if _TIMES_LARGER < ratio < 100 / _TIMES_LARGER or (units == "percent" and are_decimals):
        checks.refuse_cells(
            voters & (np.abs(sizes.bare) > 0),
            "has no percent sign, unlike others",
            Remedy("add it"),
            Remedy("{set}", "units"),
        )
    return units


def _find_odd_units(sizes: Sizes, among: Mask, units: str, is_chosen: bool, checks: Checks) -> Mask:
    """The columns that are refused for being in the other units. Where a real fund could be so, it is only a doubt."""
    if not among.any():
        return among
    size: Floats = np.where(among, sizes.monthly, np.nan)
    if units == "decimal":
        looks, odd = "percent among decimals", size > max(1.5 * SURELY_DECIMAL, _TIMES_LARGER * float(np.nanmin(size)))
        odd &= (size > SURELY_PERCENT) | (size > _TIMES_LARGER * np.nanmedian(size))
        is_sure = (size > SURELY_PERCENT) & ~sizes.could_be_wild
    else:
        looks, odd = "decimals among percent", (size < SURELY_DECIMAL) & (_TIMES_SMALLER * size < np.nanmax(size))
        is_sure = sizes.loses & ~sizes.may_be_tiny
    sure = odd & is_sure & (sizes.periods >= _ENOUGH_PERIODS)
    if sure.any():
        if_right = Remedy("{set} if it is right", "units", (units,))
        question(checks, is_chosen, sure, f"{checks.subject(sure)} looks like {looks}", GIVE_UNITS, if_right)
    if (doubtful := odd & ~sure).any():
        if is_chosen:
            checks.warn(f"{checks.subject(doubtful)} may be {looks}")
        else:
            checks.doubt(np.flatnonzero(doubtful), f"it may be in {looks}")
    return sure & (not is_chosen)
