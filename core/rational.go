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

// rationals is a problem's polynomials, checked and read. Each is in one of the two lists.
type rationals[T Number] struct {
	doubles      [][]T
	coefficients [][]exact.Coefficient
	floats       [][]T // of each polynomial: its doubles, or those among its coefficients
}

// withRationals runs f on a Solver that has read the polynomials.
func withRationals[T Number](polys []Rational[T], fewest int, opts *Options, has features, f func(*state[T], *rationals[T]) error) (err error) {
	s := borrow[T]()
	defer s.giveBack()
	st, err := s.start(len(polys), opts, has, func(weights [][]float64, _ Basis) error { return validateWeightCount(len(polys), weights) })
	if err != nil {
		return err
	}
	defer s.end(&err)
	in, err := st.read(polys, fewest)
	if err != nil {
		return err
	}
	return f(st, in)
}

func (st *state[T]) read(polys []Rational[T], fewest int) (*rationals[T], error) {
	if err := validateCount(len(polys), fewest); err != nil {
		return nil, err
	}
	in := &rationals[T]{make([][]T, len(polys)), make([][]exact.Coefficient, len(polys)), make([][]T, len(polys))}
	for i := range polys {
		p := &polys[i]
		err := validateLength(i, p.count())
		if err == nil && p.Doubles != nil {
			in.doubles[i], in.floats[i], err = p.Doubles, p.Doubles, validateFinite(i, p.Doubles)
		} else if err == nil {
			var fault *exact.InputError
			in.coefficients[i], fault = exact.Read(&st.exact, p.count(), p.reader())
			err = inputError(i, fault)
		}
		if err != nil {
			return nil, err
		}
		for _, c := range in.coefficients[i] {
			if c[0].Double != 0 || c[1].Double != 0 {
				in.floats[i] = append(in.floats[i], scalar.New[T](c[0].Double, c[1].Double))
			}
		}
	}
	return in, nil
}

func inputError(poly int, fault *exact.InputError) error {
	if fault == nil {
		return nil
	}
	kinds := map[error]error{exact.ErrSyntax: ErrSyntax, exact.ErrNotFinite: ErrNotFinite, exact.ErrTooLarge: ErrTooLarge}
	return errorAt(kinds[fault.Kind], poly, fault.Index, "%s", fault.Reason)
}

func (in *rationals[T]) exact(st *state[T]) ([]exact.Poly, error) {
	polys := make([]exact.Poly, len(in.doubles))
	for i, f := range in.doubles {
		var fault *exact.InputError
		if f != nil {
			polys[i] = exact.FromDoubles(&st.exact, f)
		} else if polys[i], fault = exact.FromCoefficients(&st.exact, in.coefficients[i]); fault != nil {
			return nil, inputError(i, fault)
		}
	}
	return polys, nil
}

// rounded returns the nearest doubles, unless one is infinite, or 0 where its number is not.
// The precisions are those of the options, but long where digits were lost.
func (in *rationals[T]) rounded(st *state[T]) (polys [][]T, precisions []Precision, err error) {
	polys = in.doubles
	for i, all := range in.coefficients {
		st.ws.Hold(16 * int64(len(all)))
		precisions = append(precisions, st.options.precision(i))
		for j, c := range all {
			re, im := c[0].Float(&st.exact), c[1].Float(&st.exact)
			if math.IsInf(re, 0) || math.IsInf(im, 0) || re == 0 && im == 0 && !(c[0].IsZero() && c[1].IsZero()) {
				return nil, nil, errorAt(ErrRange, i, j, "is out of the range of double precision, and this problem is not exact")
			}
			if precisions[i] == DoublePrecision && !(c[0].Equals(re) && c[1].Equals(im)) {
				precisions[i] = LongPrecision
			}
			polys[i] = append(polys[i], scalar.New[T](re, im))
		}
	}
	return polys, precisions, nil
}

// solveRational solves a problem by one function if it is exact, and else rounds it for the other.
func solveRational[T Number, R any](polys []Rational[T], fewest int, opts *Options, has features,
	exactly func(*state[T], []exact.Poly) (R, error), nearly func([][]T, *Options) (R, error),
) (result R, err error) {
	var doubles [][]T
	rounded := opts.clone()
	err = withRationals(polys, fewest, opts, has, func(st *state[T], in *rationals[T]) (err error) {
		if !st.isExact(in.floats...) {
			doubles, rounded.Precisions, err = in.rounded(st)
			return err
		}
		lifted, err := in.exact(st)
		if err == nil {
			result, err = exactly(st, lifted)
		}
		return err
	})
	if doubles == nil {
		return result, err
	}
	return nearly(doubles, &rounded)
}

