package core

import (
	"math/rand/v2"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// newTestSolver returns a Solver, held to the orthogonal engine if asked.
func newTestSolver[T Number](orthogonal bool) *Solver[T] {
	s := &Solver[T]{state: newState[T]()}
	s.state.gcd.Search.OrthogonalOnly = orthogonal
	return s
}

// plantGaussian returns random multiples of a random u, given the degrees of u and of the cofactors.
func plantGaussian[T Number](rng *rand.Rand, degree int, cofactors ...int) (polys [][]T, u []T) {
	u = testkit.Gaussian[T](rng, degree+1)
	for _, d := range cofactors {
		polys = append(polys, testkit.Multiply(u, testkit.Gaussian[T](rng, d+1)))
	}
	return polys, u
}

// addNoise moves each polynomial by so much of its norm, in a random direction.
func addNoise[T Number](rng *rand.Rand, polys [][]T, level float64) {
	for _, f := range polys {
		noise := testkit.Gaussian[T](rng, len(f))
		size := level * testkit.Norm(f) / testkit.Norm(noise)
		for j, c := range noise {
			f[j] += scalar.Scale(c, size)
		}
	}
}
