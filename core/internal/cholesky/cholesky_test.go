package cholesky_test

import (
	"math"
	"slices"
	"testing"

	"uvgcd/core/internal/cholesky"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// factor takes a matrix by its columns. All but the Gram matrix's upper triangle
// is NaN, and so is the arena.
func factor[T scalar.Number](columns [][]T, floor float64) *cholesky.Factorization[T] {
	size := kernel.Pad[T](len(columns))
	g, rows := make([]T, len(columns)*size), make([]kernel.Row, len(columns))
	poly.Fill(scalar.Doubles(g), math.NaN())
	for i := range columns {
		rows[i].Start = i * size
		for j := i; j < len(columns); j++ {
			g[i*size+j] = kernel.Dot(columns[i], columns[j])
		}
	}
	f, ws := new(cholesky.Factorization[T]), testkit.DirtySpace()
	f.Factor(ws, &ws.Temp, g, rows, floor)
	return f
}

func gaussianColumns[T scalar.Number](seed, n int) (columns [][]T) {
	rng := testkit.Rand(seed)
	for range n {
		columns = append(columns, testkit.Gaussian[T](rng, n+5))
	}
	return columns
}

func testAgainstSVD[T scalar.Number](t *testing.T) {
	for _, n := range []int{1, 2, 3, 4, 5, 8, 9, 16, 17, 31, 42, 70} {
		columns := gaussianColumns[T](n, n)
		f := factor(columns, 0)
		if f.Rank() != n {
			t.Fatalf("order %d has rank %d", n, f.Rank())
		}
		for _, leading := range []int{(n + 1) / 2, n} {
			var trace float64
			for _, sigma := range testkit.SingularValues(testkit.Realify(n+5, leading, func(i, j int) T { return columns[j][i] })) {
				trace += 1 / (sigma * sigma * float64(scalar.Width[T]()))
			}
			if !(math.Abs(f.Trace(leading)/trace-1) < 1e-11) {
				t.Errorf("order %d of %d: the trace is %g, want %g", leading, n, f.Trace(leading), trace)
			}
			want, image := testkit.Gaussian[T](testkit.Rand(0), leading), make([]T, n+5)
			x := make([]T, leading, kernel.Pad[T](leading))
			for j, c := range want {
				kernel.Axpy(c, columns[j], image)
			}
			for j := range x {
				x[j] = kernel.Dot(columns[j], image)
			}
			if f.Solve(x); !(testkit.Gap(x, want) < 1e-10) {
				t.Errorf("order %d of %d: the solution is off by %g", leading, n, testkit.Gap(x, want))
			}
		}
		x, weight := make([]T, n, kernel.Pad[T](n)), make([]float64, n)
		x[n/2], weight[n/2] = 1, 1
		if f.Solve(x); !(math.Abs(f.WeightedTrace(weight)/scalar.Real(x[n/2])-1) < 1e-13) {
			t.Errorf("order %d: the inverse has %g on its diagonal, want %g", n, f.WeightedTrace(weight), x[n/2])
		}
	}
}

func testCollapse[T scalar.Number](t *testing.T) {
	for _, rank := range []int{0, 1, 7, 8, 19} {
		columns, null := gaussianColumns[T](rank, 20), append(testkit.Gaussian[T](testkit.Rand(0), rank), 1)
		clear(columns[rank])
		for j, c := range null[:rank] {
			kernel.Axpy(-c, columns[j], columns[rank])
		}
		f, x := factor(columns, 1e-9), slices.Clone(null)
		if f.Dependence(x); f.Rank() != rank || !(testkit.Gap(x, null) < 1e-11) {
			t.Errorf("rank %d is found as %d, with a null vector off by %g", rank, f.Rank(), testkit.Gap(x, null))
		}
	}
}

func TestFactorization(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		testAgainstSVD[float64](t)
		testAgainstSVD[complex128](t)
		testCollapse[float64](t)
		testCollapse[complex128](t)
	})
}
