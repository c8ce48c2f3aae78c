package core

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// A family makes problems whose GCD is known.
type family func(rng *rand.Rand) (polys [][]float64, u []float64, opts *Options)

func gaussianFamily(rng *rand.Rand) ([][]float64, []float64, *Options) {
	polys, u := plantGaussian[float64](rng, rng.IntN(21), rng.IntN(21), rng.IntN(21))
	return polys, u, nil
}

func measuredFamily(rng *rand.Rand) ([][]float64, []float64, *Options) {
	level := math.Pow(10, -5-5*rng.Float64())
	polys, u := plantGaussian[float64](rng, 1+rng.IntN(14), 1+rng.IntN(14), 1+rng.IntN(14))
	addNoise(rng, polys, level)
	return polys, u, &Options{Tol: 2 * level, Norm: Relative}
}

func printedFamily(rng *rand.Rand) ([][]float64, []float64, *Options) {
	digits, f := 6+rng.IntN(7), stableFactors(rng, 5, 2+4*rng.Float64())
	p, q := printed(testkit.Multiply(f[0], f[1], f[2]), digits), printed(testkit.Multiply(f[0], f[3], f[4]), digits)
	return [][]float64{p, q}, f[0], &Options{Tol: math.Pow10(1 - digits)}
}

func inOtherUnits(f []float64, unit, gain float64) []float64 {
	g := slices.Clone(f)
	for j := range g {
		g[j] *= gain * math.Pow(unit, float64(j))
	}
	return g
}

var families = map[string]family{
	"gaussian": gaussianFamily,
	"measured": measuredFamily,
	"printed":  printedFamily,
	"other units": func(rng *rand.Rand) ([][]float64, []float64, *Options) {
		polys, u := plantGaussian[float64](rng, rng.IntN(8), rng.IntN(8), rng.IntN(8))
		unit, gain := math.Pow(10, 18*rng.Float64()-9), math.Pow(10, 200*rng.Float64()-100)
		return [][]float64{inOtherUnits(polys[0], unit, gain), inOtherUnits(polys[1], unit, 1/gain)}, inOtherUnits(u, unit, 1), nil
	},
	"transfer functions": func(rng *rand.Rand) ([][]float64, []float64, *Options) {
		shared, zeros, poles := rng.IntN(4), rng.IntN(4), 1+rng.IntN(4)
		f := stableFactors(rng, shared+zeros+poles, 2+10*rng.Float64())
		u := testkit.Rounded(slices.Concat(f[:shared], f[:shared/2])...)
		return [][]float64{testkit.Multiply(u, testkit.Rounded(f[shared:][:zeros]...)), testkit.Multiply(u, testkit.Rounded(f[shared+zeros:]...))}, u, nil
	},
	"near misses": func(rng *rand.Rand) ([][]float64, []float64, *Options) {
		f := stableFactors(rng, 4, 2+4*rng.Float64())
		return [][]float64{testkit.Multiply(f[0], f[1], f[2]), testkit.Multiply(f[0], inOtherUnits(f[1], 1+1e-6, 1), f[3])}, f[0], nil
	},
	"uneven degrees": func(rng *rand.Rand) ([][]float64, []float64, *Options) {
		polys, u := plantGaussian[float64](rng, rng.IntN(4), 100+rng.IntN(300), rng.IntN(4))
		return polys, u, nil
	},
	"roots of unity": func(rng *rand.Rand) ([][]float64, []float64, *Options) {
		binomial := func(n int) []float64 { return slices.Concat([]float64{-1}, make([]float64, n-1), []float64{1}) }
		k, a := 1+rng.IntN(12), 1+rng.IntN(7)
		return [][]float64{binomial(k * a), binomial(k * (a + 1))}, binomial(k), &Options{Tol: Exact}
	},
	"many": func(rng *rand.Rand) ([][]float64, []float64, *Options) {
		cofactors := make([]int, 3+rng.IntN(16))
		for i := range cofactors {
			cofactors[i] = rng.IntN(30)
		}
		polys, u := plantGaussian[float64](rng, rng.IntN(20), cofactors...)
		return polys, u, nil
	},
	"decaying signals": func(rng *rand.Rand) ([][]float64, []float64, *Options) {
		polys, u := plantGaussian[float64](rng, rng.IntN(60), rng.IntN(60), rng.IntN(60))
		unit := 0.7 + 0.6*rng.Float64()
		return [][]float64{inOtherUnits(polys[0], unit, 1), inOtherUnits(polys[1], unit, 1)}, inOtherUnits(u, unit, 1), nil
	},
}

