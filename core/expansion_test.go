package core

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// impulseResponse runs the filter b/a on a unit impulse.
func impulseResponse[T Number](b, a []T, length int) []T {
	h := append(slices.Clone(b), make([]T, length)...)[:length]
	for n := range h {
		for j := 1; j < len(a) && j <= n; j++ {
			h[n] -= a[j] * h[n-j]
		}
		h[n] /= a[0]
	}
	return h
}

func testPartialFractionsZ[T Number](t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		a, distinct := []T{3}, 0
		for _, factor := range [][]T{{1, -1}, {1, 0.5}, {1, -0.6, 0.73}, {1, scalar.New[T](1.2, 0.5)}} {
			m := rng.IntN(4)
			a, distinct = testkit.Multiply(append(slices.Repeat([][]T{factor}, m), a)...), distinct+min(m, 1)*(len(factor)-1)
		}
		b := append(make([]T, rng.IntN(3)), testkit.Gaussian[T](rng, 1+rng.IntN(len(a)+3))...)
		delay := make([]T, rng.IntN(2))
		e := must(PartialFractionsZ(slices.Concat(delay, b), slices.Concat(delay, a, delay), nil))
		if len(e.Poles) != distinct || len(e.Polynomial) != max(1, len(b)-len(a)+1) {
			t.Fatalf("seed %d: got %v", seed, e)
		}
		// The response of 1/(1 - p/z)^(j+1) is C(n+j, j)·p^n.
		for n, want := range impulseResponse(b, a, 20) {
			sum := scalar.Complex(append(slices.Clone(e.Polynomial), make([]T, 20)...)[n])
			size := cmplx.Abs(sum)
			for i, pole := range e.Poles {
				response := cmplx.Pow(pole, complex(float64(n), 0))
				for j, r := range e.Residues[i] {
					sum, size = sum+r*response, size+cmplx.Abs(r*response)
					response *= complex(float64(n+j+1)/float64(j+1), 0)
				}
			}
			if cmplx.Abs(sum-scalar.Complex(want)) > 1e-11*size {
				t.Errorf("seed %d: sample %d is %v, want %v", seed, n, sum, want)
			}
		}
		if got, want := e.At(1/probe), evaluate(b, probe)/evaluate(a, probe); cmplx.Abs(got/want-1) > 1e-8 {
			t.Errorf("seed %d: the value is %v, want %v", seed, got, want)
		}
	}
}

func TestPartialFractionsZGiveTheImpulseResponse(t *testing.T) {
	eachType(t, testPartialFractionsZ[float64], testPartialFractionsZ[complex128])
}

func TestExpansionAt(t *testing.T) {
	num, den := []float64{1, -2, 0, 3, 1, 4}, testkit.Multiply([]float64{1, 2, 1}, []float64{5, 2, 1})
	e := must(PartialFractions(num, den, nil))
	for _, x := range []complex128{probe, 0, -7, 100i} {
		if got, want := e.At(x), evaluate(num, x)/evaluate(den, x); cmplx.Abs(got/want-1) > 1e-13 || imag(x) == 0 && imag(got) != 0 {
			t.Errorf("at %v: got %v, want %v", x, got, want)
		}
	}
	inf := complex(math.Inf(1), 0)
	filter := &Expansion[float64]{Poles: []complex128{0.5, 2}, Residues: [][]complex128{{1, 2}, {0}}, Polynomial: []float64{4}, InverseZ: true}
	proper := &Expansion[complex128]{Poles: []complex128{1i}, Residues: [][]complex128{{1}}}
	for i, c := range [][2]complex128{
		{e.At(-1), inf}, {e.At(inf), inf}, {proper.At(inf), 0}, {proper.At(0), 1i},
		{filter.At(1), 14}, {filter.At(0), 4}, {filter.At(inf), 7}, {filter.At(0.5), inf}, {filter.At(2), 4 + 4.0/3 + 32.0/9},
		{must(PartialFractionsZ([]float64{0, 1}, []float64{1}, nil)).At(0), inf},
		{must(PartialFractionsZ([]float64{0}, []float64{0, 1, 1}, nil)).At(3), 0},
	} {
		if c[0] != c[1] && !(cmplx.Abs(c[0]-c[1]) < 1e-14) {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
}

func TestMergedPolesExpandTheRatioThatHasThem(t *testing.T) {
	num, den := []float64{1, 2, 3, 4, 5}, testkit.WithRoots(0.5, 0.502, -0.25)
	for to, pole := range map[MergeTo]float64{ToMean: 0.501, ToMin: 0.5, ToMax: 0.502} {
		merged, opts := testkit.WithRoots(pole, pole, -0.25), &Options{MergeDistance: 0.01, MergeTo: to}
		got, want := must(PartialFractions(num, den, opts)), must(PartialFractions(num, merged, nil))
		if x := 0.3 + 0.2i; len(got.Poles) != 2 || scalar.Abs(got.At(x)/want.At(x)-1) > 1e-11 {
			t.Errorf("rule %d: %+v, not %+v", to, got, want)
		}
	}
	if e := must(PartialFractions([]float64{1}, []float64{1001000, -2001, 1}, &Options{MergeDistance: 2})); len(e.Poles) != 1 || e.Poles[0] != 1000.5 {
		t.Errorf("exact poles merge to %v", e.Poles)
	}
	if _, err := Roots(den, &Options{MergeDistance: 1}); !errors.Is(err, ErrOption) {
		t.Errorf("Roots gives %v", err)
	}
}
