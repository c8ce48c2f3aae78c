"""Many GCDs in one call."""

from __future__ import annotations

import ctypes
import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any, overload

import numpy as np

from . import _inputs, _options, _solver
from ._abi import DEFAULT_TOL
from ._inputs import Array
from ._options import Norm, Order, Tolerance
from ._problem import Problem, address, extract
from ._results import GCDResult, describe

Progress = Callable[[int, int], object]


class BatchResult(Sequence[GCDResult]):
    """The results of `gcd_batch`. ``result[i]`` is what `gcd` gives for pair i, or raises what it raises.

    Attributes:
        degree: An array, with -1 for a pair that failed.
        distance, condition: Arrays, with NaN for a pair that failed.
        errors: The exception of each pair that failed, by its index.
    """

    degree: Array
    distance: Array
    condition: Array
    errors: dict[int, Exception]

    def __init__(self, is_complex: Array, descending: bool) -> None:
        n = len(is_complex)
        self.degree, self.distance, self.condition = np.full(n, -1), np.full(n, np.nan), np.full(n, np.nan)
        self.errors = {}
        self._is_complex, self._descending = is_complex, descending
        self._numbers: dict[bool, Array] = {}  # the us, vs and ws of the real and of the complex pairs
        self._starts, self._counts = np.zeros((n, 3), np.intp), np.zeros((n, 3), np.intp)

    def __len__(self) -> int:
        return len(self.degree)

    @overload
    def __getitem__(self, index: int) -> GCDResult: ...
    @overload
    def __getitem__(self, index: slice) -> list[GCDResult]: ...
    def __getitem__(self, index: int | slice) -> GCDResult | list[GCDResult]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        i = range(len(self))[operator.index(index)]
        if i in self.errors:
            raise self.errors[i].with_traceback(None)
        is_complex = bool(self._is_complex[i])
        u, v, w = (
            extract(self._numbers[is_complex][start : start + count], is_complex, self._descending)
            for start, count in zip(self._starts[i], self._counts[i], strict=True)
        )
        return GCDResult(u, (v, w), float(self.distance[i]), float(self.condition[i]))

    def __iter__(self) -> Iterator[GCDResult]:
        return (self[i] for i in range(len(self)))

    def __repr__(self) -> str:
        failed = np.array(sorted(self.errors), int)
        return describe("BatchResult", {"degree": self.degree, "distance": self.distance, "failed": failed})


@dataclass
class _Side:
    """The ps or the qs, end to end. One that could not be read is empty."""

    numbers: Array
    sizes: Array
    is_complex: Array

    def select(self, chosen: Array) -> tuple[Array, Array]:
        """The chosen polynomials as C takes them. The buffer is never empty, and so never NULL."""
        numbers = self.numbers if chosen.all() else self.numbers[np.repeat(chosen, self.sizes)]
        buffer = np.empty(max(len(numbers), 1), np.complex128)
        buffer[: len(numbers)] = numbers
        return buffer, self.sizes[chosen]


def _read(value: Any, name: str, descending: bool, errors: dict[int, Exception]) -> _Side:
    if isinstance(value, np.ndarray) and value.dtype != object and value.ndim != 2:
        raise ValueError(f"{name} has shape {value.shape}; it must have one polynomial in each row")
    if type(value) is np.ndarray and value.dtype.kind in "biufc" and np.can_cast(value.dtype, np.complex128):
        rows, columns = value.shape
        numbers = (value[:, ::-1] if descending else value).ravel()
        return _Side(numbers, np.full(rows, columns, np.intp), np.full(rows, value.dtype.kind == "c"))
    if isinstance(value, (str, bytes)) or not isinstance(value, (Sequence, np.ndarray)):
        raise TypeError(f"{name} is a {type(value).__name__}; it must be a 2-D array or a sequence of polynomials")
    arrays = []
    for i, entry in enumerate(value):
        if np.isscalar(entry) and not isinstance(entry, (str, bytes)):
            raise ValueError(f"{name}[{i}] is a single number; {name} must be a sequence of polynomials")
        try:
            arrays.append(_inputs.coefficients(entry, f"{name}[{i}]", descending))
        except (TypeError, ValueError) as error:
            errors.setdefault(i, error)
            arrays.append(np.empty(0))
    sizes = np.array([len(array) for array in arrays], np.intp)
    is_complex = np.array([array.dtype.kind == "c" for array in arrays], bool)
    return _Side(np.concatenate([np.empty(0), *arrays]), sizes, is_complex)


