package core

import (
	"context"
	"errors"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"uvgcd/core/internal/testkit"
)

func readText(text string) ([]complex128, error) {
	doubles, err := Round([]Rational[complex128]{{Text: text}}, nil)
	return slices.Concat(doubles...), err
}

func TestReadingText(t *testing.T) {
	for text, want := range map[string]complex128{
		"3": 3, " -12/7\n": -12.0 / 7, "+.5": 0.5, "5.": 5, "010": 10, "1.5E-8": 1.5e-8, "1e3/0.25": 4000, "0xfF/0x2": 127.5,
		"i": 1i, "-j": -1i, "3/4i": 0.75i, "1/2 - 3i": 0.5 - 3i, "0x1e+2i": 30 + 2i, "1e+2+i": 100 + 1i, "0e999999999": 0,
		"9007199254740993": 9007199254740992, "2.4703282292062328e-324": 5e-324, "1e99999/1e99998": 10,
	} {
		if got, err := readText(text); err != nil || !slices.Equal(got, []complex128{want}) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestBadRationalsAreNamed(t *testing.T) {
	roots := func(text string, opts Options) error {
		_, err := RootsRational(Rational[float64]{Text: text}, &opts)
		return err
	}
	pair := func(p, q string) []Rational[float64] { return []Rational[float64]{{Text: p}, {Text: q}} }
	second := func(_ any, err error) error { return err }
	huge := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 332_000))
	one := []float64{1, 1}
	for _, c := range []struct {
		err, kind error
		message   string
	}{
		{roots("", Options{}), ErrSyntax, "coefficient 0 of polynomial 0 is empty"},
		{roots("1,,2", Options{}), ErrSyntax, "coefficient 1 of polynomial 0 is empty"},
		{roots("1, 1/0", Options{}), ErrNotFinite, `coefficient 1 of polynomial 0 is "1/0", which divides by zero`},
		{roots("1, 1e999999999", Options{}), ErrTooLarge, "coefficient 1 of polynomial 0 is past the limit of 100000 digits"},
		{roots("1e-99999999999999999999999", Options{}), ErrTooLarge, "coefficient 0"},
		{roots("99e99999", Options{}), ErrTooLarge, "coefficient 0"},
		{roots(strings.Repeat("7", 10_000_000), Options{}), ErrTooLarge, "coefficient 0"},
		{roots("1, 1e-99999, 1/77", Options{}), ErrTooLarge, "coefficient 2 of polynomial 0 takes its polynomial's common denominator"},
		{roots("1e-99999"+strings.Repeat(",1", 2000), Options{}), ErrTooLarge, "past the limit of 100000000 digits in all"},
		{second(RootsRational(Rational[float64]{Re: slices.Repeat([]*big.Rat{huge}, 2000)}, nil)), ErrTooLarge, "coefficient 1000 of polynomial 0 takes"},
		{roots(strings.Repeat("1,", MaxDegree+1)+"1", Options{}), ErrTooLarge, "limit is degree"},
		{roots("1 2", Options{}), ErrSyntax, `is "1 2", which is no number`},
		{roots("1+2", Options{}), ErrSyntax, "no number"},
		{roots("nan", Options{}), ErrSyntax, "no number"},
		{roots("1, 2i", Options{}), ErrSyntax, "coefficient 1 of polynomial 0 is complex"},
		{roots("0, 0/3", Options{}), ErrZero, "is zero"},
		{roots("1e400, 1", Options{}), ErrRange, "a root lies beyond"},
		{roots("1, 1e400", Options{}), ErrRange, "a root lies beyond"},
		{roots("1, 1e400", Options{Tol: 1e-9}), ErrRange, "coefficient 1 of polynomial 0 is out of the range"},
		{roots("1e9000, 1, 1e9000", Options{MemoryLimit: 30_000}), ErrMemory, "budget is 30000"},
		{roots("1, 1", Options{Exactness: 3}), ErrOption, "exactness is 3"},
		{roots("1, 1", Options{Exactness: AsExact, Basis: Chebyshev}), ErrTolerance, "only the power basis"},
		{second(GCDRational(pair("1e5000, 1e5000", "1, 1"), nil)), ErrRange, "divide each polynomial by its leading"},
		{second(GCDRational(pair("0", "0"), nil)), ErrZero, "every polynomial is zero"},
		{second(GCDRational(pair("1", "1"), &Options{Weights: [][]float64{nil}})), ErrWeights, "1 entries for 2"},
		{second(LCMRational(pair("1e200, 1", "2e200, 1"), nil)), ErrRange, "the exact result"},
		{second(PartialFractionsRational(Rational[float64]{Text: "1e400"}, Rational[float64]{Doubles: one}, nil)), ErrRange, "the expansion"},
		{second(PartialFractionsRational(Rational[float64]{Text: "1e-400"}, Rational[float64]{Doubles: one}, nil)), ErrRange, "the expansion"},
		{second(GCDOfDegree([][]float64{one, one}, 1, &Options{Exactness: AsExact})), ErrTolerance, "no exact form"},
		{second(Radii(one, []complex128{1}, nil, nil)), ErrEmpty, "1 values and 0 multiplicities"},
		{second(Radii(one, []complex128{1}, []int{0}, nil)), ErrDegree, "multiplicity 0 is 0"},
	} {
		if !errors.Is(c.err, c.kind) || !strings.Contains(c.err.Error(), c.message) {
			t.Errorf("got %v, want %q of the kind %q", c.err, c.message, c.kind)
		}
	}
}

