package core

import (
	"math"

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

// precisionOf returns that of polynomial i.
func (st *state[T]) precisionOf(i int) Precision {
	switch {
	case st.options.Single:
		return SinglePrecision
	case i < len(st.precisions):
		return st.precisions[i]
	}
	return DoublePrecision
}

// isWhole reports whether the numbers of polynomial i are whole, and not by rounding.
func (st *state[T]) isWhole(i int, numbers []T) bool {
	limit := [...]float64{DoublePrecision: wholeDoubles, SinglePrecision: wholeSingles, LongPrecision: 0}[st.precisionOf(i)]
	for _, x := range scalar.Doubles(numbers) {
		if x != math.Trunc(x) || math.Abs(x) >= limit {
			return false
		}
	}
	return true
}

// makesExact reports whether resolved options take data as exact, given whether it is whole.
func (o *Options) makesExact(rule rule, isWhole bool) bool {
	return (o.Exactness == AsExact || o.Exactness == IfWhole && isWhole) && rule == judged && o.Basis == Power && !o.isWeighted()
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
