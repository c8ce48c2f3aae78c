"""Replacements for functions of ``scipy.signal``, with its arguments and layout.

SciPy computes scattered roots, and `residue` there calls those within ``tol`` of each other one pole.
These fit the multiplicities to the data, as `uvgcd.roots` does. So a root of high multiplicity stays
whole, and distinct ones stay apart however small or close they are. State-space models are
converted in exact arithmetic, and `deconvolve` is stable.
"""

from __future__ import annotations

import numpy as np

from . import _abi, _ambiguity, _models
from ._inputs import Array, doubles, entries, vector
from ._options import Tolerance
from ._problem import Problem
from ._roots import expand, roots

__all__ = ["deconvolve", "residue", "residuez", "ss2tf", "ss2zpk", "tf2zpk"]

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


def ss2tf(A: object, B: object, C: object, D: object, input: int = 0) -> tuple[Array, Array]:
    """Return the transfer functions from one input of a state-space model, with no hidden modes and no dust.

    Returns:
        num, den: Highest power first. den is the outputs' least common denominator, and num has a row of
        that length for each output.

    Warns:
        AmbiguityWarning: If coefficients in doubles cannot hold the model's response. `ss2zpk` can.

    >>> ss2tf([[-1, 0], [0, -2]], [[1], [0]], [[3, 1]], 0)
    (array([[0., 3.]]), array([1., 1.]))
    """
    (*nums, den), outcome = _models.StateSpace(A, B, C, D, settings=_models.Settings()).cancel(input)
    _ambiguity.warn(outcome.warning)
    return np.array([np.pad(num, (len(den) - len(num), 0)) for num in nums]), den


def ss2zpk(A: object, B: object, C: object, D: object, input: int = 0) -> tuple[Array, Array, complex]:
    """Return the zeros, poles and gain from one input of a state-space model that has one output.

    There are no hidden modes and no phantom zeros, and the roots never pass through rounded coefficients.

    >>> z, p, k = ss2zpk([[-1, 0], [0, -2]], [[1], [1]], [[1, 1]], 0)
    >>> z, p, float(k)
    (array([-1.5]), array([-2., -1.]), 2.0)
    """
    model = _models.StateSpace(A, B, C, D, settings=_models.Settings())
    if model.outputs != 1:
        raise ValueError(f"C has {model.outputs} rows, and zeros belong to one output; pass one row of C and D")
    return model.roots(input)


def tf2zpk(b: object, a: object, *, tol: Tolerance = None) -> tuple[Array, Array, complex]:
    """Return the zeros, poles and gain of b/a, with each multiple root whole, as ``zpk2sos`` needs it.

    Nothing is cancelled.

    Args:
        b, a: Coefficients, highest power first.
        tol: As for `uvgcd.roots`.

    >>> z, p, k = tf2zpk([0.1, 0.3, 0.3, 0.1], [2, -1])
    >>> z.round(15), p, float(k)
    (array([-1., -1., -1.]), array([0.5]), 0.05)
    """
    given = entries(b, "b"), entries(a, "a")
    num, den = doubles(given[0], "b"), doubles(given[1], "a")
    for f, name in ((num, "b"), (den, "a")):
        for i in np.flatnonzero(~np.isfinite(f))[:1]:
            raise ValueError(f"{name}[{i}] is {'NaN' if np.isnan(f[i]) else 'infinite'}")
    if not den.any():
        raise ValueError("a is zero, and cannot be a denominator")

    def listed(f: Array) -> Array:
        found = roots(f, tol=tol, order="descending")
        return np.repeat(found.values, found.multiplicities)

    if not num.any():
        return np.empty(0), listed(given[1]), 0.0
    first, lead = (f[np.flatnonzero(f)[0]].astype(np.result_type(f, float)) for f in (num, den))
    return listed(given[0]), listed(given[1]), first / lead


def deconvolve(signal: object, divisor: object, *, memory_limit: int | None = None) -> tuple[Array, Array]:
    """Return the quotient and the remainder for which ``signal = convolve(divisor, quotient) + remainder``.

    The remainder is the least by its 2-norm. SciPy's long division instead makes its first entries 0,
    and blows up if the divisor has a zero outside the unit circle. Zeros at either end are samples.
    Frequencies that the divisor stops cannot be recovered, and noise at them is amplified.

    Args:
        memory_limit: The most bytes of workspace; 2 GiB by default.

    >>> deconvolve([0, 1, 3, 2, 0], [1, 2])
    (array([0., 1., 1., 0.]), array([0., 0., 0., 0., 0.]))
    """
    samples = vector(signal, "signal"), vector(divisor, "divisor")
    problem = Problem(samples, ("signal", "divisor"), None, None, "ascending", memory_limit)
    (count, taps), rest = problem.sizes, problem.total
    problem.call("uvgcd_deconvolve", *problem.pair(), problem.at(0), problem.at(rest))
    result = problem.polynomial(0, max(count - taps + 1, 0)), problem.polynomial(rest, count)
    problem.release()
    return result
