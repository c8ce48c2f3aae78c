// Package search finds the degree of the GCD, by Algorithm uvGCD of Zeng (2011).
// Bounds exclude degrees and starts propose factors; only a refined fit ever
// accepts a degree.
package search

import (
	"math"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Highest returns the highest degree that has a fit within the
// goal's tolerance, as that fit.
func (s *Search[T]) Highest() refine.Fit[T] {
	if fit, settled := s.byFirstFew(); settled {
		return fit
	}
	if fit, settled := s.byShortCofactors(); settled {
		return fit
	}
	tol, hasFailed := s.goal.Tol, false
	for k := s.p.MaxDegree(); k > 0; k-- {
		// Lemma 7.1: a common factor of degree k within tol makes σ_min(S_k)
		// small. Where rounding hides σ_min, the roots' discs decide instead.
		k = s.admitted(k, tol)
		if k > 0 && !s.plan.everyDegree && (hasFailed || s.plan.fewFits && !s.isCliff(k)) {
			k = s.leap(k)
		}
		if k == 0 {
			break
		}
		// Lemmas 7.2 to 7.4: the singular vector gives the cofactors, and least
		// squares gives u. Lemma 9.1: Gauss-Newton converges from there. Where that
		// start is poor, others come from the roots.
		fit := s.Nearest(k)
		// Theorem 10.1: the first fit within tol is the numerical GCD.
		if fit.Within(tol) {
			return s.extend(fit)
		}
		hasFailed = true
	}
	return refine.Fit[T]{}
}

// Search holds all that is known about one problem, in ws.Keep.
type Search[T scalar.Number] struct {
	// OrthogonalOnly rules out the structured engine, for tests and benchmarks.
	OrthogonalOnly bool
	Judge          clarity.Judge[T]

	ws        *work.Space
	p         *problem.Problem[T]
	goal      refine.Goal
	refiner   refine.Refiner[T]
	routes    routes[T]
	held      held[T]
	plan      plan
	precision clarity.Precision

	wantsClear  bool
	sparesRoots bool    // whether the starts from a fit's roots are put off
	surest      int     // a degree within the tolerance that was found on the way to the likeliest, or 0
	unsearched  float64 // the tolerance, if the search for it stopped short

	entries []entry[T]
	index   []int32 // by degree: 1 + the index of its entry, or 0
}

// An entry is what is known of one degree.
type entry[T scalar.Number] struct {
	fit         refine.Fit[T] // the best so far
	floorCounts bool          // as last judged by Nearest
	tried, poor int           // the starts that have had their turn, and those known to be poor, as bits
	// Unless the plan has every start refined, it refines only a start that is the nearest
	// so far, and gives up those that lead beyond the tolerance.
	nearestStart, reach float64
	predicted           float64                // the least that any of its fits has Predicted
	estimate            float64                // the distance that the costs of the data's cheapest roots add up to
	start               float64                // the distance of the first engine's start, or -1 until it is needed
	roots               []pseudozero.Candidate // of the fit's u, once they are needed
}

// Reset turns to a new problem.
func (s *Search[T]) Reset(ws *work.Space, p *problem.Problem[T], precision clarity.Precision, tol float64) {
	s.ws, s.p, s.precision, s.plan = ws, p, precision, newPlan(p)
	s.goal = refine.Goal{Goal: newton.Goal{Tol: tol, Negligible: s.plan.negligible}, Condition: true}
	s.allow(s.plan.searching)
	s.wantsClear, s.sparesRoots, s.surest, s.unsearched = false, false, 0, 0
	s.entries, s.index = s.entries[:0], work.Make[int32](&ws.Keep, p.MaxDegree()+1)
	s.refiner.Reset(ws, p, !s.OrthogonalOnly)
	s.routes.reset(ws, p, !s.OrthogonalOnly)
	s.held.s, s.held.ownWithin = s, -1
	s.Judge.Reset(ws, p, precision, &s.held)
}

// allow grants so much work, from now on.
func (s *Search[T]) allow(effort float64) { s.goal.Effort = s.ws.Allow(effort) }

// WantClear says that only a clear factor is of use, until the next Reset.
func (s *Search[T]) WantClear() { s.wantsClear = true }

// SkipConditions spares the fits their condition numbers, until the next Reset.
func (s *Search[T]) SkipConditions() { s.goal.Condition = false }

// entry's result is valid until the next call.
func (s *Search[T]) entry(k int) *entry[T] {
	if s.index[k] == 0 {
		s.entries = append(s.entries, entry[T]{fit: refine.None[T](), nearestStart: math.Inf(1), reach: math.Inf(1), predicted: math.Inf(1), start: -1})
		s.index[k] = int32(len(s.entries))
	}
	return &s.entries[s.index[k]-1]
}

// Condition returns the condition number of a fit.
func (s *Search[T]) Condition(fit refine.Fit[T]) float64 {
	if fit.Condition == 0 {
		return s.refiner.Condition(fit.X)
	}
	return fit.Condition
}
