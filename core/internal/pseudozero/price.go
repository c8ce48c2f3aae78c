package pseudozero

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Candidate is a point that a common factor may have as a root. For real data
// it stands for its conjugate too.
type Candidate struct {
	Value complex128
	Cost  float64 // about the distance of making it alone a root of every polynomial
	// RealCost is that of its real part, where it stands for a pair: a factor of
	// odd degree needs a real root, and a cluster may have none.
	RealCost float64
}

// rank sorts the candidates, cheapest first. For real data it keeps one of each
// pair, and prices its real part.
func rank[T scalar.Number](ws *work.Space, p *problem.Problem[T], candidates []Candidate) []Candidate {
	if !scalar.IsComplex[T]() {
		candidates = slices.DeleteFunc(candidates, func(c Candidate) bool { return imag(c.Value) < 0 })
		mark, n := ws.Temp.Mark(), len(candidates)
		costs, steps, points := work.Raw[float64](&ws.Temp, n), work.Raw[complex128](&ws.Temp, n), work.Raw[complex128](&ws.Temp, n)
		for j, c := range candidates {
			points[j] = c.realPart()
		}
		price(ws, p, costs, steps, points)
		for j, cost := range costs {
			candidates[j].RealCost = cost
		}
		ws.Temp.Release(mark)
	}
	slices.SortStableFunc(candidates, func(a, b Candidate) int { return cmp.Compare(a.Cost, b.Cost) })
	return candidates
}

// realPart is never 0, since roots there are settled apart.
func (c Candidate) realPart() complex128 { return complex(cmp.Or(real(c.Value), imag(c.Value)), 0) }

// price sets the cost of each point, and the Gauss-Newton step that lowers it.
// Each polynomial adds |f(z)| over the 2-norm of its scales times the powers of z.
func price[T scalar.Number](ws *work.Space, p *problem.Problem[T], costs []float64, steps, points []complex128) {
	defer ws.Temp.Release(ws.Temp.Mark())
	linearize(ws, p, costs, work.Raw[float64](&ws.Temp, len(points)), steps, points)
}

// linearize is price, with the square of the rate at which each cost grows for a relative change of its point.
func linearize[T scalar.Number](ws *work.Space, p *problem.Problem[T], costs, curvatures []float64, steps, points []complex128) {
	mark, scales := ws.Temp.Mark(), p.Scales(&ws.Temp)
	clear(costs)
	clear(curvatures)
	clear(steps)
	for i := range p.F.Count() {
		mark := ws.Temp.Mark()
		for j, at := range sample(ws, p, scales, i, points) {
			value, slope := scalar.Scale(at.Value, 1/at.Reach), scalar.Scale(at.Slope, 1/at.Reach)
			costs[j], curvatures[j] = math.Hypot(costs[j], scalar.Abs(value)), curvatures[j]+scalar.Abs2(slope)
			steps[j] += cmplx.Conj(slope) * value
		}
		ws.Temp.Release(mark)
	}
	for j, z := range points {
		steps[j] = scalar.Scale(steps[j]*p.Basis.Algebra().Unit(z), 1/curvatures[j])
		if math.IsNaN(costs[j]) {
			costs[j] = math.Inf(1)
		}
	}
	ws.Temp.Release(mark)
}

// Price returns the roots of a fit's u as candidates, cheapest first, in the given
// arena. In the fit each root also makes up for the errors of the others, so it
// is moved to where it costs least, as long as that is well clear of the others.
func Price[T scalar.Number](ws *work.Space, a *work.Arena, p *problem.Problem[T], roots []complex128) []Candidate {
	candidates := work.Raw[Candidate](a, len(roots))
	mark := ws.Temp.Mark()
	roots, gaps := upperHalf[T](ws, roots)
	candidates = candidates[:len(roots)]
	costs, steps := work.Raw[float64](&ws.Temp, len(roots)), work.Raw[complex128](&ws.Temp, len(roots))
	moved := work.Clone(&ws.Temp, roots)
	price(ws, p, costs, steps, roots)
	for j, gap := range gaps {
		candidates[j] = (Candidate{Value: roots[j], Cost: costs[j]})
		if scalar.Abs(steps[j]) < gap/2 {
			moved[j] -= steps[j]
		}
	}
	price(ws, p, costs, steps, moved)
	for j, cost := range costs {
		if cost < candidates[j].Cost/2 && basis.Paired[T](moved[j]) == basis.Paired[T](roots[j]) {
			candidates[j].Value = moved[j]
		}
		candidates[j].Cost = min(candidates[j].Cost, cost)
	}
	ws.Temp.Release(mark)
	return rank(ws, p, candidates)
}
