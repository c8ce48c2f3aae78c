package core

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"uvgcd/core/internal/testkit"
)

func power(z float64, m int, others ...float64) []float64 {
	return testkit.WithRoots(append(slices.Repeat([]float64{z}, m), others...)...)
}

func TestAMultipleRootIsComparedAsAWhole(t *testing.T) {
	rng := testkit.Rand(0)
	for m := 3; m <= 14; m++ {
		for j := 1; j <= m; j += 1 + m/5 {
			z := 0.5 + 1.5*rng.Float64()
			if r := expectGCD(t, []int{m, j}, [][]float64{power(z, m, -0.7), power(z, j, -3.1)}, power(z, j), 1e-9, nil); !r.Clear {
				t.Errorf("powers %d and %d: %+v", m, j, r.Verdict)
			}
			if r := must(GCD([][]float64{power(z, m, -0.7), power(1.001*z, j, -3.1)}, nil)); r.Degree() > 0 {
				t.Errorf("powers %d and %d, 0.1%% apart: degree %d", m, j, r.Degree())
			}
		}
	}
}

// The fit scatters the multiple root over a circle through the simple one. These gaps make that about as wide as the rule's move.
func TestASimpleRootBesideAMultipleOneIsNotCommon(t *testing.T) {
	for seed := range 400 {
		rng := testkit.Rand(seed)
		z, m, gap := -0.5-1.5*rng.Float64(), 4+seed%3, 1e-3+4e-3*rng.Float64()
		polys := [][]float64{power(z, m, -3*rng.Float64()), power(z*(1+gap), 1, -3*rng.Float64())}
		if r := must(GCD(polys, nil)); r.Degree() > 0 {
			t.Errorf("seed %d: a root of multiplicity %d is common with one %.2g away", seed, m, gap)
		}
	}
}

// Most of these roots are well-conditioned, but the multiple one makes the fits slow, on these seeds most.
func TestALongSeriesWithAMultipleRootIsFoundOrDeclined(t *testing.T) {
	testkit.SkipIfShort(t)
	for _, seed := range []int{8, 16, 18, 23} {
		polys, u := plantSeries[float64](testkit.Rand(seed), Chebyshev, 100, 100, 100)
		r := must(GCD([][]float64{withEnd(polys[0], 1, 4), withEnd(polys[1], 1, 4)}, &Options{Basis: Chebyshev}))
		if planted := len(u) + 3; max(r.Degree(), r.Declined) < planted {
			t.Errorf("seed %d: degree %d of %d, and %+v", seed, r.Degree(), planted, r.Verdict)
		}
	}
}

// One pole is placed many times over, in two or three polynomials.
func testRepeatedPoles[T Number](t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		pool, shared := make([]complex128, 6), []int{1 + rng.IntN(5), 3, 3, 3, 3, 3}
		for i, rung := range rng.Perm(14)[:len(pool)] {
			pool[i] = cmplx.Rect(-0.1*math.Pow(1.5, float64(rung)), 0.3)
		}
		var polys [][]T
		for i := range 2 + seed%3/2 {
			powers := []int{shared[0] + min(i, 1)*rng.IntN(7)}
			for j := 1; j < len(pool); j++ {
				powers = append(powers, rng.IntN(3))
				shared[j] = min(shared[j], powers[j])
			}
			polys = append(polys, testkit.Rounded(linearFactors(narrow[T](pool), powers)...))
		}
		expectGCD(t, seed, polys, testkit.Rounded(linearFactors(narrow[T](pool), shared)...), 1e-7, nil)
	}
}

func TestRepeatedPolesCancel(t *testing.T) {
	eachType(t, testRepeatedPoles[float64], testRepeatedPoles[complex128])
}

func TestCombFiltersCancel(t *testing.T) {
	for stages := 1; stages <= 6; stages++ {
		for _, rate := range []int{3, 20, 23, 44, 62} {
			den, num := power(1, stages), make([]float64, stages*rate+1)
			for j, c := range den {
				num[j*rate] = c / math.Pow(float64(rate), float64(stages))
			}
			var warning Warning
			if _, left, err := Cancel(num, den, &Options{Warning: &warning}); err != nil || len(left) != 1 || warning.Message != "" {
				t.Errorf("%d stages at the rate %d: %v, %v, %v", stages, rate, left, warning, err)
			}
		}
	}
}

