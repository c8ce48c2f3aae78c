package search

import (
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
)

// Verdict returns that of a fit, however it was chosen. A search that stopped short gets no more effort for it.
func (s *Search[T]) Verdict(fit refine.Fit[T]) clarity.Verdict {
	if s.unsearched == 0 {
		s.allow(s.plan.judging)
	}
	s.held.fit = fit
	return s.Judge.Verdict()
}

// Reduce returns the clear part of a fit.
func (s *Search[T]) Reduce(fit refine.Fit[T]) (refine.Fit[T], clarity.Verdict) {
	s.allow(s.plan.judging)
	s.held.fit = fit
	verdict := s.Judge.Reduce()
	best := s.held.fit
	if verdict.Clear || s.plan.everyDegree || !s.routes.ready[discs] {
		return best, verdict
	}
	// Among ill-conditioned roots, the highest fit that was found may lack a well-conditioned one.
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	pinned := s.routes.roots.Pinned(s.goal.Tol, s.precision.Eps*s.p.Unit, clarity.MoveShare)
	if basis.Degree[T](pinned) <= best.Degree() {
		return best, verdict
	}
	s.held.Refit(pinned)
	itsVerdict := s.Judge.Reduce()
	if s.held.fit.Degree() <= best.Degree() {
		return best, verdict
	}
	if fit.Degree() > s.held.fit.Degree() {
		itsVerdict = itsVerdict.Declining(fit.Degree(), fit.Distance)
	}
	return s.held.fit, itsVerdict
}

// held is the clarity.Solver for one fit.
type held[T scalar.Number] struct {
	s   *Search[T]
	fit refine.Fit[T]

	moved    problem.Problem[T]
	follower refine.Refiner[T]
}

func (h *held[T]) Fit() clarity.Fit[T] {
	return clarity.Fit[T]{Degree: h.fit.Degree(), Distance: h.fit.Distance, Floor: h.fit.Floor, Factors: h.fit.X}
}

func (h *held[T]) Residual(r []T) { h.s.p.Measured().Residual(h.s.ws, r, h.fit.X) }

// NextBeyond also wants the tolerance ruled out, where the search stopped short of doing that.
func (h *held[T]) NextBeyond(distance float64) bool {
	return h.s.NextBeyond(h.fit.Degree(), max(distance, h.s.unsearched))
}

func (h *held[T]) Follows(data, u []T, distance float64) bool {
	s := h.s
	if s.goal.Effort.IsSpent() {
		return true
	}
	defer s.ws.Keep.Release(s.ws.Keep.Mark())
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	h.moved = *s.p.Measured()
	h.moved.F.Data = data
	h.follower.Reset(s.ws, &h.moved, !s.OrthogonalOnly)
	x := s.factors(len(u) - 1)
	copy(x.At(0), u)
	h.follower.FitCofactors(x)
	if h.moved.Measure(s.ws, x) <= distance {
		return true
	}
	fit := h.follower.Refine(x, refine.Goal{Goal: newton.Goal{Tol: distance, Negligible: negligible, Effort: s.goal.Effort}})
	return fit.Predicted <= distance || s.goal.Effort.IsSpent()
}

func (h *held[T]) Refit(roots []basis.Root) {
	s := h.s
	h.fit = (refine.Fit[T]{})
	if len(roots) == 0 {
		return
	}
	x := s.factors(basis.Degree[T](roots))
	s.fromRoots(x, s.p.Basis, roots)
	goal := s.goal
	goal.Effort = s.ws.Allow(s.plan.judging)
	if fit := s.refiner.Refine(x, goal); fit.Distance <= s.goal.Tol+min(fit.Floor, problem.PlainFloor*s.p.Unit) {
		h.fit = s.keep(fit)
	}
}
