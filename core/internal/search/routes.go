package search

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/sylvester"
	"uvgcd/core/internal/work"
)

// A route is a source of bounds and starts. They are listed cheapest first, unless the cofactors are short.
type route int

const (
	structured route = iota
	discs
	orthogonal
	graded
	routeCount
)

// routes sets each route up when it is first taken.
type routes[T scalar.Number] struct {
	ws       *work.Space
	p        *problem.Problem[T]
	first    route // the engine that every degree meets
	ready    [routeCount]bool
	resorted bool // whether plain QR has been the last resort

	structured  sylvester.Structured[T]
	palindromic sylvester.Palindromic[T]
	orthogonal  sylvester.Orthogonal[T]
	graded      sylvester.Graded[T]
	roots       pseudozero.Roots[T]
}

// A bounder excludes degrees, as a sylvester.Engine does.
type bounder interface {
	Bound(k int) float64
	Top(limit int, distance float64) int
}

func (r *routes[T]) reset(ws *work.Space, p *problem.Problem[T], allowStructured bool) {
	r.ws, r.p, r.first, r.ready, r.structured.Count = ws, p, orthogonal, [routeCount]bool{}, sylvester.MostStructured
	r.resorted = false
	if allowStructured && sylvester.Suits(p) {
		r.first = structured
	}
}

// engine returns any route but the discs.
func (r *routes[T]) engine(which route) sylvester.Engine[T] {
	var engine sylvester.Engine[T] = &r.structured
	switch {
	case which == orthogonal:
		engine = &r.orthogonal
	case which == graded:
		engine = &r.graded
	case r.p.Basis == basis.Chebyshev:
		engine = &r.palindromic
	}
	if !r.ready[which] {
		r.ready[which] = true
		engine.Reset(r.ws, r.p)
	}
	return engine
}

func (r *routes[T]) pseudozeros() *pseudozero.Roots[T] {
	if !r.ready[discs] {
		r.ready[discs] = true
		r.roots.Reset(r.ws, r.p)
	}
	return &r.roots
}

func (r *routes[T]) bounder(which route) bounder {
	if which == discs {
		return r.pseudozeros()
	}
	return r.engine(which)
}

// adds reports whether a route is likely to add to the first engine at degree k.
// In a small problem all are worth a try. In a large one they are only where
// rounding or grading blinds that engine, or nearly so, and plain QR only once it
// has been the last resort, or where the cofactors are short.
func (s *Search[T]) adds(which route, k int) bool {
	switch {
	case which == s.routes.first || which == structured || which == graded && s.p.Basis == basis.Chebyshev:
		return false
	case s.plan.everyStart:
		return true
	case which == discs:
		return s.plan.everyDegree || s.plan.fewFits && s.routes.ready[discs] || s.level(k) <= 1 || s.bound(k) < math.Sqrt(scalar.Eps)*s.p.Unit
	case which == orthogonal && s.hasShortCofactors(k):
		return s.level(k) <= 1
	case !s.affords(which, k):
		return false
	case s.plan.graded:
		return which == graded
	}
	return s.level(k) <= 1 && (s.plan.everyDegree || which == orthogonal && s.routes.resorted)
}

// hasShortCofactors reports whether QR takes less at degree k than a large problem's roots would.
func (s *Search[T]) hasShortCofactors(k int) bool {
	return !s.plan.everyDegree && sylvester.Cost(s.p, k) <= s.plan.rooting
}

// lastResort reports whether degree k needs the null vector by plain QR. Under the envelope
// norm the equilibrated one takes its place, but additive noise is level, however graded the data.
func (s *Search[T]) lastResort(k int) bool {
	fit := s.entry(k).fit
	found := fit.Status == newton.Converged && fit.Within(s.goal.Tol)
	unresolved := s.routes.first == structured && s.level(k) <= 1 && !s.isCliff(k) && !found
	if unresolved && !(s.plan.graded && s.p.ByEnvelope) && s.affords(orthogonal, k) {
		s.routes.resorted = true
		return true
	}
	return s.adds(orthogonal, k)
}

// affords reports whether a route by QR leaves enough of the effort for fits, at degree k.
func (s *Search[T]) affords(which route, k int) bool {
	cost := sylvester.Cost(s.p, k)
	if which == graded {
		cost *= sylvester.UsualRescalings
	}
	return sylvester.Affordable(s.p, k) && cost <= s.goal.Effort.Left()
}

// goesByRoots reports whether the data's roots have taken the place of the dearer bounds and starts, for want of effort.
func (s *Search[T]) goesByRoots() bool {
	return s.goal.Effort.Left() < lastUnits*s.plan.unit && s.routes.ready[discs] && !math.IsInf(s.goal.Tol, 1)
}
