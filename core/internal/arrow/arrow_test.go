package arrow_test

import (
	"testing"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

func testNestedGram[T scalar.Number](t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		own := testkit.Gaussian[T](rng, 2+rng.IntN(25))
		hub, pairs := testkit.Gaussian[T](rng, len(own)+seed%3*rng.IntN(6)), 1+rng.IntN(len(own)-1)
		var columns [][]T
		add := func(f []T, shift int) {
			columns = append(columns, make([]T, len(hub)+pairs))
			copy(columns[len(columns)-1][shift:], f)
		}
		spare := len(hub) - len(own)
		for j := range spare + pairs {
			if add(own, j); j >= spare {
				add(hub, j-spare)
			}
		}
		g, rows := arrow.NestedGram(testkit.DirtySpace(), own, hub, pairs)
		for i := range columns {
			for j := i; j < len(columns); j++ {
				if got, want := g[rows[i].Start+j], kernel.Dot(columns[i], columns[j]); !(scalar.Abs(got-want) < 1e-12) {
					t.Fatalf("seed %d: entry (%d, %d) is %v, want %v", seed, i, j, got, want)
				}
			}
		}
	}
}

func TestNestedGramAgainstItsColumns(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		testNestedGram[float64](t)
		testNestedGram[complex128](t)
	})
}
