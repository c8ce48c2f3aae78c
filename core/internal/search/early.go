package search

import (
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/sylvester"
)

// Two shapes of problem are most often settled by one fit, for far less than the search's own loop would take.

// Two polynomials would too often have a root nearly in common by chance.
const firstFew = 3

// byFirstFew looks for the highest degree with the structured engine on the first few of many
// polynomials, which most often settle it. If they do not, that engine starts afresh.
func (s *Search[T]) byFirstFew() (fit refine.Fit[T], settled bool) {
	r := &s.routes
	if r.first != structured || s.p.F.Count() <= firstFew+1 || s.p.Basis == basis.Chebyshev {
		return fit, false
	}
	r.structured.Count = firstFew
	k := s.first().Top(s.p.MaxDegree(), s.goal.Tol+problem.PlainFloor*s.p.Unit)
	if k > 0 && s.isCliff(k) {
		fit = s.tryAll([]start{clearNullVector}, k, s.goal.Tol)
	}
	if k == 0 || fit.Status == newton.Converged && fit.Distance <= s.goal.Tol {
		return fit, true
	}
	r.structured.Count, r.ready[structured], s.entries = sylvester.MostStructured, false, s.entries[:0]
	clear(s.index)
	return refine.Fit[T]{}, false
}

// byShortCofactors looks for the highest degree by QR, where the structured engine is blind at the highest that it
// admits. With short cofactors that takes O(n) time, and the discs, which the loop would ask next, take O(n²).
func (s *Search[T]) byShortCofactors() (fit refine.Fit[T], settled bool) {
	if s.routes.first != structured || s.plan.everyDegree {
		return fit, false
	}
	tol := s.goal.Tol
	reach := tol + problem.PlainFloor*s.p.Unit
	top := s.first().Top(s.p.MaxDegree(), reach)
	lowest := max(1, top-2*dropWidth)
	if top == 0 || s.level(top) > 1 || !s.hasShortCofactors(lowest) {
		return fit, false
	}
	if direct := s.tryAll([]start{clearNullVector}, top, tol); direct.Within(tol) { // the loop needs no more than that
		return fit, false
	}
	qr := s.routes.engine(orthogonal)
	if qr.Bound(lowest) > reach {
		return fit, false
	}
	k := qr.Top(top, reach)
	if byQR := s.tryAll([]start{orthogonalNullVector}, k, tol); byQR.Status != newton.Converged || !byQR.Within(tol) || byQR.Distance > reach {
		return fit, false
	}
	return s.Nearest(k), true
}
