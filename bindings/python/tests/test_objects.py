"""Polynomial objects that come back as themselves, FLINT's numbers, and cancel's report."""

import pickle

import control
import numpy as np
import pytest
import sympy
import uvgcd
from numpy.polynomial import Chebyshev, Hermite, Legendre, Polynomial
from scipy import signal

T = sympy.Symbol("t")
KINDS = {
    "poly1d": lambda z: np.poly1d(np.poly(z), variable="s"),
    "powers": Polynomial.fromroots,
    "mapped powers": lambda z: Polynomial.fromroots(z, domain=[0, 4]),
    "Chebyshev": lambda z: Chebyshev.fromroots(z, domain=[0, 4]),
    "Legendre": lambda z: Legendre.fromroots(z, domain=[4, -1]),
    "Hermite": Hermite.fromroots,
    "SymPy": lambda z: sympy.Poly(sympy.prod(T - x for x in z), T),
}


@pytest.mark.parametrize("order", ["ascending", "descending"])
@pytest.mark.parametrize("second", KINDS)
@pytest.mark.parametrize("first", KINDS)
def test_results_are_the_same_polynomials_in_the_first_objects_type(first, second, order):
    p, q = KINDS[first]([0.3, 1.7, 2.9]), KINDS[second]([0.3, 1.7, 0.9, 3.4])

    def results(**options):
        r = uvgcd.gcd(p, q, **options)
        assert r.degree == 2 and "degree: 2" in repr(r)
        quotient = uvgcd.divide(p, KINDS[second]([0.3]), **options).quotient
        others = uvgcd.lcm(p, q, **options), *uvgcd.cancel(p, q, **options), *uvgcd.bezout(p, q, **options)
        return r.u, r.v, r.w, quotient, *others

    for kept, plain in zip(results(keep_type=True, order=order), results(), strict=True):
        assert type(kept) is type(p)
        for name in ("domain", "window", "variable", "gens"):
            assert np.array_equal(getattr(kept, name, None), getattr(p, name, None))
        for x in (0.0, 1.0, 2.5):
            assert float(kept(x)) == pytest.approx(Polynomial(plain)(x), rel=1e-9, abs=1e-9)


def test_keep_type_at_its_edges():
    assert type(uvgcd.gcd([2, 3, 1], [3, 4, 1], keep_type=True).u) is np.ndarray
    assert uvgcd.gcd([3, 4, 1], sympy.Poly(T**2 + 3 * T + 2), keep_type=True).u == sympy.Poly(T + 1)
    assert uvgcd.lcm(Chebyshev([0], [0, 4]), Chebyshev([1, 2], [0, 4]), keep_type=True) == Chebyshev([0], [0, 4])
    u, v, w = (Chebyshev(c, [0, 1e-3]) for c in np.random.default_rng(0).standard_normal((3, 200)))
    r = pickle.loads(pickle.dumps(uvgcd.gcd(u * v, u * w, keep_type=True)))
    assert r.degree == 199 and (r.u * r.v).coef == pytest.approx((u * v).coef, abs=1e-9)


def test_flints_numbers_are_exact():
    flint = pytest.importorskip("flint")
    n = 2**27
    p = [flint.fmpz(n) ** 2 - 1, flint.fmpz(-2 * n), flint.fmpz(1)]
    for f in (p, [flint.fmpq(c, 7) for c in p], flint.fmpz_poly(p), flint.fmpq_poly(p) / 3):
        assert uvgcd.roots(f).values.tolist() == [n - 1, n + 1]
    assert uvgcd.roots(flint.fmpz_poly([2, 1]), order="descending", tol=1e-9).values.tolist() == [-2]


def test_the_report_shows_an_unstable_cancellation_in_every_form():
    loop = control.tf([1], [1, -1.3]) * control.tf([1, -1.3], [1, 2.1])
    num, den = loop.num[0][0], loop.den[0][0]
    turn = np.array([[0.6, 0.8], [-0.8, 0.6]])
    model = control.similarity_transform(control.ss(loop), turn)
    series = [Chebyshev.fromroots(z, domain=[-3, 2]) for z in ([1.3], [1.3, -2.1])]
    systems = [loop], [model], [signal.lti(num, den)], [signal.lti([1.3], [1.3, -2.1], 1)]
    for given in (*systems, [num[::-1], den[::-1]], series):
        _, report = uvgcd.cancel(*given, full_output=True)
        assert report.removed == pytest.approx([1.3]) and report.clear is True and report.distance < 1e-14
    assert "removed: [1.3]" in repr(pickle.loads(pickle.dumps(report)))


def test_each_channel_has_its_report():
    system = control.tf([[[1, 0.5], [1]], [[0], [1, -2]]], [[[1, 1.5, 0.5], [1, 3]], [[1], [1, -4, 4]]])
    reduced, reports = uvgcd.cancel(system, full_output=True)
    assert [[r.removed.round(12).tolist() for r in row] for row in reports] == [[[-0.5], []], [[], [2]]]
    assert reduced.den[1][1].tolist() == [1, -2]
    _, reports = uvgcd.cancel(signal.TransferFunction([[1, 1], [2, 2]], [1, 3, 2]), full_output=True)
    assert [r.removed.tolist() for r in reports] == [[-1], [-1]]


def test_coefficients_that_cannot_hold_a_model_warn():
    fast = control.ss(control.tf([1], np.poly([-1, -2, -3, -4]))).sample(1e-4)
    with pytest.warns(uvgcd.AmbiguityWarning, match="ss2zpk"):
        assert not uvgcd.cancel(fast, full_output=True)[1].clear
    with pytest.warns(uvgcd.AmbiguityWarning, match="ss2zpk"):
        uvgcd.signal.ss2tf(fast.A, fast.B, fast.C, fast.D)
    zeros, poles, gain = uvgcd.signal.ss2zpk(fast.A, fast.B, fast.C, fast.D)
    assert gain * np.prod(1 - zeros) / np.prod(1 - poles) == pytest.approx(1 / 24)


def test_a_discrete_model_with_no_time_step_stays_discrete():
    reduced = uvgcd.cancel(signal.dlti([[0.5]], [[1]], [[1]], [[0]], dt=None))
    assert isinstance(reduced, signal.dlti) and reduced.dt is None
    assert uvgcd._systems.time(control.tf([1], [1, 1], None)) == uvgcd._abi.TIME_UNKNOWN
