// Package search finds the degree of the GCD, by Algorithm uvGCD of Zeng (2011).
// Lower bounds exclude degrees and starts propose factors. Only a refined fit ever
// accepts a degree.
//
//	How a degree is excluded    bounds.go, and what σ_min suggests in sigma.go
//	How it is fitted            fits.go, from the starts of starts.go
//	Which degree comes next     scan in this file, or bisect.go
//	How the effort is bounded   plan.go
//	How "auto" chooses          clarity.Chooser, from the distances of profile.go
package search

import (
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/sylvester"
	"uvgcd/core/internal/work"
)

// Search holds all that is known about one problem, in ws.Keep.
type Search[T scalar.Number] struct {
	// OrthogonalOnly rules out the structured engine, for tests and benchmarks.
	OrthogonalOnly bool
	Judge          clarity.Judge[T]

	task[T]
	bounds       bounds[T]
	fits         fits[T]
	held         held[T]
	stoppedShort bool // whether the effort ran out before the highest degree was settled
}

// A task is a problem, what is asked of it, and the effort that is left.
type task[T scalar.Number] struct {
	ws        *work.Space
	p         *problem.Problem[T]
	precision clarity.Precision
	tol       float64
	plan      plan
	effort    work.Allowance
}

// reach is the tolerance with the rounding that every fit has.
func (t *task[T]) reach() float64 { return t.tol + t.rounding() }

func (t *task[T]) rounding() float64 { return problem.PlainFloor * t.p.Unit }

// Reset turns to a new problem.
func (s *Search[T]) Reset(ws *work.Space, p *problem.Problem[T], precision clarity.Precision, purpose Purpose, tol float64) {
	s.task = task[T]{ws: ws, p: p, precision: precision, tol: tol, plan: newPlan(p, purpose)}
	s.allow(s.plan.searching)
	s.bounds.reset(&s.task, !s.OrthogonalOnly)
	s.fits.reset(&s.bounds, !s.OrthogonalOnly)
	s.held.s, s.held.ownWithin, s.stoppedShort = s, -1, false
	s.Judge.Reset(ws, p, precision, &s.held)
}

// Highest returns the fit of the highest degree that has one within the tolerance.
func (s *Search[T]) Highest() refine.Fit[T] {
	if fit, settled := s.byFirstFew(); settled {
		return fit
	}
	if s.plan.everyDegree {
		return s.extend(s.scan())
	}
	return s.extend(s.bisect())
}

// scan tries the degrees in turn, from the top.
func (s *Search[T]) scan() refine.Fit[T] {
	// Lemma 7.1: a common factor of degree k within the tolerance makes σ_min(S_k) small.
	for k := s.bounds.top(s.p.MaxDegree()); k > 0; k = s.bounds.top(k - 1) {
		// Lemmas 7.2 to 7.4 give a start, and Gauss-Newton converges from there (Lemma 9.1).
		// By Theorem 10.1 the first fit within the tolerance is the numerical GCD.
		if fit := s.fits.nearest(k); fit.Within(s.tol) {
			return fit
		}
	}
	return refine.Fit[T]{}
}

// Two polynomials would too often have a root nearly in common by chance.
const firstFew = 3

// byFirstFew takes the degree and the start from the first few of many polynomials, since a factor of all
// is a factor of those. If that does not settle the problem, what was learnt is forgotten.
func (s *Search[T]) byFirstFew() (fit refine.Fit[T], settled bool) {
	if s.bounds.first != structured || s.p.F.Count() <= firstFew+1 || s.p.Basis == basis.Chebyshev {
		return fit, false
	}
	s.bounds.structured.Count = firstFew
	k := s.bounds.engine(structured).Top(s.p.MaxDegree(), s.reach())
	if k > 0 {
		fit = s.fits.from([]start{isolatedNullVector}, k, s.tol)
	}
	if k == 0 || fit.Status == newton.Converged && fit.Distance <= s.tol {
		return fit, true
	}
	s.bounds.reset(&s.task, true)
	s.fits.reset(&s.bounds, true)
	return refine.Fit[T]{}, false
}

// extend returns the highest fit within the tolerance that a given one leads to. Part of a
// long factor is easier to find than all of it, and its cofactors then share the rest. Real
// data gains roots in pairs, so each step looks two degrees up.
func (s *Search[T]) extend(fit refine.Fit[T]) refine.Fit[T] {
	if fit.Degree() == 0 || s.tol >= chanceDistance*s.p.Unit {
		return fit
	}
	for k, left := fit.Degree()+1, s.plan.extensions; k <= min(fit.Degree()+2, s.p.MaxDegree()) && left > 0; k, left = k+1, left-1 {
		if s.effort.IsSpent() || s.bounds.excludes(k, s.reach()) {
			break
		}
		mark, x := s.ws.Temp.Mark(), s.fits.factors(k)
		sylvester.Reduced(s.ws, s.p.Basis.Algebra(), x, fit.X.Rest())
		s.fits.refiner.FitFactor(x)
		s.fits.refine(x, s.tol)
		s.ws.Temp.Release(mark)
		if s.fits.entry(k).fit.Within(s.tol) && s.fits.nearest(k).Distance <= s.reach() {
			fit = s.fits.nearest(k)
		}
	}
	return fit
}

// OfDegree returns the nearest fit of degree k that is found, however far that is.
// Where a long factor's σ_min makes no gap, there are many local minima, and the paper's own start is tried last.
func (s *Search[T]) OfDegree(k int) refine.Fit[T] {
	f, b := &s.fits, &s.bounds
	if f.any(k); b.isCheapByQR(k) && b.affords(orthogonal, k) && !f.isNearest(k) {
		defer s.ws.Temp.Release(s.ws.Temp.Mark())
		x := f.factors(k)
		b.engine(orthogonal)
		b.orthogonal.Converged(x)
		f.refiner.FitFactor(x)
		f.refine(x, s.tol)
	}
	return f.entry(k).fit
}

// NextBeyond reports whether no degree above k has a fit within a distance.
func (s *Search[T]) NextBeyond(k int, distance float64) bool { return s.fits.nextBeyond(k, distance) }

// LowerBound returns a proven lower bound on the distance of degree k or more.
// It looks for a better one only until that exceeds `enough`.
func (s *Search[T]) LowerBound(k int, enough float64) float64 { return s.bounds.best(k, enough) }

// Condition returns the condition number of a fit.
func (s *Search[T]) Condition(fit refine.Fit[T]) float64 {
	if fit.Condition == 0 {
		return s.fits.refiner.Condition(fit.X)
	}
	return fit.Condition
}
