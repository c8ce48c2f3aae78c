"""What the functions return."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from ._inputs import Array


def describe(name: str, items: dict[str, Any]) -> str:
    """Format a result with one field on each line."""
    width = max(map(len, items))

    def show(value: Any) -> str:
        if isinstance(value, np.ndarray):
            return np.array2string(value, precision=10, threshold=20, separator=", ", prefix=" " * (width + 4))
        if isinstance(value, tuple):
            return ("\n" + " " * (width + 4)).join(map(show, value))
        return f"{value:.3g}" if isinstance(value, float) else str(value)

    return "\n".join([name, *(f"  {key:>{width}}: {show(value)}" for key, value in items.items())])


def _describe_fields(result: Any) -> str:
    return describe(type(result).__name__, {field.name: getattr(result, field.name) for field in fields(result)})


@dataclass(eq=False, repr=False)
class GCDResult:
    """A common factor u, with each polynomial ≈ u times its cofactor.

    Attributes:
        u: The GCD. It is monic, or led by a power of two where monic would overflow.
        cofactors: One for each polynomial, without padding.
        distance: That of these very numbers' products from the data; a local minimum.
        condition: Estimates a first-order bound on the factors' relative error per unit of distance.
    """

    u: Array
    cofactors: tuple[Array, ...]
    distance: float
    condition: float

    @property
    def degree(self) -> int:
        """The degree of u."""
        return len(self.u) - 1

    @property
    def v(self) -> Array:
        """The cofactor of p."""
        return self.cofactors[0]

    @property
    def w(self) -> Array:
        """The cofactor of q."""
        return self.cofactors[1]

    def __repr__(self) -> str:
        cofactors = {"v": self.v, "w": self.w} if len(self.cofactors) == 2 else {"cofactors": self.cofactors}
        measures = {"distance": self.distance, "condition": self.condition}
        return describe("GCDResult", {"degree": self.degree, "u": self.u, **cofactors, **measures})


@dataclass(eq=False, repr=False)
class RootsResult:
    """The factorization p ≈ c·∏(x - values[i])**multiplicities[i].

    Attributes:
        values: The distinct roots, sorted by real and then imaginary part. The array is real
            if the data and all its roots are.
        multiplicities: Integers that add up to the degree.
        distance: That of the product, with the best c, from p.
        condition: Bounds any root's relative error per unit of distance, to first order.
    """

    values: Array
    multiplicities: Array
    distance: float
    condition: float

    __repr__ = _describe_fields


@dataclass(eq=False, repr=False)
class PartialFractions:
    """num/den = polynomial + Σ residues[i][j] / (x - poles[i])**(j + 1).

    Attributes:
        poles: The distinct roots of den, sorted.
        multiplicities: Of the poles.
        residues: For each pole, as many as its multiplicity, whatever ``order`` is.
        polynomial: It is [0] for a proper ratio.
    """

    poles: Array
    multiplicities: Array
    residues: tuple[Array, ...]
    polynomial: Array

    __repr__ = _describe_fields
