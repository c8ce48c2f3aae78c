package pseudozero

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// solve keeps the unit of x, so that roots can be compared.
func solve[T scalar.Number](polys ...[]T) *Roots[T] {
	ws := testkit.Space()
	scaled, r := problem.Scale(ws, problem.Input[T]{Polys: polys, Norm: problem.Relative}), new(Roots[T])
	r.Reset(ws, &scaled.Problem)
	return r
}

// Whichever circles are used, noise of a known size must not exclude the planted
// degree, and noise far above the distance must exclude most of it.
func testBounds[T scalar.Number](t *testing.T) {
	for seed, degrees := range [][]int{{1, 2, 3}, {4, 3, 5}, {3, 2, 2, 4}, {30, 20, 25}, {60, 1, 1}, {5, 3, 900}, {300, 150, 160}} {
		rng, k := testkit.Rand(seed), degrees[0]
		polys, _ := testkit.Plant[T](rng, k, degrees[1:]...)
		testkit.AddNoise(rng, polys, 1e-7)
		r, planted := solve(polys...), 1e-7*math.Sqrt(float64(len(polys)))
		if top := r.Top(math.MaxInt, planted); top < k || top > k+degrees[1]/2 || r.Bound(k) > planted {
			t.Errorf("%v: degree %d at most, and a bound of %g for a factor at %g", degrees, top, r.Bound(k), planted)
		}
		if top := r.Top(math.MaxInt, 1e-14); top > 0 || r.Bound(k) < planted/1e3 {
			t.Errorf("%v: degree %d within 1e-14, and a bound of only %g", degrees, top, r.Bound(k))
		}
	}
	for seed := range 60 {
		polys, _ := testkit.Plant[T](testkit.Rand(seed), 0, 1+seed%5, 1+seed%7)
		r, truth := solve(polys...), testkit.NearestCommonRoot(polys, int(problem.Relative))
		clustered := r.Bound(1)
		r.of, r.trees = r.of[:1], nil
		if max(clustered, r.Bound(1)) > truth || !(r.Bound(1) > 0) {
			t.Errorf("seed %d: bounds of %g and %g for a common root at %g", seed, clustered, r.Bound(1), truth)
		}
	}
}

func TestBounds(t *testing.T) {
	t.Run("real", testBounds[float64])
	t.Run("complex", testBounds[complex128])
}

func TestAClusterCountsAsOftenAsAllHaveIt(t *testing.T) {
	for _, extra := range [][]float64{nil, testkit.Gaussian[float64](testkit.Rand(1), 150)} {
		p, q := testkit.WithRoots(0.3, 0.3, 0.3, -0.7, 2, 2), testkit.WithRoots(0.3, -0.7, -0.7, -0.7, 2, 2, -3)
		shared := 4
		if extra != nil {
			p, q, shared = testkit.Multiply(p, extra), testkit.Multiply(q, extra), shared+len(extra)-1
		}
		r := solve(p, q)
		if top := r.Top(math.MaxInt, 1e-14); top != shared {
			t.Errorf("degree %d at most, want %d", top, shared)
		}
		for side := range 2 {
			if cheap := Affordable[float64](r.Matched(side), 1e-9); cheap < shared-2 || cheap > shared+2 {
				t.Errorf("side %d: %d roots are cheap, want %d", side, cheap, shared)
			}
		}
	}
}

func TestOnlyShortPolynomialsAreAllSolved(t *testing.T) {
	for degree, want := range map[int]int{300: 2, 1000: 1} {
		polys, _ := testkit.Plant[float64](testkit.Rand(1), 0, degree, degree)
		if got := len(solve(polys...).of); got != want {
			t.Errorf("degree %d: %d are solved", degree, got)
		}
	}
}

