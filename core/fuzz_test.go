package core

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// The fuzz targets hold that no input makes an operation panic, run without
// end, write to its arguments, return something that is not finite, or misreport
// its distance. `make fuzz` runs them all.

// A tape deals out a problem from the fuzzer's bytes, and zeros once they run out.
type tape []byte

func (t *tape) next(choices int) int {
	if len(*t) == 0 {
		return 0
	}
	b := (*t)[0]
	*t = (*t)[1:]
	return int(b) % choices
}

func (t *tape) number() float64 {
	switch small := float64(int8(t.next(256))); t.next(16) {
	case 1:
		return 0
	case 2:
		return small / 7
	case 3:
		return math.Ldexp(small, t.next(120)-60)
	case 4:
		return math.Ldexp(small, 8*t.next(256)-1074)
	case 5:
		var bits [8]byte
		*t = (*t)[copy(bits[:], *t):]
		return math.Float64frombits(binary.LittleEndian.Uint64(bits[:]))
	default:
		return small/16 + 1
	}
}

func dealFactor[T Number](t *tape) []T {
	length := 1 + t.next(7)
	if t.next(16) == 15 { // long enough for the structured engine
		return testkit.Gaussian[T](testkit.Rand(t.next(256)), 5*length)
	}
	f := make([]T, length)
	for i := range scalar.Doubles(f) {
		scalar.Doubles(f)[i] = t.number()
	}
	return f
}

// deal returns multiples of one factor, which may be repeated, and options.
func deal[T Number](t *tape, count int, has features) ([][]T, *Options) {
	opts := &Options{Tol: []float64{0, Exact, 1e-8, 1e-4, 0.05, 1, 1e300}[t.next(7)], Norm: Norm(t.next(3))}
	opts.AutoTol, opts.Exactness = has.autoTol && t.next(8) == 7, AsRounded
	weighted := has.weights && t.next(4) == 3
	common := dealFactor[T](t)
	var polys [][]T
	for range count {
		copies := 1
		if len(common) < 8 {
			copies = (1 + t.next(4)) % 4
		}
		f := testkit.Multiply(append(slices.Repeat([][]T{common}, copies), dealFactor[T](t))...)
		if polys = append(polys, f); weighted {
			row := make([]float64, len(f))
			for j := range row {
				row[j] = []float64{1, math.Inf(1), math.Abs(t.number()) + 1e-300, 3}[t.next(4)]
			}
			opts.Weights = append(opts.Weights, row)
		}
	}
	// A bound on the work stands in for a clock.
	opts.Context = &workCounter{context.Background(), 0, 100_000}
	return polys, opts
}

// guarded runs a call and reports whether it succeeded. A refusal is fine; a bug or a hang is not.
func guarded[T Number](t *testing.T, polys [][]T, opts *Options, call func() error) bool {
	t.Helper()
	before := slices.Concat(polys...)
	t.Logf("%v %+v", polys, *opts)
	err := call()
	if !slices.EqualFunc(scalar.Doubles(before), scalar.Doubles(slices.Concat(polys...)), func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }) {
		t.Fatal("the input was written to")
	}
	if err != nil && (errors.Is(err, ErrInternal) || !errors.As(err, new(*Error))) {
		t.Fatal(err)
	}
	return err == nil
}

func expectFinite[T Number](t *testing.T, outputs ...[]T) {
	t.Helper()
	if !poly.AllFinite(slices.Concat(outputs...)) {
		t.Fatalf("not finite: %v", outputs)
	}
}

func fuzz(f *testing.F, onReal, onComplex func(*testing.T, *tape)) {
	for seed := range 24 {
		rng, bytes := testkit.Rand(seed), make([]byte, 120)
		for i := range bytes {
			bytes[i] = byte(rng.Uint32())
		}
		f.Add(bytes)
	}
	f.Fuzz(func(t *testing.T, bytes []byte) {
		if data := tape(bytes); data.next(2) == 0 {
			onReal(t, &data)
		} else {
			onComplex(t, &data)
		}
	})
}

func fuzzGCD[T Number](t *testing.T, data *tape) {
	degree := data.next(12) - 6
	polys, opts := deal[T](data, 2+data.next(4)/3, features{autoTol: degree < 0, weights: true})
	var r *Result[T]
	if !guarded(t, polys, opts, func() (err error) {
		if degree < 0 {
			r, err = GCD(polys, opts)
		} else {
			r, err = GCDOfDegree(polys, degree, opts)
		}
		return err
	}) {
		return
	}
	expectFinite(t, append(r.Cofactors, r.U)...)
	expectFinite(t, []float64{r.Distance, r.Condition})
	floor := expectTrueDistance(t, polys, r, opts)
	if degree >= 0 && r.Degree() != degree || r.U[r.Degree()] == 0 || degree < 0 && !opts.AutoTol && r.Distance > (opts.orDefault().Tol+floor)*1.001 {
		t.Fatalf("got %v", r)
	}
}

