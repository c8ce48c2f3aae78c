package search

import (
	"math"

	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
)

// leap returns the highest degree up to hi that O(log n) fits show to be within
// the tolerance. It trusts that the distance falls with the degree, gallops away
// from the likeliest one, and bisects.
func (s *Search[T]) leap(hi int) int {
	top, k := hi, s.likeliest(hi)
	lo := min(s.surest, hi)
	for stride := 1; lo < hi && !s.goal.Effort.IsSpent(); stride *= 2 {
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
	if s.goal.Effort.IsSpent() {
		s.unsearched = s.goal.Tol
		return s.fromBelow(lo, top)
	}
	return s.belowNearMiss(lo, top)
}

// fromBelow is for a search that has spent its effort. Low degrees are the cheapest to fit, so it
// doubles the degree for as long as that succeeds, with a quarter of the effort anew.
func (s *Search[T]) fromBelow(lo, hi int) int {
	s.allow(s.plan.searching / 4)
	for k := max(2, 2*lo); k <= hi && s.accepts(k, false); k *= 2 {
		lo = k
	}
	return lo
}

// belowNearMiss returns the highest degree above lo that is within the tolerance once it
// starts from the fits just above it, or lo. Bisection may have tried it before those were
// known. Only the degrees below the highest fit that nearly met the tolerance are tried.
func (s *Search[T]) belowNearMiss(lo, hi int) int {
	for hi > lo && !s.isNearMiss(hi) {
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

// isNearMiss reports whether degree k has a fit that nearly meets the tolerance, or does.
func (s *Search[T]) isNearMiss(k int) bool {
	return s.index[k] != 0 && s.entry(k).fit.Distance <= newton.Overestimate*s.goal.Tol
}

// accepts reports whether degree k has a fit within the tolerance. If eager, it refines even poor starts.
func (s *Search[T]) accepts(k int, eager bool) bool {
	if s.isRuledOut(k) {
		return false
	}
	fit := s.Nearest(k)
	if eager && !fit.Within(s.goal.Tol) {
		s.tryEach(everyStart, k, s.goal.Tol, math.Inf(1))
		fit = s.Nearest(k)
	}
	return fit.Within(s.goal.Tol)
}

// isRuledOut reports whether degree k is not worth a fit. Where the roots' costs have led to one already,
// they are trusted for the degrees above it.
func (s *Search[T]) isRuledOut(k int) bool {
	reach := s.goal.Tol + problem.PlainFloor*s.p.Unit
	if !s.goesByRoots() {
		return s.excludes(k, reach)
	}
	return s.routes.roots.Top(k, reach) < k || s.surest > 0 && k > s.surest && s.costOfRoots(k) > cliffRatio*reach
}
