"""Columns that hold a yield for a year, or a log return, in place of a period's simple return."""

import numpy as np

from ...compare.calendars.frequency import DAILY, MONTHLY
from ...compare.calendars.pace import PACES
from ...compare.calendars.schedule import schedule_of
from ...compare.funds import Funds
from ...core.arguments import Floats, KappaError
from ...messages import Kind, Messages, Remedy, warning
from ..columns.rates import PERSISTENT, SLOW, TINY_SPREAD
from ..columns.shapes import persistence, present
from .returns import SURELY_DECIMAL, SURELY_PERCENT
from .sizes import size_of_most, usual_size

YIELD, LOG = "yield", "log"
_CONVERT_IT = Remedy("if it is a yield for a year, convert it to a return for each period")
_DIVIDE_IT = Remedy("if it is each period's return in percent, divide it by 100")
AS_YIELD = Remedy(
    "if it is a rate for a year in percent, give it the units yield {at}",
    "fund_list",
    otherwise=_CONVERT_IT,
)
_HIGHEST_RETURN_OF_A_RATE = 0.15  # a year
_LIKE_A_DECIMAL = 0.2  # a yield that never reaches this may be 0.05 for 5%
_SLIP = 0.15  # a yield within this share of a hundredth of the one before was typed as a decimal
_LEAP, _TIMES = 1, 5  # from one yield to the next: in percentage points, and as a ratio
_FEWEST = 3


def as_simple_returns(table: Funds, units: list[str], given_year: float | None, messages: Messages) -> Floats:
    """The table, with the columns of these two units converted. Its yields are in percent."""
    if YIELD not in units and LOG not in units:
        return table.returns
    returns = table.returns.copy()
    for place, name in enumerate(table.names):
        if units[place] == YIELD:
            column = Funds([name], table.days, table.returns[:, [place]])
            messages += _doubts_about(column)
            returns[:, place] = _from_yields(column, given_year)
        elif units[place] == LOG:
            returns[:, place] = _from_logs(table.returns[:, place], name)
    return returns


def _from_yields(column: Funds, given_year: float | None) -> Floats:
    yields, (name,) = column.returns[:, 0], column.names
    per_year = _periods_per_year(column)
    per_year[per_year == 0] = given_year or np.nan
    if np.isnan(per_year[~np.isnan(yields)]).any():
        unknown = f'"{name}" is a yield, but its dates do not show how many periods make a year'
        raise KappaError(unknown, Remedy("give that {at}", "periods_per_year"))
    if (yields <= -100).any():
        raise KappaError(f'"{name}" has a yield of {np.nanmin(yields):g}%, which is a loss of everything')
    return np.asarray(np.expm1(np.log1p(yields / 100) / per_year))


def _periods_per_year(column: Funds) -> Floats:
    """For each row; 0 where the dates do not show it."""
    per_year = np.zeros(len(column.returns))
    for group in schedule_of(column).groups:
        calendar = group.calendar
        days = calendar.per_year if calendar.frequency is DAILY else DAILY.per_year
        per_year[group.rows] = [days if PACES[pace] is DAILY else PACES[pace].per_year for pace in calendar.paces]
    return per_year


def _doubts_about(column: Funds) -> Messages:
    """A cell that shows 5.28% holds 0.0528, which as a yield is a hundredth of what was meant."""
    rows, (name,) = column.used_rows, column.names
    yields = column.returns[rows, 0]
    remedy = Remedy("a yield is in percent, so write 5.28 for 5.28%, in a cell without a percent format")
    if 0 < np.abs(yields).max(initial=0) < _LIKE_A_DECIMAL:
        return [warning(Kind.UNITS, f'"{name}" is never above {yields.max():g}% a year', remedy, funds=[name])]
    lower, higher = np.sort(np.abs([yields[:-1], yields[1:]]), axis=0)
    leaps = (higher - lower >= _LEAP) & (higher > _TIMES * lower)
    # A real rate can be cut as far, but does not come straight back.
    is_odd = leaps & np.append(leaps[1:], True)
    is_odd |= (yields[:-1] >= 1) & (np.abs(100 * yields[1:] - yields[:-1]) < _SLIP * yields[:-1])
    if not is_odd.any():
        return []
    first = int(is_odd.argmax())
    leap = f'"{name}" goes from {yields[first]:g}% to {yields[first + 1]:g}% in {column.when(rows[first + 1])}'
    return [warning(Kind.UNITS, leap, Remedy("check it; 5.28% is written 5.28"), funds=[name])]


def _from_logs(logs: Floats, name: str) -> Floats:
    if usual_size(logs[:, None])[0] > SURELY_PERCENT:
        raise KappaError(f'"{name}" is too large for log returns, which are decimals', Remedy("divide it by 100"))
    return np.asarray(np.expm1(logs))


def is_smooth_as_a_rate(numbers: Floats) -> bool:
    if len(numbers) < _FEWEST or not numbers.any():
        return False
    if numbers.min() < 0:  # as some yields were for years
        return persistence(numbers) > PERSISTENT
    return bool(persistence(numbers) > SLOW or numbers.std() < TINY_SPREAD * numbers.mean())


def about_a_yearly_benchmark(funds: Funds, given_year: float | None) -> Messages:
    """A warning, if the benchmark is as smooth as a rate but pays more than one does. Its name has no say."""
    if funds.benchmark is None or not is_smooth_as_a_rate(numbers := present(funds.benchmark)):
        return []
    size = size_of_most(funds.returns)
    whole = 100 if size > SURELY_PERCENT else 1
    numbers = numbers / whole
    column = Funds([funds.benchmark_name], funds.days, funds.benchmark[:, None])
    per_year = given_year or _periods_per_year(column)[column.used_rows[-1]]
    are_taken_for_months = not per_year and funds.days is None and size / whole < SURELY_DECIMAL
    if not (per_year or are_taken_for_months) or numbers.min() <= -1:
        return []

    @np.errstate(over="ignore")
    def compounded(rates: Floats) -> float:
        return float(np.expm1(np.log1p(rates).mean() * (per_year or MONTHLY.per_year)))

    # Years of rates near 0 must not hide the others.
    higher_half = np.sort(numbers)[len(numbers) // 2 :]
    yearly, at_times = compounded(numbers), compounded(higher_half)
    if at_times <= _HIGHEST_RETURN_OF_A_RATE:
        return []
    when = ""
    if yearly <= _HIGHEST_RETURN_OF_A_RATE:
        yearly, when = at_times, " in half of its periods"
    when += ", if the periods are months" * are_taken_for_months
    called = f'the benchmark "{funds.benchmark_name}"' if funds.benchmark_name else "the benchmark"
    earns = f"{yearly:.0%}" if yearly < 10 else "over 1,000%"
    remedies = [AS_YIELD if funds.benchmark_name else _CONVERT_IT]  # a fund list speaks only of columns
    if whole == 1 and compounded(higher_half / 100) <= _HIGHEST_RETURN_OF_A_RATE:
        is_likelier = higher_half.mean() > _LIKE_A_DECIMAL
        remedies.insert(0 if is_likelier else 1, _DIVIDE_IT)
    return [warning(Kind.UNITS, f"{called} is as smooth as a rate, yet compounds to {earns} a year{when}", *remedies)]
