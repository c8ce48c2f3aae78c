package search

import (
	"math"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/sylvester"
)

// meets reports whether a fit is within the tolerance. A large floor counts only
// where the higher degrees are clearly further away. Otherwise the fit is one of
// many, and cancels heavily just because of which roots it took: its distance is
// noise, not rounding.
func (s *Search[T]) meets(fit refine.Fit[T]) bool {
	if !fit.Within(s.goal.Tol) || fit.Distance <= s.allowance() {
		return fit.Within(s.goal.Tol)
	}
	k, apart := fit.Degree(), 30*fit.Distance
	rivals := []int{k + 1, k + 2}
	if cliff := s.lowestCliff(k + 1); cliff > 0 {
		rivals = append(rivals, cliff)
	}
	return !slices.ContainsFunc(rivals, func(rival int) bool {
		return rival <= s.p.MaxDegree() && s.admits(rival, apart) && s.Direct(rival).Distance < apart
	})
}

// allowance is the tolerance plus the small floor that always counts.
func (s *Search[T]) allowance() float64 { return s.goal.Tol + 1e-13*s.p.Unit }

// loose is the radius that allows for the largest floor. Factors of a polynomial
// of degree n are at most 1.8ⁿ times its size.
func (s *Search[T]) loose() sylvester.Radius {
	cancellation := math.Exp(0.59 * float64(min(s.p.F.Len(s.p.F.Count()-1), 64)))
	return sylvester.Radius{Distance: s.goal.Tol, Relative: min(problem.MaxFloor, sylvester.Rounding*cancellation)}
}

// highestByFloor looks above degree `above` for fits that only their floor
// brings within reach, because their products cancel heavily.
func (s *Search[T]) highestByFloor(limit, above int) int {
	s.orthogonal.Sharpen()
	k := s.engine.Top(limit, s.loose())
	for tries := 0; k > above && tries < s.budget; tries++ {
		if (s.Exhaustive() || s.isCliff(k)) && s.floorReaches(k) && s.meets(s.Direct(k)) {
			return k
		}
		k = s.engine.Top(k-1, s.loose())
	}
	return 0
}

// floorReaches judges by a start, which shows the floor well enough to spare most refinements.
func (s *Search[T]) floorReaches(k int) bool {
	mark := s.ws.Temp.Mark()
	x := poly.NewSet[T](&s.ws.Temp, s.p.Layout(&s.ws.Temp, k))
	s.engine.Cofactors(x, 0)
	s.refiner.FitFactor(x)
	_, floor := s.p.Measure(s.ws, x)
	s.ws.Temp.Release(mark)
	return s.engine.Top(k, strict(s.goal.Tol+4*floor)) == k
}
