package core

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

var bases = []Basis{Chebyshev, Bernstein}

// exactProduct multiplies series in 256 bits.
func exactProduct(basis Basis, a, b []testkit.Exact) []testkit.Exact {
	switch basis {
	case Chebyshev:
		return testkit.ChebyshevProduct(a, b)
	case Bernstein:
		return testkit.BernsteinProduct(a, b)
	}
	return testkit.PowerProduct(a, b)
}

// seriesResidual returns a·b - f, rounded once. A nil f is zero.
func seriesResidual[T Number](basis Basis, a, b, f []T) []T {
	product := exactProduct(basis, testkit.ToExact(a), testkit.ToExact(b))
	if f != nil {
		product = testkit.Difference(product, testkit.ToExact(f))
	}
	return testkit.Round[T](product)
}

// exactSeries returns ∏(x - z)^m in 256 bits, written in so many more degrees.
func exactSeries(basis Basis, values []complex128, multiplicities []int, elevation int) []testkit.Exact {
	product := testkit.ToExact(slices.Repeat([]float64{1}, elevation+1))
	for i, z := range values {
		constant := []complex128{z, 0}
		if basis == Bernstein {
			constant[1] = z
		}
		factor := testkit.Difference(testkit.ToExact([]float64{0, 1}), testkit.ToExact(constant))
		for range multiplicities[i] {
			product = exactProduct(basis, product, factor)
		}
	}
	return product
}

func seriesProduct[T Number](basis Basis, factors ...[]T) []T {
	product := factors[0]
	for _, f := range factors[1:] {
		product = seriesResidual(basis, product, f, nil)
	}
	return product
}

// linear returns x - root for each root.
func linear[T Number](basis Basis, roots ...T) (factors [][]T) {
	for _, z := range roots {
		if basis == Bernstein {
			factors = append(factors, []T{-z, 1 - z})
		} else {
			factors = append(factors, []T{-z, 1})
		}
	}
	return factors
}

func withRoots[T Number](basis Basis, f []T, roots ...T) []T {
	return seriesProduct(basis, append(linear(basis, roots...), f)...)
}

func elevated[T Number](f []T, by int) []T {
	return seriesProduct(Bernstein, f, slices.Repeat([]T{1}, by+1))
}

func plantSeries[T Number](rng *rand.Rand, basis Basis, degree int, cofactors ...int) (polys [][]T, u []T) {
	u = testkit.Gaussian[T](rng, degree+1)
	for _, d := range cofactors {
		polys = append(polys, seriesProduct(basis, u, testkit.Gaussian[T](rng, d+1)))
	}
	return polys, u
}

// misfit returns the relative distance from truth to the best multiple of f.
func misfit[T Number](f, truth []T) float64 {
	return testkit.Misfit(truth, testkit.ToExact(f), testkit.LogScales(truth, int(Relative)))
}

func isNormalized[T Number](basis Basis, f []T) bool {
	if basis != Bernstein {
		return f[len(f)-1] == 1
	}
	return slices.Contains(f, 1) && !slices.ContainsFunc(f, func(c T) bool { return scalar.Abs(c) > 1+4*scalar.Eps })
}

// seriesWeights returns what the options multiply the changes in polynomial i by.
func seriesWeights[T Number](polys [][]T, i int, opts *Options) []float64 {
	switch {
	case opts.Weights != nil && opts.Weights[i] != nil:
		return opts.Weights[i]
	case opts.Norm == Absolute:
		return slices.Repeat([]float64{1}, len(polys[i]))
	}
	return slices.Repeat([]float64{min(1/testkit.Norm(polys[i]), math.MaxFloat64)}, len(polys[i]))
}

// expectTrueSeriesDistance recomputes a result's distance on the basis's own coefficients.
func expectTrueSeriesDistance[T Number](t *testing.T, polys [][]T, r *Result[T], opts *Options) {
	t.Helper()
	var distance, terms float64
	for i, f := range polys {
		if isZero(f) {
			continue
		}
		if opts.Basis == Chebyshev {
			f = poly.Trim(f)
		}
		if len(r.U)+len(r.Cofactors[i]) != len(f)+1 {
			t.Fatalf("factors of %d and %d coefficients for %d", len(r.U), len(r.Cofactors[i]), len(f))
		}
		residual, weights := seriesResidual(opts.Basis, r.U, r.Cofactors[i], f), seriesWeights(polys, i, opts)
		poly.Weigh(residual, residual, weights)
		distance = math.Hypot(distance, testkit.Norm(residual))
		terms += testkit.Norm(r.U) * (min(testkit.Norm(r.Cofactors[i]), math.MaxFloat64) * slices.Max(weights))
	}
	if !(math.Abs(r.Distance-distance) <= 1e-6*distance+1e-24*terms+1e-300) || !isNormalized(opts.Basis, r.U) {
		t.Errorf("the distance is %g, but is reported as %g for %v", distance, r.Distance, r.U)
	}
}

