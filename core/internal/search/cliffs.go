package search

import (
	"math"
	"slices"
)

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

// The rule for a clear gap between neighbouring distances, relative to the data's size.
const (
	gapFloor   = 1e-15 // smaller distances count as this
	gapCeiling = 1e-3  // a gap starts below this
	gapRatio   = 300   // and is at least so wide
)

// WidestGap returns the index below the widest clear gap in a rising sequence of
// relative distances, or 0. Index 0 takes no part: it is always at distance 0.
// Past the last index the distance counts as 1.
func WidestGap(distances []float64) int {
	best, widest := 0, float64(gapRatio)
	for k := 1; k < len(distances); k++ {
		next := 1.0
		if k+1 < len(distances) {
			next = min(next, distances[k+1])
		}
		if width := gapWidth(distances[k], next); width >= widest {
			best, widest = k, width
		}
	}
	return best
}

func gapWidth(below, above float64) float64 {
	if !(below < gapCeiling) {
		return 0
	}
	return max(above, gapFloor) / max(below, gapFloor)
}

// GapAtCliffs is WidestGap for a problem too large to fit at every degree. It
// measures the gaps only at the cliffs.
func (s *Search[T]) GapAtCliffs() int {
	s.start(!s.cheap())
	cliffs := s.cliffsFrom(1)
	if s.fast && !s.vouches(1) {
		s.handOver()
		cliffs = s.cliffsFrom(1)
	}
	best, widest := 0, float64(gapRatio)
	for _, k := range slices.Backward(cliffs) {
		fit := s.Direct(k)
		below, above := fit.Distance/s.p.Unit, 1.0
		if gapWidth(below, above) < widest {
			continue
		}
		if k < s.p.MaxDegree() {
			// The bound is enough if it already shows this gap to beat any other.
			bound := s.engine.Bound(k + 1)
			above = min(1, bound.Sigma/bound.PerDistance/s.p.Unit)
			if len(cliffs) > 1 || gapWidth(below, above) < widest {
				above = 1
				for _, higher := range []int{k + 1, min(k+2, s.p.MaxDegree())} {
					above = math.Min(above, s.Direct(higher).Distance/s.p.Unit)
				}
			}
		}
		if width := gapWidth(below, above); width >= widest {
			best, widest = k, width
		}
	}
	return best
}
