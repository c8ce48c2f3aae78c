package core

import (
	"math"
	"slices"
	"testing"

	"uvgcd/core/internal/testkit"
)

// The examples and Tests 1 to 6 of Zeng (2011). With -v they print the figures
// of docs/accuracy.md.

var cofactorV, cofactorW = []float64{1, 1, 1, 1}, []float64{1, -1, 1, -1, 1}

func withFixedCofactors(u []float64) [][]float64 {
	return [][]float64{testkit.Multiply(u, cofactorV), testkit.Multiply(u, cofactorW)}
}

func TestPaperTenDigits(t *testing.T) {
	p := []float64{10, 1, 0, 0, 0, 0, 0, 0, 3.333333333, 10.33333333, 1}
	q := []float64{-8.571428571, -0.8571428571, 0, 0, 0, 0, 0, 0, 1.428571429, 10.14285714, 1}
	for norm := range Absolute + 1 {
		opts := &Options{Tol: 1e-8, Norm: norm}
		expectGCD(t, norm, [][]float64{p, q}, []float64{10, 1}, 1e-9, opts)
		expectGCD(t, "where Euclid's algorithm fails", [][]float64{p, {10, 1}}, []float64{10, 1}, 1e-9, opts)
	}
}

func expectDistances(t *testing.T, polys [][]float64, norm Norm, want []float64) {
	t.Helper()
	found := must(Distances(polys, &Options{Norm: norm}))
	for i, theta := range want {
		k := len(found) - len(want) + i
		t.Logf("degree %2d: distance %.3g", k, found[k])
		if math.Abs(found[k]-theta) > 0.02*theta {
			t.Errorf("degree %d is at %g, want %g", k, found[k], theta)
		}
		above, below := must(GCD(polys, &Options{Tol: 1.1 * theta, Norm: norm})), must(GCD(polys, &Options{Tol: 0.9 * theta, Norm: norm}))
		if above.Degree() != k || below.Degree() != k-1 {
			t.Errorf("around %g the degrees are %d and %d, want %d and %d", theta, below.Degree(), above.Degree(), k-1, k)
		}
	}
}

func TestPaperTwoCubics(t *testing.T) {
	expectDistances(t, [][]float64{{2.01, -1, -2, 1}, {2.39, -1.6, -1.8, 1}}, Absolute, []float64{0.0015329, 0.010116, 0.45056})
}

func TestPaperConditionNearATripleCommonRoot(t *testing.T) {
	condition := func(delta float64) float64 {
		u := []float64{-1, 0, 1}
		p := testkit.Multiply(u, []float64{delta - 1, 1}, []float64{1, 0, 0, 0, 1})
		q := testkit.Multiply(u, []float64{-delta - 1, 1}, []float64{2, 0, 0, 1})
		return expectGCD(t, delta, [][]float64{p, q}, u, 1e-10, nil).Condition
	}
	if growth := condition(1e-5) / condition(1e-2); growth < 500 || growth > 2000 {
		t.Errorf("the condition grows %.0f-fold when delta shrinks 1000-fold", growth)
	}
}

func TestPaperNextToAHigherDegree(t *testing.T) {
	u := []float64{1, 0, 1}
	p := testkit.Multiply([]float64{1e-12 - 1, 1}, []float64{1, 0, 0, 0, 1}, u)
	q := testkit.Multiply([]float64{-1, 1}, []float64{-2, 0, 0, 1}, u)
	if r := must(GCDOfDegree([][]float64{p, q}, 2, nil)); testkit.Error(r.U, u) > 1e-15 || r.Condition > 100 {
		t.Errorf("u is %v with condition %g", r.U, r.Condition)
	}
}

func TestPaper1HighSensitivity(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		for _, c := range []struct {
			n                 int
			rounded, inFloats float64
		}{{6, 1.5e-15, 1e-13}, {10, 1e-14, 1e-11}, {16, 1e-12, 1e-7}, {18, 1e-11, 1e-6}, {20, 1e-10, 1e-5}} {
			arc := func(radius float64, from int) (factors [][]float64) {
				for j := from; j < from+c.n/2; j++ {
					factors = append(factors, []float64{radius * radius, -2 * radius * math.Cos(math.Pi*float64(j)/float64(c.n)), 1})
				}
				return factors
			}
			us, vs, ws := arc(0.5, 1), arc(1.5, 1), arc(0.5, c.n/2+1)
			u, v, w := testkit.Rounded(us...), testkit.Rounded(vs...), testkit.Rounded(ws...)
			r := expectGCD(t, c.n, [][]float64{testkit.Rounded(slices.Concat(us, vs)...), testkit.Rounded(slices.Concat(us, ws)...)}, u, c.rounded, nil)
			// Multiplied out in doubles, q cancels so heavily that only the floor admits the degree.
			s := expectGCD(t, c.n, [][]float64{testkit.Multiply(u, v), testkit.Multiply(u, w)}, u, c.inFloats, nil)
			t.Logf("n = %2d: error %.1e, and %.1e when multiplied out in doubles", c.n, testkit.Error(r.U, u), testkit.Error(s.U, u))
		}
	})
}