func expectSeriesGCD[T Number](t *testing.T, name any, polys [][]T, u []T, maxError float64, opts *Options) *Result[T] {
	t.Helper()
	r, err := GCD(polys, opts)
	if err != nil {
		t.Fatalf("%v: %v", name, err)
	}
	if e := misfit(r.U, u); !(e <= maxError) {
		t.Errorf("%v, basis %d: degree %d for %d, with the error %.2g", name, opts.Basis, r.Degree(), len(u)-1, e)
	}
	expectTrueSeriesDistance(t, polys, r, opts)
	return r
}

func testSeriesGCD[T Number](t *testing.T) {
	for _, basis := range bases {
		for seed := range 40 {
			rng := testkit.Rand(seed)
			polys, u := plantSeries[T](rng, basis, rng.IntN(9), []int{rng.IntN(9), 1 + rng.IntN(9), 3}[:2+seed%2]...)
			opts := &Options{Basis: basis, Norm: Norm(seed % 3)}
			if r := expectSeriesGCD(t, seed, polys, u, 1e-11, opts); !r.Clear || r.Declined != 0 {
				t.Errorf("seed %d, basis %d: %+v", seed, basis, r.Verdict)
			}
			addNoise(rng, polys, 1e-9)
			opts.Tol = 1e-7
			expectSeriesGCD(t, []any{"noisy", seed}, polys, u, 1e-6, opts)
			expectSeriesGCD(t, []any{"auto", seed}, polys, u, 1e-6, &Options{Basis: basis, AutoTol: true})
		}
	}
}

func TestSeriesGCDFindsPlantedFactors(t *testing.T) {
	eachType(t, testSeriesGCD[float64], testSeriesGCD[complex128])
}

func TestSeriesGCDOfHighDegree(t *testing.T) {
	for _, c := range []struct {
		basis     Basis
		half      int
		maxError  float64
		expensive bool
	}{{Chebyshev, 200, 1e-12, false}, {Bernstein, 30, 1e-11, false}, {Chebyshev, 600, 1e-12, true}, {Bernstein, 150, 1e-10, true}} {
		if c.expensive && testing.Short() {
			continue
		}
		polys, u := plantSeries[float64](testkit.Rand(c.half), c.basis, c.half, c.half, c.half)
		expectSeriesGCD(t, c.half, polys, u, c.maxError, &Options{Basis: c.basis})
	}
}

func testRootsAtTheEnds[T Number](t *testing.T) {
	for _, basis := range bases {
		lo := T(0)
		if basis == Chebyshev {
			lo = -1
		}
		for seed := range 81 { // each has each end up to twice
			rng, counts := testkit.Rand(seed), []int{seed % 3, seed / 3 % 3, seed / 9 % 3, seed / 27}
			polys, u := plantSeries[T](rng, basis, rng.IntN(3), 1+rng.IntN(3), 1+rng.IntN(3))
			ends := func(f []T, low, high int) []T {
				return withRoots(basis, f, append(slices.Repeat([]T{lo}, low), slices.Repeat([]T{1}, high)...)...)
			}
			polys = [][]T{ends(polys[0], counts[0], counts[1]), ends(polys[1], counts[2], counts[3])}
			u = ends(u, min(counts[0], counts[2]), min(counts[1], counts[3]))
			expectSeriesGCD(t, seed, polys, u, 1e-11, &Options{Basis: basis})
			addNoise(rng, polys[:1+seed%2], 1e-16)
			expectSeriesGCD(t, []any{"dusty", seed}, polys, u, 1e-11, &Options{Basis: basis})
			addNoise(rng, polys[:1+seed%2], 1e-10)
			expectSeriesGCD(t, []any{"noisy", seed}, polys, u, 1e-7, &Options{Basis: basis, Tol: 1e-9})
		}
	}
}

func TestSeriesGCDWithRootsAtTheEnds(t *testing.T) {
	eachType(t, testRootsAtTheEnds[float64], testRootsAtTheEnds[complex128])
}

