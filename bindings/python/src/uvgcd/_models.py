"""State-space and zero-pole models, laid out for C."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from . import _abi, _exact, _options, _solver
from ._inputs import Array, doubles, is_instance, number_flags, vector
from ._results import CancelReport

Expansion = tuple[Array, Array, Array, Array]  # poles, multiplicities, residues, and the ascending polynomial part


class Settings(NamedTuple):
    tol: object = None
    norm: object = None
    memory_limit: object = None
    time: int = _abi.TIME_UNKNOWN


class Outcome(NamedTuple):
    """What a call that cancels has to say beside its result."""

    report: CancelReport
    warning: str


class _Model:
    """All numbers cross as complex ones."""

    def __init__(self, arrays: Sequence[Array], settings: Settings) -> None:
        self.is_complex = number_flags(arrays) == _abi.FLAG_COMPLEX
        self.precisions, self.settings = _options.integers(_exact.precisions(arrays)), settings

    def _call(
        self, function: str, inputs: Sequence[object], names: _solver.Names, *outputs: object, poles: int | None = None
    ) -> Outcome:
        """Call a function, which cancels if it is given the number of poles."""
        tol, norm, limit, time = self.settings
        limit = 0 if limit is None else _options.count(limit, "memory_limit", 1)
        removed, verdict = np.zeros(poles or 0, complex), _abi.Verdict()
        report = _abi.Report(ctypes.sizeof(_abi.Report), _solver.address(removed))
        options = _options.pack(
            *(_abi.FLAG_COMPLEX if self.is_complex else 0, 0, tol, norm, None, limit, ctypes.addressof(verdict)),
            time=time,
            precisions=self.precisions,
            report=None if poles is None else report,
        )
        arguments = (_solver.address(x) if isinstance(x, np.ndarray) else x for x in (*inputs, options, *outputs))
        warning = _solver.call(function, tuple(arguments), names=names)
        removed = _narrowed(removed[: report.removed_count], self.is_complex)
        return Outcome(CancelReport(removed, report.distance, verdict.clear == 1), warning.message.decode())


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
    return doubles(array.ravel(), name).reshape(array.shape)


def _check_states(count: int) -> None:
    """The library checks this too, but a sparse or broadcast matrix would first be copied out whole."""
    if count > _abi.MAX_STATES:
        raise ValueError(f"the model has {count} states, and the limit is {_abi.MAX_STATES}")


class StateSpace(_Model):
    """Four matrices that fit together. As in SciPy, one that is empty or None takes its size from the others."""

    def __init__(self, *matrices: object, settings: Settings) -> None:
        a, b, c, d = (_matrix(value, name) for value, name in zip(matrices, "ABCD", strict=True))
        super().__init__([m if m is not None and m.size else np.zeros(0) for m in (a, b, c, d)], settings)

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
        self.states = states

    def _inputs(self, column: int, row: int | None) -> tuple[Sequence[Array], _solver.Names]:
        """The arrays from a to d, for one output or all, and the names of their entries."""
        if _options.count(column, "input", 0) >= self.inputs:
            raise ValueError(f"input is {column}, and the model has {self.inputs} inputs")
        rows, first, n = slice(None) if row is None else slice(row, row + 1), row or 0, self.states
        names = (
            lambda i: f"A[{i // n}, {i % n}]",
            lambda i: f"B[{i}, {column}]",
            lambda i: f"C[{first + i // n}, {i % n}]",
            lambda i: f"D[{first + i}, {column}]",
        )
        return (self.a, self.b[:, column].copy(), self.c[rows], self.d[rows, column].copy()), names

    def cancel(self, column: int, row: int | None = None) -> tuple[list[Array], Outcome]:
        """The numerators of one output or of all, and then their denominator, highest power first."""
        (arrays, names), n, outputs = self._inputs(column, row), self.states, self.outputs if row is None else 1
        polys, counts = np.zeros((outputs + 1, n + 1), complex), np.zeros(outputs + 1, np.intp)
        results = polys, counts, polys[-1], counts[-1:]
        outcome = self._call("uvgcd_ss_cancel", (n, outputs, *arrays), names, *results, poles=n)
        return [_narrowed(f[:count][::-1], self.is_complex) for f, count in zip(polys, counts, strict=True)], outcome

    def roots(self, column: int) -> tuple[Array, Array, complex]:
        (arrays, names), found, gain = self._inputs(column, 0), _Roots(self.states, self.states), np.zeros(1, complex)
        self._call("uvgcd_ss_roots", (self.states, *arrays), names, *found.arguments, gain)
        return *found.read(self.is_complex, self.is_complex), _narrowed(gain, self.is_complex)[0]

    def expand(self) -> Expansion:
        (arrays, names), found = self._inputs(0, 0), _Fractions(self.states)
        self._call("uvgcd_ss_partial_fractions", (self.states, *arrays), names, *found.arguments)
        return *found.read(self.is_complex), _narrowed(self.d[0], self.is_complex)


class ZeroPole(_Model):
    """The roots and the gain of a SciPy system."""

    NAMES = "zeros", "poles", "the gain"

    def __init__(self, system: Any, settings: Settings) -> None:
        if np.ndim(system.zeros) > 1 and len(system.zeros) > 1 or np.size(system.gain) != 1:
            raise ValueError("the system has several outputs; pass the zeros and the gain of one")
        self.zeros, self.poles = vector(system.zeros, "zeros"), vector(system.poles, "poles")
        super().__init__([f if len(f) else np.zeros(0) for f in (self.zeros, self.poles)], settings)
        zeros, poles, gain = (np.array(f, complex) for f in (self.zeros, self.poles, vector(system.gain, "gain")))
        self.inputs = zeros, len(zeros), poles, len(poles), gain

    def cancel(self) -> tuple[tuple[Array, Array], Outcome]:
        found = _Roots(len(self.zeros), len(self.poles))
        outcome = self._call("uvgcd_zpk_cancel", self.inputs, self.NAMES, *found.arguments, poles=len(self.poles))
        return found.read(self.zeros.dtype.kind == "c", self.poles.dtype.kind == "c"), outcome

    def expand(self) -> Expansion:
        found = _Fractions(len(self.poles))
        polynomial, count = np.zeros(len(self.zeros) + 1, complex), np.zeros(1, np.intp)
        self._call("uvgcd_zpk_partial_fractions", self.inputs, self.NAMES, *found.arguments, polynomial, count)
        return *found.read(False), _narrowed(polynomial[: count[0]], False)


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
