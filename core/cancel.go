package core

import (
	"slices"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/ratio"
)

// Time says where the frequency axis of a ratio lies.
type Time int

const (
	// UnknownTime has a ratio keep its response on both axes.
	UnknownTime Time = iota
	// Continuous is the time of a ratio in s, whose axis is s = iω.
	Continuous
	// Sampled is the time of a ratio in z or 1/z, whose axis is the unit circle.
	Sampled
)

// Cancel returns num/den in lowest terms, with the denominator normalized as a
// GCD is. A zero numerator gives 0/1, and a zero denominator is an error.
//
// With no Tol and no Weights, in the power basis, it first removes dust: the
// highest coefficients of num, or the lowest ones of both, that are rounding
// errors where zeros belong. It then reaches to 1e-10, but declines a factor that
// would change the response on the frequency axis of the options' Time.
func Cancel[T Number](num, den []T, opts *Options) (newNum, newDen []T, err error) {
	return asPair(CancelMany([][]T{num, den}, opts))
}

// Cancel is the function [Cancel] in the Solver's workspace.
func (s *Solver[T]) Cancel(num, den []T, opts *Options) (newNum, newDen []T, err error) {
	return asPair(s.CancelMany([][]T{num, den}, opts))
}

// CancelDegree is [Cancel] for the nearest common factor of the given degree,
// however far away it is. It removes no dust.
func CancelDegree[T Number](num, den []T, degree int, opts *Options) (newNum, newDen []T, err error) {
	return asPair(CancelManyDegree([][]T{num, den}, degree, opts))
}

// CancelDegree is the function [CancelDegree] in the Solver's workspace.
func (s *Solver[T]) CancelDegree(num, den []T, degree int, opts *Options) (newNum, newDen []T, err error) {
	return asPair(s.CancelManyDegree([][]T{num, den}, degree, opts))
}

func asPair[T Number](polys [][]T, err error) ([]T, []T, error) {
	if err != nil {
		return nil, nil, err
	}
	return polys[0], polys[1], nil
}

// CancelMany is [Cancel] for numerators that share a denominator, which is the last of
// the polynomials and of the results. Only a factor of them all goes.
func CancelMany[T Number](polys [][]T, opts *Options) ([][]T, error) {
	s := borrow[T]()
	defer s.giveBack()
	return s.CancelMany(polys, opts)
}

// CancelMany is the function [CancelMany] in the Solver's workspace.
func (s *Solver[T]) CancelMany(polys [][]T, opts *Options) (reduced [][]T, err error) {
	st, err := s.begin(polys, 2, opts, cancelFeatures)
	if err != nil {
		return nil, err
	}
	defer s.end(&err)
	if st.isExact(polys...) {
		return st.exactCancel(st.lift(polys))
	}
	return st.cancel(polys)
}

// CancelManyDegree is [CancelDegree] for the polynomials of [CancelMany].
func CancelManyDegree[T Number](polys [][]T, degree int, opts *Options) ([][]T, error) {
	s := borrow[T]()
	defer s.giveBack()
	return s.CancelManyDegree(polys, degree, opts)
}

// CancelManyDegree is the function [CancelManyDegree] in the Solver's workspace.
func (s *Solver[T]) CancelManyDegree(polys [][]T, degree int, opts *Options) (reduced [][]T, err error) {
	st, err := s.begin(polys, 2, opts, features{weights: true, basis: true, time: true, report: true})
	if err != nil {
		return nil, err
	}
	defer s.end(&err)
	if last := len(polys) - 1; isZero(polys[last]) {
		return nil, errZeroDenominator(last)
	}
	st.dividing = true
	r, err := st.solveAt(polys, degree)
	if err != nil {
		return nil, err
	}
	return st.lowestTerms(polys, cancelled(r))
}

// A cancellation is what is left of numerators and their denominator, and what went.
type cancellation[T Number] struct {
	cofactors [][]T
	verdict   Verdict
	factor    []T
	distance  float64
	dust      int // the number of the denominator's smallest roots that went before the factor was sought
}

