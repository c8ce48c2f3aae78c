package search

import (
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
)

// bisect finds the highest degree within the tolerance by O(log n) fits. It tries the highest that no bound
// excludes, and the next for as long as σ_min has a gap there. Then it assumes that lower degrees
// fit better, moves away from the likeliest degree in doubling strides, and bisects.
func (s *Search[T]) bisect() refine.Fit[T] {
	hi := s.bounds.top(s.p.MaxDegree())
	for mayTry := !s.plan.fewFits; hi > 0 && (mayTry || s.bounds.hasGap(hi)); mayTry = false {
		if fit := s.fits.nearest(hi); fit.Within(s.tol) {
			return fit
		}
		hi = s.bounds.top(hi - 1)
	}
	if hi == 0 {
		return refine.Fit[T]{}
	}
	top := hi
	lo, k := s.likeliest(hi)
	for stride := 1; lo < hi && !s.effort.IsSpent(); stride *= 2 {
		k = min(max(k, lo+1), hi)
		if !s.accepts(k) && !scalar.IsComplex[T]() && k < hi && s.accepts(k+1) { // real data gains roots in pairs
			k++
		}
		if s.accepts(k) {
			lo, k = k, k+min(stride, (hi-k+1)/2)
		} else {
			hi, k = k-1, k-min(stride, (k-lo+1)/2)
		}
	}
	if s.stoppedShort = s.effort.IsSpent(); s.stoppedShort {
		lo = s.doubling(lo, top)
	} else {
		lo = s.belowNearMiss(lo, top)
	}
	if lo == 0 {
		return refine.Fit[T]{}
	}
	return s.fits.nearest(lo)
}

// doubling is for a search that has spent its effort. Low degrees are the cheapest to fit, so it
// doubles degree lo for as long as that succeeds, with a quarter of the effort anew.
func (s *Search[T]) doubling(lo, hi int) int {
	s.allow(s.plan.declining / 4)
	for k := max(2, 2*lo); k <= hi && s.accepts(k); k *= 2 {
		lo = k
	}
	return lo
}

// belowNearMiss mends a bisection that poor fits have led too low. The highest fit that nearly met the
// tolerance gives starts to the few degrees below it. It returns the first of those that is within, or lo.
func (s *Search[T]) belowNearMiss(lo, hi int) int {
	for hi > lo && !s.fits.isNearMiss(hi) {
		hi--
	}
	for k := hi - 1; k > max(lo, hi-2*chanceRoots); k-- {
		s.fits.forget(k, 1<<pairRoots|1<<nextRoots)
		if s.fits.from([]start{pairRoots, nextRoots}, k, s.tol).Within(s.tol) {
			return k
		}
	}
	return lo
}

// accepts reports whether degree k has a fit within the tolerance.
func (s *Search[T]) accepts(k int) bool {
	if s.bounds.isScarce() {
		return s.bounds.discs.Top(k, s.reach()) == k && s.fits.nearest(k).Within(s.tol)
	}
	return !s.bounds.excludes(k, s.reach()) && s.fits.nearest(k).Within(s.tol)
}

// A null vector's start within so many times the tolerance is worth a fit before the roots are known.
const startExcess = 64

// likeliest returns a degree up to hi that is within the tolerance, or 0, and a guess at the highest. It goes by σ_min
// where that is resolved, and else by the data's roots.
func (s *Search[T]) likeliest(hi int) (lo, guess int) {
	if !s.bounds.helps(discs, hi) {
		for k := range s.fits.likelyDegrees(s.reach()) {
			if k = min(k, hi); s.fits.startDistance(k) < min(poorStart*s.p.Unit, startExcess*s.reach()) {
				if lo = s.acceptedBelow(k); lo > 0 {
					return lo, lo
				}
			}
		}
	}
	candidates := s.bounds.roots().Matched(0)
	guess = pseudozero.Affordable[T](candidates, s.reach())
	// A factor stands out where the roots' costs take their widest step, if anywhere.
	widest := pseudozero.WidestStep[T](candidates, min(guess, hi)+1, func(k int, cost, next float64) float64 {
		return s.precision.StepWidth(k, cost/s.p.Unit, next/s.p.Unit)
	})
	if widest > 0 && s.accepts(widest) {
		lo = widest
	}
	if lo <= chanceRoots && s.plan.declining < s.plan.searching && !s.hasPinnedRoots() {
		s.allowAtMost(s.plan.declining)
	}
	return lo, guess
}

// hasPinnedRoots reports whether more well-conditioned roots are common to within rounding than chance explains.
func (s *Search[T]) hasPinnedRoots() bool {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	return len(s.pinned(problem.FloorRoundings*s.precision.Eps*s.p.Unit)) > chanceRoots
}

// acceptedBelow returns degree k if that is within the tolerance, or one below it, or 0. Heavy noise can put the steepest decay
// of σ_min some dozens of degrees too high, where the fits nearly meet the tolerance. It moves down from there
// by null vectors alone: a part of such a fit's roots is ill-conditioned, and refines only by QR.
func (s *Search[T]) acceptedBelow(k int) int {
	if s.accepts(k) {
		return k
	}
	for stride := decayWindow; k > stride && s.fits.isNearMiss(k); stride *= 2 {
		if k -= stride; s.fits.from(nullVectors, k, s.tol).Within(s.tol) {
			return k
		}
	}
	return 0
}
