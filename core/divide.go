package core

import (
	"uvgcd/core/internal/division"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
)

// Division is a quotient: p ≈ u·Quotient.
type Division[T Number] struct {
	Quotient []T     // with no padding; [0] if p is zero or u has the higher degree
	Distance float64 // of u·Quotient from p
}

// Divide returns the quotient that brings u·Quotient nearest to p in the norm.
// Unlike long division it is stable wherever the roots of u lie. Its time is
// linear in the length of p, and quadratic in that of the shorter factor. It
// decides nothing, so Tol has no effect.
func Divide[T Number](p, u []T, opts *Options) (*Division[T], error) {
	s := borrow[T]()
	defer s.giveBack()
	return s.Divide(p, u, opts)
}

// Divide is the function [Divide] in the Solver's workspace.
func (s *Solver[T]) Divide(p, u []T, opts *Options) (d *Division[T], err error) {
	st, err := s.begin([][]T{p, u}, 2, opts, features{})
	if err != nil {
		return nil, err
	}
	defer s.end(&err)
	if isZero(u) {
		return nil, errorAt(ErrZero, 1, -1, "is zero, and cannot be a divisor")
	}
	var result Division[T]
	if !isZero(p) {
		result.Quotient, result.Distance = division.Quotient(&st.ws, poly.Trim(p), poly.Trim(u), problem.Norm(st.options.Norm))
	}
	result.Quotient = unpadded(result.Quotient)
	st.report(Verdict{Clear: true})
	return &result, nil
}

// unpadded drops the zeros in the highest powers, but leaves zero itself as [0].
func unpadded[T Number](f []T) []T {
	if isZero(f) {
		return []T{0}
	}
	return poly.Trim(f)
}
