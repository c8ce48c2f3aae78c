package core

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

func withEnd[T Number](f []T, x T, m int) []T {
	return withRoots(Chebyshev, f, slices.Repeat([]T{x}, m)...)
}

// sine returns the Chebyshev interpolant of sin(w·x) of degree n.
func sine(w float64, n int) []float64 {
	c := make([]float64, n+1)
	for i := range c {
		angle := math.Pi * (float64(i) + 0.5) / float64(n+1)
		y := math.Sin(w*math.Cos(angle)) * 2 / float64(n+1)
		for j := range c {
			c[j] += y * math.Cos(float64(j)*angle)
		}
	}
	c[0] /= 2
	return c
}

// metered returns options for Chebyshev series that allow so many polls, one for
// each million operations or so.
func metered(polls int) *Options {
	return &Options{Basis: Chebyshev, Context: &workCounter{context.Background(), 0, polls}}
}

// Beside a multiple root at an end, a long series is so flat that the root may be declined.
// A double root elsewhere is found all the same.
func testLongSeriesRoots[T Number](t *testing.T) {
	for seed, c := range []struct {
		n, low, high int
		found        bool
	}{{400, 0, 2, false}, {400, 2, 2, false}, {100, 3, 0, false}, {250, 3, 2, false}, {250, 1, 3, false}, {60, 4, 0, false}, {100, 2, 2, true}, {30, 3, 1, true}} {
		p := withRoots(Chebyshev, withEnd(withEnd(testkit.Gaussian[T](testkit.Rand(seed), c.n+1), -1, c.low), 1, c.high), 0.3, 0.3)
		r, repeats := must(Roots(p, &Options{Basis: Chebyshev})), 0
		for x, m := range map[complex128]int{0.3: 2, -1: c.low, 1: c.high} {
			j := nearestIndex(r.Values, x)
			repeats += r.Multiplicities[j] - 1
			right := r.Multiplicities[j] == m && scalar.Abs(r.Values[j]-x) < 1e-10
			declined := r.Multiplicities[j] == 1 && r.Declined > 0 && !c.found && x != 0.3
			if m > 1 && !right && !declined {
				t.Errorf("%v: %v has multiplicity %d, %+v", c, r.Values[j], r.Multiplicities[j], r.Verdict)
			}
		}
		if len(r.Values)+repeats != len(p)-1 || r.Distance > 1e-10 {
			t.Errorf("%v: %d distinct roots at %g", c, len(r.Values), r.Distance)
		}
	}
}

func TestMultipleRootsAtTheEndsOfLongSeries(t *testing.T) {
	testkit.SkipIfShort(t)
	eachType(t, testLongSeriesRoots[float64], testLongSeriesRoots[complex128])
}

// Any one series may be declined, but not most of them.
func TestMostMultipleRootsAtAnEndAreFound(t *testing.T) {
	for _, interval := range []*Interval{nil, {-1, 1}} {
		for _, c := range []struct{ n, m, least int }{{30, 2, 19}, {100, 2, 15}, {50, 3, 10}} {
			found := 0
			for seed := range 20 {
				end := float64(seed%2*2 - 1)
				r := must(Roots(withEnd(testkit.Gaussian[float64](testkit.Rand(seed), c.n), end, c.m), &Options{Basis: Chebyshev, Interval: interval}))
				if j := nearestIndex(r.Values, complex(end, 0)); r.Clear && r.Multiplicities[j] == c.m && scalar.Abs(r.Values[j]-complex(end, 0)) < 1e-10 {
					found++
				} else if r.Clear && r.Multiplicities[j] < c.m {
					t.Errorf("%v in %v, seed %d: multiplicity %d is called clear", c, interval, seed, r.Multiplicities[j])
				}
			}
			if found < c.least {
				t.Errorf("%v in %v: %d of 20 are found", c, interval, found)
			}
		}
	}
}

// The polls leave no room for O(n²) work.
func TestRootsOfAVeryLongSeries(t *testing.T) {
	testkit.SkipIfShort(t)
	const n = 50_000
	p, opts := append(make([]float64, n), 1), metered(500)
	opts.Interval, opts.MemoryLimit = &Interval{-1, 1}, 64<<20
	r := must(Roots(p, opts))
	if len(r.Values) != n || !r.Clear {
		t.Fatalf("%d roots, %+v", len(r.Values), r.Verdict)
	}
	for j, x := range r.Values {
		if want := math.Sin(math.Pi * float64(2*j+1-n) / (2 * n)); math.Abs(real(x)-want) > 3*scalar.Eps*math.Abs(want) {
			t.Fatalf("root %d is %v, and not %v", j, x, want)
		}
	}
	opts.Context = metered(20).Context
	if _, err := Roots(p, opts); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("an interrupt gives %v", err)
	}
}

func TestRootsBesideAnEndAreNotGathered(t *testing.T) {
	g := testkit.Gaussian[float64](testkit.Rand(1), 31)
	expectSeriesRoots(t, "apart", withRoots(Chebyshev, g, 1, 1-1e-4), 32, []complex128{1, 1 - 1e-4}, []int{1, 1}, 1e-10, &Options{Basis: Chebyshev})
	expectSeriesRoots(t, "double", withRoots(Chebyshev, g, 1-1e-4, 1-1e-4), 31, []complex128{1 - 1e-4}, []int{2}, 1e-10, &Options{Basis: Chebyshev})
}

