"""Puts the funds of several tables on one calendar."""

import numpy as np

from ...compare.calendars.frequency import DAILY, frequency_of, numbered, period_numbers
from ...compare.funds import Funds
from ...core.arguments import Floats, KappaError
from ..options import COMPOUNDED
from ..table_body import name_key


def join(tables: list[Funds]) -> Funds:
    """Side by side in the order given. Dates in the same week, month or quarter meet, if the data have that length."""
    if len(tables) == 1:
        return tables[0]
    calendars = [table.days for table in tables if table.days is not None]
    if len(calendars) < len(tables):
        undated = next(table.origin for table in tables if table.days is None)
        raise KappaError(f"{undated} has no dates, so it cannot be joined with the others; add them, or read it alone")
    frequencies = {frequency: table.origin for table in reversed(tables) if (frequency := frequency_of(table.days))}
    if len(frequencies) > 1:
        found = " and ".join(f"{origin} is {frequency.name}" for frequency, origin in sorted(frequencies.items()))
        common = next(name for name, each in COMPOUNDED.items() if each >= max(frequencies))
        raise KappaError(f"{found}, so their returns cannot be compared; pass --frequency {common}")
    frequency = next(iter(frequencies), DAILY)
    keys = [period_numbers(days, frequency) for days in calendars]
    if any(len(np.unique(each)) < len(each) for each in keys):
        keys = [period_numbers(days, DAILY) for days in calendars]
    periods = numbered(np.concatenate(keys))[0]
    days = np.full(len(periods), min(each[0] for each in calendars))
    returns = np.full((len(periods), sum(len(table.names) for table in tables)), np.nan)
    left = 0
    for table, own_days, own_keys in zip(tables, calendars, keys, strict=True):
        rows = np.searchsorted(periods, own_keys)
        days[rows] = np.maximum(days[rows], own_days)
        returns[rows, left : left + len(table.names)] = table.returns
        left += len(table.names)
    return Funds([name for table in tables for name in table.names], days, returns)


def merge_namesakes(funds: Funds, notices: list[str]) -> Funds:
    """A fund that stands in two tables, such as a shared index or a later year, is one fund if the two agree."""
    places: dict[str, list[int]] = {}
    for place, name in enumerate(funds.names):
        places.setdefault(name_key(name), []).append(place)
    if len(places) == len(funds.names):
        return funds
    names = [funds.names[group[0]] for group in places.values()]
    columns = [_merged(funds, group, notices) for group in places.values()]
    return funds._replace(names=names, returns=np.column_stack(columns))


def _merged(funds: Funds, places: list[int], notices: list[str]) -> Floats:
    copies, name = funds.returns[:, places], funds.names[places[0]]
    highest, lowest = np.fmax.reduce(copies, axis=1), np.fmin.reduce(copies, axis=1)
    if (differs := highest - lowest > 1e-12).any() and funds.days is not None:
        raise KappaError(
            f'"{name}" appears twice, with different returns for {funds.days[differs.argmax()]}; '
            "rename one, or leave both out with --exclude"
        )
    if len(places) > 1:
        notices.append(f'"{name}" appears in {len(places)} tables, which were taken as one history.')
    return highest
