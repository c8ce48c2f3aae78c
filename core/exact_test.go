package core

import (
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"testing"

	"uvgcd/core/internal/modular"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

func expectRounded[T Number](t *testing.T, name any, got []T, want exactPoly) {
	t.Helper()
	if !slices.Equal(got, nearestDoubles[T](want)) {
		t.Errorf("%v: got %v, want %v", name, got, nearestDoubles[T](want))
	}
}

func testPlantedRationalFactors[T Number](t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		groups := randomRoots[T](rng, 12)
		take := func(n int) exactPoly {
			_, f := plant(rng, groups[:n])
			groups = groups[n:]
			return f
		}
		u := take(rng.IntN(3)).times(exactWith(slices.Repeat([]gaussian{whole(0)}, rng.IntN(2))...))
		var polys []Rational[T]
		var cofactors []exactPoly
		lcm := u
		for range 2 + rng.IntN(3) {
			v := take(rng.IntN(3)).times(exactPoly{randomNumber[T](rng, 90)})
			polys, cofactors, lcm = append(polys, asRational[T](u.times(v))), append(cofactors, v), lcm.times(v)
		}
		r := must(GCDRational(polys, nil))
		if expectRounded(t, seed, r.U, u); r.Verdict != (Verdict{Clear: true}) || r.Distance != 0 {
			t.Errorf("%d: %+v at %g", seed, r.Verdict, r.Distance)
		}
		for i, v := range cofactors {
			expectRounded(t, seed, r.Cofactors[i], v)
		}
		expectRounded(t, seed, must(LCMRational(polys, nil)), lcm.monic())
		num, den, err := CancelRational(polys[0], polys[1], nil)
		expectRounded(t, seed, must(num, err), cofactors[0].over(cofactors[1][len(cofactors[1])-1]))
		expectRounded(t, seed, den, cofactors[1].monic())
	}
}

func TestPlantedRationalFactors(t *testing.T) {
	eachType(t, testPlantedRationalFactors[float64], testPlantedRationalFactors[complex128])
}

func TestUnluckyPrimesMisleadNoGCD(t *testing.T) {
	prime := func(i int) gaussian { return number(fmt.Sprint(modular.Prime(i).P)) }
	u := exactWith(number("123456789012345678901234567890/7"))
	for name, c := range map[string][2]exactPoly{
		"the first two":       {exactWith(whole(1)), exactWith(whole(1).add(prime(0).mul(prime(1))))},
		"the second":          {exactWith(whole(1)), exactWith(whole(1).add(prime(1)))},
		"a lead that is lost": {{whole(1), prime(0)}, {whole(2), prime(0).mul(prime(2))}},
		"one root of -1":      {exactWith(number("0", "1")), exactWith(number(fmt.Sprint(modular.Prime(0).I)))},
		"the other":           {exactWith(number("0", "-1")), exactWith(number(fmt.Sprint(modular.Prime(0).I)))},
	} {
		for _, common := range []exactPoly{u, exactWith()} {
			r := must(GCDRational([]Rational[complex128]{asRational[complex128](common.times(c[0])), asRational[complex128](common.times(c[1]))}, nil))
			expectRounded(t, name, r.U, common)
			expectRounded(t, name, r.Cofactors[1], c[1])
		}
	}
}

