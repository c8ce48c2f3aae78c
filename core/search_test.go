package core

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"uvgcd/core/internal/testkit"
)

func withDerivative(p []float64) [][]float64 {
	return [][]float64{p, testkit.Round[float64](testkit.Derivative(testkit.ToExact(p)))}
}

func upTo(n int, more ...float64) (roots []float64) {
	for z := range n {
		roots = append(roots, float64(z+1))
	}
	return append(roots, more...)
}

func TestExactFactorsAreNeverMissed(t *testing.T) {
	for n := 9; n <= 13; n++ {
		for root := 1 + n%2; root <= n; root += 2 {
			repeats := slices.Repeat([]float64{float64(root)}, 1+root%3)
			polys, u := withDerivative(testkit.WithRoots(upTo(n, repeats...)...)), testkit.WithRoots(repeats...)
			for _, tol := range []float64{Exact, DefaultTol} {
				if r := must(GCD(polys, &Options{Tol: tol})); r.Degree() < len(repeats) {
					t.Errorf("1..%d and %v: degree %d within %g", n, repeats, r.Degree(), tol)
				}
			}
			if r := must(GCD(polys, nil)); testkit.Error(r.U, u) > 1e-15 || !r.Clear {
				t.Errorf("1..%d and %v: by default u is %v, clear %v", n, repeats, r.U, r.Clear)
			}
		}
	}
	for seed := range 60 {
		rng := testkit.Rand(seed)
		roots, shared := upTo(20), 1+rng.IntN(4)
		rng.Shuffle(20, func(i, j int) { roots[i], roots[j] = roots[j], roots[i] })
		u, own := testkit.WithRoots(roots[:shared]...), (20-shared)/2
		v, w := testkit.WithRoots(roots[shared:][:own]...), testkit.WithRoots(roots[shared+own:][:own]...)
		expectGCD(t, seed, [][]float64{testkit.Multiply(u, v), testkit.Multiply(u, w)}, u, 1e-14, nil)
	}
}

// rotated returns f(x·turn), which has the same distances but is complex.
func rotated(polys [][]float64) (out [][]complex128) {
	for _, f := range polys {
		g := toComplex(f)
		for j := range g {
			g[j] *= [...]complex128{1, 1i, -1, -1i}[j%4]
		}
		out = append(out, g)
	}
	return out
}

func TestGradedModelsKeepTheirFactor(t *testing.T) {
	testkit.SkipIfShort(t)
	for seed := range 3 {
		for name, generate := range map[string]func(*rand.Rand) ([][]float64, []float64){
			"flexible":      func(rng *rand.Rand) ([][]float64, []float64) { return testkit.Flexible(rng, 120) },
			"ladder":        func(rng *rand.Rand) ([][]float64, []float64) { return testkit.Ladder(rng, 60, 2) },
			"three ladders": func(rng *rand.Rand) ([][]float64, []float64) { return testkit.Ladder(rng, 50, 3) },
			"crowded":       func(rng *rand.Rand) ([][]float64, []float64) { return testkit.Crowded(rng, 60) },
		} {
			polys, u := generate(testkit.Rand(seed))
			opts := &Options{Tol: DefaultTol}
			r, turned := must(GCD(polys, opts)), must(GCD(rotated(polys), opts))
			if floor := expectTrueDistance(t, polys, r, opts); min(r.Degree(), turned.Degree()) < len(u)-1 || r.Distance > DefaultTol+floor {
				t.Errorf("%s %d: degree %d at %g, and %d if complex, with %d planted", name, seed, r.Degree(), r.Distance, turned.Degree(), len(u)-1)
			}
		}
	}
}

func testHeavyNoise[T Number](t *testing.T) {
	for seed, degrees := range [][]int{{100, 100, 100}, {300, 20, 20}, {150, 90, 100, 110}, {500, 500, 500}, {20_000, 64, 64}} {
		if testing.Short() && degrees[0] >= 500 {
			continue
		}
		rng := testkit.Rand(seed)
		polys, _ := testkit.Plant[T](rng, degrees[0], degrees[1:]...)
		testkit.AddNoise(rng, polys, 1e-3)
		if r := must(GCD(polys, &Options{Tol: 2e-3, Norm: Relative})); r.Degree() < degrees[0] || r.Distance > 2e-3 {
			t.Errorf("%v: degree %d at %g", degrees, r.Degree(), r.Distance)
		}
	}
}

