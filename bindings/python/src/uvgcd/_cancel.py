"""Ratios and transfer functions in lowest terms."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate
from typing import Any, NamedTuple, Protocol, TypeVar, overload

import numpy as np

from . import _ambiguity, _models, _options, _systems
from ._inputs import Array
from ._options import Basis, Norm, Order, Tolerance, Weights
from ._problem import Problem

System = TypeVar("System")


class _StateSpace(Protocol):
    @property
    def A(self) -> Any: ...


class _Declined(NamedTuple):
    degree: int
    distance: float
    flags: int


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
) -> tuple[Array, Array]: ...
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
) -> Any:
    """Return num/den in lowest terms, with a monic denominator.

    A zero numerator gives 0/1, and a zero denominator is a ValueError. With no tolerance and no
    weights it also removes dust: the highest coefficients of num, or the lowest of both, that
    are rounding errors where zeros belong. It then reaches to 1e-10, but declines a factor that
    would change the frequency response. Under "auto" it takes only a clear factor within 1e-4.

    Args:
        num, den: Polynomials. Or one ``control.TransferFunction`` or ``scipy.signal.TransferFunction``,
            which comes back as the same type, with its time step and signal names. Each entry of a
            MIMO system is reduced by itself; outputs that share a denominator go on sharing it.
            A system's weights descend, as its coefficients do.

            Or a ``StateSpace`` of either library, which comes back as that library's transfer function.
            That is computed exactly, and loses its hidden modes and phantom zeros. It never warns.

            Or a ``scipy.signal.ZerosPolesGain``, which comes back as one. There ``tol`` is a distance
            between roots, relative to their size, and 1e-10 by default. Other roots keep their bits.
        degree: Cancel exactly this many roots, whatever the distance.
        tol, norm, weights, order, basis, memory_limit: As for `gcd`.

    >>> cancel([2, 2], [1, 3, 2], order="descending")
    (array([2.]), array([1., 2.]))
    """
    if den is not None:
        problem = Problem((num, den), ("num", "den"), tol, norm, order, memory_limit, basis, degree, weights)
        (top, bottom), declined = _reduce(problem)
        _warn({"": declined})
        return top, bottom
    is_control = _systems.is_control(num)
    _options.is_descending(order)  # a system has its own, but a misspelt one is still an error
    if basis not in (None, "power"):
        raise ValueError(f"basis is {basis!r}, but a transfer function is in powers")
    if _systems.is_state_space(num) or _systems.is_zero_pole(num):
        for name, value in (("degree", degree), ("weights", weights)):
            if value is not None:
                raise ValueError(f"a {type(num).__name__} takes no {name}; cancel its transfer function instead")
        return _reduce_model(num, is_control, _models.Settings(tol, norm, memory_limit, _systems.time(num)))
    options: dict[str, Any] = {
        "tol": tol,
        "norm": norm,
        "degree": degree,
        "weights": weights,
        "memory_limit": memory_limit,
    }
    pose = partial(Problem, order="descending", time=_systems.time(num), **options)
    return _reduce_entries(num, pose) if is_control else _reduce_outputs(num, pose)


def _reduce(problem: Problem) -> tuple[Sequence[Array], _Declined]:
    """Cancel numerators and their denominator, which is last."""
    count = len(problem.sizes)
    starts, lengths = list(accumulate(problem.sizes[:-1], initial=0)), (ctypes.c_size_t * count)()
    problem.call("uvgcd_cancel_many", *problem.many(), (ctypes.c_void_p * count)(*map(problem.at, starts)), lengths)
    reduced: Sequence[Array] = list(map(problem.polynomial, starts, lengths))
    _, degree, distance, _ = problem.release()
    if problem.variable:
        reduced = problem.variable.restore(reduced[::-1], problem.descending)[::-1]
    return reduced, _Declined(degree, distance, problem.flags)


def _warn(verdicts: dict[str, _Declined]) -> None:
    """Warn once, of the first place where something was declined."""
    places = [place for place, declined in verdicts.items() if declined.degree]
    if places:
        others = f" (and {len(places) - 1} more)" if len(places) > 1 else ""
        _ambiguity.warn(_ambiguity.FACTOR, *verdicts[places[0]], places[0] and f"system{places[0]}{others}: ")


def _reduce_model(system: Any, is_control: bool, settings: _models.Settings) -> Any:
    if _systems.is_zero_pole(system):
        return _systems.rebuild_zero_pole(system, *_models.ZeroPole(system).cancel(settings))
    model = _models.StateSpace(system.A, system.B, system.C, system.D)
    if is_control:
        pairs = [[model.cancel(j, settings, i) for j in range(model.inputs)] for i in range(model.outputs)]
        nums, dens = ([[pair[part] for pair in row] for row in pairs] for part in (0, 1))
        return _systems.rebuild_control(system, nums, dens)
    if model.inputs != 1:
        raise ValueError(
            f"the system has {model.inputs} inputs, and SciPy's transfer functions have one; "
            "take each with uvgcd.signal.ss2tf(A, B, C, D, input)"
        )
    *rows, den = model.cancel(0, settings)
    return _systems.rebuild_scipy(system, rows, den)


def _reduce_entries(system: Any, pose: Callable[..., Problem]) -> Any:
    """python-control gives each entry its own denominator."""
    nums, dens = [list(row) for row in system.num], [list(row) for row in system.den]
    verdicts = {}
    for i, j in np.ndindex(system.noutputs, system.ninputs):
        place = "" if system.issiso() else f"[{i}, {j}]"
        names = f"system{place}.num", f"system{place}.den"
        try:
            (nums[i][j], dens[i][j]), verdicts[place] = _reduce(pose((nums[i][j], dens[i][j]), names))
        except ValueError as error:
            if not place or str(error).startswith("system"):
                raise
            raise ValueError(f"system{place}: {error}") from None
    _warn(verdicts)
    return _systems.rebuild_control(system, nums, dens)


def _reduce_outputs(system: Any, pose: Callable[..., Problem]) -> Any:
    """SciPy gives all outputs one denominator, so only what they all share can go."""
    rows = list(np.atleast_2d(system.num))
    names = [f"system.num[{i}]" for i in range(len(rows))] if len(rows) > 1 else ["system.num"]
    (*nums, den), declined = _reduce(pose((*rows, system.den), (*names, "system.den")))
    _warn({"": declined})
    return _systems.rebuild_scipy(system, nums, den)
