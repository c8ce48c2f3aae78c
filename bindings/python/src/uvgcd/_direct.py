"""`gcd` and `roots` for short arrays of doubles, where setting up a Problem would take as long as solving it.

They make the same calls with the same options, from arguments that ctypes has converted in advance.
"""

from __future__ import annotations

from ctypes import c_size_t, c_void_p
from typing import Any

from numpy import ndarray

from . import _abi, _ambiguity, _options, _solver
from ._inputs import REAL
from ._problem import CONDITION, COUNT, DISTANCE, ITEM, VERDICT
from ._results import GCDResult, RootsResult

ROOM = 128  # the most coefficients in an input, and the room for each output

_SIZES = [c_size_t.from_param(size) for size in range(ROOM + 1)]


class _Prepared:
    """One solver's functions, with no argument types to check, and its memory in three blocks."""

    def __init__(self, solver: _solver.Solver) -> None:
        def pointers(*addresses: int | None) -> tuple[object, ...]:
            return tuple(map(c_void_p.from_param, addresses))

        buffer, out = solver.buffer, solver.outputs_address
        starts = [buffer.base + ITEM * ROOM * i for i in range(3)]
        self.gcd, self.roots = solver.library["uvgcd_solver_gcd"], solver.library["uvgcd_roots"]
        (self.handle,) = pointers(solver.handle.value)
        self.gcd_outputs = pointers(*starts, out)
        self.roots_outputs = pointers(*starts[:2], out + COUNT, out + DISTANCE, out + CONDITION)
        self.u, self.v, self.w = (buffer.numbers[ROOM * i :].view(REAL) for i in range(3))
        self.multiplicities = self.v.view(buffer.integers.dtype)
        self.verdict = out + VERDICT
        self.defaults = self.options(None, None)

    def options(self, tol: object, norm: object) -> bytes:
        return _options.pack(_abi.FLAG_REAL_ARRAYS, 0, tol, norm, None, 0, self.verdict)


def _prepare(solver: _solver.Solver) -> _Prepared:
    solver.prepared = prepared = _Prepared(solver)
    return prepared


def takes(f: Any) -> bool:
    return type(f) is ndarray and f.dtype is REAL and f.ndim == 1 and len(f) <= ROOM


def gcd(p: Any, q: Any, tol: object, norm: object) -> GCDResult:
    solver = _solver.acquire()
    own: _Prepared = solver.prepared or _prepare(solver)
    options = own.defaults if tol is None and norm is None else own.options(tol, norm)
    u, v, w, info = own.gcd_outputs
    status = own.gcd(own.handle, p.tobytes(), _SIZES[len(p)], q.tobytes(), _SIZES[len(q)], options, u, v, w, info)
    if status or solver.listener.caught is not None:
        solver.check(status, ("p", "q"))
    _, degree, distance, condition, m, n, clear, _, _, bound = _abi.INFO.unpack_from(solver.outputs)
    cofactors = own.v[:m].copy(), own.w[:n].copy()
    result = GCDResult(own.u[: degree + 1].copy(), cofactors, distance, condition, clear == 1, bound)
    if message := _solver.conclude(solver, clear):
        _ambiguity.warn(message)
    return result


def roots(p: Any, tol: object, norm: object) -> RootsResult:
    solver = _solver.acquire()
    own: _Prepared = solver.prepared or _prepare(solver)
    options = own.defaults if tol is None and norm is None else own.options(tol, norm)
    data = p.tobytes()
    status = own.roots(own.handle, data, _SIZES[len(p)], options, *own.roots_outputs)
    if status or solver.listener.caught is not None:
        solver.check(status, ("p",))
    count, _, distance, condition, clear, _, _, _ = _solver.SCALARS.unpack_from(solver.outputs, COUNT)
    values = solver.buffer.numbers[:count] if any(solver.buffer.imag[:count]) else own.u[: 2 * count : 2]
    result = RootsResult(values.copy(), own.multiplicities[:count].copy(), distance, condition, clear == 1)
    result._source = data, _abi.FLAG_REAL_ARRAYS, 0, 0, None
    if message := _solver.conclude(solver, clear):
        _ambiguity.warn(message)
    return result