func FuzzGCD(f *testing.F) { fuzz(f, fuzzGCD[float64], fuzzGCD[complex128]) }

func fuzzDistances[T Number](t *testing.T, data *tape) {
	polys, opts := deal[T](data, 2+data.next(4)/3, features{weights: true})
	var distances []float64
	if !guarded(t, polys, opts, func() (err error) { distances, err = Distances(polys, opts); return err }) {
		return
	}
	if distances[0] != 0 || !slices.IsSorted(distances) || slices.ContainsFunc(distances, math.IsNaN) {
		t.Fatalf("got %v", distances)
	}
	if opts.Weights == nil { // only pins can rule a degree out
		expectFinite(t, distances)
	}
}

func FuzzDistances(f *testing.F) { fuzz(f, fuzzDistances[float64], fuzzDistances[complex128]) }

func fuzzLCM[T Number](t *testing.T, data *tape) {
	polys, opts := deal[T](data, 2+data.next(3), features{autoTol: true})
	var lcm []T
	if guarded(t, polys, opts, func() (err error) { lcm, err = LCM(polys, opts); return err }) {
		if expectFinite(t, lcm); lcm[len(lcm)-1] != 1 && !slices.ContainsFunc(polys, isZero) {
			t.Fatalf("not monic: %v", lcm)
		}
	}
}

func FuzzLCM(f *testing.F) { fuzz(f, fuzzLCM[float64], fuzzLCM[complex128]) }

func fuzzCancel[T Number](t *testing.T, data *tape) {
	polys, opts := deal[T](data, 2, features{autoTol: true, weights: true})
	var num, den []T
	degree := data.next(8) - 4
	opts.Single = data.next(4) == 3
	if guarded(t, polys, opts, func() (err error) {
		if degree < 0 {
			num, den, err = Cancel(polys[0], polys[1], opts)
		} else {
			num, den, err = CancelDegree(polys[0], polys[1], degree, opts)
		}
		return err
	}) {
		if expectFinite(t, num, den); den[len(den)-1] != 1 || len(num) == 0 || len(num) > len(polys[0]) || len(den) > len(polys[1]) {
			t.Fatalf("got %v / %v", num, den)
		}
	}
}

func FuzzCancel(f *testing.F) { fuzz(f, fuzzCancel[float64], fuzzCancel[complex128]) }

func fuzzRoots[T Number](t *testing.T, data *tape) {
	polys, opts := deal[T](data, 1, features{})
	var r *RootsResult
	if guarded(t, polys, opts, func() (err error) { r, err = Roots(polys[0], opts); return err }) {
		expectFinite(t, r.Values)
		expectFinite(t, []float64{r.Distance, r.Condition})
		expectConsistentRoots(t, polys[0], r, opts.Norm)
	}
}

func FuzzRoots(f *testing.F) { fuzz(f, fuzzRoots[float64], fuzzRoots[complex128]) }

func fuzzPartialFractions[T Number](t *testing.T, data *tape) {
	polys, opts := deal[T](data, 2, features{})
	var e *Expansion[T]
	if guarded(t, polys, opts, func() (err error) { e, err = PartialFractions(polys[0], polys[1], opts); return err }) {
		expectFinite(t, append(e.Residues, e.Poles, toComplex(e.Polynomial))...)
		if len(slices.Concat(e.Residues...)) != len(poly.Trim(polys[1]))-1 {
			t.Fatalf("got %v", e)
		}
	}
}

func FuzzPartialFractions(f *testing.F) {
	fuzz(f, fuzzPartialFractions[float64], fuzzPartialFractions[complex128])
}

func fuzzBatch[T Number](t *testing.T, data *tape) {
	polys, opts := deal[T](data, 6, features{})
	opts.Context = nil // the counter is not for several goroutines
	opts.Basis = Basis(data.next(3))
	items, alone := must(GCDBatch(polys[:3], polys[3:], opts)), GCD[T]
	if degree := data.next(8) - 4; degree >= 0 {
		items = must(GCDBatchOfDegree(polys[:3], polys[3:], degree, opts))
		alone = func(pair [][]T, opts *Options) (*Result[T], error) { return GCDOfDegree(pair, degree, opts) }
	}
	for i, item := range items {
		pair := [][]T{polys[i], polys[3+i]}
		var r *Result[T]
		if solved := guarded(t, pair, opts, func() (err error) { r, err = alone(pair, opts); return err }); solved != (item.Err == nil) || solved && !reflect.DeepEqual(r, &item.Result) {
			t.Fatalf("item %d is %v, and alone %v", i, item, r)
		}
	}
}

