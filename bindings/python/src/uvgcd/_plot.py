"""Draws the distances."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from . import _abi, _series
from ._gcd import distances, solve
from ._options import Basis, Norm, Order, Tolerance, Weights
from ._problem import Problem, polynomial_names

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _default_tol(problem: Problem) -> float:
    """The tolerance to draw for None. Single precision counts unless another polynomial has fractions."""
    is_single = [precision == _abi.PRECISION_SINGLE for precision in problem.precisions or ()]
    others = (np.frombuffer(data) for data, single in zip(problem.inputs, is_single, strict=False) if not single)
    return _abi.SINGLE_TOL if any(is_single) and not any((f % 1).any() for f in others) else _abi.DEFAULT_TOL


def plot_distances(
    p: object,
    q: object,
    *more: object,
    tol: Tolerance = None,
    norm: Norm = None,
    weights: Weights = None,
    order: Order = "ascending",
    basis: Basis = None,
    memory_limit: int | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot `distances` against the degree, with the tolerance and the degree that it gives.

    It draws on ``ax``, or else on a new figure, and returns the axes. Distances of 0 are marked
    at the bottom. A degree that the default declines is marked too, and raises no warning. It needs
    matplotlib, which the extra ``plot`` installs. The other arguments are those of `gcd`.
    """
    try:
        from matplotlib import pyplot, ticker
    except ImportError:
        raise ImportError("plot_distances needs matplotlib: pip install matplotlib") from None
    problem = Problem(
        (p, q, *more), polynomial_names(2 + len(more)), tol, norm, order, memory_limit, basis, None, weights
    )
    problem.variable = None  # the factors are not wanted, in any basis
    result, declined, _ = solve(problem)
    degree = result.degree
    profile = distances(p, q, *more, norm=norm, weights=weights, order=order, basis=basis, memory_limit=memory_limit)
    line = _default_tol(problem) if tol is None else 0.0 if isinstance(tol, str) else float(tol)
    if norm != "absolute" and problem.basis != _series.POWER:
        norm = "relative"
    levels = np.append(profile, line)
    bottom = max(min(levels[(levels > 0) & np.isfinite(levels)], default=1e-16) / 10, 1e-300)
    shown = np.maximum(profile, bottom)

    if ax is None:
        _, ax = pyplot.subplots(figsize=(6.4, 3.6), layout="constrained")
    ax.semilogy(np.where(profile > 0, profile, np.nan), "o-", color="tab:blue", markersize=4, label="distance")
    zeros = np.flatnonzero(profile == 0)
    ax.semilogy(zeros, shown[zeros], "v", color="tab:blue", label="exactly 0")
    if line > 0:
        ax.axhline(line, color="tab:gray", linestyle="--", label=f"tol = {line:g}")
    if declined:
        ax.semilogy([declined], [shown[declined]], "x", markersize=11, color="tab:orange", label="declined: not clear")
    label = f"degree {degree}" + (' (tol="auto")' if isinstance(tol, str) else "")
    ax.semilogy([degree], [shown[degree]], "o", markersize=11, fillstyle="none", color="tab:red", label=label)
    ax.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
    ax.set_xlabel("degree of the common factor")
    ax.set_ylabel("weighted distance" if weights is not None else f"distance ({norm or 'envelope'} norm)")
    ax.grid(alpha=0.3)
    ax.legend(loc="best")
    return ax
