package core

import (
	"math"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

// features says which options an operation honours, and what it needs of its input.
type features struct {
	autoTol, weights, basis, interval, exact, merge, time, report bool

	fewest    int  // polynomials, where the caller chooses their number
	unrounded bool // it takes any Rational exactly
}

var (
	gcdFeatures        = features{fewest: 2, autoTol: true, weights: true, basis: true, exact: true}
	cancelFeatures     = features{fewest: 2, autoTol: true, weights: true, basis: true, exact: true, time: true, report: true}
	unweightedFeatures = features{fewest: 2, autoTol: true, basis: true, exact: true}
	rootsFeatures      = features{autoTol: true, basis: true, interval: true, exact: true}
	expansionFeatures  = features{autoTol: true, exact: true, merge: true}
)

// validate checks the options of an operation on so many polynomials.
func (o *Options) validate(has features, rule rule, polys int) error {
	switch {
	case !o.AutoTol && !(o.Tol >= 0 && o.Tol <= math.MaxFloat64):
		return errorf(ErrTolerance, "tol is %v; it must be finite and not negative", o.Tol)
	case o.AutoTol && !has.autoTol:
		return errorf(ErrTolerance, "this operation needs a number for tol, and cannot choose one")
	case o.Norm < Envelope || o.Norm > Absolute:
		return errorf(ErrOption, "norm is %d, which names no norm", o.Norm)
	case o.Weights != nil && !has.weights:
		return errorf(ErrWeights, "this operation takes no weights")
	case o.Basis == Legendre:
		return errorf(ErrOption, "basis is %d, and a Legendre series must first be converted to a Chebyshev series", o.Basis)
	case o.Basis < Power || o.Basis > Bernstein:
		return errorf(ErrOption, "basis is %d, which names no basis", o.Basis)
	case o.Basis != Power && !has.basis:
		return errorf(ErrOption, "this operation takes only the power basis")
	case o.Interval != nil && !has.interval:
		return errorf(ErrOption, "this operation takes no interval")
	case o.Interval != nil && !(o.Interval.Lo <= o.Interval.Hi && o.Interval.Lo < math.Inf(1) && o.Interval.Hi > math.Inf(-1)):
		return errorf(ErrOption, "the interval from %v to %v holds no real number", o.Interval.Lo, o.Interval.Hi)
	case o.Exactness < IfWhole || o.Exactness > AsRounded:
		return errorf(ErrOption, "exactness is %d, which names none", o.Exactness)
	case o.Exactness == AsExact && !has.exact:
		return errorf(ErrTolerance, "this operation has no exact form, and nor has any with a degree")
	case o.Exactness == AsExact && !o.makesExact(rule, true):
		return errorf(ErrTolerance, "an exact problem takes no other tolerance, no weights, and only the power basis")
	case !(o.MergeDistance >= 0) || o.MergeTo < ToMean || o.MergeTo > ToMax:
		return errorf(ErrOption, "poles cannot be merged within the distance %v by rule %d", o.MergeDistance, o.MergeTo)
	case o.MergeDistance > 0 && !has.merge:
		return errorf(ErrOption, "this operation merges no poles")
	case o.Time < UnknownTime || o.Time > Sampled:
		return errorf(ErrOption, "time is %d, which names none", o.Time)
	case o.Time != UnknownTime && !has.time:
		return errorf(ErrOption, "this operation has no use for a frequency axis, continuous or sampled")
	case o.Report != nil && !has.report:
		return errorf(ErrOption, "this operation cancels nothing, and so writes no report")
	case o.MemoryLimit < 0:
		return errorf(ErrOption, "the memory limit is %d; it must not be negative", o.MemoryLimit)
	case o.Threads < 0:
		return errorf(ErrOption, "threads is %d; it must not be negative", o.Threads)
	}
	return o.validatePrecisions(polys)
}

func validatePolynomials[T Number](polys [][]T) error {
	for i, f := range polys {
		if err := validateLength(i, len(f)); err != nil {
			return err
		}
		if err := validateFinite(i, f); err != nil {
			return err
		}
	}
	return nil
}

func validateCount(polys, fewest int) error {
	if polys < fewest {
		return errorf(ErrEmpty, "%d polynomials are needed, and there are %d", fewest, polys)
	}
	if polys > MaxPolynomials {
		return errorf(ErrTooLarge, "there are %d polynomials, and the limit is %d", polys, MaxPolynomials)
	}
	return nil
}

func validateLength(i, length int) error {
	if length == 0 {
		return errorAt(ErrEmpty, i, -1, "has no coefficients")
	}
	if length > MaxDegree+1 {
		return errorAt(ErrTooLarge, i, -1, "has %d coefficients, and the limit is degree %d", length, MaxDegree)
	}
	return nil
}

func validateFinite[T Number](i int, f []T) error {
	if at, fault := firstNotFinite(f); at >= 0 {
		return errorAt(ErrNotFinite, i, at, "is %s", fault)
	}
	return nil
}

// firstNotFinite returns the index of such a number and what it is, or -1.
func firstNotFinite[T Number](x []T) (at int, fault string) {
	for j, c := range x {
		if scalar.IsFinite(c) {
			continue
		}
		if re, im := scalar.Parts(c); math.IsNaN(re) || math.IsNaN(im) {
			return j, "NaN"
		}
		return j, "infinite"
	}
	return -1, ""
}

func validateWeightCount(polys int, weights [][]float64) error {
	if weights != nil && len(weights) != polys {
		return errorf(ErrWeights, "weights has %d entries for %d polynomials", len(weights), polys)
	}
	return nil
}

func validateWeights[T Number](polys [][]T, weights [][]float64, basis Basis) error {
	if err := validateWeightCount(len(polys), weights); err != nil {
		return err
	}
	for i, row := range weights {
		if row != nil && len(row) != len(polys[i]) {
			return errorAt(ErrWeights, i, -1, "has %d coefficients but %d weights", len(polys[i]), len(row))
		}
		for j, w := range row {
			if !(w > 0) {
				return errorAt(ErrWeights, i, j, "has weight %v; weights must be positive", w)
			}
			if basis != Power && math.IsInf(w, 1) {
				return errorAt(ErrWeights, i, j, "has an infinite weight; only the power basis takes pins")
			}
		}
	}
	return nil
}

func isZero[T Number](f []T) bool { return len(poly.Trim(f)) == 0 }
