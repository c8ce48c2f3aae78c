package core

import (
	"math"
	"math/big"
	"strings"

	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/scalar"
)

// The limits of a [Rational], in decimal digits.
const (
	// MaxDigits is that of a numerator, of a denominator, and of a polynomial's common denominator.
	MaxDigits = exact.MaxDigits
	// MaxTotalDigits is that of a polynomial's numerators together, over that denominator.
	MaxTotalDigits = exact.MaxTotalDigits
)

// A Rational is a polynomial whose coefficients need not be doubles. It is given in one
// of three forms: Doubles if that is set, else Re and Im if either is, else Text.
// T is the type of the results, and float64 admits no imaginary part.
//
// The functions that take one solve an exact problem exactly: see [Exactness]. Any other,
// such as one with a Tol, they solve on the nearest doubles.
type Rational[T Number] struct {
	// Re and Im are the coefficients' parts. One that is nil or missing is 0.
	Re, Im []*big.Rat
	// Text is the coefficients with commas between them, such as "3, -12/7, 1.5e-8, 0xff, 1/2+3i".
	// Each means just what it says, so 0.1 is 1/10. But one like 0x1.8p+1 is a double, and is exact as those are.
	Text string
	// Doubles lets a polynomial in doubles take part in a problem.
	Doubles []T
}

func (p *Rational[T]) isText() bool { return p.Doubles == nil && p.Re == nil && p.Im == nil }

// count returns the number of coefficients.
func (p *Rational[T]) count() int {
	switch {
	case p.Doubles != nil:
		return len(p.Doubles)
	case p.isText():
		return 1 + strings.Count(p.Text, ",")
	}
	return max(len(p.Re), len(p.Im))
}

// reader returns a function that gives the coefficients in turn, unless they are doubles.
func (p *Rational[T]) reader() func(j int) (exact.Coefficient, *exact.InputError) {
	rest := p.Text
	return func(j int) (c exact.Coefficient, err *exact.InputError) {
		if p.isText() {
			var text string
			text, rest, _ = strings.Cut(rest, ",")
			c, err = exact.Parse(text)
		}
		for k, part := range [][]*big.Rat{p.Re, p.Im} {
			if j < len(part) && part[j] != nil {
				c[k] = exact.Fraction{Num: part[j].Num(), Den: part[j].Denom()}
			}
		}
		if !scalar.IsComplex[T]() && !c[1].IsZero() {
			err = &exact.InputError{Kind: exact.ErrSyntax, Reason: "is complex, and the results are to be real"}
		}
		return c, err
	}
}

// A reading is a Rational that has been checked and read.
type reading[T Number] struct {
	doubles      []T
	coefficients []exact.Coefficient // if there are none
}

// read also returns the floating-point numbers among the coefficients of polynomial i.
func (st *state[T]) read(i int, p *Rational[T]) (r reading[T], floats []T, err error) {
	if err := validateLength(i, p.count()); err != nil {
		return r, nil, err
	}
	if p.Doubles != nil {
		return reading[T]{doubles: p.Doubles}, p.Doubles, validateFinite(i, p.Doubles)
	}
	coefficients, fault := exact.Read(&st.exact, p.count(), p.reader())
	for _, c := range coefficients {
		if c[0].Double != 0 || c[1].Double != 0 {
			floats = append(floats, scalar.New[T](c[0].Double, c[1].Double))
		}
	}
	return reading[T]{coefficients: coefficients}, floats, inputError(i, fault)
}

// takeRationals poses them as they are if the problem is exact, and else their nearest doubles.
func (st *state[T]) takeRationals(polys []Rational[T], has features) (err error) {
	if err := validateWeightCount(len(polys), st.options.Weights); err != nil {
		return err
	}
	readings, floats := make([]reading[T], len(polys)), make([][]T, len(polys))
	for i := range polys {
		if readings[i], floats[i], err = st.read(i, &polys[i]); err != nil {
			return err
		}
	}
	if st.pose(floats); st.isExact || has.unrounded {
		st.fractions = make([]exact.Poly, len(polys))
		for i := 0; i < len(polys) && err == nil; i++ {
			st.fractions[i], err = readings[i].exact(&st.exact, i)
		}
		return err
	}
	given, precisions := make([][]T, len(polys)), make([]Precision, len(polys))
	for i, r := range readings {
		if given[i], precisions[i], err = r.rounded(&st.exact, i, st.precisionOf(i)); err != nil {
			return err
		}
	}
	st.given, st.precisions = given, precisions
	st.restart() // the readings no longer count against the memory limit
	return validateWeights(given, st.options.Weights, st.options.Basis)
}

func (r reading[T]) exact(ws *exact.Space, i int) (exact.Poly, error) {
	if r.doubles != nil {
		return exact.FromDoubles(ws, r.doubles), nil
	}
	f, fault := exact.FromCoefficients(ws, r.coefficients)
	return f, inputError(i, fault)
}

// rounded returns the nearest doubles, unless one is infinite, or 0 where its number is not.
// Double precision becomes long if digits are lost.
func (r reading[T]) rounded(ws *exact.Space, i int, precision Precision) ([]T, Precision, error) {
	f := r.doubles
	ws.Hold(16 * int64(len(r.coefficients)))
	for j, c := range r.coefficients {
		re, im := c[0].Float(ws), c[1].Float(ws)
		if math.IsInf(re, 0) || math.IsInf(im, 0) || re == 0 && im == 0 && !(c[0].IsZero() && c[1].IsZero()) {
			return nil, precision, errorAt(ErrRange, i, j, "is out of the range of double precision, and this problem is not exact")
		}
		if precision == DoublePrecision && !(c[0].Equals(re) && c[1].Equals(im)) {
			precision = LongPrecision
		}
		f = append(f, scalar.New[T](re, im))
	}
	return f, precision, nil
}

func inputError(poly int, fault *exact.InputError) error {
	if fault == nil {
		return nil
	}
	kinds := map[error]error{exact.ErrSyntax: ErrSyntax, exact.ErrNotFinite: ErrNotFinite, exact.ErrTooLarge: ErrTooLarge}
	return errorAt(kinds[fault.Kind], poly, fault.Index, "%s", fault.Reason)
}

// Round returns the doubles nearest some Rationals, for the operations that take none. Of the
// options it heeds the memory limit, the Context and Progress.
func Round[T Number](polys []Rational[T], opts *Options) (doubles [][]T, err error) {
	limits := opts.limits().clone()
	limits.Exactness = AsRounded
	return call(pooled[T](), rationals(polys...), &limits, features{}, func(st *state[T]) ([][]T, error) { return append([][]T{}, st.given...), nil })
}
