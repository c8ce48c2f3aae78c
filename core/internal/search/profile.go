package search

import (
	"math"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
)

// Next is OfDegree for a caller who goes through all degrees from the top. Away from the
// likely degrees, a large problem then takes each fit from those above.
func (s *Search[T]) Next(k int) refine.Fit[T] {
	s.allow(s.plan.searching)
	if s.plan.everyDegree || s.plan.graded {
		return s.fits.any(k)
	}
	fit := s.fits.from([]start{isolatedNullVector, pairRoots, nextRoots}, k, s.tol)
	for likely := range s.fits.likelyDegrees(math.Inf(1)) {
		if k >= likely && k <= likely+decayWindow {
			return s.fits.any(k)
		}
	}
	if fit.Status == newton.Failed {
		return s.fits.any(k)
	}
	return fit
}

// WidestStep returns the fit after which the distances take their widest step, or degree 0 if they take none.
// It looks where σ_min suggests and, failing that, at every degree if the plan allows.
func (s *Search[T]) WidestStep() refine.Fit[T] {
	f, b := &s.fits, &s.bounds
	chooser := clarity.Chooser{Precision: s.precision, Profile: profile[T]{s}}
	steepest := 0
	if !s.plan.everyDegree {
		steepest = f.likeliestAbove(0, math.Inf(1))
	}
	for k := range f.likelyDegrees(math.Inf(1)) {
		if steepest > 0 && k > steepest+decayWindow && b.hasGap(steepest) && !b.hasGap(k) {
			continue // its fit is far from any factor, and converges slowly
		}
		chooser.Consider(k)
		// Without a gap the factor may lie to either side. A root or a pair that is nearly common makes a gap just above it.
		lo, hi := k-decayWindow, k+decayWindow
		if b.hasGap(k) {
			lo, hi = k-2, k-1
		}
		for j := min(hi, s.p.MaxDegree()); j >= max(lo, 1) && !s.plan.everyDegree; j-- {
			if f.startDistance(j) < 2*f.startDistance(k) || j < k && b.resolves(j+1) && b.hasGap(j) {
				chooser.Consider(j)
			}
		}
	}
	for k, all := s.p.MaxDegree(), chooser.Best == 0 && s.plan.everyDegree; k > 0 && all; k-- {
		chooser.Consider(k)
	}
	if chooser.Best == 0 {
		return refine.Fit[T]{}
	}
	return f.nearest(chooser.Best)
}

// MayHaveMissedStep reports whether WidestStep can have passed over one: it did not look at
// every degree, and either its effort ran out or rounding hides σ_min at some.
func (s *Search[T]) MayHaveMissedStep() bool {
	return !s.plan.everyDegree && (s.effort.IsSpent() || s.bounds.engine(s.bounds.first).Top(s.p.MaxDegree(), 0) > 0)
}

// profile is the clarity.Profile of a search.
type profile[T scalar.Number] struct{ s *Search[T] }

func (p profile[T]) Bracket(k int) (least, next float64) {
	return p.s.bounds.cheapest(k) / p.s.p.Unit, p.s.fits.known(k+1) / p.s.p.Unit
}

func (p profile[T]) Distance(k int) float64 {
	if d := p.s.fits.nearest(k).Distance / p.s.p.Unit; d < chanceDistance {
		return d
	}
	return 1
}

func (p profile[T]) Next(k int) float64 {
	for j := k + 1; j <= min(k+2, p.s.p.MaxDegree()); j++ {
		p.s.fits.nearest(j)
	}
	return p.s.fits.known(k+1) / p.s.p.Unit
}

func (p profile[T]) NextBeyond(k int, distance float64) bool {
	return p.s.fits.nextBeyond(k, distance*p.s.p.Unit)
}

// Trend is d_k²/d_(k-2), since real data loses roots in pairs, but no more than the step of one root. It is 0 where the bounds
// show the next degree to be beyond that, and in a large problem that is not graded, where those fits are the dearest.
func (p profile[T]) Trend(k int) float64 {
	s, unit := p.s, p.s.p.Unit
	d, steepest, lower := s.fits.nearest(k).Distance, s.precision.Step(1, 1), max(1, k-2)
	next := min(s.bounds.cheapest(k+1), unit)
	if k == 1 || !s.plan.everyDegree && !s.plan.graded || next > steepest*d || s.bounds.cheapest(lower)*next > d*d {
		return 0
	}
	return min(d/s.fits.from(everyStart, lower, d).Distance, steepest) * d / unit
}

func (p profile[T]) IsClear(k int) bool {
	defer func(effort float64) { p.s.allow(effort) }(p.s.effort.Left())
	return p.s.Verdict(p.s.fits.nearest(k)).Clear
}
