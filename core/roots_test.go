package core

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// expectRoots returns the worst relative error.
func expectRoots[T Number](t *testing.T, name any, p []T, values []complex128, multiplicities []int, maxError float64, opts *Options) (worst float64) {
	t.Helper()
	r := must(Roots(p, opts))
	if expectConsistentRoots(t, p, r, opts.orDefault().Norm); len(r.Values) != len(values) {
		t.Fatalf("%v: multiplicities %v, want %v", name, r.Multiplicities, multiplicities)
	}
	for i, z := range values {
		j := nearestIndex(r.Values, z)
		e := cmplx.Abs(r.Values[j]/z - 1)
		if worst = max(worst, e); !(e <= maxError) || r.Multiplicities[j] != multiplicities[i] {
			t.Errorf("%v: %v of multiplicity %d, want %v of %d", name, r.Values[j], r.Multiplicities[j], z, multiplicities[i])
		}
	}
	return worst
}

func nearestIndex(values []complex128, z complex128) (best int) {
	for j, value := range values {
		if cmplx.Abs(value-z) < cmplx.Abs(values[best]-z) {
			best = j
		}
	}
	return best
}

// expectConsistentRoots checks the order, the symmetry, and the distance by exact arithmetic.
func expectConsistentRoots[T Number](t *testing.T, p []T, r *RootsResult, norm Norm) {
	t.Helper()
	for i, z := range r.Values {
		if i > 0 && !(real(r.Values[i-1]) < real(z) || real(r.Values[i-1]) == real(z) && imag(r.Values[i-1]) < imag(z)) {
			t.Errorf("not sorted and distinct: %v", r.Values)
		}
		if j := slices.Index(r.Values, cmplx.Conj(z)); !scalar.IsComplex[T]() && (j < 0 || r.Multiplicities[j] != r.Multiplicities[i]) {
			t.Errorf("%v has no exact conjugate", z)
		}
	}
	if f := toComplex(poly.Trim(p)); len(f) <= 250 { // beyond, 256 bits do not cover the product's cancellation
		logScales := testkit.LogScales(f, int(norm))
		distance := min(testkit.Misfit(f, testkit.Product(linearFactors(r.Values, r.Multiplicities)...), logScales), math.MaxFloat64)
		size := math.Exp2(slices.Max(testkit.LogScales(f, int(Relative))) - slices.Max(logScales) - 75)
		if !(math.Abs(r.Distance-distance) <= 1e-3*distance+size+1e-300) {
			t.Errorf("the distance is %g, but is reported as %g", distance, r.Distance)
		}
	}
}

func TestMultipleRoots(t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		unit := math.Pow(10, 12*rng.Float64()-6)
		var values, mirrored []complex128
		var powers, mirroredPowers []int
		for _, cell := range rng.Perm(18)[:1+rng.IntN(3)] {
			z, m := complex(unit*(float64(cell%6)-2.5), unit*float64(cell/6)), 1+rng.IntN(5)
			if values, powers = append(values, z), append(powers, m); imag(z) != 0 {
				mirrored, mirroredPowers = append(mirrored, cmplx.Conj(z)), append(mirroredPowers, m)
			}
		}
		expectRoots(t, seed, testkit.Multiply(linearFactors(values, powers)...), values, powers, 1e-11, nil)
		values, powers = append(values, mirrored...), append(powers, mirroredPowers...)
		expectRoots(t, seed, narrow[float64](testkit.Rounded(linearFactors(values, powers)...)), values, powers, 1e-11, nil)
	}
}

func TestTinyRootsBesideHugeOnes(t *testing.T) {
	values, powers := []float64{1e-60, -1e-20, 3, 1e50}, []int{1, 2, 3, 2}
	expectRoots(t, "", testkit.Rounded(linearFactors(values, powers)...), toComplex(values), powers, 1e-14, nil)
	expectRoots(t, "", []float64{1e-300, 1, 1e-300}, []complex128{-1e-300, -1e300}, []int{1, 1}, 1e-15, nil)
}

func TestCloseRootsMergeOnlyWithinTheTolerance(t *testing.T) {
	p := testkit.Rounded([]float64{-1, 1}, []float64{-1.0001, 1}, []float64{2, 1})
	expectRoots(t, "tight", p, []complex128{1, 1.0001, -2}, []int{1, 1, 1}, 1e-11, nil)
	expectRoots(t, "loose", p, []complex128{1.00005, -2}, []int{2, 1}, 1e-8, &Options{Tol: 1e-8})
}

func TestMultipleRootAmongManySimpleOnes(t *testing.T) {
	p := testkit.Multiply(testkit.Gaussian[float64](testkit.Rand(1), 301), testkit.Multiply(linearFactors([]float64{0.5}, []int{3})...))
	r := must(Roots(p, nil))
	if i := nearestIndex(r.Values, 0.5); len(r.Values) != 301 || r.Multiplicities[i] != 3 || cmplx.Abs(r.Values[i]-0.5) > 1e-13 {
		t.Errorf("%d distinct roots; %v has multiplicity %d", len(r.Values), r.Values[i], r.Multiplicities[i])
	}
}

func TestSimpleRootsAgainstEigenvalues(t *testing.T) {
	for _, n := range []int{1, 2, 7, 50, 150} {
		p := testkit.Gaussian[float64](testkit.Rand(n), n+1)
		companion := mat.NewDense(n, n, nil)
		for j := range n {
			if companion.Set(j, n-1, -p[j]/p[n]); j > 0 {
				companion.Set(j, j-1, 1)
			}
		}
		var eigen mat.Eigen
		eigen.Factorize(companion, mat.EigenNone)
		expectRoots(t, n, p, eigen.Values(nil), slices.Repeat([]int{1}, n), 1e-11, nil)
	}
}

func TestRootsOfUnityToTheLastBit(t *testing.T) {
	const n = 1000
	p, values := make([]float64, n+1), make([]complex128, n)
	p[0], p[n] = -1, 1
	for j := range values {
		values[j] = cmplx.Rect(1, 2*math.Pi*float64(j-n/2)/n)
	}
	expectRoots(t, "", p, values, slices.Repeat([]int{1}, n), 1e-15, inexact)
}

func TestConstantHasNoRoots(t *testing.T) {
	if r := must(Roots([]float64{3, 0}, nil)); len(r.Values) != 0 || r.Distance != 0 {
		t.Errorf("got %v", r)
	}
}