func FuzzBatch(f *testing.F) { fuzz(f, fuzzBatch[float64], fuzzBatch[complex128]) }

func fuzzPartialFractionsZ[T Number](t *testing.T, data *tape) {
	polys, opts := deal[T](data, 2, features{autoTol: true})
	var e *Expansion[T]
	if guarded(t, polys, opts, func() (err error) { e, err = PartialFractionsZ(polys[0], polys[1], opts); return err }) {
		expectFinite(t, append(e.Residues, e.Poles, toComplex(e.Polynomial))...)
		if len(slices.Concat(e.Residues...)) != len(poly.Trim(polys[1]))-1-poly.ZeroRoots(polys[1]) || slices.Contains(e.Poles, 0) {
			t.Fatalf("got %v", e)
		}
		e.At(complex(data.number(), data.number()))
	}
}

func FuzzPartialFractionsZ(f *testing.F) {
	fuzz(f, fuzzPartialFractionsZ[float64], fuzzPartialFractionsZ[complex128])
}

func fuzzDivide[T Number](t *testing.T, data *tape) {
	polys, opts := deal[T](data, 2, features{})
	if data.next(2) == 0 {
		polys[0] = testkit.Multiply(polys...)
	}
	var d *Division[T]
	if !guarded(t, polys, opts, func() (err error) { d, err = Divide(polys[0], polys[1], opts); return err }) {
		return
	}
	expectFinite(t, d.Quotient)
	expectFinite(t, []float64{d.Distance})
	expectTrueQuotientDistance(t, polys[0], polys[1], d, opts.Norm)
}

func FuzzDivide(f *testing.F) { fuzz(f, fuzzDivide[float64], fuzzDivide[complex128]) }

func fuzzBezout[T Number](t *testing.T, data *tape) {
	polys, opts := deal[T](data, 2+data.next(2), features{autoTol: true})
	c := append(slices.Clip(polys), nil)[2]
	var x, y []T
	if !guarded(t, polys, opts, func() (err error) { x, y, err = Bezout(polys[0], polys[1], c, opts); return err }) {
		return
	}
	expectFinite(t, x, y)
	if p := poly.Trim(polys[0]); len(p) > 0 && len(poly.Trim(y)) >= len(p) && !isZero(x) {
		t.Fatalf("y is too long: %v", y)
	}
	if r, err := GCD(polys[:2], opts); err == nil && r.Degree() == 0 && c != nil {
		if e := bezoutError(polys[0], polys[1], c, x, y); e > 1e-7 { // subnormal entries may cost half the digits
			t.Fatalf("%v and %v miss by %g", x, y, e)
		}
	}
}

func FuzzBezout(f *testing.F) { fuzz(f, fuzzBezout[float64], fuzzBezout[complex128]) }

// dealSeries is deal in the Chebyshev or Bernstein basis, with elevation and roots at the ends.
func dealSeries[T Number](t *tape, count int, has features) ([][]T, *Options) {
	opts := &Options{Tol: []float64{0, Exact, 1e-8, 1e-4, 0.05, 1, 1e300}[t.next(7)], Norm: Norm(t.next(3)), Basis: bases[t.next(2)]}
	opts.AutoTol, opts.Single = has.autoTol && t.next(8) == 7, t.next(8) == 7
	opts.Context = &workCounter{context.Background(), 0, 100_000}
	polys, common := make([][]T, count), dealFactor[T](t)
	for i := range polys {
		for j, f := range [][]T{dealFactor[T](t), common, common[:min(len(common), 8)], {1, 1, 1}, {1, 0}, {0, 1}} {
			if j == 0 {
				polys[i] = f
			} else if wanted := (t.next(4) == 3) != (j == 1); wanted && poly.AllFinite(f) && poly.AllFinite(polys[i]) {
				polys[i] = seriesProduct(opts.Basis, polys[i], f)
			}
		}
	}
	return polys, opts
}

