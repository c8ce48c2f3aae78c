"""Replacements for SciPy's ``residue`` and ``residuez`` that are right at repeated poles.

SciPy computes scattered roots, and calls those within ``tol`` of each other one pole. These fit
the multiplicities to the denominator, as `uvgcd.roots` does. So a pole of high multiplicity stays
whole, and distinct poles stay apart however small or close they are.
"""

from __future__ import annotations

import numpy as np

from . import _abi
from ._inputs import Array, doubles, entries, vector
from ._options import Tolerance
from ._problem import Problem
from ._roots import expand

__all__ = ["residue", "residuez"]

_MERGES = {
    **dict.fromkeys(("max", "maximum"), _abi.MERGE_MAX),
    **dict.fromkeys(("min", "minimum"), _abi.MERGE_MIN),
    **dict.fromkeys(("avg", "mean"), _abi.MERGE_MEAN),
}


def residue(
    b: object, a: object, tol: float | None = None, rtype: str = "avg", *, fit_tol: Tolerance = None
) -> tuple[Array, Array, Array]:
    """Expand b(s)/a(s) as Σ r[i] / (s - p[i])**j + k(s), in the layout of ``scipy.signal.residue``.

    Args:
        b, a: Coefficients, highest power first.
        tol, rtype: As in SciPy, poles within ``tol`` of each other are replaced by their "avg", "min"
            or "max". That changes the function, so by default none are.
        fit_tol: The ``tol`` of `uvgcd.partial_fractions`, for coefficients with noise.

    Returns:
        r, p, k: The poles ascend in modulus. One of multiplicity m is listed m times, with the
        residues for j = 1 to m. k is empty for a proper ratio.

    >>> residue([1, 3], [1, 2, 1])
    (array([1., 2.]), array([-1., -1.]), array([], dtype=float64))
    """
    return _residues(b, a, tol, rtype, fit_tol, in_z=False)


def residuez(
    b: object, a: object, tol: float | None = None, rtype: str = "avg", *, fit_tol: Tolerance = None
) -> tuple[Array, Array, Array]:
    """Expand a filter as Σ r[i] / (1 - p[i]/z)**j + Σ k[i] / z**i, in the layout of ``scipy.signal.residuez``.

    ``b[i]`` and ``a[i]`` multiply ``z**-i``. All else is as in `residue`.

    >>> residuez([1], [1, -1, 0.25])
    (array([0., 1.]), array([0.5, 0.5]), array([], dtype=float64))
    """
    return _residues(b, a, tol, rtype, fit_tol, in_z=True)


def _residues(b: object, a: object, tol: object, rtype: str, fit_tol: object, in_z: bool) -> tuple[Array, Array, Array]:
    if not isinstance(rtype, str) or rtype not in _MERGES:
        raise ValueError(f"`rtype` must be one of {', '.join(map(repr, _MERGES))}")
    merge = 0.0 if tol is None else _radius(tol), _MERGES[rtype]
    top, bottom = entries(b, "b"), entries(a, "a")
    num, den = doubles(top, "b"), doubles(bottom, "a")
    if not den.any():
        raise ValueError("Denominator `a` is zero.")
    if in_z and den[0] == 0:
        raise ValueError("First coefficient of the denominator `a` must be non-zero.")
    if len(num) == 0:
        top = num = np.zeros(1, num.dtype)
    problem = Problem(
        (top, bottom), ("b", "a"), fit_tol, None, "ascending" if in_z else "descending", None, merge=merge
    )
    function = "uvgcd_partial_fractions_z" if in_z else "uvgcd_partial_fractions"
    poles, multiplicities, residues, whole, _ = expand(function, problem, "fit_tol")
    poles = np.repeat(poles, multiplicities)
    order = np.lexsort((-poles.imag, poles.real, abs(poles)))
    if not num.any():
        return np.zeros(len(poles)), poles[order], np.empty(0)
    is_proper = len(np.trim_zeros(num, "b" if in_z else "f")) <= len(poles)
    return residues[order].astype(poles.dtype), poles[order], np.empty(0) if is_proper else whole


def _radius(tol: object) -> float:
    given = vector(tol, "tol")
    if len(given) != 1 or given.dtype.kind == "c" or not given[0] >= 0:
        raise ValueError(f"tol is {tol}; it must be a distance between poles, 0 or more")
    return float(given[0])
