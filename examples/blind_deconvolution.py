"""Recover a signal from two noisy recordings of it, each through an unknown filter."""

import numpy as np
import uvgcd

rng = np.random.default_rng(0)
signal = rng.standard_normal(200)
recordings = [np.convolve(signal, rng.standard_normal(taps)) for taps in (9, 12)]
recordings = [y + 1e-6 * rng.standard_normal(len(y)) for y in recordings]

# Convolution multiplies polynomials, so the signal is the recordings' common factor.
result = uvgcd.gcd(*recordings, tol="auto", norm="relative")

recovered = result.u * (result.u @ signal) / (result.u @ result.u)  # its gain cannot be known
error = np.linalg.norm(recovered - signal) / np.linalg.norm(signal)
print(f"a signal of {len(result.u)} samples, through filters of {len(result.v)} and {len(result.w)} taps")
print(f"relative error {error:.1e}")