// shortenings are ways in which data loses digits, and how the warning names each.
var shortenings = map[string]func(f []float64) []float64{
	"6 significant digits": func(f []float64) []float64 { return printed(f, 6) },
	"9 significant digits": func(f []float64) []float64 { return printed(f, 9) },
	"24 significant bits": func(f []float64) (g []float64) {
		for _, c := range f {
			g = append(g, float64(float32(c)))
		}
		return g
	},
}

func TestShortNumbersWarnOfWhatTheirRoundingHides(t *testing.T) {
	for name, shorten := range shortenings {
		named := 0
		for seed := range 30 {
			rng := testkit.Rand(seed)
			polys, u := testkit.Plant[float64](rng, 1+rng.IntN(3), 2+rng.IntN(3), 2+rng.IntN(3))
			if polys[0] = shorten(polys[0]); seed%2 == 0 {
				polys[1] = shorten(polys[1])
			}
			opts := Options{Norm: Norm(seed % 3)}
			r, item := must(GCD(polys, &opts)), must(GCDBatch(polys[:1], polys[1:], &opts))[0]
			if r.Degree() == len(u)-1 { // the rounding happened to keep the factor
				continue
			}
			if r.Clear || r.Declined != len(u)-1 || item.Warning != r.Warning || !strings.HasSuffix(r.Warning.Message, "tol="+spell(r.Warning.Tol)) {
				t.Fatalf("%s, seed %d: %+v, and in a batch %+v", name, seed, r, item.Warning)
			}
			if strings.Contains(r.Warning.Message, name) {
				named++
			}
			var others [3]Warning
			must(LCM(polys, &Options{Warning: &others[0]}))
			must(CancelMany(polys, &Options{Warning: &others[1]}))
			_, _, _ = Bezout(polys[0], polys[1], nil, &Options{Warning: &others[2]})
			if slices.Contains(others[:], Warning{}) {
				t.Errorf("%s, seed %d: the other operations say %v", name, seed, others)
			}
			opts.Tol = r.Warning.Tol
			if taken := expectGCD(t, seed, polys, u, 1e4*opts.Tol, &opts); !taken.Clear || taken.Warning != (Warning{}) {
				t.Errorf("%s, seed %d: the advice gives %+v", name, seed, taken)
			}
			coprime, _ := testkit.Plant[float64](rng, 0, 4, 5)
			if r := must(GCD([][]float64{shorten(coprime[0]), shorten(coprime[1])}, nil)); !r.Clear {
				t.Errorf("%s, seed %d: a coprime pair gives %+v", name, seed, r.Warning)
			}
		}
		if named < 25 {
			t.Errorf("only %d of 30 warnings say %q", named, name)
		}
	}
}

func TestShortNumbersWarnOfMultipleRoots(t *testing.T) {
	for name, shorten := range shortenings {
		for seed := range 10 {
			z := 0.2 + 0.6*testkit.Rand(seed).Float64()
			p := shorten(power(z, 2+seed%2, -1.7))
			for _, in := range []*Interval{nil, {0, 1}} {
				r, item := must(Roots(p, &Options{Interval: in})), must(RootsBatch([][]float64{p}, &Options{Interval: in}))[0]
				taken := must(Roots(p, &Options{Interval: in, Tol: r.Warning.Tol}))
				if r.repeats() != 0 || r.Declined != 1+seed%2 || taken.repeats() != r.Declined || item.Warning != r.Warning {
					t.Errorf("%s, seed %d, in %v: %+v, and then %+v", name, seed, in, r, taken)
				}
			}
			if e := must(PartialFractions([]float64{math.Pi}, p, nil)); e.Clear || e.Warning.Tol == 0 {
				t.Errorf("%s, seed %d: the poles give %+v", name, seed, e.Warning)
			}
		}
	}
}

