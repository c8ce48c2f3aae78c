"""What the batches return: arrays, from which a problem's own result is made on demand."""

from __future__ import annotations

import operator
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar, overload

import numpy as np

from . import _radii
from ._abi import FLAG_COMPLEX
from ._batch_inputs import Group
from ._inputs import Array, number_type
from ._results import GCDResult, RootsResult, describe
from ._series import Variable

Result = TypeVar("Result")


class Results(Sequence[Result]):
    distance: Array
    condition: Array
    clear: Array | None = None  # a pickle of version 1.0 has none
    errors: dict[int, Exception]

    def __init__(self, n: int) -> None:
        self.distance, self.condition, self.clear = np.full(n, np.nan), np.full(n, np.nan), np.zeros(n, bool)
        self.errors = {}

    @abstractmethod
    def _result(self, i: int) -> Result: ...

    def __len__(self) -> int:
        return len(self.distance)

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> list[Result]: ...
    def __getitem__(self, index: int | slice) -> Result | list[Result]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        i = range(len(self))[operator.index(index)]
        if i in self.errors:
            raise self.errors[i].with_traceback(None)
        return self._result(i)

    def __iter__(self) -> Iterator[Result]:
        return (self[i] for i in range(len(self)))

    def _describe(self, first: dict[str, Array]) -> str:
        failed = np.array(sorted(self.errors), int)
        return describe(
            type(self).__name__, {**first, "distance": self.distance, "clear": self.clear, "failed": failed}
        )


class BatchResult(Results[GCDResult]):
    """The results of `gcd_batch`. ``result[i]`` is what `gcd` gives for pair i, or raises what it raises.

    Attributes:
        degree: An array, with -1 for a pair that failed.
        distance, condition, lower_bound: Arrays, with NaN for a pair that failed.
        clear: An array, with False for a pair that failed.
        errors: The exception of each pair that failed, by its index.

    In a result that version 1.0 pickled, ``clear`` and ``lower_bound`` are None.
    """

    degree: Array
    lower_bound: Array | None = None

    def __init__(self, n: int, descending: bool) -> None:
        super().__init__(n)
        self.degree, self.lower_bound, self._descending = np.full(n, -1), np.full(n, np.nan), descending
        # Each pair's group, and for each group its us, vs and ws and the fields of its Variable.
        self._group = np.zeros(n, np.intp)
        self._numbers: dict[int, Array] = {}
        self._variables: dict[int, tuple[float, float, bool]] = {}
        self._starts, self._counts = np.zeros((n, 3), np.intp), np.zeros((n, 3), np.intp)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_is_complex" in state:  # version 1.0 had two groups, False and True
            state = {"_group": state.pop("_is_complex"), "_variables": {}, **state}
        self.__dict__.update(state)

    def _result(self, i: int) -> GCDResult:
        group, step = int(self._group[i]), -1 if self._descending else 1
        factors: Sequence[Array] = [
            self._numbers[group][start : start + count][::step].copy()
            for start, count in zip(self._starts[i].tolist(), self._counts[i].tolist(), strict=True)
        ]
        if group in self._variables:
            factors = Variable(*self._variables[group]).restore(factors, self._descending, inversely=True)
        result = GCDResult(factors[0], tuple(factors[1:]), float(self.distance[i]), float(self.condition[i]))
        if self.clear is not None and self.lower_bound is not None:
            result.clear, result.lower_bound = bool(self.clear[i]), float(self.lower_bound[i])
        return result

    def __repr__(self) -> str:
        return self._describe({"degree": self.degree})


def room_for_roots(sizes: Array) -> int:
    return int(sizes.sum()) - int(np.count_nonzero(sizes))


