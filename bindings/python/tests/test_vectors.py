from pathlib import Path

import numpy as np
import pytest
import uvgcd


def read_cases():
    cases = []
    for line in (Path(__file__).parents[3] / "tests/vectors.txt").read_text().splitlines():
        key, *words = line.split() or ["#"]
        if key == "case":
            cases.append({"header": words, "in": [], "weights": [], "out": []})
        elif key != "#":
            numbers = [complex(*map(float, word.split(","))) if "," in word else float(word) for word in words]
            cases[-1][key].append(np.array(numbers))
    return cases


@pytest.mark.parametrize("order", ["ascending", "descending"])
@pytest.mark.parametrize("case", read_cases(), ids=lambda case: case["header"][0])
def test_vector(case, order):
    _, operation, tol, norm, degree, error = case["header"]
    step = 1 if order == "ascending" else -1
    options = {"norm": norm, "order": order}
    if operation != "distances":
        options["tol"] = tol if tol == "auto" else float(tol)
    if degree != "-1":
        options["degree"] = int(degree)
    if case["weights"]:
        options["weights"] = [row[::step] for row in case["weights"]]
    r = getattr(uvgcd, operation)(*(f[::step] for f in case["in"]), **options)
    outputs = {
        "gcd": lambda: [r.u[::step]],
        "distances": lambda: [r],
        "lcm": lambda: [r[::step]],
        "cancel": lambda: [f[::step] for f in r],
        "roots": lambda: [r.values, r.multiplicities],
        "partial_fractions": lambda: [r.poles, r.multiplicities, np.concatenate(r.residues), r.polynomial[::step]],
    }[operation]()
    for got, want in zip(outputs, case["out"], strict=True):
        assert got.shape == want.shape
        assert np.iscomplexobj(got) == np.iscomplexobj(want)
        assert np.all(abs(got - want) <= float(error) * np.where(want == 0, 1, abs(want)))