func TestWhatEachPrecisionMeans(t *testing.T) {
	single := []float64{float64(float32(0.02)), float64(float32(0.3)), 1}
	for name, c := range map[string]struct {
		polys  [][]float64
		opts   Options
		degree int
		says   string
	}{
		"single beside integers":    {[][]float64{single, {1, 10}}, Options{Precisions: []Precision{SinglePrecision, DoublePrecision}}, 1, ""},
		"single beside doubles":     {[][]float64{single, {math.Pi / 10, math.Pi}}, Options{Precisions: []Precision{SinglePrecision, DoublePrecision}}, 0, "declined"},
		"whole by rounding":         {[][]float64{{6091179, 12381481, 6226855}, {4089106, 9896033, 5953964}}, Options{Single: true}, 1, ""},
		"whole in a basis":          {[][]float64{{100000, 100001}, {99999, 100000}}, Options{Basis: Chebyshev}, 0, ""},
		"long floats":               {[][]float64{{0.1, 1}, {0.1, 1}}, Options{Precisions: []Precision{LongPrecision, DoublePrecision}, Tol: 1e-20}, 1, "cannot be honoured"},
		"long floats, a usable tol": {[][]float64{{0.1, 1}, {0.1, 1}}, Options{Precisions: []Precision{LongPrecision, DoublePrecision}, Tol: 1e-15}, 1, ""},
	} {
		r := must(GCD(c.polys, &c.opts))
		if r.Degree() != c.degree || r.Clear != (c.says == "") || (r.Warning.Message == "") != r.Clear || !strings.Contains(r.Warning.Message, c.says) {
			t.Errorf("%s: %+v", name, r)
		}
	}
	for text, multiplicities := range map[string]int{"0x3fffffffffffff, -0x1p28, 0x1p+0": 2, "0x3fffffffffffff/2, -0x1p27, 0x1p-1": 1, "1/3, -0x1.8p+1": 1} {
		if r := must(RootsRational(Rational[float64]{Text: text}, nil)); len(r.Values) != multiplicities {
			t.Errorf("%s: %+v", text, r)
		}
	}
	if r := must(RootsRational(Rational[float64]{Text: "1/3, 1"}, &Options{Tol: 1e-30})); r.Clear || !strings.Contains(r.Warning.Message, "dropped") {
		t.Errorf("a fraction that is rounded gives %+v", r)
	}
}

// quantized returns a signal through two filters, in 12 bits, whose first or last sample is 0 in one of them.
func quantized(rng *rand.Rand, end int) (polys [][]float64, noise float64) {
	x := testkit.Gaussian[float64](rng, 120)
	for i := range 2 {
		h := testkit.Gaussian[float64](rng, 9)
		if i == 0 {
			h[end*8] = 0.45 / 200 / x[end*119]
		}
		y := testkit.Multiply(x, h)
		rounded := make([]float64, len(y))
		for j := range y {
			y[j] *= 200
			rounded[j] = math.Round(y[j])
		}
		polys, noise = append(polys, rounded), math.Hypot(noise, testkit.Gap(y, rounded)/testkit.Norm(rounded))
	}
	return polys, noise
}

func TestASampleThatRoundsToZeroIsNoExactRoot(t *testing.T) {
	for seed := range 12 {
		polys, noise := quantized(testkit.Rand(seed), seed%2)
		for i := 0; seed%3 == 0 && i < len(polys[0]); i++ { // in volts
			polys[0][i] *= 0.0037
		}
		opts := &Options{Norm: Relative, Tol: noise}
		nearest, within := must(GCDOfDegree(polys, 119, opts)), must(GCD(polys, opts))
		if nearest.Distance > noise || within.Degree() < 119 {
			t.Errorf("seed %d: degree 119 lies at %g, and the true factor at %g, where degree %d is found", seed, nearest.Distance, noise, within.Degree())
		}
	}
	polys, _ := quantized(testkit.Rand(0), 0)
	polys[0][0] = 1
	padded := [][]float64{append(slices.Clone(polys[0]), 0, 0), append(slices.Clone(polys[1]), 0, 0)}
	if r := must(GCDOfDegree(padded, 119, &Options{Norm: Relative})); len(r.Cofactors[0]) != 9 {
		t.Errorf("padding gives a cofactor of %d coefficients", len(r.Cofactors[0]))
	}
}

