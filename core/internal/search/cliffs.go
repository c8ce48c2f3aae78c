package search

import (
	"cmp"
	"slices"
)

// A cliff is a degree whose σ_min is at least so many times below the next one's.
// Common factors that stand clear of the noise show as cliffs.
const cliffRatio = 8

// cliffsFrom returns the cliffs at degree lo and above, highest first.
func (s *Search[T]) cliffsFrom(lo int) []int {
	if lo < s.scanned {
		// Each bound tests the structured engine, and a failed test loses only what came after the last.
		for k := s.scanned - 1; s.fast && k > lo; k -= 1 + (s.p.MaxDegree()-k)/2 {
			s.engine.Bound(k)
		}
		// Below a singular matrix there is nothing more to see, and the matrices only grow.
		from := lo
		if !s.fast || s.admits(lo, 0) { // the structured engine stops at a collapse by itself
			from = max(lo, s.engine.Top(s.p.MaxDegree(), strict(0)))
		}
		if from < s.scanned {
			s.findCliffs(from, s.scanned)
			s.dropFadedCollapse()
		}
		s.scanned = lo
	}
	if end := slices.IndexFunc(s.cliffs, func(k int) bool { return k < lo }); end >= 0 {
		return s.cliffs[:end]
	}
	return s.cliffs
}

// lowestCliff returns the lowest cliff at degree lo or above, or 0.
func (s *Search[T]) lowestCliff(lo int) int {
	if cliffs := s.cliffsFrom(lo); len(cliffs) > 0 {
		return cliffs[len(cliffs)-1]
	}
	return 0
}

// Below a noisy common factor σ_min keeps sinking, until the structured engine
// loses sight of it. Such a collapse is no cliff: the factor above explains it.
func (s *Search[T]) dropFadedCollapse() {
	last := len(s.cliffs) - 1
	if s.fast && s.structured.Faded() && last > 0 && s.cliffs[last] == s.structured.Collapse() &&
		!s.explains(s.cliffs[last]) && s.explains(s.cliffs[last-1]) {
		s.cliffs = s.cliffs[:last]
	}
}

func (s *Search[T]) explains(k int) bool { return s.Direct(k).Distance <= 1e-2*s.p.Unit }

// anchor returns the cliff that must explain the structured engine's collapse.
func (s *Search[T]) anchor() int {
	collapse := s.structured.Collapse()
	return cmp.Or(s.lowestCliff(collapse), collapse)
}

// findCliffs bisects [lo, hi), dropping the stretches that rise too little to hold one.
func (s *Search[T]) findCliffs(lo, hi int) {
	switch {
	case s.level(hi) < cliffRatio*s.level(lo):
	case hi == lo+1:
		s.cliffs = append(s.cliffs, lo)
	default:
		s.findCliffs((lo+hi)/2, hi)
		s.findCliffs(lo, (lo+hi)/2)
	}
}

// steepest returns the degree in [lo, hi) from which σ_min rises most, and by what
// ratio, or else the given pair if none does better.
func (s *Search[T]) steepest(lo, hi, best int, ratio float64) (int, float64) {
	if lo >= hi || s.level(hi) <= ratio*s.level(lo) {
		return best, ratio
	}
	if hi == lo+1 {
		return lo, s.level(hi) / s.level(lo)
	}
	best, ratio = s.steepest((lo+hi)/2, hi, best, ratio)
	return s.steepest(lo, (lo+hi)/2, best, ratio)
}

func (s *Search[T]) isCliff(k int) bool { return s.level(k+1) >= cliffRatio*s.level(k) }

func (s *Search[T]) level(k int) float64 {
	if k > s.p.MaxDegree() {
		return 0.01
	}
	return s.engine.Bound(k).Level()
}
