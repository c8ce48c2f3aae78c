package core

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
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
			expectInInterval(t, seed, p, opts, Interval{lo + 1e-6, hi - 1e-6}, []float64{tangent}, 2)
			expectInInterval(t, seed, p, opts, Interval{tangent, tangent}, []float64{tangent}, 2)
			expectInInterval(t, seed, p, opts, Interval{tangent + 1e-2, inf}, []float64{hi}, 1)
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
	tiny := testkit.Rounded(linear(Power, -1e-20, 2e-20)...)
	expectInInterval(t, "tiny units", tiny, Options{}, Interval{0, 1e-19}, []float64{2e-20}, 1)
	expectInInterval(t, "the same as dust", tiny, Options{}, unit, []float64{0}, 2)
	expectInInterval(t, "tiny roots that are no dust", []float64{2e-18, -3e-9, 1}, Options{}, unit, []float64{1e-9, 2e-9}, 1, 1)
	expectInInterval(t, "dust above a root at 0", []float64{0, 1e-17, 1, 0.3}, Options{}, unit, []float64{0}, 2)
	expectInInterval(t, "a tangency just outside", []float64{0.25, -1, 1}, Options{}, Interval{0.5 + 1e-9, 1}, []float64{0.5 + 1e-9}, 1)
	expectInInterval(t, "steep growth", append(append([]float64{-0.5}, make([]float64, 19)...), 0.5), Options{}, Interval{0, 30}, []float64{1}, 1)
	expectInInterval(t, "a long ray", []float64{0.2, -0.3, 0.1}, Options{Norm: Absolute}, Interval{0, 1e30}, []float64{1, 2}, 1, 1)
	expectInInterval(t, "no more roots than the degree", []float64{-2.5, 0.5}, Options{Norm: Relative, Tol: 0.5}, Interval{-10, 10}, []float64{5}, 1)
	for _, first := range []float64{0, -1e-13} {
		expectInInterval(t, "a flat Bézier function", []float64{first, 1e-12, 1, 2.5}, Options{Basis: Bernstein}, unit, []float64{0}, 2)
	}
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

func TestDustAtAnEndLeavesItsMultiplicity(t *testing.T) {
	for seed := range 240 {
		rng, opts, m := testkit.Rand(seed), Options{Single: seed%5 == 0, Norm: Norm(seed % 3)}, 2+seed%2
		end, length := []float64{0, 0, 1e-3, -2}[rng.IntN(4)], []float64{1, -1, 1e-3, 100}[rng.IntN(4)]
		if end != 0 || opts.Single || opts.Norm != Envelope { // or the tolerance would reach across the interval
			length = math.Copysign(1, length)
		}
		// The Taylor terms in t = (x - end)/length.
		p, power := []float64{0}, []float64{1}
		for k := range m + 2 {
			term := 1 + rng.Float64()
			if k < m {
				term = 20 * clarity.Of(opts.Single).Eps * (2*rng.Float64() - 1)
			}
			for j, c := range power {
				p[j] += term * c
			}
			p, power = append(p, 0), testkit.Multiply(power, []float64{-end / length, 1 / length})
		}
		expectInInterval(t, seed, p[:m+2], opts, Interval{min(end, end+length), max(end, end+length)}, []float64{end}, m)
	}
}

// hardCase returns a polynomial with tangencies, clusters and roots at the ends, or one that is lost in rounding for a while.
func hardCase(rng *rand.Rand, basis Basis, in Interval) []float64 {
	lo, hi := max(in.Lo, -3), min(in.Hi, 3)
	small := func() float64 { return math.Copysign(math.Pow(10, -1-17*rng.Float64()), rng.NormFloat64()) }
	f := testkit.Gaussian[float64](rng, 1+rng.IntN(8))
	switch rng.IntN(8) {
	case 0:
		for j := range f {
			f[j] *= math.Pow(10, 20*rng.NormFloat64())
		}
	case 1:
		for range 5 + rng.IntN(15) {
			f = fromRootsIn(basis, f, lo+rng.Float64()*(hi-lo))
		}
		return f
	}
	for range 1 + rng.IntN(3) {
		edge := math.Cos(math.Pi * float64(rng.IntN(96)) / []float64{96, 128, 160}[rng.IntN(3)]) // of a Chebyshev series' cells
		x := []float64{lo, hi, 0, 1, 0.5, edge, lo + rng.Float64()*(hi-lo), lo + rng.Float64()*(hi-lo)}[rng.IntN(8)]
		for range 1 + rng.IntN(4) {
			if rng.IntN(3) == 0 {
				x += small()
			}
			f = fromRootsIn(basis, f, x)
		}
	}
	if rng.IntN(3) == 0 {
		f[rng.IntN(len(f))] += small() * small()
	}
	return f
}

