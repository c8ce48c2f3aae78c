package testkit

import (
	"math"
	"math/rand/v2"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Plant returns random multiples of a random u, given the degrees of u and of the cofactors.
func Plant[T scalar.Number](rng *rand.Rand, degree int, cofactors ...int) (polys [][]T, u []T) {
	u = Gaussian[T](rng, degree+1)
	for _, d := range cofactors {
		polys = append(polys, Multiply(u, Gaussian[T](rng, d+1)))
	}
	return polys, u
}

// AddNoise moves each polynomial by so much of its norm, in a random direction.
func AddNoise[T scalar.Number](rng *rand.Rand, polys [][]T, level float64) {
	for _, f := range polys {
		noise := Gaussian[T](rng, len(f))
		size := level * Norm(f) / Norm(noise)
		for j, c := range noise {
			f[j] += scalar.Scale(c, size)
		}
	}
}

// WithRoots returns the monic polynomial with the given roots, rounded once.
func WithRoots[T scalar.Number](roots ...T) []T {
	factors := make([][]T, len(roots))
	for i, z := range roots {
		factors[i] = []T{-z, 1}
	}
	return Rounded(factors...)
}

// deal shuffles factors among u and the cofactors of so many polynomials, in equal numbers.
func deal(rng *rand.Rand, factors [][]float64, count int) (polys [][]float64, u []float64) {
	rng.Shuffle(len(factors), func(i, j int) { factors[i], factors[j] = factors[j], factors[i] })
	each := len(factors) / (count + 1)
	u = Rounded(factors[:each]...)
	for i := 1; i <= count; i++ {
		polys = append(polys, Multiply(u, Rounded(factors[i*each:][:each]...)))
	}
	return polys, u
}

// Flexible returns a pair of degree n, a multiple of 4, with lightly damped modes
// over 2.6 decades. Half of them are shared.
func Flexible(rng *rand.Rand, n int) (polys [][]float64, u []float64) {
	factors := make([][]float64, 3*n/4)
	for i := range factors {
		f := 0.05 * math.Pow(400, float64(i)/float64(len(factors)-1))
		factors[i] = []float64{f * f, (0.02 + 0.18*rng.Float64()) * f, 1}
	}
	return deal(rng, factors, 2)
}

// Ladder returns polynomials of even degree n with real poles over six decades,
// as in an RC ladder. Half of them are shared.
func Ladder(rng *rand.Rand, n, count int) (polys [][]float64, u []float64) {
	factors := make([][]float64, (count+1)*n/2)
	for i := range factors {
		factors[i] = []float64{math.Pow(10, 6*float64(i)/float64(len(factors)-1)-3), 1}
	}
	return deal(rng, factors, count)
}

// Crowded returns a pair of even degree n with roots uniform in [-1, 1]. Half of
// them are shared, and from about degree 30 no degree is clear-cut.
func Crowded(rng *rand.Rand, n int) (polys [][]float64, u []float64) {
	factors := make([][]float64, 3*n/2)
	for i := range factors {
		factors[i] = []float64{2*rng.Float64() - 1, 1}
	}
	return deal(rng, factors, 2)
}

// A Meter counts work, in units of about a million operations. Unlike a time, it
// is the same on every run.
type Meter struct{ Polls int }

// Poll implements work.Poller.
func (m *Meter) Poll() error {
	m.Polls++
	return nil
}

// MeteredSpace returns a Space whose work is counted.
func MeteredSpace() (*work.Space, *Meter) {
	ws, meter := new(work.Space), new(Meter)
	ws.Start(1<<32, meter)
	return ws, meter
}
