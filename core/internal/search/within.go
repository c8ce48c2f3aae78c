package search

import (
	"math"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/sylvester"
)

// Highest returns the highest degree, up to limit, that has a fit within the
// goal's tolerance, with that fit. Degree 0 has none.
func (s *Search[T]) Highest(limit int) (int, refine.Fit[T]) {
	if limit < 1 {
		return 0, refine.None[T]()
	}
	s.start(true)
	k, sure := s.highest(limit)
	if !sure {
		s.handOver()
		k, _ = s.highest(limit)
	}
	if k == 0 {
		return 0, refine.None[T]()
	}
	return k, s.entry(k).fit
}

// highest is unsure only on the structured engine.
func (s *Search[T]) highest(limit int) (k int, sure bool) {
	radius := strict(s.goal.Tol)
	k = s.engine.Top(limit, radius)
	if s.fast && s.structured.Failed() {
		return 0, false
	}
	if k < limit && (!s.fast || s.cheap()) && s.engine.Bound(k+1).Admits(s.loose()) {
		if s.fast {
			return 0, false
		}
		if higher := s.highestByFloor(limit, k); higher > 0 {
			return higher, true
		}
	}
	for tries := 0; k > 0; tries++ {
		if tries == s.budget {
			k = s.leap(k)
			return k, !s.fast || !s.structured.Failed() && k >= s.structured.Collapse()
		}
		if fit := s.Direct(k); fit.Within(s.goal.Tol) {
			return k, true
		}
		if s.fast && (s.cheap() || k <= s.structured.Collapse()) {
			return 0, false
		}
		if s.accepts(k) {
			return k, true
		}
		s.orthogonal.Sharpen()
		if k = s.engine.Top(k-1, radius); s.fast && s.structured.Failed() {
			return 0, false
		}
	}
	return 0, true
}

func (s *Search[T]) accepts(k int) bool {
	fit := s.Direct(k)
	if !fit.Within(s.goal.Tol) {
		fit = s.nearest(k)
	}
	return fit.Within(s.goal.Tol)
}

// loose is the radius that allows for the largest floor. Factors of a polynomial
// of degree n are at most 1.8ⁿ times its size (Boyd's bound).
func (s *Search[T]) loose() sylvester.Radius {
	cancellation := math.Exp(0.59 * float64(min(s.p.F.Len(s.p.F.Count()-1), 64)))
	return sylvester.Radius{Distance: s.goal.Tol, Relative: min(problem.MaxFloor, sylvester.Rounding*cancellation)}
}

// highestByFloor looks above degree `above` for fits that only their floor
// brings within reach, because their products cancel heavily. A start shows
// that floor well enough to spare most refinements.
func (s *Search[T]) highestByFloor(limit, above int) int {
	s.orthogonal.Sharpen()
	k := s.engine.Top(limit, s.loose())
	for tries := 0; k > above && tries < s.budget; tries++ {
		mark := s.ws.Temp.Mark()
		x := poly.NewSet[T](&s.ws.Temp, s.p.Layout(&s.ws.Temp, k))
		s.engine.Cofactors(x, 0)
		s.refiner.FitFactor(x)
		_, floor := s.p.Measure(s.ws, x)
		s.ws.Temp.Release(mark)
		if s.engine.Top(k, strict(s.goal.Tol+4*floor)) == k {
			if fit := s.Direct(k); fit.Within(s.goal.Tol) {
				return k
			}
		}
		k = s.engine.Top(k-1, s.loose())
	}
	return 0
}

// leap searches the degrees up to hi with O(log n) fits, where there are too many
// to try in turn. It trusts that the distance falls with the degree, and looks
// first where σ_min falls sharply, since below there the direct starts are poor.
func (s *Search[T]) leap(hi int) int {
	lo, stride := 0, hi
	for _, k := range s.cliffsFrom(1) {
		if k <= hi && s.accepts(k) {
			lo, stride = k, 1
			break
		}
	}
	for lo < hi {
		k := lo + min(stride, (hi-lo+1)/2)
		switch {
		case s.accepts(k):
			lo, stride = k, 2*stride
		case !scalar.IsComplex[T]() && k < hi && s.accepts(k+1): // real data gains roots in pairs
			lo, stride = k+1, 2*stride
		default:
			hi = k - 1
		}
	}
	return lo
}
