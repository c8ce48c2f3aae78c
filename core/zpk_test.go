package core

import (
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"uvgcd/core/internal/testkit"
	"uvgcd/core/internal/zpk"
)

// realRoots returns about so many roots of a real polynomial.
func realRoots(rng *rand.Rand, count int) (roots []complex128) {
	for _, z := range testkit.Gaussian[complex128](rng, count) {
		if rng.IntN(2) == 0 {
			roots = append(roots, z, cmplx.Conj(z))
		} else {
			roots = append(roots, complex(real(z), 0))
		}
	}
	return roots
}

// scattered returns the roots as an eigenvalue routine finds them from the rounded coefficients.
func scattered(t *testing.T, roots []complex128) []complex128 {
	var eigen mat.Eigen
	a := companion(nil, narrow[float64](testkit.WithRoots(roots...))).A
	if !eigen.Factorize(mat.NewDense(len(a), len(a), slices.Concat(a...)), mat.EigenNone) {
		t.Fatal("no eigenvalues")
	}
	return eigen.Values(nil)
}

func TestRootsThatTakeNoPartKeepTheirBitsAndOrder(t *testing.T) {
	for seed := range 200 {
		rng := testkit.Rand(seed)
		zeros, poles, shared := realRoots(rng, rng.IntN(8)), realRoots(rng, rng.IntN(8)), realRoots(rng, rng.IntN(5))
		if seed%2 == 0 {
			shared = testkit.Gaussian[complex128](rng, 3)
		}
		m := ZPK{slices.Clone(zeros), slices.Clone(poles), 2}
		for _, z := range shared {
			m.Zeros, m.Poles = slices.Insert(m.Zeros, rng.IntN(len(m.Zeros)+1), z*(1+5e-11)), slices.Insert(m.Poles, rng.IntN(len(m.Poles)+1), z)
		}
		if r := must(CancelZPK(m, nil)); !slices.Equal(r.Zeros, zeros) || !slices.Equal(r.Poles, poles) || r.Gain != 2 {
			t.Errorf("seed %d: %v leaves %v", seed, m, r)
		}
		for _, opts := range []*Options{{Tol: 4e-11}, {Exactness: AsExact}} {
			if r := must(CancelZPK(m, opts)); !slices.Equal(r.Poles, m.Poles) {
				t.Errorf("seed %d: %+v leaves %v", seed, opts, r)
			}
		}
		if r := must(CancelZPK(m, &Options{Tol: 0.5})); zpk.IsReal(m.Zeros, m.Poles) && !zpk.IsReal(r.Zeros, r.Poles) {
			t.Errorf("seed %d: a real model becomes %v", seed, r)
		}
	}
}

func TestAScatteredRootCancelsByItsMean(t *testing.T) {
	for _, root := range [][]complex128{{-0.7}, {-30.1}, {0.9}, {-0.3 + 2i, -0.3 - 2i}, {1.1i, -1.1i}} {
		for poles := 2; poles <= 5; poles++ {
			for zeros := 1; zeros <= 5; zeros++ {
				m := ZPK{scattered(t, append(slices.Repeat(root, zeros), 5)), scattered(t, append(slices.Repeat(root, poles), -2)), 1}
				r, common := must(CancelZPK(m, nil)), len(root)*min(zeros, poles)
				if len(r.Poles) != len(m.Poles)-common || !zpk.IsReal(r.Zeros, r.Poles) || !(cmplx.Abs(r.at(3i)/m.at(3i)-1) < 1e-9) {
					t.Errorf("%v, %d over %d: %v", root, zeros, poles, r)
				}
			}
		}
	}
}

// Their product is within 3e-11 of a square, but to cancel would change the gain at z = 1 by 0.2%.
func TestTwoSlowModesAreNoScatteredPole(t *testing.T) {
	m := ZPK{[]complex128{0.999905}, []complex128{0.9999, 0.99991}, 1}
	if r := must(CancelZPK(m, &Options{Time: Sampled})); !slices.Equal(r.Poles, m.Poles) {
		t.Errorf("%v is left", r)
	}
}

func TestAnExpansionFromRootsHasTheirProductsValue(t *testing.T) {
	for seed := range 200 {
		rng := testkit.Rand(seed)
		repeat := realRoots(rng, 1)
		m := ZPK{slices.Concat(realRoots(rng, rng.IntN(8)), repeat), append(realRoots(rng, rng.IntN(3)), slices.Repeat(repeat, seed%4)...), 3}
		if seed%3 == 0 {
			m.Zeros, m.Poles, m.Gain = append(m.Zeros, 0), append(m.Poles, 0, 0, 2i), 1-1i
		}
		e, x := must(PartialFractionsZPK(m, nil)), complex(rng.NormFloat64(), 1)
		size := 1 + testkit.Norm(append(slices.Concat(e.Residues...), e.Polynomial...))
		if !(cmplx.Abs(e.At(x)-m.at(x)) < 1e-11*(size+cmplx.Abs(m.at(x)))) {
			t.Errorf("seed %d: %v for %v", seed, e.At(x), m.at(x))
		}
		if seed%3 > 0 && !slices.Equal(e.Polynomial, toComplex(narrow[float64](e.Polynomial))) {
			t.Errorf("seed %d: a real model has the polynomial %v", seed, e.Polynomial)
		}
	}
	m := ZPK{nil, scattered(t, []complex128{-0.7, -0.7, -0.7, -2}), 1}
	if plain, whole := must(PartialFractionsZPK(m, nil)), must(PartialFractionsZPK(m, &Options{Tol: 1e-12})); len(plain.Poles) != 4 || len(whole.Poles) != 2 {
		t.Errorf("the poles are %v, and with a tolerance %v", plain.Poles, whole.Poles)
	}
}

func TestBadRoots(t *testing.T) {
	for kind, m := range map[error]ZPK{ErrNotFinite: {Poles: []complex128{1, complex(0, math.NaN())}}, ErrTooLarge: {Zeros: make([]complex128, MaxRoots+1)}} {
		_, err1 := CancelZPK(m, nil)
		_, err2 := PartialFractionsZPK(m, nil)
		if !errors.Is(err1, kind) || !errors.Is(err2, kind) {
			t.Errorf("%v and %v in place of %v", err1, err2, kind)
		}
	}
	if r := must(CancelZPK(ZPK{[]complex128{1}, []complex128{2}, 0}, nil)); len(r.Zeros)+len(r.Poles) > 0 {
		t.Errorf("a gain of 0 leaves %v", r)
	}
}