func TestWhatCountsAsExact(t *testing.T) {
	// Each has two simple roots that the solver for inexact data takes for one.
	near := func(n float64) []float64 { return []float64{n*n - 1, -2 * n, 1} }
	for _, c := range []struct {
		p     []float64
		opts  Options
		exact bool
	}{
		{near(1 << 26), Options{}, true},
		{near(1 << 26), Options{Norm: Relative}, true},
		{near(1 << 26), Options{Exactness: AsRounded}, false},
		{near(1 << 26), Options{Tol: DefaultTol}, false},
		{near(1 << 26), Options{AutoTol: true}, false},
		{near(1 << 10), Options{Single: true}, true},
		{near(1<<10 + 1), Options{Single: true}, false},
		{near(1 << 10), Options{Precisions: []Precision{SinglePrecision}}, true},
		{near(1<<10 + 1), Options{Precisions: []Precision{SinglePrecision}}, false},
		{near(1 << 26), Options{Precisions: []Precision{LongPrecision}}, false},
		{[]float64{1<<54 - 2, -1 << 28, 1}, Options{}, false},
		{[]float64{1<<54 - 2, -1 << 28, 1}, Options{Exactness: AsExact}, true},
		{[]float64{0.25 - 0x1p-54, -1, 1}, Options{}, false},
		{[]float64{0.25 - 0x1p-54, -1, 1}, Options{Exactness: AsExact}, true},
	} {
		r, item := must(Roots(c.p, &c.opts)), must(RootsBatch([][]float64{c.p}, &c.opts))[0]
		if isExact := len(r.Values) == 2 && r.Clear && r.Distance == 0; isExact != c.exact || !reflect.DeepEqual(r, &item.RootsResult) {
			t.Errorf("%v with %+v: got %+v, and in a batch %+v", c.p, c.opts, r, item)
		}
	}
}

func TestCrowdedWholeNumbersInEveryOperation(t *testing.T) {
	p, q := monicOf(1003, 1005, 1006, 1007, 1008), monicOf(1001, 1004, 1005, 1009, 1011)
	for _, opts := range []*Options{nil, {Weights: [][]float64{nil, nil}}} {
		if r := must(GCD([][]float64{p, q}, opts)); !slices.Equal(r.U, []float64{-1005, 1}) || !r.Clear {
			t.Errorf("got %+v", r)
		}
	}
	if item := must(GCDBatch([][]float64{p}, [][]float64{q}, nil))[0]; !slices.Equal(item.U, []float64{-1005, 1}) {
		t.Errorf("the batch gives %+v", item)
	}
	if lcm := must(LCM([][]float64{p, q}, nil)); !slices.Equal(lcm, monicOf(1001, 1003, 1004, 1005, 1006, 1007, 1008, 1009, 1011)) {
		t.Errorf("the LCM is %v", lcm)
	}
	if num, den, err := Cancel(p, q, nil); !slices.Equal(must(num, err), monicOf(1003, 1006, 1007, 1008)) || !slices.Equal(den, monicOf(1001, 1004, 1009, 1011)) {
		t.Errorf("in lowest terms it is %v / %v", num, den)
	}
	if num, _, err := Cancel([]float64{1e15, 1}, []float64{1, 1}, nil); len(must(num, err)) != 2 {
		t.Error("a whole number was taken for dust")
	}
}

func TestExactConventions(t *testing.T) {
	type set = [][]float64
	for _, c := range []struct{ polys, want set }{
		{set{{0}, {4, 6, 2, 0}}, set{{2, 3, 1}, {0}, {2}}},
		{set{{0, 0, 2, 2}, {0, 0}, {0, 3, 3}}, set{{0, 1, 1}, {0, 2}, {0}, {3}}},
		{set{{5}, {1, 2, 1}}, set{{1}, {5}, {1, 2, 1}}},
		{set{{-1, -3}, {2, 6}}, set{{1.0 / 3, 1}, {-3}, {6}}},
	} {
		if r := must(GCD(c.polys, nil)); !reflect.DeepEqual(append(set{r.U}, r.Cofactors...), c.want) {
			t.Errorf("%v: got %+v", c.polys, r)
		}
	}
}

