"""Intersect a Bézier curve with one of its tangents, and draw them. The point of contact is one double root."""

import sys

import numpy as np
import uvgcd
from matplotlib import pyplot
from scipy.interpolate import BPoly

control_points = np.array([[0, 0], [1, 3.1], [2.2, -1.6], [3.1, 0.4], [4, 2.6]])
curve = BPoly(control_points[:, None], [0, 1])
contact, direction = curve(0.16), curve.derivative()(0.16)

# The control points' signed distances from a line are the Bernstein coefficients of the curve's distance from it.
normal = np.array([-direction[1], direction[0]])
hits = uvgcd.roots((control_points - contact) @ normal, basis="bernstein", interval=(0, 1))

figure, axes = pyplot.subplots(figsize=(6.4, 4), layout="constrained")
axes.plot(*control_points.T, "s:", color="silver", label="control points")
axes.plot(*curve(np.linspace(0, 1, 200)).T, label="curve")
axes.axline(contact, slope=direction[1] / direction[0], color="tab:orange", label="tangent")
for t, multiplicity in zip(hits.values, hits.multiplicities, strict=True):
    print(f"t = {t:.12f}, multiplicity {multiplicity}")
    axes.plot(
        *curve(t), "o" if multiplicity == 1 else "D", color="tab:red", label=f"t = {t:.3f}, multiplicity {multiplicity}"
    )
axes.legend(loc="lower left")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "bezier_tangent.png", dpi=100)
