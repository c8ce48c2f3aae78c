"""The GCD, and the operations that follow from it directly."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _abi, _options
from ._abi import DEFAULT_TOL
from ._inputs import Array
from ._options import Norm, Order, Tolerance
from ._problem import Problem, address, polynomial_names
from ._results import GCDResult

Weights = Sequence[Any] | Array | None

_INFO_SIZE = ctypes.sizeof(_abi.Info)


def gcd(
    p: object,
    q: object,
    *more: object,
    tol: Tolerance = DEFAULT_TOL,
    norm: Norm = "envelope",
    degree: int | None = None,
    weights: Weights = None,
    order: Order = "ascending",
    memory_limit: int | None = None,
) -> GCDResult:
    """Find the common factor of highest degree that the polynomials have within a tolerance.

    Args:
        p, q, more: Coefficients, where ``p[i]`` multiplies ``x**i``; or ``numpy.poly1d`` or
            ``numpy.polynomial`` objects. All are fitted together. Real data gives real
            factors; a complex dtype allows complex ones.
        tol: The greatest distance at which a factor counts as common. For data with d correct
            digits, use about ``10**(1 - d)``. "auto" picks the degree below the widest gap in
            `distances`, or 0 if no gap is clear.
        norm: What a change in a coefficient is divided by: "envelope" for rounded or printed
            coefficients, "relative" for additive noise, or "absolute" for nothing.
        degree: Return the nearest common factor of this degree, whatever its distance.
        weights: For each polynomial, None to keep the norm, or what to multiply the changes by:
            one number, or one for each coefficient. ``inf`` pins a coefficient.
        order: "descending" puts the highest power first, in inputs, weights and outputs.
        memory_limit: The most bytes of workspace; 2 GiB by default.

    Raises:
        ValueError, TypeError: For bad input. The message names the argument and the index.
        MemoryError: If the problem needs more than ``memory_limit``.

    >>> result = gcd([2, 3, 1], [3, 4, 1])
    >>> result.u, result.v, result.w
    (array([1., 1.]), array([2., 1.]), array([3., 1.]))
    """
    problem = Problem((p, q, *more), polynomial_names(2 + len(more)), tol, norm, order, memory_limit, weights)
    if degree is not None:
        problem.options.degree = _options.count(degree, "degree", 0)
        if problem.options.flags & _abi.FLAG_AUTO_TOL:
            raise ValueError("give either degree or tol='auto', not both")
    info = _abi.Info(_INFO_SIZE)
    v, u = problem.total, 2 * problem.total
    if more:
        counts = (ctypes.c_size_t * len(problem.sizes))()
        problem.call("uvgcd_gcd_many", *problem.many(), problem.at(u), problem.pointers(v), counts, ctypes.byref(info))
        cofactors = tuple(map(problem.polynomial, problem.starts(v), counts))
    else:
        w, at = v + problem.sizes[0], problem.at
        problem.call("uvgcd_solver_gcd", *problem.pair(), at(u), at(v), at(w), ctypes.addressof(info))
        cofactors = problem.polynomial(v, info.v_count), problem.polynomial(w, info.w_count)
    return GCDResult(problem.polynomial(u, info.degree + 1), cofactors, info.distance, info.condition)


def distances(
    p: object,
    q: object,
    *more: object,
    norm: Norm = "envelope",
    weights: Weights = None,
    order: Order = "ascending",
    memory_limit: int | None = None,
) -> Array:
    """Return, for each k, the distance to a common factor of degree k or more.

    It never decreases, and a tolerance between entries k and k + 1 gives degree k. The index is
    the degree whatever ``order`` is. An entry is ``inf`` where pins rule the degree out. The
    arguments are those of `gcd`.

    >>> distances([2.01, -1, -2, 1], [2.39, -1.6, -1.8, 1], norm="absolute").round(4)
    array([0.    , 0.0015, 0.0101, 0.4506])
    """
    problem = Problem((p, q, *more), polynomial_names(2 + len(more)), 0.0, norm, order, memory_limit, weights)
    found, count = np.empty(max(problem.sizes)), ctypes.c_size_t()
    problem.call("uvgcd_distances", *problem.many(), address(found), ctypes.byref(count))
    return found[: count.value].copy()


def lcm(
    p: object,
    q: object,
    *more: object,
    tol: Tolerance = DEFAULT_TOL,
    norm: Norm = "envelope",
    order: Order = "ascending",
    memory_limit: int | None = None,
) -> Array:
    """Return the monic least common multiple, or [0] if a polynomial is zero.

    The arguments are those of `gcd`.

    >>> lcm([2, 3, 1], [3, 4, 1])
    array([ 6., 11.,  6.,  1.])
    """
    problem = Problem((p, q, *more), polynomial_names(2 + len(more)), tol, norm, order, memory_limit)
    count = ctypes.c_size_t()
    problem.call("uvgcd_lcm", *problem.many(), problem.at(problem.total), ctypes.byref(count))
    return problem.polynomial(problem.total, count.value)


def cancel(
    num: object,
    den: object,
    *,
    tol: Tolerance = DEFAULT_TOL,
    norm: Norm = "envelope",
    weights: Weights = None,
    order: Order = "ascending",
    memory_limit: int | None = None,
) -> tuple[Array, Array]:
    """Return num/den in lowest terms, with a monic denominator.

    A zero numerator gives 0/1, and a zero denominator is a ValueError. The other arguments are
    those of `gcd`.

    >>> cancel([2, 2], [1, 3, 2], order="descending")
    (array([2.]), array([1., 2.]))
    """
    problem = Problem((num, den), ("num", "den"), tol, norm, order, memory_limit, weights)
    top, bottom = problem.starts(problem.total)
    top_count, bottom_count = ctypes.c_size_t(), ctypes.c_size_t()
    outputs = problem.at(top), ctypes.byref(top_count), problem.at(bottom), ctypes.byref(bottom_count)
    problem.call("uvgcd_cancel", *problem.pair(), *outputs)
    return problem.polynomial(top, top_count.value), problem.polynomial(bottom, bottom_count.value)
