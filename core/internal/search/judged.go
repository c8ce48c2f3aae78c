package search

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/roots"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Verdict returns that of a fit, however it was chosen. A search that stopped short gets no more effort for it.
func (s *Search[T]) Verdict(fit refine.Fit[T]) clarity.Verdict {
	if !s.stoppedShort {
		s.allow(s.plan.judging)
	}
	s.held.fit = fit
	return s.unlessShort(s.Judge.Verdict())
}

// unlessShort returns a verdict on the held fit. Where the search stopped short, failed fits
// say little of the higher degrees, so it is clear only if a bound excludes them.
func (s *Search[T]) unlessShort(verdict clarity.Verdict) clarity.Verdict {
	verdict.Clear = verdict.Clear && (!s.stoppedShort || s.bounds.excludes(s.held.fit.Degree()+1, s.reach()))
	return verdict
}

// Reduce returns the clear part of a fit.
func (s *Search[T]) Reduce(fit refine.Fit[T]) (refine.Fit[T], clarity.Verdict) {
	s.allow(s.plan.judging)
	s.held.fit = fit
	verdict := s.unlessShort(s.Judge.Reduce(s.tol))
	best := s.held.fit
	if verdict.Clear || s.plan.everyDegree || !s.bounds.ready[discs] {
		return best, verdict
	}
	// Among ill-conditioned roots, the highest fit that was found may lack a well-conditioned one.
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	pinned := s.pinned(s.tol)
	if basis.Degree[T](pinned) <= best.Degree() {
		return best, verdict
	}
	s.held.refit(pinned, s.rounding())
	itsVerdict := s.unlessShort(s.Judge.Reduce(s.tol))
	if s.held.fit.Degree() <= best.Degree() {
		return best, verdict
	}
	if fit.Degree() > s.held.fit.Degree() {
		itsVerdict = itsVerdict.Declining(fit.Degree(), fit.Distance)
	}
	return s.held.fit, itsVerdict
}

// pinned returns the data's well-conditioned roots that are common to within a distance, in ws.Temp.
func (s *Search[T]) pinned(distance float64) []basis.Root {
	return s.bounds.roots().Pinned(distance, s.precision.Eps*s.p.Unit, clarity.MoveShare)
}

// held is the clarity.Solver for one fit.
type held[T scalar.Number] struct {
	s   *Search[T]
	fit refine.Fit[T]

	moved    problem.Problem[T]
	follower refine.Refiner[T]

	finder    roots.Finder[T]
	own       []clarity.Structure
	ownWithin float64
}

func (h *held[T]) Fit() clarity.Fit[T] {
	return clarity.Fit[T]{Degree: h.fit.Degree(), Distance: h.fit.Distance, Floor: h.fit.Floor, Factors: h.fit.X}
}

func (h *held[T]) Residual(r []T) { h.s.p.Measured().Residual(h.s.ws, r, h.fit.X) }

func (h *held[T]) NextBeyond(distance float64) bool { return h.s.NextBeyond(h.fit.Degree(), distance) }

func (h *held[T]) Follows(data, u []T, distance float64) bool {
	s := h.s
	if s.effort.IsSpent() {
		return true
	}
	defer s.ws.Keep.Release(s.ws.Keep.Mark())
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	h.moved = *s.p.Measured()
	h.moved.F.Data = data
	h.follower.Reset(s.ws, &h.moved, !s.OrthogonalOnly)
	x := s.fits.factors(len(u) - 1)
	copy(x.At(0), u)
	h.follower.FitCofactors(x)
	if h.moved.Measure(s.ws, x) <= distance {
		return true
	}
	fit := h.follower.Refine(x, refine.Goal{Goal: newton.Goal{Tol: distance, Negligible: negligible, Effort: s.effort}})
	return fit.Predicted <= distance || s.effort.IsSpent()
}

func (h *held[T]) OwnRoots(distance float64) []clarity.Structure {
	s, p := h.s, h.s.p
	if h.ownWithin == distance {
		return h.own
	}
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	h.own, h.ownWithin = h.own[:0], distance
	weights := work.Raw[float64](&s.ws.Temp, len(p.Weight))
	p.Capped(weights, problem.HeavyRatio)
	for i := range p.F.Count() {
		in := problem.Input[T]{Polys: [][]T{p.F.At(i)}, Basis: p.Basis, Single: s.precision == clarity.Single}
		if !p.ByEnvelope {
			in.Weights = [][]float64{poly.Part(weights, p.F.Offsets, i)}
		}
		r := h.finder.Find(s.ws, in, distance, roots.Brief)
		h.own = append(h.own, clarity.Structure{Values: r.Values, Multiplicities: r.Multiplicities, Conditions: r.Conditions, Distance: r.Distance, Clear: r.Clear})
	}
	return h.own
}

func (h *held[T]) Refit(roots []basis.Root) {
	// Roots that the search has missed are vouched for by the polynomials' own structures, and so is their floor.
	if basis.Degree[T](roots) > h.fit.Degree() {
		h.refit(roots, math.Inf(1))
	} else {
		h.refit(roots, h.s.rounding())
	}
}

// refit excuses no more of the fit's own floor than a given one.
func (h *held[T]) refit(roots []basis.Root, floor float64) {
	s := h.s
	h.fit = refine.Fit[T]{}
	if len(roots) == 0 {
		return
	}
	x := s.fits.factors(basis.Degree[T](roots))
	s.fits.fromRoots(x, s.p.Basis, roots)
	if fit := s.fits.refiner.Refine(x, s.fits.goal(s.tol, s.ws.Allow(s.plan.judging))); fit.Distance <= s.tol+min(fit.Floor, floor) {
		h.fit = s.fits.keep(fit)
	}
}
