package search

import (
	"math"

	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/scalar"
)

// below returns the degree to try once k has failed: the next, or in a large
// problem the outcome of a leap.
func (s *Search[T]) below(k int) int {
	if s.plan.everyDegree {
		return k - 1
	}
	return s.leap(s.admitted(k-1, s.goal.Tol))
}

// leap returns the highest degree up to hi that O(log n) fits show to be within
// the tolerance. It trusts that the distance falls with the degree, gallops away
// from the likeliest one, and bisects.
func (s *Search[T]) leap(hi int) int {
	if hi == 0 {
		return 0
	}
	lo, top, k := 0, hi, s.likeliest(hi)
	for stride := 1; lo < hi; stride *= 2 {
		k = min(max(k, lo+1), hi)
		// A fit that leaves most of the tolerance unused is likely to be part of a longer factor.
		eager := lo > 0 && newton.Overestimate*s.entry(lo).fit.Distance < s.goal.Tol
		if !s.accepts(k, eager) && !scalar.IsComplex[T]() && k < hi && s.accepts(k+1, eager) { // real data gains roots in pairs
			k++
		}
		if s.accepts(k, false) {
			lo, k = k, k+min(stride, (hi-k+1)/2)
		} else {
			hi, k = k-1, k-min(stride, (k-lo+1)/2)
		}
	}
	return s.belowNearMiss(lo, top)
}

// belowNearMiss returns the highest degree above lo that is within the tolerance once it
// starts from the fits just above it, or lo. Bisection may have tried it before those were
// known. Only the degrees below the highest fit that nearly met the tolerance are tried.
func (s *Search[T]) belowNearMiss(lo, hi int) int {
	for hi > lo && (s.index[hi] == 0 || s.entry(hi).fit.Distance > newton.Overestimate*s.goal.Tol) {
		hi--
	}
	for k := hi - 1; k > max(lo, hi-2*dropWidth); k-- {
		e := s.entry(k)
		e.tried, e.nearestStart = e.tried&^(1<<pairRoots|1<<nextRoots), math.Inf(1)
		if fit := s.tryAll([]start{pairRoots, nextRoots}, k, s.goal.Tol); fit.Within(s.goal.Tol) {
			return k
		}
	}
	return lo
}

// accepts reports whether degree k has a fit within the tolerance. If eager, it refines even poor starts.
func (s *Search[T]) accepts(k int, eager bool) bool {
	if s.excludes(k, s.goal.Tol+problem.PlainFloor*s.p.Unit) {
		return false
	}
	fit := s.Nearest(k)
	if eager && !fit.Within(s.goal.Tol) {
		s.tryEach(everyStart, k, s.goal.Tol, math.Inf(1))
		fit = s.Nearest(k)
	}
	return fit.Within(s.goal.Tol)
}

// likeliest guesses the degree: a start or the highest drop within the
// tolerance, or else the count of the roots that are cheap enough.
func (s *Search[T]) likeliest(hi int) int {
	reach := s.goal.Tol + problem.PlainFloor*s.p.Unit
	if s.adds(discs, hi) {
		return pseudozero.Affordable[T](s.routes.pseudozeros().Matched(0), reach)
	}
	if s.startDistance(hi) <= reach {
		return hi
	}
	for again := true; again; again = s.resolveDrops() {
		for drop := range s.drops {
			for k := min(hi, drop+dropWidth); k >= max(1, drop-2*dropWidth); k-- {
				plausible := k == drop || !s.isCliff(drop) && s.startDistance(k) < cliffRatio*s.startDistance(drop)
				if plausible && s.accepts(k, false) {
					return k
				}
			}
		}
	}
	if likely := s.likeliestAbove(0, math.Inf(1)); likely > 0 {
		s.direct(likely, math.Inf(1))
		return pseudozero.Affordable[T](s.rootsOf(likely), reach)
	}
	return hi / 2
}
