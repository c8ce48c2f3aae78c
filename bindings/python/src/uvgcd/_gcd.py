"""The GCD, the distances and the LCM."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from . import _abi, _ambiguity, _solver
from ._inputs import Array
from ._options import Basis, Norm, Order, Tolerance, Weights
from ._problem import COUNT, ITEM, Problem, polynomial_names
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
) -> GCDResult:
    """Find the common factor of highest degree that the polynomials have within a tolerance.

    Args:
        p, q, more: Coefficients, where ``p[i]`` multiplies ``x**i``; or ``numpy.poly1d``,
            ``numpy.polynomial`` or ``sympy.Poly`` objects. All are fitted together. Real data
            gives real factors; a complex dtype allows complex ones.
        tol: The greatest distance at which a factor counts as common. For data with d correct
            digits, use about ``10**(1 - d)``. None gives the highest degree within 1e-12 that
            the data clearly supports, or within 1e-6 if every input is in single precision.
            "auto" finds the level of the noise, and also takes only a clear degree.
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

    Raises:
        ValueError, TypeError: For bad input. The message names the argument and the index.
        MemoryError: If the problem needs more than ``memory_limit``.

    Warns:
        AmbiguityWarning: If, with no tolerance, a higher degree is within reach but not clear.

    >>> result = gcd([2, 3, 1], [3, 4, 1])
    >>> result.u, result.v, result.w
    (array([1., 1.]), array([2., 1.]), array([3., 1.]))
    """
    names = polynomial_names(2 + len(more)) if more else ("p", "q")
    problem = Problem((p, q, *more), names, tol, norm, order, memory_limit, basis, degree, weights)
    result, declined, distance = solve(problem)
    if declined:
        _ambiguity.warn(_ambiguity.FACTOR, declined, distance, problem.flags)
    return result


def solve(problem: Problem) -> tuple[GCDResult, int, float]:
    """Return the GCD, and the degree and distance of what was declined."""
    solver, sizes, base, polynomial = problem.solver, problem.sizes, problem.base, problem.polynomial
    u = problem.total  # it follows the cofactors
    cofactors: Sequence[Array]
    if len(sizes) == 2:  # spelled out, since a small GCD takes only microseconds
        (p, q), (m, n) = problem.inputs, sizes
        arguments = p, m, q, n, problem.options, base + ITEM * u, base, base + ITEM * m, problem.out
        solver.call("uvgcd_solver_gcd", arguments, problem.names, sizes, problem.descending)
        info = _abi.INFO.unpack_from(solver.outputs)
        cofactors = polynomial(0, info[4]), polynomial(m, info[5])
    else:
        starts, counts = list(accumulate(sizes[:-1], initial=0)), (ctypes.c_size_t * len(sizes))()
        pointers = (ctypes.c_void_p * len(sizes))(*map(problem.at, starts))
        problem.call("uvgcd_gcd_many", *problem.many(), problem.at(u), pointers, counts, problem.out)
        info = _abi.INFO.unpack_from(solver.outputs)
        cofactors = tuple(map(polynomial, starts, counts))
    _, degree, distance, condition, _, _, clear, declined, declined_distance, lower_bound = info
    factor = polynomial(u, degree + 1)
    _solver.release(solver)
    if problem.variable:
        factor, *cofactors = problem.variable.restore((factor, *cofactors), problem.descending, inversely=True)
    result = GCDResult(factor, tuple(cofactors), distance, condition, clear == 1, lower_bound)
    return result, declined, declined_distance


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
) -> Array:
    """Return the monic least common multiple, or [0] if a polynomial is zero.

    The arguments are those of `gcd`.

    >>> lcm([2, 3, 1], [3, 4, 1])
    array([ 6., 11.,  6.,  1.])
    """
    problem = Problem((p, q, *more), polynomial_names(2 + len(more)), tol, norm, order, memory_limit, basis)
    count = problem.call("uvgcd_lcm", *problem.many(), problem.base, problem.out + COUNT).count
    multiple = problem.polynomial(0, count)
    problem.finish()
    if problem.variable and multiple.any():
        (multiple,) = problem.variable.restore([multiple], problem.descending)
    return multiple
