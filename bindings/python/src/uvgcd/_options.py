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
from ._exact import LIBRARY_FLAGS
from ._inputs import Array, vector

Basis = Literal["power", "chebyshev", "bernstein"] | None
Norm = Literal["envelope", "relative", "absolute"] | None
Order = Literal["ascending", "descending"]
Tolerance = float | Literal["auto", "exact"] | None
Weights = Sequence[Any] | Array | None

Integers = ctypes.Array[ctypes.c_int32]

_SIZE = _abi.OPTIONS.size
ASCENDING = "ascending"  # literals are interned, so the default order can be known by identity
NO_MERGE = 0.0, _abi.MERGE_MEAN
_ORDERS = {"ascending": 0, "descending": 1}


def is_descending(order: object) -> bool:
    return order is not ASCENDING and choice(order, "order", _ORDERS) == 1


def count(value: Any, name: str, least: int) -> int:
    if isinstance(value, (bool, np.bool_)) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
    number = operator.index(value)
    if number < least:
        raise ValueError(f"{name} is {number}; it must be {least} or more")
    return min(number, sys.maxsize)


def choice(value: object, name: str, table: dict[str, int]) -> int:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {type(value).__name__}")
    if value not in table:
        *others, last = map(repr, table)
        raise ValueError(f"{name} is {value!r}; it must be {', '.join(others)} or {last}")
    return table[value]


def _tolerance(tol: object) -> tuple[float, int]:
    """The number and the flag for a tolerance that was given."""
    if type(tol) is float:
        return tol, _abi.FLAG_LITERAL_TOL
    if isinstance(tol, str):
        if tol == "exact":
            return _abi.DEFAULT_TOL, _abi.FLAG_EXACT
        if tol != "auto":
            raise ValueError(f"tol is {tol!r}; it must be a number, 'auto', 'exact' or None")
        return 0.0, _abi.FLAG_AUTO_TOL
    if isinstance(tol, bool) or not isinstance(tol, (numbers.Real, Decimal)):
        raise TypeError(f"tol must be a number, 'auto', 'exact' or None, not {type(tol).__name__}")
    return float(vector(tol, "tol")[0]), _abi.FLAG_LITERAL_TOL


def integers(values: Sequence[int]) -> Integers | None:
    return (ctypes.c_int32 * len(values))(*values) if values else None


def pack(
    flags: int,
    basis: int,
    tol: object,
    norm: object,
    degree: object,
    memory_limit: int,
    verdicts: int,
    weights: int = 0,
    interval: int = 0,
    threads: int = 0,
    text: int = 0,
    merge: tuple[float, int] = NO_MERGE,
    time: int = _abi.TIME_UNKNOWN,
    precisions: Integers | None = None,
    report: _abi.Report | None = None,
) -> bytes:
    """Return a uvgcd_options. Verdicts, weights, interval and text are addresses. The caller keeps all alive."""
    number, flag = (_abi.DEFAULT_TOL, 0) if tol is None else _tolerance(tol)
    norm_code = 0 if norm is None else choice(norm, "norm", _abi.NORMS)
    exact_degree = _abi.ANY_DEGREE if degree is None else count(degree, "degree", 0)
    if degree is not None and isinstance(tol, str):
        raise ValueError(f"give either degree or tol={tol!r}, not both")
    flags = flags & LIBRARY_FLAGS | flag
    return _abi.OPTIONS.pack(
        _SIZE, number, norm_code, flags, exact_degree, weights, memory_limit, threads, interval, verdicts, basis,
        text, merge[0], merge[1], time, 0 if precisions is None else ctypes.addressof(precisions),
        0 if report is None else ctypes.addressof(report),
    )  # fmt: skip


def read_interval(interval: Any) -> Array:
    ends = vector(interval, "interval")
    if len(ends) != 2:
        raise ValueError(f"interval has {len(ends)} entries; it must be a pair (a, b)")
    if ends.dtype.kind == "c":
        raise TypeError("interval is complex; its ends must be real")
    if not ends[0] <= ends[1]:
        raise ValueError(f"interval is ({ends[0]}, {ends[1]}); it must be (a, b) with a <= b")
    return ends.astype(float)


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
        rows.append(np.array(row[::-1] if descending else row, float))
    return rows
