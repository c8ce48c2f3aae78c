"""Long records: deconvolution beside a convolution by FFT, and partial fractions of whole taps beside inexact ones."""

from __future__ import annotations

from functools import partial

import numpy as np
import uvgcd
from scipy import signal
from tables import duration, row, table
from workloads import best_time

SAMPLES = 100_000
FILTERS = {
    "A rise and a decay": np.r_[np.linspace(0.01, 1, 1000), np.exp(-np.arange(4000) / 1000)],
    "A moving sum": np.ones(5000),
    "Low pass": signal.firwin(5000, 0.2),
}


def deconvolution() -> None:
    table("5000 taps on 100,000 samples", "SciPy's `fftconvolve`", "`deconvolve`", "Its largest error", "`divide`")
    samples = np.random.default_rng(0).standard_normal(SAMPLES)
    for name, taps in FILTERS.items():
        record = np.convolve(taps, samples)
        undo = partial(uvgcd.signal.deconvolve, record, taps, memory_limit=400 * len(record))
        divide = partial(uvgcd.divide, record, taps, memory_limit=1000 * len(record))
        error = abs(undo()[0] - samples).max()
        assert max(error, abs(divide().quotient - samples).max()) < 1e-4  # the low pass loses ten digits
        times = [duration(best_time(call)) for call in (partial(signal.fftconvolve, taps, samples), undo, divide)]
        row(name, *times[:2], f"{error:.0e}", times[2])


def whole_taps() -> None:
    table("Taps over a quadratic", "`partial_fractions`, inexact", "Whole numbers", "Times as long")
    den = np.array([700.0, -1100, 1003])
    for count in (20_000, 200_000):
        num = np.random.default_rng(0).integers(-30_000, 30_000, count).astype(float)
        calls = [partial(uvgcd.partial_fractions, num / scale, den / scale) for scale in (7, 1)]
        assert np.allclose(*(call().polynomial for call in calls))
        inexact, whole = map(best_time, calls)
        row(f"{count:,}", duration(inexact), duration(whole), f"{whole / inexact:.0f}")


def measure_all() -> None:
    deconvolution()
    whole_taps()


if __name__ == "__main__":
    measure_all()
