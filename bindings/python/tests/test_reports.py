"""The inputs in reports.json come from public bug reports against other tools. Their answers are model-derived.

Coefficients ascend, and a complex number is [re, im].
"""

import json
from pathlib import Path

import numpy as np
import pytest
import uvgcd

CASES = json.loads(Path(__file__).with_name("reports.json").read_text())

# A Gaussian pulse is within rounding of 0 at most of the filter's roots, wherever they lie. So the default
# declines them, and the tolerance that its warning names takes them.
FLAT = next(case for case in CASES if case["name"] == "gaussian-deconvolution")
FLAT["options"] = {"tol": 1e-12}


def numbers(entries):
    return np.array([complex(*x) if isinstance(x, list) else float(x) for x in entries])


def assert_near(got, want, error):
    assert len(got) == len(want) and np.linalg.norm(got - want) <= error * np.linalg.norm(want)


def match(values, multiplicities, want, case):
    """Check roots, and return the place of each wanted one among them."""
    nearest = [int(np.argmin(abs(values - z))) for z in want]
    assert sorted(nearest) == list(range(len(values))) and multiplicities[nearest].tolist() == case["multiplicities"]
    assert np.all(abs(values[nearest] - want) <= case["error"] * abs(want))
    return nearest


@pytest.mark.filterwarnings("ignore::uvgcd.AmbiguityWarning")
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_report(case):
    polynomials = [np.asarray(numbers(f), case.get("dtype")) for f in case["polys"]]
    r, error = getattr(uvgcd, case["op"])(*polynomials, **case.get("options", {})), case["error"]
    if case["op"] == "cancel":
        assert_near(r[0], numbers(case["num"]), error)
        assert_near(r[1], numbers(case["den"]), error)
    elif case["op"] == "lcm":
        assert_near(r, numbers(case["lcm"]), error)
    elif case["op"] == "roots":
        match(r.values, r.multiplicities, numbers(case["roots"]), case)
    else:
        nearest = match(r.poles, r.multiplicities, numbers(case["poles"]), case)
        want = np.concatenate([numbers(row) for row in case["residues"]])
        assert_near(np.concatenate([r.residues[i] for i in nearest]), want, error)
        assert_near(r.polynomial, numbers(case["polynomial"]), error)


def test_a_filter_under_a_flat_spectrum_is_declined_with_advice():
    with pytest.warns(uvgcd.AmbiguityWarning, match="tol=1e-12"):
        uvgcd.cancel(*map(numbers, FLAT["polys"]))
