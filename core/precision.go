package core

import (
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/scalar"
)

// Precision is the floating-point type in which the caller held a polynomial.
type Precision int32

const (
	// DoublePrecision also stands for integers that doubles hold.
	DoublePrecision Precision = iota
	// SinglePrecision also stands for anything coarser.
	SinglePrecision
	// LongPrecision is a longer type, whose numbers lost digits on their way to doubles.
	LongPrecision
)

// Exactness says whether coefficients are taken as exact.
//
// An exact problem gets its exact answer, rounded at the very end: its Verdict is
// clear and its Distance is 0. That holds for GCD, LCM, Cancel, Roots, the partial
// fractions and the batches, with no Tol, AutoTol, degree, Weights or Basis.
type Exactness int

const (
	// IfWhole takes doubles as exact if all their parts are whole numbers below 2^53, or
	// below 2^20 in single precision. A [Rational]'s integers and fractions always are.
	IfWhole Exactness = iota
	// AsExact takes any doubles as exact. A call that cannot be exact is an error.
	AsExact
	// AsRounded takes nothing as exact.
	AsRounded
)

// Rounding to single precision makes all numbers from 2^23 whole, and one in eight of those just below 2^21.
const wholeDoubles, wholeSingles = 0x1p53, 0x1p20

// precision returns that of polynomial i.
func (o *Options) precision(i int) Precision {
	switch {
	case o.Single:
		return SinglePrecision
	case i < len(o.Precisions):
		return o.Precisions[i]
	}
	return DoublePrecision
}

// isWhole reports whether the numbers of polynomial i are whole, and not by rounding.
func (o *Options) isWhole(i int, numbers []float64) bool {
	limit := [...]float64{DoublePrecision: wholeDoubles, SinglePrecision: wholeSingles, LongPrecision: 0}[o.precision(i)]
	for _, x := range numbers {
		if x != math.Trunc(x) || math.Abs(x) >= limit {
			return false
		}
	}
	return true
}

// allowsExact reports whether resolved options leave exactness to the data.
func (o *Options) allowsExact(rule rule) bool {
	return rule == judged && o.Exactness != AsRounded && o.Basis == Power && !o.isWeighted()
}

// areWhole reports whether each of the call's polynomials is whole.
func (st *state[T]) areWhole(polys ...[]T) bool {
	for i, f := range polys {
		if !st.options.isWhole(i, scalar.Doubles(f)) {
			return false
		}
	}
	return true
}

// isExact reports whether the call's problem is exact, given the doubles in each of its polynomials.
func (st *state[T]) isExact(polys ...[]T) bool {
	return (st.options.Exactness == AsExact || st.areWhole(polys...)) && st.options.allowsExact(st.rule)
}

// pose turns the state to a problem's polynomials, or a model's arrays, once they are checked.
// The problem is in single precision if some of them are, and the others are whole.
func (st *state[T]) pose(polys [][]T) {
	if st.given, st.shortfall.tol = polys, 0; st.options.Precisions == nil {
		return
	}
	st.single = st.options.Single || slices.Contains(st.options.Precisions, SinglePrecision)
	for i, f := range polys {
		st.single = st.single && (st.options.precision(i) == SinglePrecision || st.options.isWhole(i, scalar.Doubles(f)))
	}
	if st.rule == judged {
		st.options.Tol = st.precision().Tol
	}
}

func (st *state[T]) precision() clarity.Precision { return clarity.Of(st.single) }

func (o *Options) validatePrecisions(polys int) error {
	if o.Precisions != nil && len(o.Precisions) != polys {
		return errorf(ErrOption, "precisions has %d entries for %d polynomials", len(o.Precisions), polys)
	}
	for i, precision := range o.Precisions {
		if precision < DoublePrecision || precision > LongPrecision {
			return errorf(ErrOption, "precision %d is %d, which names none", i, precision)
		}
	}
	return nil
}