// A short factor's valley is shallow, its starts are poor, and σ_min falls steeply at degree 1 by chance.
func TestShortFactorsUnderHeavyNoise(t *testing.T) {
	testkit.SkipIfShort(t)
	for seed := range 48 {
		rng, noise, own := testkit.Rand(seed), []float64{1e-3, 1e-2}[seed%2], []int{170, 170, 170, 400}[seed/2%4]
		polys, _ := testkit.Plant[float64](rng, 30, own, own)
		testkit.AddNoise(rng, polys, noise)
		if r := must(GCD(polys, &Options{Tol: 2 * noise, Norm: Relative})); r.Degree() < 30 || r.Distance > 2*noise {
			t.Errorf("seed %d: degree %d at %g", seed, r.Degree(), r.Distance)
		}
	}
}

func TestHeavyNoise(t *testing.T) { eachType(t, testHeavyNoise[float64], testHeavyNoise[complex128]) }

// awkward returns a few short polynomials that may be graded, or have dust at their ends.
func awkward[T Number](rng *rand.Rand) (polys [][]T) {
	polys, _ = testkit.Plant[T](rng, rng.IntN(3), []int{2 + rng.IntN(5), 2 + rng.IntN(5), 3}[:2+rng.IntN(4)/3]...)
	testkit.AddNoise(rng, polys, math.Pow(10, -8*rng.Float64()))
	for _, f := range polys[:rng.IntN(3)] {
		j := rng.IntN(len(f))
		f[j] *= narrow[T]([]complex128{complex(math.Pow(10, -3*rng.Float64()), 0)})[0]
	}
	return polys
}

func testAgainstBruteForce[T Number](t *testing.T, cases int) {
	missed := 0
	for seed := range cases {
		polys, norm := awkward[T](testkit.Rand(seed)), Norm(seed%3)
		truth := testkit.NearestCommonRoot(polys, int(norm))
		r := must(GCD(polys, &Options{Tol: Exact, Norm: norm}))
		if r.Degree() != 0 || !(r.LowerBound > 0 && r.LowerBound <= truth) {
			t.Errorf("seed %d: degree %d with the bound %g, and a common root lies at %g", seed, r.Degree(), r.LowerBound, truth)
		}
		if must(GCD(polys, &Options{Tol: 1.001 * truth, Norm: norm})).Degree() == 0 {
			if missed++; truth < 0.1 {
				t.Errorf("seed %d: misses a common root at %g", seed, truth)
			}
		}
	}
	if missed > cases/50 {
		t.Errorf("%d of %d distant common roots are missed", missed, cases)
	}
}

func TestLowerBoundAndDegreeOneAgainstBruteForce(t *testing.T) {
	testkit.SkipIfShort(t)
	eachType(t, func(t *testing.T) { testAgainstBruteForce[float64](t, 300) }, func(t *testing.T) { testAgainstBruteForce[complex128](t, 50) })
}

func TestACommonRootBesideANearlyDoubleOne(t *testing.T) {
	polys := [][]float64{{8.21e-14, -2.27e-05, 0.00461, -3.11e-13, 3.13e-13}, {-3.57e-14, 6.59e-14, -0.00179, -0.00533}}
	cost := testkit.RootCost(polys, int(Relative))(8.21e-14 / 2.27e-05)
	if r := must(GCD(polys, &Options{Tol: 1.1 * cost, Norm: Relative})); r.Degree() != 1 {
		t.Errorf("degree %d, though a common root lies at %g", r.Degree(), cost)
	}
}

