"""One call's polynomials and options, laid out for C."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from typing import Any

from . import _abi, _ambiguity, _exact, _objects, _options, _series, _solver
from ._inputs import Array
from ._solver import Outputs, address

ITEM = 16  # bytes in a complex coefficient

# Where each scalar result lies in a solver's outputs.
COUNT, OTHER_COUNT, DISTANCE, CONDITION, VERDICT = (
    getattr(Outputs, name).offset for name in ("count", "other_count", "distance", "condition", "verdict")
)


def polynomial_names(count: int) -> Sequence[str]:
    return ("p", "q") if count == 2 else ("p", "q", *(f"more[{i}]" for i in range(count - 2)))


class Problem:
    """The inputs as bytes, and a buffer for results that holds twice as many complex numbers.

    It borrows a solver and its memory, so `finish` comes after the last result is copied out.
    """

    __slots__ = (
        "base", "basis", "buffer", "descending", "flags", "inputs", "interval", "kept", "limit", "long", "names",
        "options", "out", "precisions", "sizes", "solver", "template", "texts", "total", "variable",
    )  # fmt: skip

    def __init__(
        self,
        values: Sequence[Any],
        names: Sequence[str],
        tol: object,
        norm: object,
        order: object,
        memory_limit: object,
        basis: object = None,
        degree: object = None,
        weights: object = None,
        interval: object = None,
        any_basis: bool = True,
        merge: tuple[float, int] = _options.NO_MERGE,
        time: int = _abi.TIME_UNKNOWN,
        keep_type: bool = False,
        report: _abi.Report | None = None,
    ) -> None:
        self.names, self.template = names, _objects.template(values) if keep_type else None
        self.descending = descending = _options.is_descending(order)
        # Weights belong to the coefficients of one basis.
        any_basis = any_basis and weights is None
        values, flags, precisions, basis_code, self.variable, self.long = _series.read(
            values, names, descending, basis, any_basis, _exact.mode(tol)
        )
        self.precisions = _options.integers(precisions)
        self.flags, self.basis = flags, basis_code
        self.limit = limit = 0 if memory_limit is None else _options.count(memory_limit, "memory_limit", 1)
        inputs, sizes, total = [], [], 0
        for value in values:
            sizes.append(size := len(value))
            total += size
            if ITEM * total > (limit or _abi.DEFAULT_MEMORY_LIMIT):
                need = ITEM * sum(map(len, values))
                raise MemoryError(f"the input alone takes {need} bytes of memory; raise memory_limit")
            inputs.append(value.tobytes())  # far cheaper than an array's address
        self.inputs, self.sizes, self.total = inputs, sizes, total
        text = self._write() if flags & _exact.IN_TEXT else 0
        self.solver = solver = _solver.acquire()
        self.buffer = solver.buffer if 2 * total <= solver.ROOM else _solver.Buffer(2 * total)
        self.base, self.out = self.buffer.base, solver.outputs_address
        self.interval: Array | None = None
        rows, ends = (0, 0) if weights is None and interval is None else self._lay_out(weights, interval)
        if report is not None:
            report.size, report.removed = ctypes.sizeof(report), self.at(total)
        self.options = _options.pack(
            flags, basis_code, tol, norm, degree, limit, self.out + VERDICT, rows, ends, 0, text, merge, time,
            self.precisions, report,
        )  # fmt: skip

    def _write(self) -> int:
        """Return the address of the texts, and keep them alive for the call."""
        texts = _exact.texts(self.long or (), self.names)
        self.texts = (ctypes.c_char_p * len(texts))(*texts)
        return ctypes.addressof(self.texts)

    def _lay_out(self, weights: object, interval: object) -> tuple[int, int]:
        """Return the addresses of the weights and the interval, and keep them alive for the call."""
        self.interval = ends = None if interval is None else _options.read_interval(interval)
        if ends is not None and self.variable:
            ends = self.variable.ends(ends)
        rows = [] if weights is None else _options.read_weights(weights, self.names, self.sizes, self.descending)
        table = (ctypes.c_void_p * len(rows))(*(None if row is None else address(row) for row in rows))
        self.kept = rows, table, ends
        return ctypes.addressof(table) if rows else 0, 0 if ends is None else address(ends)

    def at(self, offset: int) -> int:
        return self.base + ITEM * offset

    def pair(self) -> tuple[Any, ...]:
        """The arguments from p to options."""
        return self.inputs[0], self.sizes[0], self.inputs[1], self.sizes[1], self.options

    def many(self) -> tuple[Any, ...]:
        """The arguments from count to options."""
        n = len(self.sizes)
        return n, (ctypes.c_char_p * n)(*self.inputs), (ctypes.c_size_t * n)(*self.sizes), self.options

    def call(self, function: str, *arguments: object) -> Outputs:
        self.solver.call(function, arguments, self.names, self.sizes, self.descending)
        return self.solver.outputs

    def polynomial(self, offset: int, count: int) -> Array:
        """Copy a result out in the caller's number type and order, and in the problem's basis."""
        if self.flags & _abi.FLAG_COMPLEX:
            block = self.buffer.numbers[offset : offset + count]
        else:
            block = self.buffer.reals[2 * offset : 2 * offset + count]
        return (block[::-1] if self.descending else block).copy()

    def points(self, offset: int, count: int) -> Array:
        """Roots or residues: real if the data is and they all are."""
        buffer, end = self.buffer, offset + count
        is_complex = self.flags & _abi.FLAG_COMPLEX or any(buffer.imag[offset:end])
        return (buffer.numbers[offset:end] if is_complex else buffer.reals[2 * offset : 2 * end : 2]).copy()

    def integers(self, offset: int, count: int) -> Array:
        start = offset * (ITEM // self.buffer.integers.itemsize)
        return self.buffer.integers[start : start + count].copy()

    def restore(self, results: Sequence[Array], inversely: bool = False) -> Sequence[Any]:
        """Put results in the caller's basis and type. For the scaling, see `Variable.restore`."""
        if self.template is not None:
            ascending = [f[::-1] for f in results] if self.descending else results
            return _objects.rebuild(self.template, ascending, self.variable, inversely)
        return self.variable.restore(results, self.descending, inversely) if self.variable else results

    def release(self) -> tuple[bool, str]:
        """Give the solver back, and return whether the answer is clear, and its warning."""
        clear = self.solver.outputs.verdict.clear
        return clear == 1, _solver.conclude(self.solver, clear)

    def finish(self, keyword: str = "tol") -> bool:
        """Give the solver back, pass any warning on, and return whether the answer is clear."""
        clear, message = self.release()
        if message:
            _ambiguity.warn(message, keyword)
        return clear
