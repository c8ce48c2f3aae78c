"""Transfer functions as control and filter tools really produce them. Coefficients descend."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy import linalg, signal


@dataclass
class System:
    name: str
    num: np.ndarray
    den: np.ndarray
    order: int  # of the true system in lowest terms
    zeros: int  # how many finite zeros that has
    points: np.ndarray  # on the frequency axis
    response: np.ndarray  # the true one, at those points


def axis(roots: np.ndarray, discrete: bool) -> np.ndarray:
    """Frequencies from a tenth of the slowest corner to ten times the fastest."""
    corners = abs(np.log(roots[roots != 0] + 0j)) if discrete else abs(roots)
    corners = corners[corners > 0]
    top = 3.1 if discrete else 10 * corners.max()
    omega = np.geomspace(min(corners.min(), top) / 10, top, 200)
    return np.exp(1j * omega) if discrete else 1j * omega


def from_roots(name: str, num, den, zeros, poles, gain: float, discrete: bool) -> System:
    x = axis(np.asarray(poles), discrete)
    response = gain * np.prod(x[:, None] - zeros, 1) / np.prod(x[:, None] - poles, 1)
    return System(name, np.asarray(num), np.asarray(den), len(poles), len(zeros), x, response)


def stable_roots(rng: Generator, count: int, frequencies: list[float]) -> np.ndarray:
    """Takes its corner frequencies off the list, so that no two roots of a system coincide."""
    roots: list[complex] = []
    while len(roots) < count:
        omega, damping = frequencies.pop(), rng.uniform(0.05, 0.8)
        pair = omega * (-damping + 1j * np.sqrt(1 - damping**2))
        roots += [pair, pair.conjugate()] if len(roots) + 2 <= count and rng.random() < 0.5 else [-omega]
    return np.array(roots, complex)


def corners(rng: Generator) -> list[float]:
    return list(rng.permutation(0.1 * 1.2 ** np.arange(32)))


def design(rng: Generator, order: int, cutoff: float, analog: bool):
    kind = rng.choice(["butter", "cheby1", "cheby2", "ellip", "bessel"])
    band = rng.choice(["lowpass", "highpass", "bandpass", "bandstop"])
    edges = [cutoff, cutoff * rng.uniform(1.2, 1.9)] if band.startswith("band") else cutoff
    order = max(1, order // 2) if band.startswith("band") else order
    zpk = signal.iirfilter(order, edges, 1, 50, band, analog, kind, "zpk")
    return f"{kind} {band} {order} at {cutoff:.2g}", zpk


# Nothing to cancel.


def digital_filters(rng: Generator) -> Iterator[System]:
    for _ in range(200):
        name, zpk = design(rng, rng.integers(2, 11), 10 ** rng.uniform(-3.5, -0.3), False)
        yield from_roots(name, *signal.zpk2tf(*zpk), *zpk, True)


def analog_filters(rng: Generator) -> Iterator[System]:
    for _ in range(100):
        name, zpk = design(rng, rng.integers(2, 17), 10 ** rng.uniform(-3, 9), True)
        yield from_roots(name, *signal.zpk2tf(*zpk), *zpk, False)


def sampled_plants(rng: Generator) -> Iterator[System]:
    for i in range(100):
        order, step, left = rng.integers(2, 8), 10 ** rng.uniform(-3, -1), corners(rng)
        zeros, poles = (np.exp(step * stable_roots(rng, n, left)) for n in (order - 1, order))
        yield from_roots(f"#{i} order {order} step {step:.1g}", *signal.zpk2tf(zeros, poles, 1), zeros, poles, 1, True)


# Something to cancel.


def through_state_space(rng: Generator, name: str, order: int, hidden: int, integrators: int, step: float) -> System:
    """Unobservable modes beside a plant, in a random basis, through scipy.signal.ss2tf."""
    left = corners(rng)
    poles, zeros = stable_roots(rng, order, left), stable_roots(rng, order - rng.integers(1, min(order, 3) + 1), left)
    modes = np.r_[[-left.pop() for _ in range(hidden)], np.zeros(integrators)]
    if step:
        poles, zeros, modes = (np.exp(step * roots) for roots in (poles, zeros, modes))
    a, b, c, d = signal.zpk2ss(zeros, poles, 1)
    a, scaling = linalg.matrix_balance(a, permute=False)
    b, c = np.linalg.solve(scaling, b), c @ scaling
    gain = np.linalg.norm(a) / np.linalg.norm(b) / np.linalg.norm(c)  # ss2tf subtracts two determinants
    a, b = linalg.block_diag(a, np.diag(modes)), np.r_[b, np.full((len(modes), 1), abs(b).max())]
    c = gain * np.c_[c, np.zeros((1, len(modes)))]
    basis = np.linalg.qr(rng.standard_normal(a.shape))[0]
    num, den = signal.ss2tf(basis @ a @ basis.T, basis @ b, c @ basis.T, d)
    return from_roots(f"{name} order {order}", num[0], den, zeros, poles, gain, bool(step))


def hidden_modes(rng: Generator) -> Iterator[System]:
    for i in range(100):
        yield through_state_space(rng, f"#{i}", rng.integers(2, 11), rng.integers(0, 4), 0, 0)


def hidden_integrators(rng: Generator) -> Iterator[System]:
    for i in range(100):
        yield through_state_space(rng, f"#{i}", rng.integers(2, 9), rng.integers(0, 3), rng.integers(1, 3), 0)


def sampled_hidden_modes(rng: Generator) -> Iterator[System]:
    for i in range(100):
        yield through_state_space(rng, f"#{i}", rng.integers(2, 5), rng.integers(1, 3), 0, 10 ** rng.uniform(-1.5, -1))


def closed_loops(rng: Generator) -> Iterator[System]:
    """L / (1 + L), multiplied out with no cancelling, and with an integrator in L half the time."""
    for i in range(100):
        order, left = rng.integers(2, 9), corners(rng)
        zeros, poles = stable_roots(rng, rng.integers(0, order), left), stable_roots(rng, order, left)
        num, den = np.atleast_1d(np.poly(zeros).real), np.r_[np.poly(poles).real, np.zeros(i % 2)]
        gain = abs(np.polyval(den, 2j) / np.polyval(num, 2j))
        closed = np.polyadd(den, gain * num)
        product = np.polymul(gain * num, den), np.polymul(den, closed)
        yield from_roots(f"#{i} order {order}", *product, zeros, np.roots(closed), gain, False)


def equalized_filters(rng: Generator) -> Iterator[System]:
    """A digital filter in series with another one and that one's inverse."""
    for i in range(100):
        name, zpk = design(rng, rng.integers(2, 6), rng.uniform(0.1, 0.5), False)
        b, a = signal.zpk2tf(*zpk)
        extra = signal.cheby1(rng.integers(1, 5), 0.5, rng.uniform(0.05, 0.8))[1]
        yield from_roots(f"#{i} {name}", np.polymul(b, extra), np.polymul(a, extra), *zpk, True)