func TestRootsOfASmoothSeries(t *testing.T) {
	testkit.SkipIfShort(t)
	const w = 500
	f := sine(w, 600)
	for _, interval := range []*Interval{nil, {-1, 1}} {
		opts := metered(2000)
		opts.Interval = interval
		r := must(Roots(withRoots(Chebyshev, f, 0.204, 0.204, -0.5, -0.5), opts))
		want := map[float64]int{0.204: 2, -0.5: 2}
		for j := -159; j <= 159; j++ {
			want[float64(j)*math.Pi/w] = 1
		}
		for x, m := range want {
			if j := nearestIndex(r.Values, complex(x, 0)); scalar.Abs(r.Values[j]-complex(x, 0)) > 1e-7 || r.Multiplicities[j] != m {
				t.Errorf("interval %v: %v of multiplicity %d, want %v of %d", interval, r.Values[j], r.Multiplicities[j], x, m)
			}
		}
		if r.Clear != (interval != nil) || !r.Clear && (r.Declined == 0 || r.Condition < 1e12) {
			t.Errorf("the roots off the domain are noise, but the condition is %g and the verdict %+v", r.Condition, r.Verdict)
		}
	}
}

func testLongSeriesGCD[T Number](t *testing.T) {
	for seed, c := range []struct{ k, rest, first, second int }{
		{150, 150, 2, 2}, {40, 40, 3, 3}, {40, 30, 3, 2}, {0, 300, 2, 2}, {8, 50, 3, 3}, {0, 40, 3, 0},
	} {
		polys, u := plantSeries[T](testkit.Rand(seed), Chebyshev, c.k, c.rest, c.rest+7)
		polys, u = [][]T{withEnd(polys[0], -1, c.first), withEnd(polys[1], -1, c.second)}, withEnd(u, -1, c.second)
		r := expectSeriesGCD(t, c, polys, u, 1e-3, metered(3000))
		if r.Distance > 1e-13 || r.Clear && r.Declined != 0 || r.Declined != 0 && r.Declined <= r.Degree() {
			t.Errorf("%v: degree %d at %g, %+v", c, r.Degree(), r.Distance, r.Verdict)
		}
		if e := misfit(r.U, u); e > 10*r.Condition*(r.Distance+scalar.Eps) {
			t.Errorf("%v: the error %g is beyond the condition %g", c, e, r.Condition)
		}
		if num, _, err := Cancel(polys[0], polys[1], metered(3000)); err != nil || len(num) != len(polys[0])-r.Degree() {
			t.Errorf("%v: Cancel leaves degree %d, %v", c, len(num)-1, err)
		}
		if lcm, err := LCM(polys, metered(3000)); err != nil || len(lcm) != len(polys[0])+len(polys[1])-len(u) {
			t.Errorf("%v: LCM has degree %d, %v", c, len(lcm)-1, err)
		}
	}
}

func TestGCDOfLongSeriesWithMultipleRootsAtAnEnd(t *testing.T) {
	testkit.SkipIfShort(t)
	eachType(t, testLongSeriesGCD[float64], testLongSeriesGCD[complex128])
}

// The bound for one degree must not exceed the known distance of the next.
func TestLowerBoundOfLongSeries(t *testing.T) {
	polys, u := plantSeries[float64](testkit.Rand(1), Chebyshev, 150, 150, 150)
	known := misfit(withRoots(Chebyshev, polys[1], 1, 1, 0.3), withRoots(Chebyshev, polys[1], 1, 1, 0.3+1e-9))
	polys, u = [][]float64{withRoots(Chebyshev, polys[0], 1, 1, 0.3), withRoots(Chebyshev, polys[1], 1, 1, 0.3+1e-9)}, withEnd(u, 1, 2)
	r := expectSeriesGCD(t, "", polys, u, 1e-3, &Options{Basis: Chebyshev, Tol: 1e-14})
	if !(r.LowerBound > 0 && r.LowerBound <= known) {
		t.Errorf("the bound is %g, and the next degree lies within %g", r.LowerBound, known)
	}
	if nearest := must(GCDOfDegree(polys, r.Degree(), metered(3000))); nearest.Distance > 1e-13 {
		t.Errorf("degree %d is at %g", r.Degree(), nearest.Distance)
	}
}

// From these lengths on, the roots beside an end are within the default tolerance of being common.
func TestGCDAtTheLimitIsRightOrDeclined(t *testing.T) {
	testkit.SkipIfShort(t)
	for seed, c := range []struct {
		k, rest, first, m int
		found             bool
	}{
		{120, 120, 3, 3, false}, {8, 250, 3, 3, false}, {40, 40, 4, 4, true}, {100, 100, 4, 4, false}, {20, 20, 5, 5, true}, {8, 20, 3, 1, true},
	} {
		polys, u := plantSeries[float64](testkit.Rand(seed), Chebyshev, c.k, c.rest, c.rest)
		polys, want := [][]float64{withEnd(polys[0], 1, c.first), withEnd(polys[1], 1, c.m)}, len(u)-1+c.m
		r := must(GCD(polys, metered(8000)))
		if r.Degree() > want || r.Degree() < want && (c.found || r.Clear || r.Declined < want) {
			t.Errorf("%v: degree %d for %d, %+v", c, r.Degree(), want, r.Verdict)
		}
		if taken := must(GCD(polys, &Options{Basis: Chebyshev, Tol: DefaultTol})); taken.Degree() != max(r.Degree(), r.Declined) {
			t.Errorf("%v: %+v, but the tolerance gives degree %d", c, r.Verdict, taken.Degree())
		}
	}
}

// At this distance from an end, a root's z and 1/z are neither apart nor one.
func TestMultipleRootsJustBesideAnEnd(t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		x, m := 1-math.Pow(10, -9-2*rng.Float64()), 2+seed%2
		p := withEnd(withRoots(Chebyshev, []float64{1}, 0.3, -0.6, 2), x, m)
		addNoise(rng, [][]float64{p}, 1e-16)
		expectSeriesRoots(t, seed, p, 4, []complex128{complex(x, 0)}, []int{m}, 1e-10, &Options{Basis: Chebyshev})
	}
}
