"""Division, Bézout's equation and the value of an expansion, held to exact arithmetic."""

import pickle
from fractions import Fraction

import control
import numpy as np
import pytest
import sympy
import uvgcd
from numpy.polynomial.polynomial import polyadd, polydiv, polyfromroots, polyval
from scipy.linalg import convolution_matrix

X = sympy.Symbol("x")


def ascending(poly):
    return [float(c) for c in reversed(poly.all_coeffs())]


def test_division_is_stable_where_long_division_is_not():
    u, v = polyfromroots([0.1, 10.3]), np.random.default_rng(0).standard_normal(40)
    p = np.convolve(u, v)
    r = uvgcd.divide(p, u)
    assert r.quotient == pytest.approx(v, abs=1e-14) and r.distance < 1e-15
    assert abs(polydiv(p, u)[0] - v).max() > 1


@pytest.mark.parametrize("unit", [0, 1j])
def test_division_is_least_squares(unit):
    rng = np.random.default_rng(1)
    p, u = (rng.standard_normal(n) + unit * rng.standard_normal(n) for n in (12, 4))
    quotient, squares, *_ = np.linalg.lstsq(convolution_matrix(u, 9), p, rcond=None)
    r = uvgcd.divide(p[::-1], u[::-1], norm="absolute", order="descending")
    assert r.quotient[::-1] == pytest.approx(quotient) and r.distance == pytest.approx(squares[0] ** 0.5)
    assert repr(pickle.loads(pickle.dumps(r))) == repr(r) and "quotient: [" in repr(r)


def test_a_divisor_of_higher_degree():
    r = uvgcd.divide([3, 4], [1, 1, 1], norm="absolute")
    assert (r.quotient.tolist(), r.distance) == ([0], pytest.approx(5))


@pytest.mark.parametrize("seed", range(6))
def test_bezout_agrees_with_the_exact_extended_gcd(seed):
    rng = np.random.default_rng(seed)
    u, v, w = (sympy.Poly([1, *rng.integers(-9, 10, n).tolist()], X, domain="QQ") for n in (seed % 3, 4, 3))
    x, y, _ = sympy.gcdex(u * v, u * w)
    for got, want in zip(uvgcd.bezout(u * v, u * w), (x, y), strict=True):
        assert got == pytest.approx(ascending(want), rel=1e-9, abs=1e-14)


def test_bezout_with_a_long_right_hand_side():
    u, v, w, m = (np.random.default_rng(n).standard_normal(n) for n in (3, 4, 5, 14))
    p, q, c = (np.convolve(u, f) for f in (v, w, m))
    x, y = uvgcd.bezout(p, q, c)
    assert len(y) < len(v) and polyadd(np.convolve(p, x), np.convolve(q, y)) == pytest.approx(c, abs=1e-11)


def test_bezout_places_poles():
    num, den, poles = [1, 2], np.poly([1, -3, 0]), [-6, -5, -4, -2 - 1j, -2 + 1j]
    x, y = uvgcd.bezout(den, num, np.poly(poles), order="descending")
    closed = control.feedback(control.tf(num, den) * control.tf(y, x))
    assert np.sort_complex(closed.poles()) == pytest.approx(poles) and len(y) <= len(x)


def test_bezout_says_when_there_is_no_solution():
    with pytest.raises(ValueError, match="divi"):
        uvgcd.bezout([2, 3, 1], [3, 4, 1], [5, 1])


@pytest.mark.parametrize("order", ["ascending", "descending"])
def test_the_value_of_an_expansion(order):
    num, den = [3, -1, 4, 1, -5, 9, 2, 6, 5], np.convolve([1, 3, 3, 1], [5, 2, 1])
    step = 1 if order == "ascending" else -1
    expansion = uvgcd.partial_fractions(num[::step], den[::step], order=order)
    x = Fraction(3, 4)
    exact = sum(c * x**i for i, c in enumerate(num)) / sum(int(c) * x**i for i, c in enumerate(den))
    for value in (expansion(x), expansion(0.75), pickle.loads(pickle.dumps(expansion))(np.float32(0.75))):
        assert isinstance(value, float) and value == pytest.approx(exact, rel=1e-12)
    grid = (np.arange(6).reshape(2, 3) + 1j).T
    assert expansion(grid) == pytest.approx(polyval(grid, num) / polyval(grid, den), rel=1e-12)
    assert expansion([]).shape == (0,) and not np.isfinite(expansion(-1))


def test_expansions_made_by_hand():
    assert uvgcd.PartialFractions(np.array([1j]), np.array([1]), (np.array([2]),), np.array([1, 1]))(1) == 3 + 1j
    assert uvgcd.partial_fractions([2, 4], [2])(3) == 7
    with pytest.raises(ValueError, match="2 poles and 1 rows"):
        uvgcd.PartialFractions(np.array([1, 2]), np.array([1, 1]), (np.array([2]),), np.array([0]))(0)
    with pytest.raises(TypeError, match="x is text"):
        uvgcd.partial_fractions([1], [1, 1])("1")