// The condition and the lower bound speak of data nearby, as they do for inexact data.
func TestExactResultsKeepTheirSensitivity(t *testing.T) {
	near := func(got, want float64) bool { return math.Abs(got-want) <= 1e-9*want }
	pair := [][]float64{monicOf(1, 2, -3), monicOf(1, 5, 7)}
	for norm := range Absolute + 1 {
		rounded, exact := &Options{Norm: norm, Exactness: AsRounded}, &Options{Norm: norm}
		want := must(GCD(pair, rounded))
		for _, r := range []*Result[float64]{must(GCD(pair, exact)), must(GCDRational([]Rational[float64]{{Text: "6,-7,0,1"}, {Doubles: pair[1]}}, exact))} {
			if !near(r.Condition, want.Condition) || !near(r.LowerBound, want.LowerBound) {
				t.Errorf("norm %d: got %+v, want %+v", norm, r, want)
			}
		}
		for _, p := range [][]float64{{3, -7, 0, 20, 2}, {0, 0, 1, 0, 0, 900}} {
			if got, want := must(Roots(p, exact)).Condition, must(Roots(p, rounded)).Condition; !near(got, want) {
				t.Errorf("norm %d, %v: the condition is %g, not %g", norm, p, got, want)
			}
		}
		p := monicOf(2, 2, 2, -3, -3, 7)
		if got, least := must(Roots(p, exact)).Condition, must(Roots(p, rounded)).Condition; got < 0.999*least || got > 100*least {
			t.Errorf("norm %d: the condition of multiple roots is %g, beside %g", norm, got, least)
		}
	}
}

func TestExactGCDBeyondTheRangeOfDoubles(t *testing.T) {
	u, v := exactWith(number("1e200"), number("3e200")), exactWith(whole(2))
	r := must(GCDRational([]Rational[float64]{asRational[float64](u.times(v)), asRational[float64](u)}, nil))
	lead := gaussian{new(big.Rat).SetFloat64(r.U[2]), new(big.Rat)}
	if fraction, _ := math.Frexp(r.U[2]); fraction != 0.5 {
		t.Errorf("u is led by %g", r.U[2])
	}
	expectRounded(t, "u", r.U, u.times(exactPoly{lead}))
	expectRounded(t, "v", r.Cofactors[0], v.over(lead))

	gain := exactPoly{number("7e9000")}
	num, den, err := CancelRational(asRational[float64](u.times(v).times(gain)), asRational[float64](u.times(gain)), nil)
	if !slices.Equal(must(num, err), []float64{-2, 1}) || !slices.Equal(den, []float64{1}) {
		t.Errorf("got %v / %v", num, den)
	}
}

func expectPlantedRoots(t *testing.T, name any, r *RootsResult, roots []planted) {
	t.Helper()
	left := slices.Clone(roots)
	for i, z := range r.Values {
		at := slices.IndexFunc(left, func(p planted) bool { return p.m == r.Multiplicities[i] && sameParts(z, p.z.nearest()) })
		if at < 0 {
			t.Errorf("%v: %v is no root of multiplicity %d among %v", name, z, r.Multiplicities[i], left)
			return
		}
		left = slices.Delete(left, at, at+1)
	}
	if len(left) > 0 || r.Verdict != (Verdict{Clear: true}) || !(r.Condition >= 0 && r.Condition <= math.MaxFloat64) {
		t.Errorf("%v: got %+v, which lacks %v", name, r, left)
	}
}

func testPlantedRationalRoots[T Number](t *testing.T) {
	for seed := range 100 {
		rng := testkit.Rand(seed)
		roots, f := plant(rng, append(randomRoots[T](rng, 1+rng.IntN(6)), [][]gaussian{{whole(0)}}[:rng.IntN(2)]...))
		p := asRational[T](f.times(exactPoly{randomNumber[T](rng, 60)}))
		r := must(RootsRational(p, nil))
		expectPlantedRoots(t, seed, r, roots)
		for i, radius := range must(RadiiRational(p, r.Values, r.Multiplicities, nil)) {
			if radius > 0x1p-52*scalar.Abs(r.Values[i]) || heldWithin(roots, r.Values[i], radius) < r.Multiplicities[i] {
				t.Errorf("%d: the radius of %v is %g", seed, r.Values[i], radius)
			}
		}
		reals := slices.DeleteFunc(roots, func(p planted) bool { return p.z.im.Sign() != 0 })
		expectPlantedRoots(t, seed, must(RootsRational(p, &Options{Interval: &Interval{math.Inf(-1), math.Inf(1)}})), reals)
	}
}

