package core

import (
	"errors"
	"slices"
	"strings"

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
// Unlike long division it is stable wherever the roots of u lie. It decides
// nothing, so Tol has no effect.
//
// Its memory is linear in the length of p, and its time nearly so. Under the Envelope
// norm both may also grow with the shorter factor: if p's envelope spans more than
// 1e12, or u stops some frequencies entirely.
func Divide[T Number](p, u []T, opts *Options) (*Division[T], error) {
	return pooled[T]().Divide(p, u, opts)
}

// Divide is the function [Divide] in the Solver's workspace.
func (s *Solver[T]) Divide(p, u []T, opts *Options) (d *Division[T], err error) {
	defer adviseOnMemory(&err, opts.clone().Norm)
	return call(s, doubles(p, u), opts, features{}, func(st *state[T]) (*Division[T], error) {
		if isZero(u) {
			return nil, errZeroDivisor()
		}
		var result Division[T]
		if !isZero(p) {
			result.Quotient, result.Distance = division.Quotient(&st.ws, nil, poly.Trim(p), poly.Trim(u), problem.Norm(st.options.Norm))
		}
		result.Quotient = unpadded(result.Quotient)
		st.report(certain, Warning{})
		return &result, nil
	})
}

// Deconvolve returns the len(signal) - len(divisor) + 1 samples whose convolution with the
// divisor is nearest to the signal by least squares, and the signal less that convolution.
// Unlike in [Divide], zeros at either end are samples. A longer divisor gives no samples.
//
// Of the options it heeds the memory limit, the Context and Progress.
func Deconvolve[T Number](signal, divisor []T, opts *Options) (quotient, remainder []T, err error) {
	defer adviseOnMemory(&err, Relative)
	return asPair(call(pooled[T](), doubles(signal, divisor), opts.limits(), features{}, func(st *state[T]) ([][]T, error) {
		if isZero(divisor) {
			return nil, errZeroDivisor()
		}
		if len(divisor) > len(signal) || isZero(signal) {
			return [][]T{make([]T, max(0, len(signal)-len(divisor)+1)), slices.Clone(signal)}, nil
		}
		rest := make([]T, len(signal))
		samples, _ := division.Quotient(&st.ws, rest, signal, divisor, problem.Relative)
		return [][]T{samples, rest}, nil
	}))
}

// adviseOnMemory gives an ErrMemory the advice that suits a quotient, which has no tolerance.
func adviseOnMemory(err *error, norm Norm) {
	if !errors.Is(*err, ErrMemory) {
		return
	}
	need, _, _ := strings.Cut((*err).Error(), ";")
	if *err = errorf(ErrMemory, "%s; raise the memory limit", need); norm == Envelope {
		*err = errorf(ErrMemory, "%v, or choose the relative norm, which needs less for long factors", *err)
	}
}

func errZeroDivisor() error { return errorAt(ErrZero, 1, -1, "is zero, and cannot be a divisor") }

// unpadded drops the zeros in the highest powers, but leaves zero itself as [0].
func unpadded[T Number](f []T) []T {
	if isZero(f) {
		return []T{0}
	}
	return poly.Trim(f)
}
