"""Turns whatever people pass as a polynomial into an array of doubles."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Sized
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._abi import MAX_DEGREE

Array = NDArray[Any]

_REAL, _COMPLEX = np.dtype(np.float64), np.dtype(np.complex128)


def coefficients(value: object, name: str, descending: bool) -> Array:
    """Return a 1-D float64 or complex128 array, lowest power first. It may be a view of the caller's."""
    if type(value) is np.ndarray and value.ndim == 1 and (value.dtype is _REAL or value.dtype is _COMPLEX):
        _check_length(len(value), name)
        return value[::-1] if descending else value
    # These two kinds know their own order.
    if isinstance(value, np.poly1d):
        return vector(value.coeffs, name)[::-1]
    if _is_series(value):
        return vector(_power_series(value, name), name)
    array = vector(value, name)
    return array[::-1] if descending else array


def _is_series(value: object) -> bool:
    base = sys.modules.get("numpy.polynomial._polybase")
    return base is not None and isinstance(value, base.ABCPolyBase)


def _power_series(series: Any, name: str) -> Array:
    """The coefficients in x itself, whatever the basis, domain and window."""
    plain = np.polynomial.Polynomial
    if isinstance(series, plain) and np.array_equal(series.domain, series.window):
        return np.asarray(series.coef)
    vector(series.coef, name)
    return np.asarray(series.convert(kind=plain).coef)


def _check_length(length: int, name: str) -> None:
    if length > MAX_DEGREE + 1:
        raise ValueError(f"{name} has {length} coefficients, and the limit is degree {MAX_DEGREE}")


def vector(value: object, name: str) -> Array:
    """Read a number, a sequence, or a row or column vector."""
    if isinstance(value, Sized) and not isinstance(value, (np.ndarray, str, bytes)) and not hasattr(value, "shape"):
        _check_length(len(value), name)
    array = _as_array(value, name)
    if sum(extent != 1 for extent in array.shape) > 1:
        raise ValueError(f"{name} has shape {array.shape}; it must be a vector of coefficients, not a matrix")
    _check_length(array.size, name)
    return doubles(array.ravel(), name)


def _as_array(value: object, name: str) -> Array:
    if isinstance(value, (str, bytes, bytearray)):
        raise TypeError(f"{name} is text; pass its coefficients as numbers")
    if isinstance(value, (list, tuple)):
        for i, entry in enumerate(value):
            if isinstance(entry, (str, bytes)):
                raise TypeError(f"{name}[{i}] is text, not a number")
            if isinstance(entry, np.ndarray) and np.ma.is_masked(entry):
                raise ValueError(f"{name}[{i}] is masked; fill it in or leave it out")
    elif isinstance(value, np.ndarray) and np.ma.is_masked(value):
        i = np.flatnonzero(np.ma.getmaskarray(value))[0]
        raise ValueError(f"{name}[{i}] is masked; fill it in or leave it out")
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} has rows of unequal lengths; it must be a vector of coefficients") from None
    if array.ndim == 0 and array.dtype == object and not isinstance(array.item(), numbers.Number):
        raise TypeError(f"{name} is a {type(value).__name__}; it must be a sequence of numbers")
    return array


def doubles(array: Array, name: str) -> Array:
    """Round a 1-D array to doubles, refusing what would become 0 or infinite."""
    if array.dtype == object:
        return np.array([_double(entry, f"{name}[{i}]") for i, entry in enumerate(array)])
    if array.dtype.kind in "SUT":
        raise TypeError(f"{name} is text; pass its coefficients as numbers")
    if array.dtype.kind not in "biufc":
        raise TypeError(f"{name} has dtype {array.dtype}; it must hold numbers")
    target = _COMPLEX if array.dtype.kind == "c" else _REAL
    if array.dtype.itemsize <= target.itemsize:
        return array.astype(target, copy=False)
    with np.errstate(all="ignore"):
        rounded = array.astype(target)
    lost = np.flatnonzero((np.isfinite(array) & ~np.isfinite(rounded)) | ((array != 0) & (rounded == 0)))
    if len(lost):
        raise _out_of_range(f"{name}[{lost[0]}]")
    return rounded


def _out_of_range(place: str) -> ValueError:
    return ValueError(f"{place} is out of the range of double precision; rescale the polynomial")


def _double(entry: Any, place: str) -> complex:
    if not isinstance(entry, (numbers.Number, np.bool_)):
        raise TypeError(f"{place} is a {type(entry).__name__}, not a number")
    number: Any = entry
    is_complex = isinstance(number, numbers.Complex) and not isinstance(number, numbers.Real)
    if isinstance(number, Decimal) and number.is_nan():
        return float("nan")
    try:
        rounded = complex(number) if is_complex else float(number)
    except OverflowError:
        raise _out_of_range(place) from None
    if (rounded == 0 or abs(rounded.real) == float("inf")) and number != rounded:
        raise _out_of_range(place)
    return rounded
