"""With no tolerance, the answer is the one that the data supports, and what is declined is said."""

import warnings
from decimal import Decimal
from fractions import Fraction
from math import factorial

import numpy as np
import pytest
import uvgcd
from numpy.polynomial import Chebyshev, Polynomial
from numpy.polynomial.polynomial import polyder, polyfromroots
from scipy import linalg, signal

HIGH_PASS = [f[::-1] for f in signal.butter(5, 0.002, "high")]
CLOSE_ROOTS = polyfromroots([2, 2.001, 2.002, 2.003])
CLOSE_POLES = [[-z, 1] for z in (0.9999, 0.9998, 0.9997, 0.9996)]
P, Q = [2, 3, 1], [3, 4, 1]

quietly = pytest.mark.filterwarnings("ignore::uvgcd.AmbiguityWarning")


def test_a_butterworth_filter_has_nothing_to_cancel():
    b, a = signal.butter(5, 0.002, "high")
    with pytest.warns(uvgcd.AmbiguityWarning):
        num, den = uvgcd.cancel(b, a, order="descending")
    assert np.array_equal(num, b) and np.array_equal(den, a)
    assert len(uvgcd.cancel(b, a, tol=1e-12, order="descending")[1]) < len(a)


def test_auto_spares_ordinary_filters():
    designs = [
        signal.iirfilter(order, cutoff, 1, 50, band, ftype=kind)
        for kind in ("butter", "cheby1", "cheby2", "ellip")
        for band in ("lowpass", "highpass")
        for order in (2, 4, 6)
        for cutoff in (0.01, 0.05, 0.3)
    ]
    kept = [len(uvgcd.cancel(b, a, tol="auto", order="descending")[1]) == len(a) for b, a in designs]
    assert np.mean(kept) >= 0.95


def test_four_close_roots_stay_apart():
    with pytest.warns(uvgcd.AmbiguityWarning, match="multiple roots"):
        r = uvgcd.roots(CLOSE_ROOTS)
    assert r.multiplicities.tolist() == [1] * 4 and not r.clear
    assert r.values == pytest.approx([2, 2.001, 2.002, 2.003], abs=5e-5)
    assert max(uvgcd.roots(CLOSE_ROOTS, tol=1e-12).multiplicities) > 1


@quietly
@pytest.mark.parametrize(
    "p",
    [
        *(Chebyshev.basis(n).convert(kind=Polynomial).coef for n in (35, 48)),
        *(signal.bessel(n, 1, analog=True)[1][::-1] for n in (20, 28)),
        *(polyfromroots(range(1, n + 1)) for n in (16, 20, 25)),
        np.array([1 / factorial(j) for j in range(51)]),
    ],
    ids=len,
)
def test_no_multiple_root_is_invented(p):
    assert max(uvgcd.roots(p).multiplicities) == 1
    assert max(uvgcd.partial_fractions([1], p).multiplicities) == 1


@pytest.mark.parametrize("seed", range(10))
def test_what_ss2tf_returns_comes_back_minimal(seed):
    """1/((s + 1)(s + 2)(s + 3)) beside a hidden integrator and a hidden mode, in a random basis."""
    a, b, c, d = signal.zpk2ss([], [-1, -2, -3], 1)
    a, b, c = linalg.block_diag(a, 0, -5), np.r_[b, [[1], [1]]], np.c_[c, 0, 0]
    basis = np.linalg.qr(np.random.default_rng(seed).standard_normal((5, 5)))[0]
    num, den = signal.ss2tf(basis @ a @ basis.T, basis @ b, c @ basis.T, d)
    num, den = uvgcd.cancel(num, den, order="descending")
    assert num == pytest.approx([1], rel=1e-9) and den == pytest.approx([1, 6, 11, 6], rel=1e-9)


def test_dust_stays_when_a_tolerance_or_weights_are_given():
    assert len(uvgcd.cancel([2, 1, 1e-16], Q)[0]) == 2
    assert (
        len(uvgcd.cancel([2, 1, 1e-16], Q, tol=1e-12)[0]) == len(uvgcd.cancel([2, 1, 1e-16], Q, weights=[1, 1])[0]) == 3
    )


