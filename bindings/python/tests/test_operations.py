import doctest
import pickle
import re
import sys
from pathlib import Path

import mpmath
import numpy as np
import pytest
import uvgcd
from matplotlib import pyplot
from scipy import signal


def test_docstring_examples():
    names = [name for name in sys.modules if name.split(".")[0] == "uvgcd"]
    outcomes = [doctest.testmod(sys.modules[name]) for name in names]
    assert sum(o.attempted for o in outcomes) >= 10 and not any(o.failed for o in outcomes)


def test_results_print_and_pickle():
    for result, text in (
        (uvgcd.gcd([2, 3, 1], [3, 4, 1]), "     degree: 1\n          u: [1., 1.]"),
        (uvgcd.gcd([2, 3, 1], [3, 4, 1], [1, 1]), "cofactors: [2., 1.]"),
        (uvgcd.roots([1, 2, 1]), "multiplicities: [2]"),
        (uvgcd.partial_fractions([1], [1, 2, 1]), "residues: [0., 1.]"),
        (uvgcd.gcd_batch([[1, 1], [np.nan]], [[2, 2], [1]]), "failed: [1]"),
        (uvgcd.roots_batch([[1, 2, 1], [np.nan]]), "counts: [1, 0]"),
        (uvgcd.gcd_batch([np.polynomial.Chebyshev([1, 1, 1])], [[1]]), "degree: [0]"),
    ):
        stored = pickle.dumps(result)
        assert text in repr(result) and repr(pickle.loads(stored)) == repr(result)
        assert b"uvgcd._" not in stored and re.search(r"clear: \[? ?True", repr(result))


class AnyNumPy(pickle.Unpickler):
    """The files were written under NumPy 2, which renamed numpy.core."""

    def find_class(self, module, name):
        is_old = np.__version__.startswith("1.")
        return super().find_class(module.replace("numpy._core", "numpy.core") if is_old else module, name)


def results_of(version):
    with Path(__file__).with_name(f"results-{version}.pickle").open("rb") as file:
        return AnyNumPy(file).load()


def test_pickles_of_version_1_0_load():
    gcd, roots, fractions, batch = results_of("1.0")
    for r in (gcd, batch[0]):
        assert (r.u.tolist(), r.v.tolist(), r.w.tolist(), r.distance) == ([1, 1], [2, 1], [3, 1], 0)
    assert (roots.values.tolist(), roots.multiplicities.tolist()) == ([-1], [2])
    assert (fractions.poles.tolist(), fractions.residues[0].tolist()) == ([-1], [1, 2])
    assert batch.degree.tolist() == [1, -1] and "NaN" in str(batch.errors[1])
    assert all(r.clear is None and "clear: None" in repr(r) for r in (gcd, roots, fractions, batch, batch[0]))
    assert gcd.lower_bound is batch.lower_bound is batch[0].lower_bound is None and fractions(0) == 3
    assert roots.radii is None


def test_an_old_expansion_does_not_guess_its_order():
    fractions = results_of("1.0")[2]
    fractions.polynomial = np.array([1.0, 2])
    with pytest.raises(ValueError, match=r"set \.order = 'descending' if partial_fractions was given that order"):
        fractions(0)
    fractions.order = "decreasing"
    with pytest.raises(ValueError, match="order is 'decreasing'"):
        fractions(0)
    fractions.order = "descending"
    assert fractions(0) == 5


@pytest.mark.parametrize(("polynomial", "at_3"), [([0, 1, 2], 21), ([2, 1, 0], 21), ([2, 1, 2], 23)])
def test_an_old_expansion_needs_no_order_that_its_polynomial_shows(polynomial, at_3):
    fractions = results_of("1.0")[2]
    fractions.polynomial = np.array(polynomial, float)
    assert fractions(3) == at_3 + 1 / 4 + 2 / 4**2 and fractions.order is None


def test_pickles_of_version_1_1_load():
    gcd, roots, fractions, division, batch, roots_batch = results_of("1.1")
    for r in (gcd, batch[0], batch[2]):
        assert [*r.u, *r.v, *r.w] == pytest.approx([1, 1, 2, 1, 3, 1]) and r.clear is True and r.lower_bound > 0
    for r in (roots, roots_batch[0]):
        assert (r.values.tolist(), r.multiplicities.tolist(), r.clear) == ([-1], [2], True)
    assert fractions(1) == 0.5 and fractions.clear and division.quotient.tolist() == [2, 1]
    assert batch.clear.tolist() == [True, False, True] and "NaN" in str(batch.errors[1])
    assert roots_batch.multiplicities.tolist() == [[2, 0], [0, 0]] and "NaN" in str(roots_batch.errors[1])
    assert roots.radii is roots_batch.radii is roots_batch[0].radii is None