func TestNoisySeriesKeepTheirMultipleRoots(t *testing.T) {
	testkit.SkipIfShort(t)
	for _, c := range []struct {
		basis         Basis
		atEnd         bool
		literal, auto int
	}{{Bernstein, false, 36, 27}, {Bernstein, true, 35, 25}, {Chebyshev, false, 26, 22}} {
		var right [2]int
		for seed := range 40 {
			rng := testkit.Rand(seed)
			product, want := testkit.ToExact([]float64{1}), 0
			for i, cell := range rng.Perm(16)[:2+rng.IntN(4)] {
				z, m := float64(cell-4)/8+0.001+0.03*rng.Float64(), 1+rng.IntN(8)
				if c.atEnd && i == 0 {
					z = 0
				} else if cell == 4 || cell == 12 {
					z += 0.06
				}
				for want += m - 1; m > 0 && c.basis == Bernstein; m-- {
					product = testkit.BernsteinProduct(product, testkit.ToExact([]float64{-z, 1 - z}))
				}
				for ; m > 0; m-- {
					product = testkit.ChebyshevProduct(product, testkit.ToExact([]float64{0.5 - z, 1}))
				}
			}
			p := testkit.Round[float64](product)
			for j := range p {
				p[j] *= 1 + 1e-8*(2*rng.Float64()-1)
			}
			for i, opts := range []*Options{{Basis: c.basis, Tol: 1e-8}, {Basis: c.basis, AutoTol: true}} {
				if must(Roots(p, opts)).repeats() == want {
					right[i]++
				}
			}
		}
		if t.Logf("%+v: %v", c, right); right[0] < c.literal || right[1] < c.auto {
			t.Error("too few of 40 are right")
		}
	}
}

func TestTheReportListsThePolesThatWent(t *testing.T) {
	var report Report
	opts := &Options{Report: &report}
	expect := func(name any, want ...float64) {
		t.Helper()
		if slices.Sort(want); !(testkit.Gap(report.Removed, toComplex(want)) < 1e-9) || report.Distance > 1e-10 {
			t.Errorf("%v: %+v, and not %v", name, report, want)
		}
		report = Report{Removed: []complex128{cmplx.NaN()}}
	}
	for seed := range 20 {
		z := testkit.Gaussian[float64](testkit.Rand(seed), 4)
		num, den := testkit.WithRoots(z[0], z[1], z[2]), testkit.WithRoots(z[0], z[1], z[3], 4, 5)
		must(CancelMany([][]float64{num, den}, opts))
		expect(seed, z[0], z[1])
		must(CancelManyDegree([][]float64{num, den}, 2, opts))
		expect(seed, z[0], z[1])
		must(CancelStateSpace(reflected(testkit.Rand(seed), companion(num, den)), opts))
		expect(seed, z[0], z[1])
		must(CancelZPK(ZPK{toComplex(z[:3]), toComplex(z[1:]), 2}, opts))
		expect(seed, z[1], z[2])
	}
	for _, c := range []struct{ num, den, removed []float64 }{
		{power(3, 2), power(3, 3, 1), []float64{3, 3}},
		{power(0.3, 2), power(0.3, 3, 1), []float64{0.3, 0.3}},
		{[]float64{0}, []float64{0.5, 1}, []float64{-0.5}},
		{[]float64{0, 1}, []float64{1e-2, 1e9, 1}, []float64{-1e-11}},
		{[]float64{0.5, 1}, []float64{0.7, 1}, nil},
	} {
		must(CancelMany([][]float64{c.num, c.den}, opts))
		expect(fmt.Sprint(c.num, c.den), c.removed...)
	}
	if _, err := GCD([][]float64{{1, 1}, {1, 1}}, opts); err == nil {
		t.Error("a GCD takes a report")
	}
}

