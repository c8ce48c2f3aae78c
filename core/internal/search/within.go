package search

import (
	"math"
	"slices"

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
	if k < limit && s.cheap() && s.engine.Bound(k+1).Admits(s.loose()) {
		if s.fast {
			return 0, false
		}
		if higher := s.highestByFloor(limit, k); higher > 0 {
			return higher, true
		}
	}
	for tries := 0; k > 0; tries++ {
		if tries == s.budget || tries == 0 && s.onPlateau(k) {
			return s.leap(k)
		}
		if s.meets(s.Direct(k)) {
			return k, true
		}
		if s.fast && s.cheap() {
			return 0, false
		}
		if s.fast && k <= s.structured.Collapse() {
			if k == 1 && !s.structured.Faded() { // the start was sound, and there is no lower degree
				return 0, true
			}
			return s.leap(k - 1)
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

// onPlateau reports whether k is only one of many degrees that a loose tolerance
// fails to exclude, in a problem where trying them in turn is dear.
func (s *Search[T]) onPlateau(k int) bool {
	return !s.cheap() && k < s.p.MaxDegree() && s.level(k) > 1e-7 && !s.isCliff(k)
}

func (s *Search[T]) accepts(k int) bool { return s.meets(s.Direct(k)) || s.meets(s.nearest(k)) }

// meets reports whether a fit is within the tolerance. A large floor counts only
// where the higher degrees are clearly further away. Otherwise the fit is one of
// many, and cancels heavily just because of which roots it took: its distance is
// noise, not rounding.
func (s *Search[T]) meets(fit refine.Fit[T]) bool {
	if !fit.Within(s.goal.Tol) || fit.Distance <= s.goal.Tol+smallFloor*s.p.Unit {
		return fit.Within(s.goal.Tol)
	}
	k, clear := fit.Degree(), 30*fit.Distance
	rivals := []int{k + 1, k + 2}
	if cliffs := s.cliffsFrom(k + 1); len(cliffs) > 0 {
		rivals = append(rivals, cliffs[len(cliffs)-1])
	}
	return !slices.ContainsFunc(rivals, func(rival int) bool {
		return rival <= s.p.MaxDegree() && s.admits(rival, clear) && s.Direct(rival).Distance < clear
	})
}

const smallFloor = 1e-13

// loose is the radius that allows for the largest floor. Factors of a polynomial
// of degree n are at most 1.8ⁿ times its size (Boyd's bound).
func (s *Search[T]) loose() sylvester.Radius {
	cancellation := math.Exp(0.59 * float64(min(s.p.F.Len(s.p.F.Count()-1), 64)))
	return sylvester.Radius{Distance: s.goal.Tol, Relative: min(problem.MaxFloor, sylvester.Rounding*cancellation)}
}

// highestByFloor looks above degree `above` for fits that only their floor
// brings within reach, because their products cancel heavily.
func (s *Search[T]) highestByFloor(limit, above int) int {
	s.orthogonal.Sharpen()
	k := s.engine.Top(limit, s.loose())
	for tries := 0; k > above && tries < s.budget; tries++ {
		if (s.Exhaustive() || s.isCliff(k)) && s.floorReaches(k) && s.meets(s.Direct(k)) {
			return k
		}
		k = s.engine.Top(k-1, s.loose())
	}
	return 0
}

// floorReaches judges by a start, which shows the floor well enough to spare most refinements.
func (s *Search[T]) floorReaches(k int) bool {
	mark := s.ws.Temp.Mark()
	x := poly.NewSet[T](&s.ws.Temp, s.p.Layout(&s.ws.Temp, k))
	s.engine.Cofactors(x, 0)
	s.refiner.FitFactor(x)
	_, floor := s.p.Measure(s.ws, x)
	s.ws.Temp.Release(mark)
	return s.engine.Top(k, strict(s.goal.Tol+4*floor)) == k
}

// leap searches the degrees up to hi with O(log n) fits, where there are too many
// to try in turn. It trusts that the distance falls with the degree, and looks
// first where σ_min falls sharply, since below there the direct starts are poor.
func (s *Search[T]) leap(hi int) (k int, sure bool) {
	lo, stride := s.acceptedCliff(hi), 1
	if lo == 0 {
		stride = hi
	}
	if collapse := s.structured.Collapse(); s.fast && lo < collapse {
		// Below a collapse the structured engine has only the roots of the fit there to go on.
		fit := s.Direct(collapse)
		if !s.vouches(collapse) || s.Factorer == nil || fit.Distance*s.Condition(fit) > 1e-3 {
			return 0, false
		}
		if hi = min(hi, s.affordable(collapse)); hi > 0 && s.accepts(hi) {
			lo = hi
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
	return lo, !s.fast || !s.structured.Failed()
}

// acceptedCliff returns the highest cliff up to limit that is within the tolerance,
// or 0. It looks further down only as needed, since the matrices grow. In heavy
// noise there may be no cliff, and the steepest step stands in for one.
func (s *Search[T]) acceptedCliff(limit int) int {
	for hi, depth := limit, 16; hi > 0; depth *= 4 {
		lo := max(1, hi-depth)
		for _, k := range s.cliffsFrom(lo) {
			if k <= hi && s.accepts(k) {
				return k
			}
		}
		hi = lo - 1
	}
	lo := max(1, s.engine.Top(limit, strict(0)))
	if k, _ := s.steepest(lo, limit+1, 0, 1.2); k > 0 && s.accepts(k) {
		return k
	}
	return 0
}
