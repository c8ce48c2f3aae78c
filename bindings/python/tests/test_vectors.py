import warnings
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
import uvgcd


def exactly(real, imag=0):
    return real + imag * sympy.I if imag else real


def read_cases():
    cases = []
    for line in (Path(__file__).parents[3] / "tests/vectors.txt").read_text().splitlines():
        key, *words = line.split() or ["#"]
        if key == "case":
            cases.append({"header": words, "in": [], "weights": [], "out": []})
        elif key in ("in", "weights", "out"):
            numbers = [complex(*map(float, word.split(","))) if "," in word else float(word) for word in words]
            cases[-1][key].append(np.array(numbers))
        elif key == "text":
            cases[-1]["in"].append(np.array([exactly(*map(Fraction, word.split(","))) for word in words], object))
        elif key != "#":
            assert key in ("single", "basis", "interval", "verdict", "lower_bound", "radii")
            cases[-1][key] = words
    return cases


def in_z(operation, b, a, *points, tol=None, **_):
    """What the vectors list for a filter, from SciPy's layout."""
    r, p, k = uvgcd.signal.residuez(b, a, fit_tol=tol)
    poles, multiplicities = np.unique(p, return_counts=True)
    rows = [(r if r.imag.any() else r.real)[p == pole] for pole in poles]
    if operation == "partial_fractions_z":
        return [poles, multiplicities, np.concatenate(rows), k if len(k) else np.zeros(1)]
    (z,) = points
    terms = [c / (1 - pole / z) ** (j + 1) for pole, row in zip(poles, rows, strict=True) for j, c in enumerate(row)]
    return [sum(terms) + np.polyval(k[::-1], 1 / z)]


def solve(operation, inputs, options, step):
    """Return the result, and what the vectors list of it."""
    if operation.endswith("_z"):
        return None, in_z(operation, *inputs, **options)
    if operation == "evaluate":
        r = uvgcd.partial_fractions(inputs[0][::step], inputs[1][::step], **options)
        return r, [r(inputs[2])]
    if operation.endswith("_batch"):
        r = getattr(uvgcd, operation)(*(f[None, ::step] for f in inputs), **options)[0]
    else:
        r = getattr(uvgcd, operation)(*(f[::step] for f in inputs), **options)
    return r, {
        "gcd": lambda: [r.u[::step]],
        "distances": lambda: [r],
        "lcm": lambda: [r[::step]],
        "cancel": lambda: [f[::step] for f in r],
        "bezout": lambda: [f[::step] for f in r],
        "divide": lambda: [r.quotient[::step], np.array([r.distance])],
        "roots": lambda: [r.values, r.multiplicities],
        "partial_fractions": lambda: [r.poles, r.multiplicities, np.concatenate(r.residues), r.polynomial[::step]],
    }[operation.removesuffix("_batch")]()


@pytest.mark.parametrize("order", ["ascending", "descending"])
@pytest.mark.parametrize("case", read_cases(), ids=lambda case: case["header"][0])
def test_vector(case, order):
    _, operation, tol, norm, degree, error = case["header"]
    step = 1 if order == "ascending" else -1
    options = {"norm": norm, "order": order}
    if operation not in ("distances", "divide") and tol != "none":
        options["tol"] = tol if tol in ("auto", "exact") else float(tol)
    if degree != "-1":
        options["degree"] = int(degree)
    if case["weights"]:
        options["weights"] = [row[::step] for row in case["weights"]]
    if "basis" in case:
        (options["basis"],) = case["basis"]
    if "interval" in case:
        options["interval"] = tuple(map(float, case["interval"]))
    inputs = [f.astype("c8" if np.iscomplexobj(f) else "f4") if "single" in case else f for f in case["in"]]
    clear, declined = case.get("verdict", (None, "0"))
    has_batch = operation == "roots" or (operation == "gcd" and len(inputs) == 2 and not case["weights"])

    for function in [operation, f"{operation}_batch"][: 1 + has_batch]:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            r, outputs = solve(function, inputs, options, step)
        for got, want in zip(outputs, case["out"], strict=True):
            assert got.shape == want.shape
            assert np.iscomplexobj(got) == np.iscomplexobj(want)
            assert np.all(abs(got - want) <= float(error) * np.where(want == 0, 1, abs(want)))
        assert [w.category for w in caught] == [uvgcd.AmbiguityWarning] * (declined != "0")
        assert all(f" {declined}, at distance" in str(w.message) for w in caught)
        if clear and hasattr(r, "clear"):
            assert r.clear == (clear == "1")
        if "radii" in case:
            assert float(case["radii"][0]) <= max(r.radii) <= float(case["radii"][1])
        if "lower_bound" in case:
            assert float(case["lower_bound"][0]) <= r.lower_bound <= float(case["lower_bound"][1])
