package core

import (
	"slices"

	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/roots"
)

// RootsResult is the factorization p ≈ c·∏(x - Values[i])^Multiplicities[i].
type RootsResult struct {
	// Values are sorted by real and then imaginary part. Those of real data are exactly
	// real or in exactly conjugate pairs. They are distinct, unless exact roots round alike.
	Values         []complex128
	Multiplicities []int
	// Distance is that of the product, with the best c, from p, or 0 if the problem is exact.
	Distance float64
	// Condition bounds, to first order, any root's relative error for each unit
	// of distance, with the multiplicities held fixed.
	Condition float64
	Verdict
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
	found, err := st.solveRoots([][]T{p})
	if err != nil {
		return nil, err
	}
	st.report(found.Verdict)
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
	case st.inForm():
		return *st.rootsInForm(one[0]), nil
	}
	return st.powerRoots(one), nil
}

func errZeroRoots() error { return errorAt(ErrZero, 0, -1, "is zero, so every number is a root") }

// powerRoots returns all roots of one nonzero polynomial in powers of x, in the workspace.
func (st *state[T]) powerRoots(one [][]T) RootsResult {
	r := st.findRoots(st.input(one), st.options.Tol, st.rule)
	return RootsResult{r.Values, r.Multiplicities, r.Distance, r.Condition, Verdict(r.Verdict)}
}

// roots is powerRoots with a result that the caller owns.
func (st *state[T]) roots(p []T) *RootsResult { return st.powerRoots([][]T{p}).clone() }

// findRoots returns the roots of the one polynomial of an input, in ws.Keep.
func (st *state[T]) findRoots(in problem.Input[T], tol float64, rule rule) roots.Result {
	return st.finder.Find(&st.ws, in, tol, roots.Rule(rule))
}

func (r RootsResult) clone() *RootsResult {
	r.Values, r.Multiplicities = slices.Clone(r.Values), slices.Clone(r.Multiplicities)
	return &r
}
