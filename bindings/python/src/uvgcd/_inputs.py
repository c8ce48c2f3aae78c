"""Turns whatever people pass as a polynomial into an array of floating-point numbers."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Sequence, Sized
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._abi import FLAG_COMPLEX, FLAG_REAL_ARRAYS, MAX_DEGREE

Array = NDArray[Any]
Given = tuple[Array, int]  # coefficients before any rounding, and the step that makes them ascend

REAL, COMPLEX = np.dtype(np.float64), np.dtype(np.complex128)
_SINGLE = frozenset("efF")  # dtype codes: float16, float32 and complex64
_PLAIN_NUMBERS = frozenset((int, float))


def is_instance(value: object, module: str, name: str) -> bool:
    """Test against a class of another package without importing it: until it is imported, it has no instances."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def coefficients(value: object, name: str, descending: bool) -> Array:
    """Return a 1-D array of floating-point numbers, lowest power first. It may be a view of the caller's."""
    array, step = as_given(value, name, descending)
    return doubles(array, name)[::step]


def as_given(value: object, name: str, descending: bool) -> Given:
    if type(value) is list or not knows_its_basis(value):
        return entries(value, name), -1 if descending else 1
    if isinstance(value, np.poly1d):
        return entries(value.coeffs, name), -1
    if is_instance(value, "sympy", "Poly"):
        return _sympy_coefficients(value, name), 1
    if is_flint_polynomial(value):
        check_length(len(value), name)  # type: ignore[arg-type]
        return np.array(value.coeffs() or [0], object), 1  # type: ignore[attr-defined]
    return _power_series(value, name), 1


def is_flint_polynomial(value: object) -> bool:
    return is_instance(value, "flint", "fmpz_poly") or is_instance(value, "flint", "fmpq_poly")


def knows_its_basis(value: object) -> bool:
    """Whether this is a polynomial object, which `order` and `basis` do not describe."""
    return not isinstance(value, (np.ndarray, list, tuple)) and (
        isinstance(value, np.poly1d)
        or is_instance(value, "numpy.polynomial._polybase", "ABCPolyBase")
        or is_instance(value, "sympy", "Poly")
        or is_flint_polynomial(value)
    )


def is_single(array: Array) -> bool:
    return array.dtype.char in _SINGLE


def number_flags(arrays: Sequence[Array]) -> int:
    """The flags that a problem's dtypes call for: one complex input suffices."""
    return FLAG_COMPLEX if any(array.dtype.kind == "c" for array in arrays) else FLAG_REAL_ARRAYS


def number_type(flags: int) -> np.dtype[Any]:
    return COMPLEX if flags & FLAG_COMPLEX else REAL


def _power_series(series: Any, name: str) -> Array:
    """The coefficients in x itself, whatever the basis, domain and window."""
    if is_in_powers(series):
        return entries(series.coef, name)
    vector(series.coef, name)  # for its errors
    return vector(series.convert(kind=np.polynomial.Polynomial).coef, name)


def is_in_powers(value: Any) -> bool:
    """Whether a polynomial object's own coefficients are those of the powers of x."""
    if not is_instance(value, "numpy.polynomial._polybase", "ABCPolyBase"):
        return True
    return isinstance(value, np.polynomial.Polynomial) and np.array_equal(value.domain, value.window)


def _sympy_coefficients(poly: Any, name: str) -> Array:
    if not poly.is_univariate:
        raise ValueError(f"{name} is a polynomial in {poly.gens}; it must have one variable")
    if poly.domain.is_FiniteField:
        raise ValueError(f"{name} is over the finite field {poly.domain}; it must have real or complex coefficients")
    check_length(max(poly.degree(), 0) + 1, name)
    found = poly.all_coeffs()[::-1]
    for c in found:
        if not c.is_number:
            raise TypeError(f"{name} has the symbolic coefficient {c}; substitute a number")
    return np.array(found, object)


def check_length(length: int, name: str) -> None:
    if length > MAX_DEGREE + 1:
        raise ValueError(f"{name} has {length} coefficients, and the limit is degree {MAX_DEGREE}")


