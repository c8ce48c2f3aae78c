package bernstein

import (
	"math"
	"slices"

	"uvgcd/core/internal/gcd"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// GCD has the methods of a gcd.Solver, and hands each to one.
type GCD[T scalar.Number] struct {
	// Lowest makes the cofactors come in their true degree, not in that of the input.
	Lowest bool

	ws     *work.Space
	in     problem.Input[T]
	series []*series[T] // nil for a zero polynomial
	solver *gcd.Solver[T]
	mark   work.Mark

	common, aside ends // the exact roots that all series have, and those that are set aside
}

// Reset turns to a new problem with finite weights. A series that lies within reach
// of one of lower degree may be taken for that.
func (g *GCD[T]) Reset(ws *work.Space, solver *gcd.Solver[T], in problem.Input[T], reach float64) {
	g.ws, g.solver, g.in, g.mark = ws, solver, in, ws.Keep.Mark()
	g.series, g.common = make([]*series[T], len(in.Polys)), ends{math.MaxInt, math.MaxInt}
	for i, b := range in.Polys {
		if len(poly.Trim(b)) > 0 {
			g.series[i] = newSeries(ws, in, i, reach)
			own := zeroEnds(g.series[i].lowest)
			g.common = ends{min(g.common.low, own.low), min(g.common.high, own.high)}
		}
	}
	g.load(g.common)
}

// Forget drops the caller's slices.
func (g *GCD[T]) Forget() { g.in, g.series = problem.Input[T]{}, nil }

// load hands the series to the solver. A zero at an end that is not set aside becomes
// a tiny number, since the solver has no roots at s = 0 or s = ∞.
func (g *GCD[T]) load(aside ends) {
	g.ws.Keep.Release(g.mark)
	in := pose(g.ws, g.in, g.series, aside)
	for i, f := range in.Polys {
		for _, j := range [2]int{0, len(f) - 1} {
			if f[j] == 0 && g.series[i] != nil {
				f[j] = scalar.New[T](scalar.Eps*scalar.Eps*g.series[i].size/in.Weights[i][j], 0)
			}
		}
	}
	g.aside = aside
	g.solver.Reset(g.ws, in)
}

// MaxDegree is as in gcd.Solver.
func (g *GCD[T]) MaxDegree() int { return g.aside.total() + g.solver.MaxDegree() }

// Within is as in gcd.Solver.
func (g *GCD[T]) Within(tol float64) *gcd.Result[T] { return g.restore(g.solver.Within(tol)) }

// Judged is as in gcd.Solver. A declined factor takes a second search, since the first does not return
// it. The solver's own distance for it will not do: the weights of an elevated series understate that.
func (g *GCD[T]) Judged(tol float64) *gcd.Result[T] {
	r := g.restore(g.solver.Judged(tol))
	if r.Declined > 0 {
		r.DeclinedDistance = g.Within(tol).Distance
	}
	return r
}

// Auto is as in gcd.Solver.
func (g *GCD[T]) Auto(clearOnly bool) *gcd.Result[T] { return g.restore(g.solver.Auto(clearOnly)) }

// OfDegree is as in gcd.Solver.
func (g *GCD[T]) OfDegree(k int) *gcd.Result[T] {
	with := func(exact int) *gcd.Result[T] {
		low := min(exact, g.common.low)
		g.load(ends{low, exact - low})
		return g.restore(g.solver.OfDegree(k - exact))
	}
	exact := min(k, g.common.total())
	best := with(exact)
	if !scalar.IsComplex[T]() && exact > 0 && k > exact { // to make room for a conjugate pair
		if other := with(exact - 1); other.Distance < best.Distance/2 {
			return other
		}
	}
	return best
}

// Distances is as in gcd.Solver.
func (g *GCD[T]) Distances(progress func(done, total int)) []float64 {
	return append(make([]float64, g.aside.total()), g.solver.Distances(progress)...)
}

// restore maps the solver's factors back, and measures them on the series as given.
func (g *GCD[T]) restore(found *gcd.Result[T]) *gcd.Result[T] {
	r := *found
	r.Verdict, r.Distance, r.Cofactors = r.Beside(g.aside.total()), 0, make([][]T, len(g.series))
	u := slices.Concat(make([]T, g.aside.low), found.U, make([]T, g.aside.high))
	// The solver's factor is monic, which can be far from the size of a scaled series.
	shift := poly.Exponent(u) - centre(len(u))
	poly.Tilt(u, u, -shift, 0)
	r.U = unscaled(g.ws, u, centre(len(u)))
	lead := Lead(r.U)
	poly.Divide(r.U, r.U, lead)
	poly.Tilt(r.U, r.U, 0, 0) // so that -0 becomes 0
	for i, s := range g.series {
		switch {
		case s == nil:
			r.Cofactors[i] = []T{0}
		case len(u) == 1 && g.Lowest:
			r.Cofactors[i] = slices.Clone(s.lowest)
		case len(u) == 1:
			r.Cofactors[i] = slices.Clone(s.given)
		default:
			v := make([]T, len(s.lowest)-len(u)+1)
			poly.Tilt(v, found.Cofactors[i], shift, 0)
			v = unscaled(g.ws, v, centre(len(s.lowest))-centre(len(u)))
			for j := range v {
				v[j] = v[j]*lead + 0
			}
			g.restoreEnds(v, s)
			r.Cofactors[i] = s.elevate(g.ws, v)
			r.Distance = math.Hypot(r.Distance, s.norm(residual(g.ws, r.U, r.Cofactors[i], s.scaled)))
			if g.Lowest {
				r.Cofactors[i] = v
			}
		}
	}
	if !scalar.IsFinite(r.Distance) {
		panic(work.Abort{Err: problem.ErrRange})
	}
	return &r
}

// restoreEnds makes a cofactor's roots at 0 and 1 exact again, where the fit left them there.
func (g *GCD[T]) restoreEnds(v []T, s *series[T]) {
	own, rounding := zeroEnds(s.lowest), scalar.Eps*poly.Norm(v)
	for j, c := range v {
		if (j < own.low-g.aside.low || len(v)-j <= own.high-g.aside.high) && scalar.Abs(c) <= rounding {
			v[j] = 0
		}
	}
}
