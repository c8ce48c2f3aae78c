"""Gives polynomials back as objects of the caller's own kind."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from ._inputs import Array, is_flint_polynomial, is_in_powers, is_instance, knows_its_basis
from ._series import Variable, span_of

# An array, unless `keep_type` made it an object.
Polynomial = Array | Any


def template(values: Sequence[object]) -> Any:
    """The first polynomial object that can hold doubles, or None."""
    return next((value for value in values if knows_its_basis(value) and not is_flint_polynomial(value)), None)


def degree(f: Any) -> int:
    if isinstance(f, np.poly1d):
        return f.order
    return int(f.degree()) if knows_its_basis(f) else len(f) - 1


def rebuild(model: Any, results: Sequence[Array], variable: Variable | None, inversely: bool) -> list[Any]:
    """The polynomials that `Variable.restore` gives, like the model. They ascend, and are series in any variable."""
    if variable is not None and is_in_powers(model):
        results = (
            variable.restore(results, False, inversely) if variable.in_powers else [*map(variable.powers, results)]
        )
        variable = None
    elif variable is not None and variable.in_powers:
        results = _monic(results, variable.radius, inversely)
    return [_like(model, f, variable) for f in results]


def _monic(series: Sequence[Array], radius: float, inversely: bool) -> Sequence[Array]:
    """Scale the first to be monic in x and the others to match, unless that leaves the range of doubles."""
    first, *rest = series
    n = len(first) - 1
    with np.errstate(all="ignore"):
        lead = first[-1] * np.float64(2 / radius) ** n / (2 if n else 1)
        scaled = [first / lead, *(f * lead if inversely else f / lead for f in rest)]
    fits = all(np.isfinite(g).all() and (abs(g[-1]) > 1e-300 or not f[-1]) for f, g in zip(series, scaled, strict=True))
    return scaled if fits else series


def _like(model: Any, f: Array, variable: Variable | None) -> Any:
    if isinstance(model, np.poly1d):
        return np.poly1d(f[::-1], variable=model.variable)
    if is_instance(model, "sympy", "Poly"):
        is_whole = model.domain.is_Exact and f.dtype.kind == "f" and all(c.is_integer() for c in f.tolist())
        return sys.modules["sympy"].Poly([int(c) if is_whole else c for c in f[::-1].tolist()], *model.gens)
    kind = np.polynomial
    if variable is not None and not (isinstance(model, kind.Chebyshev) and span_of(model) == variable[:2]):
        domain = variable.center + variable.radius * np.array([-1, 1])
        f = kind.Chebyshev(f, domain).convert(model.domain, type(model), model.window).coef
    elif variable is None and not is_in_powers(model):
        f = kind.Polynomial(f).convert(model.domain, type(model), model.window).coef
    rebuilt = model.copy()
    rebuilt.coef = f
    return rebuilt
