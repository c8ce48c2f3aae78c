"""State-space and zero-pole models, checked and laid out for C."""

from __future__ import annotations

import ctypes
from typing import Any, NamedTuple

import numpy as np

from . import _abi, _options, _solver
from ._inputs import Array, doubles, is_instance, number_flags, vector

Expansion = tuple[Array, Array, Array, Array]  # poles, multiplicities, residues, and the ascending polynomial part


class Settings(NamedTuple):
    tol: object = None
    norm: object = None
    memory_limit: object = None
    time: int = _abi.TIME_UNKNOWN

    def pack(self, flags: int) -> bytes:
        """All numbers cross as complex ones."""
        limit = 0 if self.memory_limit is None else _options.count(self.memory_limit, "memory_limit", 1)
        return _options.pack(flags & ~_abi.FLAG_REAL_ARRAYS, 0, self.tol, self.norm, None, limit, 0, time=self.time)


def check_finite(array: Array, name: str) -> None:
    for place in np.argwhere(~np.isfinite(array))[:1]:
        fault = "NaN" if np.isnan(array[tuple(place)]) else "infinite"
        raise ValueError(f"{name}[{', '.join(map(str, place))}] is {fault}")


def _call(function: str, *arguments: object) -> None:
    _solver.call(function, tuple(_solver.address(x) if isinstance(x, np.ndarray) else x for x in arguments))


def _narrowed(numbers: Array, is_complex: bool) -> Array:
    """A copy, which is real if the data is and all the numbers are."""
    return (numbers if is_complex or numbers.imag.any() else numbers.real).copy()


def _matrix(value: object, name: str) -> Array | None:
    """None stands for a matrix of zeros, of whatever size fits."""
    if value is None:
        return None
    if is_instance(value, "scipy.sparse", "spmatrix") or is_instance(value, "scipy.sparse", "sparray"):
        _check_states(min(value.shape))  # type: ignore[attr-defined]
        value = value.toarray()  # type: ignore[attr-defined]
    if isinstance(value, np.ndarray) and np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries; fill them in")
    try:
        array = np.atleast_2d(np.asarray(value))
    except ValueError:
        raise ValueError(f"{name} has rows of unequal lengths") from None
    if array.ndim > 2:
        raise ValueError(f"{name} has shape {array.shape}; it must be a matrix")
    _check_states(len(array) if name == "A" else 0)
    array = doubles(array.ravel(), name).reshape(array.shape)
    check_finite(array, name)
    return array


def _check_states(count: int) -> None:
    if count > _abi.MAX_STATES:
        raise ValueError(f"the model has {count} states, and the limit is {_abi.MAX_STATES}")


class StateSpace:
    """Four matrices that fit together. As in SciPy, one that is empty or None takes its size from the others."""

    def __init__(self, *matrices: object) -> None:
        a, b, c, d = (_matrix(value, name) for value, name in zip(matrices, "ABCD", strict=True))
        given = [m for m in (a, b, c, d) if m is not None and m.size]
        self.flags = number_flags(given or [np.zeros(1)])

        def size(*places: tuple[Array | None, int]) -> int:
            return next((m.shape[axis] for m, axis in places if m is not None and m.size), 0)

        states = size((a, 0), (b, 0), (c, 1))
        self.inputs, self.outputs = size((b, 1), (d, 1)), size((c, 0), (d, 0))
        if not self.inputs or not self.outputs:
            raise ValueError(f"the model has {self.outputs} outputs and {self.inputs} inputs; it needs one of each")
        if d is not None and d.size == 1 and not d.any():
            d = None

        def fitted(m: Array | None, name: str, *shape: int) -> Array:
            if m is None or not m.size:
                return np.zeros(shape, complex)
            if m.shape != shape:
                sizes = f"{states} states, {self.inputs} inputs and {self.outputs} outputs"
                raise ValueError(f"{name} has shape {m.shape}; with {sizes} it must have shape {shape}")
            return np.array(m, complex, order="C")

        _check_states(states)
        self.a, self.b = fitted(a, "A", states, states), fitted(b, "B", states, self.inputs)
        self.c, self.d = fitted(c, "C", self.outputs, states), fitted(d, "D", self.outputs, self.inputs)
        self.states, self.is_complex = states, bool(self.flags & _abi.FLAG_COMPLEX)

    def _arguments(self, column: int, settings: Settings, rows: slice = slice(None)) -> tuple[object, ...]:
        """Those from a to options."""
        if _options.count(column, "input", 0) >= self.inputs:
            raise ValueError(f"input is {column}, and the model has {self.inputs} inputs")
        return self.a, self.b[:, column].copy(), self.c[rows], self.d[rows, column].copy(), settings.pack(self.flags)

    def cancel(self, column: int, settings: Settings, row: int | None = None) -> list[Array]:
        """The numerators of one output or of all, and then their denominator, highest power first."""
        rows, outputs = (slice(None), self.outputs) if row is None else (slice(row, row + 1), 1)
        polys, counts = np.zeros((outputs + 1, self.states + 1), complex), np.zeros(outputs + 1, np.intp)
        results = polys, counts, polys[-1], counts[-1:]
        _call("uvgcd_ss_cancel", self.states, outputs, *self._arguments(column, settings, rows), *results)
        return [_narrowed(f[:count][::-1], self.is_complex) for f, count in zip(polys, counts, strict=True)]

    def roots(self, column: int, settings: Settings) -> tuple[Array, Array, complex]:
        found, gain = _Roots(self.states, self.states), np.zeros(1, complex)
        _call("uvgcd_ss_roots", self.states, *self._arguments(column, settings), *found.arguments, gain)
        return *found.read(self.is_complex, self.is_complex), _narrowed(gain, self.is_complex)[0]

    def expand(self, settings: Settings) -> Expansion:
        found = _Fractions(self.states)
        _call("uvgcd_ss_partial_fractions", self.states, *self._arguments(0, settings), *found.arguments)
        return *found.read(self.is_complex), _narrowed(self.d[0], self.is_complex)


