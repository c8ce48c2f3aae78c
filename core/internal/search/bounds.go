package search

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/sylvester"
)

// A route is a source of lower bounds on the distance, and of starts.
type route int

const (
	structured route = iota // σ_min of the Sylvester matrix S_k, by its Toeplitz structure
	discs                   // discs that the data's roots cannot leave
	orthogonal              // σ_min by QR
	graded                  // σ_min by QR, with S_k equilibrated
	routeCount
)

// So many roots of unrelated polynomials may be nearly common by chance.
const chanceRoots = 4

// bounds excludes degrees. It sets each route up when that is first taken, and the routes remember their answers.
type bounds[T scalar.Number] struct {
	*task[T]
	first route // the one that every degree meets
	ready [routeCount]bool

	structured  sylvester.Structured[T]
	palindromic sylvester.Palindromic[T]
	orthogonal  sylvester.Orthogonal[T]
	graded      sylvester.Graded[T]
	discs       pseudozero.Roots[T]
}

func (b *bounds[T]) reset(t *task[T], allowStructured bool) {
	b.task, b.first, b.ready, b.structured.Count = t, orthogonal, [routeCount]bool{}, sylvester.MostStructured
	if allowStructured && sylvester.Suits(t.p) {
		b.first = structured
	}
}

// cheapest returns the first route's lower bound on the distance of degree k or more.
func (b *bounds[T]) cheapest(k int) float64 {
	if k > b.p.MaxDegree() {
		return math.Inf(1)
	}
	return b.engine(b.first).Bound(k)
}

// best improves on that by the other routes, until it exceeds `enough`.
func (b *bounds[T]) best(k int, enough float64) float64 {
	bound := b.cheapest(k)
	for _, which := range b.byCost(k) {
		if bound <= enough && b.helps(which, k) {
			bound = max(bound, b.bounder(which).Bound(k))
		}
	}
	return bound
}

// excludes reports whether degree k and all above are proven to be beyond a distance.
func (b *bounds[T]) excludes(k int, distance float64) bool { return b.best(k, distance) > distance }

// top returns the highest degree up to limit that may be within the tolerance. It stops asking at a
// degree whose null vector is isolated, since there a fit is the cheapest way to know.
func (b *bounds[T]) top(limit int) int {
	if limit == 0 {
		return 0
	}
	reach := b.reach()
	top := b.engine(b.first).Top(limit, reach)
	// QR's cost grows as the degree falls, so it comes before the discs only if it will stop soon.
	if lowest := max(1, top-2*chanceRoots); top > 0 && !b.hasGap(top) && b.isCheapByQR(lowest) && b.helps(orthogonal, top) && b.engine(orthogonal).Bound(lowest) <= reach {
		top = b.engine(orthogonal).Top(top, reach)
	}
	for which := discs; which < routeCount && top > 0 && !b.hasGap(top); which++ {
		if (which == discs || !b.plan.fewFits) && b.helps(which, top) {
			top = b.bounder(which).Top(top, reach)
		}
	}
	return top
}

// byCost returns the routes that can follow the first, cheapest first.
func (b *bounds[T]) byCost(k int) [3]route {
	if b.isCheapByQR(k) {
		return [...]route{orthogonal, discs, graded}
	}
	return [...]route{discs, orthogonal, graded}
}

// isCheapByQR reports whether the cofactors of degree k are so short that QR takes less than a large problem's roots would.
func (b *bounds[T]) isCheapByQR(k int) bool {
	return !b.plan.everyDegree && sylvester.Cost(b.p, k) <= b.plan.rooting
}

// helps reports whether a route is likely to add to the first at degree k. In a small problem all are worth a try.
// In a large one they are where rounding or grading hides σ_min, and plain QR only if it is cheap or has been begun.
func (b *bounds[T]) helps(which route, k int) bool {
	switch {
	case which == b.first || which == graded && b.p.Basis == basis.Chebyshev:
		return false
	case b.plan.everyStart:
		return true
	case which == discs:
		return b.plan.everyDegree || b.plan.fewFits && b.ready[discs] || !b.resolves(k) || b.cheapest(k) < math.Sqrt(scalar.Eps)*b.p.Unit
	case which == orthogonal && b.isCheapByQR(k):
		return !b.resolves(k)
	case !b.affords(which, k):
		return false
	case b.plan.graded:
		return which == graded
	}
	return !b.resolves(k) && (b.plan.everyDegree || which == orthogonal && b.ready[orthogonal])
}

// affords reports whether the memory and the effort that are left cover a route by QR at degree k.
func (b *bounds[T]) affords(which route, k int) bool {
	cost := sylvester.Cost(b.p, k)
	if which == graded {
		cost *= sylvester.UsualRescalings
	}
	return sylvester.Affordable(b.p, k) && cost <= b.effort.Left()
}

// engine returns any route but the discs.
func (b *bounds[T]) engine(which route) sylvester.Engine[T] {
	var engine sylvester.Engine[T] = &b.structured
	switch {
	case which == orthogonal:
		engine = &b.orthogonal
	case which == graded:
		engine = &b.graded
	case b.p.Basis == basis.Chebyshev:
		engine = &b.palindromic
	}
	if !b.ready[which] {
		b.ready[which] = true
		engine.Reset(b.ws, b.p)
	}
	return engine
}

// roots returns the data's roots, with their discs and the cost of making each common.
func (b *bounds[T]) roots() *pseudozero.Roots[T] {
	if !b.ready[discs] {
		b.ready[discs] = true
		b.discs.Reset(b.ws, b.p)
	}
	return &b.discs
}

// costOfRoots estimates the distance of degree k to first order, from the data's k cheapest roots. It is 0 until those are known.
func (b *bounds[T]) costOfRoots(k int) float64 {
	if !b.ready[discs] || b.discs.Matched(0) == nil {
		return 0
	}
	defer b.ws.Temp.Release(b.ws.Temp.Mark())
	_, cost := pseudozero.Choose[T](b.ws, b.discs.Matched(0), k)
	return cost
}

// A bounder excludes degrees, as a sylvester.Engine does.
type bounder interface {
	Bound(k int) float64
	Top(limit int, distance float64) int
}

func (b *bounds[T]) bounder(which route) bounder {
	if which == discs {
		return b.roots()
	}
	return b.engine(which)
}
