"""One call's polynomials and options, laid out for C."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _options, _solver
from ._inputs import Array, coefficients

ITEM = 16  # bytes in a complex coefficient


def address(array: Array) -> int:
    """Where a contiguous, writable array starts. It is several times faster than ``array.ctypes``."""
    return ctypes.addressof(ctypes.c_char.from_buffer(array.data)) if array.size else array.ctypes.data


def polynomial_names(count: int) -> Sequence[str]:
    return ("p", "q") if count == 2 else ("p", "q", *(f"more[{i}]" for i in range(count - 2)))


def extract(block: Array, is_complex: bool, descending: bool) -> Array:
    """Copy interleaved results out in the caller's number type and order."""
    part = block if is_complex else block.real
    return (part[::-1] if descending else part).copy()


class Problem:
    """The inputs lie end to end in one complex buffer, with twice their size after them for outputs."""

    __slots__ = ("base", "buffer", "descending", "is_complex", "names", "options", "sizes", "total", "weights")

    def __init__(
        self,
        polynomials: Sequence[object],
        names: Sequence[str],
        tol: object,
        norm: object,
        order: object,
        memory_limit: object,
        weights: object = None,
    ) -> None:
        self.names = names
        self.descending = descending = _options.is_descending(order)
        arrays = [coefficients(value, names[i], descending) for i, value in enumerate(polynomials)]
        self.sizes = [len(array) for array in arrays]
        self.total = sum(self.sizes)
        self.is_complex = "c" in [array.dtype.kind for array in arrays]
        self.options = _options.pack(tol, norm, memory_limit, self.is_complex)
        if ITEM * self.total > (self.options.memory_limit or 2 << 30):
            raise MemoryError(f"the input alone takes {ITEM * self.total} bytes of memory; raise memory_limit")
        self.buffer: Array = np.empty(3 * self.total, np.complex128)
        self.base = address(self.buffer)
        at = 0
        for array in arrays:
            self.buffer[at : at + len(array)] = array
            at += len(array)
        if weights is not None:
            rows = _options.read_weights(weights, names, self.sizes, descending)
            table = (ctypes.c_void_p * len(rows))(*(None if row is None else row.ctypes.data for row in rows))
            self.weights = rows, table  # kept alive for the call
            self.options.weights = ctypes.addressof(table)

    def at(self, offset: int) -> int:
        return self.base + ITEM * offset

    def pair(self) -> tuple[Any, ...]:
        """The arguments from p to options."""
        p_count, q_count = self.sizes
        return self.base, p_count, self.base + ITEM * p_count, q_count, ctypes.addressof(self.options)

    def many(self) -> tuple[Any, ...]:
        """The arguments from count to options."""
        counts = (ctypes.c_size_t * len(self.sizes))(*self.sizes)
        return len(self.sizes), self.pointers(0), counts, ctypes.addressof(self.options)

    def starts(self, offset: int) -> list[int]:
        """Where buffers of the inputs' sizes start, if the first starts at offset."""
        return [offset + int(end) - size for end, size in zip(np.cumsum(self.sizes), self.sizes, strict=True)]

    def pointers(self, offset: int) -> ctypes.Array[ctypes.c_void_p]:
        return (ctypes.c_void_p * len(self.sizes))(*map(self.at, self.starts(offset)))

    def call(self, function: str, *arguments: object) -> None:
        _solver.call(function, arguments, self.names, self.sizes, self.descending)

    def polynomial(self, offset: int, count: int) -> Array:
        return extract(self.buffer[offset : offset + count], self.is_complex, self.descending)

    def points(self, offset: int, count: int) -> Array:
        """Roots or residues: real if the data is and they all are."""
        block = self.buffer[offset : offset + count]
        return extract(block, self.is_complex or bool(block.imag.any()), False)
