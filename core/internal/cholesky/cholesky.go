// Package cholesky factors small Gram matrices G = AᴴA, and inverts the factor on
// the way. That is several times faster than the QR factorization of A, but squares
// its condition number. The inverse's trace, Σ 1/σ², tells when that is too much.
package cholesky

import (
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// MaxTrace is the greatest trace that is of use, for columns of unit norm. A solution's
// relative error is about ε times the trace, so up to here it has more than six digits.
const MaxTrace = 0x1p30

// MaxColumns is about where the O(n³) of a dense factorization loses to Levinson's
// recursion, or to the band of a QR factorization.
const MaxColumns = 96

// A Factorization is that of G's leading rows and columns, as far as the pivots last.
type Factorization[T scalar.Number] struct {
	t       kernel.Triangle[T]
	scratch []T
	rank    int
}

// Factor factors the matrix whose upper triangle is in g, as the rows say. It stops
// at the first pivot that is not above floor. The memory comes from the arena.
func (f *Factorization[T]) Factor(ws *work.Space, arena *work.Arena, g []T, rows []kernel.Row, floor float64) {
	size := kernel.Pad[T](len(rows))
	memory, t := work.Raw[T](arena, 2*size*(len(rows)+1)), &f.t
	t.Size, t.Inverse, f.scratch, t.Rows = size, scalar.Doubles(memory)[:size], memory[size:2*size], memory[2*size:]
	f.rank = kernel.Cholesky(t, g, rows, floor)
	ws.Tick(f.rank * f.rank * size)
}

// Rank returns the number of columns before the pivot that failed, or of all.
func (f *Factorization[T]) Rank() int { return f.rank }

// Trace returns that of the inverse for the first n columns, from 1 to Rank.
func (f *Factorization[T]) Trace(n int) float64 { return kernel.InverseDiagonal(&f.t, n, f.scratch) }

// WeightedTrace returns Σ weight[j]·G⁻¹[j,j] for the first len(weight) columns, from 1 to Rank.
func (f *Factorization[T]) WeightedTrace(weight []float64) (sum float64) {
	f.Trace(len(weight))
	if !scalar.IsComplex[T]() {
		return kernel.Dot(weight, scalar.Doubles(f.scratch))
	}
	for j, w := range weight {
		re, im := scalar.Parts(f.scratch[j])
		sum += w * (re + im)
	}
	return sum
}

// Dependence sets x, of length up to Rank+1, to minimize ‖A·x‖ with a last entry of 1.
// Where a pivot collapses, that is the null vector.
func (f *Factorization[T]) Dependence(x []T) {
	copy(x, f.t.Rows[(2*len(x)-1)*f.t.Size:])
	poly.Conjugate(x)
}

// Solve overwrites x with G⁻¹·x for the first len(x) columns, at most Rank. The
// array of x must run on to its padded length, with zeros.
func (f *Factorization[T]) Solve(x []T) {
	poly.Conjugate(x)
	kernel.TimesInverse(&f.t, len(x), x[:kernel.Pad[T](len(x))], f.scratch)
	poly.Conjugate(x)
}