def test_pickles_of_version_1_2_load():
    gcd, doubles, fractions, series, roots_batch = results_of("1.2")
    assert (gcd.u.tolist(), gcd.distance, gcd.clear) == ([1, 1], 0, True)
    # Each stands for two roots that lie 2**-25 from it. Its radius had not been asked for.
    for r in (doubles, fractions, series, roots_batch[0], roots_batch[2]):
        assert r.multiplicities.tolist() == [2] and r.radii == pytest.approx([2**-25], rel=1e-6)
    assert np.isnan(roots_batch.radii[1]).all() and "NaN" in str(roots_batch.errors[1])


def test_pickles_of_version_1_3_load():
    report, channels, gcd, roots = results_of("1.3")
    assert report.removed == pytest.approx([2]) and 0 < report.distance < 1e-5 and report.clear is True
    assert [[r.removed.tolist() for r in row] for row in channels] == [[[-1], []]]
    assert gcd.u == np.poly1d([1, 1]) and gcd.w == np.poly1d([1, 3]) and gcd.degree == 1
    assert roots.multiplicities.tolist() == [2] and roots.radii == pytest.approx([2**-25], rel=1e-6)


def test_results_can_be_built_as_in_version_1_0():
    one = np.ones(1)
    assert uvgcd.GCDResult(one, (one, one), 0.0, 1.0).lower_bound is uvgcd.RootsResult(one, one, 0.0, 1.0).clear is None


def test_a_pinned_denominator_stays_monic():
    num, den = [2.02, 3.01, 0.99], [2.97, 4.03, 1]
    r = uvgcd.gcd(num, den, tol=3, weights=[100, [100, 100, np.inf]])
    product = np.convolve(r.u, r.w)
    assert r.degree == 1 and product[-1] == 1
    assert r.distance == pytest.approx(100 * np.linalg.norm(np.r_[np.convolve(r.u, r.v) - num, product - den]))


@pytest.mark.parametrize("degree", [5, 60, 1000])
def test_simple_roots_are_as_accurate_as_numpys(degree):
    p = np.random.default_rng(degree).standard_normal(degree + 1)

    def worst_error(values):
        """By a Newton step in 40 digits, on a sample."""
        worst = 0
        with mpmath.workdps(40):
            for z in map(mpmath.mpc, values):
                value = slope = 0
                for c in p[::-1].tolist():
                    value, slope = value * z + c, slope * z + value
                worst = max(worst, abs(value / slope / z))
        return worst

    sample = slice(None, None, 1 + degree // 25)
    r = uvgcd.roots(p)
    assert r.multiplicities.tolist() == [1] * degree
    assert worst_error(r.values[sample]) <= min(3e-16, worst_error(np.sort(np.roots(p[::-1]))[sample]))


def test_partial_fractions_agree_with_scipy():
    num, den = [1, 0, 2, 5, 1, 3, 1], np.poly([-1, -1, -3, 2j, -2j])
    residues, poles, polynomial = signal.residue(num, den)
    r = uvgcd.partial_fractions(num, den, order="descending")
    assert np.allclose(r.polynomial, polynomial)
    for pole, row in zip(r.poles, r.residues, strict=True):
        assert np.allclose(row, residues[abs(poles - pole) < 1e-3])


def test_constants_have_no_roots_or_poles():
    assert uvgcd.roots(3).values.shape == (0,)
    r = uvgcd.partial_fractions([2, 4], [2])
    assert r.residues == () and r.polynomial.tolist() == [1, 2]


@pytest.mark.parametrize("tol", [0.005, "auto", 0])
def test_plot(tol):
    p, q = [2.01, -1, -2, 1], [2.39, -1.6, -1.8, 1]
    axes = uvgcd.plot_distances(p, q, tol=tol, norm="absolute")
    assert np.array_equal(axes.lines[0].get_ydata()[1:], uvgcd.distances(p, q, norm="absolute")[1:])
    assert axes.lines[-1].get_xdata() == [uvgcd.gcd(p, q, tol=tol, norm="absolute").degree]
    assert axes.get_yscale() == "log" and len(axes.lines) == 3 + (tol == 0.005)
    pyplot.close(axes.figure)


@pytest.mark.parametrize(("q", "label"), [([3, 4, 1], "tol = 1e-06"), (np.array([3, 4, 1]) / 7, "tol = 1e-12")])
def test_the_plot_draws_the_default_tolerance_of_single_precision(q, label):
    axes = uvgcd.plot_distances(np.float32([0.2, 0.3, 0.1]), q)
    assert label in [line.get_label() for line in axes.lines]
    pyplot.close(axes.figure)


def test_the_plot_marks_a_declined_degree():
    b, a = signal.butter(5, 0.002, "high")
    axes = uvgcd.plot_distances(b, a, order="descending")
    marks = {line.get_label(): list(line.get_xdata()) for line in axes.lines}
    assert marks["declined: not clear"] == [uvgcd.gcd(b, a, tol=1e-12, order="descending").degree]
    assert marks["degree 0"] == [0] and "tol = 1e-12" in marks
    pyplot.close(axes.figure)