@quietly
def test_the_lcm_of_close_poles_has_them_all():
    assert uvgcd.lcm(*CLOSE_POLES) == pytest.approx(polyfromroots([-f[0] for f in CLOSE_POLES]), rel=1e-14)


@pytest.mark.parametrize("hold", [np.float32, np.complex64, lambda p: [np.float32(c) for c in p]])
def test_double_roots_in_single_precision(hold):
    p = hold(polyfromroots([0.3, 0.3, 1.7, 1.7]))
    r = uvgcd.roots(p)
    assert r.multiplicities.tolist() == [2, 2] and r.values == pytest.approx([0.3, 1.7], rel=1e-6) and r.clear
    assert r.values.real.dtype == np.float64
    assert max(uvgcd.roots(p, tol=1e-12).multiplicities) == 1


def test_every_input_must_be_single():
    p, q = (polyfromroots([0.1, 0.7, own]).astype("f4") for own in (1.3, -2.9))
    assert uvgcd.gcd(p, q).degree == uvgcd.gcd(np.poly1d(p[::-1]), Polynomial(q)).degree == 2
    with pytest.warns(uvgcd.AmbiguityWarning, match="24 significant bits"):
        assert uvgcd.gcd(p, q.astype("f8")).degree == 0
    with pytest.warns(uvgcd.AmbiguityWarning, match="^pair 1: declined"):
        assert uvgcd.gcd_batch([p, p, p], [q, q.astype("f8"), q.astype("c8")]).degree.tolist() == [2, 0, 2]
    assert uvgcd.gcd_batch(np.array([p]), np.array([q])).degree.tolist() == [2]


def test_auto_finds_a_long_signal_under_measurement_noise():
    rng, right = np.random.default_rng(0), 0
    for noise in np.geomspace(1e-4, 1e-2, 12):
        u = rng.standard_normal(rng.integers(100, 200))
        p, q = (np.convolve(u, v) for v in rng.standard_normal((2, 6)))
        p, q = (f + noise * f.std() * rng.standard_normal(len(f)) for f in (p, q))
        right += uvgcd.gcd(p, q, tol="auto", norm="relative").degree == len(u) - 1
    assert right >= 9


def test_auto_finds_multiple_roots_and_poles_from_nine_digits():
    p = [float(f"{c:.9g}") for c in polyfromroots([-2 / 3] * 3 + [11 / 7] * 2 + [23 / 7])]
    assert uvgcd.roots(p, tol="auto").multiplicities.tolist() == [3, 2, 1]
    assert uvgcd.partial_fractions([1], p, tol="auto").multiplicities.tolist() == [3, 2, 1]


def test_an_exact_factor_is_clear():
    p = polyfromroots([*range(1, 12), 8])
    r = uvgcd.gcd(p, polyder(p))
    assert r.u == pytest.approx([-8, 1], rel=1e-9) and r.clear is True


DECLINING = {
    "gcd": lambda **options: uvgcd.gcd(*HIGH_PASS, **options),
    "cancel": lambda **options: uvgcd.cancel(*HIGH_PASS, **options),
    "lcm": lambda **options: uvgcd.lcm(*HIGH_PASS, **options),
    "bezout": lambda **options: uvgcd.bezout(*HIGH_PASS, **options),
    "system": lambda **options: uvgcd.cancel(signal.dlti(*signal.butter(5, 0.002, "high")), **options),
    "roots": lambda **options: uvgcd.roots(CLOSE_ROOTS, **options),
    "partial_fractions": lambda **options: uvgcd.partial_fractions([1], CLOSE_ROOTS, **options),
    "residue": lambda tol=None: uvgcd.signal.residue([1], CLOSE_ROOTS[::-1], fit_tol=tol),
    "residuez": lambda tol=None: uvgcd.signal.residuez([1], CLOSE_ROOTS[::-1], fit_tol=tol),
    "gcd_batch": lambda **options: uvgcd.gcd_batch(*([f, f + 0j, f] for f in HIGH_PASS), **options),
    "roots_batch": lambda **options: uvgcd.roots_batch([CLOSE_ROOTS, CLOSE_ROOTS + 0j, P], **options),
}


