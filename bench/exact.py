"""Exact input. `make bench` times it beside FLINT; by itself, it prints the table of docs/accuracy.md."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from functools import partial
from timeit import timeit

import flint
import numpy as np
import uvgcd
from scipy import signal
from scipy.optimize import linear_sum_assignment
from tables import duration, row, table
from workloads import best_time

Poly = flint.fmpz_poly
X = Poly([0, 1])


def with_roots(values: list[int]) -> Poly:
    return math.prod((X - z for z in values), start=Poly([1]))


def wilkinson(n: int) -> Poly:
    return with_roots(list(range(1, n + 1)))


def laplacian(n: int) -> Poly:
    """The characteristic polynomial of the Laplacian of a graph that has each edge with a chance of 0.3."""
    edges = np.triu(np.random.default_rng(0).random((n, n)) < 0.3, 1).astype(int)
    edges += edges.T
    return flint.fmpz_mat((np.diag(edges.sum(1)) - edges).tolist()).charpoly()


def mandelbrot(depth: int) -> Poly:
    return X * mandelbrot(depth - 1) ** 2 + 1 if depth else Poly([1])


def integers(f: Poly) -> list[int]:
    return [int(c) for c in f.coeffs()]


def true_roots(f: Poly) -> np.ndarray:
    """Each as often as its multiplicity, from FLINT's proven enclosures in 120 bits."""
    with flint.ctx.workprec(120):
        return np.array([complex(z.mid()) for z, m in f.complex_roots() for _ in range(m)])


def our_roots(p: list[int]) -> np.ndarray:
    found = uvgcd.roots(p)
    return np.repeat(found.values, found.multiplicities)


def worst_error(found: np.ndarray, right: np.ndarray) -> float:
    errors = abs(found[:, None] - right) / np.where(right == 0, 1, abs(right))
    return float(errors[linear_sum_assignment(errors)].max())


def compare_with_numpy() -> None:
    table("Polynomial", "Real roots", "uvgcd: real roots", "error", "`numpy.roots`: real roots", "error")
    for name, f in {
        "(x - 2²⁷)² - 1": with_roots([2**27 - 1, 2**27 + 1]),
        "(x - 10⁸)² + 1": (X - 10**8) ** 2 + 1,
        "(x - 1)⁵(x - 2)⁴(x - 3)³": with_roots([1] * 5 + [2] * 4 + [3] * 3),
        "Mignotte's x¹⁰ - (100x - 1)²": X**10 - (100 * X - 1) ** 2,
        "Wilkinson 20": wilkinson(20),
        "Wilkinson 40": wilkinson(40),
        "Legendre 64": flint.fmpq_poly.legendre_p(64).numer(),
        "Mandelbrot 63": mandelbrot(6),
        "A graph's Laplacian 40": laplacian(40),
    }.items():
        p, right = integers(f), true_roots(f)
        cells = [sum(right.imag == 0)]
        for found in (our_roots(p), np.roots(np.array(p[::-1], float))):
            error = worst_error(found, right)
            cells += [sum(found.imag == 0), f"{error:.0e}".replace("e-0", "e-").replace("e+00", "") if error else 0]
        row(name, *cells)


def beside_flint() -> None:
    table("Roots of", "FLINT", "uvgcd", "Times faster")
    for name, f in {
        "Wilkinson 20": wilkinson(20),
        "Wilkinson 100": wilkinson(100),
        "Chebyshev 200": Poly.chebyshev_t(200),
        "Legendre 100": flint.fmpq_poly.legendre_p(100).numer(),
        "Mandelbrot 127": mandelbrot(7),
        "A graph's Laplacian 80": laplacian(80),
    }.items():
        p = integers(f)
        assert worst_error(our_roots(p), true_roots(f)) < 1e-15
        theirs, ours = best_time(f.complex_roots), best_time(partial(uvgcd.roots, p))
        row(name, duration(theirs), duration(ours), f"{theirs / ours:.0f}")


def whole_numbers() -> None:
    """Against the same data divided by 7, which is inexact."""
    rng = np.random.default_rng(0)

    def draw(*shape: int) -> np.ndarray:
        return rng.integers(1, 100, shape) * rng.choice([-1.0, 1], shape)

    def pair(degree: int, shared: int) -> list[np.ndarray]:
        u = draw(shared + 1)
        return [np.convolve(u, draw(degree - shared + 1)) for _ in range(2)]

    taps = signal.firwin(1000, 0.23)
    workloads: dict[str, tuple[Callable[..., object], list[np.ndarray]]] = {
        "`gcd`, half-10": (uvgcd.gcd, pair(10, 5)),
        "`gcd`, half-1000": (uvgcd.gcd, pair(1000, 500)),
        "`gcd`, coprime-1000": (uvgcd.gcd, pair(1000, 0)),
        "`cancel`, half-10": (uvgcd.cancel, pair(10, 5)),
        "`partial_fractions`, degree 5": (uvgcd.partial_fractions, [draw(4), draw(6)]),
        "`roots`, degree 10": (uvgcd.roots, [draw(11)]),
        "`roots`, a 16-bit filter of 1000 taps": (uvgcd.roots, [np.round(taps * (32767 / taps.max()))]),
        "`roots_batch`, 5000 quartics": (partial(uvgcd.roots_batch, threads=1), [draw(5000, 5)]),
    }
    table("Whole numbers", "uvgcd", "Times as long as inexact data")
    for name, (solve, data) in workloads.items():
        calls = partial(solve, *data), partial(solve, *(f / 7 for f in data))
        exact, inexact = np.min([[best_time(call, 0.1) for call in calls] for _ in range(5)], axis=0)
        row(name, duration(exact), f"{exact / inexact:.1f}")


def long_numbers() -> None:
    rng = random.Random(0)

    def draw(degree: int, digits: int) -> Poly:
        return Poly([rng.randrange(-(10**digits), 10**digits) for _ in range(degree + 1)])

    u = draw(1000, 5000)
    table("Long numbers", "uvgcd")
    for name, solve, data in (
        ("`roots`, degree 2000 with random integers of 10,000 digits", uvgcd.roots, [draw(2000, 10_000)]),
        ("`cancel`, half-2000 with 10,000 digits", uvgcd.cancel, [u * draw(1000, 5000) for _ in range(2)]),
        ("`roots`, Wilkinson 500", uvgcd.roots, [wilkinson(500)]),
    ):
        row(name, duration(timeit(partial(solve, *map(integers, data)), number=1)))


def measure_all() -> None:
    beside_flint()
    whole_numbers()
    long_numbers()


if __name__ == "__main__":
    compare_with_numpy()