func TestInexactRationalsAreRounded(t *testing.T) {
	p, doubles := Rational[float64]{Text: "2/9, 1, 1"}, []float64{2.0 / 9, 1, 1}
	for _, c := range []struct {
		q    []float64
		opts *Options
	}{{[]float64{1, 3}, &Options{Tol: 1e-9}}, {[]float64{1, 3}, &Options{Basis: Chebyshev}}, {[]float64{1.0 / 3, 1}, nil}} {
		got, want := must(GCDRational([]Rational[float64]{p, {Doubles: c.q}}, c.opts)), must(GCD([][]float64{doubles, c.q}, c.opts))
		if !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestRationalBatchesMatchSingleCalls(t *testing.T) {
	ps := []Rational[float64]{asRational[float64](wilkinson(25)), {Text: "1/0"}, {Doubles: []float64{0.09, -0.6, 1}}, {Text: "1/9, -2/3, 1"}}
	qs := []Rational[float64]{asRational[float64](wilkinson(22)), {Text: "1"}, {Text: "-0.3, 1"}, {Doubles: []float64{-1, 3}}}
	pairs, roots := must(GCDBatchRational(ps, qs, nil)), must(RootsBatchRational(ps, nil))
	for i, degree := range []int{22, -1, 1, 1} {
		r, err := GCDRational([]Rational[float64]{ps[i], qs[i]}, nil)
		if pairs[i].Degree() != degree || !reflect.DeepEqual(err, pairs[i].Err) || err == nil && !reflect.DeepEqual(r, &pairs[i].Result) {
			t.Errorf("pair %d: got %+v, and alone %+v", i, pairs[i], r)
		}
		if r, err := RootsRational(ps[i], nil); !reflect.DeepEqual(err, roots[i].Err) || err == nil && !reflect.DeepEqual(r, &roots[i].RootsResult) {
			t.Errorf("polynomial %d: got %+v, and alone %+v", i, roots[i], r)
		}
	}
}

func TestExactOperationsCanBeStopped(t *testing.T) {
	hard, long := asRational[float64](wilkinson(100)), Rational[float64]{Doubles: make([]float64, 5000)}
	rng := testkit.Rand(1)
	for j := range long.Doubles {
		long.Doubles[j] = float64(1 + rng.IntN(99))
	}
	pair := []Rational[float64]{long, {Doubles: long.Doubles[1:]}}
	for name, call := range map[string]func(*Options) (any, error){
		"GCD":              func(o *Options) (any, error) { return GCDRational(pair, o) },
		"the GCD's bounds": func(o *Options) (any, error) { return GCDRational([]Rational[float64]{long, long}, o) },
		"LCM":              func(o *Options) (any, error) { return LCMRational(pair, o) },
		"Roots":            func(o *Options) (any, error) { return RootsRational(hard, o) },
		"Radii":            func(o *Options) (any, error) { return RadiiRational(hard, nil, nil, o) },
		"PartialFractions": func(o *Options) (any, error) {
			return PartialFractionsRational(long, Rational[float64]{Text: "1,7,3"}, o)
		},
		"reading": func(o *Options) (any, error) {
			return Round([]Rational[float64]{{Text: strings.Repeat("1e99999,", 900) + "1"}}, o)
		},
	} {
		if _, err := call(&Options{Context: &workCounter{t.Context(), 0, 2}}); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// FuzzText holds the reader to big.Rat's, on the text that both take.
func FuzzText(f *testing.F) {
	for _, text := range []string{"-12/7", "1.5e-8", "0xff", "1/2+3i", "1e999999999", "1/0", "", "1,2", "--1", "1e", "\xff", "0x/"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := readText(text)
		var fault *Error
		if err != nil && (!errors.As(err, &fault) || errors.Is(err, ErrInternal) || fault.Index < 0 || len(fault.Reason) > 200) {
			t.Fatal(err)
		}
		if err != nil || len(got) != 1 || strings.ContainsAny(text, "ij") || strings.Contains(text, "/0") || strings.HasPrefix(strings.TrimLeft(text, "+-"), "0") {
			return // big.Rat reads a fraction's leading 0 as a base
		}
		if x, ok := new(big.Rat).SetString(text); ok {
			if want, _ := x.Float64(); got[0] != complex(want, 0) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}

// fuzzExact takes any doubles as exact, and holds the operations to each other.
func fuzzExact[T Number](t *testing.T, data *tape) {
	polys, opts := deal[T](data, 2, features{})
	opts.Tol, opts.Exactness = 0, AsExact
	var r *Result[T]
	var lcm []T
	if guarded(t, polys, opts, func() (err error) { r, err = GCD(polys, opts); return err }) &&
		guarded(t, polys, opts, func() (err error) { lcm, err = LCM(polys, opts); return err }) {
		expectFinite(t, append(r.Cofactors, r.U, lcm)...)
		if expectFinite(t, []float64{r.Condition}); !isZero(lcm) && len(lcm) != len(r.U)+len(r.Cofactors[0])+len(r.Cofactors[1])-2 {
			t.Fatalf("the GCD is %+v and the LCM %v", r, lcm)
		}
	}
	var e *Expansion[T]
	if guarded(t, polys, opts, func() (err error) { e, err = PartialFractions(polys[0], polys[1], opts); return err }) {
		roots := must(Roots(polys[1], opts))
		if expectFinite(t, append(e.Residues, e.Poles)...); !slices.Equal(roots.Values, e.Poles) {
			t.Fatalf("the poles are %v and the roots %v", e.Poles, roots.Values)
		}
		expectFinite(t, []float64{roots.Condition}, must(Radii(polys[1], e.Poles, e.Multiplicities, opts)))
	}
}

func FuzzExact(f *testing.F) { fuzz(f, fuzzExact[float64], fuzzExact[complex128]) }
