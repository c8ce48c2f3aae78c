// Package division solves the linear problems of polynomial algebra: the
// quotient that fits best, and Bézout's equation. Both go by QR, and are refined
// with residuals in twice the precision. Where divisor and quotient are both long,
// Fourier transforms take the place of QR.
package division

import (
	"math"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A system is a·x + b·y = c for the polynomials x and y, which lie end to end in
// one vector. Its b may be empty, and then so is y.
type system[T scalar.Number] struct {
	ws      *work.Space
	a, b, c []T
	split   int       // where y starts
	weight  []float64 // of each coefficient of c
	scales  []float64 // the size of each unknown that moves the weighted sum by 1
	long    *long[T]  // set if transforms solved it
}

// residual sets r to a·x + b·y - c, computed in twice the precision.
func (s *system[T]) residual(r, unknowns []T) {
	x, y := unknowns[:s.split], unknowns[s.split:]
	if s.long != nil {
		s.long.misfit(r, x)
		return
	}
	if len(y) == 0 {
		poly.Residual(s.ws, r, s.a, x, s.c)
		return
	}
	mark := s.ws.Temp.Mark()
	rest, lost := work.Make[T](&s.ws.Temp, len(r)), work.Raw[T](&s.ws.Temp, len(r))
	poly.AddProduct(s.ws, rest, s.a, x)
	poly.Residual(s.ws, lost, s.a, x, rest)
	hi, lo := scalar.Doubles(rest), scalar.Doubles(lost)
	for j, c := range scalar.Doubles(s.c) { // c - a·x = rest - lost
		sum, err := scalar.TwoSum(c, -hi[j])
		hi[j], lo[j] = sum, lo[j]-err
	}
	poly.Residual(s.ws, r, s.b, y, rest)
	kernel.Axpy(1, lost, r)
	s.ws.Temp.Release(mark)
}

// solve sets the unknowns to minimize the weighted residual, and leaves the
// scales in ws.Temp. It reports whether they settled to half their digits.
func (s *system[T]) solve(unknowns []T) (isSettled bool) {
	temp := &s.ws.Temp
	m := arrow.Matrix[T]{Hub: poly.Set[T]{Data: s.a, Offsets: []int{0, len(s.a)}}, Rows: []int{0, len(s.c)}, Cols: []int{0, s.split}}
	if len(unknowns) > s.split {
		m.Own, m.Cols = s.b, append(m.Cols, len(unknowns))
	}
	s.scales = work.Raw[float64](temp, len(unknowns))
	defer temp.Release(temp.Mark())
	m.Equilibrate(s.ws, s.scales, s.weight)
	var factored arrow.Orthogonal[T]
	factored.Factor(s.ws, m, arrow.Scaling{Left: s.weight, Cols: s.scales}, nil)
	factored.Solve(unknowns, s.c)
	r, step := work.Raw[T](temp, len(s.c)), work.Raw[T](temp, len(unknowns))
	// Refinement goes on while it converges, so each step gains a bit at least.
	for previous := s.extent(unknowns); previous > scalar.Eps*scalar.Eps*s.extent(unknowns); {
		s.residual(r, unknowns)
		factored.Solve(step, r)
		size := s.extent(step)
		if !(size < previous/2) {
			return size <= math.Sqrt(scalar.Eps)*s.extent(unknowns)
		}
		kernel.Axpy(-1, step, unknowns)
		previous = size
	}
	return poly.AllFinite(unknowns)
}

// extent returns the largest of the unknowns, each in its own scale.
func (s *system[T]) extent(unknowns []T) (largest float64) {
	for j, c := range unknowns {
		largest = max(largest, scalar.Abs(c)/s.scales[j])
	}
	return largest
}

// swept returns the unknowns with 0 for each that is lost in the rounding of
// the others, in ws.Temp. Refinement approaches a zero but does not reach it.
func (s *system[T]) swept(unknowns []T) []T {
	swept, rounding := work.Clone(&s.ws.Temp, unknowns), scalar.Eps*s.extent(unknowns)
	parts := scalar.Doubles(swept)
	for j, c := range parts {
		if math.Abs(c)/s.scales[j/scalar.Width[T]()] <= rounding {
			parts[j] = 0
		}
	}
	return swept
}

// Up to this exponent, a number and its reciprocal have room for twice the precision.
const maxExponent = 1022 - 2*53

// smallerEnd returns the least exponent on the envelope of f, which is not zero.
func smallerEnd[T scalar.Number](f []T) int {
	f = poly.Trim(f[poly.ZeroRoots(f):])
	return min(scalar.Exponent(f[0]), scalar.Exponent(f[len(f)-1]))
}

// centred returns f·2^-shift in ws.Temp, with its largest coefficient as far
// above 1 as its smaller end is below. That leaves products the most room.
func centred[T scalar.Number](ws *work.Space, f []T) (g []T, shift int) {
	top := poly.Exponent(f)
	shift = top - min((top-smallerEnd(f))/2, maxExponent)
	g = work.Raw[T](&ws.Temp, len(f))
	for j, c := range f {
		g[j] = scalar.Ldexp(c, -shift)
	}
	return g, shift
}

// restore multiplies f by 2^shift. It returns f as it was, but for the digits lost
// to underflow, in ws.Temp, and reports whether the largest coefficient is in range.
func restore[T scalar.Number](ws *work.Space, f []T, shift int) (rounded []T, ok bool) {
	zero := len(poly.Trim(f)) == 0
	rounded = work.Raw[T](&ws.Temp, len(f))
	for j, c := range f {
		f[j] = scalar.Ldexp(c, shift) + 0 // and -0 becomes 0
		rounded[j] = scalar.Ldexp(f[j], -shift)
	}
	return rounded, zero || poly.AllFinite(f) && poly.Norm(f) >= 0x1p-1022
}
