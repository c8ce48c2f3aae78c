"""Input as people pass it gives the result of a clean array, or an error that names the cause."""

import array
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
import uvgcd
from numpy.polynomial import Chebyshev, Polynomial

P, Q = np.array([2.0, 3, 1]), np.array([3.0, 4, 1])
X, Y = sympy.symbols("x y")
INF, NAN = float("inf"), float("nan")
TAKES_RAGGED = np.lib.NumpyVersion(np.__version__) < "1.24.0"  # as an array of lists


def read_only(values):
    return np.frombuffer(values.tobytes())


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(
    "make",
    [
        lambda: [2, 3, 1],
        lambda: (2.0, 3, True),
        lambda: array.array("i", [2, 3, 1]),
        *(lambda dtype=dtype: P.astype(dtype) for dtype in ("i1", "u8", "f2", "f4", ">f8", ">i4", "g", "O")),
        lambda: np.array([2.0, 9, 3, 9, 1])[::2],
        lambda: np.array([1.0, 3, 2])[::-1],
        lambda: read_only(P),
        lambda: np.frombuffer(b"\0" + P.tobytes(), offset=1),
        lambda: P[None, :],
        lambda: P[:, None],
        lambda: [[2], [3], [1]],
        lambda: np.matrix(P),
        lambda: np.ma.array(P),
        lambda: [Fraction(2), Decimal(3), mpmath.mpf(1)],
        lambda: np.poly1d([1, 3, 2]),
        lambda: Polynomial(P),
        lambda: Polynomial([6, 5, 1], domain=[0, 2]),
        lambda: Chebyshev([2.5, 3, 0.5]),
        lambda: sympy.Poly((X + 1) * (X + 2)),
        lambda: sympy.Poly(X**2 + 3.0 * X + 2),
        lambda: [2, 3, sympy.Integer(1), sympy.Integer(0), sympy.Float(0)],
        lambda: [2, 3, 1, 0, -0.0],
    ],
)
def test_forms_of_a_polynomial(make):
    r = uvgcd.gcd(make(), Q)
    assert (r.u.tolist(), r.v.tolist(), r.w.tolist(), r.u.dtype) == ([1, 1], [2, 1], [3, 1], np.float64)


