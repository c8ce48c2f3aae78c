package core

import (
	"math"
	"math/bits"
	"slices"

	"uvgcd/core/internal/bernstein"
	"uvgcd/core/internal/bracket"
	"uvgcd/core/internal/digits"
	"uvgcd/core/internal/local"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/roots"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// rootsInInterval returns the real roots of one inexact polynomial there.
func (st *state[T]) rootsInInterval(one [][]T) roots.Result {
	in, o := st.problem(one), &st.options
	if o.Basis == Bernstein && (o.Interval.Lo < 0 || o.Interval.Hi > 1) { // rounding gives an elevated series roots far away
		in.Polys = [][]T{bernstein.Lowest(&st.ws, in, st.reach())}
	}
	query := local.Query{Lo: o.Interval.Lo, Hi: o.Interval.Hi, Tol: o.Tol, Rule: roots.Rule(st.rule)}
	return local.Find(&st.local, &st.ws, in, query, func() roots.Result { return st.findAllRoots(one) })
}

// brackets returns the solver for real polynomials of low degree on an interval, or nil if it does not
// serve the options. It settles only those whose roots stay simple within the tolerance, and within a rounding.
func (st *state[T]) brackets(rounding float64) *bracket.Solver {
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
	tol := max(o.Tol, st.precision().Tol, rounding)
	st.bracket.Reset(bracket.Settings{
		Lo: o.Interval.Lo, Hi: o.Interval.Hi, Tol: tol, Dust: st.dust(),
		ByEnvelope: o.Norm == Envelope, Bernstein: o.Basis == Bernstein,
	})
	return st.bracket
}

func (st *state[T]) dust() float64 { return local.DustRoundings * st.precision().Eps }

// bracketRoots hands visit the roots of those polynomials that brackets settle, of at most 64, and
// sets a bit for each. It counts them from the first's index. They need not be valid.
func (st *state[T]) bracketRoots(ps [][]T, first int, solved *uint64, visit func(i int, r *RootsResult)) {
	if st.options.Interval == nil {
		return
	}
	var short uint64
	for i := 0; i < len(ps) && st.rule == judged; i++ {
		if digits.MayBeShort(scalar.Doubles(ps[i]), st.single) {
			short |= 1 << i
		}
	}
	st.bracketSome(ps, (uint64(1)<<len(ps)-1)&^short, 0, first, solved, visit)
	st.bracketSome(ps, short, coarsestRounding, first, solved, visit)
}

// bracketSome is bracketRoots for the polynomials whose bits are set, which have at most some rounding.
func (st *state[T]) bracketSome(ps [][]T, left uint64, rounding float64, first int, solved *uint64, visit func(i int, r *RootsResult)) {
	if left == 0 {
		return
	}
	s := st.brackets(rounding)
	if s == nil {
		return
	}
	nearZero := min(max(0, st.options.Interval.Lo), st.options.Interval.Hi)
	setsAside := st.options.Basis == Power && (nearZero == 0 || math.Abs(nearZero) > st.dust()) // or the end may take a root at 0
	var places, zeros [bracket.Lanes]int
	r, ones := &st.bracketed, work.Raw[int](&st.ws.Keep, bracket.MaxDegree)
	*r = RootsResult{Verdict: certain}
	r.Warning = st.warn(&r.Verdict, multipleRoots)
	for j := range ones {
		ones[j] = 1
	}
	flush := func() {
		s.Solve()
		for lane, i := range places[:s.Len()] {
			c := scalar.Real(ps[i][0]) // a fraction there spares most polynomials a call
			isExact := (c == math.Trunc(c) || st.options.Exactness == AsExact) && st.options.makesExact(st.rule, st.isWhole(0, ps[i]))
			if !s.IsSure(lane) || isExact && !s.AreNearest(lane) {
				continue
			}
			r.Values, r.Distance, r.Condition = s.Roots(lane)
			if r.Multiplicities = ones[:len(r.Values)]; isExact {
				r.Distance = 0
			}
			if zeros[lane] > 0 && nearZero == 0 {
				st.insertZero(r, zeros[lane])
			}
			visit(first+i, r)
			*solved |= 1 << i
		}
		s.Clear()
	}
	// Each pass takes the polynomials of one degree, once their padding and their roots at 0 are set aside.
	for left != 0 {
		for rest := left; rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros64(rest)
			f, low := scalar.Doubles(ps[i]), 0
			if n := len(f); setsAside && n > 0 && (f[0] == 0 || f[n-1] == 0) {
				f = poly.Trim(f)
				low = poly.ZeroRoots(f)
			}
			if !s.HasRoom(len(f) - low) {
				continue
			}
			places[s.Len()], zeros[s.Len()], left = i, low, left&^(1<<i)
			if s.Add(f[low:]); s.Len() == bracket.Lanes {
				flush()
			}
		}
		if s.Len() > 0 {
			flush()
		}
	}
}

// insertZero gives real roots one more, at 0, in the workspace.
func (st *state[T]) insertZero(r *RootsResult, multiplicity int) {
	at, count := 0, len(r.Values)
	for at < count && real(r.Values[at]) < 0 {
		at++
	}
	r.Values = slices.Insert(append(work.Raw[complex128](&st.ws.Keep, count+1)[:0], r.Values...), at, 0)
	r.Multiplicities = slices.Insert(append(work.Raw[int](&st.ws.Keep, count+1)[:0], r.Multiplicities...), at, multiplicity)
}
