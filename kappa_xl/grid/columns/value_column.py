"""Which of a fund's columns holds its return or price: as the user says, or in a long table by a guess."""

from collections.abc import Callable, Sequence

import numpy as np

from ...compare.funds import name_key
from ...core.arguments import Floats, KappaError
from ...core.levels import is_level
from ...messages import Kind, Message, Messages, Remedy, listed, notice
from .. import words
from ..cells import Kinds
from ..fields import owner_and_field, splits
from ..options import Options
from ..region import Column
from ..units.placeholders import find_placeholders
from ..units.values import with_thousands
from ..verdict import Role
from .downloads import choose_price, find_download
from .shapes import are_equal, is_code, is_volume, present, without_zeros

NAME_THE_VALUES = Remedy("name the one to use {at}", "values", otherwise=Remedy("keep only the column to use"))


def no_such_values(wanted: str, headings: Sequence[str], prefix: str = "") -> KappaError:
    missing = f'{prefix}there are no values under "{wanted}"; the columns of numbers are: {listed(headings) or "none"}'
    return KappaError(missing, NAME_THE_VALUES)


def values_taken_from(heading: str) -> Message:
    return notice(
        Kind.LAYOUT, f'The values were taken from the column "{heading}"', Remedy("{name} names another", "values")
    )


def with_named_values(series: list[Column], wanted: str) -> list[Column]:
    """In a wide table, marks those with this heading, field or letter. Empty if there are none."""
    readings = (
        lambda column: [(column.owner, column.field), (column.field, column.owner)] if column.owner else [],
        lambda column: [(column.owner, column.name), (column.owner, column.label)],
        lambda column: [owner_and_field(column.name)],
        lambda column: splits(column.name),
        lambda column: [(column.owner, column.letter)],
    )
    for pairs_of in readings:
        owners = {
            place: owner
            for place, column in enumerate(series)
            for owner, field in pairs_of(column)
            if name_key(field) == name_key(wanted)
        }
        if owners:
            return [
                _named(each, owners[place]) if place in owners else _passed_over(each)
                for place, each in enumerate(series)
            ]
    return []


def _named(column: Column, owner: str) -> Column:
    return column._replace(name=owner, is_named_value=True, taken_from=column.field or column.name or column.letter)


def _passed_over(column: Column) -> Column:
    """A setting beats the list, but a benchmark or an index is needed beside the funds."""
    instruction = column.instruction
    is_needed = instruction.role in (Role.BENCHMARK, Role.INDEX) or (
        instruction.role is Role.FUND and instruction.source == "funds"
    )
    return column if is_needed else column._replace(instruction=instruction._replace(role=Role.IGNORE, source="values"))


def choose_value_column(
    headings: list[str], letters: list[str], samples: list[tuple[Floats, Kinds]], options: Options, messages: Messages
) -> tuple[int, bool]:
    """Its place among the headings, and whether it is one of several prices. A sample is one fund's rows."""
    histories = [with_thousands(values, kinds) for values, kinds in samples]
    histories = [np.where(find_placeholders(values), np.nan, values) for values in histories]
    prices = _mostly(is_level, histories, len(headings))
    if options.values is not None:
        named = [place for place, heading in enumerate(headings) if name_key(heading) == name_key(options.values)]
        named = named or [place for place, letter in enumerate(letters) if letter == options.values.upper()]
        if not named:
            raise no_such_values(options.values, headings)
        return named[0], named[0] in prices and len(prices) > 1
    if len(headings) == 1:
        return 0, False
    fitting = [] if options.prices else _returns(headings, histories)
    if options.prices or not fitting:
        fitting = _prices(headings, histories, prices)
    if len(fitting) != 1:
        error = KappaError(
            f"a table of fund, date and return needs one column of numbers, but it has {listed(headings) or 'none'}",
            NAME_THE_VALUES,
        )
        if not headings:
            raise error
        options.refuse_unless_looking(error, messages)
        fitting = fitting or [0]
    messages.append(values_taken_from(headings[fitting[0]]))
    return fitting[0], False


def _mostly(test: Callable[[Floats], bool], histories: list[Floats], count: int) -> list[int]:
    """The columns that pass for most of the funds."""
    return [place for place in range(count) if 2 * sum(test(each[:, place]) for each in histories) > len(histories)]


def _headed(headings: list[str], pattern: str) -> list[int]:
    return [
        place
        for place, heading in enumerate(headings)
        if words.means(heading, pattern) and not words.means(heading, words.CUMULATIVE)
    ]


def _returns(headings: list[str], histories: list[Floats]) -> list[int]:
    """By heading, or else the columns that gain and lose. Beside several prices those are only the day's change."""

    def gains_and_loses(values: Floats) -> bool:
        numbers = present(values)
        return bool((numbers < 0).any() and (numbers > 0).any()) and not is_code(numbers)

    prices = _mostly(is_level, histories, len(headings))
    headed = [place for place in _headed(headings, words.RETURN) if place not in prices or len(histories[0]) < 6]
    return headed or (_mostly(gains_and_loses, histories, len(headings)) if len(prices) < 2 else [])


def _prices(headings: list[str], histories: list[Floats], prices: list[int]) -> list[int]:
    """The columns that are right for every fund whose figures show which is its price."""
    verdicts, preferred = [], set()
    for values in histories:
        if download := find_download(headings, [without_zeros(each) for each in values.T], is_one_security=True):
            first, *rivals = choose_price(download, headings)
            preferred.add(first)
            verdicts.append({each for each in prices if not rivals and are_equal(values[:, each], values[:, first])})
    if verdicts:
        decided = [each for each in verdicts if each]
        agreed = sorted(set.intersection(*decided)) if len(decided) == len(verdicts) else []
        return ([place for place in agreed if place in preferred] or agreed)[:1]
    headed = _headed(headings, words.PRICE)
    for sample in histories[:1]:
        prices = [place for place in prices if not is_volume(sample[:, place], list(sample[:, prices].T))]
    alike = all(are_equal(each[:, prices[0]], each[:, place]) for each in histories for place in prices[1:])
    return headed if len(headed) == 1 else prices[:1] if alike else prices
