package modular

import (
	"slices"
	"testing"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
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
		if got := Degree(testkit.Space(), set); got != len(u)-1 {
			t.Errorf("seed %d: degree %d, planted %d", seed, got, len(u)-1)
		}
		set.Data[0] = scalar.Scale(set.Data[0], 1+scalar.Eps)
		if got := Degree(testkit.Space(), set); got != 0 {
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
	if k := Repeats(ws, p); k != 2 {
		t.Errorf("a triple root repeats %d times", k)
	}
	if p[0] += 0x1p-52; Repeats(ws, p) != 0 {
		t.Error("a changed bit leaves a repeat")
	}
	if k := Repeats(ws, testkit.Multiply([]complex128{1i, 3}, []complex128{1i, 3}, []complex128{-1i, 3})); k != 1 {
		t.Errorf("a complex double root repeats %d times", k)
	}
}
