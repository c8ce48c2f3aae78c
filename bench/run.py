"""Usage: run.py BUILD. Prints the figures of docs/performance.md, and draws its plot in BUILD.

It runs itself again for the measurements that need a process of their own.
"""

from __future__ import annotations

import os
import re
import resource
import subprocess
import sys
from pathlib import Path

# These are read when the libraries load. The baseline gets the best kernels that OpenBLAS has.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ.setdefault("GOMAXPROCS", "1")
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import numpy as np
import shapes
import uvgcd
from tables import duration, row, span, table
from workloads import SEEDS, Planted, best_time, plant

WORKLOADS = {
    "half-10": (10, 5, 0),
    "half-50": (50, 25, 0),
    "half-200": (200, 100, 0),
    "half-1000": (1000, 500, 0),
    "half-2000": (2000, 1000, 0),
    "noisy-1000": (1000, 500, 1e-10),
    "small-gcd-1000": (1000, 3, 0),
    "coprime-1000": (1000, 0, 0),
    "large-gcd-2000": (2000, 1996, 0),
}


def output(*command: object, **environment: str) -> str:
    return subprocess.check_output(list(map(str, command)), text=True, env={**os.environ, **environment})


def go_benchmarks(package: str, pattern: str, unit: str) -> dict[str, float]:
    text = output(os.environ.get("GO", "go"), "test", "-run", "^$", "-bench", pattern, "-benchtime", "0.5s", package)
    return {
        name: float(value) for name, value in re.findall(rf"^Benchmark(\S+) .*?(\S+) {unit}", text, flags=re.MULTILINE)
    }


def against_the_baseline() -> dict[str, tuple[float, float]]:
    table("Workload", "Degree", "GCD", "Baseline", "uvgcd", "Times faster")
    medians = {}
    for name, (degree, shared, noise) in WORKLOADS.items():
        cases = [plant(degree, shared, seed, noise) for seed in SEEDS]
        times = np.array([(case.dense(), case.ours()) for case in cases])
        medians[name] = tuple(np.median(times, axis=0))
        row(name, degree, shared, *map(duration, medians[name]), span(times[:, 0] / times[:, 1]))
    return medians


def other_shapes(build: Path) -> None:
    table("Measurement", "Result")
    small = plant(10, 5)
    degree, seconds, grown = map(float, output(build / "bench_small", *small.p, *small.q, GOGC="off").split())
    assert degree == 5
    faster = f"{small.dense() / seconds:.0f} times faster than the baseline"
    row("half-10 from C, on a reused solver", f"{duration(seconds)}, {faster}; {int(grown)} bytes allocated a call")

    for name, share in (("a GCD of half the degree", 2), ("no GCD", 10**6)):
        runs = [output(sys.executable, __file__, "--large", share, seed).split() for seed in SEEDS]
        seconds, ratios, peaks = np.array(runs, float).T
        growth = f"{span(ratios)} times degree 1000"
        row(
            f"Degree 10,000, {name}",
            f"{duration(np.median(seconds))}, {growth}; the process peaks at {peaks.max():.0f} MB",
        )

    u = np.random.default_rng(0).integers(1, 6, 100_001) * np.random.default_rng(1).choice([-1.0, 1], 100_001)
    test3 = Planted(np.convolve(u, [1, 1, 1, 1]), np.convolve(u, [1, -1, 1, -1, 1]), u)
    row("The paper's Test 3 at degree 100,000", duration(test3.ours()))
    refinement = go_benchmarks("./core", "Refine", "best-ns")
    for shape, name in (("small-gcd", "a GCD"), ("small-cofactors", "cofactors")):
        times = ", ".join(duration(1e-9 * refinement[f"Refine/{shape}/{n}"]) for n in (1000, 10_000, 100_000))
        row(f"Refinement with {name} of degree 3, at degree 1000, 10,000 and 100,000", times)

    ratios = [plant(n, k, 0, noise, True).ours() / plant(n, k, 0, noise).ours() for n, k, noise in WORKLOADS.values()]
    row("Complex data, over the nine workloads", f"{span(ratios, 1)} times real data")
    noisy = [plant(1000, 500, seed, 1e-10) for seed in SEEDS]
    ratios = [Planted(c.p, c.q, c.u, {"tol": 1e-7}).ours() / c.ours() for c in noisy]
    row("noisy-1000 under the envelope norm", f"{span(ratios, 1)} times the relative norm")
    orthogonal = go_benchmarks("./core", "Orthogonal", "best-ns")
    for n in (200, 1000):
        seconds = 1e-9 * orthogonal[f"Orthogonal/{n}"]
        faster = f"{plant(n, n // 2).dense() / seconds:.1f} times faster than the baseline"
        row(f"half-{n} on the orthogonal engine alone", f"{duration(seconds)}, {faster}")
    one, two = map(float, output(sys.executable, __file__, "--batch", GOMAXPROCS="2").split())
    row("gcd_batch on 20,000 half-10 pairs", f"{duration(one)} on one thread, {one / two:.2f} times as fast on two")


