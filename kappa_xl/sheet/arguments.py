"""Turns the cells given for each parameter into what the core takes."""

import math
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..compare.threshold import Threshold
from ..core.arguments import KappaError
from ..core.measures.undefined import Undefined, are_prices
from ..core.what_if.rows import FOUR_MOMENTS
from ..grid.cells import Objects, as_objects
from ..grid.numbers import MISSING, read_number, unreadable
from ..grid.thresholds import read_threshold
from .errors import VALUE, CellError, Refusal, refuse
from .pairing import read_undated
from .ranges import Rows, as_grid, as_rows, cell_fault
from .rate_series import is_rate_series
from .samples import Sample, read_fund
from .spec import ArgumentKind, Function, Parameter

MomentRow: TypeAlias = tuple[float, float, float, float]

_MOMENTS = ("the mean", "the SD", "the skewness", "the kurtosis")
_RATE_IS_BENCHMARK = "give a rate that changes as benchmark, and 0 or a margin as tau"


class Spread(NamedTuple):
    """An array given for one value, which makes the result spill. Each cell is a value or a `CellError`."""

    cells: Objects


class Arguments(NamedTuple):
    values: list[Any]  # one for each parameter
    samples: dict[str, Sample]  # how each range of one fund's returns was read


def read_arguments(function: Function, given: tuple[Any, ...]) -> Arguments:
    """None is an omitted argument. A reference to one blank cell arrives as [[None]]."""
    parameters = function.parameters
    if len(given) > len(parameters):
        raise refuse(VALUE, f"too many arguments for {function.signature}")
    given += (None,) * (len(parameters) - len(given))
    has_benchmark = parameters[-1].kind is ArgumentKind.BENCHMARK and given[-1] is not None
    arguments, fund = Arguments([], {}), None
    for parameter, argument in zip(parameters, given, strict=True):
        value: Any
        if parameter.kind is ArgumentKind.SERIES:
            fund = read_fund(as_rows(argument), parameter.name, as_rows(given[-1]) if has_benchmark else None)
            arguments.samples[parameter.name], value = fund, fund.returns.ravel()
        elif fund is not None and parameter.kind is ArgumentKind.BENCHMARK:
            value = fund.benchmark
        elif argument is None:
            value = _omitted(parameter, function, arguments.values, fund)
        elif fund is not None and parameter.name == "tau":
            value = _tau_for(fund, parameter, as_rows(argument), arguments.values)
        else:
            value = _read(parameter, as_rows(argument))
            if fund is not None and parameter.name == "n":
                _refuse_rates_as_order(value, fund)
        arguments.values.append(value)
    return arguments


def _omitted(parameter: Parameter, function: Function, before: list[Any], fund: Sample | None) -> Any:
    if parameter.name == "periods_per_year" and fund and fund.dated and fund.dated.funds.days is not None:
        return fund.dated.per_year
    if parameter.optional:
        return Threshold(parameter.default) if parameter.kind is ArgumentKind.RATE else parameter.default
    if parameter.kind in (ArgumentKind.PANEL, ArgumentKind.CELLS):
        return _read(parameter, [[None]])
    raise _missing(parameter, function, before)


def _missing(parameter: Parameter, function: Function, before: list[Any]) -> Refusal:
    has_a_row = any(isinstance(each, Spread) and each.cells.shape[1] == len(_MOMENTS) for each in before)
    advice = "; for a row of four moments, use MOMENTS_KAPPA" * (has_a_row and function.name == "JOHNSON_KAPPA")
    return refuse(VALUE, f"{parameter.name} is missing from {function.signature}{advice}")


def refuse_prices(function: Function, arguments: list[Any]) -> None:
    """Most measures have no value for prices, which never fall below the threshold. This stops the others."""
    if function.parameters[0].kind is not ArgumentKind.SERIES or np.fmin.reduce(arguments[0]) <= 0:
        return
    named = dict(zip((each.name for each in function.parameters), arguments, strict=True))
    tau = named.get("tau", 0.0)
    series = (named[each.name] for each in function.parameters if each.kind is ArgumentKind.SERIES)
    if isinstance(tau, float) and any(are_prices(each, tau) for each in series):
        raise refuse(VALUE, Undefined.PRICES.value)


def _tau_for(fund: Sample, parameter: Parameter, rows: Rows, before: list[Any]) -> Any:
    """Its dates turn a rate for a year into one for each period."""

    def per_period(cell: Any) -> Any:
        threshold = _threshold_in(cell)
        return fund.per_period(threshold) if threshold else cell

    tau = _read(parameter, [list(map(per_period, row)) for row in rows])
    if not isinstance(tau, Spread):
        return tau
    is_beside_a_list = any(isinstance(each, Spread) and each.cells.shape == tau.cells.shape for each in before)
    if is_rate_series(tau.cells, fund.returns, is_beside_a_list):
        raise refuse(VALUE, f"tau has a value for each period, but it is one threshold; {_RATE_IS_BENCHMARK}")
    return tau


def _refuse_rates_as_order(n: Any, fund: Sample) -> None:
    if not isinstance(n, Spread) or any(isinstance(cell, float) and cell >= 1 for cell in n.cells.flat):
        return
    if is_rate_series(n.cells, fund.returns, is_beside_a_list=False):
        raise refuse(VALUE, f"n has a value for each period, but it is the order, such as 2; {_RATE_IS_BENCHMARK}")


