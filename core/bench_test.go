package core

import (
	"fmt"
	"testing"
	"time"

	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/testkit"
)

// These benchmarks reach what the public API hides, and are the ones to profile.
// bench/run.py reads their "best-ns", the fastest single call.

func timeBest(b *testing.B, call func()) {
	best := time.Duration(1 << 62)
	for b.Loop() {
		start := time.Now()
		call()
		best = min(best, time.Since(start))
	}
	b.ReportMetric(float64(best), "best-ns")
}

func benchmarkGCD[T Number](degree, shared int, orthogonal bool) func(*testing.B) {
	return func(b *testing.B) {
		polys, _ := plantGaussian[T](testkit.Rand(1), shared, degree-shared, degree-shared)
		s := newTestSolver[T](orthogonal)
		b.ReportAllocs()
		timeBest(b, func() {
			if s.state == nil { // a large workspace is not kept
				s = newTestSolver[T](orthogonal)
			}
			if r := must(s.GCD(polys, nil)); r.Degree() != shared {
				b.Fatalf("degree %d", r.Degree())
			}
		})
	}
}

func BenchmarkGCD(b *testing.B) {
	for _, c := range [][2]int{{10, 5}, {50, 25}, {200, 100}, {1000, 500}, {1000, 3}, {1000, 0}, {2000, 1996}} {
		b.Run(fmt.Sprintf("real/%d-%d", c[0], c[1]), benchmarkGCD[float64](c[0], c[1], false))
		b.Run(fmt.Sprintf("complex/%d-%d", c[0], c[1]), benchmarkGCD[complex128](c[0], c[1], false))
	}
}

func BenchmarkOrthogonal(b *testing.B) {
	for _, n := range []int{200, 1000} {
		b.Run(fmt.Sprint(n), benchmarkGCD[float64](n, n/2, true))
	}
}

// BenchmarkRefine times the second stage alone, from a start with 8 good digits.
func BenchmarkRefine(b *testing.B) {
	for _, shape := range []string{"small-gcd", "small-cofactors"} {
		for _, n := range []int{1000, 10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", shape, n), func(b *testing.B) {
				rng, ws, k := testkit.Rand(1), testkit.Space(), 3
				if shape == "small-cofactors" {
					k = n - 3
				}
				factors := [][]float64{testkit.Gaussian[float64](rng, k+1), testkit.Gaussian[float64](rng, n-k+1), testkit.Gaussian[float64](rng, n-k+2)}
				polys := [][]float64{testkit.Multiply(factors[0], factors[1]), testkit.Multiply(factors[0], factors[2])}
				scaled := problem.Scale(ws, problem.Input[float64]{Polys: polys, Norm: problem.Relative})
				var r refine.Refiner[float64]
				r.Reset(ws, &scaled.Problem, true)
				start := poly.NewSet[float64](&ws.Keep, scaled.Layout(&ws.Keep, k))
				addNoise(rng, factors, 1e-8)
				copy(start.At(0), factors[0])
				r.FitCofactors(start)
				x := start.Clone(&ws.Keep)
				timeBest(b, func() {
					copy(x.Data, start.Data)
					if fit := r.Refine(x, refine.Goal{Goal: newton.Goal{Tol: DefaultTol}, Condition: true}); !fit.Within(0) {
						b.Fatalf("distance %g", fit.Distance)
					}
				})
			})
		}
	}
}
