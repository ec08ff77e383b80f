"""The analyst's own columns of the fund list, beside the funds."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..compare.funds import Funds, name_key
from ..core.arguments import KappaError
from ..grid.list_titles import WEIGHT
from ..grid.region import split_names
from ..messages import Remedy, listed

Texts = Mapping[Any, str]  # by the fund's name


def own_columns(funds: Funds, wanted: Sequence[str] | None) -> dict[str, Texts]:
    """By title, as the list spells it. Each entry of `wanted` is a title, or several between commas."""
    own = _with_weights(funds)
    titles = {name_key(title): title for texts in own.values() for title in texts}
    most_pieces = 1 + max((key.count(",") for key in titles), default=0)
    asked = list(filter(None, split_names(wanted or (), lambda title: name_key(title) in titles, most_pieces)))
    if unknown := [title for title in asked if name_key(title) not in titles]:
        if titles:
            raise KappaError(f"the fund list has no column {listed(unknown)} to show; it has {listed(titles.values())}")
        raise KappaError(f"there is no column {listed(unknown)} to show", Remedy("add it {at}", "fund_list"))
    chosen = (titles[name_key(title)] for title in asked)
    return {title: {name: texts.get(title, "") for name, texts in own.items()} for title in chosen}


def _with_weights(funds: Funds) -> Mapping[Any, Mapping[str, str]]:
    """They can be shown like any other column of the list."""
    own, typed = funds.upkeep.own, {name: each.typed for name, each in funds.held.items()}
    if not funds.upkeep.weights:
        return own
    return {name: {**own.get(name, {}), WEIGHT: typed.get(name, "")} for name in funds.names}


def beside_the_funds(fields: dict[str, Any], own: Mapping[str, Texts], names: Sequence[Any]) -> dict[str, Any]:
    """The columns of a result, with the analyst's after that of the funds, or first if there is none."""
    added = {
        f"{title} (list)" if title in fields else title: [texts.get(name, "") for name in names]
        for title, texts in own.items()
    }
    return {**{key: fields[key] for key in fields.keys() & {"fund"}}, **added, **fields}
