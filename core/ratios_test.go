package core

import (
	"math/cmplx"
	"slices"
	"testing"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

func evaluate[T Number](f []T, x complex128) (value complex128) {
	for _, c := range slices.Backward(f) {
		value = value*x + scalar.Complex(c)
	}
	return value
}

const probe = 0.37 + 0.61i

func testCancel[T Number](t *testing.T) {
	for seed := range 30 {
		rng := testkit.Rand(seed)
		zeros, poles := rng.IntN(6), rng.IntN(6)
		polys, _ := plantGaussian[T](rng, rng.IntN(6), zeros, poles)
		num, den, err := Cancel(polys[0], polys[1], nil)
		if err != nil || len(num) != zeros+1 || len(den) != poles+1 || den[poles] != 1 {
			t.Fatalf("seed %d: %v / %v, %v", seed, num, den, err)
		}
		if ratio := evaluate(num, probe) / evaluate(den, probe) * evaluate(polys[1], probe) / evaluate(polys[0], probe); cmplx.Abs(ratio-1) > 1e-11 {
			t.Errorf("seed %d: the value changed by the factor %v", seed, ratio)
		}
	}
}

func TestCancelKeepsTheRatio(t *testing.T) { eachType(t, testCancel[float64], testCancel[complex128]) }

func testLCM[T Number](t *testing.T) {
	for seed := range 30 {
		rng := testkit.Rand(seed)
		polys, want := [][]T{{2}, {3}, {5}, {7}}, []T{1}
		for range 6 {
			factor, owners := testkit.Gaussian[T](rng, 2+rng.IntN(3)), 1+rng.IntN(15)
			want = testkit.Multiply(want, factor)
			for i := range polys {
				if owners>>i&1 == 1 {
					polys[i] = testkit.Multiply(polys[i], factor)
				}
			}
		}
		got := must(LCM(polys, nil))
		slices.Reverse(polys)
		if got[len(got)-1] != 1 || testkit.Error(got, want) > 1e-10 || !slices.Equal(got, must(LCM(polys, nil))) {
			t.Errorf("seed %d: got %v, want a multiple of %v", seed, got, want)
		}
	}
	if got := must(LCM([][]T{{0, 0}, {1, 1}}, nil)); !slices.Equal(got, []T{0}) {
		t.Errorf("the multiple of 0 is %v", got)
	}
}

func TestLCM(t *testing.T) { eachType(t, testLCM[float64], testLCM[complex128]) }

func testPartialFractions[T Number](t *testing.T) {
	for seed := range 40 {
		rng := testkit.Rand(seed)
		den := []T{3}
		for _, factor := range [][]T{{0, 1}, {2, 1}, {5, 2, 1}, {scalar.New[T](-1.5, 1), 1}} {
			den = testkit.Multiply(append(slices.Repeat([][]T{factor}, rng.IntN(4)), den)...)
		}
		num := testkit.Gaussian[T](rng, 1+rng.IntN(18))
		e := must(PartialFractions(num, den, nil))
		sum := evaluate(e.Polynomial, probe)
		size := cmplx.Abs(sum)
		for i, pole := range e.Poles {
			for j, r := range e.Residues[i] {
				term := r / cmplx.Pow(probe-pole, complex(float64(j+1), 0))
				sum, size = sum+term, size+cmplx.Abs(term)
				if mirror := slices.Index(e.Poles, cmplx.Conj(pole)); !scalar.IsComplex[T]() && e.Residues[mirror][j] != cmplx.Conj(r) {
					t.Errorf("seed %d: the residues at %v are not symmetric", seed, pole)
				}
			}
		}
		if want := evaluate(num, probe) / evaluate(den, probe); len(e.Poles) > 5 || cmplx.Abs(sum-want) > 1e-13*size {
			t.Errorf("seed %d: poles %v give %v, want %v", seed, e.Poles, sum, want)
		}
	}
}

func TestPartialFractionsAddUp(t *testing.T) {
	eachType(t, testPartialFractions[float64], testPartialFractions[complex128])
}

func TestResiduesFarFromUnitScale(t *testing.T) {
	// x³/(x - a)² = x + 2a + 3a²/(x - a) + a³/(x - a)², here times 1e-300.
	const a = 1e120
	e := must(PartialFractions([]float64{0, 0, 0, 1e-300}, []float64{a * a, -2 * a, 1}, nil))
	if r := e.Residues[0]; cmplx.Abs(r[0]/3e-60-1) > 1e-14 || cmplx.Abs(r[1]/1e60-1) > 1e-14 {
		t.Errorf("got %v", e)
	}
}
