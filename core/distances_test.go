package core

import (
	"math"
	"slices"
	"testing"

	"uvgcd/core/internal/testkit"
)

func TestDistancesPredictTheDegree(t *testing.T) {
	for seed := range 30 {
		rng := testkit.Rand(seed)
		polys, _ := plantGaussian[float64](rng, 1+rng.IntN(4), 1+rng.IntN(4), 1+rng.IntN(4))
		addNoise(rng, polys, math.Pow(10, -1-8*rng.Float64()))
		if seed%5 == 0 {
			polys[0] = append([]float64{0, 0}, polys[0]...)
		}
		norm := Norm(seed % 3)
		distances := must(Distances(polys, &Options{Norm: norm}))
		if len(distances) != min(len(polys[0]), len(polys[1])) || distances[0] != 0 || !slices.IsSorted(distances) {
			t.Fatalf("seed %d: %v", seed, distances)
		}
		for k := 1; k < len(distances); k++ {
			above, below := &Options{Tol: 1.02 * distances[k], Norm: norm}, &Options{Tol: 0.98 * distances[k], Norm: norm}
			if must(GCD(polys, above)).Degree() < k || must(GCD(polys, below)).Degree() >= k {
				t.Errorf("seed %d: the degree does not reach %d at %g", seed, k, distances[k])
			}
		}
	}
}

func TestPinsCanRuleOutADegree(t *testing.T) {
	pins := []float64{math.Inf(1), math.Inf(1), math.Inf(1)}
	got := must(Distances([][]float64{{2, 3, 1}, {3, 4, 1}}, &Options{Weights: [][]float64{pins, pins}}))
	if !slices.Equal(got, []float64{0, 0, math.Inf(1)}) {
		t.Errorf("got %v", got)
	}
}

func TestAutoTolFindsThePlantedDegree(t *testing.T) {
	testkit.SkipIfShort(t)
	for _, name := range []string{"measured", "printed", "gaussian"} {
		found := 0
		for seed := range 100 {
			polys, u, opts := families[name](testkit.Rand(seed))
			if must(GCD(polys, &Options{AutoTol: true, Norm: opts.orDefault().Norm})).Degree() == len(u)-1 {
				found++
			}
		}
		if t.Logf("%s: %d of 100", name, found); found < 95 {
			t.Errorf("%s: only %d of 100", name, found)
		}
	}
}

func TestAutoTolOnLargeProblems(t *testing.T) {
	for seed, c := range [][2]int{{100, 0}, {100, 3}, {100, 50}, {400, 200}, {400, 398}} {
		rng, n, k := testkit.Rand(seed), c[0], c[1]
		polys, u := plantGaussian[float64](rng, k, n-k, n-k)
		addNoise(rng, polys, 1e-8)
		expectGCD(t, k, polys, u, 1e-4, &Options{AutoTol: true, Norm: Relative})
	}
}

// Below the true degree σ_min sinks out of the structured engine's sight, and the
// budget leaves no room for the other engine.
func TestLongNoisySignal(t *testing.T) {
	testkit.SkipIfShort(t)
	rng := testkit.Rand(1)
	polys, u := plantGaussian[float64](rng, 3000, 20, 20)
	addNoise(rng, polys, 1e-6)
	r := must(GCD(polys, &Options{AutoTol: true, Norm: Relative, MemoryLimit: 32 << 20}))
	if e := testkit.Error(r.U, u); e > 1e-4 {
		t.Errorf("degree %d, error %g", r.Degree(), e)
	}
}

// The direct fits below the true degree are poor, and must not make a gap of their own.
func TestAutoTolIsNotFooledBelowTheTrueDegree(t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		polys, _ := plantGaussian[float64](rng, 30, 50, 50)
		addNoise(rng, polys, 1e-8)
		for i := range polys { // one root is common to within 1e-9, which is more than rounding
			polys[i] = testkit.Multiply(polys[i], []float64{1 + 1e-9*float64(i), 1})
		}
		if r := must(GCD(polys, &Options{AutoTol: true, Norm: Relative})); r.Degree() != 31 {
			t.Errorf("seed %d: degree %d at %g", seed, r.Degree(), r.Distance)
		}
	}
}

func TestAutoTolLooksPastRootsAtZero(t *testing.T) {
	rng := testkit.Rand(1)
	polys, u := plantGaussian[float64](rng, 3, 4, 4)
	addNoise(rng, polys, 1e-7)
	x := []float64{0, 1}
	polys = [][]float64{testkit.Multiply(x, polys[0]), testkit.Multiply(x, polys[1])}
	expectGCD(t, "", polys, testkit.Multiply(x, u), 1e-4, &Options{AutoTol: true})
}

// Two factors are planted, a small one under a larger one that is noisier. The
// steps in the distance are then known, and auto must take the more significant.
func TestAutoTolFollowsTheDistances(t *testing.T) {
	for seed := range 20 {
		for _, c := range []struct {
			inner, outer float64
			want         int
		}{{1e-10, 1e-8, 9}, {1e-14, 3e-3, 4}, {1, 1, 0}} {
			rng := testkit.Rand(seed)
			polys, _ := plantGaussian[float64](rng, 5, 3, 4)
			addNoise(rng, polys, c.outer)
			u := testkit.Gaussian[float64](rng, 5)
			polys = [][]float64{testkit.Multiply(u, polys[0]), testkit.Multiply(u, polys[1])}
			addNoise(rng, polys, c.inner)
			if got := must(GCD(polys, &Options{AutoTol: true, Norm: Relative})).Degree(); got != c.want {
				t.Errorf("seed %d, %+v: degree %d", seed, c, got)
			}
		}
	}
}
