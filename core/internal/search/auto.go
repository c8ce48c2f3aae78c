package search

import (
	"math"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/refine"
)

// significance is that of the step from degree k to the next, in relative distances.
func significance(p clarity.Precision, k int, distance, next float64) float64 {
	if !(distance < far) {
		return 0
	}
	return p.Significance(k, distance, min(next, 1))
}

// WidestGap returns the degree below the most significant step in a whole profile
// of relative distances, or 0 if none stands out. StandsOut looks for the same
// step without the profile.
func WidestGap(distances []float64) (best int) {
	most := 1.0
	for k := 1; k < len(distances); k++ {
		next := 1.0
		if k+1 < len(distances) {
			next = distances[k+1]
		}
		if score := significance(clarity.Double, k, distances[k], next); score >= most {
			best, most = k, score
		}
	}
	return best
}

// StandsOut returns the clear fit below the most significant step, or degree 0. It
// looks where σ_min falls sharply and, failing that, at every degree if it can.
func (s *Search[T]) StandsOut(rule Rule) (best int, fit refine.Fit[T]) {
	consider := func(k int) {
		if k == best || significance(rule.Precision, k, s.bound(k)/s.p.Unit, s.known(k+1)/s.p.Unit) < 1 {
			return
		}
		other := s.Nearest(k)
		distance := other.Distance / s.p.Unit
		if !(distance < far && rule.Step(k, distance) < 1 && s.Apart(k, rule.Step(k, distance)*s.p.Unit) && s.Judge(rule, k, other)) {
			return
		}
		if best == 0 || s.step(rule, k) > s.step(rule, best) {
			best, fit = k, other
		}
	}
	for k := range s.valleys {
		for j := min(s.p.MaxDegree(), k+valleyReach); j >= max(1, k-valleyReach) && !s.scannable(); j-- {
			if !s.isCliff(k) && s.screen(j) < 2*s.screen(k) {
				consider(j)
			}
		}
		consider(k)
	}
	for k := s.p.MaxDegree(); k > 0 && s.scannable(); k-- {
		if s.isCliff(k) && s.screen(k) < poor*s.p.Unit {
			consider(k)
		}
	}
	for k, all := s.p.MaxDegree(), best == 0 && s.scannable(); k > 0 && all; k-- {
		consider(k)
	}
	return best, fit
}

// known returns the least distance so far of degree k or more.
func (s *Search[T]) known(k int) float64 {
	if k > s.p.MaxDegree() {
		return math.Inf(1)
	}
	return s.entry(s.nearestKnown(k)).fit.Distance
}

// step measures the significance of degree k.
func (s *Search[T]) step(rule Rule, k int) float64 {
	for j := k + 1; j <= min(k+2, s.p.MaxDegree()); j++ {
		s.Nearest(j)
	}
	return significance(rule.Precision, k, s.entry(k).fit.Distance/s.p.Unit, s.known(k+1)/s.p.Unit)
}
