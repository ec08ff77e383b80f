"""From the weights and swaps that were typed to a share of the portfolio for each fund."""

import difflib
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats, KappaError
from ...messages import Kind, Messages, Remedy, listed, notice, refusal, warning
from ..funds import Funds, name_key
from ..upkeep import AND, Weight

_ROUNDING = 5e-4  # of shares that were typed with a few digits
_MOST_FAULTS = 8
_TIMES_A_SLIP = 500  # an amount that is so much below the largest may have lost its thousands
NO_WEIGHTS = refusal(
    "no fund has a weight",
    Remedy('type what you hold of each {at}, under "weight"', "fund_list"),
    kind=Kind.WEIGHTS,
)
_AS_A_RATE = notice(Kind.RATE, "it is the benchmark")


class Swap(NamedTuple):
    sold: int
    bought: int


class Names:
    """Finds a fund by its name or an alias. Never by a column's letter, which may be a ticker that is missing."""

    def __init__(self, funds: Funds) -> None:
        self._names, self._places = funds.names, dict[str, list[int]]()
        for place, name in enumerate(funds.names):
            for key in {name_key(str(each)) for each in (name, *funds.upkeep.aliases.get(name, ()))}:
                self._places.setdefault(key, []).append(place)

    def places_of(self, name: str) -> list[int]:
        return self._places.get(name_key(name), [])

    def fault_of(self, name: str) -> str:
        """To follow the name. It is "" if that leads to one fund."""
        if places := self.places_of(name):
            return "is the name of several columns" * (len(places) > 1)
        close = difflib.get_close_matches(name_key(name), self._places, 1, 0.75)
        hint = f'the nearest is "{self._names[self._places[close[0]][0]]}"' if close else "is it ignored, or renamed?"
        return f"is not among the funds that were read ({hint})"


def with_benchmark_to_hold(funds: Funds, wanted: Sequence[str]) -> Funds:
    """Cash or a tracker may be both the benchmark and a holding. If it is among these names, it gets a column."""
    name = funds.benchmark_name
    if not name or name_key(str(name)) not in map(name_key, wanted) or name in funds.names:
        return funds
    as_a_rate = {len(funds.names): _AS_A_RATE} if funds.benchmark_is_rate else {}
    return funds.with_benchmark_last()._replace(benchmark=funds.benchmark, unranked={**funds.unranked, **as_a_rate})


def shares_of(weights: Sequence[Weight], funds: Funds, messages: Messages) -> Floats:
    """One for each fund, summing to 1. A refusal names every weight at fault."""
    if not weights:
        raise KappaError.of([NO_WEIGHTS])
    names, amounts, faults = Names(funds), np.zeros(len(funds.names)), []
    for weight in weights:
        if fault := _fault_of(weight, names):
            faults.append(fault)
        elif amounts[place := names.places_of(weight.name)[0]]:
            faults.append(_several_weights(funds.names[place]))
        else:
            amounts[place] = weight.amount
    if faults := faults or _of_mixed_kinds(weights):
        more = [f"{len(faults) - _MOST_FAULTS:,} more weights are at fault"] * (len(faults) > _MOST_FAULTS)
        raise KappaError.of(refusal(fault, kind=Kind.WEIGHTS) for fault in [*faults[:_MOST_FAULTS], *more])
    messages += _about_the_sum(weights)
    return amounts / math.fsum(amounts)


def _fault_of(weight: Weight, names: Names) -> str:
    name, typed, amount = weight
    if not name:
        return f'the weight "{typed}" has no name beside it'
    if AND in typed:
        return _several_weights(name)
    if math.isnan(amount):
        return f'the weight of "{name}" is "{typed}", which cannot be read; write it as 25%, 0.25 or 2500000'
    if amount < 0:
        return f'the weight of "{name}" is negative ({typed}), and holdings cannot be short'
    fault = names.fault_of(name)
    return fault and f'"{name}" has a weight, but {fault}'


