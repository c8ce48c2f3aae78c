package core

import (
	"reflect"
	"slices"
	"testing"

	"uvgcd/core/internal/testkit"
)

func TestResultsCanBePassedBackIn(t *testing.T) {
	type set = [][]float64
	both := func(a, b []float64, err error) (any, error) { return set{a, b}, err }
	operations := map[string]func(*Solver[float64], set, *Options) (any, error){
		"GCD":         func(s *Solver[float64], f set, o *Options) (any, error) { return s.GCD(f, o) },
		"GCDOfDegree": func(s *Solver[float64], f set, o *Options) (any, error) { return s.GCDOfDegree(f, 1, o) },
		"Distances":   func(s *Solver[float64], f set, o *Options) (any, error) { return s.Distances(f, o) },
		"Cancel":      func(s *Solver[float64], f set, o *Options) (any, error) { return both(s.Cancel(f[0], f[1], o)) },
		"CancelDegree": func(s *Solver[float64], f set, o *Options) (any, error) {
			return both(s.CancelDegree(f[0], f[1], 1, o))
		},
		"LCM":               func(s *Solver[float64], f set, _ *Options) (any, error) { return s.LCM(f, nil) },
		"Roots":             func(s *Solver[float64], f set, _ *Options) (any, error) { return s.Roots(f[0], nil) },
		"PartialFractions":  func(s *Solver[float64], f set, _ *Options) (any, error) { return s.PartialFractions(f[0], f[1], nil) },
		"PartialFractionsZ": func(s *Solver[float64], f set, _ *Options) (any, error) { return s.PartialFractionsZ(f[1], f[0], nil) },
		"Divide":            func(s *Solver[float64], f set, _ *Options) (any, error) { return s.Divide(f[0], f[1], nil) },
		"Bezout":            func(s *Solver[float64], f set, _ *Options) (any, error) { return both(s.Bezout(f[0], f[1], nil, nil)) },
	}
	rng := testkit.Rand(1)
	positive := func(n int) (f []float64) {
		for range n {
			f = append(f, 1+rng.Float64())
		}
		return f
	}
	u, other := positive(4), positive(4)
	polys := set{testkit.Multiply(u, positive(4)), testkit.Multiply(u, positive(4))}
	clone := func(f set) (g set) {
		for _, row := range f {
			g = append(g, slices.Clone(row))
		}
		return g
	}
	var s Solver[float64]
	for source, results := range []func() (in, weights set){
		func() (in, weights set) { return must(s.GCD(polys, nil)).Cofactors, nil },
		func() (in, weights set) { return set{must(s.GCD(polys, nil)).U, polys[1]}, nil },
		func() (in, weights set) {
			r := must(s.GCDOfDegree(polys, 3, nil))
			return set{r.Cofactors[1][1:], r.U[:3]}, nil
		},
		func() (in, weights set) { return set{other, u}, must(s.GCD(polys, nil)).Cofactors },
		func() (in, weights set) {
			d := must(s.Distances(polys, nil))
			return set{d[4:], other[:3]}, set{nil, d[4:]}
		},
	} {
		for name, operation := range operations {
			in, weights := results()
			inCopy, weightsCopy := clone(in), clone(weights)
			want := must(operation(new(Solver[float64]), inCopy, &Options{Weights: weightsCopy}))
			got := must(operation(&s, in, &Options{Weights: weights}))
			if !reflect.DeepEqual(got, want) || !reflect.DeepEqual(in, inCopy) || !reflect.DeepEqual(weights, weightsCopy) {
				t.Errorf("%s of source %d: got %v from %v, want %v from %v", name, source, got, in, want, inCopy)
			}
		}
	}
}

func TestChainedGCDsDoNotAllocate(t *testing.T) {
	rng := testkit.Rand(1)
	polys, _ := plantGaussian[float64](rng, 3, 4, 5, 6)
	var s Solver[float64]
	pair := make([][]float64, 2)
	allocations := testing.AllocsPerRun(5, func() {
		pair[0], pair[1] = must(s.GCD(polys[:2], nil)).U, polys[2]
		if r := must(s.GCD(pair, nil)); r.Degree() != 3 || must(s.GCD(r.Cofactors, nil)).Degree() != 0 {
			t.Error("a wrong degree")
		}
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestBatchOfDegreeHasTheBitsOfSingleCalls(t *testing.T) {
	var ps, qs [][]complex128
	for seed := range 40 {
		polys, _ := plantGaussian[complex128](testkit.Rand(seed), 1, seed%5, 3)
		ps, qs = append(ps, polys[0]), append(qs, polys[1])
	}
	for i, item := range must(GCDBatchOfDegree(ps, qs, 2, nil)) {
		want, err := GCDOfDegree([][]complex128{ps[i], qs[i]}, 2, nil)
		if !reflect.DeepEqual(item.Err, err) || (err != nil) != (i%5 == 0) || err == nil && !reflect.DeepEqual(&item.Result, want) {
			t.Errorf("item %d is %v, and alone %v, %v", i, item, want, err)
		}
	}
}
