"""uvgcd.signal beside SciPy's own functions, and its inverses."""

import inspect

import numpy as np
import pytest
import uvgcd
from scipy import signal

both = pytest.mark.parametrize("name", ["residue", "residuez"])


def assert_same(ours, theirs):
    for got, want in zip(ours, theirs, strict=True):
        assert (got.shape, got.dtype) == (want.shape, want.dtype) and got == pytest.approx(want, rel=1e-9, abs=1e-12)


@both
def test_scipys_arguments_come_first(name):
    ours, theirs = (list(inspect.signature(getattr(module, name)).parameters) for module in (uvgcd.signal, signal))
    assert ours[: len(theirs)] == theirs


@both
@pytest.mark.parametrize(
    ("b", "a"),
    [
        ([5, 3, -2, 7], [-4, 0.5, 8, 3]),
        ([1, 2], np.poly([3, -0.5, 1.25])),
        ([1, 0, 2, 5, 1, 3, 1], np.poly([-3, 1 + 2j, 1 - 2j]).real),
        ([1, 1j], np.poly([2, 0.5j, -1])),
        ([1 + 0j], [1, -3, 2]),
        ([1, 3], [1, -1, 0.25]),
        ([0, 0, 1, 2], [2, 5, 1]),
        ([1, 2, 0, 0], [2, 5, 1, 0]),
        ([0, 0], [1, -3, 2]),
        ([0], [1, 2, 5]),
        ([], [1, 3]),
        ([1, 2, 3], [2]),
        (3, [2, 1]),
        (np.float32([1, 2]), np.float32([1, -3, 2])),
        (np.poly1d([1, 2]), np.poly1d([1, 7, 12])),
    ],
)
def test_same_order_layout_and_types_as_scipy(name, b, a):
    assert_same(getattr(uvgcd.signal, name)(b, a), getattr(signal, name)(b, a))


def test_leading_zeros_of_the_denominator():
    assert_same(uvgcd.signal.residue([1], [0, 0, 1, 3, 2]), signal.residue([1], [0, 0, 1, 3, 2]))
    for module in (uvgcd.signal, signal):
        with pytest.raises(ValueError, match="First coefficient"):
            module.residuez([0, 1], [0, 1, 2])


@pytest.mark.parametrize(("name", "inverse"), [("residue", signal.invres), ("residuez", signal.invresz)])
@pytest.mark.parametrize("seed", range(8))
def test_scipy_inverts_it_at_repeated_poles(name, inverse, seed):
    rng = np.random.default_rng(seed)
    pair = rng.uniform(0.5, 0.9) * np.exp(1j * rng.uniform(1, 2))
    multiplicities = [rng.integers(4, 7), *[rng.integers(2, 4)] * 2, 1]
    poles = np.repeat([rng.uniform(0.2, 0.4), pair, pair.conjugate(), -1.1], multiplicities)
    b, a = rng.standard_normal(len(poles) + seed % 3), np.poly(poles).real
    r, p, k = getattr(uvgcd.signal, name)(b, a)
    assert p == pytest.approx(poles, rel=1e-12)
    num, den = inverse(r, p, k)
    assert num == pytest.approx(b, abs=1e-12 * abs(r).max()) and den == pytest.approx(a, abs=1e-12)


def test_a_filters_impulse_response():
    """A pole p of multiplicity j contributes C(n + j - 1, j - 1)·p^n."""
    b, a = [1, 0.5, 0.2, 0.1, 0, 0.3, 0.7], np.poly([0.9] * 5)
    r, p, k = uvgcd.signal.residuez(b, a)
    n, response, binomial = np.arange(60), np.pad(k, (0, 60 - len(k))), np.ones(60)
    for residue, pole in zip(r, p, strict=True):
        response, binomial = response + residue * binomial * pole**n, np.cumsum(binomial)
    assert response == pytest.approx(signal.lfilter(b, a, n == 0), rel=1e-8)


def test_slow_poles_stay_apart():
    r, p, _ = uvgcd.signal.residue([1], np.poly([-1e-4, -3e-4]))
    assert p == pytest.approx([-1e-4, -3e-4]) and r == pytest.approx([5000, -5000])


@both
@pytest.mark.parametrize("rtype", ["avg", "min", "maximum"])
def test_tol_merges_poles_as_in_scipy(name, rtype):
    b, a = [1, 2], 2 * np.poly([0.5, 0.504, -0.8])
    assert_same(getattr(uvgcd.signal, name)(b, a, 0.01, rtype), getattr(signal, name)(b, a, 0.01, rtype))
    assert_same(getattr(uvgcd.signal, name)(b, a, 1e-3, rtype), getattr(uvgcd.signal, name)(b, a))


@both
def test_fit_tol_is_for_rounded_coefficients(name):
    a = np.poly([1 / 3] * 3).round(5)
    with pytest.warns(uvgcd.AmbiguityWarning, match="fit_tol=1e-4$"):
        assert len(set(getattr(uvgcd.signal, name)([1], a)[1])) == 3
    assert getattr(uvgcd.signal, name)([1], a, fit_tol=1e-3)[1] == pytest.approx([1 / 3] * 3, rel=1e-4)


@both
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1], [0, 0]), "Denominator `a` is zero"),
        (([1], []), "Denominator `a` is zero"),
        (([1], [1, 1], 1e-3, "median"), "`rtype` must be"),
        (([1], [1, 1], -1), "tol is -1"),
        (([1, np.nan, 1, 1], [1, 1]), r"b\[1\] is NaN"),
    ],
)
def test_bad_input(name, arguments, message):
    with pytest.raises(ValueError, match=message):
        getattr(uvgcd.signal, name)(*arguments)


def test_a_long_record_needs_little_memory():
    rng = np.random.default_rng(0)
    samples, taps = rng.standard_normal(20_000), signal.firwin(1001, 0.3)
    record = np.convolve(samples, taps)
    quotient, remainder = uvgcd.signal.deconvolve(record, taps, memory_limit=10**7)
    assert abs(quotient - samples).max() < 1e-7
    assert abs(remainder).max() < 1e-14
    with pytest.raises(MemoryError, match=r"raise the memory limit$"):
        uvgcd.signal.deconvolve(record, taps, memory_limit=10**6)
