"""What the functions return."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _objects, _radii, _solver
from ._inputs import Array, doubles
from ._objects import Polynomial
from ._options import Order, is_descending


def describe(name: str, items: dict[str, Any], column: int = 0) -> str:
    """Format a result with one field on each line. The keys end at the column, by default an indented one."""
    column = column or 2 + max(map(len, items))

    def show(value: Any) -> str:
        if isinstance(value, np.ndarray):
            return np.array2string(value, precision=10, threshold=20, separator=", ", prefix=" " * (column + 2))
        if isinstance(value, tuple):
            return ("\n" + " " * (column + 2)).join(map(show, value))
        return f"{value:.3g}" if isinstance(value, float) else repr(value)

    return "\n".join([name, *(f"{key:>{column}}: {show(value)}" for key, value in items.items())])


def describe_fields(result: object, *names: str) -> str:
    return describe(type(result).__name__, {name: getattr(result, name) for name in names})


@dataclass(eq=False, repr=False)
class GCDResult:
    """A common factor u, with each polynomial ≈ u times its cofactor.

    Attributes:
        u: The GCD. It is monic, or led by a power of two where monic would overflow.
        cofactors: One for each polynomial, without padding.
        distance: That of these very numbers' products from the data; a local minimum. It is 0 if the data is exact.
        condition: Estimates a first-order bound on the factors' relative error per unit of distance.
        clear: Whether the data pins down each common root, and no higher degree was passed over.
        lower_bound: Proven: no polynomials nearer than this have a common factor of higher degree.
            Above ``tol``, it proves the degree. It is 0 where nothing could be proven, and
            infinite at the highest degree.

    In a result that version 1.0 pickled, ``clear`` and ``lower_bound`` are None.
    """

    u: Polynomial
    cofactors: tuple[Polynomial, ...]
    distance: float
    condition: float
    clear: bool | None = None
    lower_bound: float | None = None

    @property
    def degree(self) -> int:
        """The degree of u."""
        return _objects.degree(self.u)

    @property
    def v(self) -> Polynomial:
        """The cofactor of p."""
        return self.cofactors[0]

    @property
    def w(self) -> Polynomial:
        """The cofactor of q."""
        return self.cofactors[1]

    def __repr__(self) -> str:
        cofactors = {"v": self.v, "w": self.w} if len(self.cofactors) == 2 else {"cofactors": self.cofactors}
        measures = {name: getattr(self, name) for name in ("distance", "condition", "lower_bound", "clear")}
        return describe("GCDResult", {"degree": self.degree, "u": self.u, **cofactors, **measures}, len("lower_bound"))


@dataclass(eq=False, repr=False)
class RootsResult:
    """The factorization p ≈ c·∏(x - values[i])**multiplicities[i].

    Attributes:
        values: The distinct roots, sorted by real and then imaginary part. The array is real
            if the data and all its roots are. Exact roots that round alike have equal values.
        multiplicities: Integers that add up to the degree, unless an interval left some roots out.
        distance: That of the product, with the best c, from p, or 0 if p is exact.
            Given an interval, it may count only the roots in that.
        condition: Bounds any root's relative error per unit of distance, to first order.
        clear: Whether the data pins down each multiple root, and none was declined. None in a pickle of version 1.0.
    """

    values: Array
    multiplicities: Array
    distance: float
    condition: float
    clear: bool | None = None

    if TYPE_CHECKING:  # it is no field
        _source: _radii.Source = field(init=False)

    @cached_property
    def radii(self) -> Array | None:
        """Proven: p, as given, has at least ``multiplicities[i]`` roots within ``radii[i]`` of ``values[i]``.

        So a double root that may be two shows how far apart they are. A radius is infinite where
        nothing was proven. They are computed on first use, and are None in a pickle from before 1.2.
        """
        return _radii.prove(self._source, self.values, self.multiplicities) if hasattr(self, "_source") else None

    def __repr__(self) -> str:
        return describe_fields(self, "values", "multiplicities", "distance", "condition", "clear")


@dataclass(eq=False, repr=False)
class PartialFractions:
    """num/den = polynomial + Σ residues[i][j] / (x - poles[i])**(j + 1). Call it for its value at x.

    Attributes:
        poles: The distinct roots of den, sorted.
        multiplicities: Of the poles.
        residues: For each pole, as many as its multiplicity, whatever ``order`` is.
        polynomial: It is [0] for a proper ratio.
        clear: As for the `roots` of den.
        order: That of ``polynomial``.

    In a result that version 1.0 pickled, ``clear`` and ``order`` are None. If ``polynomial`` does not
    show its order, set ``order`` before calling it.
    """

    poles: Array
    multiplicities: Array
    residues: tuple[Array, ...]
    polynomial: Array
    clear: bool | None = None
    order: Order | None = "ascending"

    def __call__(self, x: object) -> Any:
        """The value at a number, or at each of an array of them. It is not finite at a pole."""
        given = np.asarray(x)
        points = doubles(given.ravel(), "x")
        lengths = np.array([len(row) for row in self.residues], np.intp)
        if len(lengths) != len(self.poles):
            raise ValueError(f"there are {len(self.poles)} poles and {len(lengths)} rows of residues")
        polynomial = self._ascending_polynomial()
        arrays = [np.array(f, complex) for f in (self.poles, np.concatenate([[], *self.residues]), polynomial, points)]
        poles, residues, whole, at = map(_solver.address, arrays)
        values = np.empty(given.shape, complex)
        expansion = poles, _solver.address(lengths), len(lengths), residues, whole, len(polynomial)
        _solver.call("uvgcd_evaluate", (*expansion, at, len(points), _solver.address(values)))
        is_real = points.dtype.kind != "c" and polynomial.dtype.kind != "c" and self._is_self_conjugate()
        return (values.real.copy() if is_real else values)[()]

    def _ascending_polynomial(self) -> Array:
        polynomial = np.asarray(self.polynomial)
        if self.order is not None:
            return polynomial[::-1] if is_descending(self.order) else polynomial
        # The highest coefficient is not 0, so a 0 at one end shows the order. A palindrome needs none.
        if np.array_equal(polynomial, polynomial[::-1]) or polynomial[0] == 0 != polynomial[-1]:
            return polynomial
        if polynomial[-1] == 0 != polynomial[0]:
            return polynomial[::-1]
        raise ValueError(
            "uvgcd 1.0 pickled this result without the order of its polynomial; set .order = 'descending' "
            "if partial_fractions was given that order, and .order = 'ascending' if not"
        )

    def _is_self_conjugate(self) -> bool:
        rows = {complex(pole): row for pole, row in zip(self.poles, self.residues, strict=True)}
        return all(np.array_equal(rows.get(pole.conjugate(), ()), np.conj(row)) for pole, row in rows.items())

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update({"order": None, **state})

    def __repr__(self) -> str:
        return describe_fields(self, "poles", "multiplicities", "residues", "polynomial", "clear")


@dataclass(eq=False, repr=False)
class DivisionResult:
    """p ≈ u·quotient.

    Attributes:
        quotient: The one that brings the product nearest to p. It is [0] if u has the higher degree.
        distance: That of the product from p. It is at the level of rounding where u divides p.
    """

    quotient: Polynomial
    distance: float

    def __repr__(self) -> str:
        return describe_fields(self, "quotient", "distance")


@dataclass(eq=False, repr=False)
class CancelReport:
    """What `cancel` removed.

    Attributes:
        removed: The poles that went, dust included, sorted, and each as often as it went. A state-space
            model's exactly hidden modes never appear, and so are not listed.
        distance: That of the common factor, once dust is gone. For a model that cancels by its roots,
            it is the widest gap between a pole and the zero that took it, relative to their size.
        clear: Whether the data pins down each of those poles, and nothing was declined.
    """

    removed: Array
    distance: float
    clear: bool

    def __repr__(self) -> str:
        return describe_fields(self, "removed", "distance", "clear")
