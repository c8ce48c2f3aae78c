package search

import (
	"math"

	"uvgcd/core/internal/scalar"
)

// NextBeyond reports whether no degree above k has a fit within a distance, or a
// linear model that predicts one. If the effort runs out first, it reports false.
func (s *Search[T]) NextBeyond(k int, distance float64) bool {
	if k == s.p.MaxDegree() || s.bound(k+1) > distance {
		return true
	}
	if s.known(k+1) <= distance {
		return false
	}
	reaches := func(j int) bool {
		if j <= k || j > s.p.MaxDegree() || s.excludes(j, distance) {
			return false
		}
		s.tryAll(ownStarts, j, distance)
		return s.entry(j).predicted <= distance || s.goal.Effort.IsSpent()
	}
	pairs := !scalar.IsComplex[T]() // real data gains roots in pairs
	return !reaches(k+1) && !(pairs && reaches(k+2)) && !reaches(s.likeliestAbove(k, distance))
}

// known returns the least distance so far of degree k or more.
func (s *Search[T]) known(k int) float64 {
	if k > s.p.MaxDegree() {
		return math.Inf(1)
	}
	return s.entry(s.nearestKnown(k)).fit.Distance
}