func testElevation[T Number](t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		polys, u := plantSeries[T](rng, Bernstein, rng.IntN(4), rng.IntN(5), 1+rng.IntN(5))
		if seed%4 == 0 {
			u, polys[0], polys[1] = withRoots(Bernstein, u, 1), withRoots(Bernstein, polys[0], 1), withRoots(Bernstein, polys[1], 0, 1)
		}
		top := min(len(polys[0]), len(polys[1]))
		polys = [][]T{elevated(polys[0], 1+rng.IntN(20)), elevated(polys[1], rng.IntN(3)*rng.IntN(10))}
		opts := &Options{Basis: Bernstein, Tol: []float64{0, Exact}[seed%2]}
		expectSeriesGCD(t, seed, polys, u, 1e-11, opts)
		if distances := must(Distances(polys, opts)); len(distances) != top {
			t.Errorf("seed %d: %d distances, want %d", seed, len(distances), top)
		}
		addNoise(rng, polys, 1e-7)
		opts.Tol = 1.5e-7
		expectSeriesGCD(t, []any{"noisy", seed}, polys, u, 1e-4, opts)
	}
}

func TestElevationIsNoCommonFactor(t *testing.T) {
	eachType(t, testElevation[float64], testElevation[complex128])
	// A root at 300 is within this tolerance of infinity, and is a common root all the same.
	polys := [][]float64{withRoots(Bernstein, []float64{1}, 300, 0.1), withRoots(Bernstein, []float64{1}, 300, 0.9)}
	expectSeriesGCD(t, "far root", polys, linear(Bernstein, 300.0)[0], 1e-13, &Options{Basis: Bernstein, Tol: 0.03})
	// Noise of 1e-4 does not hide an elevation.
	polys = [][]float64{elevated([]float64{1, -2, 3}, 2), elevated([]float64{2, 1, -3}, 2)}
	addNoise(testkit.Rand(1), polys, 2e-4)
	expectSeriesGCD(t, "noise", polys, []float64{1}, 0, &Options{Basis: Bernstein, Tol: 1e-3})
}

// basisAt returns the values of the first n + 1 functions of a basis.
func basisAt(basis Basis, n int, x float64) []float64 {
	values := []float64{1}
	for j := 1; j <= n; j++ {
		switch {
		case basis == Bernstein:
			values = testkit.Multiply(values, []float64{1 - x, x})
		case j == 1:
			values = append(values, x)
		default:
			values = append(values, 2*x*values[j-1]-values[j-2])
		}
	}
	return values
}

// rootCost returns the least distance that makes x a root of every polynomial,
// while each keeps the true degree given.
func rootCost(polys [][]float64, degrees []int, x float64, opts *Options) (cost float64) {
	for i, f := range polys {
		// The change is the projection of f(x)'s gradient on the series of that degree.
		weights, gradient := seriesWeights(polys, i, opts), basisAt(opts.Basis, len(f)-1, x)
		var value, reach float64
		var orthonormal [][]float64
		for j := range degrees[i] + 1 {
			e := make([]float64, degrees[i]+1)
			if e[j] = 1; len(e) < len(f) {
				e = elevated(e, len(f)-len(e))
			}
			poly.Weigh(e, e, weights)
			for _, q := range orthonormal {
				poly.Reject(e, q)
			}
			poly.Normalize(e)
			orthonormal = append(orthonormal, e)
			var component float64
			for t, g := range gradient {
				component += g * e[t] / weights[t]
			}
			reach = math.Hypot(reach, component)
		}
		for t, g := range gradient {
			value += g * f[t]
		}
		cost = math.Hypot(cost, value/reach)
	}
	return cost
}