def vector(value: object, name: str) -> Array:
    """Read a number, a sequence, or a row or column vector."""
    return doubles(entries(value, name), name)


def entries(value: object, name: str) -> Array:
    """`vector` with no rounding, and no check of the entries."""
    if type(value) is list and len(value) <= MAX_DEGREE and (kinds := set(map(type, value))) <= _PLAIN_NUMBERS:
        return np.array(value, object if int in kinds and not max(map(abs, value)) < 2**53 else float)
    if isinstance(value, Sized) and not isinstance(value, (np.ndarray, str, bytes)) and not hasattr(value, "shape"):
        check_length(len(value), name)
    array = _as_array(value, name)
    if sum(extent != 1 for extent in array.shape) > 1:
        raise ValueError(f"{name} has shape {array.shape}; it must be a vector of coefficients, not a matrix")
    check_length(array.size, name)
    if isinstance(value, (list, tuple)) and array.dtype in (REAL, COMPLEX) and np.any(abs(array) >= 2**53):
        array = np.array(value, object)  # NumPy may have rounded some integers
    return array.ravel()


def _as_array(value: object, name: str) -> Array:
    if isinstance(value, (str, bytes, bytearray)):
        raise TypeError(f"{name} is text; pass its coefficients as numbers")
    if is_instance(value, "sympy", "Expr") and not isinstance(value, numbers.Number):
        raise TypeError(f"{name} is a SymPy expression; pass sympy.Poly({name})")
    if is_instance(value, "control.lti", "LTI") or hasattr(value, "to_tf"):
        raise TypeError(f"{name} is a system, not a polynomial; cancel and partial_fractions take one by itself")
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
    if array.ndim == 0 and array.dtype == object and not isinstance(parts(array.item())[0], numbers.Number):
        raise TypeError(f"{name} is a {type(value).__name__}; it must be a sequence of numbers")
    return array


def doubles(array: Array, name: str) -> Array:
    """Round a 1-D array to doubles, refusing what would become 0 or infinite. Single precision stays as it is."""
    if array.dtype.char in _SINGLE:
        return array
    if array.dtype == object:
        return np.array([_double(entry, f"{name}[{i}]") for i, entry in enumerate(array)])
    if array.dtype.kind in "SUT":
        raise TypeError(f"{name} is text; pass its coefficients as numbers")
    if array.dtype.kind not in "biufc":
        raise TypeError(f"{name} has dtype {array.dtype}; it must hold numbers")
    target = COMPLEX if array.dtype.kind == "c" else REAL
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


def parts(entry: Any) -> tuple[Any, ...]:
    """A complex number's two parts, or anything else by itself. SymPy's irrational numbers become floats."""
    if type(entry) is int or isinstance(entry, numbers.Real):
        return (entry,)
    if isinstance(entry, numbers.Complex):
        return entry.real, entry.imag
    if is_instance(entry, "sympy", "Expr") and entry.is_number and entry.is_finite:
        real, imag = (part if part.is_Number else part.evalf(20) for part in entry.as_real_imag())
        return (real, imag) if imag else (real,)
    if is_instance(entry, "flint", "fmpz") or is_instance(entry, "flint", "fmpq"):
        return (Fraction(int(entry.numerator), int(entry.denominator)),)
    return (entry,)


def _double(entry: Any, place: str) -> complex:
    both = parts(entry)
    if not isinstance(both[0], (numbers.Number, np.bool_)):
        raise TypeError(f"{place} is a {type(entry).__name__}, not a number")
    if isinstance(entry, Decimal) and entry.is_nan():
        return float("nan")
    try:
        rounded = [float(part) for part in both]
    except OverflowError:
        raise _out_of_range(place) from None
    overflows = any(abs(x) == float("inf") and part != x for part, x in zip(both, rounded, strict=True))
    if overflows or (not any(rounded) and any(both)):
        raise _out_of_range(place)
    return complex(*rounded) if len(both) == 2 else rounded[0]
