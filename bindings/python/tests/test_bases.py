"""Chebyshev and Legendre series, Bernstein coefficients and intervals, held to NumPy's and SciPy's arithmetic."""

import numpy as np
import pytest
import uvgcd
from numpy.polynomial import Chebyshev, Hermite, Legendre, Polynomial
from numpy.polynomial.chebyshev import chebfromroots, chebmul
from numpy.polynomial.polynomial import polyfromroots
from scipy.interpolate import BPoly
from scipy.special import comb, roots_legendre

SPANS = [{}, {"domain": [0, 10]}, {"domain": [3, -2]}, {"domain": [1, 2], "window": [0, 1]}]


def planted(*degrees):
    rng = np.random.default_rng(sum(degrees))
    return [rng.standard_normal(degree + 1) for degree in degrees]


def bernstein_product(f, g):
    def binomials(count):
        return comb(count - 1, np.arange(count))

    return np.convolve(f * binomials(len(f)), g * binomials(len(g))) / binomials(len(f) + len(g) - 1)


def test_gaussian_chebyshev_series_of_degree_400():
    u, v, w = planted(200, 200, 200)
    r = uvgcd.gcd(chebmul(u, v), chebmul(u, w), basis="chebyshev")
    assert np.linalg.norm(r.u - u / u[-1]) <= 1e-12 * np.linalg.norm(r.u) and r.u[-1] == 1
    assert r.v == pytest.approx(v * u[-1], abs=1e-11)


@pytest.mark.parametrize("degree", [35, 200, 1000])
def test_roots_of_a_chebyshev_polynomial(degree):
    r = uvgcd.roots(Chebyshev.basis(degree))
    assert r.values == pytest.approx(np.sin(np.pi * np.arange(1 - degree, degree, 2) / (2 * degree)), abs=1e-14)


def test_roots_of_a_legendre_polynomial_on_its_domain():
    r = uvgcd.roots(Legendre.basis(150, domain=[2, 6]))
    assert r.values == pytest.approx(4 + 2 * roots_legendre(150)[0], abs=1e-14)


@pytest.mark.parametrize("kind", [Chebyshev, Legendre])
@pytest.mark.parametrize("span", SPANS)
def test_series_of_degree_100_keep_their_factor(kind, span):
    u, v, w = (kind(c, **span) for c in planted(4, 96, 96))
    want = u.convert(kind=Polynomial).coef
    assert uvgcd.gcd(u * v, u * w).u == pytest.approx(want / want[-1], rel=1e-8)
    assert uvgcd.distances(kind(u.coef, **span) * v.cutdeg(9), u * w.cutdeg(9))[4] < 1e-14


@pytest.mark.parametrize("order", ["ascending", "descending"])
@pytest.mark.parametrize("span", SPANS)
def test_results_come_back_in_powers_of_x(span, order):
    p, q = 3 * Chebyshev.fromroots([1.5, 1.25, 4], **span), Legendre.fromroots([1.5, -1], **span)
    step = 1 if order == "ascending" else -1

    def assert_roots(f, roots, gain=1):
        assert f[::step] == pytest.approx(gain * polyfromroots(roots), rel=1e-10)

    for r in (uvgcd.gcd(p, q, order=order), uvgcd.gcd_batch([p, [1, 1]], [q, [1, 1]], order=order)[0]):
        assert_roots(r.u, [1.5])
        assert_roots(r.v, [1.25, 4], p.convert(kind=Polynomial).coef[-1])
    assert_roots(uvgcd.lcm(p, q, order=order), [1.5, 1.25, 4, -1])
    num, den = uvgcd.cancel(p, q, order=order)
    assert_roots(den, [-1])
    assert np.polyval(num[::-step], 2) / 3 == pytest.approx(p(2) / q(2))
    for r in (uvgcd.roots(p, order=order), uvgcd.roots_batch([[1, 1], p])[1]):
        assert r.values == pytest.approx([1.25, 1.5, 4])


def test_with_a_basis_results_stay_on_the_shared_domain():
    u, v, w = (Chebyshev(c, domain=[0, 10]) for c in planted(30, 20, 20))
    assert uvgcd.gcd(u * v, u * w, basis="chebyshev").u == pytest.approx(u.coef / u.coef[-1], abs=1e-11)


def test_inputs_of_different_kinds_and_domains():
    root = np.cos(np.pi / 200)
    assert uvgcd.gcd(Chebyshev.basis(100), [-root, 1]).u == pytest.approx([-root, 1])
    p = Chebyshev.fromroots([0.5, 2, 3], domain=[0, 4])
    for q in (Legendre.fromroots([0.5, 1], domain=[-1, 2]), Hermite.fromroots([0.5, 1]), np.poly1d([2, -1])):
        assert uvgcd.gcd(p, q).u == pytest.approx([-0.5, 1])
        assert uvgcd.gcd(p, q, basis="chebyshev").u == pytest.approx([-0.5, 1])
    assert uvgcd.gcd(Polynomial.fromroots([0.5, -0.25]), chebfromroots([0.5, -0.25, 3]), basis="chebyshev").degree == 2


def test_zero_and_constant_series():
    p = Chebyshev.fromroots([1, 2], domain=[0, 3])
    assert [f.tolist() for f in uvgcd.cancel(0 * p, p)] == [[0], [1]] and uvgcd.lcm(0 * p, p).tolist() == [0]
    assert uvgcd.gcd(0 * p, p).u == pytest.approx([2, -3, 1]) and uvgcd.roots(p.cutdeg(0)).values.size == 0