@pytest.mark.parametrize("size", [1, 2, 9, 128, 129, 2100])
@pytest.mark.parametrize("options", [{}, {"tol": 1e-8, "norm": "relative"}])
def test_short_arrays_take_a_shorter_way_to_the_same_bits(size, options):
    u, v, w = (np.random.default_rng(n).standard_normal(n) for n in (size - size // 2, size // 2 + 1, size // 4 + 1))
    p, q = np.convolve(u, v), np.convolve(u, w)
    assert pickle.dumps(uvgcd.gcd(p, q, **options)) == pickle.dumps(uvgcd.gcd(p.tolist(), q.tolist(), **options))
    if size < 200:
        assert pickle.dumps(uvgcd.roots(p, **options)) == pickle.dumps(uvgcd.roots(p.tolist(), **options))


def test_polynomial_objects_know_their_own_order():
    for p in (np.poly1d([1, 3, 2]), Polynomial(P), sympy.Poly([1, 3, 2], X)):
        assert uvgcd.gcd(p, Q[::-1], order="descending").v.tolist() == [1, 2]


def test_sympy_coefficients_of_any_kind():
    assert uvgcd.roots(sympy.Poly((X - sympy.sqrt(2)) ** 2 / 3, X)).values == pytest.approx([2**0.5])
    assert uvgcd.roots(sympy.Poly(X - sympy.I * sympy.pi, X)).values == pytest.approx([1j * np.pi])
    with pytest.raises(ValueError, match="different variables: x, y"):
        uvgcd.gcd(sympy.Poly(X + 1), sympy.Poly(Y + 1))


def test_big_integers_ranges_and_scalars():
    assert uvgcd.gcd([2 * 10**30, 3 * 10**30, 10**30], Q).degree == 1
    assert uvgcd.gcd([2**63, 2**64], range(1, 3)).u.tolist() == [0.5, 1]
    assert uvgcd.gcd(0, 2 * Q).u.tolist() == Q.tolist()
    assert uvgcd.gcd(np.float32(5), Q).degree == 0


@pytest.mark.parametrize("p", [P.astype("c8"), P.astype(">c16"), P.astype("G"), [Fraction(2), 3, 1 + 0j]])
def test_complex_types_give_complex_results(p):
    r = uvgcd.gcd(p, Q)
    assert r.u.dtype == r.w.dtype == np.complex128 and r.u.tolist() == [1, 1]


def test_complex_type_allows_one_root_of_a_pair():
    p, q = np.array([2.0, 1, 2, 1]), np.array([-3.0, 1, -3, 1])
    assert uvgcd.gcd(p, q, degree=1).distance > 0.1
    assert uvgcd.gcd(p + 0j, q, degree=1).distance < 1e-15


@pytest.mark.parametrize(
    ("q", "kind", "message"),
    [
        ("123", TypeError, "q is text"),
        (b"123", TypeError, "q is text"),
        ([1, "2"], TypeError, r"q\[1\] is text"),
        (np.array(["1", "2"]), TypeError, "q is text"),
        (None, TypeError, "q is a NoneType"),
        ({0: 1, 1: 2}, TypeError, "q is a dict"),
        ({1, 2}, TypeError, "q is a set"),
        ([1, None], TypeError, r"q\[1\] is a NoneType"),
        (np.array([1, 2], "m8[s]"), TypeError, "q has dtype"),
        (np.eye(2), ValueError, "not a matrix"),
        ([[1, 2], [3]], *((TypeError, r"q\[0\] is a list") if TAKES_RAGGED else (ValueError, "unequal lengths"))),
        (np.ma.array([1, 2, 3], mask=[0, 1, 0]), ValueError, r"q\[1\] is masked"),
        ([1, np.ma.masked], ValueError, r"q\[1\] is masked"),
        ([], ValueError, "q has no coefficients"),
        ([1, 2, NAN], ValueError, r"q\[2\] is NaN"),
        ([Decimal("sNaN")], ValueError, r"q\[0\] is NaN"),
        ([complex(0, INF), 1], ValueError, r"q\[0\] is infinite"),
        ([1, 10**400], ValueError, r"q\[1\] is out of the range"),
        ([Fraction(1, 10**400), 1], ValueError, r"q\[0\] is out of the range"),
        ([1, Decimal("1e400")], ValueError, r"q\[1\] is out of the range"),
        (X + 1, TypeError, r"sympy.Poly\(q\)"),
        (sympy.Poly(X + Y), ValueError, "one variable"),
        (sympy.Poly(X + Y, X), TypeError, "symbolic coefficient y"),
        (sympy.Poly(X + 1, modulus=5), ValueError, "finite field"),
        (sympy.Poly(10**400 * X + 1), ValueError, r"q\[1\] is out of the range"),
        (sympy.Poly(X + sympy.exp(-1000), X), ValueError, r"q\[0\] is out of the range"),
        (range(10**12), ValueError, "limit is degree 1000000"),
        (np.broadcast_to(1.0, 10**12), ValueError, "limit is degree 1000000"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_bad_polynomials(q, kind, message):
    with pytest.raises(kind, match=message):
        uvgcd.gcd([0.5, 1], q)  # which is not exact, so that q is rounded


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        ({"tol": -1}, ValueError, "tol is -1"),
        ({"tol": NAN}, ValueError, "tol is NaN"),
        ({"tol": "tight"}, ValueError, "tol is 'tight'"),
        ({"tol": [1e-3]}, TypeError, "tol must be"),
        ({"norm": "max"}, ValueError, "norm is 'max'"),
        ({"norm": 2}, TypeError, "norm must be"),
        ({"order": "up"}, ValueError, "order is 'up'"),
        ({"degree": -1}, ValueError, "degree is -1"),
        ({"degree": 3}, ValueError, "from 0 to 2"),
        ({"degree": 10**30}, ValueError, "from 0 to 2"),
        ({"degree": 1.0}, TypeError, "degree must be an integer"),
        ({"degree": 1, "tol": "auto"}, ValueError, "not both"),
        ({"weights": 3}, TypeError, "weights must be a sequence"),
        ({"weights": [1, 1, 1]}, ValueError, "one for each of the 2"),
        ({"weights": [None, [1, 1]]}, ValueError, r"weights\[1\] has 2 entries, but q has 3"),
        ({"weights": [[1, 0, 1], 1]}, ValueError, r"weights\[0\]\[1\] is 0"),
        ({"weights": [1j, 1]}, TypeError, "must be real"),
        ({"weights": [INF, INF], "degree": 2}, ValueError, "pinned"),
        ({"memory_limit": 1000}, MemoryError, "budget is 1000"),
        ({"memory_limit": 1000, "tol": 1e-12}, MemoryError, "budget is 1000"),
    ],
)
def test_bad_options(options, kind, message):
    with pytest.raises(kind, match=message):
        uvgcd.gcd(P, Q, **options)


def test_messages_use_the_callers_names_and_indices():
    for message, call in {
        r"more\[1\]\[0\] is NaN": lambda: uvgcd.lcm(P, Q, P, [NAN, 1]),
        r"num\[0\] is NaN": lambda: uvgcd.cancel([NAN, 1, 1], Q, order="descending"),
        "den is zero": lambda: uvgcd.partial_fractions(P, [0, 0]),
        "p is zero": lambda: uvgcd.roots([0]),
        r"p\[1\] is NaN": lambda: uvgcd.roots(np.array([1, NAN])),
        "q has no coefficients": lambda: uvgcd.gcd(P, np.empty(0)),
        "every polynomial is zero": lambda: uvgcd.gcd([0], [0]),
        r"c\[1\] is NaN": lambda: uvgcd.bezout(P, Q, [1, NAN]),
        "u is zero": lambda: uvgcd.divide(P, [0, 0]),
        r"a\[0\] is infinite": lambda: uvgcd.signal.residue(P, [INF, 1]),
    }.items():
        with pytest.raises(ValueError, match=message):
            call()


def test_results_do_not_share_memory():
    first = uvgcd.gcd(P, Q), uvgcd.roots(P)
    uvgcd.gcd([5, 7, 1], [1, 9, 1])
    assert (first[0].v.tolist(), first[1].values.tolist(), first[1].multiplicities.tolist()) == (
        [2, 1],
        [-2, -1],
        [1, 1],
    )
    p = np.array([1.0, 2])
    uvgcd.gcd(p, Q).v[:] = 0
    assert p.tolist() == [1, 2]
