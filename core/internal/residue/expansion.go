package residue

import (
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// An Expansion has the meaning of core.Expansion's fields.
type Expansion[T scalar.Number] struct {
	Poles          []complex128
	Multiplicities []int
	Residues       [][]complex128
	Polynomial     []T
	InverseZ       bool

	isMerged bool
}

// Fill sets the Residues and the Polynomial of num/den, whose Poles are set. Neither is padded, and in 1/z den has no root at 0.
func (e *Expansion[T]) Fill(ws *work.Space, num, den []T) {
	switch {
	case e.isMerged:
		e.fillMerged(ws, num, den)
	case e.InverseZ:
		e.Residues, e.Polynomial = residuesZ(ws, num, den[0], e.Poles, e.Multiplicities), quotient(ws, num, den)
	default:
		e.Residues, e.Polynomial = residues(ws, num, den[len(den)-1], e.Poles, e.Multiplicities), quotient(ws, num, den)
	}
}

// SetPolynomial sets that to f, or for a real T to its real part.
func (e *Expansion[T]) SetPolynomial(f []complex128) {
	e.Polynomial = make([]T, len(f))
	for j, c := range f {
		e.Polynomial[j] = scalar.New[T](real(c), imag(c))
	}
}

// At returns the value at x, which is z itself if InverseZ is set.
func (e *Expansion[T]) At(x complex128) complex128 {
	variable := x
	if e.InverseZ {
		variable = 1 / x
	}
	sum := horner(e.Polynomial, variable)
	for i, pole := range e.Poles[:min(len(e.Poles), len(e.Residues))] {
		t := 1 / (x - pole)
		if e.InverseZ && cmplx.IsInf(x) {
			t = 1
		} else if e.InverseZ {
			t = x / (x - pole) // the difference is exact near the pole, and 1 - pole/x is not
		}
		if row := poly.Trim(e.Residues[i]); len(row) > 0 && x == pole {
			return complex(math.Inf(1), 0)
		} else if len(row) > 0 {
			sum += t * horner(row, t)
		}
	}
	if !scalar.IsComplex[T]() && imag(x) == 0 {
		return complex(real(sum), 0)
	}
	return sum
}

// horner returns Σ f[j]·x^j. At an infinite x that is infinite, unless f is constant.
func horner[T scalar.Number](f []T, x complex128) complex128 {
	f = poly.Trim(f)
	if len(f) == 0 {
		return 0
	}
	if len(f) > 1 && cmplx.IsInf(x) {
		return complex(math.Inf(1), 0)
	}
	sum := scalar.Complex(f[len(f)-1])
	for _, c := range slices.Backward(f[:len(f)-1]) {
		sum = sum*x + scalar.Complex(c)
	}
	return sum
}
