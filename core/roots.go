package core

import (
	"slices"

	"uvgcd/core/internal/bernstein"
	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/problem"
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
func Roots[T Number](p []T, opts *Options) (*RootsResult, error) { return pooled[T]().Roots(p, opts) }

// RootsRational is [Roots] for a Rational.
func RootsRational[T Number](p Rational[T], opts *Options) (*RootsResult, error) {
	return pooled[T]().roots(rationals(p), opts)
}

// Roots is the function [Roots] in the Solver's workspace.
func (s *Solver[T]) Roots(p []T, opts *Options) (*RootsResult, error) {
	return s.roots(doubles(p), opts)
}

func (s *Solver[T]) roots(in input[T], opts *Options) (*RootsResult, error) {
	return call(s, in, opts, rootsFeatures, func(st *state[T]) (*RootsResult, error) {
		r, err := st.solveRoots()
		if err != nil {
			return nil, err
		}
		st.report(r.Verdict, r.Warning)
		return r.clone(), nil
	})
}

// solveRoots returns the roots of the one polynomial by the options, in the workspace.
func (st *state[T]) solveRoots() (RootsResult, error) {
	var solved uint64
	if st.bracketRoots(st.given, 0, &solved, func(int, *RootsResult) {}); solved != 0 {
		return st.bracketed, nil
	}
	return st.solveUnbracketed()
}

// solveUnbracketed is solveRoots for a polynomial that brackets do not settle.
func (st *state[T]) solveUnbracketed() (r RootsResult, err error) {
	switch {
	case st.zeros(0, 1) > 0:
		return r, errZeroRoots()
	case st.isExact:
		return st.exactRoots(st.exactly()[0]), nil
	}
	r = st.rootsOfGiven(st.given, 0)
	r.Warning = st.warn(&r.Verdict, multipleRoots)
	return r, nil
}

func (st *state[T]) exactRoots(p exact.Poly) RootsResult {
	in := st.options.Interval
	all := exact.Roots(&st.exact, p, in != nil)
	wanted := all
	if in != nil {
		wanted = slices.DeleteFunc(slices.Clone(all), func(r exact.Root) bool { return !r.IsIn(in.Lo, in.Hi) })
	}
	values, multiplicities := exact.Values(wanted)
	condition := exact.Condition(&st.exact, p, problem.Norm(st.options.Norm), all, wanted)
	return RootsResult{Values: values, Multiplicities: multiplicities, Condition: condition, Verdict: certain}
}

func errZeroRoots() error { return errorAt(ErrZero, 0, -1, "is zero, so every number is a root") }

// findRoots returns the roots of an inexact polynomial that is not zero.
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
	in := st.problem(one)
	if st.options.Basis == Bernstein {
		in = bernstein.Pose(&st.ws, in, st.reach())
	}
	return st.finder.Find(&st.ws, in, st.options.Tol, roots.Rule(st.rule))
}

func (r RootsResult) clone() *RootsResult {
	r.Values, r.Multiplicities = slices.Concat(r.Values), slices.Concat(r.Multiplicities) // which gives nil for none, as a batch does
	return &r
}
