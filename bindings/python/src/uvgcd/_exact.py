"""Keeps the digits of coefficients that doubles cannot hold, and writes them as text for the library."""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _abi
from ._inputs import REAL, Array, Given, doubles, number_flags, parts

# What a call's options say of its data.
NEVER, IF_RATIONAL, ALWAYS = range(3)

# Flags of this package's own, beside the library's.
IN_TEXT = 1 << 16  # the problem is exact, and its long polynomials go to the library as text
DROPPED = 1 << 17  # it is solved on doubles that lack some of its digits
CONVERTED = 1 << 18  # it is solved on coefficients that were computed from the caller's
LIBRARY_FLAGS = IN_TEXT - 1

# For each polynomial, None if its doubles are all of it, and else its entries, lowest power first.
Long = Sequence[Array | None]


def mode(tol: object, degree: object, weights: Any) -> int:
    if tol is not None:
        return ALWAYS if isinstance(tol, str) and tol == "exact" else NEVER
    unweighted = weights is None or (isinstance(weights, (list, tuple)) and all(row is None for row in weights))
    return IF_RATIONAL if degree is None and unweighted else NEVER


def read(given: Sequence[Given], names: Sequence[str], mode: int) -> tuple[list[Array], int, Long | None]:
    """Return doubles, lowest power first, their flags, and what they lack. In text they are only placeholders."""
    if all([array.dtype is REAL for array, _ in given]):  # noqa: C419 - a list is faster
        return [array[::step] for array, step in given], _abi.FLAG_REAL_ARRAYS, None
    longs = [_may_be_long(array) for array, _ in given]
    if not any(longs):
        arrays = [doubles(array, name)[::step] for (array, step), name in zip(given, names, strict=True)]
        flags = number_flags(arrays)
        if mode == IF_RATIONAL and not flags & _abi.FLAG_SINGLE and any(map(is_large_single, arrays)):
            flags |= _abi.FLAG_INEXACT
        return arrays, flags, None
    in_text = mode == ALWAYS or (mode == IF_RATIONAL and all(_is_rational(array) for array, _ in given))
    arrays, kept, flags = [], [], IN_TEXT if in_text else _abi.FLAG_INEXACT
    for (array, step), name, is_long in zip(given, names, longs, strict=True):
        if in_text and is_long:
            entries = _for_text(array, name)
            arrays.append(np.zeros(len(array), complex if any(len(parts(c)) == 2 for c in entries) else float))
        else:
            entries, rounded = array, doubles(array, name)
            arrays.append(rounded[::step])
            is_long = is_long and _drops_digits(array, rounded)
            flags |= DROPPED if is_long else 0
        kept.append(entries[::step].copy() if is_long else None)
    return arrays, flags | number_flags(arrays), kept


def _may_be_long(array: Array) -> bool:
    kind = array.dtype.kind
    if kind in "iu" and array.size and array.itemsize == 8:
        ends = array.ravel().tolist() if array.size < 50 else (int(array.min()), int(array.max()))
        return bool(max(map(abs, ends)) >= 2**53)
    return (kind == "O" and array.size > 0) or array.dtype.char in "gG"


def is_large_single(array: Array) -> bool:
    """Whether it is in single precision, with a part too large to count as a whole number."""
    return array.dtype.char in "fF" and bool(np.any(np.maximum(abs(array.real), abs(array.imag)) >= 2**24))


def fits_doubles(table: Array) -> bool:
    return not _may_be_long(table)


def _is_rational(array: Array) -> bool:
    """Whether each part of each entry is of a rational type, or is a whole number that no rounding has made."""
    if array.dtype.kind in "biu":
        return True
    if array.dtype.kind in "fc":
        both = np.array([array.real, array.imag])
        return bool(np.all(both == np.trunc(both)) and np.all(abs(both) < np.float64(2**53))) and not is_large_single(
            array
        )
    return array.dtype.kind == "O" and all(
        isinstance(part, numbers.Rational) or _is_whole(part) for entry in array for part in parts(entry)
    )


def _is_whole(number: Any) -> bool:
    try:
        rounded = float(number)
        limit = 2**24 if isinstance(number, np.float32) else 2**53
        return rounded.is_integer() and abs(rounded) < limit and _equals(number, rounded)
    except (TypeError, ValueError, OverflowError):  # for `doubles` to explain
        return False


def _equals(number: Any, rounded: float) -> bool:
    if rounded == 0:  # whose ratio could be very long
        return not number
    return _ratio(number) == rounded.as_integer_ratio()


def _drops_digits(array: Array, rounded: Array) -> bool:
    if not np.isfinite(rounded).all():
        return False  # the library refuses it
    if array.dtype.kind in "fc":
        return bool(np.any(array != rounded))
    return not all(
        _equals(part, double)
        for entry, z in zip(array.tolist(), rounded.tolist(), strict=True)
        for part, double in zip(parts(entry), (z.real, z.imag), strict=False)
    )


def _for_text(array: Array, name: str) -> Array:
    """Check the entries, and round those that are of no rational type."""
    if array.dtype.kind != "O":
        return array if array.dtype.kind in "iu" else _finite(doubles(array, name), name)
    floats = [i for i, c in enumerate(array) if not all(isinstance(part, numbers.Rational) for part in parts(c))]
    if not floats:
        return array
    others, entries = np.zeros(len(array), object), array.copy()
    others[floats] = array[floats]
    rounded = _finite(doubles(others, name), name)
    for i in floats:
        entries[i] = complex(rounded[i]) if len(parts(array[i])) == 2 else float(rounded[i].real)
    return entries


def _finite(array: Array, name: str) -> Array:
    for i in np.flatnonzero(~np.isfinite(array)):
        raise ValueError(f"{name}[{i}] is {'NaN' if np.isnan(array[i]) else 'infinite'}")
    return array


def _ratio(number: Any) -> tuple[int, int]:
    """A finite real number in lowest terms."""
    if isinstance(number, numbers.Rational):
        return int(number.numerator), int(number.denominator)
    if hasattr(number, "_mpf_"):  # of mpmath and SymPy
        sign, odd, exponent, _ = number._mpf_
        return int(-odd if sign else odd) << max(exponent, 0), 1 << max(-exponent, 0)
    num, den = (number if hasattr(number, "as_integer_ratio") else float(number)).as_integer_ratio()
    return int(num), int(den)


def texts(long: Long, names: Sequence[str]) -> list[bytes | None]:
    return [None if entries is None else _text(entries, name) for entries, name in zip(long, names, strict=True)]


def _text(entries: Array, name: str) -> bytes:
    """Write finite entries. Hexadecimal takes linear time, and Python sets no limit to its length."""
    words, bits = [], 0
    for entry in entries.tolist():
        word = ""
        for part, unit in zip(parts(entry), ("", "i"), strict=False):
            num, den = _ratio(part)
            bits += num.bit_length() + den.bit_length()
            if bits > 4 * _abi.MAX_TOTAL_DIGITS:  # the library would refuse it, but only once it was all written
                raise ValueError(f"{name} is past the limit of {_abi.MAX_TOTAL_DIGITS} digits in all")
            word += f"{num:+#x}{unit}" if den == 1 else f"{num:+#x}/{den:#x}{unit}"
        words.append(word)
    return ",".join(words).encode()