def _read(parameter: Parameter, rows: Rows) -> Any:
    name, kind = parameter.name, parameter.kind
    if kind is ArgumentKind.COLUMN:
        return _column(rows, name)
    if kind is ArgumentKind.BENCHMARK:
        return read_undated(rows, name)
    if kind in (ArgumentKind.CELLS, ArgumentKind.NAMES):
        return rows if any(rows) else [[None]]
    if kind is ArgumentKind.PER_FUND and len(rows) * len(rows[0]) > 1:
        return [_sound(_number(cell, name)) for row in rows for cell in row]
    if kind is ArgumentKind.MOMENTS:
        return _moment_rows(as_objects(rows))
    if kind is ArgumentKind.RETURN_LIST:
        return [_sound(_number(cell, name)) for row in rows for cell in row if not _is_blank(cell)]
    if kind is ArgumentKind.NUMBERS_OR_BLANKS:
        omitted = math.nan if parameter.default is None else parameter.default
        cells = [[omitted if _is_blank(cell) else _number(cell, name) for cell in row] for row in rows]
        return _sound(cells[0][0]) if len(rows) == len(rows[0]) == 1 else Spread(as_objects(cells))
    if kind is ArgumentKind.PANEL:
        return as_grid(rows)
    if kind in (ArgumentKind.RATE, ArgumentKind.SETTING):
        if len(rows) != 1 or len(rows[0]) != 1:
            raise _not_single(name)
        return _rate(rows[0][0], name) if kind is ArgumentKind.RATE else _setting(rows[0][0], name)
    read = _word if kind in (ArgumentKind.WORD, ArgumentKind.WORDS, ArgumentKind.WORD_LIST) else _number
    if kind in (ArgumentKind.NUMBER_LIST, ArgumentKind.WORD_LIST):
        if kind is ArgumentKind.NUMBER_LIST and len(rows) > 1 and len(rows[0]) > 1:
            raise refuse(VALUE, f"{name} must be one row or one column")
        # A blank keeps its place, since the place of a coefficient is its power.
        blank = "" if kind is ArgumentKind.WORD_LIST else 0.0
        return [blank if _is_blank(cell) else _sound(read(cell, name)) for row in rows for cell in row]
    if len(rows) == len(rows[0]) == 1:
        # One blank cell is 0, as in Excel's own functions. Calc cannot pass it as anything else.
        return _sound(read(0.0 if rows[0][0] is None and read is _number else rows[0][0], name))
    if kind in (ArgumentKind.NUMBER, ArgumentKind.WORD) or not any(rows):
        raise _not_single(name)
    return Spread(as_objects([[read(cell, name) for cell in row] for row in as_objects(rows)]))


def _column(rows: Rows, name: str) -> Any:
    """Its name, which may be a fund's number, or returns."""
    from .dated_samples import read_reference  # only here, so that a first KAPPA need not wait for the reader

    if len(rows) == len(rows[0]) == 1:
        cell = rows[0][0]
        if isinstance(cell, str | None):
            return cell
        if type(cell) in (int, float) and cell >= 1 and cell % 1 == 0:
            return f"{cell:.0f}"
    return read_reference(rows, name)


def _moment_rows(cells: Objects) -> MomentRow | Spread:
    """One column of four is a row too."""
    rows = cells.T if cells.shape == (len(_MOMENTS), 1) else cells
    if rows.shape[1] != len(_MOMENTS):
        _sound(next((cell for cell in rows.flat if isinstance(cell, CellError)), None))
        raise refuse(VALUE, FOUR_MOMENTS)
    cases = np.empty((len(rows), 1), object)
    for place, row in enumerate(rows):
        numbers = tuple(map(_number, row, _MOMENTS))
        cases[place, 0] = next((each for each in numbers if isinstance(each, CellError)), numbers)
    return _sound(cases[0, 0]) if len(rows) == 1 else Spread(cases)


def _not_single(name: str) -> Refusal:
    return refuse(VALUE, f"{name} must be a single value" + f"; {_RATE_IS_BENCHMARK}" * (name == "tau"))


def _rate(cell: object, name: str) -> Threshold:
    if not isinstance(cell, str) or not cell.strip():
        return Threshold(_sound(_number(0.0 if cell is None else cell, name)))
    try:
        return read_threshold(cell, name)
    except KappaError as error:
        raise refuse(VALUE, str(error)) from None


def _setting(cell: object, name: str) -> str | float | None:
    if _is_blank(cell):
        return None
    return cell.strip() if isinstance(cell, str) else _sound(_number(cell, name))


def _is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def _sound(value: Any) -> Any:
    if isinstance(value, CellError):
        raise Refusal(value)
    return value


def _number(cell: object, name: str) -> float | CellError:
    if type(cell) is float and math.isfinite(cell):
        return cell
    if isinstance(cell, (bool, np.bool_)):
        return float(cell)
    value, kind = read_number(cell)
    if kind == MISSING:
        return CellError(VALUE, f"{name} has no value here")
    if not unreadable(kind):
        return value
    if name == "tau" and (yearly := _threshold_in(cell)):
        return CellError(VALUE, yearly.without_dates())
    return cell_fault(cell, kind, name)


def _threshold_in(cell: object) -> Threshold | None:
    try:
        return read_threshold(cell) if isinstance(cell, str) else None
    except KappaError:
        return None


def _word(cell: object, name: str) -> str | CellError:
    if isinstance(cell, CellError):
        return cell_fault(cell, 0, name)
    return cell if isinstance(cell, str) else CellError(VALUE, f"{name} must be text, in quotes")
