"""The values that a later delivery replaced, in words."""

from collections.abc import Iterable, Sequence

from ...compare.funds import name_key
from ...compare.upkeep import Restatement, in_words_by_fund
from ...messages import Kind, Message, Messages, Remedy, guess, listed, refusal
from ..numbers import PERCENT
from ..region import Region


def restatements_in(region: Region, names_as_joined: list[str], units: Sequence[str]) -> list[Restatement]:
    """Of the columns that are kept, which have these units. They may have been renamed since they were joined."""
    if not region.restated:
        return []
    kept = {name_key(names_as_joined[place]): (place, own) for place, own in zip(region.kept, units, strict=True)}

    def shown(cell: tuple[int, int], own_units: str) -> str:
        value = float(region.grid.values[cell])
        is_a_share = own_units in ("decimal", "log") or bool(region.grid.kinds[cell] & PERCENT)
        return as_percent(value) if is_a_share else f"{value:.12g}{'%' * (own_units in ('percent', 'yield'))}"

    found = []
    for each in region.restated:
        if name_key(each.name) in kept:
            place, own_units = kept[name_key(each.name)]
            old, new = shown(each.old, own_units), shown(each.new, own_units)
            found.append(Restatement(region.series[place].name, each.day, old, new, each.known_by))
    return found


def as_percent(share: float) -> str:
    return f"{100 * share:z.12g}%"


def twice_with_other_values(name: str, when: str, others: Sequence[str] = ()) -> Message:
    also = f", as do {listed(others, 500)}" if others else ""
    return refusal(
        f'"{name}" appears twice, with different returns for {when}{also}',
        Remedy("if the later file restates the earlier, {set}", "restate"),
        Remedy("if they are two funds, rename one"),
    )


def about_restatements(restatements: Iterable[Restatement]) -> Messages:
    """One for each fund. They can change every rank, so each door shows them as it shows a guess."""
    return [
        guess(Kind.RESTATED, f'"{fund}" was restated: {changes}', funds=[fund])
        for fund, changes in in_words_by_fund(restatements).items()
    ]
