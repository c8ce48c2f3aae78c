"""State-space and zero-pole models, and the replacements for SciPy's conversions."""

import control
import numpy as np
import pytest
import uvgcd
from numpy.testing import assert_allclose
from scipy import linalg, signal, sparse

pytestmark = pytest.mark.filterwarnings("ignore::scipy.signal.BadCoefficients")


def assert_same(got, want, atol):
    """assert_allclose with strict=True, which NumPy 1 lacks."""
    got, want = np.asarray(got), np.asarray(want)
    assert (got.shape, got.dtype) == (want.shape, want.dtype)
    assert_allclose(got, want, atol=atol)


def random_model(seed, states, outputs, inputs):
    rng = np.random.default_rng(seed)
    return [
        rng.standard_normal(shape)
        for shape in [(states, states), (states, inputs), (outputs, states), (outputs, inputs)]
    ]


@pytest.mark.parametrize("step", [0, 0.01])
def test_each_channel_is_in_lowest_terms(step):
    first, second = control.ss(control.tf([1, 0.3], [1, 0.7, 2.1])), control.ss(control.tf(1.7, [1, 0.3]))
    model = control.append(second * first, second)
    model = control.ss(model.sample(step) if step else model, inputs=["a", "b"], outputs=["y", "z"], name="plant")
    before = model.A.copy()
    reduced = uvgcd.cancel(model)
    assert isinstance(reduced, control.TransferFunction) and (reduced.dt, reduced.name) == (step, "plant")
    assert (reduced.input_labels, reduced.output_labels) == (["a", "b"], ["y", "z"])
    assert [[len(den) - 1 for den in row] for row in reduced.den] == [[2, 0], [0, 1]]
    assert_allclose(reduced(0.5 + 1j), model(0.5 + 1j), 1e-10)
    assert np.array_equal(model.A, before)


@pytest.mark.parametrize("step", [{}, {"dt": 0.5}])
def test_scipy_outputs_share_their_least_denominator(step):
    model = signal.StateSpace(np.diag([0.1, 0.2, 0.3]), np.ones((3, 1)), [[1e-20, 0, 0], [0, 1, 0]], [[0], [0]], **step)
    reduced = uvgcd.cancel(model)
    assert isinstance(reduced, signal.TransferFunction) and reduced.dt == model.dt
    assert_allclose(reduced.den, [1, -0.3, 0.02])
    assert_allclose(reduced.num, [[1e-20, -0.2e-20], [1, -0.1]])


@pytest.mark.parametrize("seed", range(10))
def test_conversions_agree_with_scipy_on_easy_input(seed):
    a, b, c, d = random_model(seed, 1 + seed % 5, 2, 3)
    for ours, theirs in zip(uvgcd.signal.ss2tf(a, b, c, d, 2), signal.ss2tf(a, b, c, d, 2), strict=True):
        assert_same(ours, theirs, 1e-11)
    num, den = signal.ss2tf(a, b, c[:1], d[:1], input=1)
    theirs = signal.tf2zpk(num[0], 2 * den)
    for (z, p, k), gain in (
        (uvgcd.signal.ss2zpk(a, b, c[0], d[0], input=1), 2),
        (uvgcd.signal.tf2zpk(num, 2 * den), 1),
    ):
        assert_allclose(np.r_[np.poly(z), np.poly(p), k / gain], np.r_[np.poly(theirs[0]), den, theirs[2]], atol=1e-10)
    expansion = uvgcd.partial_fractions(control.ss(a, b, c, d)[0, 1])
    assert_allclose(expansion(1j), c[0] @ np.linalg.solve(1j * np.eye(len(a)) - a, b[:, 1]) + d[0, 1], 1e-10)


def test_other_forms_of_matrices():
    a, b, c, d = random_model(0, 3, 1, 1)
    want = uvgcd.signal.ss2tf(a, b, c, 0)
    for forms in ((sparse.csr_array(a), b, c, None), (np.asfortranarray(a), b.tolist(), c[0], [])):
        assert all(map(np.array_equal, uvgcd.signal.ss2tf(*forms), want))
    assert_allclose(uvgcd.signal.ss2tf(1j * a, b, c, d)[1], np.poly(1j * a))
    assert [f.tolist() for f in uvgcd.signal.ss2tf([], [], [], [[2.5], [0]])] == [[[2.5], [0]], [1]]
    assert (
        uvgcd.cancel(control.ss([], [], [], 2.5)).dcgain()
        == uvgcd.partial_fractions(control.ss([], [], [], 2.5))(1)
        == 2.5
    )


