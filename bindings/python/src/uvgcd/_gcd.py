"""The GCD, the distances and the LCM."""

from __future__ import annotations

import ctypes
from collections.abc import Iterable
from itertools import accumulate

import numpy as np

from . import _abi, _ambiguity, _direct, _solver
from ._inputs import Array
from ._objects import Polynomial
from ._options import ASCENDING, Basis, Norm, Order, Tolerance, Weights
from ._problem import COUNT, Problem, polynomial_names
from ._results import GCDResult


def gcd(
    p: object,
    q: object,
    *more: object,
    tol: Tolerance = None,
    norm: Norm = None,
    degree: int | None = None,
    weights: Weights = None,
    order: Order = "ascending",
    basis: Basis = None,
    memory_limit: int | None = None,
    keep_type: bool = False,
) -> GCDResult:
    """Find the common factor of highest degree that the polynomials have within a tolerance.

    Args:
        p, q, more: Coefficients, where ``p[i]`` multiplies ``x**i``; or ``numpy.poly1d``,
            ``numpy.polynomial`` or ``sympy.Poly`` objects. All are fitted together. Real data
            gives real factors; a complex dtype allows complex ones.
        tol: The greatest distance at which a factor counts as common. For data with d correct
            digits, use about ``10**(1 - d)``. None gives the highest degree within 1e-12 that
            the data clearly supports, or within 1e-6 in single precision.
            "auto" takes a clear factor at the level of rounding, or else the degree after which the
            `distances` take their widest step; ``.clear`` says whether to trust that.
            With no tol, degree, weights or basis, integers, fractions and floats that are whole
            numbers below 2**53 (2**20 in single precision) are exact: they get the exact answer, rounded
            at the end. "exact" says the same of any doubles.
        norm: What a change in a coefficient is divided by: "envelope" for rounded or printed
            coefficients, "relative" for additive noise, or "absolute" for nothing. None
            means "envelope", which outside the power basis is the same as "relative".
        degree: Return the nearest common factor of this degree, whatever its distance.
        weights: For each polynomial, None to keep the norm, or what to multiply the changes by:
            one number, or one for each coefficient. ``inf`` pins a coefficient.
        order: "descending" puts the highest power first, in inputs, weights and outputs.
        basis: "chebyshev" on [-1, 1] or "bernstein" on [0, 1], for inputs, weights and outputs. u then
            has a leading Chebyshev coefficient of 1, or a largest Bernstein coefficient of 1.
            ``Chebyshev`` and ``Legendre`` objects are solved as Chebyshev series on their own domain;
            their results are in powers of x, or with "chebyshev" on the domain that they share.
        memory_limit: The most bytes of workspace; 2 GiB by default.
        keep_type: Return the same polynomials as objects like the first input that is a ``numpy.poly1d``,
            a ``numpy.polynomial`` series or a ``sympy.Poly``, with its domain and variable.

    Raises:
        ValueError, TypeError: For bad input. The message names the argument and the index.
        MemoryError: If the problem needs more than ``memory_limit``.

    Warns:
        AmbiguityWarning: If, with no tolerance, a higher degree was declined. It names a tolerance that takes it.
            Also if long floats lost the digits that a tolerance below 1e-16 would need.

    >>> result = gcd([2, 3, 1], [3, 4, 1])
    >>> result.u, result.v, result.w
    (array([1., 1.]), array([2., 1.]), array([3., 1.]))
    """
    plain = degree is None and weights is None and basis is None and memory_limit is None and order is ASCENDING
    if plain and not more and _direct.takes(p) and _direct.takes(q):
        return _direct.gcd(p, q, tol, norm)
    names = polynomial_names(2 + len(more))
    problem = Problem((p, q, *more), names, tol, norm, order, memory_limit, basis, degree, weights, keep_type=keep_type)
    result, _, message = solve(problem)
    if message:
        _ambiguity.warn(message)
    return result


def solve(problem: Problem) -> tuple[GCDResult, int, str]:
    """Return the GCD, the degree that was declined, and the warning."""
    sizes, u = problem.sizes, problem.total  # u follows the cofactors
    if len(sizes) == 2:
        starts = [0, sizes[0]]
        found = problem.call("uvgcd_solver_gcd", *problem.pair(), *map(problem.at, (u, *starts)), problem.out)
        counts: Iterable[int] = found.info.v_count, found.info.w_count
    else:
        starts, counts = list(accumulate(sizes[:-1], initial=0)), (ctypes.c_size_t * len(sizes))()
        pointers = (ctypes.c_void_p * len(sizes))(*map(problem.at, starts))
        found = problem.call("uvgcd_gcd_many", *problem.many(), problem.at(u), pointers, counts, problem.out)
    _, degree, distance, condition, _, _, clear, declined, _, lower_bound = _abi.INFO.unpack_from(found)
    factor, cofactors = problem.polynomial(u, degree + 1), list(map(problem.polynomial, starts, counts))
    message = _solver.conclude(problem.solver, clear)
    factor, *cofactors = problem.restore((factor, *cofactors), inversely=True)
    return GCDResult(factor, tuple(cofactors), distance, condition, clear == 1, lower_bound), declined, message


def distances(
    p: object,
    q: object,
    *more: object,
    norm: Norm = None,
    weights: Weights = None,
    order: Order = "ascending",
    basis: Basis = None,
    memory_limit: int | None = None,
) -> Array:
    """Return, for each k, the distance to a common factor of degree k or more.

    It never decreases, and a tolerance between entries k and k + 1 gives degree k. The index is
    the degree whatever ``order`` is. An entry is ``inf`` where pins rule the degree out. The
    arguments are those of `gcd`.

    >>> distances([2.01, -1, -2, 1], [2.39, -1.6, -1.8, 1], norm="absolute").round(4)
    array([0.    , 0.0015, 0.0101, 0.4506])
    """
    problem = Problem(
        (p, q, *more), polynomial_names(2 + len(more)), 0.0, norm, order, memory_limit, basis, None, weights
    )
    found = np.empty(max(problem.sizes))
    count = problem.call("uvgcd_distances", *problem.many(), _solver.address(found), problem.out + COUNT).count
    problem.release()
    return found[:count].copy()


def lcm(
    p: object,
    q: object,
    *more: object,
    tol: Tolerance = None,
    norm: Norm = None,
    order: Order = "ascending",
    basis: Basis = None,
    memory_limit: int | None = None,
    keep_type: bool = False,
) -> Polynomial:
    """Return the monic least common multiple, or [0] if a polynomial is zero.

    The arguments are those of `gcd`.

    >>> lcm([2, 3, 1], [3, 4, 1])
    array([ 6., 11.,  6.,  1.])
    """
    names = polynomial_names(2 + len(more))
    problem = Problem((p, q, *more), names, tol, norm, order, memory_limit, basis, keep_type=keep_type)
    count = problem.call("uvgcd_lcm", *problem.many(), problem.base, problem.out + COUNT).count
    multiple = problem.polynomial(0, count)
    problem.finish()
    if not multiple.any():
        problem.variable = None  # zero is the same in every basis, and cannot be made monic
    return problem.restore([multiple])[0]
