package search

import (
	"math"
	"math/rand/v2"

	"uvgcd/core/internal/testkit"
)

type generator func(rng *rand.Rand) (polys [][]float64, u []float64)

// noisy plants a Gaussian factor of the first degree, beside cofactors of the others.
func noisy(level float64, degrees ...int) generator {
	return withNoise(level, func(rng *rand.Rand) ([][]float64, []float64) {
		return testkit.Plant[float64](rng, degrees[0], degrees[1:]...)
	})
}

func withNoise(level float64, generate generator) generator {
	return func(rng *rand.Rand) ([][]float64, []float64) {
		polys, u := generate(rng)
		testkit.AddNoise(rng, polys, level)
		return polys, u
	}
}

// withFactors multiplies each polynomial by its own factor.
func withFactors(generate generator, shared []float64, factors ...[]float64) generator {
	return func(rng *rand.Rand) ([][]float64, []float64) {
		polys, u := generate(rng)
		for i, f := range factors {
			polys[i] = testkit.Multiply(polys[i], f)
		}
		return polys, testkit.Multiply(u, shared)
	}
}

// withNearMiss gives a pair two roots that differ by a gap.
func withNearMiss(gap float64, generate generator) generator {
	return withFactors(generate, []float64{1}, []float64{0.9, 1}, []float64{0.9 + gap, 1})
}

// products makes a pair from a factor and two cofactors that one function draws.
func products(k, n int, draw func(rng *rand.Rand, degree int) []float64) generator {
	return func(rng *rand.Rand) ([][]float64, []float64) {
		u := draw(rng, k)
		return [][]float64{testkit.Multiply(u, draw(rng, n)), testkit.Multiply(u, draw(rng, n))}, u
	}
}

// decaying has Gaussian coefficients that fall by e^rate from first to last.
func decaying(rate float64, k, n int) generator {
	return products(k, n, func(rng *rand.Rand, degree int) []float64 {
		f := testkit.Gaussian[float64](rng, degree+1)
		for j := range f {
			f[j] *= math.Exp(-rate * float64(j) / float64(degree))
		}
		return f
	})
}

// realRoots has its roots uniform between two numbers.
func realRoots(lo, hi float64, k, n int) generator {
	return products(k, n, func(rng *rand.Rand, degree int) []float64 {
		roots := make([]float64, degree)
		for j := range roots {
			roots[j] = lo + (hi-lo)*rng.Float64()
		}
		return testkit.WithRoots(roots...)
	})
}

func ladder(n int) generator {
	return func(rng *rand.Rand) ([][]float64, []float64) { return testkit.Ladder(rng, n, 2) }
}

func flexible(n int) generator {
	return func(rng *rand.Rand) ([][]float64, []float64) { return testkit.Flexible(rng, n) }
}

func crowded(n int) generator {
	return func(rng *rand.Rand) ([][]float64, []float64) { return testkit.Crowded(rng, n) }
}

// opposed has a factor with roots near 1 and cofactors with roots near -1 and -2, whose products cancel heavily.
func opposed(n int) generator {
	return func(rng *rand.Rand) ([][]float64, []float64) {
		near := func(centre float64) []float64 {
			roots := make([]float64, n)
			for j := range roots {
				roots[j] = centre * (1 + 0.4*rng.Float64())
			}
			return testkit.WithRoots(roots...)
		}
		u := near(1)
		return [][]float64{testkit.Multiply(u, near(-1)), testkit.Multiply(u, near(-2))}, u
	}
}
