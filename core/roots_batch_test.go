package core

import (
	"errors"
	"math"
	"reflect"
	"testing"

	"uvgcd/core/internal/testkit"
)

func testRootsBatch[T Number](t *testing.T) {
	rng := testkit.Rand(1)
	ps := [][]T{{}, {0, 0}, narrow[T]([]complex128{1, complex(math.NaN(), 0)}), {1e-300, 1e300}, {3}, {0, 0, 1}}
	for range 200 {
		u := testkit.Gaussian[T](rng, 1+rng.IntN(3))
		ps = append(ps, testkit.Multiply(u, u, testkit.Gaussian[T](rng, 1+rng.IntN(12))))
	}
	for _, opts := range []*Options{nil, {Tol: 1e-3, Threads: 1}, {AutoTol: true, Norm: Relative}} {
		for i, item := range must(RootsBatch(ps, opts)) {
			r, err := Roots(ps[i], opts)
			if i < 3 && err == nil || !reflect.DeepEqual(err, item.Err) || err == nil && !reflect.DeepEqual(*r, item.RootsResult) {
				t.Fatalf("item %d is %v, and alone %v, %v", i, item, r, err)
			}
		}
	}
	if items, err := RootsBatch(ps, &Options{Tol: -1}); items != nil || !errors.Is(err, ErrTolerance) {
		t.Errorf("a bad option gives %v", err)
	}
}

func TestRootsBatchHasTheBitsOfSingleCalls(t *testing.T) {
	eachType(t, testRootsBatch[float64], testRootsBatch[complex128])
}
