"""Proves radii for roots, when they are first asked for."""

from __future__ import annotations

import ctypes
import sys
from typing import Any

import numpy as np

from . import _abi, _exact, _options, _solver
from ._inputs import Array

# What a result keeps of its polynomial, in types that pickle in any release:
#   the coefficients, as the bytes of their doubles or as text, or None if they are not the caller's;
#   the library's flags, with IN_TEXT for text; the basis; the memory limit;
#   and None, or the center and radius of the variable.
Source = tuple[bytes | None, int, int, int, tuple[float, float] | None]


def source(numbers: bytes, text: bytes | None, flags: int, basis: int, limit: int, variable: Any) -> Source:
    if flags & _exact.CONVERTED:
        return None, 0, 0, 0, None
    span = None if variable is None else (float(variable[0]), float(variable[1]))
    if text is None:
        return numbers, flags & _abi.FLAG_REAL_ARRAYS, basis, limit, span
    return text, _exact.IN_TEXT, basis, limit, span


def prove(source: Source, values: Array, multiplicities: Array) -> Array:
    data, flags, basis, limit, span = source
    radii = np.full(len(values), np.inf)
    points, counts = np.array(values, complex), np.array(multiplicities, np.intp)
    if len(counts) != len(points):
        raise ValueError(f"there are {len(points)} values and {len(counts)} multiplicities")
    if data is None or not len(points):
        return radii
    center, radius = span or (0.0, 1.0)
    points = (points - center) / radius
    table = (ctypes.c_char_p * 1)(data)
    if flags & _exact.IN_TEXT:
        numbers, size, text = None, data.count(b",") + 1, ctypes.addressof(table)
    else:
        numbers, size, text = data, len(data) // (8 if flags & _abi.FLAG_REAL_ARRAYS else 16), 0
    options = _options.pack(flags, basis, None, None, None, limit, 0, text=text)
    arguments = numbers, size, options, *map(_solver.address, (points, counts)), len(points), _solver.address(radii)
    solver = _solver.acquire()
    solver.call("uvgcd_radii", arguments, ("p",), (size,))
    _solver.release(solver)
    if (center, radius) == (0, 1):
        return radii
    # The map, and the center and radius themselves, are each right to a rounding or two.
    error = 4 * sys.float_info.epsilon
    return np.asarray(abs(radius) * (radii + error * (radii + abs(points))) + error * abs(center))