class ZeroPole:
    """The roots and the gain of a SciPy system."""

    def __init__(self, system: Any) -> None:
        if np.ndim(system.zeros) > 1 and len(system.zeros) > 1 or np.size(system.gain) != 1:
            raise ValueError("the system has several outputs; pass the zeros and the gain of one")
        self.zeros, self.poles = vector(system.zeros, "zeros"), vector(system.poles, "poles")
        self.gain = vector(system.gain, "gain")
        self.flags = number_flags([f for f in (self.zeros, self.poles) if len(f)] or [np.zeros(1)])

    def _arguments(self, settings: Settings) -> tuple[object, ...]:
        zeros, poles, gain = (np.array(f, complex) for f in (self.zeros, self.poles, self.gain))
        return zeros, len(zeros), poles, len(poles), gain, settings.pack(self.flags)

    def cancel(self, settings: Settings) -> tuple[Array, Array]:
        found = _Roots(len(self.zeros), len(self.poles))
        _call("uvgcd_zpk_cancel", *self._arguments(settings), *found.arguments)
        return found.read(self.zeros.dtype.kind == "c", self.poles.dtype.kind == "c")

    def expand(self, settings: Settings) -> Expansion:
        found, polynomial, count = (
            _Fractions(len(self.poles)),
            np.zeros(len(self.zeros) + 1, complex),
            ctypes.c_size_t(),
        )
        _call(
            "uvgcd_zpk_partial_fractions", *self._arguments(settings), *found.arguments, polynomial, ctypes.byref(count)
        )
        return *found.read(False), _narrowed(polynomial[: count.value], False)


class _Roots:
    """Room for zeros and poles."""

    def __init__(self, zeros: int, poles: int) -> None:
        self.zeros, self.poles, self.counts = np.zeros(zeros, complex), np.zeros(poles, complex), np.zeros(2, np.intp)
        self.arguments = self.zeros, self.counts, self.poles, self.counts[1:]

    def read(self, complex_zeros: bool, complex_poles: bool) -> tuple[Array, Array]:
        zeros, poles = self.counts
        return _narrowed(self.zeros[:zeros], complex_zeros), _narrowed(self.poles[:poles], complex_poles)


class _Fractions:
    """Room for poles, their multiplicities and their residues."""

    def __init__(self, order: int) -> None:
        self.arguments = (
            np.zeros(order, complex),
            np.zeros(order, np.intp),
            np.zeros(1, np.intp),
            np.zeros(order, complex),
        )

    def read(self, is_complex: bool) -> tuple[Array, Array, Array]:
        poles, multiplicities, (count,), residues = self.arguments
        poles, multiplicities, residues = poles[:count], multiplicities[:count], residues[: multiplicities.sum()]
        return _narrowed(poles, is_complex), multiplicities.copy(), _narrowed(residues, is_complex)
