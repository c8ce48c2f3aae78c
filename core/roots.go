package core

import "uvgcd/core/internal/problem"

// RootsResult is the factorization p ≈ c·∏(x - Values[i])^Multiplicities[i].
type RootsResult struct {
	// Values are distinct, and sorted by real and then imaginary part. Those of
	// real data are exactly real or in exactly conjugate pairs.
	Values         []complex128
	Multiplicities []int
	// Distance is that of the product, with the best c, from p.
	Distance float64
	// Condition bounds, to first order, any root's relative error for each unit
	// of distance, with the multiplicities held fixed.
	Condition float64
	Verdict
}

// Roots returns the distinct roots of p and their multiplicities: the most
// multiple structure found that fits p within the tolerance, or else simple
// roots. A constant has none, and the zero polynomial is an error.
func Roots[T Number](p []T, opts *Options) (*RootsResult, error) {
	s := borrow[T]()
	defer s.giveBack()
	return s.Roots(p, opts)
}

// Roots is the function [Roots] in the Solver's workspace.
func (s *Solver[T]) Roots(p []T, opts *Options) (r *RootsResult, err error) {
	st, err := s.begin([][]T{p}, 1, opts, features{})
	if err != nil {
		return nil, err
	}
	defer s.end(&err)
	if isZero(p) {
		return nil, errorAt(ErrZero, 0, -1, "is zero, so every number is a root")
	}
	return st.roots(p), nil
}

func (st *state[T]) roots(p []T) *RootsResult {
	r := st.finder.Find(&st.ws, p, problem.Norm(st.options.Norm), st.options.Tol)
	return &RootsResult{r.Values, r.Multiplicities, r.Distance, r.Condition, Verdict(r.Verdict)}
}
