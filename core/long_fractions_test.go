package core

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"uvgcd/core/internal/testkit"
)

// wholeTaps returns n whole numbers, of which the last is not 0.
func wholeTaps(seed, n int) []float64 {
	taps := testkit.Gaussian[float64](testkit.Rand(seed), n)
	for j, c := range taps {
		taps[j] = math.Round(1e4 * c)
	}
	taps[n-1] = 7
	return taps
}

func TestLongPolynomialPartsAreCorrectlyRounded(t *testing.T) {
	denominators := [][]float64{
		{700, -1100, 1003}, {1003, -1100, 700}, {3, 0, 7}, {3, 3, 3}, {5},
		testkit.Multiply(slices.Repeat([][]float64{{-3, 3}}, 14)...), testkit.Multiply(slices.Repeat([][]float64{{8, -15, 9}}, 5)...),
	}
	for seed, den := range denominators {
		n := 300
		if seed == 0 { // long enough for its response to die out
			n = 1100
		}
		sparse := append(make([]float64, n), 1)
		for _, num := range [][]float64{wholeTaps(seed, n), sparse, testkit.Multiply(den, wholeTaps(seed, 40), sparse[100:])} {
			rest, want := make([]big.Rat, len(num)), make([]float64, len(num)-len(den)+1)
			for j, c := range num {
				rest[j].SetFloat64(c)
			}
			for j := len(want) - 1; j >= 0; j-- {
				q := new(big.Rat).Quo(&rest[j+len(den)-1], new(big.Rat).SetFloat64(den[len(den)-1]))
				want[j], _ = q.Float64()
				for i, c := range den {
					rest[j+i].Sub(&rest[j+i], new(big.Rat).Mul(q, new(big.Rat).SetFloat64(c)))
				}
			}
			if e, err := PartialFractions(num, den, &Options{Exactness: AsExact}); err != nil || !slices.Equal(e.Polynomial, want) {
				t.Errorf("%d terms over %v: the polynomial part is wrong, %v", len(num), den, err)
			}
		}
	}
}

func TestLongPolynomialPartsTakeLinearWork(t *testing.T) {
	for _, den := range [][]float64{{700, -1100, 1003}, {3, -9, 9, -3}} {
		polls := func(n int) int {
			counter := &workCounter{t.Context(), 0, math.MaxInt}
			must(PartialFractions(wholeTaps(1, n), den, &Options{Context: counter}))
			return counter.polls
		}
		if small, large := polls(2500), polls(10_000); large > 6*small {
			t.Errorf("over %v, four times the taps take %d times the work", den, large/small)
		}
	}
}

func BenchmarkWholeTaps(b *testing.B) {
	taps := wholeTaps(1, 20_000)
	for b.Loop() {
		must(PartialFractions(taps, []float64{700, -1100, 1003}, nil))
	}
}
