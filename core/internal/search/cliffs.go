package search

import "slices"

// A cliff is a degree whose σ_min is at least so many times below the next one's.
// Common factors that stand clear of the noise show as cliffs.
const cliffRatio = 8

// cliffsFrom returns the cliffs at degree lo and above, highest first.
func (s *Search[T]) cliffsFrom(lo int) []int {
	if lo < s.scanned {
		// Below a singular matrix there is nothing more to see, and the matrices only grow.
		from := max(lo, s.engine.Top(s.p.MaxDegree(), strict(0)))
		if from < s.scanned {
			s.findCliffs(from, s.scanned)
		}
		s.scanned = lo
	}
	if end := slices.IndexFunc(s.cliffs, func(k int) bool { return k < lo }); end >= 0 {
		return s.cliffs[:end]
	}
	return s.cliffs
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
