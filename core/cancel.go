package core

import (
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/ratio"
)

// Cancel returns num/den in lowest terms, with the denominator normalized as a
// GCD is. A zero numerator gives 0/1, and a zero denominator is an error.
//
// With no Tol and no Weights, in the power basis, it first removes dust: the
// highest coefficients of num, or the lowest ones of both, that are rounding
// errors where zeros belong. And where poles crowd at 1, as in a sampled system,
// it divides each polynomial by its own nearest factor if that keeps the response better.
func Cancel[T Number](num, den []T, opts *Options) (newNum, newDen []T, err error) {
	s := borrow[T]()
	defer s.giveBack()
	return s.Cancel(num, den, opts)
}

// Cancel is the function [Cancel] in the Solver's workspace.
func (s *Solver[T]) Cancel(num, den []T, opts *Options) (newNum, newDen []T, err error) {
	pair := [][]T{num, den}
	st, err := s.begin(pair, 2, opts, gcdFeatures)
	if err != nil {
		return nil, nil, err
	}
	defer s.end(&err)
	if st.isExact(pair...) {
		return st.exactCancel(st.lift(pair))
	}
	if isZero(den) {
		return nil, nil, errZeroDenominator()
	}
	if isZero(num) {
		st.report(certain)
		return []T{0}, []T{1}, nil
	}
	st.dividing = true
	judging := st.rule == judged && st.options.Weights == nil && st.options.Basis == Power
	if judging {
		pair[0], pair[1] = ratio.RemoveDust(&st.ws, poly.Trim(num), poly.Trim(den), st.options.Single)
	}
	r, err := st.solve(pair)
	if err != nil {
		return nil, nil, err
	}
	if judging {
		r.Cofactors[0], r.Cofactors[1] = ratio.KeepResponse(&st.ws, pair[0], pair[1], r.U, r.Cofactors[0], r.Cofactors[1])
	}
	return st.lowestTerms(r)
}

// CancelDegree is [Cancel] for the nearest common factor of the given degree,
// however far away it is. It removes no dust.
func CancelDegree[T Number](num, den []T, degree int, opts *Options) (newNum, newDen []T, err error) {
	s := borrow[T]()
	defer s.giveBack()
	return s.CancelDegree(num, den, degree, opts)
}

// CancelDegree is the function [CancelDegree] in the Solver's workspace.
func (s *Solver[T]) CancelDegree(num, den []T, degree int, opts *Options) (newNum, newDen []T, err error) {
	pair := [][]T{num, den}
	st, err := s.begin(pair, 2, opts, features{weights: true, basis: true})
	if err != nil {
		return nil, nil, err
	}
	defer s.end(&err)
	if isZero(den) {
		return nil, nil, errZeroDenominator()
	}
	st.dividing = true
	r, err := st.solveAt(pair, degree)
	if err != nil {
		return nil, nil, err
	}
	return st.lowestTerms(r)
}

// lowestTerms returns the cofactors of a numerator and a denominator, normalized.
func (st *state[T]) lowestTerms(r *Result[T]) (newNum, newDen []T, err error) {
	v, w := r.Cofactors[0], st.trim(r.Cofactors[1])
	if len(w) == 0 {
		return nil, nil, errorf(ErrTolerance, "tol is so loose that the denominator counts as zero")
	}
	if newNum, err = divided(v, st.lead(w)); err != nil {
		return nil, nil, err
	}
	if newDen, err = divided(w, st.lead(w)); err != nil {
		return nil, nil, err
	}
	st.report(r.Verdict)
	return newNum, newDen, nil
}

func errZeroDenominator() error {
	return errorAt(ErrZero, 1, -1, "is zero, and cannot be a denominator")
}

// divided returns f/d, unless that overflows, or loses a root by underflow at an end.
func divided[T Number](f []T, d T) ([]T, error) {
	quotient := make([]T, len(f))
	poly.Divide(quotient, f, d)
	if !poly.AllFinite(quotient) || len(poly.Trim(quotient)) != len(poly.Trim(f)) || poly.ZeroRoots(quotient) != poly.ZeroRoots(f) {
		return nil, errRange()
	}
	return quotient, nil
}

func errRange() error { return errorf(ErrRange, "%v", problem.ErrRange) }
