"""Reads a batch's polynomials, and groups the problems that can go to the library in one call."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from . import _abi, _exact, _options, _series
from ._inputs import Array, number_flags, number_type

_Key = tuple[int, _exact.Precisions, int, _series.Variable | None]  # what a Group's problems share


class Side(NamedTuple):
    """A group's ps or qs, end to end. The numbers may be the caller's own."""

    numbers: Array
    sizes: Array


class Group(NamedTuple):
    """Problems of one number type, precision, basis and variable."""

    items: Array | slice  # their places in the batch
    sides: Sequence[Side]
    flags: int
    precisions: _exact.Precisions
    basis: int
    variable: _series.Variable | None
    texts: Sequence[bytes | None] = ()  # problem by problem, for the polynomials that the sides lack digits of


def read(
    columns: Sequence[Any], names: Sequence[str], descending: bool, basis: object, mode: int
) -> tuple[int, list[Group], dict[int, Exception]]:
    """Return the number of problems, at least one group, and the errors of the problems that are in none."""
    code = _series.POWER if basis is None else _options.choice(basis, "basis", _abi.BASES)
    for column, name in zip(columns, names, strict=True):
        _check_column(column, name)
    total = len(columns[0])
    if len(columns[-1]) != total:
        raise ValueError(f"ps has {total} polynomials and qs has {len(columns[-1])}; each needs a partner")
    if all(_is_table(column) and _exact.fits_doubles(column) for column in columns):
        flags = number_flags(columns)
        sides = [_table_side(table, flags, descending) for table in columns]
        return total, [Group(slice(None), sides, flags, _exact.precisions(columns), code, None)], {}

    members: dict[_Key, dict[int, Sequence[Array]]] = defaultdict(dict)
    errors: dict[int, Exception] = {}
    texts: dict[int, list[bytes | None]] = {}
    for i, values in enumerate(zip(*columns, strict=True)):
        places = [f"{name}[{i}]" for name in names]
        for value, place, name in zip(values, places, names, strict=True):
            if type(value) is not np.ndarray and np.isscalar(value) and not isinstance(value, (str, bytes)):
                raise ValueError(f"{place} is a single number; {name} must be a sequence of polynomials")
        try:
            reading = _series.read(values, places, descending, basis, True, mode)
            arrays, flags, precisions, chosen, variable, long = reading
            if long:
                texts[i] = _exact.texts(long, places)
            members[flags, precisions, chosen, variable][i] = arrays
        except (TypeError, ValueError) as error:
            errors[i] = error
    groups = []
    for key, problems in (members or {(0, (), code, None): {}}).items():
        sides = [_side([arrays[j] for arrays in problems.values()]) for j in range(len(names))]
        written = [f for i in problems for f in texts.get(i, [None] * len(names))] if texts else []
        groups.append(Group(np.fromiter(problems, np.intp), sides, *key, written))
    return total, groups, errors


def _check_column(value: object, name: str) -> None:
    if isinstance(value, np.ndarray) and value.ndim != 2 and (value.dtype != object or value.ndim == 0):
        raise ValueError(f"{name} has shape {value.shape}; it must have one polynomial in each row")
    if isinstance(value, (str, bytes)) or not isinstance(value, (Sequence, np.ndarray)):
        raise TypeError(f"{name} is a {type(value).__name__}; it must be a 2-D array or a sequence of polynomials")


def _is_table(value: object) -> bool:
    return type(value) is np.ndarray and value.dtype.kind in "biufc" and np.can_cast(value.dtype, np.complex128)


def _table_side(table: Array, flags: int, descending: bool) -> Side:
    numbers = np.require(table[:, ::-1] if descending else table, number_type(flags), ["C", "A"])
    return Side(numbers, np.full(len(table), table.shape[1], np.intp))


def _side(arrays: Sequence[Array]) -> Side:
    return Side(np.concatenate(arrays or [np.empty(0)]), np.fromiter(map(len, arrays), np.intp))