def _reporter(progress: object, total: int, cleanup: ExitStack) -> Progress | None:
    if progress is None or progress is False:
        return None
    if callable(progress):
        return progress
    if progress is not True:
        raise TypeError(f"progress must be a function of (done, total) or True, not {type(progress).__name__}")
    try:
        from tqdm.auto import tqdm
    except ImportError:
        raise ImportError("progress=True needs tqdm: pip install tqdm") from None
    bar = cleanup.enter_context(tqdm(total=total, unit="pair"))
    return lambda done, _: bar.update(done - bar.n)


def _solve(
    result: BatchResult, p: _Side, q: _Side, is_complex: bool, options: Any, report: Progress | None
) -> list[int]:
    """Solve the pairs of one number type, and return the indices of those that failed."""
    chosen = result._is_complex == is_complex
    (ps, p_counts), (qs, q_counts) = p.select(chosen), q.select(chosen)
    n = len(p_counts)
    room = np.stack([np.maximum(p_counts, q_counts), p_counts, q_counts])
    starts = np.cumsum(room).reshape(room.shape) - room
    numbers = np.empty(room.sum(), np.complex128)
    counts, measures, statuses = np.empty((n, 3), np.intp), np.empty((2, n)), np.empty(n, np.int32)
    inputs = n, *map(address, (ps, p_counts, qs, q_counts)), ctypes.addressof(options)
    factors = [address(numbers[start:]) for start in starts[:, 0]] if n else [None] * 3
    outputs = *factors, *map(address, (counts, measures[0], measures[1], statuses))
    _solver.call("uvgcd_gcd_batch", (*inputs, *outputs), progress=report)

    measures[:, statuses != 0] = np.nan
    result._numbers[is_complex] = numbers if is_complex else numbers.real.copy()
    result._starts[chosen], result._counts[chosen], result.degree[chosen] = starts.T, counts, counts[:, 0] - 1
    result.distance[chosen], result.condition[chosen] = measures
    return [int(i) for i in np.flatnonzero(chosen)[statuses != 0]]


def gcd_batch(
    ps: object,
    qs: object,
    *,
    tol: Tolerance = DEFAULT_TOL,
    norm: Norm = "envelope",
    order: Order = "ascending",
    threads: int | None = None,
    progress: Progress | bool | None = None,
    memory_limit: int | None = None,
) -> BatchResult:
    """Find the GCD of each pair (ps[i], qs[i]), on all cores, with the same bits as `gcd`.

    A bad pair fails alone: see `BatchResult`.

    Args:
        ps, qs: 2-D arrays with a polynomial in each row, or sequences of polynomials.
        threads: The most threads to use; one for each core by default.
        progress: True for a tqdm bar, or a function of (done, total) that is called on this
            thread about every 50 ms and at the end. An exception from it cancels the batch.
        tol, norm, order, memory_limit: As for `gcd`. The limit holds for each thread.

    >>> gcd_batch([[2, 3, 1], [1, 1]], [[3, 4, 1], [2, 1]]).degree
    array([1, 0])
    """
    descending = _options.is_descending(order)
    errors: dict[int, Exception] = {}
    p, q = _read(ps, "ps", descending, errors), _read(qs, "qs", descending, errors)
    total = len(p.sizes)
    if len(q.sizes) != total:
        raise ValueError(f"ps has {total} polynomials and qs has {len(q.sizes)}; each needs a partner")
    result = BatchResult(p.is_complex | q.is_complex, descending)
    failed: list[int] = []
    with ExitStack() as cleanup:
        report, before = _reporter(progress, total, cleanup), 0
        for is_complex in np.unique(result._is_complex).tolist() or [False]:
            options = _options.pack(tol, norm, memory_limit, is_complex)
            options.threads = 0 if threads is None else _options.count(threads, "threads", 1)
            failed += _solve(result, p, q, is_complex, options, report and _shifted(report, before, total))
            before = total - int(result._is_complex.sum())
    for i in sorted(failed):
        result.errors[i] = errors.get(i) or _explain(i, ps, qs, tol, norm, order, memory_limit)
    return result


def _shifted(report: Progress, before: int, total: int) -> Progress:
    return lambda done, _: report(before + done, total)


def _explain(i: int, ps: Any, qs: Any, tol: object, norm: object, order: object, memory_limit: object) -> Exception:
    """Solve a failed pair again by itself, for its message."""
    try:
        problem = Problem((ps[i], qs[i]), (f"ps[{i}]", f"qs[{i}]"), tol, norm, order, memory_limit)
        problem.call("uvgcd_solver_gcd", *problem.pair(), None, None, None, None)
    except (ValueError, MemoryError, RuntimeError) as error:
        return error if str(error).startswith(("ps[", "qs[")) else type(error)(f"pair {i}: {error}")
    return RuntimeError(f"pair {i} failed in the batch but not alone, which is a bug in uvgcd")
