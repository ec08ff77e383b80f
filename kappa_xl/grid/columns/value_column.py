"""Which of a long table's columns of numbers holds the return or the price."""

from collections.abc import Callable, Sequence

import numpy as np

from ...core.arguments import Floats, KappaError
from ...core.levels import is_level
from .. import words
from ..cells import Kinds
from ..options import Options
from ..table_body import listed, name_key
from ..units.placeholders import find_placeholders
from ..units.values import with_thousands
from .downloads import find_download
from .shapes import are_equal, is_code, is_volume, present


def no_such_values(wanted: str, headings: Sequence[str]) -> KappaError:
    return KappaError(f'--values names "{wanted}", but the columns of numbers are: {listed(headings) or "none"}')


def choose_value_column(
    headings: list[str], samples: list[tuple[Floats, Kinds]], options: Options, notices: list[str]
) -> tuple[int, bool]:
    """Its place among the headings, and whether it is one of several prices. A sample is one fund's rows."""
    histories = [with_thousands(values, kinds) for values, kinds in samples]
    histories = [np.where(find_placeholders(values), np.nan, values) for values in histories]
    prices = _mostly(is_level, histories, len(headings))
    if options.values is not None:
        named = [place for place, heading in enumerate(headings) if name_key(heading) == name_key(options.values)]
        if not named:
            raise no_such_values(options.values, headings)
        return named[0], named[0] in prices and len(prices) > 1
    if len(headings) == 1:
        return 0, False
    fitting = [] if options.prices else _returns(headings, histories)
    if options.prices or not fitting:
        fitting = _prices(headings, histories, prices)
    if len(fitting) != 1:
        raise KappaError(
            "a table of fund, date and return needs one column of numbers; "
            f"it has {listed(headings) or 'none'}, so name the one with --values"
        )
    notices.append(f'The values were taken from the column "{headings[fitting[0]]}"; --values names another.')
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
        return bool((numbers < 0).any() and (numbers > 0).any()) and not is_code(numbers, beside_fractions=True)

    prices = _mostly(is_level, histories, len(headings))
    headed = [place for place in _headed(headings, words.RETURN) if place not in prices or len(histories[0]) < 6]
    return headed or (_mostly(gains_and_loses, histories, len(headings)) if len(prices) < 2 else [])


def _prices(headings: list[str], histories: list[Floats], prices: list[int]) -> list[int]:
    """The columns that are right for every fund whose figures show which is its price."""
    verdicts, preferred = [], set()
    for values in histories:
        if download := find_download(headings, values):
            preferred.add(download.price)
            price = None if download.price is None else values[:, download.price]
            verdicts.append({place for place in prices if price is not None and are_equal(values[:, place], price)})
    if verdicts:
        decided = [each for each in verdicts if each]
        agreed = sorted(set.intersection(*decided)) if len(decided) == len(verdicts) else []
        return ([place for place in agreed if place in preferred] or agreed)[:1]
    headed = _headed(headings, words.PRICE)
    first = histories[0] if histories else None
    prices = [place for place in prices if first is None or not is_volume(first[:, place], list(first[:, prices].T))]
    alike = all(are_equal(each[:, prices[0]], each[:, place]) for each in histories for place in prices[1:])
    return headed if len(headed) == 1 else prices[:1] if alike else prices
