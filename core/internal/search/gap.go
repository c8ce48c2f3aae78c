package search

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

// leastDistance returns a lower bound on the relative distance of degree k.
func (s *Search[T]) leastDistance(k int) float64 {
	if k > s.p.MaxDegree() {
		return 1
	}
	if bound := s.engine.Bound(k); bound.Sigma > 0 {
		return min(1, bound.Sigma/bound.PerDistance/s.p.Unit)
	}
	return 0
}

// ObviousGap returns WidestGap's answer where one fit and the bounds prove it.
func (s *Search[T]) ObviousGap() (k int, proven bool) {
	if s.p.MaxDegree() == 0 {
		return 0, true
	}
	s.start(false)
	top := s.engine.Top(s.p.MaxDegree(), strict(gapCeiling*s.p.Unit))
	if top == 0 {
		return 0, true
	}
	if k, _ = s.steepest(1, top+1, 0, cliffRatio); k == 0 {
		return 0, false
	}
	below, above := s.Direct(k).Distance/s.p.Unit, s.leastDistance(k+1)
	return k, gapWidth(below, above) >= max(gapRatio, gapWidth(s.leastDistance(1), below), gapWidth(above, 1))
}

// GapAtCliffs is WidestGap for a problem too large to fit at every degree. It
// measures the gaps only at the cliffs.
func (s *Search[T]) GapAtCliffs() int {
	s.start(!s.cheap())
	cliffs := s.cliffsFrom(1)
	if s.fast && s.structured.Collapse() > 0 && !s.explains(s.anchor()) {
		s.handOver()
		cliffs = s.cliffsFrom(1)
	}
	best, widest := 0, float64(gapRatio)
	higher := 1.0 // the least distance among the cliffs above
	for _, k := range cliffs {
		below, above := s.Direct(k).Distance/s.p.Unit, higher
		if higher = min(higher, below); gapWidth(below, above) < widest {
			continue
		}
		// The bound on the next distance is enough if it shows a clear gap with no rival.
		if len(cliffs) > 1 || gapWidth(below, s.leastDistance(k+1)) < widest {
			for next := k + 1; next <= min(k+2, s.p.MaxDegree()); next++ {
				above = min(above, s.Direct(next).Distance/s.p.Unit)
			}
		}
		if width := gapWidth(below, above); width >= widest {
			best, widest = k, width
		}
	}
	return best
}
