package search

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

// A root stands for its conjugate too, if the data is real. Its cost is the
// distance of making it alone a root of every polynomial. If it could not be
// moved all the way to where that is least, `least` estimates the cost there.
type root struct {
	value       complex128
	cost, least float64
	step        complex128
}

func degreeOf[T scalar.Number](z complex128) int {
	if !scalar.IsComplex[T]() && imag(z) != 0 {
		return 2
	}
	return 1
}

// rootsOf returns the roots of the fit of degree k, cheapest first. Those of an
// inexact fit are each moved to where they cost least: in the fit they also make
// up for the errors of the others.
func (s *Search[T]) rootsOf(k int) []root {
	e := s.entry(k)
	if e.factored || math.IsInf(e.fit.Distance, 1) {
		return e.roots
	}
	e.factored, e.roots = true, nil
	values := s.Factorer.Factor(s.ws, e.fit.X.At(0))
	for i, z := range values {
		if !scalar.IsComplex[T]() && imag(z) < 0 {
			continue
		}
		room := math.Inf(1) // a root that moved further might become a copy of another
		for j, other := range values {
			if d := scalar.Abs(z - other); j != i && d < 4*room {
				room = d / 4
			}
		}
		r := s.price(z)
		for i := 0; i < 3 && !e.fit.Within(0) && scalar.Abs(r.step) < room; i++ {
			moved := s.price(r.value - r.step)
			if !(moved.cost < r.cost) {
				break
			}
			r, room = moved, room-scalar.Abs(r.step)
		}
		e.roots = append(e.roots, r)
	}
	slices.SortStableFunc(e.roots, func(a, b root) int { return cmp.Compare(a.cost, b.cost) })
	return e.roots
}

// affordable returns the degree of those roots of the fit at k that may be common within the tolerance.
func (s *Search[T]) affordable(k int) (degree int) {
	for _, r := range s.rootsOf(k) {
		if !(r.least > max(s.allowance(), r.cost/2)) { // or it has not settled
			degree += degreeOf[T](r.value)
		}
	}
	return degree
}

// likely returns the degree of the cheapest roots of the fit at k whose costs
// together, taken as independent, are within the tolerance.
func (s *Search[T]) likely(k int) (degree int) {
	var squares float64
	for _, r := range s.rootsOf(k) {
		if squares += float64(degreeOf[T](r.value)) * r.cost * r.cost; math.Sqrt(squares) > s.allowance() {
			break
		}
		degree += degreeOf[T](r.value)
	}
	return degree
}

// price returns the root z with its cost, and the Gauss-Newton step that lowers that.
// Each polynomial adds |f(z)| over the 2-norm of its scales times the powers of z.
func (s *Search[T]) price(z complex128) root {
	x, outside := z, cmplx.Abs(z) > 1
	if outside { // the reversed polynomials have the root 1/z
		x = 1 / z
	}
	radius := cmplx.Abs(x)
	var cost, curvature float64
	var step complex128
	for i := range s.p.F.Count() {
		f, weight := s.p.F.At(i), poly.Part(s.p.Weight, s.p.F.Offsets, i)
		var value, slope complex128
		var reach float64
		for j := range f {
			if !outside {
				j = len(f) - 1 - j
			}
			value, slope, reach = value*x+scalar.Complex(f[j]), slope*x+value, reach*radius
			if weight[j] > 0 {
				reach = scalar.Abs(complex(reach, 1/weight[j]))
			}
		}
		if reach > 0 {
			value, slope = scalar.Scale(value, 1/reach), scalar.Scale(slope*x, 1/reach)
			cost, curvature, step = cost+scalar.Abs2(value), curvature+scalar.Abs2(slope), step+cmplx.Conj(slope)*value
		}
	}
	s.ws.Tick(30 * len(s.p.Weight))
	if outside {
		step = -step
	}
	least := max(0, cost-scalar.Abs2(step)/curvature)
	return root{z, math.Sqrt(cost), math.Sqrt(least), scalar.Scale(step*z, 1/curvature)}
}
