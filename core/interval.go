package core

import (
	"math"

	"uvgcd/core/internal/bracket"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// brackets returns the solver for short real polynomials on an interval, or nil if it does not serve the options.
func (st *state[T]) brackets() *bracket.Solver {
	o := &st.options
	if _, isReal := any(T(0)).(float64); !isReal || o.Interval == nil || st.rule == automatic || o.Norm == Absolute {
		return nil
	}
	if o.Basis != Power && (o.Basis != Bernstein || o.Interval.Lo < 0 || o.Interval.Lo >= 1 || o.Interval.Hi > 1) {
		return nil
	}
	if st.bracket == nil {
		st.bracket = new(bracket.Solver)
	}
	tol := max(o.Tol, st.precision().Tol)
	st.bracket.Reset(bracket.Settings{Lo: o.Interval.Lo, Hi: o.Interval.Hi, Tol: tol, ByEnvelope: o.Norm == Envelope, Bernstein: o.Basis == Bernstein})
	return st.bracket
}

// bracketRoots hands visit the roots of those polynomials that brackets settle, of at most 64, and
// sets a bit for each. It counts them from the first's index. They need not be valid.
func (st *state[T]) bracketRoots(ps [][]T, first int, solved *uint64, visit func(i int, r *RootsResult)) {
	s := st.brackets()
	if s == nil {
		return
	}
	var places [bracket.Lanes]int
	r := &st.bracketed
	*r = RootsResult{Multiplicities: work.Raw[int](&st.ws.Keep, bracket.MaxDegree), Verdict: certain}
	r.Warning = st.conclude(&r.Verdict, multipleRoots)
	for j := range r.Multiplicities {
		r.Multiplicities[j] = 1
	}
	flush := func() {
		s.Solve()
		for lane, i := range places[:s.Len()] {
			if s.IsSure(lane) {
				r.Values, r.Distance, r.Condition = s.Roots(lane)
				r.Multiplicities = r.Multiplicities[:len(r.Values)]
				visit(first+i, r)
				*solved |= 1 << i
			}
		}
		s.Clear()
	}
	for i, p := range ps {
		if !s.HasRoom(len(p)) {
			flush()
		}
		places[s.Len()] = i
		f := scalar.Doubles(p)
		hasFraction := len(f) > 0 && f[0] != math.Trunc(f[0]) // which spares most polynomials a call
		if hasFraction && st.options.Exactness != AsExact || !st.isExact(p) {
			s.Add(f)
		}
	}
	if s.Len() > 0 {
		flush()
	}
}
