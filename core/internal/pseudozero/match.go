package pseudozero

import (
	"math"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Matched returns the roots of polynomial 0 or 1, if any, as candidates, cheapest first, in
// ws.Keep. Each is priced by bringing it together with a root of every other
// polynomial. No root is matched twice, so a cluster counts only as often as all have it.
func (r *Roots[T]) Matched(side int) []Candidate {
	if side >= len(r.of) || r.matched[side] != nil {
		return r.matched[side]
	}
	own := r.of[side]
	if len(r.of) == 1 {
		r.matched[side] = Price(r.ws, &r.ws.Keep, r.p, own)
		return r.matched[side]
	}
	candidates := work.Raw[Candidate](&r.ws.Keep, len(own))
	for j, z := range own {
		candidates[j] = Candidate{Value: z}
	}
	for other := range r.p.F.Count() {
		mark := r.ws.Temp.Mark()
		if other >= len(r.of) {
			for j, at := range sample(r.ws, r.p, r.scales, other, own) {
				candidates[j].Cost = math.Hypot(candidates[j].Cost, scalar.Abs(at.Value)/at.Reach)
			}
		} else if other != side {
			r.match(candidates, side, other)
		}
		r.ws.Temp.Release(mark)
	}
	r.matched[side] = rank(r.ws, r.p, candidates)
	return r.matched[side]
}

// mobilities returns, for each root of polynomial `at`, how far a unit distance
// moves the nearest root of polynomial `of` towards it, and which root that is.
func (r *Roots[T]) mobilities(of, at int) (mobilities []float64, partners []int) {
	points := r.of[at]
	mobilities, partners = work.Raw[float64](&r.ws.Temp, len(points)), work.Raw[int](&r.ws.Temp, len(points))
	for j, s := range sample(r.ws, r.p, r.scales, of, points) {
		var gap float64
		partners[j], gap = nearest(r.ws, r.of[of], nil, points[j])
		mobilities[j] = s.Reach / scalar.Abs(s.Value) * gap
		if gap <= 4*scalar.Eps*r.size(points[j]) {
			mobilities[j] = s.Reach / scalar.Abs(s.Slope) * r.size(points[j]) // the secant is the tangent
		}
	}
	return mobilities, partners
}

// match pairs the candidates off with another polynomial's roots, cheapest pair
// first, and adds each pair's cost.
func (r *Roots[T]) match(candidates []Candidate, side, other int) {
	temp, own, others := &r.ws.Temp, r.of[side], r.of[other]
	theirs, partners := r.mobilities(other, side)
	ours, _ := r.mobilities(side, other)
	cost := func(j int) float64 {
		gap := scalar.Abs(own[j] - others[partners[j]])
		if c := (gap + scalar.Eps*scalar.Eps*r.size(own[j])) / math.Hypot(theirs[j], ours[partners[j]]); c < math.MaxFloat64 {
			return c
		}
		return math.MaxFloat64
	}
	costs, taken := work.Raw[float64](temp, len(own)), work.Make[bool](temp, len(others))
	for j := range costs {
		costs[j] = cost(j)
	}
	for left := min(len(own), len(others)); left > 0; {
		j := 0
		for i, c := range costs {
			if c < costs[j] {
				j = i
			}
		}
		if r.ws.Tick(len(costs)); taken[partners[j]] {
			partners[j], _ = nearest(r.ws, others, taken, own[j])
			costs[j] = max(costs[j], cost(j))
			continue
		}
		candidates[j].Cost = math.Hypot(candidates[j].Cost, costs[j])
		taken[partners[j]], costs[j], left = true, math.Inf(1), left-1
	}
	for j, c := range costs {
		if !math.IsInf(c, 1) { // the other polynomial has no root left for it
			candidates[j].Cost = math.MaxFloat64
		}
	}
}
