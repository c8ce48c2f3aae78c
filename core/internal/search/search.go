// Package search finds the degree of the GCD, by Algorithm uvGCD of Zeng (2011).
// Bounds exclude degrees and starts propose factors; only a refined fit ever
// accepts a degree.
package search

import (
	"math"

	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Highest returns the highest degree, up to limit, that has a fit within the
// goal's tolerance, with that fit. Degree 0 has none.
func (s *Search[T]) Highest(limit int) (int, refine.Fit[T]) {
	tol := s.goal.Tol
	for k := limit; k > 0; k = s.below(k) {
		// Lemma 7.1: a common factor of degree k within tol makes σ_min(S_k)
		// small. Where rounding hides σ_min, the roots' discs decide instead.
		if k = s.admitted(k, tol); k == 0 {
			break
		}
		// Lemmas 7.2 to 7.4: the singular vector gives the cofactors, and least
		// squares gives u. Lemma 9.1: Gauss-Newton converges from there. Where that
		// start is poor, others come from the roots.
		fit := s.Nearest(k)
		// Theorem 10.1: the first fit within tol is the numerical GCD.
		if fit.Within(tol) {
			return k, fit
		}
	}
	return 0, refine.None[T]()
}

// Search holds all that is known about one problem, in ws.Keep.
type Search[T scalar.Number] struct {
	// OrthogonalOnly rules out the structured engine, for tests and benchmarks.
	OrthogonalOnly bool

	ws      *work.Space
	p       *problem.Problem[T]
	goal    refine.Goal
	refiner refine.Refiner[T]
	routes  routes[T]
	judge   judge[T]

	entries []entry[T]
	index   []int32 // by degree: 1 + the index of its entry, or 0
}

// An entry is what is known of one degree.
type entry[T scalar.Number] struct {
	fit   refine.Fit[T] // the best so far
	tried int           // the starts that have had their turn, as bits
	// Unless the search is thorough, it refines only a start that is the nearest
	// so far, and gives up those that lead beyond the tolerance.
	nearestStart, reach float64
	promised            float64                // the least that any of its fits has Promised
	foreseen            float64                // the distance that the costs of the data's cheapest roots add up to
	screen              float64                // the distance of the first engine's start, or -1 until it is needed
	roots               []pseudozero.Candidate // of the fit's u, once they are needed
}

// Reset turns to a new problem.
func (s *Search[T]) Reset(ws *work.Space, p *problem.Problem[T], goal refine.Goal) {
	s.ws, s.p, s.goal = ws, p, goal
	if !s.thorough() {
		s.goal.Slack = slack
	}
	s.entries, s.index = s.entries[:0], work.Make[int32](&ws.Keep, p.MaxDegree()+1)
	s.refiner.Reset(ws, p, !s.OrthogonalOnly)
	s.routes.reset(ws, p, !s.OrthogonalOnly)
	s.judge = judge[T]{Search: s, exact: -1}
}

// entry's result is valid until the next call.
func (s *Search[T]) entry(k int) *entry[T] {
	if s.index[k] == 0 {
		s.entries = append(s.entries, entry[T]{fit: refine.None[T](), nearestStart: math.Inf(1), reach: math.Inf(1), promised: math.Inf(1), screen: -1})
		s.index[k] = int32(len(s.entries))
	}
	return &s.entries[s.index[k]-1]
}

// Engines reports whether the search and the last refinement needed no QR.
func (s *Search[T]) Engines() (search, refinement bool) {
	return !s.routes.ready[orthogonal] && !s.routes.ready[graded], s.refiner.UsedFast
}

// Condition returns the condition number of a fit.
func (s *Search[T]) Condition(fit refine.Fit[T]) float64 {
	if fit.Condition == 0 {
		return s.refiner.Condition(fit.X)
	}
	return fit.Condition
}
