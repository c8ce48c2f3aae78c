package search

import "uvgcd/core/internal/scalar"

// rival returns a degree above k that has a fit within a distance, or promises one, or 0.
func (s *Search[T]) rival(k int, distance float64) int {
	if k == s.p.MaxDegree() || s.bound(k+1) > distance {
		return 0
	}
	if known := s.nearestKnown(k + 1); s.entry(known).fit.Distance <= distance {
		return known
	}
	promises := func(j int) bool {
		if j <= k || j > s.p.MaxDegree() || s.excludes(j, distance) {
			return false
		}
		s.tryAll(ownStarts, j, distance)
		return s.entry(j).promised <= distance
	}
	for j := k + 1; j <= k+3-scalar.Width[T](); j++ { // real data gains roots in pairs
		if promises(j) {
			return j
		}
	}
	if anchor := s.anchor(k, distance); promises(anchor) {
		return anchor
	}
	return 0
}

// Apart reports whether no degree above k has a fit within a distance.
func (s *Search[T]) Apart(k int, distance float64) bool { return s.rival(k, distance) == 0 }
