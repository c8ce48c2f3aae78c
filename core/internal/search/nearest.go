package search

import (
	"math"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/work"
)

const (
	// Starts that have nothing to do with a factor lie at relative distances from
	// 0.3 to 1, and those of a true factor under 1% noise at up to 0.2.
	poor = 0.3
	// Random polynomials have fits of almost every degree within this relative distance.
	far = poor / 3
	// The roots' costs, though taken to first order, are not so many times too high.
	implausible = 1e4
)

// Nearest returns the best fit of degree k that any start leads to.
//
// A floor beyond the plain one counts only if the fit stands apart from the higher degrees, and
// not from the lower ones. Otherwise it is one of many, and cancels heavily just because of
// which roots it took: its distance is not rounding, which all its roots would share.
func (s *Search[T]) Nearest(k int) refine.Fit[T] {
	fit, plain := s.nearest(k, s.goal.Tol), problem.PlainFloor*s.p.Unit
	if fit.Within(s.goal.Tol) && fit.Distance > s.goal.Tol+plain {
		if !s.goal.Effort.IsSpent() {
			noise := fit.Distance / math.Sqrt(float64(k))
			counts := s.NextBeyond(k, clarity.Gap*noise) && !s.isMostlyWithin(k, noise/clarity.Gap) && !s.goal.Effort.IsSpent()
			s.entry(k).floorCounts = counts
		}
		if !s.entry(k).floorCounts {
			fit.Floor = plain
		}
	}
	return fit
}

// isMostlyWithin reports whether all but a few roots of degree k are common within a distance.
func (s *Search[T]) isMostlyWithin(k int, distance float64) bool {
	for j := k - 1; j >= max(k-dropWidth, k-k/dropWidth); j-- {
		if !s.excludes(j, distance) && s.nearest(j, distance).Distance <= distance {
			return true
		}
	}
	return false
}

// direct returns the fit of degree k from the Sylvester matrix's null vector, or
// a better one if that is known.
func (s *Search[T]) direct(k int, tol float64) refine.Fit[T] {
	return s.tryAll([]start{clearNullVector, gradedNullVector, plainNullVector}, k, tol)
}

func (s *Search[T]) nearest(k int, tol float64) refine.Fit[T] { return s.tryAll(everyStart, k, tol) }

// tryAll gives each start its turn, until the degree is settled. It may give one
// up that leads beyond tol, and then takes it up again for a greater tol. Starts
// further away than `poor` are tried last, and only if both tol and the best distance exceed 0.03.
func (s *Search[T]) tryAll(starts []start, k int, tol float64) refine.Fit[T] {
	if e := s.entry(k); tol > e.reach {
		e.tried, e.reach, e.nearestStart = 0, math.Inf(1), math.Inf(1)
	}
	if s.tryEach(starts, k, tol, poor*s.p.Unit) && min(tol, s.entry(k).fit.Distance) > poor*far*s.p.Unit {
		s.tryEach(starts, k, tol, math.Inf(1))
	}
	return s.entry(k).fit
}

// tryEach reports whether it put off a start for being further away than limit.
func (s *Search[T]) tryEach(starts []start, k int, tol, limit float64) (putOff bool) {
	for _, which := range starts {
		if s.entry(k).tried&(1<<which) != 0 {
			continue
		}
		if s.goal.Effort.IsSpent() || s.settled(k) || s.hopeless(k, tol) {
			return false
		}
		if s.entry(k).poor&(1<<which) != 0 && limit < math.Inf(1) {
			putOff = true
			continue
		}
		s.entry(k).tried |= 1 << which
		mark := s.ws.Temp.Mark()
		switch x := s.factors(k); {
		case !s.guess(which, x):
		case s.plan.everyStart:
			s.offer(x, tol)
		default:
			if distance := s.p.Measure(s.ws, x); distance > limit {
				s.entry(k).putOff(which)
				putOff = true
			} else if s.promising(which, k, distance) {
				s.offer(x, tol)
			}
		}
		s.ws.Temp.Release(mark)
	}
	return putOff
}

// putOff gives a poor start its turn back. Unless it comes from another degree's fit, it would be as poor again.
func (e *entry[T]) putOff(which start) {
	e.tried &^= 1 << which
	e.poor |= 1 << which &^ fromFits
}

// hopeless reports whether degree k is not worth another start. Once one has
// failed, the dearer bounds may exclude it. Or the roots, if they are known, show
// it to be far beyond tol: most often it is odd, and no root is near the real axis.
func (s *Search[T]) hopeless(k int, tol float64) bool {
	if fit := s.entry(k).fit; fit.Status != newton.Failed && !fit.Within(tol) && !s.goesByRoots() && s.excludes(k, tol+max(fit.Floor, problem.PlainFloor*s.p.Unit)) {
		return true
	}
	if s.plan.everyStart || !s.routes.ready[discs] || math.IsInf(tol, 1) || s.routes.roots.Matched(0) == nil {
		return false
	}
	return s.costOfRoots(k) > implausible*(tol+problem.PlainFloor*s.p.Unit)
}

