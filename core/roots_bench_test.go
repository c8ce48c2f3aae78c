package core

import (
	"fmt"
	"math/big"
	"testing"

	"uvgcd/core/internal/testkit"
)

// legendre returns 2ⁿ times the Legendre polynomial of degree n, rounded.
func legendre(n int) []float64 {
	p := make([]float64, n+1)
	for j := 0; 2*j <= n; j++ {
		c := new(big.Int).Binomial(int64(n), int64(j))
		p[n-2*j], _ = c.Mul(c, new(big.Int).Binomial(int64(2*n-2*j), int64(n))).Float64()
		p[n-2*j] *= float64(1 - j%2*2)
	}
	return p
}

func BenchmarkFindRoots(b *testing.B) {
	run := func(name string, opts *Options, p []float64) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(Roots(p, opts))
			}
		})
	}
	for _, n := range []int{10, 100, 1000, 10000} {
		run(fmt.Sprint("Gaussian-", n), nil, testkit.Gaussian[float64](testkit.Rand(n), n+1))
	}
	run("Legendre-80", nil, legendre(80))
	run("powers-220", nil, testkit.Rounded(linearFactors([]float64{1, 2, 3, 4}, []int{100, 60, 40, 20})...))
}

func BenchmarkQuartics(b *testing.B) {
	rng, ps := testkit.Rand(1), make([][]float64, 1000)
	for i := range ps {
		ps[i] = append(testkit.Gaussian[float64](rng, 4), 1)
	}
	for b.Loop() {
		must(RootsBatch(ps, &Options{Threads: 1}))
	}
}
