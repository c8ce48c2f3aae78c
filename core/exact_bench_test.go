package core

import (
	"fmt"
	"math"
	"testing"

	"uvgcd/core/internal/testkit"
)

// BenchmarkWhole times whole numbers on the exact route and on the other.
func BenchmarkWhole(b *testing.B) {
	rng := testkit.Rand(1)
	random := func(degree int) []float64 {
		f := testkit.Gaussian[float64](rng, degree+1)
		for j, c := range f {
			f[j] = math.Copysign(math.Ceil(30*math.Abs(c)), c)
		}
		return f
	}
	both := func(name string, call func(*Solver[float64], *Options)) {
		for _, opts := range []*Options{nil, inexact} {
			b.Run(fmt.Sprintf("%s/exact=%v", name, opts == nil), func(b *testing.B) {
				var s Solver[float64]
				b.ReportAllocs()
				timeBest(b, func() { call(&s, opts) })
			})
		}
	}
	for _, c := range [][2]int{{10, 5}, {10, 0}, {100, 50}, {1000, 500}, {1000, 0}, {100_000, 99_996}} {
		u := random(c[1])
		pair := [][]float64{testkit.Multiply(u, random(c[0]-c[1])), testkit.Multiply(u, random(c[0]-c[1]))}
		both(fmt.Sprintf("gcd-%d-%d", c[0], c[1]), func(s *Solver[float64], opts *Options) { must(s.GCD(pair, opts)) })
	}
	for _, n := range []int{4, 10, 100, 1000} {
		p := random(n)
		both(fmt.Sprintf("roots-%d", n), func(s *Solver[float64], opts *Options) { must(s.Roots(p, opts)) })
	}
	num, den := random(3), random(5)
	both("fractions-5", func(s *Solver[float64], opts *Options) { must(s.PartialFractions(num, den, opts)) })
}

func BenchmarkWilkinson(b *testing.B) {
	for _, n := range []int{20, 100, 200} {
		p := asRational[float64](wilkinson(n))
		b.Run(fmt.Sprint(n), func(b *testing.B) { timeBest(b, func() { must(RootsRational(p, nil)) }) })
	}
}
