"""Hands the library the digits that doubles cannot hold, and the precision that each polynomial came in.

The library then decides whether the problem is exact.
"""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _abi
from ._inputs import REAL, Array, Given, doubles, is_single, number_flags, parts

# What a call's options say of its data: that it is not exact, that it may be, or that it is.
NEVER, IF_RATIONAL, ALWAYS = range(3)

# Flags of this package's own, beside the library's.
IN_TEXT = 1 << 16  # the long polynomials go to the library as text
CONVERTED = 1 << 18  # the problem is solved on coefficients that were computed from the caller's
LIBRARY_FLAGS = IN_TEXT - 1

# For each polynomial, None if its doubles are all that is needed, and else its entries, lowest power first.
Long = Sequence[Array | None]
Precisions = tuple[int, ...]  # empty where all are double


def mode(tol: object) -> int:
    if tol is None:
        return IF_RATIONAL
    return ALWAYS if isinstance(tol, str) and tol == "exact" else NEVER


def precisions(arrays: Sequence[Array]) -> Precisions:
    found = tuple(_abi.PRECISION_SINGLE if is_single(array) else _abi.PRECISION_DOUBLE for array in arrays)
    return found if any(found) else ()


def read(given: Sequence[Given], names: Sequence[str], mode: int) -> tuple[list[Array], int, Precisions, Long | None]:
    """Return doubles, lowest power first, their flags and precisions, and what they lack."""
    if all([array.dtype is REAL for array, _ in given]):  # noqa: C419 - a list is faster
        return [array[::step] for array, step in given], _abi.FLAG_REAL_ARRAYS, (), None
    arrays, kept, held, flags = [], [], [], 0
    for (array, step), name in zip(given, names, strict=True):
        is_long, entries = _may_be_long(array), None
        if is_long and mode != NEVER and (entries := _for_text(array, name, mode)) is not None:
            flags |= IN_TEXT
            rounded = np.zeros(len(array), complex if any(len(parts(c)) == 2 for c in entries) else float)
            held.append(_abi.PRECISION_SINGLE if any(type(c) is np.float32 for c in array) else _abi.PRECISION_DOUBLE)
        elif (rounded := doubles(array, name)) is not array and is_long and _drops_digits(array, rounded):
            entries = array if len(given) == 1 else None  # the radii of roots need them
            held.append(_abi.PRECISION_LONG)
        else:
            held.append(_abi.PRECISION_SINGLE if is_single(rounded) else _abi.PRECISION_DOUBLE)
        arrays.append(rounded[::step])
        kept.append(None if entries is None else entries[::step].copy())
    lacks = any(entries is not None for entries in kept)
    return arrays, flags | number_flags(arrays), tuple(held) if any(held) else (), kept if lacks else None


def _may_be_long(array: Array) -> bool:
    kind = array.dtype.kind
    if kind in "iu" and array.size and array.itemsize == 8:
        ends = array.ravel().tolist() if array.size < 50 else (int(array.min()), int(array.max()))
        return bool(max(map(abs, ends)) >= 2**53)
    return (kind == "O" and array.size > 0) or array.dtype.char in "gG"


def fits_doubles(table: Array) -> bool:
    return not _may_be_long(table)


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


def _for_text(array: Array, name: str, mode: int) -> Array | None:
    """The entries, with doubles for those of no rational type. None means that doubles serve for all."""
    if array.dtype.kind != "O":
        return array if array.dtype.kind in "iu" else None
    floats = [i for i, c in enumerate(array) if not all(isinstance(part, numbers.Rational) for part in parts(c))]
    if not floats or len(floats) == len(array):
        return None if floats else array
    others, entries = np.zeros(len(array), object), array.copy()
    others[floats] = array[floats]
    rounded = doubles(others, name)
    if not np.isfinite(rounded).all() or (mode != ALWAYS and _drops_digits(others, rounded)):
        return None
    for i in floats:
        entries[i] = complex(rounded[i]) if len(parts(array[i])) == 2 else float(rounded[i].real)
    return entries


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
            if type(part) is float:
                word += f"{'+' * (part.hex()[0] != '-')}{part.hex()}{unit}"
                continue
            num, den = _ratio(part)
            bits += num.bit_length() + den.bit_length()
            if bits > 4 * _abi.MAX_TOTAL_DIGITS:  # the library would refuse it, but only once it was all written
                raise ValueError(f"{name} is past the limit of {_abi.MAX_TOTAL_DIGITS} digits in all")
            word += f"{num:+#x}{unit}" if den == 1 else f"{num:+#x}/{den:#x}{unit}"
        words.append(word)
    return ",".join(words).encode()
