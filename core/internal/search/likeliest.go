package search

import (
	"math"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/pseudozero"
)

// likeliest guesses the degree: a start or the highest drop within the
// tolerance, or else the count of the roots that are cheap enough.
func (s *Search[T]) likeliest(hi int) int {
	reach := s.goal.Tol + problem.PlainFloor*s.p.Unit
	if s.adds(discs, hi) {
		return s.likeliestByRoots(hi)
	}
	if s.startDistance(hi) <= reach {
		return hi
	}
	if s.plan.fewFits && hi > dropWidth && pseudozero.CanPair(s.p) {
		if k := s.acceptedFrom(s.steepDrop(reach)); k > 0 {
			return k
		}
		return s.likeliestByRoots(hi)
	}
	for again := true; again; again = s.resolveDrops() {
		for drop := range s.drops {
			for k := min(hi, drop+dropWidth); k >= max(1, drop-2*dropWidth); k-- {
				plausible := k == drop || !s.isCliff(drop) && s.startDistance(k) < cliffRatio*s.startDistance(drop)
				if plausible && s.accepts(k, false) {
					return k
				}
			}
		}
	}
	if likely := s.likeliestAbove(0, math.Inf(1)); likely > 0 {
		s.direct(likely, math.Inf(1))
		return pseudozero.Affordable[T](s.rootsOf(likely), reach)
	}
	return hi / 2
}

// acceptedFrom returns a degree within the tolerance, at a drop or below it, or 0. Heavy noise can put
// the drop some dozens of degrees too high, where the fits nearly meet the tolerance. It gallops down
// from there by null vectors alone: a part of such a fit's roots is ill-conditioned, and refines only by QR.
func (s *Search[T]) acceptedFrom(drop int) int {
	if drop == 0 || s.accepts(drop, false) {
		return drop
	}
	for k, stride := drop, dropWidth; k > stride && s.isNearMiss(k); stride *= 2 {
		k -= stride
		if fit := s.direct(k, s.goal.Tol); fit.Within(s.goal.Tol) {
			return k
		}
	}
	return 0
}

// likeliestByRoots returns the count of the roots that are cheap enough. First it tries the degrees after
// which their costs take the two widest steps, since a factor stands out there, if anywhere.
func (s *Search[T]) likeliestByRoots(hi int) int {
	roots := s.routes.pseudozeros()
	if hi > dropWidth {
		roots.Pair()
	}
	most := pseudozero.Affordable[T](roots.Matched(0), s.goal.Tol+problem.PlainFloor*s.p.Unit)
	width := func(k int, cost, next float64) float64 {
		return s.precision.StepWidth(k, cost/s.p.Unit, next/s.p.Unit)
	}
	first := pseudozero.WidestStep[T](roots.Matched(0), min(most, hi)+1, width)
	for _, k := range [...]int{first, pseudozero.WidestStep[T](roots.Matched(0), first, width)} {
		if k > 0 && s.surest == 0 && s.accepts(k, false) {
			s.surest = k
		}
	}
	switch {
	case s.surest > 0 && s.goesByRoots(): // only roots that happen to be near are left to gain
		s.allow(min(s.goal.Effort.Left(), s.plan.searching/4))
	case s.surest <= dropWidth && s.wantsClear && !s.hasPinnedRoots():
		s.plan.searching = s.plan.inVain
		s.allow(min(s.goal.Effort.Left(), s.plan.inVain))
	}
	return most
}

// hasPinnedRoots reports whether more than a few well-conditioned roots are common to within rounding.
func (s *Search[T]) hasPinnedRoots() bool {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	rounding := s.precision.Eps * s.p.Unit
	return len(s.routes.roots.Pinned(problem.FloorRoundings*rounding, rounding, clarity.MoveShare)) > dropWidth
}
