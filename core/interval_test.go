package core

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"uvgcd/core/internal/testkit"
)

func expectInInterval[T Number](t *testing.T, name any, p []T, opts Options, in Interval, values []float64, multiplicities ...int) {
	t.Helper()
	opts.Interval = &in
	r, maxError := must(Roots(p, &opts)), 1e-9
	if opts.Single {
		maxError = 1e-4
	}
	near := func(z complex128, x float64) bool {
		return imag(z) == 0 && in.Lo <= real(z) && real(z) <= in.Hi && cmplx.Abs(z-complex(x, 0)) <= maxError*max(1, math.Abs(x))
	}
	if !slices.EqualFunc(r.Values, values, near) || !slices.Equal(r.Multiplicities, multiplicities) {
		t.Errorf("%v, basis %d, in %v: got %v %v, want %v %v", name, opts.Basis, in, r.Values, r.Multiplicities, values, multiplicities)
	}
}

// fromRootsIn returns f times each x - root, in any basis.
func fromRootsIn[T Number](basis Basis, f []T, roots ...T) []T {
	if basis == Power {
		return testkit.Multiply(append(linear(basis, roots...), f)...)
	}
	return withRoots(basis, f, roots...)
}

func testInterval[T Number](t *testing.T) {
	inf := math.Inf(1)
	for _, basis := range []Basis{Power, Chebyshev, Bernstein} {
		for seed := range 40 {
			rng, opts := testkit.Rand(seed), Options{Basis: basis, Norm: Norm(seed % 3)}
			lo, tangent, hi := 0.3*rng.Float64()-0.1, 0.4+0.1*rng.Float64(), 0.7+0.3*rng.Float64()
			pair := narrow[T](fromRootsIn(basis, []complex128{1}, 0.5+0.3i, 0.5-0.3i))
			p := fromRootsIn(basis, testkit.Multiply(pair, testkit.Gaussian[T](rng, 1)), narrow[T](toComplex([]float64{-1.5, lo, tangent, tangent, hi}))...)
			expectInInterval(t, seed, p, opts, Interval{lo, hi}, []float64{lo, tangent, hi}, 1, 2, 1)
			expectInInterval(t, seed, p, opts, Interval{lo + 1e-9, hi - 1e-9}, []float64{tangent}, 2)
			expectInInterval(t, seed, p, opts, Interval{tangent, tangent}, []float64{tangent}, 2)
			expectInInterval(t, seed, p, opts, Interval{tangent + 1e-9, inf}, []float64{hi}, 1)
			expectInInterval(t, seed, p, opts, Interval{-inf, lo}, []float64{-1.5, lo}, 1, 1)
			expectInInterval(t, seed, p, opts, Interval{-inf, inf}, []float64{-1.5, lo, tangent, hi}, 1, 1, 2, 1)
			expectInInterval(t, seed, p, opts, Interval{2, 3}, nil)
			simple := fromRootsIn(basis, pair, narrow[T](toComplex([]float64{-1, lo, hi, 1}))...)
			expectInInterval(t, seed, simple, opts, Interval{-1, 1}, []float64{-1, lo, hi, 1}, 1, 1, 1, 1)
		}
	}
}

func TestRootsInAnInterval(t *testing.T) {
	eachType(t, testInterval[float64], testInterval[complex128])
}

func TestRootAtAnEnd(t *testing.T) {
	unit := Interval{0, 1}
	expectInInterval(t, "dust at 0", []float64{-1e-17, -0.5, 1}, Options{}, unit, []float64{0, 0.5}, 1, 1)
	expectInInterval(t, "a true root below 0", []float64{-1e-12, -0.5, 1}, Options{}, unit, []float64{0.5}, 1)
	expectInInterval(t, "tiny units", testkit.Rounded(linear(Power, -1e-20, 2e-20)...), Options{}, unit, []float64{2e-20}, 1)
	expectInInterval(t, "a wide interval", []float64{1, 1}, *inexact, Interval{0, 1e30}, nil)
	expectInInterval(t, "a near miss", []float64{0.25 + 1e-9, -1, 1}, Options{}, unit, nil)
	expectInInterval(t, "dust at both ends", []float64{1e-17, 1, 2, 1e-17}, Options{Basis: Bernstein}, unit, []float64{0, 1}, 1, 1)
	for seed := range 20 {
		x := 0.1 + 0.01*float64(seed)
		p := testkit.Rounded(linear(Power, x, 0.9, 3)...)
		for j, c := range p {
			p[j] = float64(float32(c))
		}
		expectInInterval(t, seed, p, Options{Single: true}, Interval{x, 0.9}, []float64{x, 0.9}, 1, 1)
	}
	// Roots that rounding could move anywhere are not drawn to an end.
	var integers []float64
	for j := range 22 {
		integers = append(integers, float64(j+1))
	}
	r := must(Roots(testkit.Rounded(linear(Power, integers...)...), &Options{Interval: &Interval{0.5, 5.5}}))
	if len(r.Values) != 5 {
		t.Errorf("got %v", r.Values)
	}
}

// interpolant returns the Chebyshev series of degree n that matches f at the roots of T_(n+1).
func interpolant(f func(float64) float64, n int) []float64 {
	c := make([]float64, n+1)
	for i := range c {
		angle := math.Pi * (float64(i) + 0.5) / float64(n+1)
		for j := range c {
			c[j] += f(math.Cos(angle)) * math.Cos(float64(j)*angle) * float64(min(j+1, 2)) / float64(n+1)
		}
	}
	return c
}

