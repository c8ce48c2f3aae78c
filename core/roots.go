package core

import (
	"slices"

	"uvgcd/core/internal/bernstein"
	"uvgcd/core/internal/roots"
)

// RootsResult is the factorization p ≈ c·∏(x - Values[i])^Multiplicities[i].
type RootsResult struct {
	// Values are sorted by real and then imaginary part. Those of real data are exactly
	// real or in exactly conjugate pairs. They are distinct, unless exact roots round alike.
	Values         []complex128
	Multiplicities []int
	// Distance is that of the product, with the best c, from p, or 0 if the problem is exact. Given
	// an Interval, it may count only the roots in that, and to first order.
	Distance float64
	// Condition bounds, to first order, any root's relative error for each unit
	// of distance, with the multiplicities held fixed.
	Condition float64
	Verdict
	Warning Warning
}

// Roots returns the distinct roots of p and their multiplicities: the most
// multiple structure found that fits p within the tolerance, or else simple
// roots. With no Tol the structure must also be clear, and the Verdict names any
// that was declined. A constant has no roots, and the zero polynomial is an error.
func Roots[T Number](p []T, opts *Options) (*RootsResult, error) {
	s := borrow[T]()
	defer s.giveBack()
	return s.Roots(p, opts)
}

// Roots is the function [Roots] in the Solver's workspace.
func (s *Solver[T]) Roots(p []T, opts *Options) (r *RootsResult, err error) {
	st, err := s.begin([][]T{p}, 1, opts, rootsFeatures)
	if err != nil {
		return nil, err
	}
	defer s.end(&err)
	var solved uint64
	st.bracketRoots([][]T{p}, 0, &solved, func(int, *RootsResult) {})
	found := st.bracketed
	if solved == 0 {
		if found, err = st.solveRoots([][]T{p}); err != nil {
			return nil, err
		}
	}
	found.Warning = st.conclude(&found.Verdict, multipleRoots)
	return found.clone(), nil
}

var rootsFeatures = features{autoTol: true, basis: true, interval: true, exact: true}

// solveRoots returns the roots of one polynomial by the options, in the workspace.
func (st *state[T]) solveRoots(one [][]T) (RootsResult, error) {
	switch {
	case isZero(one[0]):
		return RootsResult{}, errZeroRoots()
	case st.isExact(one...):
		return st.exactRoots(st.lift(one)[0])
	}
	return st.rootsOfGiven(one, 0), nil
}

func errZeroRoots() error { return errorAt(ErrZero, 0, -1, "is zero, so every number is a root") }

// findRoots is solveRoots for an inexact polynomial that is not zero.
func (st *state[T]) findRoots(one [][]T) RootsResult {
	var r roots.Result
	if st.options.Interval == nil {
		r = st.findAllRoots(one)
	} else {
		r = st.rootsInInterval(one)
	}
	return RootsResult{Values: r.Values, Multiplicities: r.Multiplicities, Distance: r.Distance, Condition: r.Condition, Verdict: Verdict(r.Verdict)}
}

// findAllRoots ignores the Interval.
func (st *state[T]) findAllRoots(one [][]T) roots.Result {
	in := st.input(one)
	if st.options.Basis == Bernstein {
		in = bernstein.Pose(&st.ws, in, st.reach())
	}
	return st.finder.Find(&st.ws, in, st.options.Tol, roots.Rule(st.rule))
}

func (r RootsResult) clone() *RootsResult {
	r.Values, r.Multiplicities = slices.Concat(r.Values), slices.Concat(r.Multiplicities) // which gives nil for none, as a batch does
	return &r
}
