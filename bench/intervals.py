"""The real roots of Chebyshev series on [-1, 1], beside ChebPy."""

from __future__ import annotations

from functools import partial

import numpy as np
import uvgcd
from chebpy.algorithms import rootsunit
from scipy import fft
from shapes import Times, checked, compare
from workloads import best_time


def sine(power: int, degree: int, seed: int) -> Times:
    """The interpolant of sin(kx + φ)^power, with k so high that it has just converged."""
    k, phase = (degree - 12 * degree ** (1 / 3)) / power, np.random.default_rng(seed).uniform(0, np.pi)
    points = np.cos(np.pi * (np.arange(degree + 1) + 0.5) / (degree + 1))
    series = fft.dct(np.sin(k * points + phase) ** power) / (degree + 1)
    series[0] /= 2
    true = (np.pi * np.arange(np.ceil((phase - k) / np.pi), np.floor((phase + k) / np.pi) + 1) - phase) / k

    def is_right() -> bool:
        found = uvgcd.roots(series, basis="chebyshev", interval=(-1, 1))
        if len(found.values) != len(true):
            return False
        return bool(found.clear and np.all(found.multiplicities == power) and abs(found.values - true).max() < 1e-12)

    return best_time(lambda: rootsunit(series)), checked(is_right)


def measure_all() -> None:
    simple = [(f"A sine of degree {n}", "ChebPy", partial(sine, 1, n)) for n in (100, 1000, 5000)]
    compare([*simple, ("A squared sine of degree 1000", "ChebPy", partial(sine, 2, 1000))])