func TestRootsOfASmoothFunction(t *testing.T) {
	testkit.SkipIfShort(t)
	for _, c := range []struct {
		frequency     float64
		power, degree int
	}{{1, 1, 30}, {50, 1, 100}, {50, 1, 200}, {300, 1, 400}, {10, 2, 55}, {3, 2, 60}, {30, 2, 120}, {5, 3, 50}} {
		p := interpolant(func(x float64) float64 { return math.Pow(math.Sin(c.frequency*x+0.2), float64(c.power)) }, c.degree)
		var values []float64
		for k := -c.frequency; k <= c.frequency; k++ {
			if x := (k*math.Pi - 0.2) / c.frequency; math.Abs(x) <= 1 {
				values = append(values, x)
			}
		}
		expectInInterval(t, c, p, Options{Basis: Chebyshev}, Interval{-1, 1}, values, slices.Repeat([]int{c.power}, len(values))...)
		if r := must(Roots(p, &Options{Basis: Chebyshev, Interval: &Interval{-1, 1}})); !r.Clear || r.Distance > 1e-11 || r.Condition > 1e3 {
			t.Errorf("%v: %+v at %g, with the condition %g", c, r.Verdict, r.Distance, r.Condition)
		}
		if c.degree > 55 {
			continue
		}
		// Far from [-1, 1] the roots are noise, and must still multiply out to the series.
		for _, tol := range []float64{0, 1e-12} {
			if r := must(Roots(p, &Options{Basis: Chebyshev, Tol: tol})); r.Distance > 1e-11 {
				t.Errorf("%v, tol %g: the distance is %g", c, tol, r.Distance)
			}
		}
	}
}

// intervalCases returns polynomials on both sides of what brackets settle, at tangencies and at the ends above all.
func intervalCases(rng *rand.Rand, basis Basis, in Interval) (ps [][]float64) {
	inside := func() float64 { return max(in.Lo, -3) + rng.Float64()*(min(in.Hi, 3)-max(in.Lo, -3)) }
	small := func() float64 { return math.Copysign(math.Pow(10, -17*rng.Float64()), rng.NormFloat64()) }
	degree := rng.IntN(9)
	for range 6 {
		f, x, h := testkit.Gaussian[float64](rng, 1+degree), inside(), small()
		pair := func(f []float64, z complex128) []float64 {
			return narrow[float64](fromRootsIn(basis, toComplex(f), z, cmplx.Conj(z)))
		}
		ps = append(ps,
			testkit.Gaussian[float64](rng, 2+degree), testkit.Gaussian[float64](rng, 2+rng.IntN(22)),
			fromRootsIn(basis, f, x, x+h), pair(f, complex(x, h)),
			fromRootsIn(basis, f, x-h, x, x+h), pair(fromRootsIn(basis, f, x+h*small()), complex(x, h)),
			fromRootsIn(basis, f, max(in.Lo, -3)+h, inside()), fromRootsIn(basis, f, min(in.Hi, 3)+h, inside()),
		)
	}
	return ps
}

func TestBracketsAgreeWithTheGeneralSolver(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		var settled, all int
		for seed := range 90 {
			rng, inf := testkit.Rand(seed), math.Inf(1)
			in, opts := []Interval{{0, 1}, {0.2, 0.7}, {-1, 1}, {0, inf}, {-inf, inf}}[seed%5], Options{Norm: Norm(seed % 2), Single: seed%7 == 0}
			opts.Interval = &in
			if seed%5 < 2 && seed%3 > 0 {
				opts.Basis = Bernstein
			}
			ps, s := intervalCases(rng, opts.Basis, in), new(Solver[float64])
			items := must(RootsBatch(ps, &opts))
			for i, p := range ps {
				if single := must(Roots(p, &opts)); fmt.Sprint(*single) != fmt.Sprint(items[i].RootsResult) {
					t.Fatalf("seed %d, %v: %+v alone, and %+v in a batch", seed, p, single, items[i])
				}
				st, solved := must(s.begin(ps, 1, &opts, rootsFeatures)), uint64(0)
				st.bracketRoots(ps[i:i+1], 0, &solved, func(int, *RootsResult) {})
				got, want := items[i], st.findRoots(ps[i:i+1])
				all, settled = all+1, settled+int(solved)
				if solved == 0 {
					continue
				}
				// The general solver may have fitted a multiple root elsewhere, which moves the others.
				near := func(x, y complex128) bool {
					return cmplx.Abs(x-y) <= (0x1p-52+2*got.Condition*want.Distance)*max(cmplx.Abs(y), float64(opts.Basis)/2)
				}
				if !slices.EqualFunc(got.Values, want.Values, near) || !slices.Equal(got.Multiplicities, want.Multiplicities) || got.Distance > 1e-15 {
					t.Fatalf("seed %d, %v: %+v for %+v", seed, p, got, want)
				}
				if isPlain := i%8 < 2 && want.Distance < 1e-15; isPlain && !(math.Abs(got.Condition-want.Condition) <= 0.01*want.Condition) {
					t.Fatalf("seed %d, %v: the condition is %g for %g", seed, p, got.Condition, want.Condition)
				}
			}
		}
		if settled < all/3 || settled > 2*all/3 {
			t.Errorf("brackets settle %d of %d", settled, all)
		}
	})
}
