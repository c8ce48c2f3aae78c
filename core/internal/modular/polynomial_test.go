package modular

import (
	"math"
	"slices"
	"testing"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
	"uvgcd/core/internal/work"
)

func testPlanted[T scalar.Number](t *testing.T) {
	for seed := range 50 {
		rng := testkit.Rand(seed)
		integers := func(n int) []T { // small enough for exact products
			f := make([]T, n)
			for i := range scalar.Doubles(f) {
				scalar.Doubles(f)[i] = float64(2*rng.IntN(1<<18) - 1<<18 + 1)
			}
			return f
		}
		u, set := integers(1+rng.IntN(8)), poly.Set[T]{Offsets: []int{0}}
		for range 2 + rng.IntN(3) {
			f := testkit.Multiply(u, integers(2+rng.IntN(8)))
			gain := rng.IntN(1900) - 1000
			for j := range f {
				f[j] = scalar.Ldexp(f[j], gain)
			}
			set.Data, set.Offsets = slices.Concat(set.Data, f), append(set.Offsets, len(set.Data)+len(f))
		}
		if got := degree(testkit.Space(), set); got != len(u)-1 {
			t.Errorf("seed %d: degree %d, planted %d", seed, got, len(u)-1)
		}
		set.Data[0] = scalar.Scale(set.Data[0], 1+scalar.Eps)
		if got := degree(testkit.Space(), set); got != 0 {
			t.Errorf("seed %d: degree %d after a change in the last bit", seed, got)
		}
	}
}

func TestPlantedFactors(t *testing.T) {
	t.Run("real", testPlanted[float64])
	t.Run("complex", testPlanted[complex128])
}

func TestRepeats(t *testing.T) {
	ws := testkit.Space()
	// The product has all 53 bits, so its derivative is no list of doubles.
	const odd = 1<<49 + 1
	p := testkit.Multiply([]float64{-1, 1}, []float64{-1, 1}, []float64{-1, 1}, []float64{1, 0, 0, 0, 0, 0, 0, 0, 5 * odd})
	if k := repeats(ws, p); k != 2 {
		t.Errorf("a triple root repeats %d times", k)
	}
	if p[0] += 0x1p-52; repeats(ws, p) != 0 {
		t.Error("a changed bit leaves a repeat")
	}
	if k := repeats(ws, testkit.Multiply([]complex128{1i, 3}, []complex128{1i, 3}, []complex128{-1i, 3})); k != 1 {
		t.Errorf("a complex double root repeats %d times", k)
	}
}

// degree returns the degree of the GCD of nonzero polynomials in exact
// arithmetic. With a chance of about 1e-18 it is too high.
func degree[T scalar.Number](ws *work.Space, polys poly.Set[T]) int {
	defer ws.Temp.Release(ws.Temp.Mark())
	k := Prime(0)
	var common []uint64
	for at := range polys.Count() {
		common = k.GCD(ws, common, image(ws, k, polys.At(at)))
	}
	return len(common) - 1
}

// repeats is degree for a nonzero polynomial and its derivative, whose
// coefficients need not be doubles: the degree less the number of distinct roots.
func repeats[T scalar.Number](ws *work.Space, p []T) int {
	defer ws.Temp.Release(ws.Temp.Mark())
	k := Prime(0)
	f := image(ws, k, p)
	return len(k.GCD(ws, f, k.Derivative(ws, f))) - 1
}

// image returns f·2^1126, whose coefficients are integers, modulo the prime.
func image[T scalar.Number](ws *work.Space, k Field, f []T) []uint64 {
	reduce := func(x float64) uint64 {
		fraction, exponent := math.Frexp(math.Abs(x))
		r := k.Mul(uint64(fraction*0x1p53), k.Power(2, uint64(exponent+1073)))
		if x < 0 {
			return k.Sub(0, r)
		}
		return r
	}
	g := work.Raw[uint64](&ws.Temp, len(f))
	for j, c := range f {
		re, im := scalar.Parts(c)
		g[j] = k.Add(reduce(re), k.Mul(k.I, reduce(im)))
	}
	return g
}
