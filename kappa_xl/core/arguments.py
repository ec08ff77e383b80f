"""Checks that every public function shares."""

import math
import sys
from typing import Any, TypeAlias

import numpy as np

from .errors import KappaError as KappaError

Floats: TypeAlias = "np.ndarray[Any, np.dtype[np.float64]]"
Indices: TypeAlias = "np.ndarray[Any, np.dtype[np.intp]]"
Mask: TypeAlias = "np.ndarray[Any, np.dtype[np.bool_]]"
# A number, a sequence, an array or a pandas object. A result takes its form from the input.
Numbers: TypeAlias = Any

EPSILON = sys.float_info.epsilon


def as_floats(value: Numbers, name: str) -> Floats:
    """A float array, without a copy where possible. None, masked values and pandas' NA become NaN."""
    if type(value) is np.ndarray and value.dtype == np.float64:
        return value
    try:
        if "numpy.ma" in sys.modules and isinstance(value, np.ma.MaskedArray):  # it is slow to load
            return np.ma.filled(value.astype(float), np.nan)
        if is_pandas(value):
            kinds = {dtype.kind for dtype in (set(value.dtypes) if value.ndim == 2 else [value.dtype])}
            if kinds.isdisjoint("bcmM"):
                return value.to_numpy(dtype=float, na_value=np.nan)
        elif (array := np.asarray(value)).dtype.kind not in "bcmM":
            return array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise KappaError(f"{name} must be numbers: {error}") from None
    raise KappaError(f"{name} must be real numbers, not dates, booleans or complex numbers")


def finite(value: Numbers, name: str) -> Floats:
    array = as_floats(value, name)
    if not (np.isfinite(array).all() if array.ndim else math.isfinite(array)):
        raise KappaError(f"{name} must be a finite number")
    return array


def one_number(value: Numbers, name: str) -> float:
    array = finite(value, name)
    if array.size != 1:
        raise KappaError(f"{name} must be a single number")
    return float(array.item())


def whole_number(value: Numbers, name: str, least: int, most: int) -> int:
    number = one_number(value, name)
    if not (least <= number <= most and number.is_integer()):
        raise KappaError(f"{name} must be a whole number from {least:,} to {most:,}; it is {number:g}")
    return int(number)


def order(n: Numbers, most: float, *, allow_zero: bool = False) -> Floats:
    """The order of a partial moment. Zero is the shortfall probability, which has no Kappa."""
    array = as_floats(n, "n")
    if not array.ndim and 0 < float(array) <= most:  # a cell's usual case, without the cost of array operations
        return array
    valid = (array >= 0 if allow_zero else array > 0) & (array <= most)
    if not valid.all():
        least = "0 or more" if allow_zero else "above 0"
        raise KappaError(f"the order n must be {least} and at most {most:,.0f}; it is {array[~valid].flat[0]:g}")
    return array


def generator(seed: Numbers) -> "np.random.Generator":
    return np.random.default_rng(whole_number(seed, "seed", 0, 2**53))


def common_shape(*arrays: Floats) -> tuple[int, ...]:
    try:
        return np.broadcast(*arrays).shape
    except ValueError:
        shapes = " and ".join(str(array.shape) for array in arrays if array.ndim)
        raise KappaError(f"arguments of shapes {shapes} do not broadcast together") from None


def is_pandas(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, (pandas.Series, pandas.DataFrame))


def labelled(values: "np.ndarray[Any, Any]", labels: Any = None) -> Numbers:
    """A scalar for no dimensions; else the array, as a pandas object if the caller's funds had labels."""
    if values.ndim == 0:
        return values.item()
    if labels is None or values.ndim > 2 or values.shape[-1] != len(labels):
        return values
    pandas = sys.modules["pandas"]
    return pandas.Series(values, index=labels) if values.ndim == 1 else pandas.DataFrame(values, columns=labels)


def shared_labels(*values: Numbers) -> Any:
    """The index of the pandas Series among the arguments, which must agree as they are matched by position."""
    indexes = [value.index for value in values if is_pandas(value) and value.ndim == 1]
    if any(not index.equals(indexes[0]) for index in indexes[1:]):
        raise KappaError("the Series given have different labels; put them in the same order first")
    return indexes[0] if indexes else None
