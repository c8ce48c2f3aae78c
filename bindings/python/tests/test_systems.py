"""Transfer functions of python-control and SciPy, held to those libraries' own frequency responses."""

import control
import numpy as np
import pytest
import uvgcd
from scipy import signal

S = 1j * np.geomspace(0.01, 100, 30)


def orders(system):
    return [[len(den) - 1 for den in row] for row in system.den]


@pytest.mark.parametrize("dt", [0, 0.1, True, None])
def test_control_keeps_its_time_step_and_names(dt):
    system = control.tf(
        2 * np.poly([0.3, 0.5]), np.poly([0.3, 0.7, -0.1]), dt, inputs="volts", outputs="rpm", name="motor"
    )
    before = system.num[0][0].copy()
    reduced = uvgcd.cancel(system)
    assert type(reduced) is control.TransferFunction and orders(reduced) == [[2]]
    assert reduced.dt is dt or reduced.dt == dt == system.dt
    assert (reduced.input_labels, reduced.output_labels, reduced.name) == (["volts"], ["rpm"], "motor")
    assert reduced(S) == pytest.approx(system(S), rel=1e-13) and np.array_equal(system.num[0][0], before)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("derive", [lambda system: system, lambda system: system.copy()])
def test_an_automatic_name_is_not_copied(derive):
    system = derive(control.tf(np.poly([-1]), np.poly([-1, -2])))
    reduced = uvgcd.cancel(system)
    series = control.interconnect([system, reduced], [[(1, 0), (0, 0)]], inplist=[(0, 0)], outlist=[(1, 0)])
    assert reduced.name != system.name and series(S) == pytest.approx(1 / (S + 2) ** 2, rel=1e-12)


@pytest.mark.skipif(control.__version__.startswith("0.9."), reason="its tf() of a MIMO model needs Slycot")
def test_control_mimo_from_state_space():
    """Each entry of a diagonal model sees only some of its modes, and one sees none."""
    b, c = [[1, 0], [1, 1], [0, 1]], [[1, 1, 0], [0, 0, 1], [1, 1, 1]]
    model = control.ss(np.diag([-1.0, -2.5, -7]), b, c, 0, inputs=["a", "b"], outputs=["x", "y", "z"])
    reduced = uvgcd.cancel(control.tf(model))
    assert orders(reduced) == [[2, 1], [0, 1], [2, 2]]
    assert (reduced.input_labels, reduced.output_labels) == (["a", "b"], ["x", "y", "z"])
    assert reduced(S) == pytest.approx(model(S), rel=1e-12, abs=1e-14)


def test_a_closed_loop_multiplied_out():
    loop = control.tf([3, 1.7], np.poly([0, -0.4, -2.2 + 1j, -2.2 - 1j]).real)
    reduced = uvgcd.cancel(loop / (1 + loop))
    assert orders(reduced) == [[4]] and reduced(S) == pytest.approx(control.feedback(loop)(S), rel=1e-12)


def test_a_mimo_system_warns_once_and_names_the_entry():
    b, a = signal.butter(5, 0.002, "high")
    with pytest.warns(uvgcd.AmbiguityWarning, match=r"system\[0, 1\] \(and 1 more\): declined") as caught:
        uvgcd.cancel(control.tf([[[1], b, b]], [[[1, 1], a, a]], 0.1))
    assert len(caught) == 1


@pytest.mark.parametrize("options", [{}, {"dt": 0.25}, {"dt": True}])
def test_scipy_keeps_its_type_and_time_step(options):
    system = signal.TransferFunction(3 * np.poly([0.3, 0.5]), np.poly([0.3, 0.7, -0.1]), **options)
    reduced = uvgcd.cancel(system)
    assert type(reduced) is type(system) and reduced.dt == system.dt and (len(reduced.den), len(system.den)) == (3, 4)
    w = np.linspace(0.1, 3, 20)
    assert reduced.freqresp(w)[1] == pytest.approx(system.freqresp(w)[1], rel=1e-13)


