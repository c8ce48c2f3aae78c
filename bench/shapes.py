"""The workloads that the baseline cannot solve: batches, roots, profiles, and hard or noisy pairs."""

from __future__ import annotations

import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Callable
from fractions import Fraction
from functools import partial, reduce
from pathlib import Path

import baseline
import numpy as np
import uvgcd
from numpy.polynomial.legendre import leg2poly
from numpy.polynomial.polynomial import polyfromroots
from tables import duration, row, span, table
from workloads import SEEDS, best_time, plant

Times = tuple[float, float]  # the reference's, and ours


def checked(call: Callable[[], bool]) -> float:
    """A time counts only with the right answer."""
    assert call()
    return best_time(call)


def two_digits(ratios: np.ndarray) -> str:
    return span(ratios, int(np.clip(1 - np.floor(np.log10(ratios.min())), 0, 3)))


def compare(workloads: list[tuple[str, str, Callable[[int], Times]]]) -> None:
    table("Workload", "Reference", "Its time", "uvgcd", "Times faster")
    for name, reference, measure in workloads:
        times = np.array([measure(seed) for seed in SEEDS])
        ratios = times[:, 0] / times[:, 1]
        row(name, reference, *map(duration, np.median(times, axis=0)), two_digits(ratios))


def batch(shared: int, seed: int) -> Times:
    cases = [plant(10, shared, 5000 * seed + i) for i in range(5000)]
    ps, qs = np.array([c.p for c in cases]), np.array([c.q for c in cases])
    dense = best_time(lambda: [baseline.gcd(c.p, c.q, 1e-12) for c in cases[:100]]) / 100
    return dense, checked(lambda: bool(np.all(uvgcd.gcd_batch(ps, qs, threads=1).degree == shared))) / len(cases)


def quartics(seed: int) -> Times:
    ps = np.c_[np.random.default_rng(seed).standard_normal((20_000, 4)), np.ones(20_000)]
    companions = np.tile(np.eye(4, k=-1), (len(ps), 1, 1))
    companions[:, :, -1] = -ps[:, :4]
    ours = checked(lambda: len(uvgcd.roots_batch(ps, threads=1)[-1].values) == 4)
    return best_time(lambda: np.linalg.eigvals(companions)) / len(ps), ours / len(ps)


def gaussian(degree: int, seed: int) -> np.ndarray:
    return np.random.default_rng(seed).standard_normal(degree + 1)


def simple_roots(p: np.ndarray) -> float:
    return checked(lambda: len(uvgcd.roots(p).values) == len(p) - 1)


def beside_numpy(p: np.ndarray) -> Times:
    return best_time(lambda: np.roots(p[::-1])), simple_roots(p)


def beside_mpsolve(degree: int, seed: int) -> Times:
    """MPSolve isolates the roots on one thread. Its time includes starting a process."""
    p = gaussian(degree, seed)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "p.pol")
        coefficients = "\n".join(str(Fraction(c)) for c in p)
        path.write_text(f"Monomial;\nReal;\nRational;\nDense;\nDegree = {degree};\n\n{coefficients}\n")
        theirs = best_time(lambda: subprocess.run(["mpsolve", "-j", "1", path], check=True, capture_output=True))
    return theirs, simple_roots(p)


def profile(seed: int) -> Times:
    case = plant(100, 50, seed, 1e-8)
    return case.dense(), checked(lambda: uvgcd.distances(case.p, case.q)[50] < 1e-6)