// costOfRoots returns that of the data's k cheapest roots, which are known.
func (s *Search[T]) costOfRoots(k int) float64 {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	_, cost := pseudozero.Choose[T](s.ws, s.routes.roots.Matched(0), k)
	return cost
}

// factors returns room for (u, v_0, ...) in ws.Temp.
func (s *Search[T]) factors(k int) poly.Set[T] {
	return poly.NewSet[T](&s.ws.Temp, s.p.Layout(&s.ws.Temp, k))
}

// settled reports whether no other start need be tried at degree k. None can do
// better if the fit is down to rounding. Nor is one likely to if the fit is about
// as near as σ_min suggests, and so much nearer than the next degree that its
// cofactors are the only ones (Zeng's Lemma 7.2). A large problem is content with
// a cliff for that, or with about what the data's cheapest roots cost.
func (s *Search[T]) settled(k int) bool {
	e := s.entry(k)
	distance, large := e.fit.Distance, !s.plan.everyDegree
	switch {
	case large && e.estimate > distance/2:
		return true
	case e.fit.Status != newton.Converged:
		return false
	case distance <= min(e.fit.Floor, problem.PlainFloor*s.p.Unit):
		return true
	}
	suggested, next := s.bound(k), s.bound(k+1)
	if next < math.Inf(1) && s.level(k+1) > 1 {
		suggested = max(suggested, next/s.level(k+1)) // what the engine's rounding can hide
	}
	return distance <= cliffRatio*float64(len(s.p.F.Data))*suggested && (cliffRatio*distance < min(next, far*s.p.Unit) || large && s.isCliff(k))
}

// promising reports whether a start at some distance is worth refining. It must be
// the nearest so far, or in a problem of middling size about as near. One that
// may start far need only be plausible.
func (s *Search[T]) promising(which start, k int, distance float64) bool {
	e, allowance := s.entry(k), 1.0
	if which.mayStartFar() {
		allowance = implausible
	} else if s.plan.everyDegree {
		allowance = cliffRatio
	}
	promising := distance < allowance*e.nearestStart && distance != e.nearestStart // or it is the same start again
	e.nearestStart = min(e.nearestStart, distance)
	return promising
}

// offer refines x, and keeps it if it is the best of its degree.
func (s *Search[T]) offer(x poly.Set[T], tol float64) {
	k, goal := x.Len(0)-1, s.goal
	goal.Tol = tol
	fit, e := s.refiner.Refine(x, goal), s.entry(k)
	e.predicted = min(e.predicted, fit.Predicted)
	if fit.Status == newton.Abandoned {
		e.reach = min(e.reach, max(tol, fit.Predicted/newton.Overestimate))
	}
	if fit.Distance < e.fit.Distance {
		e.fit, e.roots = s.keep(fit), nil
	}
}

func (s *Search[T]) keep(fit refine.Fit[T]) refine.Fit[T] {
	fit.X = poly.Set[T]{Data: work.Clone(&s.ws.Keep, fit.X.Data), Offsets: work.Clone(&s.ws.Keep, fit.X.Offsets)}
	return fit
}

// Any is Nearest for a caller who needs a fit however poor. Where every start
// overflowed or missed the pins, it tries an arbitrary one.
func (s *Search[T]) Any(k int) refine.Fit[T] {
	if s.Nearest(k).Status == newton.Failed {
		mark := s.ws.Temp.Mark()
		x := s.factors(k)
		poly.Scatter(x.At(0))
		s.refiner.FitCofactors(x)
		s.offer(x, s.goal.Tol)
		s.ws.Temp.Release(mark)
	}
	return s.entry(k).fit
}

// Next is Any for a caller who goes through all degrees from the top. Between its
// drops, a large problem then takes each fit from those above.
func (s *Search[T]) Next(k int) refine.Fit[T] {
	s.allow(s.plan.searching)
	if s.plan.everyDegree || s.plan.graded {
		return s.Any(k)
	}
	s.tryAll([]start{clearNullVector}, k, s.goal.Tol)
	s.goal.Negligible = negligibleInProfile
	fit := s.tryAll([]start{pairRoots, nextRoots}, k, s.goal.Tol)
	s.goal.Negligible = negligible
	for drop := range s.drops {
		if k >= drop && k <= drop+dropWidth {
			return s.Any(k)
		}
	}
	if fit.Status == newton.Failed {
		return s.Any(k)
	}
	return fit
}