FAMILIES: list[Callable[[Generator], Iterator[System]]] = [
    digital_filters,
    analog_filters,
    sampled_plants,
    hidden_modes,
    hidden_integrators,
    sampled_hidden_modes,
    closed_loops,
    equalized_filters,
]


def response_error(system: System, num: np.ndarray, den: np.ndarray) -> float:
    """Relative to the true response, or to a thousandth of its peak where it is below that."""
    x = system.points.astype(np.clongdouble)
    found = np.polyval(np.asarray(num, np.longdouble), x) / np.polyval(np.asarray(den, np.longdouble), x)
    size = abs(system.response)
    return float(np.max(abs(found - system.response) / np.maximum(size, 1e-3 * size.max())))


def usable(family: Callable[[Generator], Iterator[System]], rng: Generator) -> list[System]:
    """Leaves out the systems that their own coefficients no longer describe to a part in a thousand."""
    return [s for s in family(rng) if response_error(s, s.num, s.den) < 1e-3]


def verdict(system: System, num: np.ndarray, den: np.ndarray) -> str:
    """One of harmed, right, and unreduced: the same response, but with spare poles or phantom zeros."""
    given = response_error(system, system.num, system.den)
    if len(den) - 1 < system.order or not response_error(system, num, den) <= 1e-6 + 30 * given:
        return "harmed"
    return "right" if (len(den) - 1, len(np.trim_zeros(num, "f")) - 1) == (system.order, system.zeros) else "unreduced"
