package search

import (
	"uvgcd/core/internal/refine"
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
	if k < limit && s.cheap() && s.engine.Bound(k+1).Admits(s.loose()) {
		if s.fast {
			return 0, false
		}
		if higher := s.highestByFloor(limit, k); higher > 0 {
			return higher, true
		}
	}
	near, far := 0, 0 // the last degree that was a near miss, and how many were not
	for tries := 0; k > 0; tries++ {
		if far == s.budget || tries == max(s.budget, nearMisses) || tries == 0 && s.onPlateau(k) {
			return s.leap(k, near)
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
			return s.leap(k-1, 0)
		}
		if s.accepts(k) {
			return k, true
		}
		if s.isNear(k) {
			near = k
		} else {
			far++
		}
		s.orthogonal.Sharpen()
		k = s.engine.Top(k-1, radius)
	}
	return 0, true
}

// onPlateau reports whether k is only one of many degrees that a loose tolerance
// fails to exclude, in a problem where trying them in turn is dear.
func (s *Search[T]) onPlateau(k int) bool {
	return !s.cheap() && k < s.p.MaxDegree() && s.level(k) > 1e-7 && !s.isCliff(k)
}

// isNear reports whether degree k has a fit so far whose roots are worth building on.
func (s *Search[T]) isNear(k int) bool { return s.entry(k).fit.Distance < 1e-4*s.p.Unit }

func (s *Search[T]) accepts(k int) bool { return s.meets(s.Direct(k)) || s.meets(s.nearest(k)) }