func TestSeriesFitsAreNearestInTheirOwnNorm(t *testing.T) {
	for _, basis := range bases {
		for seed := range 60 {
			rng := testkit.Rand(seed)
			degrees := []int{2 + rng.IntN(5), 2 + rng.IntN(5)}
			polys, _ := plantSeries[float64](rng, basis, 1, degrees[0]-1, degrees[1]-1)
			addNoise(rng, polys, []float64{1e-6, 1e-2, 1}[seed%3])
			if basis == Bernstein && seed%2 == 0 {
				polys[0] = elevated(polys[0], 3)
			}
			opts := &Options{Basis: basis, Norm: Norm(1 + seed/3%2)}
			if seed%5 == 0 {
				opts.Weights = [][]float64{nil, make([]float64, len(polys[1]))}
				for j := range opts.Weights[1] {
					opts.Weights[1][j] = math.Exp(rng.NormFloat64())
				}
			}
			r := must(GCDOfDegree(polys, 1, opts))
			expectTrueSeriesDistance(t, polys, r, opts)
			x := -r.U[0]
			if basis == Bernstein {
				x = r.U[0] / (r.U[0] - r.U[1])
			}
			step := 0.01 * r.Distance * (1 + x*x)
			if cost := min(rootCost(polys, degrees, x-step, opts), rootCost(polys, degrees, x, opts), rootCost(polys, degrees, x+step, opts)); math.Abs(r.Distance/cost-1) > 1e-4 {
				t.Errorf("seed %d, basis %d: the distance is %g, where %g is to be had", seed, basis, r.Distance, cost)
			}
			opts.Tol = Exact
			if bound := must(GCD(polys, opts)).LowerBound; bound > r.Distance {
				t.Errorf("seed %d, basis %d: the bound %g is above the distance %g", seed, basis, bound, r.Distance)
			}
		}
	}
}

func testSeriesDistances[T Number](t *testing.T) {
	for _, basis := range bases {
		for seed := range 12 {
			rng := testkit.Rand(seed)
			polys, u := plantSeries[T](rng, basis, rng.IntN(4), 1+rng.IntN(4), 1+rng.IntN(4))
			addNoise(rng, polys, 1e-6)
			distances := must(Distances(polys, &Options{Basis: basis}))
			if k := len(u) - 1; len(distances) != min(len(polys[0]), len(polys[1])) || !slices.IsSorted(distances) || distances[k] > 1.5e-6 {
				t.Fatalf("seed %d, basis %d: %v for degree %d", seed, basis, distances, k)
			}
			for k, d := range distances[1:] {
				if d < 1.1*distances[k] || d > 0.05 {
					continue
				}
				r := must(GCD(polys, &Options{Basis: basis, Tol: 0.95 * d}))
				if r.Degree() != k || r.LowerBound > d {
					t.Errorf("seed %d, basis %d: degree %d and the bound %g below entry %d of %v", seed, basis, r.Degree(), r.LowerBound, k+1, distances)
				}
				if r = must(GCD(polys, &Options{Basis: basis, Tol: 1.001 * d})); r.Degree() <= k {
					t.Errorf("seed %d, basis %d: degree %d above entry %d of %v", seed, basis, r.Degree(), k+1, distances)
				}
			}
		}
	}
}

func TestSeriesDistancesAgreeWithTolerances(t *testing.T) {
	eachType(t, testSeriesDistances[float64], testSeriesDistances[complex128])
}

func TestPartOfAnExactSeriesFactor(t *testing.T) {
	for _, basis := range bases {
		pair := seriesProduct(basis, linear(basis, 0.3+0.8i, 0.3-0.8i)...)
		for i, roots := range [][]float64{{1, -1, 0}, {1.5, -2, 3}, {0.2}, {1}, {0.5, 0.5, 0.5, 2}} {
			u := withRoots(basis, narrow[float64](pair), roots...)
			polys := [][]float64{withRoots(basis, u, 0.7, 0.5), withRoots(basis, u, -0.4, 0.9)}
			for k := range u {
				opts := &Options{Basis: basis}
				r := must(GCDOfDegree(polys, k, opts))
				if expectTrueSeriesDistance(t, polys, r, opts); r.Degree() != k || r.Distance > 1e-13 {
					t.Errorf("basis %d, case %d: degree %d for %d, at %g", basis, i, r.Degree(), k, r.Distance)
				}
			}
		}
	}
}