// Data at a known distance from a planted factor has no bound above that distance.
func TestLowerBoundStaysBelowAPlantedDistance(t *testing.T) {
	proven := 0
	for seed := range 48 {
		rng := testkit.Rand(seed)
		polys, u := testkit.Plant[float64](rng, 1+rng.IntN(3), 1+rng.IntN(60), 1+rng.IntN(60))
		switch seed % 8 {
		case 0:
			polys, u = testkit.Ladder(rng, 2+2*rng.IntN(15), 2+rng.IntN(2))
		case 1:
			polys, u = testkit.Flexible(rng, 4+4*rng.IntN(12))
		case 2:
			polys, u = testkit.Crowded(rng, 2+2*rng.IntN(10))
		case 3:
			polys, u = testkit.Plant[float64](rng, 1+rng.IntN(400), 450, 460)
		}
		var planted float64
		size := math.Pow(10, -4-7*rng.Float64())
		for i, f := range polys {
			polys[i] = slices.Clone(f)
			for j := range f {
				polys[i][j] *= 1 + size*rng.NormFloat64()
			}
			distance, _ := testkit.Distance(polys[i], f, []float64{1}, testkit.LogScales(polys[i], int(Envelope)))
			planted = math.Hypot(planted, distance)
		}
		r := must(GCD(polys, &Options{Tol: Exact}))
		if r.Degree() < len(u)-1 && r.LowerBound > planted {
			t.Errorf("seed %d: degree %d with the bound %g, but degree %d lies at %g", seed, r.Degree(), r.LowerBound, len(u)-1, planted)
		}
		if r.LowerBound > 0 {
			proven++
		}
	}
	if proven < 44 {
		t.Errorf("only %d of 48 bounds are positive", proven)
	}
}

func TestLowerBoundProvesOrdinaryDegrees(t *testing.T) {
	for _, name := range []string{"gaussian", "transfer functions", "other units", "many", "uneven degrees"} {
		for seed := range 40 {
			polys, u, _ := families[name](testkit.Rand(seed))
			r := must(GCD(polys, nil))
			shortest := len(slices.MinFunc(polys, func(f, g []float64) int { return len(f) - len(g) }))
			if !(r.LowerBound > DefaultTol) || !r.Clear || r.Declined != 0 || math.IsInf(r.LowerBound, 1) != (len(u) == shortest) {
				t.Errorf("%s %d: the bound is %g, and the verdict %+v", name, seed, r.LowerBound, r.Verdict)
			}
		}
	}
}

func testMonotone[T Number](t *testing.T) {
	for seed := range 40 {
		rng := testkit.Rand(seed)
		polys, opts := awkward[T](rng), &Options{Norm: Norm(seed % 3)}
		if seed%8 == 0 {
			polys, _ = testkit.Plant[T](rng, 10+rng.IntN(10), 15, 18)
			testkit.AddNoise(rng, polys, 1e-6)
		}
		profile, previous := must(Distances(polys, opts)), 0
		for opts.Tol = 1e-11; opts.Tol < 3; opts.Tol *= 3 {
			degree := must(GCD(polys, opts)).Degree()
			if degree < previous || profile[degree] > 1.01*opts.Tol {
				t.Errorf("seed %d: degree %d within %g, after %d, and the distances are %.3g", seed, degree, opts.Tol, previous, profile)
			}
			previous = degree
		}
		for k := 1; k < len(profile); k++ {
			nearest := must(GCDOfDegree(polys, k, opts)).Distance
			if opts.Tol = 1.01 * nearest; profile[k] > 1.001*nearest || must(GCD(polys, opts)).Degree() < k {
				t.Errorf("seed %d: only one call finds degree %d at %g; the profile has %g", seed, k, nearest, profile[k])
			}
		}
	}
}

func TestDegreeRisesWithTheToleranceAndAllCallsAgree(t *testing.T) {
	testkit.SkipIfShort(t)
	eachType(t, testMonotone[float64], testMonotone[complex128])
}

func TestUnitOfXDoesNotChangeTheAnswer(t *testing.T) {
	p, q := []float64{-1, -3, 2, -1}, []float64{6, 8, -8, -7}
	for _, unit := range []float64{1, 10, 0.3, 1e7} {
		if r := must(GCD([][]float64{inOtherUnits(p, unit, 1), inOtherUnits(q, unit, 1)}, &Options{Tol: 0.5})); r.Degree() != 2 {
			t.Errorf("unit %g: degree %d", unit, r.Degree())
		}
	}
	differing, total := 0, 0
	for seed := range 100 {
		polys, _ := testkit.Plant[float64](testkit.Rand(seed), 0, 2+seed%5, 2+seed%7)
		in := func(unit float64) []float64 {
			return must(Distances([][]float64{inOtherUnits(polys[0], unit, 1), inOtherUnits(polys[1], unit, 1)}, nil))
		}
		plain, binary, decimal := in(1), in(0x1p20), in(10)
		for k := 1; k < len(plain); k++ {
			if total++; math.Abs(decimal[k]/plain[k]-1) > 1e-3 {
				if differing++; min(decimal[k], plain[k]) < 0.1 {
					t.Errorf("seed %d: the unit turns %v into %v", seed, plain, decimal)
				}
			}
			if math.Abs(binary[k]/plain[k]-1) > 1e-6 {
				t.Errorf("seed %d: a power of two turns %v into %v", seed, plain, binary)
			}
		}
	}
	if t.Logf("%d of %d distances differ", differing, total); differing > total/50 {
		t.Error("that is above one in fifty")
	}
}

