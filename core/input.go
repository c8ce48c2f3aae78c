package core

import (
	"math"
	"slices"

	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/poly"
)

// An input is the polynomials of a call or a batch, in one of the forms in which callers give them.
type input[T Number] struct {
	count     int
	doubles   [][]T
	rationals []Rational[T]
	model     func() ([][]T, error) // checks a model, and returns its arrays
}

func doubles[T Number](polys ...[]T) input[T] { return input[T]{count: len(polys), doubles: polys} }

func rationals[T Number](polys ...Rational[T]) input[T] {
	return input[T]{count: len(polys), rationals: polys}
}

// gather makes the input polynomial i of each of a batch's lists.
func (in *input[T]) gather(lists []input[T], i int) {
	in.count, in.doubles, in.rationals = len(lists), in.doubles[:0], in.rationals[:0]
	for k := range lists {
		if list := &lists[k]; list.rationals != nil {
			in.rationals = append(in.rationals, list.rationals[i])
		} else {
			in.doubles = append(in.doubles, list.doubles[i])
		}
	}
}

// A posed problem is what the operations see of their input, in whichever form it came.
type posed[T Number] struct {
	given      [][]T        // the polynomials, or a model's arrays; nil for Rationals that are exact
	fractions  []exact.Poly // in that case
	precisions []Precision  // as in Options, but long where rounding a Rational lost digits
	isExact    bool
	single     bool      // whether the data is in single precision
	shortfall  shortfall // what was declined for lying only within its rounding, if anything
}

// take checks an input and poses it.
func (st *state[T]) take(in *input[T], has features) (err error) {
	if err := validateCount(in.count, has.fewest); err != nil {
		return err
	}
	polys := in.doubles
	switch {
	case len(in.rationals) > 0:
		return st.takeRationals(in.rationals, has)
	case in.model != nil:
		polys, err = in.model()
	default:
		err = validatePolynomials(polys)
	}
	if err != nil {
		return err
	}
	st.pose(polys)
	st.given = polys
	return validateWeights(polys, st.options.Weights, st.options.Basis)
}

// pose forgets the last problem, and judges a new one by the floating-point numbers in each polynomial.
// It is in single precision if some are and the others are whole.
func (st *state[T]) pose(floats [][]T) {
	o := &st.options
	st.posed = posed[T]{precisions: o.Precisions, single: o.Single || slices.Contains(o.Precisions, SinglePrecision)}
	areWhole := true
	for i, f := range floats {
		if !st.isWhole(i, f) {
			areWhole, st.single = false, st.single && st.precisionOf(i) == SinglePrecision
		}
	}
	if st.isExact = o.makesExact(st.rule, areWhole); st.rule == judged {
		o.Tol = st.precision().Tol
	}
}

// exactly returns the polynomials as the rational numbers that they are.
func (st *state[T]) exactly() []exact.Poly {
	if st.fractions != nil {
		return st.fractions
	}
	polys := st.exact.Polys(len(st.given))
	for i, f := range st.given {
		polys[i] = exact.FromDoubles(&st.exact, f)
	}
	return polys
}

// size returns the number of polynomials.
func (p *posed[T]) size() int { return len(p.given) + len(p.fractions) }

// zeros counts the zero polynomials from one up to another.
func (p *posed[T]) zeros(from, to int) (count int) {
	for i := from; i < to; i++ {
		if p.lowest(i) == math.MaxInt {
			count++
		}
	}
	return count
}

// lowest returns the lowest power that polynomial i has, which for zero is MaxInt.
func (p *posed[T]) lowest(i int) int {
	switch {
	case p.fractions != nil && !p.fractions[i].IsZero():
		return p.fractions[i].ZeroRoots()
	case p.fractions == nil && !isZero(p.given[i]):
		return poly.ZeroRoots(p.given[i])
	}
	return math.MaxInt
}

// checkDenominator refuses a last polynomial that is zero.
func (p *posed[T]) checkDenominator() error {
	if last := p.size() - 1; p.lowest(last) == math.MaxInt {
		return errorAt(ErrZero, last, -1, "is zero, and cannot be a denominator")
	}
	return nil
}