// Round returns the doubles nearest some Rationals, for the operations that take none. Of the
// options it heeds the memory limit, the Context and Progress.
func Round[T Number](polys []Rational[T], opts *Options) (doubles [][]T, err error) {
	err = withRationals(polys, 0, opts.limits(), features{}, func(st *state[T], in *rationals[T]) (err error) {
		doubles, _, err = in.rounded(st)
		return err
	})
	return doubles, err
}

// GCDRational is [GCD] for Rationals.
func GCDRational[T Number](polys []Rational[T], opts *Options) (*Result[T], error) {
	return solveRational(polys, 2, opts, gcdFeatures, func(st *state[T], polys []exact.Poly) (*Result[T], error) {
		r, err := st.deliver(st.exactGCD(polys, nil))
		return r.clone(), err
	}, GCD[T])
}

// LCMRational is [LCM] for Rationals.
func LCMRational[T Number](polys []Rational[T], opts *Options) ([]T, error) {
	return solveRational(polys, 2, opts, unweightedFeatures, (*state[T]).exactLCM, LCM[T])
}

// CancelRational is [Cancel] for Rationals.
func CancelRational[T Number](num, den Rational[T], opts *Options) (newNum, newDen []T, err error) {
	return asPair(CancelManyRational([]Rational[T]{num, den}, opts))
}

// CancelManyRational is [CancelMany] for Rationals.
func CancelManyRational[T Number](polys []Rational[T], opts *Options) ([][]T, error) {
	return solveRational(polys, 2, opts, cancelFeatures, (*state[T]).exactCancel, CancelMany[T])
}

// RootsRational is [Roots] for a Rational.
func RootsRational[T Number](p Rational[T], opts *Options) (*RootsResult, error) {
	return solveRational([]Rational[T]{p}, 1, opts, rootsFeatures, func(st *state[T], one []exact.Poly) (*RootsResult, error) {
		r, err := st.exactRoots(one[0])
		if err != nil {
			return nil, err
		}
		st.report(certain, Warning{})
		return r.clone(), nil
	}, func(one [][]T, opts *Options) (*RootsResult, error) { return Roots(one[0], opts) })
}

// PartialFractionsRational is [PartialFractions] for Rationals.
func PartialFractionsRational[T Number](num, den Rational[T], opts *Options) (*Expansion[T], error) {
	return expandRational(num, den, opts, false, PartialFractions[T])
}

// PartialFractionsZRational is [PartialFractionsZ] for Rationals.
func PartialFractionsZRational[T Number](b, a Rational[T], opts *Options) (*Expansion[T], error) {
	return expandRational(b, a, opts, true, PartialFractionsZ[T])
}

func expandRational[T Number](num, den Rational[T], opts *Options, inverseZ bool,
	nearly func(num, den []T, opts *Options) (*Expansion[T], error),
) (*Expansion[T], error) {
	return solveRational([]Rational[T]{num, den}, 2, opts, expansionFeatures,
		func(st *state[T], pair []exact.Poly) (*Expansion[T], error) { return st.exactExpansion(pair, inverseZ) },
		func(pair [][]T, opts *Options) (*Expansion[T], error) { return nearly(pair[0], pair[1], opts) })
}

// GCDBatchRational is [GCDBatch] for Rationals. Each pair is exact or not by itself.
func GCDBatchRational[T Number](ps, qs []Rational[T], opts *Options) ([]BatchItem[T], error) {
	if len(ps) != len(qs) {
		return nil, errUnpaired(len(ps), len(qs))
	}
	items := make([]BatchItem[T], len(ps))
	return eachRational(items, 2, opts, unweightedFeatures, func(i int, opts *Options) error {
		r, err := GCDRational([]Rational[T]{ps[i], qs[i]}, opts)
		if err == nil {
			items[i].Result = *r
		}
		return err
	}, func(i int, err error) { items[i].Err = err })
}

// RootsBatchRational is [RootsBatch] for Rationals. Each is exact or not by itself.
func RootsBatchRational[T Number](ps []Rational[T], opts *Options) ([]RootsItem, error) {
	items := make([]RootsItem, len(ps))
	return eachRational(items, 1, opts, rootsFeatures, func(i int, opts *Options) error {
		r, err := RootsRational(ps[i], opts)
		if err == nil {
			items[i].RootsResult = *r
		}
		return err
	}, func(i int, err error) { items[i].Err = err })
}

// eachRational runs a batch of single calls, which fill in the items.
func eachRational[Item any](items []Item, width int, opts *Options, has features, solve func(i int, opts *Options) error, fail func(i int, err error)) ([]Item, error) {
	err := runBatch(len(items), width, opts, has, func() batchWorker[float64] {
		return batchWorker[float64]{alone: func(st *state[float64], i int) error {
			single := opts.clone()
			single.Context, single.Progress, single.Verdict, single.Warning = st.options.Context, nil, nil, nil
			return solve(i, &single)
		}}
	}, fail)
	if _, refused := err.(*Error); refused {
		return nil, err
	}
	return items, err
}
