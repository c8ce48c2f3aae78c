package gcd

import (
	"math"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/digits"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Zeros at the ends of a polynomial are exact: roots at 0, or padding. But in a quantized signal a
// small sample rounds to 0, and holding it there can take the fit ten times as far away. So under
// a norm for additive noise such data is solved again, with those zeros as samples like any other.

const (
	// The solver is given this share of a step for such a zero, which no distance shows.
	sampleForZero = 0x1p-20
	// Rounding to a grid leaves step/√12 for each root. A fit with under half of that shows no sign of it.
	leastNoise = 1.0 / 8
	// Freeing a coefficient brings a fit of degree k nearer by R times with a chance of about R^-k.
	chance = 1e-4
)

// samples is the problem with its end zeros as samples.
type samples[T scalar.Number] struct {
	in    problem.Input[T]
	freed int     // the most in one polynomial
	noise float64 // the least distance for each root, in the caller's units, that shows the quantization
}

// asSamples returns that problem, if the data is quantized and has such zeros. Padding that
// all polynomials have would be a common root at infinity, and is freed only if asked.
func (s *Solver[T]) asSamples(commonPadding bool) (sm samples[T], ok bool) {
	in, padding := s.in, math.MaxInt
	if in.Norm == problem.Envelope || in.Basis != basis.Power || in.Weights != nil {
		return sm, false
	}
	for _, f := range in.Polys {
		padding, ok = min(padding, len(f)-len(poly.Trim(f))), ok || f[0] == 0 || f[len(f)-1] == 0
	}
	if !ok {
		return sm, false
	}
	if commonPadding {
		padding = 0
	}
	sm.in, sm.in.Polys, sm.noise = in, slices.Clone(in.Polys), math.Inf(1)
	for i, f := range in.Polys {
		step := digits.Step(scalar.Doubles(f))
		if step == 0 {
			return sm, false
		}
		f = work.Clone(&s.ws.Keep, f[:len(f)-padding])
		sm.freed = max(sm.freed, poly.ZeroRoots(f)+len(f)-len(poly.Trim(f)))
		for _, end := range [2]int{0, len(f) - 1} {
			if f[end] == 0 {
				f[end] = scalar.New[T](sampleForZero*step, 0)
			}
		}
		if in.Norm == problem.Relative {
			step /= poly.Norm(f)
		}
		sm.in.Polys[i], sm.noise = f, min(sm.noise, leastNoise*step)
	}
	return sm, sm.freed > 0
}

func (sm *samples[T]) shows(k int, distance float64) bool {
	return k > 0 && distance >= sm.noise*math.Sqrt(float64(k))
}

// solve runs a search on the samples, and leaves the Solver with its own problem.
func (sm *samples[T]) solve(s *Solver[T], search func()) {
	own := s.in
	s.result.Cofactors = nil // the first answer keeps those
	s.Reset(s.ws, sm.in)
	search()
	s.Reset(s.ws, own)
}

// orHigher returns a result, or what the same search finds on the samples if that has a higher degree.
func (s *Solver[T]) orHigher(tol float64, search func() *Result[T]) *Result[T] {
	r := search()
	if sm, ok := s.asSamples(false); ok && sm.shows(len(r.U), tol) {
		first := *r
		sm.solve(s, func() { search() })
		if len(r.U) <= len(first.U) || !sm.shows(len(r.U)-1, r.Distance) {
			*r = first
		}
	}
	return r
}

// OfDegree returns the nearest GCD of degree k, which is at most MaxDegree. It is that
// of the samples if they come nearer than chance would bring them.
func (s *Solver[T]) OfDegree(k int) *Result[T] {
	r := s.ofDegree(k)
	if sm, ok := s.asSamples(true); ok && sm.shows(k, r.Distance) {
		first := *r
		sm.solve(s, func() { s.ofDegree(k) })
		if !sm.shows(k, r.Distance) || r.Distance > first.Distance*math.Pow(chance, float64(sm.freed)/float64(k)) {
			*r = first
		}
	}
	return r
}
