package modular

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"uvgcd/core/internal/testkit"
)

func TestPrimes(t *testing.T) {
	previous := uint64(1 << 62)
	for i := range 50 {
		k := Prime(i)
		if !new(big.Int).SetUint64(k.P).ProbablyPrime(10) || k.P >= previous || math.Log2(float64(k.P)) < 61.6 || k.Mul(k.I, k.I) != k.P-1 {
			t.Errorf("field %d is %+v", i, k)
		}
		for _, a := range []uint64{1, 2, k.I, k.P - 1} {
			if k.Mul(a, k.Inverse(a)) != 1 {
				t.Errorf("modulo %d, the inverse of %d is not %d", k.P, a, k.Inverse(a))
			}
		}
		previous = k.P
	}
}

func TestRemainderingRecoversIntegers(t *testing.T) {
	ws, rng := testkit.Space(), testkit.Rand(1)
	for length := range 20 {
		words := make([]big.Word, length)
		for j := range words {
			words[j] = big.Word(rng.Uint64())
		}
		full := new(big.Int).SetBits(slices.Repeat([]big.Word{math.MaxUint}, length))
		want := []*big.Int{new(big.Int).SetBits(words), full, new(big.Int).Neg(full)}
		got := make([]big.Int, len(want))
		var r Remaindering
		for i := 0; r.Bits() < full.BitLen(); i++ {
			k := Prime(i)
			var residues []uint64
			for _, x := range want {
				if residues = append(residues, k.Residue(x)); k.Residue(x) != new(big.Int).Mod(x, new(big.Int).SetUint64(k.P)).Uint64() {
					t.Fatalf("%v is not %d modulo %d", x, k.Residue(x), k.P)
				}
			}
			r.Next(k)
			r.Update(ws, got, residues)
		}
		for j, x := range want {
			if got[j].Cmp(x) != 0 {
				t.Errorf("got %v, want %v", &got[j], x)
			}
		}
	}
}

func TestPlantedFactorsModuloAPrime(t *testing.T) {
	for seed := range 200 {
		ws, rng, k := testkit.Space(), testkit.Rand(seed), Prime(seed%3)
		u, v, w := randomMonic(rng, k), randomMonic(rng, k), randomMonic(rng, k)
		f := k.Product(ws, u, v)
		got := k.GCD(ws, slices.Clone(f), k.Product(ws, u, w))
		if k.Monic(got); !slices.Equal(got, u) || !slices.Equal(k.Quotient(ws, f, u), v) {
			t.Errorf("seed %d: got %v, want %v", seed, got, u)
		}
	}
}

// randomMonic leaves some coefficients 0, so that remainders can fall by several degrees.
func randomMonic(rng *rand.Rand, k Field) []uint64 {
	f := make([]uint64, 1+rng.IntN(9))
	for j := range f {
		if j == 0 || rng.IntN(2) == 0 {
			f[j] = rng.Uint64N(k.P)
		}
	}
	f[len(f)-1] = 1
	return f
}
