"""Planted problems, and how they are timed."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import baseline
import numpy as np
import uvgcd

SEEDS = range(3)


def best_time(call: Callable[[], object], seconds: float = 0.5) -> float:
    """The fastest of at least two calls, and as many as fit in the time."""
    times: list[float] = []
    while len(times) < 2 or sum(times) < seconds:
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


@dataclass
class Planted:
    p: np.ndarray
    q: np.ndarray
    u: np.ndarray
    options: dict[str, Any] = field(default_factory=dict)

    def timed(self, solve: Callable[[], np.ndarray]) -> float:
        """A time counts only with the right answer."""
        found: list[np.ndarray] = [np.empty(0)]
        seconds = best_time(lambda: found.__setitem__(0, solve()))
        (u,) = found
        assert len(u) == len(self.u), f"degree {len(u) - 1}, not {len(self.u) - 1}"
        error = np.linalg.norm(u * (np.vdot(u, self.u) / np.vdot(u, u)) - self.u) / np.linalg.norm(self.u)
        assert error < (1e-6 if self.options else 1e-11), f"error {error}"
        return seconds

    def ours(self) -> float:
        return self.timed(lambda: uvgcd.gcd(self.p, self.q, **self.options).u)

    def dense(self) -> float:
        return self.timed(lambda: baseline.gcd(self.p, self.q, self.options.get("tol", 1e-12)))


def plant(degree: int, shared: int, seed: int = 0, noise: float = 0, is_complex: bool = False) -> Planted:
    """Two Gaussian multiples of a Gaussian factor, with white noise of the given relative size."""
    rng = np.random.default_rng(seed)

    def draw(count: int) -> np.ndarray:
        return (
            rng.standard_normal(count) + 1j * rng.standard_normal(count) if is_complex else rng.standard_normal(count)
        )

    u = draw(shared + 1)
    pair = [np.convolve(u, draw(degree - shared + 1)) for _ in range(2)]
    for f in pair if noise else ():
        error = draw(degree + 1)
        f += error * (noise * np.linalg.norm(f) / np.linalg.norm(error))
    return Planted(pair[0], pair[1], u, {"tol": 10 * noise, "norm": "relative"} if noise else {})
