"""Chooses the basis in which polynomial objects are solved, and converts to it and back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy import ndarray

from . import _abi, _exact, _options, _solver
from ._inputs import (
    REAL,
    Array,
    as_given,
    coefficients,
    is_in_powers,
    is_instance,
    knows_its_basis,
    number_flags,
    number_type,
    vector,
)

POWER, CHEBYSHEV, BERNSTEIN = (_abi.BASES[name] for name in ("power", "chebyshev", "bernstein"))


class Variable(NamedTuple):
    """The problem is a Chebyshev series in t, where x = center + radius·t."""

    center: float
    radius: float
    in_powers: bool  # whether polynomials go back to the caller in powers of x

    def ends(self, interval: Array) -> Array:
        return np.sort((interval - self.center) / self.radius)

    def roots(self, t: Array, multiplicities: Array, interval: Array | None) -> tuple[Array, Array]:
        """Turn roots in t into sorted roots in x. Rounding does not take one out of the interval."""
        x = self.center + self.radius * t
        if interval is not None:
            x = np.clip(x.real, *interval).astype(x.dtype)
        order = np.argsort(x, kind="stable")
        return x[order], multiplicities[order]

    def powers(self, series: Array) -> Array:
        return convert(series, CHEBYSHEV, POWER, -self.center / self.radius, 1 / self.radius, _beyond_powers)

    def restore(self, results: Sequence[Array], descending: bool, inversely: bool = False) -> Sequence[Array]:
        """Put results in the caller's basis. In powers, the first is made monic.

        The others are divided by the same number, or with `inversely`, as its cofactors, multiplied.
        Cofactors that this would take out of range leave the first led by a power of two.
        """
        if not self.in_powers:
            return results
        step = -1 if descending else 1
        first, *rest = (self.powers(f[::step]) for f in results)
        lead = first[-1]
        two_power = np.ldexp(0.5, np.frexp(abs(lead))[1])
        for leading in (1, two_power) if inversely else (1,):
            with np.errstate(all="ignore"):
                scale = lead / leading
                scaled = [first / scale, *(f * scale if inversely else f / scale for f in rest)]
            scaled[0][-1] = leading
            if all(np.isfinite(f).all() and (f[-1] != 0 or len(f) == 1) for f in scaled):
                return [f[::step].copy() for f in scaled]
        raise _beyond_powers()


def convert(c: Array, basis: int, to: int, shift: float, scale: float, too_wide: Callable[[], Exception]) -> Array:
    """The coefficients of c(shift + scale·t) in another basis. They are finite."""
    flags = _abi.FLAG_COMPLEX if c.dtype.kind == "c" else _abi.FLAG_REAL_ARRAYS
    c = np.array(c, number_type(flags))
    options, found = _options.pack(flags, basis, None, None, None, 0, 0), np.empty_like(c)
    try:
        _solver.call("uvgcd_convert", (_solver.address(c), len(c), options, to, shift, scale, _solver.address(found)))
    except ValueError:
        raise too_wide() from None
    return found


def _beyond_series() -> ValueError:
    return ValueError(
        "as a Chebyshev series on the problem's domain, a polynomial is out of the range of double precision"
    )


def _beyond_powers() -> ValueError:
    return ValueError("in powers of x the result is out of the range of double precision; pass basis='chebyshev'")


# Arrays of one number type, their flags and precisions, their basis, their variable unless that is the caller's own,
# and the digits that they lack.
Reading = tuple[Sequence[Array], int, _exact.Precisions, int, Variable | None, _exact.Long | None]


def read(
    values: Sequence[Any], names: Sequence[str], descending: bool, basis: object, any_basis: bool, mode: int
) -> Reading:
    """Read one problem's polynomials. With any_basis and no basis named, series may stay series."""
    code = POWER if basis is None else _options.choice(basis, "basis", _abi.BASES)
    for value in values:
        if type(value) is not ndarray or value.dtype is not REAL or value.ndim != 1 or len(value) > _abi.MAX_DEGREE:
            break
    else:  # arrays of doubles need no reading
        ascending = [value[::-1] for value in values] if descending else values
        return ascending, _abi.FLAG_REAL_ARRAYS, (), code, None, None
    objects = [i for i, value in enumerate(values) if knows_its_basis(value)]
    variable, long = None, None
    if objects:
        _check_objects([values[i] for i in objects], [names[i] for i in objects], code)
        variable = _choose(values, names, code) if code == CHEBYSHEV or any_basis else None
    if variable is None:
        entries = [as_given(value, names[i], descending) for i, value in enumerate(values)]
        arrays, flags, precisions, long = _exact.read(entries, names, mode)
        if objects and not all(is_in_powers(values[i]) for i in objects):
            flags |= _exact.CONVERTED
    else:
        given = [_as_given(value, name, descending, code) for value, name in zip(values, names, strict=True)]
        arrays, code = [_rebased(*series, variable) for series in given], CHEBYSHEV
        own = [series[0] for series in given]
        flags, precisions = number_flags(own), _exact.precisions(own)
        flags |= 0 if all(map(_is_plain_chebyshev, values)) else _exact.CONVERTED
    kind = number_type(flags)
    return [array.astype(kind, copy=False) for array in arrays], flags, precisions, code, variable, long