def test_single_precision_matrices_lose_their_hidden_mode():
    basis = np.linalg.qr(random_model(0, 3, 1, 1)[0])[0]
    model = basis @ np.diag([-1, -2, -4]) @ basis.T, basis @ [[1], [1], [0]], np.ones((1, 3)) @ basis.T, [[0]]
    assert_allclose(uvgcd.signal.ss2tf(*map(np.float32, model))[1], [1, 3, 2], 1e-5)


def test_roots_that_coefficients_cannot_hold():
    poles = np.exp(-1e-5 * np.arange(60.0, 0, -1))
    _, found, _ = uvgcd.signal.ss2zpk(np.diag(poles), np.ones((60, 1)), np.ones(60), 0)
    assert np.array_equal(found, poles)


def test_zeros_and_poles():
    z, p, k = signal.ellip(8, 1, 60, 0.001, output="zpk")
    given = signal.ZerosPolesGain(np.r_[0.5j, z], np.r_[p, 0.5j + 1e-12], k, dt=0.5)
    reduced = uvgcd.cancel(given)
    assert type(reduced) is type(given) and (reduced.dt, reduced.gain, len(given.poles)) == (0.5, k, 9)
    assert np.array_equal(reduced.zeros, z) and np.array_equal(reduced.poles, p)
    omega, response = signal.freqz_zpk(z, p, k, [0.001, 0.003])
    assert_allclose(uvgcd.partial_fractions(reduced)(np.exp(1j * omega)), response, 1e-9)
    near = signal.ZerosPolesGain([-1.0001, -5, -6], [-1, -2], 4)
    assert uvgcd.cancel(near, tol=1e-3).poles.tolist() == [-2]
    assert_allclose(uvgcd.partial_fractions(near, order="descending").polynomial, [4, 36.0004])


def test_multiple_roots_make_clean_sections():
    sections = signal.zpk2sos(*uvgcd.signal.tf2zpk(*signal.butter(8, 0.3)))
    assert_allclose(sections, signal.butter(8, 0.3, output="sos"), 1e-9)


@pytest.mark.parametrize("divisor", [[1, -2.5, 1], [0, 0.5, 1j, 0]])
def test_deconvolution_is_least_squares(divisor):
    samples = np.r_[0, 0, np.random.default_rng(0).standard_normal(40), 0, 0, 0]
    matrix = linalg.convolution_matrix(divisor, len(samples) - len(divisor) + 1)
    quotient, remainder = uvgcd.signal.deconvolve(samples, divisor)
    assert_same(quotient, np.linalg.lstsq(matrix, samples, rcond=None)[0], 1e-13)
    assert_allclose(matrix @ quotient + remainder, samples, atol=1e-14)
    assert [f.tolist() for f in uvgcd.signal.deconvolve([1, 2], divisor)] == [[], [1, 2]]
    assert [f.tolist() for f in uvgcd.signal.deconvolve([0] * len(divisor), divisor)] == [[0], [0] * len(divisor)]


def test_bad_models():
    a, b, c, d = random_model(0, 3, 2, 2)
    for message, call in {
        r"A has shape \(3, 2\)": lambda: uvgcd.signal.ss2tf(a[:, :2], b, c, d),
        r"B has shape \(2, 2\); with 3 states": lambda: uvgcd.signal.ss2tf(a, b[:2], c, d),
        r"D has shape \(1, 1\)": lambda: uvgcd.signal.ss2tf(a, b, c, 1),
        r"B\[0, 1\] is NaN": lambda: uvgcd.cancel(control.ss(a, b * [1, np.nan], c, d)),
        "input is 2": lambda: uvgcd.signal.ss2tf(a, b, c, d, 2),
        "0 outputs": lambda: uvgcd.signal.ss2tf(a, b, [], []),
        "C has 2 rows": lambda: uvgcd.signal.ss2zpk(a, b, c, d),
        "100000 states, and the limit is 500": lambda: uvgcd.signal.ss2tf(sparse.eye(10**5), 1, 1, 0),
        "2 inputs, and SciPy": lambda: uvgcd.cancel(signal.StateSpace(a, b, c, d)),
        "pass one of each": lambda: uvgcd.partial_fractions(control.ss(a, b, c, d)),
        "takes no degree": lambda: uvgcd.cancel(control.ss(a, b, c, d), degree=1),
        r"poles\[1\] is NaN": lambda: uvgcd.cancel(signal.ZerosPolesGain([1], [2, np.nan], 1)),
        "needs a number for tol": lambda: uvgcd.cancel(signal.ZerosPolesGain([1], [2], 1), tol="auto"),
        "divisor is zero": lambda: uvgcd.signal.deconvolve([1, 2], [0]),
        r"a\[1\] is infinite": lambda: uvgcd.signal.tf2zpk([1], [1, np.inf]),
    }.items():
        with pytest.raises(ValueError, match=message):
            call()
