package refine_test

import (
	"math"
	"slices"
	"testing"

	"uvgcd/core/internal/gcd"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/testkit"
)

func TestIntegerFactorsComeBackExactlyWithTheirZeros(t *testing.T) {
	var s gcd.Solver[float64]
	for seed := range 1000 {
		rng := testkit.Rand(seed)
		monic := func() []float64 {
			f := testkit.Gaussian[float64](rng, 2+rng.IntN(12))
			for j, c := range f {
				f[j] = math.Round(9 * c)
			}
			f[0], f[len(f)-1] = math.Abs(f[0])+1, 1
			return f
		}
		u := monic()
		s.Reset(testkit.Space(), problem.Input[float64]{Polys: [][]float64{testkit.Multiply(u, monic()), testkit.Multiply(u, monic())}, Norm: problem.Norm(seed % 3)})
		if r := s.Within(1e-12); len(r.U) < len(u) || r.Distance != 0 || len(r.U) == len(u) && !slices.Equal(r.U, u) {
			t.Errorf("seed %d: u is %v at the distance %g, want %v", seed, r.U, r.Distance, u)
		}
	}
}