func TestPaper2SeveralGCDs(t *testing.T) {
	var ps, qs [][]float64
	for j := 1.0; j <= 10; j++ {
		root := math.Pow(-1, j) * j / 2
		ps, qs = append(ps, []float64{-root, 1}), append(qs, []float64{math.Pow(10, -j) - root, 1})
	}
	thetas := []float64{1.53e-12, 8.40e-11, 4.49e-9, 1.83e-7, 7.09e-6, 1.73e-4, 4.00e-3, 6.57e-2}
	expectDistances(t, [][]float64{testkit.Rounded(ps...), testkit.Rounded(qs...)}, Relative, thetas)
}

func TestPaper3LargeDegrees(t *testing.T) {
	rng := testkit.Rand(3)
	for _, n := range []int{50, 80, 100, 200, 500, 1000, 2000, 100_000} {
		u := make([]float64, n+1)
		for j := range u {
			u[j] = float64(rng.IntN(11) - 5)
		}
		u[0], u[n] = 2, 3
		r := must(GCD(withFixedCofactors(u), inexact))
		e := testkit.Error(r.U, u)
		if t.Logf("n = %6d: error %.1e", n, e); e > 3.4e-16 {
			t.Errorf("n = %d: degree %d, error %g", n, r.Degree(), e)
		}
	}
}

func TestPaper4RationalCoefficients(t *testing.T) {
	rng := testkit.Rand(4)
	for _, n := range []int{50, 200, 1000, 2000} {
		u := make([]float64, n+1)
		for j := range u {
			u[j] = float64((1+rng.IntN(99))*(1-2*rng.IntN(2))) / float64(1+rng.IntN(99))
		}
		t.Logf("n = %4d: error %.1e", n, testkit.Error(expectGCD(t, n, withFixedCofactors(u), u, 3.5e-15, nil).U, u))
	}
}

func TestPaper5VaryingMagnitudes(t *testing.T) {
	rng := testkit.Rand(5)
	var worst float64
	for i := range 100 {
		u := make([]float64, 16)
		for j := range u {
			u[j] = float64(rng.IntN(11)-5) * math.Pow10(rng.IntN(7))
		}
		if u[15] == 0 {
			u[15] = 1
		}
		r := expectGCD(t, i, withFixedCofactors(u), u, 1e-14, inexact)
		for j, c := range u {
			if c != 0 {
				worst = max(worst, math.Abs(r.U[j]*u[15]/c-1))
			}
		}
	}
	if t.Logf("worst relative error of any coefficient: %.1e", worst); worst > 2.3e-16 {
		t.Error("that is more than the last bit")
	}
}

func TestPaper6Derivatives(t *testing.T) {
	for _, c := range []struct {
		powers   []int
		maxError float64
	}{
		{[]int{2, 1, 1, 0}, 6.7e-16}, {[]int{3, 2, 1, 0}, 1.8e-14}, {[]int{4, 3, 2, 1}, 4.5e-14}, {[]int{5, 3, 2, 1}, 4.6e-13},
		{[]int{9, 6, 4, 2}, 3.5e-12}, {[]int{20, 14, 10, 5}, 1e-11}, {[]int{80, 60, 40, 20}, 1e-10}, {[]int{100, 60, 40, 20}, 1e-10},
	} {
		values, lowered := []float64{1, 2, 3, 4}, make([]int, 4)
		for i, m := range c.powers {
			lowered[i] = max(m-1, 0)
		}
		exact, u := testkit.Product(linearFactors(values, c.powers)...), testkit.Rounded(linearFactors(values, lowered)...)
		p := testkit.Round[float64](exact)
		r := expectGCD(t, c.powers, [][]float64{p, testkit.Round[float64](testkit.Derivative(exact))}, u, c.maxError, inexact)
		distinct := 4 - 1 + min(c.powers[3], 1)
		worst := expectRoots(t, c.powers, p, toComplex(values[:distinct]), c.powers[:distinct], 1e-13, inexact)
		t.Logf("%v: error %.1e in u, %.1e in the roots", c.powers, testkit.Error(r.U, u), worst)
	}
}