@pytest.mark.parametrize("call", DECLINING.values(), ids=DECLINING)
def test_the_default_warns_once_at_the_callers_line(call):
    with pytest.warns(uvgcd.AmbiguityWarning, match=r"declined .* \d, at distance .*tol=1e-12 takes it") as caught:
        call()
    assert [(w.filename, w.lineno) for w in caught] == [(__file__, call.__code__.co_firstlineno)]


@pytest.mark.parametrize("tol", [1e-12, Fraction(1, 10**12), 0, "auto"])
@pytest.mark.parametrize("call", DECLINING.values(), ids=DECLINING)
def test_a_given_tolerance_never_warns(call, tol):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call(tol=tol)
    assert not caught


def test_the_warning_names_the_degree_that_its_advice_gives():
    with pytest.warns(uvgcd.AmbiguityWarning) as caught:
        assert uvgcd.gcd(*HIGH_PASS).degree == 0
    taken = uvgcd.gcd(*HIGH_PASS, tol=1e-12)
    assert f"degree {taken.degree}," in str(caught[0].message) and taken.clear is False


def test_the_warning_in_single_precision():
    p = polyfromroots([2, 2.03, 2.06, 2.09]).astype("f4")
    with pytest.warns(uvgcd.AmbiguityWarning, match="tol=1e-6 takes it"):
        simple = uvgcd.roots(p)
    assert len(uvgcd.roots(p, tol=1e-6).values) < len(simple.values)


def test_a_batch_says_where_it_declined():
    ps, qs = [P, HIGH_PASS[0] + 0j, HIGH_PASS[0], []], [Q, HIGH_PASS[1], HIGH_PASS[1], Q]
    with pytest.warns(uvgcd.AmbiguityWarning, match=r"^pair 1 \(and 1 more\): declined"):
        batch = uvgcd.gcd_batch(ps, qs)
    assert batch.clear.tolist() == [True, False, False, False] and np.isnan(batch.lower_bound[3])


def test_a_warning_turned_into_an_error_leaves_the_library_usable():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(uvgcd.AmbiguityWarning):
            uvgcd.gcd(*HIGH_PASS)
        assert uvgcd.gcd(P, Q).u.tolist() == [1, 1]


def test_the_lower_bound_is_below_the_true_distance():
    """Two lines share a root only if their coefficients have rank 1, so the distance is a singular value."""
    for p, q in np.random.default_rng(0).standard_normal((20, 2, 2)):
        bound = uvgcd.gcd(p, q, norm="absolute").lower_bound
        assert 1e-12 < bound <= np.linalg.svd([p, q], compute_uv=False)[-1]
    assert uvgcd.gcd(P, [1, 1]).lower_bound == np.inf


@pytest.mark.parametrize("operation", [uvgcd.gcd, uvgcd.cancel, uvgcd.lcm])
def test_the_papers_example_names_its_tolerance(operation):
    p = [10, 1, 0, 0, 0, 0, 0, 0, 3.333333333, 10.33333333, 1]
    q = [-8.571428571, -0.8571428571, 0, 0, 0, 0, 0, 0, 1.428571429, 10.14285714, 1]
    with pytest.warns(uvgcd.AmbiguityWarning, match="the answer stands .* 10 significant digits.* tol=1e-9$"):
        operation(p, q)
    assert uvgcd.gcd(p, q, tol=1e-9).u == pytest.approx([10, 1])


def test_single_precision_beside_integers_is_single():
    p = np.float32([0.02, 0.3, 1])
    for q in ([1, 10], np.array([1, 10]), [Fraction(1), 10]):
        assert uvgcd.gcd(p, q).degree == uvgcd.gcd_batch([p], [q]).degree[0] == 1
    assert uvgcd.gcd_batch(np.array([p, p]), np.array([[1, 10], [1, 11]])).degree.tolist() == [1, 0]


def test_a_tolerance_finer_than_doubles_warns_only_of_lost_digits():
    with pytest.warns(uvgcd.AmbiguityWarning, match="1e-30 cannot be honoured. Digits were dropped"):
        assert not uvgcd.roots([Decimal("0.1"), 1], tol=1e-30).clear
    assert uvgcd.roots([Decimal("0.5"), 1], tol=1e-30).clear