// heldWithin counts the roots in a disc, exactly.
func heldWithin(roots []planted, centre complex128, radius float64) (count int) {
	exactly := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	for _, p := range roots {
		d := p.z.add(gaussian{exactly(real(centre)), exactly(imag(centre))}.neg())
		if d.mul(d.conj()).re.Cmp(new(big.Rat).Mul(exactly(radius), exactly(radius))) <= 0 {
			count += p.m
		}
	}
	return count
}

func TestPlantedRationalRoots(t *testing.T) {
	eachType(t, testPlantedRationalRoots[float64], testPlantedRationalRoots[complex128])
}

func TestHardExactRoots(t *testing.T) {
	simple := func(roots ...gaussian) (all []planted) {
		for _, z := range roots {
			all = append(all, planted{z: z, m: 1})
		}
		return all
	}
	var ladder, crowd, graded []gaussian
	for j := range 60 {
		ladder = append(ladder, whole(j+1))
	}
	for j := range 20 {
		crowd, graded = append(crowd, number("1e40").add(whole(j))), append(graded, number(fmt.Sprintf("-3e%d", 30*j-290)))
	}
	for name, roots := range map[string][]gaussian{
		"Wilkinson 60":          ladder,
		"a crowd":               crowd,
		"graded":                graded,
		"ties":                  {number("9007199254740993"), number("-9007199254740995"), number("1/3")},
		"2000 digits apart":     {number("1/3"), number("1/3").add(number("1e-2000")), whole(-5)},
		"just off the axis":     {number("1e200", "1e-200"), number("1e200", "-1e-200"), whole(1)},
		"on the imaginary axis": {number("0", "1/3"), number("0", "-1/3"), number("0", "7"), number("0", "-7")},
		"barely stable":         {number("-1e-20", "1"), number("-1e-20", "-1")},
		"subnormal":             {number("3e-320"), number("1e308")},
	} {
		r := must(RootsRational(asRational[float64](exactWith(roots...)), nil))
		for _, z := range roots {
			if !slices.Contains(r.Values, z.nearest()) {
				t.Errorf("%s: %v is not among %v", name, z.nearest(), r.Values)
			}
		}
		expectPlantedRoots(t, name, r, simple(roots...))
	}
}

func TestIrrationalRootsAreRoundedCorrectly(t *testing.T) {
	for n := 2.0; n < 200; n++ {
		root := math.Sqrt(n) // which is itself rounded correctly
		want := []complex128{complex(-root, 0), complex(0, -root), complex(0, root), complex(root, 0)}
		if r := must(Roots([]float64{-n * n, 0, 0, 0, 1}, nil)); !slices.Equal(r.Values, want) {
			t.Errorf("got %v, want %v", r.Values, want)
		}
	}
}

// x^n ∓ (1e6·x - 1)² has two roots 1e-3n apart: real for one sign, and a pair for the other.
func TestMignotte(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		p := append([]float64{sign, -2e6 * sign, 1e12 * sign}, append(make([]float64, 37), 1)...)
		r := must(Roots(p, &Options{Interval: &Interval{0, 1e-3}}))
		if want := map[float64][]complex128{-1: {1e-6, 1e-6}}[sign]; !slices.Equal(r.Values, want) {
			t.Errorf("sign %v: got %v", sign, r.Values)
		}
	}
}

