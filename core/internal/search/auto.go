package search

import (
	"math"

	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/refine"
)

// WidestStep returns the fit after which the distances take their widest step, or
// degree 0 if they take none. It looks where σ_min falls sharply and, failing that,
// at every degree if the plan allows.
func (s *Search[T]) WidestStep() (best refine.Fit[T]) {
	s.allow(s.plan.searching / 2)
	// Starts from a fit's roots serve the degrees below a factor's, which make no step.
	s.sparesRoots = !pseudozero.CanPair(s.p)
	defer s.allowRoots()
	unit, widest := s.p.Unit, 0.0
	width := func(k int, distance float64) float64 {
		return s.precision.StepWidth(k, distance/unit, s.known(k+1)/unit)
	}
	consider := func(k int) {
		if k == best.Degree() || width(k, s.bound(k)) <= widest || s.isFarAbove(k, best.Degree()) {
			return
		}
		fit := s.Nearest(k)
		if !(fit.Distance < far*unit) || width(k, fit.Distance) <= widest {
			return
		}
		if !s.NextBeyond(k, s.precision.Step(k, fit.Distance/unit)*unit) || s.isOnSlope(k, fit.Distance) {
			return
		}
		// The bounds prove the step. Its width takes fits of the next degrees, if there is a rival.
		if best.Degree() > 0 {
			s.fitNext(k)
			s.fitNext(best.Degree())
			widest = width(best.Degree(), best.Distance)
		}
		if width(k, fit.Distance) > widest {
			best = fit
		}
	}
	if !s.plan.everyDegree {
		if k := s.likeliestAbove(0, math.Inf(1)); k > 0 && s.isCliff(k) {
			consider(k)
		}
	}
	for k := range s.drops {
		for j := min(s.p.MaxDegree(), k+dropWidth); j >= max(1, k-dropWidth) && !s.plan.everyDegree; j-- {
			// A root that is nearly common makes a cliff of its own, just above the factor's.
			if (!s.isCliff(k) || j < k && s.isCliff(j)) && s.startDistance(j) < 2*s.startDistance(k) {
				consider(j)
			}
		}
		consider(k)
	}
	for k := s.p.MaxDegree(); k > 0 && s.plan.everyDegree; k-- {
		if s.isCliff(k) && s.startDistance(k) < poor*unit {
			consider(k)
		}
	}
	for k, all := s.p.MaxDegree(), best.Degree() == 0 && s.plan.everyDegree; k > 0 && all; k-- {
		consider(k)
	}
	return best
}

// isFarAbove reports whether degree k of a large problem is no cliff, and lies well above a degree that is.
// Its fit is then far from any factor, and converges slowly.
func (s *Search[T]) isFarAbove(k, best int) bool {
	return !s.plan.everyDegree && best > 0 && k > best+dropWidth && s.isCliff(best) && !s.isCliff(k)
}

// isOnSlope reports whether the distances rise no faster after degree k, at d, than just before
// it. Noise would leave the degrees just below about as far away as d. A large problem
// is asked only if it is graded, since those degrees are its dearest.
func (s *Search[T]) isOnSlope(k int, d float64) bool {
	unit, steepest := s.p.Unit, s.precision.Step(1, 1)
	next := min(s.bound(k+1), unit)
	if k == 1 || next > steepest*d || !s.plan.everyDegree && !s.plan.graded {
		return false
	}
	lower := max(1, k-2) // real data loses roots in pairs
	if s.bound(lower)*next > d*d {
		return false
	}
	rise := min(d/s.nearest(lower, d).Distance, steepest)
	return rise*d >= unit || !s.NextBeyond(k, rise*d)
}

func (s *Search[T]) fitNext(k int) {
	for j := k + 1; j <= min(k+2, s.p.MaxDegree()); j++ {
		s.Nearest(j)
	}
}