def _several_weights(name: object) -> str:
    return f'"{name}" has several weights, and needs one'


def _of_mixed_kinds(weights: Sequence[Weight]) -> list[str]:
    """Beside 25%, a bare 10 would be forty times as much."""
    bare = [each.name for each in weights if "%" not in each.typed and each.amount >= 1]
    if bare and any("%" in each.typed for each in weights):
        return [f"some weights are percentages, but not that of {listed(bare, _MOST_FAULTS)}; write them all alike"]
    return []


def _about_the_sum(weights: Sequence[Weight]) -> Messages:
    total = sum(each.amount for each in weights)
    fractions = [each for each in weights if "%" in each.typed or each.amount < 1]
    name, _, largest = max(weights, key=lambda each: each.amount)
    if len(fractions) == len(weights):
        return _about_shares(total)
    if _is_near_a_hundred(total):
        return _about_shares(total / 100)
    # A cell that shows 25% holds 0.25, and one beside it may hold a plain 10.
    are_mixed = _is_near_a_hundred(total + 99 * sum(each.amount for each in fractions))
    if small := fractions if are_mixed else [each for each in weights if each.amount * _TIMES_A_SLIP < largest]:
        names = listed((each.name for each in small), _MOST_FAULTS)
        mixed = f"the weights were taken as amounts, which leaves very little for {names}"
        return [warning(Kind.WEIGHTS, mixed, Remedy("check that all are in the same units"))]
    amounts = f"The weights sum to {total:,.12g}, so they were taken as amounts and not as percentages"
    return [notice(Kind.WEIGHTS, f'{amounts}. The largest, "{name}", is {largest / total:.1%} of that')] * (total != 1)


def _is_near_a_hundred(total: float) -> bool:
    """Such a sum is more likely of percentages than of money."""
    return 90 <= total <= 110


def _about_shares(total: float) -> Messages:
    scaled = f"the weights look like shares but sum to {total * 100:.4g}%, so they were scaled to 100%"
    check = Remedy("check that none is missing or mistyped")
    return [warning(Kind.WEIGHTS, scaled, check)] * (abs(total - 1) > _ROUNDING)


def read_swap(text: str) -> list[tuple[str, str]]:
    """Each way to read X=Y as two names, since a name may hold that sign too."""
    pairs = ((text[:place].strip(), text[place + 1 :].strip()) for place, sign in enumerate(text) if sign == "=")
    if not (readings := [pair for pair in pairs if all(pair)]):
        raise KappaError(f'the swap "{text}" must name a held fund and the one to take its place, as in Cedar=Fir')
    return readings


def swap_of(text: str, funds: Funds, shares: Floats) -> Swap:
    names, readings = Names(funds), read_swap(text)
    sold, bought = next((pair for pair in readings if all(map(names.places_of, pair))), readings[0])
    for name in (sold, bought):
        if fault := names.fault_of(name):
            raise KappaError(f'"{name}" cannot be swapped, as it {fault}')
    swap = Swap(*names.places_of(sold), *names.places_of(bought))
    if not shares[swap.sold]:
        held = listed((str(funds.names[fund]) for fund in np.flatnonzero(shares)), _MOST_FAULTS)
        raise KappaError(f'"{sold}" cannot be sold, as it is not held; the holdings are {held}')
    if swap.sold == swap.bought:
        raise KappaError(f'"{sold}" cannot be swapped for itself')
    return swap


def after_swaps(shares: Floats, swaps: Sequence[Swap], funds: Funds) -> Floats:
    """Each fund that is bought gets the whole of what was held of the other, on top of any weight of its own."""
    after, sold = shares.copy(), [each.sold for each in swaps]
    if twice := [str(funds.names[fund]) for fund in sold if sold.count(fund) > 1]:
        raise KappaError(f"{listed(twice)} cannot be sold twice")
    after[sold] = 0
    for swap in swaps:
        after[swap.bought] += shares[swap.sold]
    return after
