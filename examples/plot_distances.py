"""Draw the picture in the README: a common factor of degree 6 under noise of 1e-8."""

import sys

import numpy as np
import uvgcd

rng = np.random.default_rng(1)
u = rng.standard_normal(7)
p, q = (np.convolve(u, rng.standard_normal(7)) + 1e-8 * rng.standard_normal(13) for _ in range(2))

axes = uvgcd.plot_distances(p, q, tol=1e-6, norm="relative")
axes.figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "distances.png", dpi=110)
