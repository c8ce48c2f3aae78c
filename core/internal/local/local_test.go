package local

import (
	"math"
	"slices"
	"testing"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/roots"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

var products = map[basis.Kind]func(f, g []testkit.Exact) []testkit.Exact{
	basis.Power: testkit.PowerProduct, basis.Chebyshev: testkit.ChebyshevProduct, basis.Bernstein: testkit.BernsteinProduct,
}

// withRoot returns f·(x - root)^m, rounded once.
func withRoot(kind basis.Kind, f []float64, root float64, m int) []float64 {
	factor, product := []float64{-root, 1}, testkit.ToExact(f)
	if kind == basis.Bernstein {
		factor[1] = 1 - root
	}
	for range m {
		product = products[kind](product, testkit.ToExact(factor))
	}
	return testkit.Round[float64](product)
}

func input(kind basis.Kind, f []float64) *problem.Input[float64] {
	return &problem.Input[float64]{Polys: [][]float64{f}, Basis: kind, Norm: problem.Relative}
}

// everyNode returns a solver that has swept an interval with every node low.
func everyNode(kind basis.Kind, f []float64, lo, hi float64) *Solver {
	s := &Solver{lo: lo, hi: hi, level: math.Inf(1)}
	load(s, testkit.Space(), input(kind, f))
	s.sweep()
	return s
}

func TestCellsGiveHeightsToRounding(t *testing.T) {
	for seed := range 30 {
		rng, kind := testkit.Rand(seed), basis.Kind(seed%3)
		s := everyNode(kind, testkit.Gaussian[float64](rng, 2+rng.IntN(200)), -1.5, 3)
		for _, n := range s.nodes {
			var a [2]complex128
			c := s.chart(n.x)
			s.taylor(a[:], 2, &c)
			reach := testkit.Norm(s.rows(&c, 1))
			// The node's own position is rounded too.
			height, slack := scalar.Abs(a[0])/reach, noise+scalar.Abs(a[1])/reach*c.toU(padding*3*max(math.Abs(n.x), 1))
			if !(n.height <= height+slack && height <= 2*n.height+slack) {
				t.Fatalf("seed %d: %+v has the height %g", seed, n, height)
			}
		}
	}
}

// Under the relative norm the cells depend on the degree alone.
func TestARootAtTheEdgeOfACellComesOnce(t *testing.T) {
	query, alone := Query{-1.1, 1.1, 1e-14, roots.Literal}, func() roots.Result { return roots.Result{} }
	for seed := range 18 {
		kind, m := basis.Kind(seed%3), 1+seed/3%3
		f := testkit.Gaussian[float64](testkit.Rand(seed), 3+seed)
		others := Find(new(Solver), testkit.Space(), *input(kind, f), query, alone).Values
		for _, n := range everyNode(kind, withRoot(kind, f, 0.3, m), -1.1, 1.1).nodes {
			for ulps := -2.0; ulps <= 2 && n.role == edge && n.x != 0 && math.Abs(n.x) < 1.1; ulps++ {
				x := n.x * (1 + ulps*scalar.Eps)
				r := Find(new(Solver), testkit.Space(), *input(kind, withRoot(kind, f, x, m)), query, alone)
				if slices.ContainsFunc(others, func(z complex128) bool { return scalar.Abs(z-complex(x, 0)) < 0.01 }) {
					continue
				}
				isNear := func(z complex128) bool { return math.Abs(real(z)-x) < 1e-6 }
				if at := slices.IndexFunc(r.Values, isNear); at < 0 || r.Multiplicities[at] != m || slices.ContainsFunc(r.Values[at+1:], isNear) {
					t.Fatalf("seed %d: %v of multiplicity %d comes as %v %v", seed, x, m, r.Values, r.Multiplicities)
				}
			}
		}
	}
}
