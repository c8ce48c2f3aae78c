"""Many problems in one call."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

import numpy as np

from . import _abi, _ambiguity, _batch_inputs, _exact, _gcd, _options, _solver
from ._batch_inputs import Group
from ._batch_results import BatchResult, Results, RootsBatchResult, room_for_roots
from ._inputs import Array, number_type
from ._options import Basis, Norm, Order, Tolerance
from ._problem import Problem
from ._solver import address

Progress = Callable[[int, int], object]

_VERDICT = np.dtype(_abi.Verdict)


def gcd_batch(
    ps: object,
    qs: object,
    *,
    tol: Tolerance = None,
    norm: Norm = None,
    degree: int | None = None,
    order: Order = "ascending",
    basis: Basis = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
    memory_limit: int | None = None,
) -> BatchResult:
    """Find the GCD of each pair (ps[i], qs[i]), on all cores, with the same bits as `gcd`.

    A bad pair fails alone: see `BatchResult`. A batch warns at most once.

    Args:
        ps, qs: 2-D arrays with a polynomial in each row, or sequences of polynomials.
        threads: The most threads to use; one for each core by default.
        progress: True for a tqdm bar, or a function of (done, total) that is called on this
            thread about every 50 ms and at the end. An exception from it cancels the batch.
        tol, norm, degree, order, basis, memory_limit: As for `gcd`. The limit holds for each thread.

    >>> gcd_batch([[2, 3, 1], [1, 1]], [[3, 4, 1], [2, 1]]).degree
    array([1, 0])
    """
    batch = _Batch((ps, qs), "pair", tol, norm, order, basis, threads, memory_limit, degree=degree)
    result = BatchResult(batch.total, batch.descending)
    with batch.reporting(progress):
        for number, group in enumerate(batch.groups):
            p_counts, q_counts = (side.sizes for side in group.sides)
            room = np.stack([np.maximum(p_counts, q_counts), p_counts, q_counts])
            starts = np.cumsum(room).reshape(room.shape) - room
            numbers, counts = np.empty(room.sum(), number_type(group.flags)), np.empty((len(p_counts), 3), np.intp)
            factors = [address(numbers[start:]) for start in starts[:, 0]] if len(p_counts) else [None] * 3
            verdicts, failed = batch.solve("uvgcd_gcd_batch", group, (*factors, address(counts)), result)
            verdicts["lower_bound"][failed] = np.nan
            assert result.lower_bound is not None
            result.degree[group.items], result.lower_bound[group.items] = counts[:, 0] - 1, verdicts["lower_bound"]
            result._starts[group.items], result._counts[group.items] = starts.T, counts
            result._group[group.items], result._numbers[number] = number, numbers
            if group.variable:
                result._variables[number] = (*group.variable,)
    batch.finish(result, _gcd.solve)
    return result


def roots_batch(
    ps: object,
    *,
    tol: Tolerance = None,
    norm: Norm = None,
    order: Order = "ascending",
    basis: Basis = None,
    interval: Sequence[float] | Array | None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
    memory_limit: int | None = None,
) -> RootsBatchResult:
    """Find the roots of each polynomial, on all cores, with the same bits as `roots`.

    A bad polynomial fails alone, and the results are arrays too: see `RootsBatchResult`. The
    arguments are those of `gcd_batch` and `roots`.

    >>> roots_batch([[2, -3, 1], [1, -2, 1], [1, 0, 1]], interval=(0, 5)).values
    array([[ 1.,  2.],
           [ 1., nan],
           [nan, nan]])
    """
    ends = None if interval is None else _options.read_interval(interval)
    batch = _Batch((ps,), "polynomial", tol, norm, order, basis, threads, memory_limit, interval=ends)
    result, start = RootsBatchResult(batch.total, ends is not None, batch.groups, batch.limit), 0
    values, multiplicities = result._values, result._multiplicities
    with batch.reporting(progress):
        for group in batch.groups:
            counts = result.counts[group.items]  # itself, if the group is the whole batch
            outputs = address(values[start:]), address(multiplicities[start:]), address(counts)
            batch.solve("uvgcd_roots_batch", group, outputs, result)
            result.counts[group.items], start = counts, start + room_for_roots(group.sides[0].sizes)
            if group.variable:
                starts = result._starts[group.items]
                for own in map(slice, starts, starts + counts):
                    values[own], multiplicities[own] = group.variable.roots(values[own], multiplicities[own], ends)
    batch.finish(result, _try_roots)
    return result


def _try_roots(problem: Problem) -> None:
    problem.call("uvgcd_roots", problem.inputs[0], problem.total, problem.options, *[None] * 5)


class _Batch:
    """What the two batches share: options, progress, failures and the warning."""

    def __init__(
        self,
        columns: Sequence[Any],
        noun: str,
        tol: object,
        norm: object,
        order: object,
        basis: object,
        threads: object,
        memory_limit: object,
        degree: object = None,
        interval: Array | None = None,
    ) -> None:
        self.columns, self.names, self.noun = columns, ("ps", "qs")[: len(columns)], noun
        self.tol, self.norm, self.degree, self.interval = tol, norm, degree, interval
        self.alone = tol, norm, order, memory_limit, basis, degree, None, interval  # the options of a Problem
        self.descending = _options.is_descending(order)
        self.threads = 0 if threads is None else _options.count(threads, "threads", 1)
        self.limit = 0 if memory_limit is None else _options.count(memory_limit, "memory_limit", 1)
        mode = _exact.mode(tol)
        self.total, self.groups, self.errors = _batch_inputs.read(columns, self.names, self.descending, basis, mode)
        self.done = len(self.errors)
        self.report: Progress | None = None
        self.failed: list[int] = []
        self.warnings: list[tuple[int, int, str]] = []  # for each group: the first place, the count and the message

    @contextmanager
    def reporting(self, progress: object) -> Iterator[None]:
        with ExitStack() as cleanup:
            if callable(progress):
                self.report = progress
            elif progress is True:
                try:
                    from tqdm.auto import tqdm
                except ImportError:
                    raise ImportError("progress=True needs tqdm: pip install tqdm") from None
                bar = cleanup.enter_context(tqdm(total=self.total, unit=self.noun))
                self.report = lambda done, _: bar.update(done - bar.n)
            elif progress is not None and progress is not False:
                raise TypeError(f"progress must be a function of (done, total) or True, not {type(progress).__name__}")
            yield

    def solve(
        self, function: str, group: Group, outputs: Sequence[int | None], result: Results[Any]
    ) -> tuple[Array, Array]:
        """Solve a group and record what all results have. Return its verdicts, and which of its problems failed."""
        n, report, before = len(group.sides[0].sizes), self.report, self.done
        measures = result.distance[group.items], result.condition[group.items]
        verdicts, statuses = np.empty(n, _VERDICT), np.empty(n, np.int32)
        ends = group.variable.ends(self.interval) if group.variable and self.interval is not None else self.interval
        texts = (ctypes.c_char_p * len(group.texts))(*group.texts)
        precisions = _options.integers(group.precisions)
        options = _options.pack(
            *(group.flags, group.basis, self.tol, self.norm, self.degree, self.limit, address(verdicts)),
            interval=0 if ends is None else address(ends),
            threads=self.threads,
            text=ctypes.addressof(texts) if group.flags & _exact.IN_TEXT else 0,
            precisions=precisions,
        )
        inputs = [array.ctypes.data for side in group.sides for array in side]
        arguments = n, *inputs, options, *outputs, *map(address, (*measures, statuses))
        warning = _solver.call(function, arguments, report and (lambda done, _: report(before + done, self.total)))
        self.done += n

        failed = np.flatnonzero(statuses != 0)
        measures[0][failed] = measures[1][failed] = np.nan
        assert result.clear is not None
        result.distance[group.items], result.condition[group.items] = measures
        result.clear[group.items] = verdicts["clear"]
        places = range(self.total) if isinstance(group.items, slice) else group.items
        self.failed += [int(places[i]) for i in failed]
        if warning.count:
            self.warnings.append((int(places[warning.item]), warning.count, warning.message.decode()))
        return verdicts, failed

    def finish(self, result: Results[Any], solve_alone: Callable[[Problem], object]) -> None:
        for i in sorted([*self.errors, *self.failed]):
            result.errors[i] = self.errors.get(i) or self._explain(i, solve_alone)
        if self.warnings:
            first, _, message = min(self.warnings)
            _ambiguity.warn_of_first(f"{self.noun} {first}", sum(count for _, count, _ in self.warnings), message)

    def _explain(self, i: int, solve_alone: Callable[[Problem], object]) -> Exception:
        """Solve a failed problem again by itself, for its message."""
        names = tuple(f"{name}[{i}]" for name in self.names)
        try:
            solve_alone(Problem([column[i] for column in self.columns], names, *self.alone))
        except (ValueError, MemoryError, RuntimeError) as error:
            return type(error)(str(error) if str(error).startswith(names) else f"{self.noun} {i}: {error}")
        return RuntimeError(f"{self.noun} {i} failed in the batch but not alone, which is a bug in uvgcd")