func TestEachExactRootIsWithinTheRadiusOfAReturnedOne(t *testing.T) {
	inf, inPowers := math.Inf(1), map[[2]int][]exactPoly{}
	for seed := range 600 {
		rng := testkit.Rand(seed)
		in := []Interval{{0, 1}, {0, 1}, {-1, 1}, {0.25, 0.75}, {-2, 1.5}, {0, inf}, {-inf, inf}}[rng.IntN(7)]
		opts := &Options{Basis: Basis(seed % 3), Norm: Norm(rng.IntN(3)), Single: rng.IntN(4) == 0, AutoTol: rng.IntN(10) == 0, Exactness: AsRounded}
		if opts.Tol = []float64{0, 0, 0, Exact, 1e-8, 1e-4}[rng.IntN(6)]; opts.Basis == Bernstein { // outside, a series stands for that of its true degree
			in = Interval{max(in.Lo, 0), min(in.Hi, 1)}
		}
		p, f := hardCase(rng, opts.Basis, in), exactPoly{whole(0)}
		poly.Rescale(p)
		key := [2]int{int(opts.Basis), len(p)}
		if inPowers[key] == nil {
			inPowers[key] = basisPolynomials(opts.Basis, len(p)-1)
		}
		for j, b := range inPowers[key] {
			if opts.Single {
				p[j] = float64(float32(p[j]))
			}
			f = f.plus(b.times(exactPoly{{new(big.Rat).SetFloat64(p[j]), new(big.Rat)}}))
		}
		opts.Interval = &in
		r := must(Roots(p, opts))
		if opts.Basis == Power { // or a radius beside exact roots at 0 would count those
			p = p[poly.ZeroRoots(p):]
		}
		radii := must(Radii(p, r.Values, r.Multiplicities, opts))
		for _, x := range must(RootsRational(asRational[float64](f), &Options{Interval: &in})).Values {
			covered := false
			for i, z := range r.Values {
				covered = covered || cmplx.Abs(x-z) <= radii[i]+scalar.Eps*cmplx.Abs(x)
			}
			if !covered {
				t.Errorf("seed %d: %v is beyond %+v, with the radii %v", seed, x, r, radii)
				break
			}
		}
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

func TestBracketsAgreeWithTheLocalSolver(t *testing.T) {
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
				st, solved := must(s.begin(doubles(ps...), &opts, rootsFeatures)), uint64(0)
				st.bracketRoots(ps[i:i+1], 0, &solved, func(int, *RootsResult) {})
				got, want := items[i], st.findRoots(ps[i:i+1])
				all, settled = all+1, settled+int(solved)
				if solved == 0 {
					continue
				}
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

func TestBracketsGiveWholeNumbersTheirExactAnswer(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		var settled, all int
		for seed := range 60 {
			rng, inf, ps := testkit.Rand(seed), math.Inf(1), make([][]float64, 64)
			opts := &Options{Norm: Norm(seed % 2), Interval: &[]Interval{{0, 1}, {-1, 0.3}, {0.5, inf}, {-inf, inf}}[seed%4]}
			for i := range ps {
				size := []int64{3, 9, 1000, 1 << 24}[seed/4%4]
				for range 3 + rng.IntN(1+seed%7) {
					ps[i] = append(ps[i], float64(rng.Int64N(2*size)-size))
				}
				if ps[i][1] = max(math.Abs(ps[i][1]), 1); i%4 == 0 { // a close pair
					x := float64(rng.Int64N(size))
					ps[i] = testkit.Multiply([]float64{x*x - 1, -2 * x * float64(size), float64(size * size)}, []float64{1, 2})
				}
			}
			st, solved := must(new(Solver[float64]).begin(doubles(ps...), opts, rootsFeatures)), uint64(0)
			st.bracketRoots(ps, 0, &solved, func(i int, got *RootsResult) {
				want := st.exactRoots(exact.FromDoubles(&st.exact, ps[i]))
				if !slices.Equal(got.Values, want.Values) || !slices.Equal(got.Multiplicities, want.Multiplicities) ||
					got.Distance != 0 || math.Abs(got.Condition-want.Condition) > 1e-6*want.Condition {
					t.Errorf("seed %d, %v: %+v for %+v", seed, ps[i], got, want)
				}
			})
			all, settled = all+len(ps), settled+bits.OnesCount64(solved)
		}
		if settled < 2*all/3 {
			t.Errorf("brackets settle %d of %d", settled, all)
		}
	})
}