class RootsBatchResult(Results[RootsResult]):
    """The results of `roots_batch`. ``result[i]`` is what `roots` gives for polynomial i, or raises what it raises.

    Attributes:
        counts: An array of the numbers of distinct roots, with 0 for a polynomial that failed.
        values: An array with a row for each polynomial: its distinct roots, and then NaN. It has one
            column fewer than the longest polynomial has coefficients. It is real if an interval
            was given, and complex otherwise.
        multiplicities: An array of the same shape, padded with 0.
        radii: An array of the same shape, padded with NaN: see `RootsResult.radii`. It is computed
            on first use, and is None in a pickle from before 1.2.
        distance, condition: Arrays, with NaN for a polynomial that failed.
        clear: An array, with False for a polynomial that failed.
        errors: The exception of each polynomial that failed, by its index.
    """

    counts: Array
    clear: Array
    _groups: list[tuple[Any, ...]] | None = None

    def __init__(self, n: int, in_interval: bool, groups: Sequence[Group], limit: int) -> None:
        super().__init__(n)
        self.counts, self._in_interval, self._is_complex = np.zeros(n, np.intp), in_interval, np.zeros(n, bool)
        all_sizes = [group.sides[0].sizes for group in groups]
        self._width = max(max(int(sizes.max(initial=1)) for sizes in all_sizes) - 1, 0)
        # The roots and the multiplicities lie end to end, group by group. One allocation costs the fewest page faults.
        room = sum(map(room_for_roots, all_sizes))
        memory = np.empty(3 * room + sum(group.sides[0].numbers.nbytes for group in groups) // 8)
        self._values: Array = memory[: 2 * room].view(complex)
        self._multiplicities: Array = memory[2 * room : 3 * room].view(np.intp)
        # Each group's places in the batch, and its polynomials, for their radii.
        self._groups, free = [], memory[3 * room :].view(np.uint8)
        for group in groups:
            numbers, sizes = group.sides[0]
            copy, free = free[: numbers.nbytes], free[numbers.nbytes :]
            copy[:] = numbers.reshape(-1).view(np.uint8)
            span = group.variable and (*group.variable,)
            self._groups.append((group.items, sizes, copy, group.texts, group.flags, group.basis, limit, span))
            self._is_complex[group.items] = group.flags & FLAG_COMPLEX != 0

    @cached_property
    def _starts(self) -> Array:
        """Where each polynomial's roots start. A pickle of version 1.1 holds this."""
        return self._layout[0]  # type: ignore[no-any-return]

    @cached_property
    def _layout(self) -> Array:
        """For each polynomial: that start, its group, its place in the group, and where its coefficients start."""
        layout, start = np.zeros((4, len(self)), np.intp), 0
        for number, (items, sizes, *_) in enumerate(self._groups or ()):
            room = np.maximum(sizes - 1, 0)
            layout[0, items], layout[1, items] = start + np.cumsum(room) - room, number
            layout[2, items], layout[3, items] = np.arange(len(sizes)), np.cumsum(sizes) - sizes
            start += room.sum()
        return layout

    @cached_property
    def radii(self) -> Array | None:
        if self._groups is None:
            return None
        table = np.full((len(self), self._width), np.nan)
        for i in np.flatnonzero(self.counts).tolist():
            table[i, : self.counts[i]] = self._result(i).radii
        return table

    @cached_property
    def values(self) -> Array:
        return self._table(self._values.real if self._in_interval else self._values, np.nan)

    @cached_property
    def multiplicities(self) -> Array:
        return self._table(self._multiplicities, 0)

    def _table(self, flat: Array, padding: float) -> Array:
        columns = np.arange(self._width)
        entries = flat.take(self._starts[:, None] + columns, mode="clip")
        entries[columns >= self.counts[:, None]] = padding
        return entries

    def _result(self, i: int) -> RootsResult:
        own = slice(self._starts[i], self._starts[i] + self.counts[i])
        values = self._values[own]
        values = values if self._is_complex[i] or values.imag.any() else values.real
        measures = float(self.distance[i]), float(self.condition[i]), bool(self.clear[i])
        result = RootsResult(values.copy(), self._multiplicities[own].copy(), *measures)
        if self._groups is not None:
            _, group, j, first = self._layout[:, i].tolist()
            _, sizes, numbers, texts, flags, *options = self._groups[group]
            width = number_type(flags).itemsize
            own_numbers = numbers[width * first : width * (first + sizes[j])].tobytes()
            result._source = _radii.source(own_numbers, texts[j] if texts else None, flags, *options)
        return result

    def __repr__(self) -> str:
        return self._describe({"counts": self.counts})
