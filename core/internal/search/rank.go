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
// distance of making it alone a root of every polynomial.
type root struct {
	value complex128
	cost  float64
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
		cost, step := s.cost(z)
		for i := 0; i < 3 && !e.fit.Within(0) && scalar.Abs(step) < room; i++ {
			lower, next := s.cost(z - step)
			if !(lower < cost) {
				break
			}
			z, cost, step, room = z-step, lower, next, room-scalar.Abs(step)
		}
		e.roots = append(e.roots, root{z, cost})
	}
	slices.SortStableFunc(e.roots, func(a, b root) int { return cmp.Compare(a.cost, b.cost) })
	return e.roots
}

// affordable returns the degree of those roots of the fit at k that may be common within the tolerance.
func (s *Search[T]) affordable(k int) (degree int) {
	for _, r := range s.rootsOf(k) {
		if r.cost <= 2*s.goal.Tol+smallFloor*s.p.Unit {
			degree += degreeOf[T](r.value)
		}
	}
	return degree
}

// cost returns the cost of a root at z, and the Gauss-Newton step that lowers it.
// Each polynomial adds |f(z)| over the 2-norm of its scales times the powers of z.
func (s *Search[T]) cost(z complex128) (cost float64, step complex128) {
	x, outside := z, cmplx.Abs(z) > 1
	if outside { // the reversed polynomials have the root 1/z
		x = 1 / z
	}
	radius := cmplx.Abs(x)
	var curvature float64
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
	return math.Sqrt(cost), scalar.Scale(step*z, 1/curvature)
}
