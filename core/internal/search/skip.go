package search

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
)

// A fit takes about coefficients·degree² operations. These say how much a search may spend.
const (
	// Up to here, a pair of degree 20, every start is refined to the end at every degree.
	thoroughEffort = 3.3e4
	// So much goes to trying degrees in turn, which covers all of a pair's up to degree 64.
	ScanEffort = 4.4e7
	// Otherwise refinement may end at a step that gains a part in a thousand, or
	// in a large problem's profile one in a hundred.
	slack, profileSlack = 0.04, 0.14
)

func (s *Search[T]) effort() float64 {
	degree := float64(s.p.MaxDegree() + kernel.Lanes) // short rows still fill a vector
	return float64(len(s.p.F.Data)) * degree * degree
}

// thorough reports whether the fit of a degree is the same however it is asked for.
func (s *Search[T]) thorough() bool { return s.effort() <= thoroughEffort }

// scannable reports whether the problem is small enough to try every degree in turn.
func (s *Search[T]) scannable() bool { return s.effort()*float64(s.p.MaxDegree()) <= ScanEffort }

// below returns the degree to try once k has failed: the next, or in a large
// problem the outcome of a leap.
func (s *Search[T]) below(k int) int {
	if s.scannable() {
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
	lo, k := 0, s.likeliest(hi)
	for stride := 1; lo < hi; stride *= 2 {
		k = min(max(k, lo+1), hi)
		// A fit that leaves most of the tolerance unused is likely to be part of a longer factor.
		eager := lo > 0 && refine.Hopeless*s.entry(lo).fit.Distance < s.goal.Tol
		if !s.accepts(k, eager) && !scalar.IsComplex[T]() && k < hi && s.accepts(k+1, eager) { // real data gains roots in pairs
			k++
		}
		if s.accepts(k, false) {
			lo, k = k, k+min(stride, (hi-k+1)/2)
		} else {
			hi, k = k-1, k-min(stride, (k-lo+1)/2)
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

// likeliest guesses the degree: a start or the highest valley within the
// tolerance, or else the count of the roots that are cheap enough.
func (s *Search[T]) likeliest(hi int) int {
	reach := s.goal.Tol + problem.PlainFloor*s.p.Unit
	if s.adds(discs, hi) {
		return pseudozero.Affordable[T](s.routes.pseudozeros().Matched(0), reach)
	}
	if s.screen(hi) <= reach {
		return hi
	}
	for valley := range s.valleys {
		for k := min(hi, valley+valleyReach); k >= max(1, valley-2*valleyReach); k-- {
			if (k == valley || !s.isCliff(valley) && s.screen(k) < cliffRatio*s.screen(valley)) && s.accepts(k, false) {
				return k
			}
		}
	}
	if anchor := s.anchor(0, math.Inf(1)); anchor > 0 {
		s.direct(anchor, math.Inf(1))
		return pseudozero.Affordable[T](s.rootsOf(anchor), reach)
	}
	return hi / 2
}
