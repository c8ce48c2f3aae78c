"""Division, and Bézout's equation."""

from __future__ import annotations

from ._objects import Polynomial
from ._options import Norm, Order, Tolerance
from ._problem import COUNT, DISTANCE, OTHER_COUNT, Problem
from ._results import DivisionResult


def divide(
    p: object,
    u: object,
    *,
    norm: Norm = None,
    order: Order = "ascending",
    memory_limit: int | None = None,
    keep_type: bool = False,
) -> DivisionResult:
    """Find the quotient for which u·quotient is nearest to p.

    This is least squares, so it is stable where long division is not. A zero u is a ValueError.
    The other arguments are those of `gcd`.

    >>> result = divide([2, 3, 1], [1, 1])
    >>> result.quotient, result.distance
    (array([2., 1.]), 0.0)
    """
    problem = Problem((p, u), ("p", "u"), None, norm, order, memory_limit, any_basis=False, keep_type=keep_type)
    outputs = problem.base, problem.out + COUNT, problem.out + DISTANCE
    found = problem.call("uvgcd_divide", *problem.pair(), *outputs)
    quotient, distance = problem.polynomial(0, found.count), found.distance
    problem.release()
    return DivisionResult(problem.restore([quotient])[0], distance)


def bezout(
    p: object,
    q: object,
    c: object = None,
    *,
    tol: Tolerance = None,
    norm: Norm = None,
    order: Order = "ascending",
    memory_limit: int | None = None,
    keep_type: bool = False,
) -> tuple[Polynomial, Polynomial]:
    """Return (x, y) with p·x + q·y = c and deg y < deg p - deg u, where u is the `gcd` of p and q.

    c is u by default. If u does not divide c, there is no solution, and it raises ValueError.
    For a plant q/p, the controller y/x gives the closed loop the poles of c. The other
    arguments are those of `gcd`.

    >>> bezout([1, 1], [2, 1])
    (array([-1.]), array([1.]))
    """
    values = (p, q) if c is None else (p, q, c)
    names = ("p", "q", "c")[: len(values)]
    problem = Problem(values, names, tol, norm, order, memory_limit, any_basis=False, keep_type=keep_type)
    right = (None, 0) if c is None else (problem.inputs[2], problem.sizes[2])
    inputs = *problem.pair()[:4], *right, problem.options
    x, y = 0, problem.total
    outputs = problem.at(x), problem.out + COUNT, problem.at(y), problem.out + OTHER_COUNT
    found = problem.call("uvgcd_bezout", *inputs, *outputs)
    solution = problem.polynomial(x, found.count), problem.polynomial(y, found.other_count)
    problem.finish()
    first, second = problem.restore(solution)
    return first, second
