package core

import (
	"fmt"
	"testing"
	"time"

	"uvgcd/core/internal/testkit"
)

type workload struct {
	name           string
	degree, shared int
	noise          float64
	norm           Norm
	orthogonal     bool
}

func benchmarkGCD[T Number](b *testing.B, w workload) {
	rng := testkit.Rand(1)
	polys, _ := plantGaussian[T](rng, w.shared, w.degree-w.shared, w.degree-w.shared)
	addNoise(rng, polys, w.noise)
	opts := &Options{Tol: 10 * w.noise, Norm: w.norm}
	if w.norm == Envelope {
		opts.Tol *= 10
	}
	s := newTestSolver[T](w.orthogonal)
	b.ReportAllocs()
	best := time.Hour
	for b.Loop() {
		start := time.Now()
		if r, err := s.GCD(polys, opts); err != nil || r.Degree() != w.shared {
			b.Fatal(fmt.Sprint(r.Degree(), err))
		}
		best = min(best, time.Since(start))
	}
	b.ReportMetric(float64(best), "best-ns")
}

func BenchmarkGCD(b *testing.B) {
	for _, w := range []workload{
		{name: "half-10", degree: 10, shared: 5},
		{name: "half-24", degree: 24, shared: 12},
		{name: "half-50", degree: 50, shared: 25},
		{name: "half-50-orthogonal", degree: 50, shared: 25, orthogonal: true},
		{name: "half-100", degree: 100, shared: 50},
		{name: "half-100-orthogonal", degree: 100, shared: 50, orthogonal: true},
		{name: "half-200", degree: 200, shared: 100},
		{name: "half-200-orthogonal", degree: 200, shared: 100, orthogonal: true},
		{name: "half-1000", degree: 1000, shared: 500},
		{name: "half-10000", degree: 10000, shared: 5000},
		{name: "noisy-1000", degree: 1000, shared: 500, noise: 1e-10, norm: Relative},
		{name: "noisy-1000-envelope", degree: 1000, shared: 500, noise: 1e-10},
		{name: "small-gcd-1000", degree: 1000, shared: 3},
		{name: "coprime-1000", degree: 1000},
		{name: "coprime-10000", degree: 10000},
		{name: "large-gcd-2000", degree: 2000, shared: 1996},
		{name: "large-gcd-100000", degree: 100000, shared: 99996},
	} {
		b.Run(w.name+"/real", func(b *testing.B) { benchmarkGCD[float64](b, w) })
		b.Run(w.name+"/complex", func(b *testing.B) { benchmarkGCD[complex128](b, w) })
	}
}
