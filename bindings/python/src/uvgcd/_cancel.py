"""Ratios and transfer functions in lowest terms."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any, Literal, Protocol, TypeVar, overload

import numpy as np

from . import _abi, _ambiguity, _models, _options, _systems
from ._inputs import Array
from ._models import Outcome
from ._objects import Polynomial
from ._options import Basis, Norm, Order, Tolerance, Weights
from ._problem import Problem
from ._results import CancelReport

System = TypeVar("System")
Reduced = tuple[Sequence[Any], Outcome]  # numerators and then their denominator
Reducer = Callable[[Sequence[Any], Sequence[str]], Reduced]  # of polynomials and their names

_NO_POLES = np.empty(0)


class _StateSpace(Protocol):
    @property
    def A(self) -> Any: ...


@overload
def cancel(
    num: object,
    den: object = None,
    *,
    tol: Tolerance = None,
    norm: Norm = None,
    degree: int | None = None,
    weights: Weights = None,
    order: Order = "ascending",
    basis: Basis = None,
    memory_limit: int | None = None,
    keep_type: bool = False,
    full_output: Literal[True],
) -> tuple[Any, Any]: ...
@overload
def cancel(
    num: _StateSpace, den: None = None, *, tol: Tolerance = None, norm: Norm = None, memory_limit: int | None = None
) -> Any: ...
@overload
def cancel(
    num: System,
    den: None = None,
    *,
    tol: Tolerance = None,
    norm: Norm = None,
    degree: int | None = None,
    weights: Weights = None,
    order: Order = "ascending",
    memory_limit: int | None = None,
) -> System: ...
@overload
def cancel(
    num: object,
    den: object,
    *,
    tol: Tolerance = None,
    norm: Norm = None,
    degree: int | None = None,
    weights: Weights = None,
    order: Order = "ascending",
    basis: Basis = None,
    memory_limit: int | None = None,
    keep_type: bool = False,
    full_output: Literal[False] = False,
) -> tuple[Polynomial, Polynomial]: ...
def cancel(
    num: object,
    den: object = None,
    *,
    tol: Tolerance = None,
    norm: Norm = None,
    degree: int | None = None,
    weights: Weights = None,
    order: Order = "ascending",
    basis: Basis = None,
    memory_limit: int | None = None,
    keep_type: bool = False,
    full_output: bool = False,
) -> Any:
    """Return num/den in lowest terms, with a monic denominator.

    A zero numerator gives 0/1, and a zero denominator is a ValueError. With no tolerance, the result
    has the response of what was given, and no dust: see "Cancelling" in docs/method.md.

    Args:
        num, den: Polynomials. Or one ``control.TransferFunction`` or ``scipy.signal.TransferFunction``,
            which comes back as the same type, with its time step and signal names. Each entry of a
            MIMO system is reduced by itself; outputs that share a denominator go on sharing it.
            A system's weights descend, as its coefficients do.

            Or a ``StateSpace`` of either library, which comes back as that library's transfer function.
            That is computed exactly, and loses its hidden modes and phantom zeros.

            Or a ``scipy.signal.ZerosPolesGain``, which comes back as one. There ``tol`` is a distance
            between roots, relative to their size, and 1e-10 by default. Other roots keep their bits.
        degree: Cancel exactly this many roots, whatever the distance.
        full_output: Return ``(reduced, report)``, with a `CancelReport` of the poles that went. A MIMO
            system has a report for each channel, nested like its ``num``.
        tol, norm, weights, order, basis, memory_limit, keep_type: As for `gcd`.

    >>> cancel([2, 2], [1, 3, 2], order="descending")
    (array([2.]), array([1., 2.]))
    """
    if den is not None:
        report = _abi.Report() if full_output else None
        problem = Problem(
            (num, den), ("num", "den"), tol, norm, order, memory_limit, basis, degree, weights,
            keep_type=keep_type, report=report,
        )  # fmt: skip
        (top, bottom), outcome = _reduce(problem, report)
        _ambiguity.warn(outcome.warning)
        return ((top, bottom), outcome.report) if full_output else (top, bottom)
    is_control = _systems.is_control(num)
    _options.is_descending(order)  # a system has its own, but a misspelt one is still an error
    if basis not in (None, "power"):
        raise ValueError(f"basis is {basis!r}, but a transfer function is in powers")
    if _systems.is_state_space(num) or _systems.is_zero_pole(num):
        for name, value in (("degree", degree), ("weights", weights)):
            if value is not None:
                raise ValueError(f"a {type(num).__name__} takes no {name}; cancel its transfer function instead")
        reduced = _reduce_model(num, is_control, _models.Settings(tol, norm, memory_limit, _systems.time(num)))
    else:

        def reduce(polys: Sequence[Any], names: Sequence[str]) -> Reduced:
            report = _abi.Report() if full_output else None
            options = tol, norm, "descending", memory_limit, None, degree, weights
            return _reduce(Problem(polys, names, *options, time=_systems.time(num), report=report), report)

        reduced = _reduce_entries(num, reduce) if is_control else _reduce_outputs(num, reduce)
    return reduced if full_output else reduced[0]


def _reduce(problem: Problem, report: _abi.Report | None) -> Reduced:
    """Cancel numerators and their denominator, which is last. With no report asked for, no poles are listed."""
    count = len(problem.sizes)
    starts, lengths = list(accumulate(problem.sizes[:-1], initial=0)), (ctypes.c_size_t * count)()
    problem.call("uvgcd_cancel_many", *problem.many(), (ctypes.c_void_p * count)(*map(problem.at, starts)), lengths)
    reduced = list(map(problem.polynomial, starts, lengths))
    removed, distance = _NO_POLES, 0.0
    if report is not None:
        removed, distance = problem.points(problem.total, report.removed_count), report.distance
    clear, warning = problem.release()
    if problem.variable:
        removed = np.sort(problem.variable.center + problem.variable.radius * removed)
    return problem.restore(reduced[::-1])[::-1], Outcome(CancelReport(removed, distance, clear), warning)


def _reduce_model(system: Any, is_control: bool, settings: _models.Settings) -> tuple[Any, Any]:
    if _systems.is_zero_pole(system):
        roots, outcome = _models.ZeroPole(system, settings).cancel()
        return _systems.rebuild_zero_pole(system, *roots), outcome.report
    model = _models.StateSpace(system.A, system.B, system.C, system.D, settings=settings)
    if is_control:
        return _by_entries(system, lambda i, j, _: model.cancel(j, i))
    if model.inputs != 1:
        raise ValueError(
            f"the system has {model.inputs} inputs, and SciPy's transfer functions have one; "
            "take each with uvgcd.signal.ss2tf(A, B, C, D, input)"
        )
    return _over_one_denominator(system, *model.cancel(0))


def _reduce_entries(system: Any, reduce: Reducer) -> tuple[Any, Any]:
    def entry(i: int, j: int, place: str) -> Reduced:
        try:
            return reduce((system.num[i][j], system.den[i][j]), (f"{place}.num", f"{place}.den"))
        except ValueError as error:
            if system.issiso() or str(error).startswith("system"):
                raise
            raise ValueError(f"{place}: {error}") from None

    return _by_entries(system, entry)


def _by_entries(system: Any, entry: Callable[[int, int, str], Reduced]) -> tuple[Any, Any]:
    """python-control gives each entry its own denominator. Return the system and the reports, and warn once."""
    nums, dens, reports = (np.empty((system.noutputs, system.ninputs), object) for _ in range(3))
    warnings = []
    for i, j in np.ndindex(nums.shape):
        place = "system" if system.issiso() else f"system[{i}, {j}]"
        (nums[i, j], dens[i, j]), (reports[i, j], warning) = entry(i, j, place)
        warnings += [(place, warning)] if warning else []
    if warnings and system.issiso():
        _ambiguity.warn(warnings[0][1])
    elif warnings:
        _ambiguity.warn_of_first(warnings[0][0], len(warnings), warnings[0][1])
    reduced = _systems.rebuild_control(system, nums.tolist(), dens.tolist())
    return reduced, reports[0, 0] if system.issiso() else reports.tolist()


def _reduce_outputs(system: Any, reduce: Reducer) -> tuple[Any, Any]:
    rows = list(np.atleast_2d(system.num))
    names = [f"system.num[{i}]" for i in range(len(rows))] if len(rows) > 1 else ["system.num"]
    return _over_one_denominator(system, *reduce((*rows, system.den), (*names, "system.den")))


def _over_one_denominator(system: Any, polys: Sequence[Array], outcome: Outcome) -> tuple[Any, Any]:
    """SciPy gives all outputs one denominator, so only what they all share has gone."""
    *nums, den = polys
    _ambiguity.warn(outcome.warning)
    return _systems.rebuild_scipy(system, nums, den), outcome.report if len(nums) == 1 else [outcome.report] * len(nums)