func testSeriesRatios[T Number](t *testing.T) {
	for _, basis := range bases {
		for seed := range 20 {
			rng, opts := testkit.Rand(seed), &Options{Basis: basis}
			factor := func() []T { return testkit.Gaussian[T](rng, 2+rng.IntN(4)) }
			a, b, c := factor(), withRoots(basis, factor(), 1), factor()
			polys := [][]T{seriesProduct(basis, a, b), seriesProduct(basis, a, c), seriesProduct(basis, b, c)}
			if basis == Bernstein {
				polys[0], polys[1] = elevated(polys[0], seed%3), elevated(polys[1], seed%4)
			}
			if lcm := must(LCM(polys, opts)); !isNormalized(basis, lcm) || misfit(lcm, seriesProduct(basis, a, b, c)) > 1e-11 {
				t.Errorf("seed %d, basis %d: the multiple is %v", seed, basis, lcm)
			}
			num, den, err := Cancel(polys[1], polys[0], opts)
			if err != nil || !isNormalized(basis, den) || misfit(slices.Concat(num, den), slices.Concat(c, b)) > 1e-11 {
				t.Errorf("seed %d, basis %d: %v / %v, %v", seed, basis, num, den, err)
			}
			byDegree, _, err := CancelDegree(polys[1], polys[0], len(a)-1, opts)
			if err != nil || testkit.Gap(byDegree, num) > 1e-11*testkit.Norm(num) {
				t.Errorf("seed %d, basis %d: by degree %v, %v", seed, basis, byDegree, err)
			}
			if items := must(GCDBatch(polys[:2], polys[1:], opts)); !reflect.DeepEqual(&items[1].Result, must(GCD(polys[1:], opts))) {
				t.Errorf("seed %d, basis %d: the batch gives %v", seed, basis, items[1])
			}
		}
	}
}

func TestSeriesLCMAndCancel(t *testing.T) {
	eachType(t, testSeriesRatios[float64], testSeriesRatios[complex128])
}

func TestSeriesGCDOfZeroAndConstants(t *testing.T) {
	for _, basis := range bases {
		p, opts := []float64{1, -2, 4}, &Options{Basis: basis}
		if r := expectSeriesGCD(t, "zero", [][]float64{{0, 0}, p}, p, 1e-15, opts); !slices.Equal(r.Cofactors[0], []float64{0}) || !math.IsInf(r.LowerBound, 1) {
			t.Errorf("basis %d: %+v", basis, r)
		}
		expectSeriesGCD(t, "constant", [][]float64{{3}, p}, []float64{1}, 0, opts)
	}
	expectSeriesGCD(t, "padding", [][]float64{{1, 2, 0}, {2, 4, 0, 0}}, []float64{1, 2}, 1e-15, &Options{Basis: Chebyshev})
}

// expectSeriesRoots checks that p has the given roots among so many distinct ones.
func expectSeriesRoots[T Number](t *testing.T, name any, p []T, distinct int, values []complex128, multiplicities []int, maxError float64, opts *Options) *RootsResult {
	t.Helper()
	r := must(Roots(p, opts))
	if len(r.Values) != distinct {
		t.Errorf("%v, basis %d: %d distinct roots, want %d: %v", name, opts.Basis, len(r.Values), distinct, r.Multiplicities)
		return r
	}
	for i, z := range values {
		j := nearestIndex(r.Values, z)
		if e := cmplx.Abs(r.Values[j] - z); !(e <= maxError) || r.Multiplicities[j] != multiplicities[i] || !scalar.IsComplex[T]() && imag(z) == 0 && imag(r.Values[j]) != 0 {
			t.Errorf("%v, basis %d: %v of multiplicity %d, want %v of %d", name, opts.Basis, r.Values[j], r.Multiplicities[j], z, multiplicities[i])
		}
	}
	return r
}

func TestRootsOfChebyshevPolynomials(t *testing.T) {
	for _, n := range []int{1, 2, 35, 200, 1001} {
		p, values := make([]float64, n+1), make([]complex128, n)
		p[n] = 1
		for j := range values {
			values[j] = complex(math.Cos(math.Pi*(float64(j)+0.5)/float64(n)), 0)
		}
		if r := expectSeriesRoots(t, n, p, n, values, slices.Repeat([]int{1}, n), 1e-15, &Options{Basis: Chebyshev}); !r.Clear {
			t.Errorf("T_%d: %+v", n, r.Verdict)
		}
	}
	// T_n - 1 touches 0 at each of its maxima, and crosses it at the ends.
	for _, n := range []int{2, 8, 40} {
		p, values, multiplicities := make([]float64, n+1), make([]complex128, n/2+1), slices.Repeat([]int{2}, n/2+1)
		p[0], p[n], multiplicities[0], multiplicities[n/2] = -1, 1, 1, 1
		for j := range values {
			values[j] = complex(math.Cos(2*math.Pi*float64(j)/float64(n)), 0)
		}
		expectSeriesRoots(t, n, p, len(values), values, multiplicities, 1e-14, &Options{Basis: Chebyshev})
	}
}

