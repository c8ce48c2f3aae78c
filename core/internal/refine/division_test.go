package refine

import (
	"testing"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

func testStartFactor[T scalar.Number](t *testing.T) {
	divided := 0
	for seed := range 300 {
		rng, ws := testkit.Rand(seed), testkit.DirtySpace()
		k, noise := 1+rng.IntN(20), []float64{0, 0, 1e-7}[seed%3]
		u, in := testkit.Gaussian[T](rng, k+1), problem.Input[T]{Norm: problem.Relative}
		var cofactors [][]T
		for range 2 + seed%2 {
			v := testkit.Gaussian[T](rng, 1+rng.IntN(9))
			f := testkit.Multiply(u, v)
			f[rng.IntN(len(f))] += scalar.New[T](noise, 0)
			cofactors, in.Polys = append(cofactors, v), append(in.Polys, f)
		}
		p := problem.Scale(ws, in)
		x := poly.NewSet[T](&ws.Keep, p.Layout(&ws.Keep, k))
		for i, m := range p.Members {
			poly.Tilt(x.At(i+1), cofactors[m.Index], m.Shift, 0)
		}
		var r Refiner[T]
		r.Reset(ws, &p.Problem, true)
		if r.divide(&x) {
			divided++
		}
		r.StartFactor(x)
		start := p.Measure(ws, x)
		if r.FitFactor(x); !(start < p.Measure(ws, x)+2e-10) || !(testkit.Gap(x.At(0), u) < 1e-5) {
			t.Errorf("seed %d: the start is at %g, and least squares at %g", seed, start, p.Measure(ws, x))
		}
	}
	if divided < 130 {
		t.Errorf("division served only %d of about 150 exact and short factors", divided)
	}
}

func TestStartFactorIsAsGoodAsLeastSquares(t *testing.T) {
	testStartFactor[float64](t)
	testStartFactor[complex128](t)
}