func TestExactRootsAtTheEndsOfAnInterval(t *testing.T) {
	tiny, inf := number("1e-400"), math.Inf(1)
	for _, c := range []struct {
		root   gaussian
		lo, hi float64
		kept   bool
	}{
		{whole(1), 1, 1, true},
		{whole(0), 0, 1, true},
		{whole(1).add(tiny), 0, 1, false},
		{whole(1).add(tiny), 1, 2, true},
		{whole(1).add(tiny.neg()), 1, 2, false},
		{whole(1).add(tiny.neg()), 0, 1, true},
		{number("-0.375").add(tiny), -1, -0.375, false},
		{number("-0.375").add(number("1e-20")), -1, -0.375, false},
		{number("0.3"), 0, 0.3, true}, // though the double 0.3 is less
		{number("1/3"), 0, 1.0 / 3, true},
		{number("0.3"), 0, math.Nextafter(0.3, 0), false},
		{tiny, -1, 0, false},
		{number("1e400"), 0, 1e300, false},
		{number("-1e400"), 0, inf, false},
	} {
		for _, others := range []exactPoly{{whole(1)}, {whole(-1)}, exactWith(whole(-7), whole(-8)), exactWith(whole(-7), number("1", "1e-30"))} {
			p := asRational[complex128](exactWith(c.root).times(others))
			r := must(RootsRational(p, &Options{Interval: &Interval{c.lo, c.hi}}))
			if kept := slices.Equal(r.Values, []complex128{c.root.nearest()}); kept != c.kept || !kept && len(r.Values) > 0 {
				t.Errorf("%v in [%v, %v]: got %v", c.root.nearest(), c.lo, c.hi, r.Values)
			}
		}
	}
}

func testPlantedExpansions[T Number](t *testing.T) {
	for seed := range 40 {
		rng, inverseZ := testkit.Rand(seed), seed%2 == 1
		poles, _ := plant(rng, randomRoots[T](rng, 1+rng.IntN(3)))
		quotient := exactPoly{randomNumber[T](rng, 9), whole(0), randomNumber[T](rng, 9)}[:1+2*rng.IntN(2)]
		num, den := quotient, exactPoly{whole(1)}
		for i := range poles {
			p, factor := &poles[i], exactWith(poles[i].z)
			if inverseZ {
				factor = exactPoly{whole(1), p.z.neg()}
			}
			mirror := slices.IndexFunc(poles[:i], func(q planted) bool { return !scalar.IsComplex[T]() && q.z.equals(p.z.conj()) })
			others := den
			for j := range p.m {
				c := []gaussian{whole(0), randomNumber[T](rng, 9), randomNumber[T](rng, 9)}[rng.IntN(3)]
				if mirror >= 0 {
					c = poles[mirror].residues[j].conj()
				}
				p.residues = append(p.residues, c)
				num, den = num.times(factor).plus(others.times(exactPoly{c})), den.times(factor)
			}
		}
		expand, gain := PartialFractionsRational[T], exactPoly{randomNumber[T](rng, 20)}
		if inverseZ {
			expand = PartialFractionsZRational[T]
		}
		e := must(expand(asRational[T](num.times(gain)), asRational[T](den.times(gain)), nil))
		if !slices.EqualFunc(toComplex(e.Polynomial), nearestDoubles[complex128](quotient), sameParts) || len(e.Poles) != len(poles) {
			t.Fatalf("%d: got %+v", seed, e)
		}
		for i, z := range e.Poles {
			at := slices.IndexFunc(poles, func(p planted) bool {
				return sameParts(z, p.z.nearest()) && slices.EqualFunc(e.Residues[i], nearestDoubles[complex128](p.residues), sameParts)
			})
			if at < 0 {
				t.Fatalf("%d: the pole %v with %v is not among %v", seed, z, e.Residues[i], poles)
			}
			poles = slices.Delete(poles, at, at+1)
		}
	}
}

func TestPlantedExpansions(t *testing.T) {
	eachType(t, testPlantedExpansions[float64], testPlantedExpansions[complex128])
}
