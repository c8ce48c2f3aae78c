"""Ordinary input that gives the search no clear factor to stop at, and real roots in an interval."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from functools import partial
from math import comb

import baseline
import numpy as np
import uvgcd
from numpy.polynomial import chebyshev, polynomial
from scipy import signal
from shapes import Times, checked, compare
from workloads import best_time


def beside_roots(*polys: np.ndarray, **options: object) -> Times:
    """No factor is planted, so only the time is asked for."""
    find = chebyshev.chebroots if options.get("basis") == "chebyshev" else (lambda p: np.roots(p[::-1].astype(float)))
    solve = uvgcd.gcd if len(polys) > 1 else uvgcd.roots
    return best_time(lambda: [find(p) for p in polys]), best_time(lambda: solve(*polys, **options))


def low_pass(beta: float, dtype: type, seed: int) -> Times:
    cutoffs = np.random.default_rng(seed).uniform(0.2, 0.35, 2)
    return beside_roots(*(signal.firwin(1001, c, window=("kaiser", beta)).astype(dtype) for c in cutoffs))


def interpolants(degree: int, seed: int) -> Times:
    rates = np.random.default_rng(seed).uniform(0.2, 0.5, 2) * degree
    series = (chebyshev.chebinterpolate(lambda x, k=k: np.sin(k * x), degree) for k in rates)
    return beside_roots(*series, basis="chebyshev")


def fourth_power(seed: int) -> Times:
    return beside_roots(polynomial.polypow(signal.firwin(251, np.random.default_rng(seed).uniform(0.2, 0.35)), 4))


def sixteen(seed: int) -> Times:
    u, *cofactors = np.random.default_rng(seed).standard_normal((17, 501))
    polys = [np.convolve(u, v) for v in cofactors]
    fewer, more = (checked(lambda n=n: uvgcd.gcd(*polys[:n]).degree == 500) for n in (15, 16))
    return fewer, more


def echoes(seed: int) -> Times:
    """Noise of 1e-6 hides the filters' ends, so the degree may exceed the signal's or fall a little short."""
    rng = np.random.default_rng(seed)
    x = rng.standard_normal(600)
    pair = [np.convolve(x, rng.standard_normal(300) * np.exp(-7 * np.arange(300) / 300)) for _ in range(2)]
    p, q = (f + 1e-6 * f.std() * rng.standard_normal(len(f)) for f in pair)
    ours = checked(lambda: uvgcd.gcd(p, q, tol=2e-6, norm="relative").degree >= 590)
    return best_time(lambda: baseline.gcd(p, q, 2e-6)), ours


def hits(degree: int, seed: int) -> Times:
    """Bézier functions with Gaussian control values, held in powers."""
    bernstein = [
        comb(degree, j) * polynomial.polymul(polynomial.polypow([0, 1], j), polynomial.polypow([1, -1], degree - j))
        for j in range(degree + 1)
    ]
    ps = np.random.default_rng(seed).standard_normal((20_000, degree + 1)) @ bernstein
    companions = np.array([polynomial.polycompanion(p) for p in ps])
    values = np.linalg.eigvals(companions)
    counts = np.sum((values.imag == 0) & (values.real >= 0) & (values.real <= 1), axis=1)
    ours = checked(lambda: np.array_equal(uvgcd.roots_batch(ps, interval=(0, 1), threads=1).counts, counts))
    return best_time(lambda: np.linalg.eigvals(companions)) / len(ps), ours / len(ps)


def measure_all() -> None:
    both = "NumPy's roots of both"
    unclear: list[tuple[str, str, Callable[[int], Times]]] = [
        ("Two Kaiser filters of 1001 taps, β = 8", both, partial(low_pass, 8, np.float64)),
        ("The same with β = 14", both, partial(low_pass, 14, np.float64)),
        ("The same in single precision", both, partial(low_pass, 14, np.float32)),
        ("Two Chebyshev interpolants of sines, degree 150", both, partial(interpolants, 150)),
        ("The same at degree 1000", both, partial(interpolants, 1000)),
        ("The roots of a 251-tap filter's fourth power", "NumPy's roots", fourth_power),
        ("16 polynomials like half-1000", "uvgcd on 15", sixteen),
        ("A noisy signal of 600 through decaying filters of 300", "the baseline", echoes),
    ]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", uvgcd.AmbiguityWarning)
        compare(unclear)
    compare([(f"Degree {n}", "`eigvals` on stacked companion matrices", partial(hits, n)) for n in (3, 4, 10)])