def test_powers_that_doubles_cannot_hold():
    p = Chebyshev.basis(1200)
    with pytest.raises(ValueError, match="basis='chebyshev'"):
        uvgcd.gcd(p, Chebyshev([0.1, 1]))
    assert uvgcd.gcd(p, Chebyshev([0.1, 1]), basis="chebyshev").degree == 0


def test_weights_of_a_series_stay_with_its_powers():
    r = uvgcd.gcd(Chebyshev([0, 0, 1]), [-0.7, 1], degree=1, weights=[[np.inf] * 3, [1, np.inf]])
    assert r.u == pytest.approx([-(0.5**0.5), 1])


def test_planted_bernstein_factor():
    u, v, w = planted(5, 7, 9)
    p, q = bernstein_product(u, v), bernstein_product(u, w)
    r = uvgcd.gcd(p, q, basis="bernstein")
    assert r.u == pytest.approx(u / u[np.argmax(abs(u))]) and bernstein_product(r.u, r.w) == pytest.approx(q)
    t = np.linspace(0.05, 0.95, 7)
    num, den, p_of, q_of = (BPoly(f[:, None], [0, 1])(t) for f in (*uvgcd.cancel(p, q, basis="bernstein"), p, q))
    assert num / den == pytest.approx(p_of / q_of) and len(uvgcd.lcm(p, q, basis="bernstein")) == 22


def test_bernstein_roots_with_a_tangency_and_both_ends():
    p = np.ones(1)
    for root in (0, 0.3, 0.3, 1, 2.5):
        p = bernstein_product(p, np.array([-root, 1 - root]))
    r = uvgcd.roots(bernstein_product(p, np.ones(3)), basis="bernstein", interval=(0, 1))
    assert r.values == pytest.approx([0, 0.3, 1]) and r.multiplicities.tolist() == [1, 2, 1]


@pytest.mark.parametrize(
    ("interval", "values"),
    [
        ((-np.inf, np.inf), [-2.2, 0.1, 0.7]),
        ([0.1, 0.7], [0.1, 0.7]),
        (np.array([0.7, 0.7]), [0.7]),
        ((-np.inf, 0), [-2.2]),
        ((1, 5), []),
    ],
)
@pytest.mark.parametrize("kind", [Polynomial, Chebyshev])
@pytest.mark.parametrize("domain", [[-1, 1], [0.7, -3]])
def test_real_roots_in_an_interval(kind, domain, interval, values):
    p = kind.fromroots([-2.2, 0.1, 0.7, 0.7], domain=domain) * (kind.identity(domain=domain) ** 2 + 1)
    for r in (uvgcd.roots(p, interval=interval), uvgcd.roots_batch([p], interval=interval)[0]):
        assert r.values.dtype == float and r.values == pytest.approx(values)
        assert r.multiplicities.tolist() == [1 + (x == 0.7) for x in values]
        assert np.all((interval[0] <= r.values) & (r.values <= interval[1]))


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("power", [1, 2, 3])
def test_every_root_of_a_smooth_function_from_its_end(power, dtype):
    p = Chebyshev.interpolate(lambda x: np.sin(20 * x) ** power, 40 * power + 50, domain=[0, 4])
    r = uvgcd.roots(p.coef.astype(dtype), basis="chebyshev", interval=(-1 if power < 3 else -0.95, 1))
    true = np.pi / 20 * np.arange(power // 3, 26)
    assert 2 * r.values + 2 == pytest.approx(true, abs=1e-12 if dtype is np.float64 else 1e-5)
    assert r.clear and set(r.multiplicities) == {power}


@pytest.mark.parametrize(
    ("p", "basis"),
    [([0, 1e-12, 1, 2.5], "bernstein"), ([-1e-13, 1e-12, 1, 2.5], "bernstein"), ([0.1 + 0.2 - 0.3, 0, 1], None)],
)
def test_a_tangency_at_the_start(p, basis):
    r = uvgcd.roots(p, basis=basis, interval=(0, 1))
    assert r.values.tolist() == [0] and r.multiplicities.tolist() == [2] and r.clear


@pytest.mark.parametrize(
    ("p", "options", "kind", "message"),
    [
        ([1, 1], {"basis": "legendre"}, ValueError, "basis is 'legendre'"),
        ([1, 1], {"basis": 1}, TypeError, "basis must be a string"),
        (Polynomial([1, 1]), {"basis": "bernstein"}, TypeError, "p is a Polynomial"),
        (Chebyshev([1, np.nan]), {}, ValueError, r"p\[1\] is NaN"),
        (Legendre([1, 1], domain=[2, 2]), {}, ValueError, "distinct ends"),
        ([1, 1], {"interval": (1, 0)}, ValueError, "a <= b"),
        ([1, 1], {"interval": (0, np.nan)}, ValueError, "a <= b"),
        ([1, 1], {"interval": 1}, ValueError, "must be a pair"),
        ([1, 1], {"interval": (0, 1j)}, TypeError, "must be real"),
    ],
)
def test_bad_input(p, options, kind, message):
    with pytest.raises(kind, match=message):
        uvgcd.roots(p, **options)
