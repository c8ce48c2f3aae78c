package search

import (
	"math"
)

// In heavy noise σ_min has no cliff. It still falls fastest within a few degrees
// of the true one. Such a degree is a drop, and there the null vector makes its best starts.

// So far to either side the starts may look no better, though a drop is near.
const dropWidth = 4

// For coprime data the slope of steepestFall is about ½ at every degree, and seldom 3.
// Multiple roots raise it everywhere, so a steep one must also be twice the one before.
const steepFall = cliffRatio / 2

// drops yields the degrees that a common factor is likeliest to have, highest
// first, with how fast σ_min falls there. It looks for one in each doubling of
// the cofactors' length, and stops once past the steepest, which spares the
// larger matrices.
func (s *Search[T]) drops(yield func(k int, slope float64) bool) {
	s.dropsWithin(math.Inf(1), yield)
}

// dropsWithin passes over the drops that the bounds at hand put beyond a distance.
func (s *Search[T]) dropsWithin(distance float64, yield func(k int, slope float64) bool) {
	top, steepest, steep := s.p.MaxDegree(), 0.0, float64(steepFall)
	for hi := top; hi > 0 && (hi == top || s.level(hi+1) > 1); {
		lo := max(1, 2*hi-top-1)
		best, slope := s.steepestFall(lo, hi)
		if best < hi && s.level(best) <= 1 { // where the engine goes blind must not hide a drop above
			if above, fall := s.steepestFall(best+1, hi); above > best+2 && fall > steep {
				lo, best, slope = best+1, above, fall
			}
		}
		if slope < steepest && !s.plan.everyDegree {
			return
		}
		beyond := distance < math.Inf(1) && (s.bound(best) > distance || s.routes.ready[discs] && s.routes.roots.Top(best, distance) < best)
		if !beyond && (slope > steep && !s.plan.everyDegree || s.startDistance(best) < poor*s.p.Unit) {
			steepest = slope
			if !yield(s.nearestStart(best), slope) {
				return
			}
		}
		hi, steep = lo-1, max(steepFall, 2*slope)
	}
}

// steepestFall returns the degree from lo to hi at which σ_min falls fastest. The
// slope is that of its logarithm against log(k / the cofactors' length).
func (s *Search[T]) steepestFall(lo, hi int) (best int, slope float64) {
	top := s.p.MaxDegree()
	best, hi = hi, min(hi, top-1)
	// QR factors a matrix for each degree of many polynomials, so follow the steeper half.
	for s.routes.first == orthogonal && s.p.F.Count() > 2 && !s.plan.everyDegree && lo < hi {
		if mid := (lo + hi + 1) / 2; s.level(mid) > 1 && s.level(mid)/s.level(lo) > s.level(hi+1)/s.level(mid) {
			hi = mid - 1
		} else {
			lo = mid
		}
	}
	for k := hi; k >= lo && s.level(k+1) > 1; k-- {
		if fall := float64(top-k) * float64(k) / float64(top) * math.Log(s.level(k+1)/s.level(k)); fall > slope {
			best, slope = k, fall
		}
	}
	return best, slope
}

// nearestStart moves from degree k for as long as the starts get nearer.
func (s *Search[T]) nearestStart(k int) int {
	for from := -1; from != k && !s.isCliff(k); {
		from = k
		for j := min(from+dropWidth, s.p.MaxDegree()); j >= max(1, from-dropWidth); j-- {
			if s.startDistance(j) < s.startDistance(k) {
				k = j
			}
		}
	}
	return k
}

// startDistance returns the distance of the first engine's start at degree k, unrefined.
func (s *Search[T]) startDistance(k int) float64 {
	if s.entry(k).start < 0 {
		mark := s.ws.Temp.Mark()
		x, distance := s.factors(k), math.Inf(1)
		if s.fromEngine(x, s.routes.first) {
			distance = s.p.Measure(s.ws, x)
		}
		s.entry(k).start = distance
		s.ws.Temp.Release(mark)
	}
	return s.entry(k).start
}

// likeliestAbove returns the steepest drop above degree k that may be within a distance, or 0.
func (s *Search[T]) likeliestAbove(k int, distance float64) (best int) {
	steepest := -1.0
	s.dropsWithin(distance, func(drop int, slope float64) bool {
		if drop > k && slope > steepest {
			best, steepest = drop, slope
		}
		return drop > k
	})
	return best
}

// steepDrop returns the highest degree at which σ_min falls as only a common factor makes
// it, and whose start is near a distance. It returns 0 if there is none.
func (s *Search[T]) steepDrop(distance float64) (found int) {
	s.dropsWithin(distance, func(k int, slope float64) bool {
		if slope > steepFall && s.startDistance(k) < min(poor*s.p.Unit, cliffRatio*cliffRatio*distance) {
			found = k
		}
		return found == 0
	})
	return found
}

// resolveDrops hands the search to QR, if that is affordable, where σ_min sinks below
// what the structured engine resolves. That may hide the steepest drop. It reports whether it did.
func (s *Search[T]) resolveDrops() bool {
	if s.routes.first != structured || !s.affords(orthogonal, 1) || s.level(1) > 1 {
		return false
	}
	s.routes.first = orthogonal
	for i := range s.entries {
		s.entries[i].start, s.entries[i].poor = -1, 0
	}
	return true
}