func cancelled[T Number](r *Result[T]) cancellation[T] {
	return cancellation[T]{cofactors: r.Cofactors, verdict: r.Verdict, factor: r.U, distance: r.Distance}
}

// cancel reduces inexact numerators and their denominator.
func (st *state[T]) cancel(polys [][]T) ([][]T, error) {
	last := len(polys) - 1
	if isZero(polys[last]) {
		return nil, errZeroDenominator(last)
	}
	if !slices.ContainsFunc(polys[:last], func(f []T) bool { return !isZero(f) }) {
		return st.lowestTerms(polys, cancellation[T]{cofactors: append(slices.Repeat([][]T{{0}}, last), []T{1}), verdict: certain, factor: polys[last]})
	}
	st.dividing = true
	if st.rule != literal && !st.options.isWeighted() && st.options.Basis == Power {
		c, err := st.cancelKeepingResponse(polys)
		if err != nil {
			return nil, err
		}
		return st.lowestTerms(polys, c)
	}
	r, err := st.solveReconsidered(polys, len(polys))
	if err != nil {
		return nil, err
	}
	return st.lowestTerms(polys, cancelled(r))
}

// cancelKeepingResponse takes the clear factor within the precision's Reach, or that of AutoTol.
// Where that leaves a doubt, the default tolerance has its turn, and says what was declined.
func (st *state[T]) cancelKeepingResponse(polys [][]T) (c cancellation[T], err error) {
	precision, last := st.precision(), len(polys)-1
	response := ratio.Response[T]{Given: make([][]T, len(polys)), Time: ratio.Time(st.options.Time), Rounding: precision.Eps}
	for i, f := range polys {
		response.Given[i] = poly.Trim(f)
	}
	ratio.RemoveDust(&st.ws, response.Given, response.Time, st.single)
	posed, bound := make([][]T, len(polys)), 0.0
	for i, f := range response.Given {
		posed[i] = unpadded(f)
	}
	c = cancellation[T]{cofactors: posed, factor: []T{1}, dust: len(poly.Trim(polys[last])) - len(posed[last])}
	st.dividing = true
	if err := st.load(posed); err != nil {
		return c, err
	}
	attempt := func(tol float64, rule rule) clarity.Verdict {
		r := st.search(tol, rule)
		response.Noise = 0
		if rule == automatic {
			response.Noise = st.gcd.Relative(r.Distance)
		}
		kept := response.Keep(&st.ws, r.U, r.Cofactors)
		if kept == nil {
			return r.Declining(len(r.U)-1, r.Distance)
		}
		if bound = r.LowerBound; len(r.U) > len(c.factor) {
			c.cofactors, c.factor, c.distance = slices.Clone(kept), r.U, r.Distance
		}
		return r.Verdict
	}
	verdict := attempt(precision.Reach, st.rule)
	if verdict.DeclinedDistance > precision.Tol {
		verdict = attempt(precision.Tol, judged)
	}
	taken := len(c.factor) - 1
	if verdict.Declined <= taken || st.rule == automatic {
		verdict = verdict.Unreported()
	}
	c.verdict = Verdict(verdict)
	st.reconsiderFactor(&c.verdict, posed, len(posed), taken, bound)
	st.doubtCancelled(&c.verdict, taken, c.distance)
	return c, nil
}

// lowestTerms returns the cofactors of numerators and their denominator, normalized.
func (st *state[T]) lowestTerms(polys [][]T, c cancellation[T]) (reduced [][]T, err error) {
	cofactors := c.cofactors
	last := len(cofactors) - 1
	den := st.trim(cofactors[last])
	if len(den) == 0 {
		return nil, errorf(ErrTolerance, "tol is so loose that the denominator counts as zero")
	}
	reduced = append(slices.Clone(cofactors[:last]), den)
	for i, f := range reduced {
		if reduced[i], err = divided(f, st.lead(den)); err != nil {
			return nil, err
		}
	}
	st.reportRemoval(polys[last], c)
	st.conclude(&c.verdict, commonFactor)
	return reduced, nil
}

func errZeroDenominator(poly int) error {
	return errorAt(ErrZero, poly, -1, "is zero, and cannot be a denominator")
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
