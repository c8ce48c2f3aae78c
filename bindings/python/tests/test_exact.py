"""Exact input, and radii. SymPy and mpmath are the oracles."""

import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
import uvgcd
from numpy.polynomial import Chebyshev, Legendre, Polynomial

X = sympy.Symbol("x")
N = 2**27
NEIGHBOURS = [N * N - 1, -2 * N, 1]  # its nearest doubles have the double root N


def with_roots(*values):
    return sympy.Poly(sympy.prod(X - z for z in values), X)


def ascending(poly):
    return [Fraction(c.p, c.q) for c in reversed(poly.all_coeffs())]


@pytest.mark.parametrize(
    "p",
    [
        NEIGHBOURS,
        tuple(NEIGHBOURS),
        [NEIGHBOURS],
        np.array(NEIGHBOURS),
        np.array(NEIGHBOURS, object),
        np.r_[NEIGHBOURS, np.zeros(60, int)],
        [N * N - 1, -2.0 * N, 1.0],
        (N * N - 1, -2.0 * N, 1 + 0j),
        [np.uint64(N * N - 1), np.int32(-2 * N), True],
        [N * N - 1, Decimal(-2 * N), mpmath.mpf(1)],
        [Fraction(c, 7) for c in NEIGHBOURS],
        [c * 10**5000 for c in NEIGHBOURS],
        [sympy.Rational(c, 3) * (1 + sympy.I) for c in NEIGHBOURS],
        np.poly1d(NEIGHBOURS[::-1]),
        Polynomial(np.array(NEIGHBOURS, object)),
        with_roots(N - 1, N + 1),
    ],
    ids=lambda p: type(p).__name__,
)
def test_exact_types_keep_their_digits(p):
    before = copy.deepcopy(p)
    for r in (uvgcd.roots(p), uvgcd.roots_batch([[1.5, 1], p])[1]):
        assert (r.values.tolist(), r.clear, r.distance) == ([N - 1, N + 1], True, 0) and max(r.radii) < 1e-15
    rounded = uvgcd.roots(NEIGHBOURS, tol=1e-12)
    assert rounded.multiplicities.tolist() == [2] and rounded.radii == pytest.approx([1])
    assert np.array_equal(p, before)


def test_integer_tables_keep_their_digits():
    table = np.array([NEIGHBOURS, [2, -3, 1]])
    assert uvgcd.roots_batch(table).values.tolist() == [[N - 1, N + 1], [1, 2]]
    assert uvgcd.gcd_batch(table[:, ::-1], np.array([[1, -N], [1, -2]]), order="descending").degree.tolist() == [0, 1]


def test_one_inexact_number_makes_the_problem_inexact():
    p, whole = [-(2**53 + 1), 1], [-(2**40), 1]
    assert uvgcd.gcd(p, [-(2**53), 1]).degree == 0
    assert uvgcd.gcd(p, [-(2.0**53), 1]).degree == uvgcd.gcd(p, [-(2**52), 0.5]).degree == 1
    assert uvgcd.gcd(p, [-(2**52), 0.5], tol="exact").degree == 0
    assert uvgcd.gcd(p, [-(2**53), 1], weights=[None, None]).degree == 0
    near = np.array([-(2.0**50) - 1, 2**10])
    assert uvgcd.gcd(near, whole).degree == 0 and uvgcd.gcd(near, np.float32(whole)).degree == 1
    assert uvgcd.gcd_batch(near[None], np.float32([whole])).degree == 1


@pytest.mark.parametrize("kind", [Decimal, mpmath.mpf, sympy.Float])
def test_long_floats_are_rounded_and_a_warning_says_so(kind):
    wilkinson = [int(c) for c in ascending(with_roots(*range(1, 21)))]
    with mpmath.workdps(40):
        p = [kind(str(c)) for c in wilkinson]
    with pytest.warns(uvgcd.AmbiguityWarning, match="Digits were dropped"):
        r = uvgcd.roots(p)
    assert np.all(r.radii >= abs(r.values - np.arange(1, 21))) and 1e-5 < max(r.radii) < 1e-2
    with pytest.warns(uvgcd.AmbiguityWarning, match="takes it$"):
        uvgcd.roots(np.array(wilkinson, float))
    assert np.array_equal(
        uvgcd.roots(p, tol="exact").values, uvgcd.roots(np.array(wilkinson, float), tol="exact").values
    )


@pytest.mark.parametrize("seed", range(10))
def test_planted_factors(seed):
    rng = np.random.default_rng(seed)
    unit = sympy.Rational(1, 10 ** int(rng.integers(25))) * (1 + seed % 2 * sympy.I)
    z = [7 + unit * int(k) for k in rng.permutation(12)]
    u, v, w = with_roots(*z[:2], z[0]), with_roots(*z[2:6]), with_roots(*z[6:9], z[1])

    def doubles(poly):
        parts = (c.as_real_imag() for c in poly.all_coeffs())
        return [complex(*(Fraction(part.p, part.q) for part in both)) for both in parts]

    r = uvgcd.gcd(u * v, u * w, order="descending")
    found = r.u, r.w, uvgcd.lcm(u * v, u * w, order="descending"), *uvgcd.cancel(u * v, u * w, order="descending")
    assert [f.tolist() for f in found] == [doubles(f) for f in (u, w, u * v * w, v, w)]
    assert sorted(uvgcd.roots(u * u * w).multiplicities) == [1, 1, 1, 3, 4]