func TestCostsAreThoseOfTheNearestCommonRoot(t *testing.T) {
	for seed := range 20 {
		rng := testkit.Rand(seed)
		polys, u := testkit.Plant[complex128](rng, 1, 4, 5)
		testkit.AddNoise(rng, polys, 1e-6)
		r, truth := solve(polys...), testkit.NearestCommonRoot(polys, int(problem.Relative))
		for _, c := range []Candidate{r.Matched(0)[0], r.Matched(1)[0], Price(r.ws, &r.ws.Keep, r.p, r.of[0])[0]} {
			if math.Abs(c.Cost/truth-1) > 0.01 || cmplx.Abs(c.Value*u[1]/u[0]+1) > 1e-3 {
				t.Errorf("seed %d: %+v, but %v costs %g", seed, c, -u[0]/u[1], truth)
			}
		}
	}
}

func TestChooseAgainstEverySubset(t *testing.T) {
	for seed := range 100 {
		rng := testkit.Rand(seed)
		candidates, total := make([]Candidate, 1+rng.IntN(6)), 0
		for j := range candidates {
			candidates[j] = Candidate{complex(float64(j+1), float64(rng.IntN(2))), float64(j) + rng.Float64(), 8 * rng.Float64()}
			total += basis.Copies[float64](candidates[j].Value)
		}
		k, least := 1+rng.IntN(total), math.Inf(1)
		for subset := range 1 << len(candidates) {
			degree, sum, spare := 0, 0.0, math.Inf(1)
			for j, c := range candidates {
				if size := basis.Copies[float64](c.Value); subset>>j&1 == 1 {
					degree, sum = degree+size, sum+float64(size)*c.Cost*c.Cost
				} else if size == 2 && subset>>j == 0 {
					spare = min(spare, c.RealCost*c.RealCost)
				}
			}
			if degree == k {
				least = min(least, sum)
			} else if degree == k-1 {
				least = min(least, sum+spare)
			}
		}
		chosen, cost := Choose[float64](testkit.Space(), candidates, k)
		for _, z := range chosen {
			k -= basis.Copies[float64](z.Z)
		}
		if k != 0 || cost*cost > least*(1+1e-12) {
			t.Errorf("seed %d: %v costs %g, and the best subset %g", seed, chosen, cost, math.Sqrt(least))
		}
	}
}

func TestNeighboursAgainstAllPairs(t *testing.T) {
	ws, points := testkit.Space(), testkit.Gaussian[complex128](testkit.Rand(1), 60)
	tree := clusters(ws, points)
	for j, gap := range spacings(ws, points) {
		_, want := nearest(ws, slices.Delete(slices.Clone(points), j, j+1), nil, points[j])
		if joined := math.Sqrt(tree[tree[j].parent].link); gap != want || math.Abs(joined/want-1) > 1e-15 {
			t.Errorf("point %d is %g from the nearest, not %g or %g", j, want, gap, joined)
		}
	}
	for i, c := range tree[:len(tree)-1] {
		if parent := tree[c.parent]; c.parent <= i || c.first < parent.first || c.first+c.size > parent.first+parent.size || c.link > parent.link {
			t.Errorf("%+v does not lie within %+v", c, parent)
		}
	}
}

// The least of a few roots' costs is seldom under a hundredth of the typical one.
func testLeastNoise[T scalar.Number](t *testing.T) {
	for seed := range 12 {
		rng, level := testkit.Rand(seed), []float64{0, 1e-11, 1e-7, 1e-4}[seed%4]
		polys, _ := testkit.Plant[T](rng, 2000, 9, 12)
		testkit.AddNoise(rng, polys, level)
		for _, f := range polys {
			for j := range f { // a change of the unit of x, which moves the roots off the unit circle
				f[j] = scalar.Scale(f[j], math.Pow(1+0.02*float64(seed%3-1), float64(j)))
			}
		}
		ws := testkit.Space()
		scaled := problem.Scale(ws, problem.Input[T]{Polys: polys, Norm: problem.Envelope})
		if noise := LeastNoise(ws, &scaled.Problem) / scaled.Unit; noise < level/100 || noise > 2*level+4*scalar.Eps {
			t.Errorf("seed %d: %g for %g", seed, noise, level)
		}
	}
}

func TestLeastNoise(t *testing.T) {
	t.Run("real", testLeastNoise[float64])
	t.Run("complex", testLeastNoise[complex128])
}