def _is_plain_chebyshev(value: Any) -> bool:
    is_chebyshev = is_instance(value, "numpy.polynomial", "Chebyshev")
    return (
        is_chebyshev
        and value.coef.dtype.char in "fdFD"
        and span_of(value) is not None
        and value.window.tolist() == [-1, 1]
    )


def _check_objects(objects: Sequence[Any], names: Sequence[str], basis: int) -> None:
    if basis == BERNSTEIN:
        kind = type(objects[0]).__name__
        raise TypeError(f"{names[0]} is a {kind}, which has a basis of its own; pass Bernstein coefficients as numbers")
    symbols = {str(poly.gens[0]) for poly in objects if is_instance(poly, "sympy", "Poly") and poly.is_univariate}
    if len(symbols) > 1:
        raise ValueError(f"the polynomials are in different variables: {', '.join(sorted(symbols))}")


def span_of(value: Any) -> tuple[float, float] | None:
    """The center and radius of a Chebyshev or Legendre object on a real domain, and None for anything else."""
    if not (is_instance(value, "numpy.polynomial", "Chebyshev") or is_instance(value, "numpy.polynomial", "Legendre")):
        return None
    if np.iscomplexobj(value.domain) or np.iscomplexobj(value.window):
        return None
    (a, b), (c, d) = map(float, value.domain), map(float, value.window)
    if a == b or c == d or not np.isfinite([a, b, c, d]).all():
        raise ValueError(
            f"a series has the domain {[a, b]} and the window {[c, d]}; each needs two finite, distinct ends"
        )
    radius = (b - a) / (d - c)
    return (a + b) / 2 - radius * (c + d) / 2, radius


def _choose(values: Sequence[Any], names: Sequence[str], basis: int) -> Variable | None:
    """Conversion costs more accuracy the higher the degree, so the longest input keeps its own basis."""
    spans = [span_of(value) for value in values]
    if basis == CHEBYSHEV:
        shared = spans[0] if len(set(spans)) == 1 else None
        return Variable(*(shared or (0.0, 1.0)), in_powers=False)
    if not any(spans):
        return None
    lengths = [
        len(value.coef if span else np.trim_zeros(coefficients(value, name, False)))
        for value, name, span in zip(values, names, spans, strict=True)
    ]
    span = spans[max(range(len(values)), key=lambda i: (lengths[i], spans[i] is None))]
    return None if span is None else Variable(*span, in_powers=True)


def _as_given(value: Any, name: str, descending: bool, basis: int) -> tuple[Array, int, tuple[float, float]]:
    """An input's own coefficients, their basis, and their center and radius."""
    span = span_of(value)
    if span:
        kind = _abi.BASIS_LEGENDRE if isinstance(value, np.polynomial.Legendre) else CHEBYSHEV
        return vector(value.coef, name), kind, span
    in_powers = basis == POWER or knows_its_basis(value)
    return coefficients(value, name, descending), POWER if in_powers else CHEBYSHEV, (0.0, 1.0)


def _rebased(c: Array, kind: int, span: tuple[float, float], to: Variable) -> Array:
    """The coefficients of a series of that kind as a Chebyshev series in another variable."""
    if len(c) == 0 or not np.isfinite(c).all():
        return c  # for the library to refuse
    if kind == CHEBYSHEV and span == to[:2]:
        return c
    center, radius = span
    return convert(c, kind, CHEBYSHEV, (to.center - center) / radius, to.radius / radius, _beyond_series)