func TestPlantedFactors(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		for name, generate := range families {
			for seed := range 25 {
				polys, u, opts := generate(testkit.Rand(seed))
				expectGCD(t, []any{name, seed}, polys, u, max(1e-9, 1e4*opts.orDefault().Tol), opts)
			}
		}
		for seed := range 25 {
			rng := testkit.Rand(seed)
			polys, u := plantGaussian[complex128](rng, rng.IntN(40), rng.IntN(40), rng.IntN(40))
			expectGCD(t, []any{"complex", seed}, polys, u, 1e-10, nil)
		}
	})
}

func TestSameBitsInAnyOrderAndWorkspace(t *testing.T) {
	var reused Solver[float64]
	for name, generate := range families {
		for seed := range 10 {
			polys, _, opts := generate(testkit.Rand(seed))
			first := must(new(Solver[float64]).GCD(polys, opts))
			slices.Reverse(polys)
			second := must(reused.GCD(polys, opts)).clone()
			if slices.Reverse(second.Cofactors); !reflect.DeepEqual(first, second) {
				t.Errorf("%s %d: %v, and reversed %v", name, seed, first, second)
			}
		}
	}
}

func TestConventions(t *testing.T) {
	type set = [][]float64
	tiny := math.SmallestNonzeroFloat64
	for name, c := range map[string]struct {
		polys, want set // want is u and the cofactors, to the last bit
		norm        Norm
	}{
		"integers":        {polys: set{{6, 9, 3}, {3, 4, 1}}, want: set{{1, 1}, {6, 3}, {3, 1}}},
		"inner zeros":     {polys: set{{-1, 0, 0, 0, 0, 0, 1}, {-1, 0, 0, 0, 1}}, want: set{{-1, 0, 1}, {1, 0, 1, 0, 1}, {1, 0, 1}}},
		"coprime":         {polys: set{{0.1, 0.3, 0}, {0.7, 0.2}}, want: set{{1}, {0.1, 0.3}, {0.7, 0.2}}},
		"zero":            {polys: set{{0, 0}, {2, 0, 4}}, want: set{{0.5, 0, 1}, {0}, {4}}},
		"zero among many": {polys: set{{2, 3, 1}, {0}, {3, 4, 1}}, want: set{{1, 1}, {2, 1}, {0}, {3, 1}}},
		"constants":       {polys: set{{2}, {3}}, want: set{{1}, {2}, {3}}},
		"roots at 0":      {polys: set{{0, 0, 0, 2, 2}, {0, 3, 3}}, want: set{{0, 1, 1}, {0, 0, 2}, {3}}},
		"tiny root":       {polys: set{{1e-17, 1}, {0, 1}}, want: set{{1}, {1e-17, 1}, {0, 1}}},
		"dust":            {polys: set{{1e-17, 1}, {0, 1}}, want: set{{0, 1}, {1}, {1}}, norm: Relative},
		"subnormal":       {polys: set{{2 * tiny, 3 * tiny, tiny}, {3, 4, 1}}, want: set{{1, 1}, {2 * tiny, tiny}, {3, 1}}},
		"light cofactor":  {polys: set{{0x2p100, 0x3p100, 0x1p100}, {3, 8, 6, 1}}, want: set{{1, 1}, {0x2p100, 0x1p100}, {3, 5, 1}}, norm: Absolute},
		"unequal gains":   {polys: set{{2e30, 1e30}, {3, 1}}, want: set{{1}, {2e30, 1e30}, {3, 1}}, norm: Absolute},
	} {
		r := must(GCD(c.polys, &Options{Norm: c.norm, Exactness: AsRounded}))
		if got := append(set{r.U}, r.Cofactors...); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestExtremeRanges(t *testing.T) {
	for _, root := range []float64{1e-310, 1e-200, 1e200, 1e307} {
		u := []float64{1, 1}
		expectGCD(t, root, [][]float64{testkit.Multiply(u, []float64{root, 1}), testkit.Multiply(u, []float64{1, root})}, u, 1e-14, nil)
	}
	// The common root is -1e400, so a monic u would overflow.
	polys := [][]float64{{1e200, 1e-200}, {3e200, 3e-200}}
	r := must(GCD(polys, nil))
	if fraction, _ := math.Frexp(r.U[r.Degree()]); r.Degree() != 1 || fraction != 0.5 || r.Distance > 1e-15 {
		t.Errorf("got %v", r)
	}
	expectTrueDistance(t, polys, r, nil)
}

func TestJointFitBeatsAPair(t *testing.T) {
	var joint, pair float64
	for seed := range 20 {
		rng := testkit.Rand(seed)
		polys, u := plantGaussian[float64](rng, 6, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8)
		addNoise(rng, polys, 1e-6)
		opts := &Options{Tol: 1e-5, Norm: Relative}
		joint += testkit.Error(expectGCD(t, seed, polys, u, 1e-4, opts).U, u)
		pair += testkit.Error(expectGCD(t, seed, polys[:2], u, 1e-2, opts).U, u)
	}
	if joint > pair/2 {
		t.Errorf("ten polynomials give a total error of %g, and two %g", joint, pair)
	}
}

// At a local minimum no small move of the factors comes nearer.
func testLocalMinimum[T Number](t *testing.T) {
	for seed := range 12 {
		rng := testkit.Rand(seed)
		polys, _ := plantGaussian[T](rng, 3, 4, 5)
		addNoise(rng, polys, 1e-2)
		norm := Norm(seed % 3)
		r := must(GCDOfDegree(polys, 3, &Options{Norm: norm}))
		for range 20 {
			moved := r.clone()
			addNoise(rng, append(moved.Cofactors, moved.U), 1e-5)
			var distance float64
			for i, f := range polys {
				d, _ := testkit.Distance(f, moved.U, moved.Cofactors[i], testkit.LogScales(f, int(norm)))
				distance = math.Hypot(distance, d)
			}
			if distance < r.Distance*(1-1e-8) {
				t.Fatalf("seed %d: %g is nearer than %g", seed, distance, r.Distance)
			}
		}
	}
}

func TestLocalMinimum(t *testing.T) {
	eachType(t, testLocalMinimum[float64], testLocalMinimum[complex128])
}

func testBelowTheTrueDegree[T Number](t *testing.T) {
	for seed := range 12 {
		rng := testkit.Rand(seed)
		u := testkit.Gaussian[T](rng, 2+2*rng.IntN(5)) // of odd degree, so it has a real root
		if seed%3 == 0 {
			u = testkit.Multiply(linearFactors([]T{1, -2}, []int{4, 2})...)
		}
		polys := [][]T{testkit.Multiply(u, testkit.Gaussian[T](rng, 5)), testkit.Multiply(u, testkit.Gaussian[T](rng, 7))}
		addNoise(rng, polys, float64(seed%2)*1e-9)
		limit := 1.01*must(GCDOfDegree(polys, len(u)-1, nil)).Distance + 1e-14
		for k := range len(u) {
			r := must(GCDOfDegree(polys, k, nil))
			if expectTrueDistance(t, polys, r, nil); r.Degree() != k || r.Distance > limit {
				t.Errorf("seed %d: asked for degree %d, got %d at %g, above %g", seed, k, r.Degree(), r.Distance, limit)
			}
		}
	}
}

func TestBelowTheTrueDegree(t *testing.T) {
	eachType(t, testBelowTheTrueDegree[float64], testBelowTheTrueDegree[complex128])
	for seed := 1; seed <= 4; seed++ {
		polys, _ := plantGaussian[float64](testkit.Rand(seed), 200, 200, 200)
		if r := must(GCDOfDegree(polys, 100, nil)); r.Degree() != 100 || r.Distance > 1e-13 {
			t.Errorf("half of a long factor: degree %d at %g", r.Degree(), r.Distance)
		}
	}
}

func TestOneRootOfAConjugatePairNeedsComplexData(t *testing.T) {
	p, q := []float64{2, 1, 2, 1}, []float64{-3, 1, -3, 1} // both have the factor x² + 1
	if r := must(GCDOfDegree([][]float64{p, q}, 1, nil)); r.Degree() != 1 || r.Distance < 0.1 {
		t.Errorf("real data gives %v at %g", r.U, r.Distance)
	}
	r := must(GCDOfDegree([][]complex128{toComplex(p), toComplex(q)}, 1, nil))
	if scalar.Abs(r.U[0]*r.U[0]+1) > 1e-15 || r.Distance > 1e-15 {
		t.Errorf("complex data gives %v at %g", r.U, r.Distance)
	}
	withZero := [][]float64{append([]float64{0}, p...), append([]float64{0}, q...)}
	if r := must(GCDOfDegree(withZero, 2, nil)); !slices.Equal(r.U, []float64{1, 0, 1}) {
		t.Errorf("beside a common root at 0, degree 2 gives %v", r.U)
	}
}

// Pieces of a noisy factor can cancel so heavily that their floor exceeds the noise.
func TestNoiseAboveTheToleranceInventsNothing(t *testing.T) {
	for _, n := range []int{20, 60, 400} {
		rng := testkit.Rand(n)
		polys, _ := plantGaussian[float64](rng, n/2, n/2, n/2)
		addNoise(rng, polys, 1e-7)
		if r := must(GCD(polys, nil)); r.Degree() != 0 {
			t.Errorf("n = %d: degree %d at %g", n, r.Degree(), r.Distance)
		}
	}
}

func testPins[T Number](t *testing.T) {
	pin := math.Inf(1)
	for seed := range 30 {
		rng := testkit.Rand(seed)
		k := 1 + rng.IntN(6)
		polys, _ := plantGaussian[T](rng, k, 1+rng.IntN(6), 1+rng.IntN(6))
		addNoise(rng, polys, math.Pow(10, -4-6*rng.Float64()))
		p, q := polys[0], polys[1]
		weights := [][]float64{slices.Repeat([]float64{3}, len(p)), slices.Repeat([]float64{0.5}, len(q))}
		free := must(GCDOfDegree(polys, k, &Options{Weights: weights}))
		if weights[1][len(q)-1], weights[0][rng.IntN(len(p))] = pin, pin; seed%3 == 0 {
			weights = [][]float64{nil, slices.Repeat([]float64{pin}, len(q))}
			free.Distance = 0
		}
		opts := &Options{Weights: weights}
		r := must(GCDOfDegree(polys, k, opts))
		expectTrueDistance(t, polys, r, opts)
		if w := r.Cofactors[1]; w[len(w)-1] != q[len(q)-1] || r.Distance < free.Distance*(1-1e-6) || r.Distance > 0.1 {
			t.Errorf("seed %d: w is %v at %g, and %g without pins", seed, w, r.Distance, free.Distance)
		}
		for i, f := range polys {
			for j, c := range testkit.Rounded(r.U, r.Cofactors[i]) {
				if weights[i] != nil && weights[i][j] == pin && scalar.Abs(c-f[j]) > 1e-15*testkit.Norm(r.U)*testkit.Norm(r.Cofactors[i]) {
					t.Errorf("seed %d: the pinned %v became %v", seed, f[j], c)
				}
			}
		}
		if opts.Tol = 1.05 * r.Distance; must(GCD(polys, opts)).Degree() < k {
			t.Errorf("seed %d: the tolerance %g misses degree %d", seed, opts.Tol, k)
		}
	}
}

func TestPins(t *testing.T) { eachType(t, testPins[float64], testPins[complex128]) }

func TestUnitWeightsAreTheAbsoluteNorm(t *testing.T) {
	polys, ones := [][]float64{{2.01, -1, -2, 1}, {2.39, -1.6, -1.8, 1}}, []float64{1, 1, 1, 1}
	weighted, absolute := must(Distances(polys, &Options{Weights: [][]float64{ones, ones}})), must(Distances(polys, &Options{Norm: Absolute}))
	if testkit.Gap(weighted, absolute) > 1e-9 {
		t.Errorf("%v against %v", weighted, absolute)
	}
}

func TestReusedSolverDoesNotAllocate(t *testing.T) {
	for _, n := range []int{5, 100} {
		polys, _ := plantGaussian[float64](testkit.Rand(1), n, n, n)
		var s Solver[float64]
		must(s.GCD(polys, nil))
		if count := testing.AllocsPerRun(10, func() { must(s.GCD(polys, nil)) }); count != 0 {
			t.Errorf("degree %d takes %v allocations", 2*n, count)
		}
	}
}
