package division

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// A filter gives the tap at t in (0, 1), of m. Some then get a multiple zero on the unit circle.
type filter struct {
	name       string
	tap        func(rng *rand.Rand, t, m float64) float64
	zeros      int
	isSingular bool // in doubles
}

func gaussian(rng *rand.Rand, _, _ float64) float64 { return rng.NormFloat64() }

var filters = []filter{
	{name: "random", tap: gaussian},
	{name: "double zero", tap: gaussian, zeros: 2},
	{name: "fourfold zero", tap: gaussian, zeros: 4},
	{name: "boxcar", tap: func(*rand.Rand, float64, float64) float64 { return 1 }},
	{name: "Hann", tap: func(_ *rand.Rand, t, _ float64) float64 { return 1 - math.Cos(2*math.Pi*t) }},
	{name: "echo", tap: func(rng *rand.Rand, t, _ float64) float64 { return rng.NormFloat64() * math.Exp(-12*t) }},
	{name: "low pass", tap: func(_ *rand.Rand, t, m float64) float64 {
		x := 0.7*m*(t-0.5) + 0.1
		return math.Sin(x) / x * (0.54 - 0.46*math.Cos(2*math.Pi*t))
	}},
	{name: "twelvefold zero", tap: gaussian, zeros: 12, isSingular: true},
	{name: "bell", tap: func(_ *rand.Rand, t, _ float64) float64 { return math.Exp(-200 * (t - 0.5) * (t - 0.5)) }, isSingular: true},
}

// taps returns m or more. Complex ones have their zeros turned round the circle.
func taps[T scalar.Number](rng *rand.Rand, f filter, m int) []T {
	h := make([]float64, m)
	for j := range h {
		h[j] = f.tap(rng, float64(j+1)/float64(m+1), float64(m))
	}
	for range f.zeros {
		h = testkit.Multiply(h, []float64{1, 1})
	}
	u, turn := make([]T, len(h)), float64(scalar.Width[T]()-1)*rng.Float64()
	for j, c := range h {
		u[j] = scalar.New[T](scalar.Parts(cmplx.Rect(c, turn*float64(j))))
	}
	return u
}

func testLongAgainstQR[T scalar.Number](t *testing.T) {
	seeds := 6 * len(filters)
	if testing.Short() {
		seeds /= 3
	}
	for seed := range seeds {
		rng, ws, f, variant := testkit.Rand(seed), testkit.DirtySpace(), filters[seed%len(filters)], seed/len(filters)
		noise, isWeighted := []float64{0, 1e-6, 1}[variant%3], variant%2 == 1 && !f.isSingular
		u, truth := taps[T](rng, f, 20+rng.IntN(130)), testkit.Gaussian[T](rng, 1+rng.IntN(1+rng.IntN(1200)))
		p := testkit.Multiply(u, truth)
		level := noise * testkit.Norm(p) / math.Sqrt(float64(len(p)))
		for j, c := range testkit.Gaussian[T](rng, len(p)) {
			p[j] += scalar.Scale(c, level)
		}
		weight := make([]float64, len(p))
		if poly.Fill(weight, testkit.Norm(p)); isWeighted {
			poly.Scales(ws, weight, p)
		}
		for j, scale := range weight {
			weight[j] = 1 / scale
		}

		var l long[T]
		got, want := make([]T, len(truth)), make([]T, len(truth))
		if !l.fit(ws, got, p, u, weight, mostSteps) {
			t.Errorf("seed %d, %s: no solution", seed, f.name)
			continue
		}
		Fit(ws, want, p, u, weight)
		s, r, misfit := system[T]{ws: ws, a: u, c: p, split: len(got), weight: weight}, make([]T, len(p)), make([]T, len(p))
		least, distance := s.distance(r, want), s.distance(r, got)
		// Rounding a solution moves its product by up to this, and so does the floor.
		rounding := scalar.Eps * (testkit.Norm(u)*testkit.Norm(got)*poly.LeastPositive(weight) + 1)
		if f.isSingular {
			least = max(least, s.distance(misfit, truth))
		}
		if !(distance <= least*(1+1e-12)+4*rounding) {
			t.Errorf("seed %d, %s: the distance is %g, and QR's is %g", seed, f.name, distance, least)
		}
		// The two agree far better than either agrees with the truth.
		if gap, miss := testkit.Gap(got, want), testkit.Gap(want, truth); !f.isSingular && !(gap <= miss*map[bool]float64{true: 4, false: 1e-5}[noise == 0]+1e-15*testkit.Norm(want)) {
			t.Errorf("seed %d, %s: %g from QR's solution, which is %g from the truth", seed, f.name, gap, miss)
		}
		if l.misfit(misfit, got); !(testkit.Gap(misfit, r) <= 1e-12*testkit.Norm(r)+1e-26*testkit.Norm(u)*testkit.Norm(got)) {
			t.Errorf("seed %d, %s: the residual is off by %g", seed, f.name, testkit.Gap(misfit, r))
		}
	}
}

func TestLongAgainstQR(t *testing.T) {
	t.Run("real", testLongAgainstQR[float64])
	t.Run("complex", testLongAgainstQR[complex128])
}