func TestAHeavyWeightExcusesOnlyItsOwnRow(t *testing.T) {
	p, q, ones := []float64{2, 3, 1}, []float64{7, 5, 1}, []float64{1, 1, 1}
	near := [][]float64{p, {3.003, 4.001, 1}}
	for place := range 3 {
		with := func(weight float64) []float64 { return slices.Replace(slices.Clone(ones), place, place+1, weight) }
		pinned := must(Distances(near, &Options{Weights: [][]float64{with(math.Inf(1)), ones}}))
		for _, weight := range []float64{1e4, 1e8, 1e14, 1e20, 1e60} {
			if heavy := must(Distances(near, &Options{Weights: [][]float64{with(weight), ones}})); testkit.Gap(heavy, pinned) > 1e-6 {
				t.Errorf("weight %g on %d: distances %v, but pinned %v", weight, place, heavy, pinned)
			}
			if r := must(GCD([][]float64{p, q}, &Options{Tol: 1e-6, Weights: [][]float64{with(weight), {1, 1, 1e-6}}})); r.Degree() > 0 && place == 2 && r.Distance > 1.01e-6 || r.Degree() == 2 {
				t.Errorf("weight %g on %d: degree %d at %g", weight, place, r.Degree(), r.Distance)
			}
			if r := must(GCD([][]float64{p, q}, &Options{AutoTol: true, Weights: [][]float64{with(weight), ones}})); r.Degree() != 0 {
				t.Errorf("weight %g on %d: auto finds degree %d", weight, place, r.Degree())
			}
		}
	}
	if r := must(GCD([][]float64{{2e4, 3e4, 1e4}, q}, &Options{AutoTol: true, Norm: Absolute})); r.Degree() != 0 {
		t.Errorf("uneven gains: auto finds degree %d", r.Degree())
	}
}

// The budget leaves no room for QR, and the counter none for O(n³) work.
func TestNoiseAboveTheToleranceNeedsLittleMemory(t *testing.T) {
	rng := testkit.Rand(1)
	polys, _ := testkit.Plant[float64](rng, 800, 800, 800)
	testkit.AddNoise(rng, polys, 1e-8)
	r, err := GCD(polys, &Options{MemoryLimit: 8 << 20, Context: &workCounter{t.Context(), 0, 3000}})
	if err != nil || r.Degree() != 0 || !(r.LowerBound > 0) {
		t.Errorf("got %v, %v", r, err)
	}
}

// A root that the cofactors nearly share is excluded by its bound, at no further cost.
func TestANearlyCommonRootCostsNothing(t *testing.T) {
	polys, _ := testkit.Plant[float64](testkit.Rand(1), 500, 500, 500)
	polls := func(gap float64) int {
		counter := &workCounter{t.Context(), 0, math.MaxInt}
		pair := [][]float64{testkit.Multiply(polys[0], []float64{0.5, 1}), testkit.Multiply(polys[1], []float64{0.5 + gap, 1})}
		if r := must(GCD(pair, &Options{Context: counter})); r.Degree() != 500 || !(r.LowerBound > DefaultTol) {
			t.Errorf("gap %g: degree %d, with the bound %g", gap, r.Degree(), r.LowerBound)
		}
		return counter.polls
	}
	if near, apart := polls(3e-3), polls(0.3); near > 2*apart {
		t.Errorf("%d polls, against %d", near, apart)
	}
}

