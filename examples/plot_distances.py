"""Draw the picture in the tutorial: a common factor of degree 2, in polynomials printed to six digits."""

import sys

import uvgcd

p = [-0.896987, -2.3738, 2.09565, 3.76583, 1]
q = [3.73202, 20.5025, 35.8591, 26.5713, 8.58914, 1]

axes = uvgcd.plot_distances(p, q, tol=1e-5)
axes.figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "distances.png", dpi=110)
