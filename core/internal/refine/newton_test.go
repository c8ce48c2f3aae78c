package refine

import (
	"math"
	"slices"
	"testing"

	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// refineFrom refines the start u, which is in the problem's own units.
func refineFrom[T scalar.Number](in problem.Input[T], u []T, goal Goal) (Fit[T], *problem.Scaled[T]) {
	ws := testkit.Space()
	scaled := problem.Scale(ws, in)
	var r Refiner[T]
	r.Reset(ws, &scaled.Problem, true)
	x := poly.NewSet[T](&ws.Keep, scaled.Layout(&ws.Keep, len(u)-1))
	copy(x.Data, u)
	r.FitCofactors(x)
	return r.Refine(x, goal), &scaled
}

func testExactData[T scalar.Number](t *testing.T) {
	for seed := range 20 {
		rng := testkit.Rand(seed)
		polys, u := testkit.Plant[T](rng, 1+rng.IntN(30), 1+rng.IntN(30), 1+rng.IntN(30))
		start := slices.Clone(u)
		testkit.AddNoise(rng, [][]T{start}, 1e-4)
		fit, _ := refineFrom(problem.Input[T]{Polys: polys, Norm: problem.Relative}, start, Goal{})
		if e := testkit.Error(fit.X.At(0), u); fit.Status != newton.Converged || !fit.Within(0) || e > 1e-12 {
			t.Errorf("seed %d: status %d at %g, with an error of %g", seed, fit.Status, fit.Distance, e)
		}
	}
}

func TestExactDataIsFittedToRounding(t *testing.T) {
	t.Run("real", testExactData[float64])
	t.Run("complex", testExactData[complex128])
}

// A common root's distance has a closed form, whose minimum a distant fit must reach.
func TestDistantFitsReachTheMinimum(t *testing.T) {
	for seed := range 40 {
		rng := testkit.Rand(seed)
		polys, u := testkit.Plant[float64](rng, 1, 3, 4)
		testkit.AddNoise(rng, polys, 0.3)
		fit, _ := refineFrom(problem.Input[float64]{Polys: polys, Norm: problem.Relative}, u, Goal{})
		cost, root := testkit.RootCost(polys, int(problem.Relative)), -fit.X.Data[0]/fit.X.Data[1]
		least := math.Inf(1)
		for step := 1e-7; step < 1e-2; step *= 2 {
			least = min(least, cost(complex(root*(1+step), 0)), cost(complex(root*(1-step), 0)))
		}
		if fit.Status == newton.Failed || math.Abs(fit.Distance/least-1) > 2e-9 {
			t.Errorf("seed %d: status %d at %.12g, and the minimum is %.12g", seed, fit.Status, fit.Distance, least)
		}
	}
}

func TestStatuses(t *testing.T) {
	rng := testkit.Rand(1)
	polys, u := testkit.Plant[float64](rng, 5, 6, 7)
	testkit.AddNoise(rng, polys, 1e-6)
	testkit.AddNoise(rng, [][]float64{u}, 1e-3)
	in := problem.Input[float64]{Polys: polys, Norm: problem.Relative}
	full, _ := refineFrom(in, u, Goal{})
	for _, c := range []struct {
		tol  float64
		want newton.Status
	}{{full.Distance, newton.Converged}, {full.Distance / 2, newton.Converged}, {full.Distance / 10, newton.Abandoned}} {
		fit, _ := refineFrom(in, u, Goal{Goal: newton.Goal{Tol: c.tol, Negligible: 0.04}})
		if fit.Status != c.want || math.Abs(fit.Predicted/full.Distance-1) > 0.05 {
			t.Errorf("within %g: status %d, and %g is predicted for %g", c.tol, fit.Status, fit.Predicted, full.Distance)
		}
	}
	pins := []float64{math.Inf(1), math.Inf(1)}
	pinned := problem.Input[float64]{Polys: [][]float64{{1, 1}, {2, 1}}, Weights: [][]float64{pins, pins}}
	for _, c := range []struct {
		in problem.Input[float64]
		u  []float64
	}{{in, []float64{0, 0}}, {in, []float64{math.NaN(), 1}}, {pinned, []float64{1.5, 1}}} {
		if fit, _ := refineFrom(c.in, c.u, Goal{Goal: newton.Goal{Tol: math.Inf(1)}}); fit.Status != newton.Failed || fit.Within(math.Inf(1)) {
			t.Errorf("from %v: status %d at %g", c.u, fit.Status, fit.Distance)
		}
	}
}

// Where heavy rows cannot all be met, they take their share by their true weights.
func TestHeavyRowsThatCannotBeMet(t *testing.T) {
	for _, weight := range []float64{1e3, 1e9, 1e15} {
		heavy := []float64{weight, weight}
		fit, scaled := refineFrom(problem.Input[float64]{
			Polys: [][]float64{{1, 1}, {2, 1}, {3, 1, 1}, {1, 2, 1}}, Weights: [][]float64{heavy, {1, 1}, {1, 1, 1}, {1, 1, 1}},
		}, []float64{1.5, 1}, Goal{})
		// The root stays at -1, where the others have the values 1, 3 and 0.
		if got, want := scaled.CallerDistance(fit.Distance), math.Sqrt(1.0/2+9.0/3); math.Abs(got/want-1) > 1e-4 {
			t.Errorf("weight %g: the distance is %g, want %g", weight, got, want)
		}
	}
	fit, scaled := refineFrom(problem.Input[float64]{Polys: [][]float64{{1e30, 0, 1e30}, {1, 1, 1}}, Norm: problem.Absolute}, []float64{0.1, 1}, Goal{})
	if got := scaled.CallerDistance(fit.Distance); !(got > 0.99e30 && got < 1.16e30) {
		t.Errorf("a real root of 1e30·(x² + 1) costs %g", got)
	}
}