func fuzzSeries[T Number](t *testing.T, data *tape) {
	operation := data.next(5)
	polys, opts := dealSeries[T](data, 2+data.next(4)/3, features{autoTol: operation > 0})
	var r *Result[T]
	var outputs [2][]T
	var distances []float64
	if !guarded(t, polys, opts, func() (err error) {
		switch operation {
		case 0:
			r, err = GCDOfDegree(polys, data.next(6), opts)
		case 1:
			r, err = GCD(polys, opts)
		case 2:
			distances, err = Distances(polys, opts)
		case 3:
			outputs[0], err = LCM(polys, opts)
		default:
			outputs[1], outputs[0], err = Cancel(polys[0], polys[1], opts)
		}
		return err
	}) {
		return
	}
	expectFinite(t, outputs[:]...)
	if expectFinite(t, distances); !slices.IsSorted(distances) || !isZero(outputs[0]) && !isNormalized(opts.Basis, outputs[0]) {
		t.Fatalf("got %v and %v", distances, outputs)
	}
	if r != nil {
		expectFinite(t, append(r.Cofactors, r.U)...)
		expectFinite(t, []float64{r.Distance, r.Condition})
		expectTrueSeriesDistance(t, polys, r, opts)
	}
}

func FuzzSeries(f *testing.F) { fuzz(f, fuzzSeries[float64], fuzzSeries[complex128]) }

func fuzzRootsInForm[T Number](t *testing.T, data *tape) {
	polys, opts := dealSeries[T](data, 1, features{autoTol: true})
	if data.next(3) == 2 {
		opts.Basis = Power
	}
	var all, some *RootsResult
	if !guarded(t, polys, opts, func() (err error) { all, err = Roots(polys[0], opts); return err }) {
		return
	}
	expectFinite(t, all.Values)
	expectFinite(t, []float64{all.Distance, all.Condition})
	for i, z := range all.Values {
		if j := slices.Index(all.Values, scalar.Conj(z)); !scalar.IsComplex[T]() && (j < 0 || all.Multiplicities[j] != all.Multiplicities[i]) {
			t.Fatalf("%v has no exact conjugate in %v", z, all)
		}
	}
	a, b, inf := data.number(), data.number(), math.Inf(1)
	in := []Interval{{min(a, b), max(a, b)}, {0, 1}, {-1, 1}, {a, inf}, {-inf, inf}, {a, a}}[data.next(6)]
	if opts.Interval = &in; !guarded(t, polys, opts, func() (err error) { some, err = Roots(polys[0], opts); return err }) {
		return
	}
	inside := func(z complex128) bool { return imag(z) == 0 && in.Lo <= real(z) && real(z) <= in.Hi }
	expectFinite(t, []float64{some.Distance, some.Condition})
	left := len(polys[0]) - 1
	for i, z := range some.Values {
		if left -= some.Multiplicities[i]; left < 0 || !inside(z) || i > 0 && real(z) <= real(some.Values[i-1]) {
			t.Fatalf("got %v in %v", some.Values, in)
		}
	}
	// Where all roots are simple and well-conditioned, the interval has the same ones, unless an end has gathered some.
	if !all.Clear || all.Condition*max(all.Distance, scalar.Eps*poly.Norm(polys[0])) > 1e-9 || opts.Tol > 1e-8 || opts.AutoTol ||
		slices.ContainsFunc(slices.Concat(all.Multiplicities, some.Multiplicities), func(m int) bool { return m > 1 }) {
		return
	}
	for _, z := range all.Values {
		if inside(z) && !slices.ContainsFunc(some.Values, func(x complex128) bool { return scalar.Abs(x-z) <= 1e-6*max(scalar.Abs(z), 1) }) {
			t.Fatalf("%v is missing from %v in %v", z, some.Values, in)
		}
	}
}

func FuzzRootsInForm(f *testing.F) { fuzz(f, fuzzRootsInForm[float64], fuzzRootsInForm[complex128]) }

// A lone polynomial is fitted twice over, and pins can drive the two cofactors apart.
func TestDistanceOfALonePolynomialWithPins(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		p, weights []float64
		degree     int
	}{
		{[]float64{0, 3.896194727484083e+148, 3.884354678607053e+18, 4.8515625}, []float64{1, inf, 2.625, 1}, 2},
		{[]float64{3.3e170, -54.8, -2.5e248, -15.5, -32.2, -14.3, -26.9}, []float64{inf, inf, inf, 1, 2.75, 1, 3}, 4}, // its square underflows
	} {
		polys, opts := [][]float64{c.p, {0}}, &Options{Weights: [][]float64{c.weights, nil}}
		expectTrueDistance(t, polys, must(GCDOfDegree(polys, c.degree, opts)), opts)
	}
}
