// Package testkit is what the tests share: seeded data, and arithmetic that is
// independent of the code under test.
package testkit

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Rand returns a seeded generator.
func Rand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0x5eed)) }

// Space returns a workspace with a generous budget.
func Space() *work.Space {
	ws := new(work.Space)
	ws.Start(1<<32, nil)
	return ws
}

// DirtySpace is Space with NaNs in its first memory, which show any use of what was never written.
func DirtySpace() *work.Space {
	ws := Space()
	for _, arena := range []*work.Arena{&ws.Temp, &ws.Keep} {
		memory := work.Raw[float64](arena, 1<<15)
		for i := range memory {
			memory[i] = math.NaN()
		}
		arena.Release(work.Mark{})
	}
	return ws
}

// EachKernelSet runs a test on every set of kernels that this processor has.
func EachKernelSet(t *testing.T, test func(t *testing.T)) {
	defer kernel.Use(kernel.Best())
	for _, set := range kernel.Supported() {
		kernel.Use(set)
		t.Run(set.String(), test)
	}
}

// SkipIfShort is for a test that takes a second or more on the portable kernels, and so a minute under emulation.
func SkipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("too long for -short")
	}
}

// Gaussian returns n standard normal numbers.
func Gaussian[T scalar.Number](rng *rand.Rand, n int) []T {
	x := make([]T, n)
	for i := range scalar.Doubles(x) {
		scalar.Doubles(x)[i] = rng.NormFloat64()
	}
	return x
}

// Multiply returns the product of polynomials, in ordinary arithmetic.
func Multiply[T scalar.Number](factors ...[]T) []T {
	product := []T{1}
	for _, f := range factors {
		next := make([]T, len(product)+len(f)-1)
		for i, a := range product {
			for j, b := range f {
				next[i+j] += a * b
			}
		}
		product = next
	}
	return product
}

// Norm returns ‖x‖₂.
func Norm[T scalar.Number](x []T) (norm float64) {
	for _, c := range scalar.Doubles(x) {
		norm = math.Hypot(norm, c)
	}
	return norm
}

// Gap returns ‖x - y‖₂, or +Inf if their lengths differ.
func Gap[T scalar.Number](x, y []T) (gap float64) {
	if len(x) != len(y) {
		return math.Inf(1)
	}
	for i := range x {
		gap = math.Hypot(gap, scalar.Abs(x[i]-y[i]))
	}
	return gap
}

// Realify returns the real matrix that acts on interleaved vectors as the given one does.
func Realify[T scalar.Number](rows, cols int, entry func(i, j int) T) *mat.Dense {
	width := scalar.Width[T]()
	a := mat.NewDense(rows*width, cols*width, nil)
	for i := range rows {
		for j := range cols {
			re, im := scalar.Parts(entry(i, j))
			if a.Set(i*width, j*width, re); width == 2 {
				a.Set(2*i+1, 2*j+1, re)
				a.Set(2*i+1, 2*j, im)
				a.Set(2*i, 2*j+1, -im)
			}
		}
	}
	return a
}

// SingularValues returns those of a, largest first, by gonum's SVD.
func SingularValues(a mat.Matrix) []float64 {
	var svd mat.SVD
	if !svd.Factorize(a, mat.SVDNone) {
		panic("testkit: the SVD did not converge")
	}
	return svd.Values(nil)
}