def test_scipy_keeps_a_tiny_gain():
    system = signal.TransferFunction([1], np.poly([-1, -2, -3]))
    system.num = 1e-16 * np.poly([-1, -5])
    assert uvgcd.cancel(system).num == pytest.approx([1e-16, 5e-16], rel=1e-13, abs=0)


def test_scipy_outputs_go_on_sharing_a_denominator():
    rows = [np.poly([-0.1, -2]), np.r_[0, 4 * np.poly([-0.1])], np.zeros(3)]
    reduced = uvgcd.cancel(signal.TransferFunction(rows, np.poly([-0.1, -2, -3])))
    assert reduced.num == pytest.approx(np.array([[1, 2], [0, 4], [0, 0]])) and reduced.den == pytest.approx([1, 5, 6])


@pytest.mark.filterwarnings("ignore::uvgcd.AmbiguityWarning")
@pytest.mark.parametrize("edges", [(0.1, 0.1005), (0.3, 0.3002), (0.01, 0.012)])
def test_several_outputs_are_judged_as_strictly_as_one(edges):
    b, a = signal.ellip(3, 1, 50, edges, "bandstop")
    assert len(uvgcd.cancel(signal.dlti([b, 2 * b], a)).den) == len(uvgcd.cancel(signal.dlti(b, a)).den) == len(a)


@pytest.mark.parametrize("make", [control.tf, signal.TransferFunction])
def test_options_and_partial_fractions(make):
    system = make(np.poly([-1.001, -5]), np.poly([-1, -2, -2]))
    for options in ({"degree": 1}, {"tol": 1e-3}, {"tol": 3, "weights": [1000, [np.inf, 1000, 1000, 1000]]}):
        assert np.sort_complex(np.roots(np.ravel(uvgcd.cancel(system, **options).den))) == pytest.approx(
            [-2, -2], abs=0.2
        )
    expansion = uvgcd.partial_fractions(system)
    assert expansion.multiplicities.tolist() == [2, 1]
    assert expansion(S) == pytest.approx((S + 1.001) * (S + 5) / (S + 1) / (S + 2) ** 2, rel=1e-12)


@pytest.mark.parametrize("function", [uvgcd.cancel, uvgcd.partial_fractions])
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([control.frd([1, 2], [1, 2])], "FrequencyResponseData is no TransferFunction"),
        ([[1, 2]], "den is missing"),
        ([control.tf(1, [1, 1]), [1, 1]], "num is a system"),
        ([[1], signal.lti(1, [1, 1])], "den is a system"),
    ],
)
def test_other_objects_are_refused(function, arguments, message):
    with pytest.raises(TypeError, match=message):
        function(*arguments)


def test_bad_systems():
    mimo = control.tf([[[1, 1], [1]]], [[[1, 1], [1, 2]]])
    for message, call in {
        r"system\[i, j\]": lambda: uvgcd.partial_fractions(mimo),
        "2 outputs": lambda: uvgcd.partial_fractions(signal.lti([[1], [2]], [1, 1])),
        r"system\[0, 1\]: degree is 1": lambda: uvgcd.cancel(mimo, degree=1),
        r"system.num\[1\] is NaN": lambda: uvgcd.cancel(control.tf([1, np.nan], [1, 1])),
        "is in powers": lambda: uvgcd.cancel(mimo, basis="chebyshev"),
    }.items():
        with pytest.raises(ValueError, match=message):
            call()


def test_no_other_package_is_imported(run_python):
    program = """
import sys, uvgcd
uvgcd.signal.residue([1], (1, 2, 1)), uvgcd.cancel([1, 1], (2, 2))
print([name for name in ("scipy", "control", "sympy", "matplotlib") if name in sys.modules])
"""
    assert run_python("-c", program) == "[]\n"
