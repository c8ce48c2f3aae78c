// Package search finds the degree of the GCD. Sylvester matrices exclude
// degrees and propose starts; only a refined fit ever accepts a degree.
package search

import (
	"math"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/sylvester"
	"uvgcd/core/internal/work"
)

// A Factorer returns the roots of u, repeated by multiplicity, or nil. For real
// u they are real or come in exactly conjugate pairs.
type Factorer[T scalar.Number] interface {
	Factor(ws *work.Space, u []T) []complex128
}

// Search holds all that is known about one problem. Its fits live in ws.Keep.
type Search[T scalar.Number] struct {
	// Factorer, if set, lets a fit's factors start the fits of lower degrees.
	Factorer Factorer[T]
	// OrthogonalOnly rules out the structured engine, for tests and benchmarks.
	OrthogonalOnly bool

	ws   *work.Space
	p    *problem.Problem[T]
	goal refine.Goal

	engine     sylvester.Engine[T]
	orthogonal sylvester.Orthogonal[T]
	structured sylvester.Structured[T]
	fast       bool // whether engine is structured
	refiner    refine.Refiner[T]

	budget  int // how many degrees in a row are worth trying one by one
	entries []entry[T]
	index   []int32 // by degree: 1 + the index of its entry, or 0
	cliffs  []int
	scanned int // cliffs is complete down to this degree
}

// An entry is the best fit so far at one degree.
type entry[T scalar.Number] struct {
	fit             refine.Fit[T]
	direct, reduced bool // which starts have been tried
	factored        bool
	roots           []root // of the fit's u, cheapest first
}

const (
	// A fit takes about coefficients·degree² operations. So many are spent on
	// trying degrees one by one, which covers every degree of a pair up to about 64.
	scanEffort = 3.5e7
	minBudget  = 3
	// A near miss costs little and says that the answer is close, so this many may be tried in any case.
	nearMisses = 12
	// Up to this many operations the orthogonal engine settles every doubt.
	cheapEffort = 6e7
)

// Reset turns to a new problem.
func (s *Search[T]) Reset(ws *work.Space, p *problem.Problem[T], goal refine.Goal) {
	s.ws, s.p, s.goal, s.engine, s.fast = ws, p, goal, nil, false
	s.budget = int(min(max(minBudget, scanEffort/s.effort()), math.MaxInt32))
	s.entries, s.index = s.entries[:0], work.Make[int32](&ws.Keep, p.MaxDegree()+1)
	s.refiner.Reset(ws, p, !s.OrthogonalOnly)
}

func (s *Search[T]) effort() float64 {
	degree := float64(max(s.p.MaxDegree(), 1))
	return float64(len(s.p.F.Data)) * degree * degree
}

// Exhaustive reports whether the problem is small enough to try every degree.
func (s *Search[T]) Exhaustive() bool { return s.budget >= s.p.MaxDegree() }

func (s *Search[T]) cheap() bool { return s.effort() <= cheapEffort }

// Engines reports whether the search and the last refinement ran on the structured engine.
func (s *Search[T]) Engines() (search, refinement bool) { return s.fast, s.refiner.UsedFast }

// start picks the engine, unless one is running.
func (s *Search[T]) start(preferStructured bool) {
	switch {
	case s.engine != nil:
	case preferStructured && !s.OrthogonalOnly && sylvester.Suits(s.p):
		s.structured.Reset(s.ws, s.p)
		s.use(&s.structured, true)
	default:
		s.handOver()
	}
}

// handOver switches to the orthogonal engine, whose starts may do better.
func (s *Search[T]) handOver() {
	s.orthogonal.Reset(s.ws, s.p, s.cheap())
	if s.fast && !s.structured.Doubtful() && s.structured.Collapse() > 0 {
		s.orthogonal.Require(s.structured.Collapse())
	}
	s.use(&s.orthogonal, false)
	s.refiner.UseOrthogonalOnly()
	for i := range s.entries {
		s.entries[i].direct, s.entries[i].reduced = false, false
	}
}

func (s *Search[T]) use(engine sylvester.Engine[T], fast bool) {
	s.engine, s.fast, s.cliffs, s.scanned = engine, fast, s.cliffs[:0], s.p.MaxDegree()+1
}

// entry's result is valid until the next call.
func (s *Search[T]) entry(k int) *entry[T] {
	if s.index[k] == 0 {
		s.entries = append(s.entries, entry[T]{fit: refine.None[T]()})
		s.index[k] = int32(len(s.entries))
	}
	return &s.entries[s.index[k]-1]
}

// offer refines x and keeps it if it is the best of its degree.
func (s *Search[T]) offer(x poly.Set[T]) {
	fit := s.refiner.Refine(x, s.goal)
	if k := x.Len(0) - 1; fit.Distance < s.entry(k).fit.Distance {
		fit.X = poly.Set[T]{Data: work.Clone(&s.ws.Keep, x.Data), Offsets: s.p.Layout(&s.ws.Keep, k)}
		e := s.entry(k)
		e.fit, e.factored = fit, false
	}
}

// Direct returns the best fit of degree k from the engine's own starts.
func (s *Search[T]) Direct(k int) refine.Fit[T] {
	if !s.entry(k).direct {
		s.entry(k).direct = true
		mark := s.ws.Temp.Mark()
		x := poly.NewSet[T](&s.ws.Temp, s.p.Layout(&s.ws.Temp, k))
		for attempt := 0; !s.settled(k) && s.engine.Cofactors(x, attempt); attempt++ {
			s.refiner.FitFactor(x)
			if s.fast && k == s.structured.Collapse() && s.structured.Faded() {
				if distance, _ := s.p.Measure(s.ws, x); distance > 0.03*s.p.Unit {
					break // refining so poor a start would cost more than handing over
				}
			}
			s.offer(x)
		}
		s.ws.Temp.Release(mark)
	}
	return s.entry(k).fit
}

// settled reports whether no other start can do better at degree k: the fit is
// exact, or the next degree is so much further away that S_k has one clear null vector.
func (s *Search[T]) settled(k int) bool {
	fit := s.entry(k).fit
	if fit.Within(0) {
		return true
	}
	return k < s.p.MaxDegree() && fit.Distance < s.p.Unit && !s.admits(k+1, 100*fit.Distance)
}

func (s *Search[T]) admits(k int, distance float64) bool {
	return s.engine.Bound(k).Admits(strict(distance))
}

func strict(distance float64) sylvester.Radius {
	return sylvester.Radius{Distance: distance, Relative: sylvester.Rounding}
}

// Condition returns the condition number of a fit.
func (s *Search[T]) Condition(fit refine.Fit[T]) float64 {
	if fit.Condition == 0 {
		return s.refiner.Condition(fit.X)
	}
	return fit.Condition
}
