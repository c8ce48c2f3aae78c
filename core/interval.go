package core

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/roots"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// inForm reports whether the options ask for roots in a basis or an interval.
func (st *state[T]) inForm() bool { return st.options.Basis != Power || st.options.Interval != nil }

// rootsInForm returns the roots of p in the options' basis and interval.
func (st *state[T]) rootsInForm(p []T) *RootsResult {
	by := func(rule rule) basis.Find[T] {
		return func(in problem.Input[T], tol float64) roots.Result { return st.findRoots(in, tol, rule) }
	}
	var r roots.Result
	if in := st.input([][]T{p}); st.options.Basis == Power {
		r = st.findRoots(in, st.options.Tol, st.rule)
	} else {
		finder := basis.NewRootFinder(&st.ws, st.kind(), in, st.reach())
		if finder.Ordered = st.rule == literal; st.rule == judged {
			finder.Clouded = by(rule(roots.Clouded))
		}
		find := finder.Within
		if wanted := st.options.Interval; wanted != nil && wanted.Lo >= -1 && wanted.Hi <= 1 {
			find = finder.InDomain
		}
		r = find(st.reach(), by(st.rule), by(literal))
	}
	if st.options.Interval != nil {
		r.Values, r.Multiplicities, r.Condition = st.inInterval(p, &r)
	}
	return &RootsResult{r.Values, r.Multiplicities, r.Distance, r.Condition, Verdict(r.Verdict)}
}

// inInterval returns the real roots in the interval, and those that only rounding
// keeps out of it, moved onto it. The condition is the worst of theirs.
func (st *state[T]) inInterval(p []T, r *roots.Result) (values []complex128, multiplicities []int, condition float64) {
	in, rounding := st.options.Interval, problem.FloorRoundings*clarity.Of(st.options.Single).Eps
	noise := r.Distance + rounding
	if st.options.Norm == Absolute {
		noise = r.Distance + rounding*poly.Norm(p)
	}
	values, multiplicities = work.Raw[complex128](&st.ws.Keep, len(r.Values))[:0], work.Raw[int](&st.ws.Keep, len(r.Values))[:0]
	for i, z := range r.Values {
		x := complex(min(max(real(z), in.Lo), in.Hi)+0, 0)
		if x != z {
			size := scalar.Abs(z)
			if st.options.Basis != Power {
				size = max(size, 1)
			}
			// An end at 0 has no digits of its own, so the problem's extent lends it some.
			slack, dust := (r.Conditions[i]*noise+scalar.Eps)*size, rounding*min(in.Hi-in.Lo, 1)
			miss := scalar.Abs(z - x)
			if miss > max(slack, dust) || !scalar.IsComplex[T]() && imag(z) != 0 {
				continue
			}
			// The bound is of first order, and says nothing once it reaches another root.
			gap := st.nearestOther(r.Values, i, x)
			if !(miss <= slack && slack < gap || miss <= min(dust, rounding*gap)) {
				continue
			}
		}
		values, multiplicities = append(values, x), append(multiplicities, r.Multiplicities[i])
		condition = max(condition, r.Conditions[i])
	}
	return values, multiplicities, min(condition, math.MaxFloat64)
}

// nearestOther returns the distance from x to the nearest of the values but the i-th.
func (st *state[T]) nearestOther(values []complex128, i int, x complex128) float64 {
	gap := math.Inf(1)
	for j, z := range values {
		if j != i {
			gap = min(gap, scalar.Abs(z-x))
		}
	}
	st.ws.Tick(10 * len(values))
	return gap
}
