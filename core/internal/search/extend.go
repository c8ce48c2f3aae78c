package search

import (
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/sylvester"
)

// extend returns the highest fit within the tolerance that a given one leads to. Part of a
// long factor is easier to find than all of it, and its cofactors then share the rest. Real
// data gains roots in pairs, so each step looks two degrees up.
func (s *Search[T]) extend(fit refine.Fit[T]) refine.Fit[T] {
	tol, left := s.goal.Tol, s.plan.extensions
	if tol >= far*s.p.Unit { // the fit may be part of nothing
		return fit
	}
	for k := fit.Degree() + 1; k <= min(fit.Degree()+2, s.p.MaxDegree()) && left > 0 && !s.goal.Effort.IsSpent(); k++ {
		if s.excludes(k, tol+problem.PlainFloor*s.p.Unit) {
			break
		}
		mark, x := s.ws.Temp.Mark(), s.factors(k)
		sylvester.Reduced(s.ws, s.p.Basis.Algebra(), x, fit.X.Rest())
		s.refiner.FitFactor(x)
		s.offer(x, tol)
		s.ws.Temp.Release(mark)
		left--
		if s.entry(k).fit.Within(tol) && s.Nearest(k).Distance <= tol+problem.PlainFloor*s.p.Unit {
			fit = s.Nearest(k)
		}
	}
	return fit
}
