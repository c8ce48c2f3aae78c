package ratio

import (
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/gcd"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Cancellation is what is left of numerators and their denominator, in the Cofactors, and what went.
type Cancellation[T scalar.Number] struct {
	gcd.Result[T]
	Posed [][]T // the polynomials without their dust
	Dust  int   // how many of the denominator's smallest roots went with that
}

// Cancel removes dust, and then the clear factor within the precision's Reach or, if auto is set, within the
// data's noise. It declines a factor that would change the response. The polynomials are in the power basis,
// and the last is the denominator, which is not zero. The solver is left with the Posed ones.
func Cancel[T scalar.Number](ws *work.Space, solver *gcd.Solver[T], in problem.Input[T], time Time, auto bool) (c Cancellation[T]) {
	precision, last := clarity.Of(in.Single), len(in.Polys)-1
	response := Response[T]{Given: make([][]T, len(in.Polys)), Time: time, Rounding: precision.Eps}
	for i, f := range in.Polys {
		response.Given[i] = poly.Trim(f)
	}
	RemoveDust(ws, response.Given, time, in.Single)
	c.Posed = slices.Clone(response.Given)
	for i, f := range c.Posed {
		if len(f) == 0 {
			c.Posed[i] = []T{0}
		}
	}
	c.U, c.Cofactors, c.Dust = []T{1}, c.Posed, len(poly.Trim(in.Polys[last]))-len(c.Posed[last])
	in.Polys = c.Posed
	solver.Reset(ws, in)
	consider := func(r *gcd.Result[T], noise float64) {
		response.Noise = noise
		kept := response.Keep(ws, r.U, r.Cofactors)
		if kept == nil {
			c.Verdict = r.Declining(len(r.U)-1, r.Distance)
			return
		}
		if c.Verdict, c.LowerBound = r.Verdict, r.LowerBound; len(r.U) > len(c.U) {
			c.Cofactors, c.U, c.Distance = slices.Clone(kept), r.U, r.Distance
		}
	}
	if auto {
		r := solver.Auto(true)
		consider(r, solver.Relative(r.Distance))
	} else {
		consider(solver.Judged(precision.Reach), 0)
	}
	// A factor that is declined beyond the default tolerance is not the caller's concern, but it can hide a lower one
	// within that. A search stops at the highest degree within its own tolerance, so this rare case takes a second.
	if c.DeclinedDistance > precision.Tol {
		consider(solver.Judged(precision.Tol), 0)
	}
	if c.Declined < len(c.U) || auto {
		c.Verdict = c.Unreported()
	}
	return c
}