def flexible(rng: np.random.Generator, n: int) -> list[np.ndarray]:
    """Lightly damped modes over 2.6 decades."""
    modes = rng.permutation(np.geomspace(0.05, 20, 3 * n // 4)).reshape(3, -1)
    return [reduce(np.convolve, ([f * f, rng.uniform(0.02, 0.2) * f, 1] for f in part)) for part in modes]


def ladder(rng: np.random.Generator, n: int) -> list[np.ndarray]:
    """Real poles over six decades."""
    return [polyfromroots(-part) for part in rng.permutation(np.geomspace(1e-3, 1e3, 3 * n // 2)).reshape(3, -1)]


def crowded(rng: np.random.Generator, n: int) -> list[np.ndarray]:
    """Roots uniform in [-1, 1]."""
    return [polyfromroots(part) for part in rng.uniform(-1, 1, (3, n // 2))]


def hard(family: Callable[[np.random.Generator, int], list[np.ndarray]], n: int, seed: int) -> Times:
    u, v, w = family(np.random.default_rng(seed), n)
    p, q = np.convolve(u, v), np.convolve(u, w)
    ours = checked(lambda: uvgcd.gcd(p, q, tol=1e-12).degree >= n // 2)
    return best_time(lambda: (np.roots(p), np.roots(q))), ours


def by_tolerance(degree: int, shared: int, noise: float, seed: int) -> float:
    case = plant(degree, shared, seed, noise)
    return checked(lambda: uvgcd.gcd(case.p, case.q, tol=2 * noise, norm="relative").degree >= shared)


def too_tight(degree: int, shared: int, seed: int) -> float:
    case = plant(degree, shared, seed, 1e-8)
    return checked(lambda: uvgcd.gcd(case.p, case.q).degree < shared)


def clean(degree: int, shared: int, seed: int) -> float:
    return plant(degree, shared, seed).ours()


def beside_peers() -> None:
    workloads: list[tuple[str, str, Callable[[int], Times]]] = [
        ("batch-10, a pair", "the baseline", partial(batch, 5)),
        ("batch-coprime-10, a pair", "the baseline", partial(batch, 0)),
        ("batch-quartics, a quartic", "`eigvals` on stacked companion matrices", quartics),
    ]
    for n in (10, 100, 1000):
        workloads.append((f"roots-{n}", "`numpy.roots`", lambda seed, n=n: beside_numpy(gaussian(n, seed))))
    if shutil.which("mpsolve"):
        workloads.append(("roots-1000", "MPSolve", partial(beside_mpsolve, 1000)))
    workloads += [
        ("legendre-80, its roots", "`numpy.roots`", lambda _: beside_numpy(leg2poly(np.eye(81)[80]))),
        ("distances-100", "one GCD by the baseline", profile),
    ]
    for family, n in ((flexible, 120), (ladder, 60), (crowded, 80)):
        workloads.append((f"{family.__name__}-{n}", "`numpy.roots` on both", partial(hard, family, n)))
    compare(workloads)


def beside_easier_input() -> None:
    half, coprime = "a clean half-1000", "a clean coprime pair of that degree"
    workloads: list[tuple[str, Callable[[int], float], str, Callable[[int], float]]] = [
        ("half-1000 with noise of 1e-3", partial(by_tolerance, 1000, 500, 1e-3), half, partial(clean, 1000, 500)),
        ("Degree 2030, noise 1e-8, no tolerance", partial(too_tight, 2030, 2000), coprime, partial(clean, 2030, 0)),
        ("Degree 10,000, the same", partial(too_tight, 10_000, 5000), coprime, partial(clean, 10_000, 0)),
    ]
    for noise in (1e-8, 1e-4):
        long, short = (partial(by_tolerance, n + 64, n, noise) for n in (20_000, 2000))
        workloads.append((f"A signal of 20,000 through 64 taps, noise {noise:.0e}", long, "one of 2000", short))
    large, small = (lambda seed, n=n: simple_roots(gaussian(n, seed)) for n in (10_000, 1000))
    workloads.append(("roots-10,000", large, "roots-1000", small))
    table("Workload", "uvgcd", "Beside", "Times as long")
    for name, measure, easier, reference in workloads:
        times = np.array([(measure(seed), reference(seed)) for seed in SEEDS])
        row(name, duration(np.median(times[:, 0])), easier, two_digits(times[:, 0] / times[:, 1]))


def measure_all() -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", uvgcd.AmbiguityWarning)
        beside_peers()
        beside_easier_input()
