package gcd

import (
	"math"
	"slices"
	"testing"

	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/testkit"
)

func open(norm problem.Norm, polys ...[]float64) *Solver[float64] {
	s := new(Solver[float64])
	s.Reset(testkit.Space(), problem.Input[float64]{Polys: polys, Norm: norm})
	return s
}

func timesPower(zeros int, f []float64) []float64 { return append(make([]float64, zeros), f...) }

// One polynomial has exact roots at 0, and the other has dust there instead.
func TestDustBecomesRootsAtZero(t *testing.T) {
	for _, zeros := range []int{1, 3, 30} {
		rng := testkit.Rand(zeros)
		polys, u := testkit.Plant[float64](rng, 2, 3, 4)
		dusty := timesPower(zeros, polys[1])
		for j := range zeros {
			dusty[j] = 1e-14 * rng.NormFloat64()
		}
		s := open(problem.Relative, timesPower(zeros, polys[0]), dusty)
		for name, solve := range map[string]func() *Result[float64]{
			"Within": func() *Result[float64] { return s.Within(1e-12) },
			"Judged": func() *Result[float64] { return s.Judged(1e-12) },
			"Auto":   func() *Result[float64] { return s.Auto(false) },
		} {
			if r := solve(); len(r.U) != zeros+3 || slices.Max(r.U[:zeros]) != 0 || testkit.Error(r.U[zeros:], u) > 1e-12 || !r.Clear {
				t.Errorf("%s with %d roots at 0: %v", name, zeros, r)
			}
		}
	}
}

// The next degree may come of one more root at 0, or of one more root elsewhere.
func TestLowerBoundCoversEveryNumberOfRootsAtZero(t *testing.T) {
	for seed := range 40 {
		rng := testkit.Rand(seed)
		polys, _ := testkit.Plant[float64](rng, rng.IntN(3), 1+rng.IntN(3), 1+rng.IntN(3))
		polys[0], polys[1] = timesPower(1+rng.IntN(3), polys[0]), testkit.Multiply(polys[1], []float64{math.Pow10(-rng.IntN(9)), 1})
		s := open(problem.Norm(seed%3), polys...)
		r := *s.Within(1e-12)
		next := append(s.Distances(nil), math.Inf(1))[len(r.U)]
		if !(r.LowerBound > 1e-12 && r.LowerBound <= next) {
			t.Errorf("seed %d: the bound is %g, and the next degree lies at %g", seed, r.LowerBound, next)
		}
	}
}

// Giving up the lowest coefficients is no part of the nearest factor here, though it is within reach.
func TestOfDegreeWeighsTheRootsAtZero(t *testing.T) {
	u := testkit.WithRoots(1.0, 2, 3)
	r := open(problem.Relative, timesPower(3, u), testkit.Multiply(u, []float64{1e-6, 1e-6, 1e-6, 1})).OfDegree(3)
	if testkit.Error(r.U, u) > 1e-12 {
		t.Errorf("degree 3 gives %v", r.U)
	}
	r = open(problem.Relative, timesPower(3, u), testkit.Multiply(u, []float64{1e-6, 1e-6, 1e-6, 1})).OfDegree(5)
	if len(r.U) != 6 || r.U[0] != 0 || r.Distance > 1e-6 {
		t.Errorf("degree 5 gives %v at %g", r.U, r.Distance)
	}
}

func TestManyRootsAtZeroCostFewSearches(t *testing.T) {
	work := func(zeros int) int {
		polys, _ := testkit.Plant[float64](testkit.Rand(1), 0, 40, 40)
		ws, meter := testkit.MeteredSpace()
		var s Solver[float64]
		s.Reset(ws, problem.Input[float64]{Polys: [][]float64{timesPower(zeros, polys[0]), append(slices.Repeat([]float64{1e-15}, zeros), polys[1]...)}, Norm: problem.Relative})
		s.OfDegree(zeros + 1)
		return meter.Polls
	}
	if few, many := work(8), work(80); many > 3*few {
		t.Errorf("%d units of work, against %d", many, few)
	}
}
