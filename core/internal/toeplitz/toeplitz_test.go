package toeplitz_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
	"uvgcd/core/internal/toeplitz"
)

func testAgainstDenseInverse[T scalar.Number](t *testing.T) {
	const lambda = 0.01
	for seed, widths := range [][]int{{1, 1}, {20, 20}, {5, 29}, {29, 3, 70}, {12, 12, 13, 40}, {90, 2, 3}, {60, 11, 9, 1}} {
		ownLength := max(30, widths[0])
		rng, ws := testkit.Rand(seed), testkit.Space()
		blocks := len(widths) - 1
		m := arrow.Matrix[T]{
			Own:  testkit.Gaussian[T](rng, ownLength),
			Rows: poly.Offsets(&ws.Keep, blocks, func(i int) int { return ownLength + widths[i+1] - 1 }),
			Cols: poly.Offsets(&ws.Keep, len(widths), func(i int) int { return widths[i] }),
		}
		m.Hub.Offsets = poly.Offsets(&ws.Keep, blocks, func(i int) int { return ownLength + widths[i+1] - widths[0] })
		m.Hub.Data = testkit.Gaussian[T](rng, m.Hub.Offsets[blocks])
		rows, cols := m.Size()
		entries := make([]T, rows*cols)
		for i := range blocks {
			for block, kernel := range map[int][]T{0: m.Hub.At(i), i + 1: m.Own} {
				for j := range widths[block] {
					copy(entries[(m.Cols[block]+j)*rows+m.Rows[i]+j:], kernel)
				}
			}
		}
		a := testkit.Realify(rows, cols, func(i, j int) T { return entries[j*rows+i] })
		var inverse mat.Dense
		inverse.Mul(a.T(), a)
		size, _ := inverse.Dims()
		for j := range size {
			inverse.Set(j, j, inverse.At(j, j)+lambda)
		}
		if err := inverse.Inverse(&inverse); err != nil {
			t.Fatal(err)
		}

		var l toeplitz.Levinson[T]
		var g toeplitz.Inverse[T]
		l.Reserve(ws, &ws.Keep, m, lambda)
		for l.Start(); l.Grow(m.Cols) == toeplitz.Paused; {
		}
		l.Invert(&g)
		x := testkit.Gaussian[T](rng, cols)
		var want mat.VecDense
		want.MulVec(&inverse, mat.NewVecDense(size, slices.Clone(scalar.Doubles(x))))
		var banded toeplitz.Banded[T]
		y, estimate := slices.Clone(x), banded.Factor(ws, m, lambda, false)
		banded.Apply(y)
		g.Apply(x)
		trace := inverse.Trace() / float64(scalar.Width[T]())
		if gap := testkit.Gap(scalar.Doubles(x), want.RawVector().Data); !(gap < 1e-9*testkit.Norm(x)) || !(math.Abs(l.Trace()/trace-1) < 1e-9) {
			t.Errorf("widths %v: the solution is off by %g; the trace is %g, want %g", widths, gap, l.Trace(), trace)
		}
		if gap := testkit.Gap(scalar.Doubles(y), want.RawVector().Data); !(gap < 1e-9*testkit.Norm(y)) || !(estimate > trace/10 && estimate < 100*trace) {
			t.Errorf("widths %v: the band's solution is off by %g; its trace is %g, want about %g", widths, gap, estimate, trace)
		}
	}
}

func TestAgainstDenseInverse(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		testAgainstDenseInverse[float64](t)
		testAgainstDenseInverse[complex128](t)
	})
}
