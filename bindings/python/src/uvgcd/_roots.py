"""Roots with their multiplicities, and partial fractions."""

from __future__ import annotations

from ctypes import addressof, byref, c_double, c_size_t

import numpy as np

from ._abi import DEFAULT_TOL
from ._options import Norm, Order
from ._problem import Problem, address
from ._results import PartialFractions, RootsResult


def roots(
    p: object,
    *,
    tol: float = DEFAULT_TOL,
    norm: Norm = "envelope",
    order: Order = "ascending",
    memory_limit: int | None = None,
) -> RootsResult:
    """Find the distinct roots of p and their multiplicities.

    The answer is the most multiple structure found that fits p within the tolerance, or else
    simple roots. Real data gives exactly real roots and exactly conjugate pairs. The arguments
    are those of `gcd`.

    >>> result = roots([-18, 21, -8, 1])
    >>> result.values, result.multiplicities
    (array([2., 3.]), array([1, 2]))
    """
    problem = Problem((p,), ("p",), tol, norm, order, memory_limit)
    n = problem.total
    multiplicities, count, distance, condition = np.empty(n, np.intp), c_size_t(), c_double(), c_double()
    outputs = problem.at(n), address(multiplicities), byref(count), byref(distance), byref(condition)
    problem.call("uvgcd_roots", problem.base, n, addressof(problem.options), *outputs)
    values = problem.points(n, count.value)
    return RootsResult(values, multiplicities[: count.value].copy(), distance.value, condition.value)


def partial_fractions(
    num: object,
    den: object,
    *,
    tol: float = DEFAULT_TOL,
    norm: Norm = "envelope",
    order: Order = "ascending",
    memory_limit: int | None = None,
) -> PartialFractions:
    """Expand num/den as a polynomial plus fractions over powers of (x - pole).

    The poles are the `roots` of den. A factor that num shares stays a pole, with a residue near
    0; to remove it, `cancel` first.

    >>> result = partial_fractions([3, 1], [1, 2, 1])  # 1/(x + 1) + 2/(x + 1)**2
    >>> result.poles, result.residues
    (array([-1.]), (array([1., 2.]),))
    """
    problem = Problem((num, den), ("num", "den"), tol, norm, order, memory_limit)
    polynomial, poles = problem.starts(problem.total)
    residues = 2 * problem.total
    multiplicities, pole_count, polynomial_count = np.empty(problem.sizes[1], np.intp), c_size_t(), c_size_t()
    problem.call(
        "uvgcd_partial_fractions",
        *problem.pair(),
        *(problem.at(poles), address(multiplicities), byref(pole_count)),
        *(problem.at(residues), problem.at(polynomial), byref(polynomial_count)),
    )
    multiplicities = multiplicities[: pole_count.value].copy()
    flat = problem.points(residues, int(multiplicities.sum()))
    return PartialFractions(
        problem.points(poles, pole_count.value),
        multiplicities,
        tuple(np.split(flat, np.cumsum(multiplicities))[:-1]),
        problem.polynomial(polynomial, polynomial_count.value),
    )
