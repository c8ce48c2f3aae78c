"""Checks the keyword arguments and packs them for C."""

from __future__ import annotations

import ctypes
import numbers
import operator
import sys
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, Literal

import numpy as np

from . import _abi
from ._inputs import Array, vector

Norm = Literal["envelope", "relative", "absolute"]
Order = Literal["ascending", "descending"]
Tolerance = float | Literal["auto"]

_SIZE = ctypes.sizeof(_abi.Options)


def is_descending(order: object) -> bool:
    if not isinstance(order, str):
        raise TypeError(f"order must be a string, not {type(order).__name__}")
    if order not in ("ascending", "descending"):
        raise ValueError(f"order is {order!r}; it must be 'ascending' or 'descending'")
    return order == "descending"


def count(value: Any, name: str, least: int) -> int:
    if isinstance(value, (bool, np.bool_)) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
    number = operator.index(value)
    if number < least:
        raise ValueError(f"{name} is {number}; it must be {least} or more")
    return min(number, sys.maxsize)


def pack(tol: Any, norm: object, memory_limit: object, is_complex: bool) -> _abi.Options:
    flags = _abi.FLAG_COMPLEX if is_complex else 0
    if type(tol) is not float:
        if isinstance(tol, str):
            if tol != "auto":
                raise ValueError(f"tol is {tol!r}; it must be a number or 'auto'")
            tol, flags = 0.0, flags | _abi.FLAG_AUTO_TOL
        elif isinstance(tol, bool) or not isinstance(tol, (numbers.Real, Decimal)):
            raise TypeError(f"tol must be a number or 'auto', not {type(tol).__name__}")
        else:
            tol = vector(tol, "tol")[0]
    if not isinstance(norm, str):
        raise TypeError(f"norm must be a string, not {type(norm).__name__}")
    if norm not in _abi.NORMS:
        raise ValueError(f"norm is {norm!r}; it must be 'envelope', 'relative' or 'absolute'")
    options = _abi.Options(_SIZE, tol, _abi.NORMS[norm], flags, _abi.ANY_DEGREE)
    if memory_limit is not None:
        options.memory_limit = count(memory_limit, "memory_limit", 1)
    return options


def read_weights(weights: Any, names: Sequence[str], sizes: Sequence[int], descending: bool) -> list[Array | None]:
    """Return contiguous weights for each polynomial, lowest power first."""
    if isinstance(weights, (str, bytes)) or not isinstance(weights, (Sequence, np.ndarray)):
        raise TypeError(f"weights must be a sequence with an entry for each polynomial, not {type(weights).__name__}")
    if len(weights) != len(sizes):
        raise ValueError(f"weights has {len(weights)} entries; it needs one for each of the {len(sizes)} polynomials")
    rows: list[Array | None] = []
    for i, (entry, name, size) in enumerate(zip(weights, names, sizes, strict=True)):
        if entry is None:
            rows.append(None)
            continue
        row = vector(entry, f"weights[{i}]")
        if row.dtype.kind == "c":
            raise TypeError(f"weights[{i}] is complex; weights must be real")
        if np.ndim(entry) == 0:
            row = np.repeat(row, size)
        if len(row) != size:
            raise ValueError(f"weights[{i}] has {len(row)} entries, but {name} has {size} coefficients")
        bad = np.flatnonzero(~(row > 0))
        if len(bad):
            raise ValueError(f"weights[{i}][{bad[0]}] is {row[bad[0]]}; weights must be positive")
        rows.append(np.ascontiguousarray(row[::-1] if descending else row))
    return rows
