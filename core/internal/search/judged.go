package search

import (
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
)

// Verdict returns that of a fit, however it was chosen.
func (s *Search[T]) Verdict(fit refine.Fit[T]) clarity.Verdict {
	s.held.fit = fit
	return s.Judge.Verdict()
}

// Reduce returns the clear part of a fit.
func (s *Search[T]) Reduce(fit refine.Fit[T]) (refine.Fit[T], clarity.Verdict) {
	s.held.fit = fit
	verdict := s.Judge.Reduce()
	return s.held.fit, verdict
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

func (h *held[T]) NextBeyond(distance float64) bool { return h.s.NextBeyond(h.fit.Degree(), distance) }

func (h *held[T]) Follows(data, u []T, distance float64) bool {
	s := h.s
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
	fit := h.follower.Refine(x, refine.Goal{Goal: newton.Goal{Tol: distance, Negligible: negligible}})
	return fit.Predicted <= distance
}

func (h *held[T]) Refit(roots []basis.Root) {
	s := h.s
	h.fit = (refine.Fit[T]{})
	if len(roots) == 0 {
		return
	}
	x := s.factors(basis.Degree[T](roots))
	s.fromRoots(x, s.p.Basis, roots)
	if fit := s.refiner.Refine(x, s.goal); fit.Distance <= s.goal.Tol+min(fit.Floor, problem.PlainFloor*s.p.Unit) {
		h.fit = s.keep(fit)
	}
}
