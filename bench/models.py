"""State-space models. `make bench` times them beside FLINT; accuracy.py compares them with `minreal`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import flint
import numpy as np
import uvgcd
from numpy.random import Generator
from scipy import linalg, signal
from systems import System, axis, corners, stable_roots
from tables import duration, row, table
from workloads import best_time

Matrices = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]


def series(first: Matrices, second: Matrices) -> Matrices:
    (a, b, c, d), (e, f, g, h) = first, second
    return np.block([[a, np.zeros((len(a), len(e)))], [f @ c, e]]), np.r_[b, f @ d], np.c_[h @ c, g], h @ d


def as_built(rng: Generator) -> tuple[Matrices, np.ndarray, np.ndarray]:
    """Two to four stages in series, with its true zeros and poles.

    A zero of the last stage cancels a pole of the first, and up to two states are not observed.
    """
    left, sizes = corners(rng), rng.integers(1, 4, rng.integers(2, 5))
    hidden, zeros, poles = -left.pop(), [], []
    model = signal.zpk2ss([], [hidden], 1)
    for i, order in enumerate(sizes):
        zeros.append(stable_roots(rng, rng.integers(0, order), left))
        poles.append(stable_roots(rng, order, left))
        model = series(model, signal.zpk2ss(np.r_[zeros[-1], [hidden] * (i == len(sizes) - 1)], poles[-1], 1))
    a, b, c, d = (np.real(m) for m in model)
    unseen = np.array([0, -left.pop()])[: rng.integers(0, 3)]
    a = linalg.block_diag(a, np.diag(unseen)) if len(unseen) else a
    a[len(b) :, 0] = 1
    model = a, np.pad(b, ((0, len(unseen)), (0, 0))), np.pad(c, ((0, 0), (0, len(unseen)))), d
    return model, np.concatenate(zeros), np.concatenate(poles)


def rotated(rng: Generator, model: Matrices) -> Matrices:
    a, b, c, d = model
    basis = np.linalg.qr(rng.standard_normal(a.shape))[0]
    return basis @ a @ basis.T, basis @ b, c @ basis.T, d


FORMS: dict[str, tuple[Callable[[Generator, Matrices], Matrices], float]] = {
    "As built": (lambda _, model: model, 0),
    "In rotated coordinates": (rotated, 0),
    "Sampled at 10 Hz": (lambda _, model: signal.cont2discrete(model, 0.1)[:4], 0.1),
    "Sampled at 100 Hz": (lambda _, model: signal.cont2discrete(model, 0.01)[:4], 0.01),
}


def models(form: str, rng: Generator) -> Iterator[tuple[Matrices, float, System]]:
    """Each comes with its time step, and as a System with SciPy's coefficients and a linear solve's response."""
    change, step = FORMS[form]
    for i in range(100):
        model, zeros, poles = as_built(rng)
        a, b, c, d = model = change(rng, model)
        x = axis(np.exp(step * poles) if step else poles, bool(step))
        response = (c @ np.linalg.solve(x[:, None, None] * np.eye(len(a)) - a, b[None]) + d).ravel()
        num, den = signal.ss2tf(*model)
        yield model, step, System(f"#{i}", num[0], den, len(poles), len(poles) - 1 if step else len(zeros), x, response)


def measure_all() -> None:
    table("States", "FLINT's characteristic polynomial", "uvgcd, one channel", "Times as long")
    for n in (50, 200):
        rng = np.random.default_rng(0)
        a, b, c = (rng.standard_normal(shape) / np.sqrt(n) for shape in ((n, n), (n, 1), (1, n)))
        ratios = [x.as_integer_ratio() for x in a.ravel().tolist()]
        common = max(den for _, den in ratios)
        exact = flint.fmpz_mat(n, n, [num * (common // den) for num, den in ratios])
        convert = partial(uvgcd.signal.ss2tf, a, b, c, 0)
        assert np.array_equal(convert()[1], [int(c) / common**j for j, c in enumerate(exact.charpoly().coeffs()[::-1])])
        theirs, ours = best_time(exact.charpoly), best_time(convert)
        row(n, duration(theirs), duration(ours), f"{ours / theirs:.1f}")
