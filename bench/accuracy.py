"""Usage: accuracy.py [SEEDS]. Prints the tables of docs/accuracy.md that compare with python-control and SciPy."""

from __future__ import annotations

import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial

import control
import models
import mpmath
import numpy as np
import systems
import uvgcd
from numpy.random import Generator
from scipy import signal

Poles = list[tuple[complex, int]]  # with their multiplicities; one off the real axis stands for a conjugate pair


def print_table(columns: list[str], rows: dict[str, list[int]]) -> None:
    totals = [sum(column) for column in zip(*rows.values(), strict=True)]
    print("| " + " | ".join(columns) + " |\n" + "|---" * len(columns) + "|")
    for name, counts in {**rows, "All": totals}.items():
        print("| " + " | ".join([name, *map(str, counts)]) + " |")
    print()


def compare_cancelling(seeds: Iterable[int]) -> None:
    rows = {}
    for family in systems.FAMILIES:
        ours, theirs = Counter(), Counter()
        for seed in seeds:
            for system in systems.usable(family, np.random.default_rng(seed)):
                given = control.tf(system.num, system.den)
                for tally, reduced in ((ours, uvgcd.cancel(given)), (theirs, given.minreal())):
                    tally[systems.verdict(system, reduced.num[0][0], reduced.den[0][0])] += 1
        name = family.__name__.replace("_", " ").capitalize()
        rows[name] = [ours.total(), ours["right"], ours["harmed"], theirs["right"], theirs["harmed"]]
    print_table(["Family", "Systems", "`cancel`: right", "harmed", "`minreal`: right", "harmed"], rows)


def compare_state_space(seeds: Iterable[int]) -> None:
    rows = {}
    for form in models.FORMS:
        tallies = Counter(), Counter(), Counter()
        for seed in seeds:
            for matrices, step, system in models.models(form, np.random.default_rng(seed)):
                if not systems.response_error(system, system.num, system.den) < 1e-3:
                    continue
                given = control.tf(system.num, system.den, step)
                answers = uvgcd.cancel(control.ss(*matrices, step)), uvgcd.cancel(given), given.minreal()
                for tally, reduced in zip(tallies, answers, strict=True):
                    tally[systems.verdict(system, reduced.num[0][0], reduced.den[0][0])] += 1
        rows[form] = [tallies[0].total(), *(tally[key] for tally in tallies for key in ("right", "harmed"))]
    routes = "`cancel` on the matrices", "`cancel` after `ss2tf`", "`minreal` after `ss2tf`"
    print_table(["Form", "Models", *(cell for route in routes for cell in (f"{route}: right", "harmed"))], rows)


def spread(rng: Generator, highest: int, scale: float = 1) -> Poles:
    """Three poles or pairs, one of the highest multiplicity and the others of 1 or 2, or all simple."""
    sizes = scale * rng.permutation([0.5, 1, 2]) * rng.uniform(0.8, 1.2, 3)
    angles = np.where(rng.random(3) < 0.5, rng.uniform(0.4, 1.4, 3), 0)
    multiplicities = [highest, *rng.integers(1, min(highest, 2) + 1, 2)]
    return [(complex(z), int(m)) for z, m in zip(-sizes * np.exp(1j * angles), multiplicities, strict=True)]


POLES: dict[str, Callable[[Generator], Poles]] = {
    "Simple poles": partial(spread, highest=1),
    "Simple poles near 0.001": partial(spread, highest=1, scale=1e-3),
    **{f"A pole of multiplicity {m}": partial(spread, highest=m) for m in (2, 3, 4, 6)},
    "A triple pole near 1000": partial(spread, highest=3, scale=1e3),
}


def plant(rng: Generator, poles: Poles) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Return b and a, summed in 50 digits and then rounded, and their r and p in SciPy's layout."""
    terms = []
    for pole, multiplicity in poles:
        parts = rng.standard_normal((2, multiplicity)) * abs(pole) ** np.arange(multiplicity)
        residues = parts[0] + 1j * parts[1] * (pole.imag != 0)
        terms += [(pole, residues), (pole.conjugate(), residues.conj())] if pole.imag else [(pole, residues)]

    def product(roots: list[complex]) -> np.ndarray:
        f = np.array([mpmath.mpc(1)])
        for root in roots:
            f = np.append(f, 0) - mpmath.mpc(root) * np.append(0, f)
        return f

    p = [pole for pole, residues in terms for _ in residues]
    with mpmath.workdps(50):
        a, b = product(p), np.zeros(1, object)
        for pole, residues in terms:
            for j, residue in enumerate(residues):
                others = [z for z in p if z != pole] + [pole] * (len(residues) - j - 1)
                b = np.polyadd(b, mpmath.mpc(complex(residue)) * product(others))
    r = np.concatenate([residues for _, residues in terms])
    return b.astype(complex).real, a.astype(complex).real, r, np.array(p)


def is_right(found: tuple[np.ndarray, ...], r: np.ndarray, p: np.ndarray) -> bool:
    """Whether each pole comes back whole, with it and its residues right to 1e-6."""
    for pole in set(p):
        near, want = abs(found[1] - pole) <= 1e-6 * abs(pole), r[p == pole]
        if near.sum() != len(want) or len(set(found[1][near])) != 1:
            return False
        units = abs(pole) ** np.arange(len(want))
        if not np.linalg.norm((found[0][near] - want) / units) <= 1e-6 * np.linalg.norm(want / units):
            return False
    return True


def compare_residues(seeds: Iterable[int]) -> None:
    rows = {}
    for name, draw in POLES.items():
        cases = [plant(rng, draw(rng)) for rng in map(np.random.default_rng, seeds) for _ in range(40)]
        right = (sum(is_right(f(b, a), r, p) for b, a, r, p in cases) for f in (uvgcd.signal.residue, signal.residue))
        rows[name] = [len(cases), *right]
    print_table(["Family", "Ratios", "`uvgcd.signal.residue`: right", "SciPy's: right"], rows)


if __name__ == "__main__":
    for category in (signal.BadCoefficients, uvgcd.AmbiguityWarning):
        warnings.simplefilter("ignore", category)
    chosen = range(int(sys.argv[1]) if len(sys.argv) > 1 else 5)
    compare_cancelling(chosen)
    compare_state_space(chosen)
    compare_residues(chosen)
