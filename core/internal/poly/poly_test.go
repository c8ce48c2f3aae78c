package poly_test

import (
	"math"
	"testing"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

func testProducts[T scalar.Number](t *testing.T) {
	for seed := range 30 {
		rng, ws := testkit.Rand(seed), testkit.Space()
		a, b := testkit.Gaussian[T](rng, 1+rng.IntN(100)), testkit.Gaussian[T](rng, 1+rng.IntN(100))
		rounded := testkit.Rounded(a, b)
		got, residual := make([]T, len(rounded)), make([]T, len(rounded))
		if poly.AddProduct(ws, got, a, b); testkit.Gap(got, rounded) > 1e-12 {
			t.Errorf("seed %d: the product is off by %g", seed, testkit.Gap(got, rounded))
		}

		poly.Residual(ws, residual, a, b, rounded)
		if want, _ := testkit.Distance(rounded, a, b, make([]float64, len(rounded))); math.Abs(testkit.Norm(residual)-want) > 1e-27 {
			t.Errorf("seed %d: the residual is %g, want %g", seed, testkit.Norm(residual), want)
		}

		lag := rng.IntN(5)
		got, want := make([]T, len(b)), make([]T, len(b))
		for i := range want {
			for j, c := range a[:max(0, min(len(a), len(b)-lag-i))] {
				want[i] += scalar.Conj(c) * b[j+lag+i]
			}
		}
		if poly.AddCorrelation(ws, got, a, b, lag); testkit.Gap(got, want) > 1e-12 {
			t.Errorf("seed %d: the correlation is off by %g", seed, testkit.Gap(got, want))
		}
	}
}

func TestProducts(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		testProducts[float64](t)
		testProducts[complex128](t)
	})
}

func TestScalesAgainstGiftWrapping(t *testing.T) {
	for seed := range 50 {
		rng := testkit.Rand(seed)
		f := testkit.Gaussian[float64](rng, 1+rng.IntN(300))
		for j := 1; j < len(f); j++ {
			f[j] *= math.Pow10(rng.IntN(1+seed)) * float64(rng.IntN(2))
		}
		scales := make([]float64, len(f))
		poly.Scales(testkit.Space(), scales, f)
		for j, want := range testkit.LogScales(f, 0) {
			if math.Abs(math.Log2(scales[j])-want) > 1e-11 {
				t.Fatalf("seed %d: scale %d is %g, want %g", seed, j, scales[j], math.Exp2(want))
			}
		}
	}
}