func testSeriesRoots[T Number](t *testing.T) {
	for _, basis := range bases {
		for seed := range 60 {
			rng, opts := testkit.Rand(seed), &Options{Basis: basis}
			others := rng.IntN(3) * rng.IntN(8)
			p := testkit.Gaussian[T](rng, others+1)
			var values []complex128
			var multiplicities []int
			for _, at := range rng.Perm(6)[:1+rng.IntN(3)] {
				z, m := []T{1, 0, -1, 0.3, scalar.New[T](0.7, 0.4), 1.4}[at], 1+rng.IntN(3)
				p, values, multiplicities = withRoots(basis, p, slices.Repeat([]T{z}, m)...), append(values, scalar.Complex(z)), append(multiplicities, m)
			}
			by := 0
			if basis == Bernstein && seed%3 == 0 {
				by = 1 + rng.IntN(8)
			}
			if by > 0 {
				p = elevated(p, by)
			}
			expectSeriesRoots(t, seed, p, others+len(values), values, multiplicities, 1e-8, opts)
			addNoise(rng, [][]T{p}, 1e-16)
			expectSeriesRoots(t, []any{"dusty", seed}, p, others+len(values), values, multiplicities, 1e-8, opts)
			if others > 4 {
				continue
			}
			addNoise(rng, [][]T{p}, 1e-10)
			opts.Tol = 2e-10
			r := expectSeriesRoots(t, []any{"noisy", seed}, p, others+len(values), values, multiplicities, 1e-5, opts)
			model := exactSeries(basis, r.Values, r.Multiplicities, by)
			if d := testkit.Misfit(p, model, testkit.LogScales(p, int(Relative))); math.Abs(d-r.Distance) > 1e-16 || d > opts.Tol {
				t.Errorf("seed %d, basis %d: the distance is %g, and is reported as %g", seed, basis, d, r.Distance)
			}
		}
	}
}

func TestMultipleRootsOfSeries(t *testing.T) {
	eachType(t, testSeriesRoots[float64], testSeriesRoots[complex128])
}

func TestChebyshevRootNearAnEndStaysThere(t *testing.T) {
	p := withRoots(Chebyshev, []float64{1}, 1-1e-7, 0.2, -1-1e-13)
	for _, tol := range []float64{0, 1e-4} {
		r := expectSeriesRoots(t, tol, p, 3, []complex128{1 - 1e-7, -1 - 1e-13}, []int{1, 1}, 1e-15, &Options{Basis: Chebyshev, Tol: tol})
		if !r.Clear || r.Declined != 0 {
			t.Errorf("tol %g: %+v", tol, r.Verdict)
		}
	}
}

func TestMultipleRootsNearAnEnd(t *testing.T) {
	for _, basis := range bases {
		for seed := range 24 { // a triple root stays 1e-8 away
			rng, x, m := testkit.Rand(seed), 1-math.Pow(10, -float64(1+seed%16)), 2+seed/16
			p := withRoots(basis, withRoots(basis, []float64{1}, 0.3, -0.6, 2), slices.Repeat([]float64{x}, m)...)
			addNoise(rng, [][]float64{p}, 1e-16)
			if r := expectSeriesRoots(t, seed, p, 4, []complex128{complex(x, 0)}, []int{m}, 1e-10, &Options{Basis: basis}); !r.Clear {
				t.Errorf("seed %d, basis %d: %+v", seed, basis, r.Verdict)
			}
		}
	}
}

func TestCrowdedRootsOfSeriesAreDeclined(t *testing.T) {
	for _, basis := range bases {
		p := withRoots(basis, []float64{1}, 0.5, 0.5003, 0.5006, 0.5009)
		r := expectSeriesRoots(t, "", p, 4, []complex128{0.5003}, []int{1}, 1e-5, &Options{Basis: basis})
		taken := must(Roots(p, &Options{Basis: basis, Tol: DefaultTol}))
		if r.Clear || taken.Clear || r.Declined != 4-len(taken.Values) || r.Declined == 0 || r.DeclinedDistance != taken.Distance {
			t.Errorf("basis %d: %+v beside %+v", basis, r, taken)
		}
		polys := [][]float64{p, withRoots(basis, []float64{1}, 0.5001, 0.5004, 0.5008, 0.501)}
		g, all := must(GCD(polys, &Options{Basis: basis})), must(GCD(polys, &Options{Basis: basis, Tol: DefaultTol}))
		if g.Degree() != 0 || g.Clear || all.Clear || g.Declined != all.Degree() || g.Declined == 0 || g.DeclinedDistance != all.Distance {
			t.Errorf("basis %d: %+v beside %+v", basis, g, all)
		}
	}
}
