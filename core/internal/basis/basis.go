// Package basis is what differs between polynomials in powers and Chebyshev or
// Bernstein series: products, values, roots and deflation. It decides nothing.
//
// A Bernstein series is held with its binomial coefficients multiplied in. Those
// are the coefficients of a polynomial in s = x/(1 - x), so they multiply as
// powers do. Points and roots are always values of x.
package basis

import (
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Kind names a basis.
type Kind int

// The bases, numbered as in the public API.
const (
	Power Kind = iota
	Chebyshev
	Bernstein
)

// Algebra returns the basis whose coefficients multiply in the same way.
func (kind Kind) Algebra() Kind {
	if kind == Bernstein {
		return Power
	}
	return kind
}

// Variable returns what the coefficients, or a Chebyshev series' palindrome, are a polynomial in.
func (kind Kind) Variable(x complex128) complex128 {
	switch kind {
	case Chebyshev:
		x, _ = joukowski(x)
	case Bernstein:
		x = scalar.Div(x, 1-x)
	}
	return x
}

// Unit returns what a change of z is relative to: z itself in powers, and in a
// series, whose domain fixes the scale of x, max(|z|, 1).
func (kind Kind) Unit(z complex128) complex128 {
	if kind == Power {
		return z
	}
	return complex(max(scalar.Abs(z), 1), 0)
}

// Size returns the modulus of Unit.
func (kind Kind) Size(z complex128) float64 { return scalar.Abs(kind.Unit(z)) }

// Holds reports whether z can be a root in the solvers. In powers they work with
// relative changes, and roots at 0 are set aside.
func (kind Kind) Holds(z complex128) bool { return scalar.IsFinite(z) && (z != 0 || kind != Power) }

// A Root is a distinct root. For real data only those on or above the real axis
// are listed, and one above it stands for its conjugate too.
type Root struct {
	Z         complex128
	M         int     // the multiplicity
	Condition float64 // its move over its Size for each unit of distance, to first order
}

// Paired reports whether z stands for its conjugate too.
func Paired[T scalar.Number](z complex128) bool { return !scalar.IsComplex[T]() && imag(z) != 0 }

// Copies returns how many roots z stands for.
func Copies[T scalar.Number](z complex128) int {
	if Paired[T](z) {
		return 2
	}
	return 1
}

// Degree returns the degree of ∏(x - z)^m.
func Degree[T scalar.Number](roots []Root) (n int) {
	for _, r := range roots {
		n += r.M * Copies[T](r.Z)
	}
	return n
}

// Repeated lists each value as often as its multiplicity.
func Repeated(values []complex128, multiplicities []int) []complex128 {
	all := []complex128{}
	for i, z := range values {
		all = append(all, slices.Repeat([]complex128{z}, multiplicities[i])...)
	}
	return all
}

// AppendSimple lists the values that Solve gives, with their conditions, which may be nil.
func AppendSimple[T scalar.Number](roots []Root, values []complex128, conditions []float64) []Root {
	for i, z := range values {
		if !scalar.IsComplex[T]() && imag(z) < 0 {
			continue
		}
		roots = append(roots, Root{Z: z, M: 1})
		if conditions != nil {
			roots[len(roots)-1].Condition = conditions[i]
		}
	}
	return roots
}

// Roots returns all roots of f in the given arena, or nil if the basis does not Hold one.
func Roots[T scalar.Number](ws *work.Space, a *work.Arena, kind Kind, f []T) []complex128 {
	roots := work.Raw[complex128](a, len(f)-1)
	if !Solve(ws, kind, roots, nil, f, nil, nil) {
		return nil
	}
	return roots
}

// Solve is aberth.Solve in any basis. It reports whether the basis Holds every root.
func Solve[T scalar.Number](ws *work.Space, kind Kind, roots []complex128, conditions []float64, f, lo []T, scales []float64) bool {
	switch {
	case len(f) == 1:
		return f[0] != 0
	case kind == Bernstein && len(poly.Trim(f)) > 0:
		solveBernstein(ws, roots, f, lo)
	case f[len(f)-1] == 0 || kind == Power && f[0] == 0:
		return false
	case kind == Chebyshev:
		solveChebyshev(ws, roots, f, lo)
	default:
		aberth.Solve(ws, roots, conditions, f, lo, scales)
	}
	for _, z := range roots {
		if !kind.Holds(z) {
			return false
		}
	}
	if kind != Power && scales != nil {
		mark := ws.Temp.Mark()
		for i, at := range Evaluate(ws, kind, f, scales, roots) {
			conditions[i] = at.Reach / scalar.Abs(at.Slope)
		}
		ws.Temp.Release(mark)
	}
	return true
}

// Evaluate is aberth.Evaluate in any basis, into ws.Temp. The Slope is Unit(z)·f'(z).
// For a series, Value and Slope also share a factor of modulus 1.
func Evaluate[T scalar.Number](ws *work.Space, kind Kind, f []T, scales []float64, points []complex128) []aberth.Sample {
	samples := work.Raw[aberth.Sample](&ws.Temp, len(points))
	switch kind {
	case Chebyshev:
		evaluateChebyshev(ws, samples, f, scales, points)
	case Bernstein:
		evaluateBernstein(ws, samples, f, scales, points)
	default:
		aberth.Evaluate(ws, samples, f, scales, points)
	}
	return samples
}

// Residual sets dst to a·b - f, computed in twice the precision and rounded once.
func Residual[T scalar.Number](ws *work.Space, kind Kind, dst, a, b, f []T) {
	if kind != Chebyshev {
		poly.Residual(ws, dst, a, b, f)
		return
	}
	mark := ws.Temp.Mark()
	residual := work.Raw[T](&ws.Temp, 2*len(f)-1)
	poly.Residual(ws, residual, Palindrome(&ws.Temp, a), Palindrome(&ws.Temp, b), Palindrome(&ws.Temp, f))
	Fold(dst, residual)
	ws.Temp.Release(mark)
}

// AddProduct adds a·b to dst, which has the product's length.
func AddProduct[T scalar.Number](ws *work.Space, kind Kind, dst, a, b []T) {
	if kind != Chebyshev {
		poly.AddProduct(ws, dst, a, b)
		return
	}
	mark := ws.Temp.Mark()
	sum := Palindrome(&ws.Temp, dst)
	poly.AddProduct(ws, sum, Palindrome(&ws.Temp, a), Palindrome(&ws.Temp, b))
	Fold(dst, sum)
	ws.Temp.Release(mark)
}

// AbsProduct sets dst to the size of the terms that make up a·b.
func AbsProduct[T scalar.Number](ws *work.Space, kind Kind, dst []float64, a, b []T) {
	if kind != Chebyshev {
		poly.AbsProduct(ws, dst, a, b)
		return
	}
	mark := ws.Temp.Mark()
	clear(dst)
	AddProduct(ws, kind, dst, poly.Abs(ws, a), poly.Abs(ws, b))
	ws.Temp.Release(mark)
}

// Sensitivity sets t, which is as long as f, to -Unit(z)·f/(x - z): the change in f
// for a relative change in its root z. The polygon is f's Newton polygon.
func Sensitivity[T scalar.Number](ws *work.Space, kind Kind, t []complex128, f []T, polygon []float64, z complex128) {
	switch kind {
	case Chebyshev:
		sensitivityChebyshev(ws, t, f, z)
	case Bernstein: // 1 and x - z are 1 + s and (1 - z)·s - z
		deflate(t, f, 1-z, z, largestTerm(polygon, scalar.LogAbs(z)-scalar.LogAbs(1-z)))
		var below complex128
		for j, c := range t {
			t[j], below = -kind.Unit(z)*(c+below), c
		}
	default:
		deflate(t, f, -scalar.Div(1, z), -1, largestTerm(polygon, scalar.LogAbs(z)))
	}
	ws.Tick(30 * len(f))
}

// largestTerm returns the power whose term is largest where log|x| is the slope.
func largestTerm(polygon []float64, slope float64) (j int) {
	for j+1 < len(polygon) && polygon[j+1]+slope > polygon[j] {
		j++
	}
	return j
}

// deflate sets q to f/(a·x - b), with a zero on top. It divides inwards from both
// ends, and leaves the remainder at one power. That is stable if it is the largest term.
func deflate[T scalar.Number](q []complex128, f []T, a, b complex128, meet int) {
	n, overA, overB := len(f)-1, scalar.Div(1, a), scalar.Div(1, b)
	q[n] = 0
	for j := n; j > meet; j-- {
		q[j-1] = (scalar.Complex(f[j]) + b*q[j]) * overA
	}
	var below complex128
	for j := range meet {
		below = (a*below - scalar.Complex(f[j])) * overB
		q[j] = below
	}
}