func TestAModelKeepsItsResponseDownToFrequencyZero(t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		var poles, residues []float64
		for rate := 0.0; len(poles) < 2+seed%3; {
			rate += 0.5 + rng.Float64()
			poles, residues = append(poles, float64(float32(math.Exp(-1e-4*rate)))), append(residues, float64(float32(0.5+rng.Float64())))
		}
		if m := must(StateSpaceRoots(diagonal(poles, residues), &Options{Single: true})); len(m.Poles) != len(poles) {
			t.Errorf("seed %d: the modes %v become %v", seed, poles, m.Poles)
		}
	}
	if m := must(StateSpaceRoots(diagonal([]float64{-1e-12, -1.3}, []float64{1e-12, 1}), nil)); len(m.Poles) != 2 {
		t.Errorf("a slow lag becomes %v", m)
	}
	if m := must(CancelZPK(ZPK{[]complex128{1 - 1.05e-9}, []complex128{1 - 1e-9}, 1}, &Options{Time: Sampled})); len(m.Poles) != 1 {
		t.Errorf("a sampled lag becomes %v", m)
	}
}

func TestCoefficientsThatCannotHoldAModelComeWithAWarning(t *testing.T) {
	for seed := range 40 {
		rng, step := testkit.Rand(seed), math.Pow(10, -float64(seed%5))
		poles, residues := make([]float64, 2+seed%4), make([]float64, 2+seed%4)
		for i := range poles {
			poles[i], residues[i] = math.Exp(-step*(float64(i)+0.5+0.5*rng.Float64())), 1+rng.Float64()
		}
		var warning Warning
		m := reflected(rng, diagonal(poles, residues))
		polys := must(CancelStateSpace(m, &Options{Warning: &warning}))
		sum := func(f []float64) float64 {
			return testkit.Round[float64](testkit.Product(f, slices.Repeat([]float64{1}, len(f))))[len(f)-1]
		}
		miss := cmplx.Abs(complex(sum(polys[0])/sum(polys[1]), 0)/responseBySolve(t, m, 0, 1) - 1)
		if warned := strings.Contains(warning.Message, "ss2zpk"); warned && miss < 1e-8 || !warned && !(miss < 2e-6) {
			t.Errorf("seed %d: the gain is off by %g, and the warning is %q", seed, miss, warning.Message)
		}
	}
}

func TestAModelLessItsRotatedCopyIsZero(t *testing.T) {
	for seed := range 40 {
		rng := testkit.Rand(seed)
		m := randomModel[float64](rng, 1+seed%6, 1)
		other, both := reflected(rng, m), StateSpace[float64]{D: []float64{0}}
		zeros := make([]float64, len(m.B))
		for i := range m.A {
			both.A = append(both.A, slices.Concat(m.A[i], zeros))
		}
		for i := range m.A {
			both.A = append(both.A, slices.Concat(zeros, other.A[i]))
			other.C[0][i] *= -1
		}
		both.B, both.C = slices.Concat(m.B, other.B), [][]float64{slices.Concat(m.C[0], other.C[0])}
		if polys := must(CancelStateSpace(both, nil)); !isZero(polys[0]) || len(polys[1]) != 1 {
			t.Errorf("seed %d: %v", seed, polys)
		}
	}
}

func TestAWarningStaysWithItsOwnItem(t *testing.T) {
	doubtful, plain := []float64{0.138147, -0.743363, 1}, []float64{-1 / math.Pi, math.Sqrt2 / 3, 1}
	opts := &Options{Interval: &Interval{0, 1}, Threads: 1}
	items := must(RootsBatch([][]float64{doubtful, plain}, opts))
	if items[0].Warning.Message == "" || items[1].Warning != (Warning{}) || !items[1].Clear {
		t.Errorf("got %+v", items)
	}
}

func TestSinglePrecisionBesideIntegersAndFractions(t *testing.T) {
	f := Rational[float64]{Doubles: []float64{float64(float32(0.51)), -2, 1}}
	opts := &Options{Precisions: []Precision{SinglePrecision, DoublePrecision}}
	for _, text := range []string{"-3, 10", "-3458764513820540928, 11529215046068469760", "-1/7, 10/21"} {
		g := Rational[float64]{Text: text}
		r, items := must(GCDRational([]Rational[float64]{f, g}, opts)), must(GCDBatchRational([]Rational[float64]{f}, []Rational[float64]{g}, opts))
		if r.Degree() != 1 || !r.Clear || items[0].Degree() != 1 {
			t.Errorf("beside %s: %+v, and in a batch %+v", text, r, items[0])
		}
	}
}