def large(share: int, seed: int) -> None:
    seconds = plant(10_000, 10_000 // share, seed).ours()
    ratio = seconds / plant(1000, 1000 // share, seed).ours()
    status = Path("/proc/self/status")  # where there is one, since ru_maxrss starts at the parent's
    found = status.exists() and re.search(r"VmHWM:\s+(\d+)", status.read_text())
    kilobytes = int(found[1]) if found else resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(seconds, ratio, kilobytes / 1024)


def batch() -> None:
    cases = [plant(10, 5, seed) for seed in range(20_000)]
    ps, qs = np.array([c.p for c in cases]), np.array([c.q for c in cases])
    times = [[best_time(lambda n=n: uvgcd.gcd_batch(ps, qs, threads=n)) for n in (1, 2)] for _ in range(5)]
    print(*np.min(times, axis=0))


def kernels() -> None:
    rates = go_benchmarks("./core/internal/kernel", "Kernels", "Gop/s")
    sets = [name for name in ("avx2", "avx512") if f"Kernels/{name}/peak" in rates]
    table("Kernel", *sets)
    row("Peak, in 10⁹ multiply-adds a second", *(f"{rates[f'Kernels/{s}/peak']:.0f}" for s in sets))
    for kernel in ("Convolve", "ConvolveTwice", "Lattice", "Reflect", "ReflectEach", "Dot"):
        row(kernel, *(f"{rates[f'Kernels/{s}/{kernel}'] / rates[f'Kernels/{s}/peak']:.0%}" for s in sets))


def plot(medians: dict[str, tuple[float, float]], path: Path) -> None:
    from matplotlib.figure import Figure

    degrees = [n for name, (n, _, _) in WORKLOADS.items() if name.startswith("half")]
    dense, ours = zip(*(medians[f"half-{n}"] for n in degrees), strict=True)
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    axes.loglog(degrees, dense, "s-", color="tab:gray", label="dense LAPACK baseline")
    axes.loglog([*degrees, 10_000], [*ours, plant(10_000, 5000).ours()], "o-", label="uvgcd")
    axes.set(xlabel="degree of p and q, with a GCD of half that", ylabel="seconds, on one thread")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=110)


def main() -> None:
    match sys.argv[1:]:
        case ["--large", share, seed]:
            large(int(share), int(seed))
        case ["--batch"]:
            batch()
        case [folder]:
            # Not at the top, where their libraries would count in a large problem's peak memory.
            import effort
            import exact
            import intervals
            import long
            import models

            print(f"kernels: {uvgcd.kernels()}, NumPy {np.__version__}")
            medians = against_the_baseline()
            other_shapes(Path(folder))
            shapes.measure_all()
            effort.measure_all()
            intervals.measure_all()
            exact.measure_all()
            models.measure_all()
            long.measure_all()
            kernels()
            plot(medians, Path(folder, "performance.png"))


if __name__ == "__main__":
    main()