def test_residues_of_wilkinsons_polynomial():
    den = ascending(with_roots(*range(1, 26)))
    right = [1 / math.prod(i - j for j in range(1, 26) if j != i) for i in range(1, 26)]
    assert np.concatenate(uvgcd.partial_fractions([1], den).residues).tolist() == right
    assert uvgcd.signal.residue([1], den[::-1])[0].tolist() == right


@pytest.mark.parametrize(
    ("p", "options", "kind", "message"),
    [
        ([1, 10**100_001], {}, ValueError, r"p\[1\] is past the limit of 100000 digits"),
        ([1, Fraction(1, 10**100_001), 1], {"order": "descending"}, ValueError, r"p\[1\] is past the limit"),
        ([1 << 330_000] * 10**5, {}, ValueError, "past the limit of 100000000 digits in all"),
        ([10**400, 1], {}, ValueError, "a root lies beyond the range"),
        ([10**400, 1], {"tol": 1e-9}, ValueError, r"p\[0\] is out of the range"),
        ([10**400, 0.5], {}, ValueError, r"p\[0\] is out of the range"),
        ([2**60, Decimal("1e999999999")], {}, ValueError, r"p\[1\] is out of the range"),
        ([2**60, Decimal("1e-999999999")], {"tol": "exact"}, ValueError, r"p\[1\] is out of the range"),
        ([2**60, math.nan], {}, ValueError, r"p\[1\] is NaN"),
        ([2**60, math.inf], {"tol": "exact"}, ValueError, r"p\[1\] is infinite"),
        ([2**60, None], {"tol": "exact"}, TypeError, r"p\[1\] is a NoneType"),
        ([2**60, X], {}, TypeError, r"p\[1\] is a Symbol"),
        ([1, 1], {"tol": "exact", "basis": "chebyshev"}, ValueError, "only the power basis"),
        ([10**9000, 1, 10**9000], {"memory_limit": 30_000}, MemoryError, "budget is 30000"),
    ],
    ids=range(14),
)
def test_bad_exact_input(p, options, kind, message):
    with pytest.raises(kind, match=message):
        uvgcd.roots(p, **options)
    if len(p) < 10:
        with pytest.raises(kind, match=message.replace(r"p\[", r"ps\[0\]\[")):
            uvgcd.roots_batch([p], **options)[0]


def test_what_has_no_exact_form():
    with pytest.raises(ValueError, match="either degree or tol='exact'"):
        uvgcd.gcd([1, 1], [1, 1], tol="exact", degree=1)
    with pytest.raises(ValueError, match="no exact form"):
        uvgcd.bezout([1, 1], [2, 1], tol="exact")
    assert uvgcd.divide([Fraction(1, 3), 2**60], [1]).quotient.tolist() == [1 / 3, 2**60]
    assert uvgcd.bezout([Fraction(1, 2), 1], [1, 1])[0] == pytest.approx([-2])


@pytest.mark.parametrize("seed", range(6))
def test_radii_reach_the_roots_of_a_series_on_its_own_domain(seed):
    rng = np.random.default_rng(seed)
    a, double, other = rng.uniform(1, 2, 3)
    series = Chebyshev.fromroots([double, double, -other], domain=[-a, 5])
    with mpmath.workdps(60):
        c = [mpmath.mpf(x) for x in series.coef]
        in_t = mpmath.polyroots([4 * c[3], 2 * c[2], c[1] - 3 * c[3], c[0] - c[2]], maxsteps=500, extraprec=400)
        truth = [(5 - mpmath.mpf(a) + (5 + mpmath.mpf(a)) * t) / 2 for t in in_t]
        for r in (uvgcd.roots(series), uvgcd.roots_batch([series])[0]):
            assert r.multiplicities.tolist() == [1, 2]
            for z, m, radius in zip(r.values, r.multiplicities, r.radii, strict=True):
                least = sorted(abs(x - z) for x in truth)[m - 1]
                assert least <= radius < 1.01 * least + 1e-14


def test_radii_claim_nothing_of_a_converted_series():
    for series in (Legendre([1, 2, 3]), Polynomial([1, 2, 3], domain=[0, 1])):
        assert uvgcd.roots(series).radii.tolist() == [np.inf] * 2


def test_radii_are_of_the_data_as_it_was():
    table = np.array([[0.25 - 2.0**-50, -1, 1], [np.nan, 0, 0], [-1, 1, 0]])
    single, batch = uvgcd.roots(table[0]), uvgcd.roots_batch(table)
    table[:] = 1
    for r in (single, pickle.loads(pickle.dumps(single))):
        assert r.radii == pytest.approx([2**-25])
    want = np.array([[2**-25, np.nan], [np.nan, np.nan], [0, np.nan]])
    assert pickle.loads(pickle.dumps(batch)).radii == pytest.approx(want, nan_ok=True)


def test_single_precision_beside_long_integers():
    single, long = np.float32([0.51, -2, 1]), [-3 * 2**60, 10 * 2**60]
    assert uvgcd.gcd(single, long).degree == 1
    x, y = uvgcd.bezout(single, long)
    assert len(x) == len(y) == 1  # as for a common factor of degree 1
