package core

import (
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/division"
	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/ratio"
	"uvgcd/core/internal/series"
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
// With no Tol and no Weights, in the power basis, it also removes dust, and keeps the
// response on the axis of the options' Time: see "Cancelling" in docs/method.md.
func Cancel[T Number](num, den []T, opts *Options) (newNum, newDen []T, err error) {
	return asPair(CancelMany([][]T{num, den}, opts))
}

// CancelRational is [Cancel] for Rationals.
func CancelRational[T Number](num, den Rational[T], opts *Options) (newNum, newDen []T, err error) {
	return asPair(CancelManyRational([]Rational[T]{num, den}, opts))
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
	return pooled[T]().CancelMany(polys, opts)
}

// CancelManyRational is [CancelMany] for Rationals.
func CancelManyRational[T Number](polys []Rational[T], opts *Options) ([][]T, error) {
	return call(pooled[T](), rationals(polys...), opts, cancelFeatures, (*state[T]).cancel)
}

// CancelMany is the function [CancelMany] in the Solver's workspace.
func (s *Solver[T]) CancelMany(polys [][]T, opts *Options) ([][]T, error) {
	return call(s, doubles(polys...), opts, cancelFeatures, (*state[T]).cancel)
}

// CancelManyDegree is [CancelDegree] for the polynomials of [CancelMany].
func CancelManyDegree[T Number](polys [][]T, degree int, opts *Options) ([][]T, error) {
	return pooled[T]().CancelManyDegree(polys, degree, opts)
}

// CancelManyDegree is the function [CancelManyDegree] in the Solver's workspace.
func (s *Solver[T]) CancelManyDegree(polys [][]T, degree int, opts *Options) ([][]T, error) {
	has := features{fewest: 2, weights: true, basis: true, time: true, report: true}
	return call(s, doubles(polys...), opts, has, func(st *state[T]) ([][]T, error) {
		if err := st.checkDenominator(); err != nil {
			return nil, err
		}
		st.dividing = true
		r, err := st.solveAt(polys, degree)
		if err != nil {
			return nil, err
		}
		return st.lowestTerms(polys, ratio.Cancellation[T]{Result: *r})
	})
}

// cancel reduces numerators and their denominator, which is last.
func (st *state[T]) cancel() ([][]T, error) {
	if err := st.checkDenominator(); err != nil {
		return nil, err
	}
	if !st.isExact {
		return st.cancelInexact(st.given)
	}
	u, cofactors := exact.GCD(&st.exact, st.exactly())
	reduced := exact.RoundedRatios[T](&st.exact, cofactors)
	if st.options.Report != nil {
		st.reportPoles(exact.Listed(exact.Roots(&st.exact, u, false)), 0)
	}
	st.report(certain, Warning{})
	return reduced, nil
}

// cancelInexact is cancel for doubles, whose denominator is not zero.
func (st *state[T]) cancelInexact(polys [][]T) ([][]T, error) {
	st.dividing = true
	var c ratio.Cancellation[T]
	switch last := len(polys) - 1; {
	case !slices.ContainsFunc(polys[:last], func(f []T) bool { return !isZero(f) }):
		c.U, c.Cofactors, c.Verdict = polys[last], append(slices.Repeat([][]T{{0}}, last), []T{1}), clarity.Certain
	case st.rule == literal || st.options.isWeighted() || st.options.Basis != Power:
		c.Result = *st.solveReconsidered(polys)
	default:
		c = st.cancelKeepingResponse(polys)
		st.reconsiderFactor(&c.Result, c.Posed, len(polys))
		st.doubtCancelled(&c)
	}
	return st.lowestTerms(polys, c)
}

func (st *state[T]) cancelKeepingResponse(polys [][]T) ratio.Cancellation[T] {
	return ratio.Cancel(&st.ws, &st.gcd, st.problem(polys), ratio.Time(st.options.Time), st.rule == automatic)
}

// lowestTerms makes the cofactors of numerators and their denominator the outcome of the call, normalized.
func (st *state[T]) lowestTerms(polys [][]T, c ratio.Cancellation[T]) ([][]T, error) {
	last := len(polys) - 1
	den := series.Trim(st.kind(), c.Cofactors[last])
	if len(den) == 0 {
		return nil, errorf(ErrTolerance, "tol is so loose that the denominator counts as zero")
	}
	reduced := append(slices.Clone(c.Cofactors[:last]), den)
	for i, f := range reduced {
		reduced[i] = division.ByConstant(f, series.Lead(st.kind(), den))
	}
	st.reportRemoval(polys[last], &c)
	st.conclude((*Verdict)(&c.Verdict), commonFactor)
	return reduced, nil
}
