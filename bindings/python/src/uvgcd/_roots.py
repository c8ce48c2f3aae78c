"""Roots with their multiplicities, and partial fractions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _direct, _exact, _models, _radii, _systems
from ._inputs import Array
from ._options import ASCENDING, Basis, Norm, Order, Tolerance, is_descending
from ._problem import CONDITION, COUNT, DISTANCE, ITEM, OTHER_COUNT, Problem
from ._results import PartialFractions, RootsResult
from ._solver import address


def roots(
    p: object,
    *,
    tol: Tolerance = None,
    norm: Norm = None,
    order: Order = "ascending",
    basis: Basis = None,
    interval: Sequence[float] | Array | None = None,
    memory_limit: int | None = None,
) -> RootsResult:
    """Find the distinct roots of p and their multiplicities.

    The answer is the most multiple structure found that fits p within the tolerance, or else
    simple roots. Real data gives exactly real roots and exactly conjugate pairs. Exact data, as
    `gcd` describes it, gives its exact roots and multiplicities, rounded at the end.

    Args:
        interval: (a, b), to keep only the real roots in [a, b]. Either end may be infinite. A
            tangency is one double root, and every point where p is within the tolerance of 0 belongs to a
            root. Each root has the whole tolerance to itself, so the distance, their 2-norm, can exceed it.
        tol, norm, order, basis, memory_limit: As for `gcd`. With no tolerance, multiple roots
            that the data does not clearly support are left simple, with an `AmbiguityWarning`.

    >>> result = roots([-18, 21, -8, 1])
    >>> result.values, result.multiplicities
    (array([2., 3.]), array([1, 2]))
    """
    if basis is None and interval is None and memory_limit is None and order is ASCENDING and _direct.takes(p):
        return _direct.roots(p, tol, norm)
    problem = Problem((p,), ("p",), tol, norm, order, memory_limit, basis, None, None, interval)
    n, base, out = problem.total, problem.base, problem.out
    arguments = (
        problem.inputs[0],
        n,
        problem.options,
        base,
        base + ITEM * n,
        out + COUNT,
        out + DISTANCE,
        out + CONDITION,
    )
    outputs = problem.call("uvgcd_roots", *arguments)
    count, distance, condition = outputs.count, outputs.distance, outputs.condition
    values, multiplicities = problem.points(0, count), problem.integers(n, count)
    clear = problem.finish()
    if problem.variable:
        values, multiplicities = problem.variable.roots(values, multiplicities, problem.interval)
    result = RootsResult(values, multiplicities, distance, condition, clear)
    text = None
    if problem.long:
        (text,) = problem.texts if problem.flags & _exact.IN_TEXT else _exact.texts(problem.long, problem.names)
    result._source = _radii.source(
        problem.inputs[0], text, problem.flags, problem.basis, problem.limit, problem.variable
    )
    return result


def partial_fractions(
    num: object,
    den: object = None,
    *,
    tol: Tolerance = None,
    norm: Norm = None,
    order: Order = "ascending",
    memory_limit: int | None = None,
) -> PartialFractions:
    """Expand num/den as a polynomial plus fractions over powers of (x - pole).

    The poles are the `roots` of den. A factor that num shares stays a pole, with a residue near
    0; to remove it, `cancel` first. In place of num and den, it takes one python-control or SciPy
    system with one input and one output. The other arguments are those of `gcd`.

    A ``StateSpace`` or a ``ZerosPolesGain`` is never rounded to coefficients. Its poles count as one
    if they are equal, if rounding the matrices has scattered them, or if their product lies within
    a number for ``tol`` of a power.

    >>> result = partial_fractions([3, 1], [1, 2, 1])  # 1/(x + 1) + 2/(x + 1)**2
    >>> result.poles, result.residues
    (array([-1.]), (array([1., 2.]),))
    >>> result([0, 1])
    array([3., 1.])
    """
    if den is None and (_systems.is_state_space(num) or _systems.is_zero_pole(num)):
        found = _expand_model(num, _models.Settings(tol, norm, memory_limit, _systems.time(num)), is_descending(order))
    else:
        pair = _systems.single_ratio(num) if den is None else (num, den)
        problem = Problem(pair, ("num", "den"), tol, norm, order, memory_limit, any_basis=False)
        found = expand("uvgcd_partial_fractions", problem)
    poles, multiplicities, residues, polynomial, clear = found
    rows = tuple(np.split(residues, np.cumsum(multiplicities))[:-1])
    return PartialFractions(poles, multiplicities, rows, polynomial, clear, order)


def _expand_model(system: Any, settings: _models.Settings, descending: bool) -> tuple[Array, Array, Array, Array, bool]:
    model: _models.ZeroPole | _models.StateSpace
    if _systems.is_zero_pole(system):
        model = _models.ZeroPole(system, settings)
    else:
        model = _models.StateSpace(system.A, system.B, system.C, system.D, settings=settings)
        if (model.outputs, model.inputs) != (1, 1):
            raise ValueError(f"the system has {model.outputs} outputs and {model.inputs} inputs; pass one of each")
    poles, multiplicities, residues, polynomial = model.expand()
    return poles, multiplicities, residues, polynomial[::-1] if descending else polynomial, True


def expand(function: str, problem: Problem, keyword: str = "tol") -> tuple[Array, Array, Array, Array, bool]:
    """Return the poles, their multiplicities, the residues end to end, the polynomial part, and whether it is clear."""
    polynomial, poles, residues = 0, problem.sizes[0], problem.total
    multiplicities = np.empty(problem.sizes[1], np.intp)
    outputs = problem.call(
        function,
        *problem.pair(),
        *(problem.at(poles), address(multiplicities), problem.out + COUNT),
        *(problem.at(residues), problem.at(polynomial), problem.out + OTHER_COUNT),
    )
    multiplicities = multiplicities[: outputs.count].copy()
    return (
        problem.points(poles, outputs.count),
        multiplicities,
        problem.points(residues, int(multiplicities.sum())),
        problem.polynomial(polynomial, outputs.other_count),
        problem.finish(keyword),
    )
