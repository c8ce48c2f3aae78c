package search

import (
	"math"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Beyond this relative distance a fit is no better than a guess.
const far = 0.1

// Nearest returns the best fit of degree k that any start leads to.
//
// A floor beyond the plain one counts only if the higher degrees stand apart.
// Otherwise the fit is one of many, and cancels heavily just because of which
// roots it took: its distance is noise, not rounding.
func (s *Search[T]) Nearest(k int) refine.Fit[T] {
	fit := s.nearest(k, s.goal.Tol)
	if plain := plainFloor * s.p.Unit; fit.Within(s.goal.Tol) && fit.Distance > s.goal.Tol+plain && !s.Apart(k, cliffRatio*fit.Distance) {
		fit.Floor = plain
	}
	return fit
}

// Direct returns the fit of degree k from the Sylvester matrix's null vector, or
// a better one if that is known.
func (s *Search[T]) Direct(k int) refine.Fit[T] {
	if s.entry(k).tried == 0 {
		for _, which := range [...]start{clearNullVector, gradedNullVector, plainNullVector} {
			s.try(which, k, s.goal.Tol)
		}
	}
	return s.entry(k).fit
}

// nearest tries the starts in turn. It may give one up once that leads beyond tol.
func (s *Search[T]) nearest(k int, tol float64) refine.Fit[T] {
	if e := s.entry(k); tol > e.reach {
		e.tried, e.reach, e.nearestStart = 0, math.Inf(1), math.Inf(1)
	}
	for which := range startCount {
		s.try(which, k, tol)
	}
	return s.entry(k).fit
}

// try gives a start its one turn, unless the degree is settled.
func (s *Search[T]) try(which start, k int, tol float64) {
	if e := s.entry(k); e.tried&(1<<which) != 0 || s.settled(k) {
		return
	}
	s.entry(k).tried |= 1 << which
	mark := s.ws.Temp.Mark()
	if x := s.factors(k); s.guess(which, x) && s.promising(x, tol) {
		s.offer(x, tol)
	}
	s.ws.Temp.Release(mark)
}

// factors returns room for (u, v_0, ...) in ws.Temp.
func (s *Search[T]) factors(k int) poly.Set[T] {
	return poly.NewSet[T](&s.ws.Temp, s.p.Layout(&s.ws.Temp, k))
}

// settled reports whether no other start can do better at degree k: the fit is
// down to rounding, or so much nearer than the next degree that its cofactors
// are the only ones (Zeng's Lemma 7.2).
func (s *Search[T]) settled(k int) bool {
	fit := &s.entry(k).fit
	if fit.Status != refine.Converged {
		return false
	}
	return fit.Distance <= min(fit.Floor, plainFloor*s.p.Unit) || cliffRatio*fit.Distance < min(s.Bound(k+1), far*s.p.Unit)
}

// promising reports whether a start is worth refining. Unless the search is
// thorough, it must be the nearest so far, and not be far where tol is not.
func (s *Search[T]) promising(x poly.Set[T], tol float64) bool {
	if s.Thorough() {
		return true
	}
	distance, e := s.p.Measure(s.ws, x), s.entry(x.Len(0)-1)
	if !(distance < e.nearestStart) {
		return false
	}
	if e.nearestStart = distance; distance > max(far*s.p.Unit, tol/far) {
		e.reach = tol
		return false
	}
	return true
}

// offer refines x, and keeps it if it is the best of its degree.
func (s *Search[T]) offer(x poly.Set[T], tol float64) {
	k, goal := x.Len(0)-1, s.goal
	goal.Tol = tol
	fit, e := s.refiner.Refine(x, goal), s.entry(k)
	if fit.Status == refine.Abandoned {
		e.reach = tol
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
	if s.Nearest(k).Status == refine.Failed {
		mark := s.ws.Temp.Mark()
		x := s.factors(k)
		poly.Scatter(x.At(0))
		s.refiner.FitCofactors(x)
		s.offer(x, s.goal.Tol)
		s.ws.Temp.Release(mark)
	}
	return s.entry(k).fit
}

// rival returns the degree above k that has the nearest fit within a distance, or 0.
func (s *Search[T]) rival(k int, distance float64) (best int) {
	if s.Bound(k+1) > distance {
		return 0
	}
	degrees := [...]int{k + 1, k + 3 - scalar.Width[T](), s.anchor(k)} // real data gains roots in pairs
	for _, j := range degrees {
		if j > k && j <= s.p.MaxDegree() && s.entry(j).fit.Distance <= distance {
			return j
		}
	}
	for _, j := range degrees {
		if j > k && !s.Excludes(j, distance) && s.nearest(j, distance).Distance <= distance {
			return j
		}
	}
	return 0
}

// Apart reports whether no degree above k has a fit within a distance.
func (s *Search[T]) Apart(k int, distance float64) bool { return s.rival(k, distance) == 0 }