func TestAFitBeyondTheBudgetIsRefusedAtOnce(t *testing.T) {
	polys, _ := testkit.Plant[float64](testkit.Rand(1), 1500, 1500, 1500)
	pinned := slices.Repeat([]float64{math.Inf(1)}, len(polys[0])) // which only QR can keep
	_, err := GCD(polys, &Options{Weights: [][]float64{pinned, nil}, MemoryLimit: 24 << 20, Context: &workCounter{t.Context(), 0, 300}})
	if !errors.Is(err, ErrMemory) {
		t.Errorf("got %v", err)
	}
}

// The first few bound the degree and give the start, so more cost little more.
func TestManyPolynomialsTakeFewFactorizations(t *testing.T) {
	testkit.SkipIfShort(t)
	many := func(count, shared, own int) [][]float64 {
		polys, _ := testkit.Plant[float64](testkit.Rand(1), shared, slices.Repeat([]int{own}, count)...)
		return polys
	}
	limited := func(polls int) *Options {
		return &Options{MemoryLimit: 100 << 20, Context: &workCounter{t.Context(), 0, polls}}
	}
	if _, err := GCD(many(40, 1000, 1000), limited(2000)); !errors.Is(err, ErrMemory) {
		t.Errorf("beyond the budget: got %v", err)
	}
	if r, err := GCD(many(16, 500, 500), limited(5000)); err != nil || r.Degree() != 500 || !(r.LowerBound > DefaultTol) {
		t.Errorf("exact: got %v", err)
	}
	if r, err := GCD(many(16, 0, 2000), limited(400)); err != nil || r.Degree() != 0 || !(r.LowerBound > DefaultTol) {
		t.Errorf("coprime: got %v", err)
	}
	noisy, opts := many(16, 60, 60), limited(1600)
	testkit.AddNoise(testkit.Rand(2), noisy, 1e-5)
	opts.AutoTol, opts.Norm = true, Relative
	if r, err := GCD(noisy, opts); err != nil || r.Degree() != 60 {
		t.Errorf("noisy: got %v, %v", r, err)
	}
}

func TestThePolynomialsPastTheFirstFifteenCount(t *testing.T) {
	for _, shared := range []int{0, 7, 40} {
		for _, own := range []int{0, 30} {
			rng := testkit.Rand(shared)
			polys, u := testkit.Plant[float64](rng, shared, append(slices.Repeat([]int{own}, 17), own+61)...)
			more := testkit.Gaussian[float64](rng, 61)
			for i, f := range polys[:17] {
				polys[i] = testkit.Multiply(f, more)
			}
			if r := must(GCD(polys, nil)); r.Degree() != shared || !r.Clear || testkit.Error(r.U, u) > 1e-12 {
				t.Errorf("degree %d for %d beside %d, %+v", r.Degree(), shared, own, r.Verdict)
			}
		}
	}
}

// lowPass returns a windowed sinc, whose stopband is far flatter than rounding can show.
func lowPass(n int, cutoff float64) (f []float64) {
	for j := range n + 1 {
		t := float64(j) - float64(n)/2 + 0.25
		f = append(f, math.Sin(math.Pi*cutoff*t)/t*math.Exp(-80*t*t/float64(n*n)))
	}
	return f
}

// A poll comes about every 2^20 operations, so the plan's efforts add up to less than this limit.
func TestEffortIsBoundedAndAWellConditionedRootIsStillFound(t *testing.T) {
	testkit.SkipIfShort(t)
	u := testkit.WithRoots(0.4, -2.5)
	polys := [][]float64{testkit.Multiply(u, lowPass(1000, 0.23)), testkit.Multiply(u, lowPass(1000, 0.31))}
	for _, opts := range []Options{{}, {Single: true}, {AutoTol: true}, {Tol: 1e-8}} {
		opts.Context = &workCounter{t.Context(), 0, 15_000}
		r, err := GCD(polys, &opts)
		switch {
		case err != nil:
			t.Errorf("%+v: %v", opts, err)
		case opts.Tol > 0 && (r.Clear || r.LowerBound > opts.Tol || r.Distance > opts.Tol):
			t.Errorf("a search that stops short has degree %d, %+v and the bound %g", r.Degree(), r.Verdict, r.LowerBound)
		case opts.Tol == 0 && !opts.AutoTol && (r.Clear || must(Divide(r.U, u, nil)).Distance > 1e-6):
			t.Errorf("%+v: degree %d, %+v", opts, r.Degree(), r.Verdict)
		}
	}
}
