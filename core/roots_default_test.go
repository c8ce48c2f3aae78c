package core

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"uvgcd/core/internal/testkit"
)

func monicOf(values ...float64) []float64 {
	return testkit.Rounded(linearFactors(values, slices.Repeat([]int{1}, len(values)))...)
}

func oneTo(n int) (values []float64) {
	for j := range n {
		values = append(values, float64(j+1))
	}
	return values
}

// byRecurrence returns p_n, where p_0 = 1, p_1 = a(0) and p_(j+1) = a(j)·p_j + b(j)·p_(j-1).
func byRecurrence(n int, a, b func(j float64) []float64) []float64 {
	previous, p := []float64{1}, a(0)
	for j := 1.0; int(j) < n; j++ {
		next := testkit.Multiply(a(j), p)
		for i, c := range testkit.Multiply(b(j), previous) {
			next = append(next, make([]float64, max(0, i+1-len(next)))...)
			next[i] += c
		}
		previous, p = p, next
	}
	return p
}

func TestExactTripleRootAtEveryTolerance(t *testing.T) {
	p, multiplicities := monicOf(append(oneTo(12), 12, 12)...), append(slices.Repeat([]int{1}, 11), 3)
	for _, opts := range []*Options{nil, {Tol: Exact}, {AutoTol: true}} {
		expectRoots(t, opts, p, toComplex(oneTo(12)), multiplicities, 0, opts)
	}
	if r := must(Roots(p, &Options{Tol: 1e-12})); len(r.Values) > 12 {
		t.Errorf("multiplicities %v", r.Multiplicities)
	}
}

func TestDefaultInventsNoMultipleRoots(t *testing.T) {
	chebyshev := func(j float64) []float64 { return []float64{0, min(j+1, 2)} }
	bessel := func(j float64) []float64 {
		if j == 0 {
			return []float64{1, 1}
		}
		return []float64{2*j + 1}
	}
	minusOne, square := func(float64) []float64 { return []float64{-1} }, func(float64) []float64 { return []float64{0, 0, 1} }
	for name, p := range map[string][]float64{
		"four close roots": monicOf(2, 2.001, 2.002, 2.003),
		"Wilkinson 17":     monicOf(oneTo(17)...),
		"Wilkinson 20":     monicOf(oneTo(20)...),
		"with a root at 0": monicOf(append(oneTo(20), 0)...),
		"Chebyshev 44":     byRecurrence(44, chebyshev, minusOne),
		"Chebyshev 100":    byRecurrence(100, chebyshev, minusOne),
		"Bessel 28":        byRecurrence(28, bessel, square),
		"Legendre 80":      legendre(80),
	} {
		r, taken := must(Roots(p, inexact)), must(Roots(p, &Options{Tol: DefaultTol}))
		if expectConsistentRoots(t, p, r, Envelope); slices.Max(r.Multiplicities) > 1 {
			t.Errorf("%s: multiplicities %v", name, r.Multiplicities)
		}
		want := Verdict{Declined: len(p) - 1 - len(taken.Values), DeclinedDistance: taken.Distance}
		if r.Verdict != want || want.Declined == 0 || taken.Verdict != (Verdict{}) {
			t.Errorf("%s: the verdict is %+v, and DefaultTol gives %v at %g, %+v", name, r.Verdict, taken.Multiplicities, taken.Distance, taken.Verdict)
		}
		if e := must(PartialFractions([]float64{1}, p, inexact)); !slices.Equal(e.Poles, r.Values) || e.Verdict != r.Verdict {
			t.Errorf("%s: the poles have multiplicities %v, %+v", name, e.Multiplicities, e.Verdict)
		}
	}
}

func TestRootsVerdictWhateverTheTolerance(t *testing.T) {
	double := monicOf(0.1, 0.1, 0.7)
	for _, c := range []struct {
		p        []float64
		opts     *Options
		distinct int
		clear    bool
	}{
		{monicOf(1, 2, 3), inexact, 3, true},
		{monicOf(1, 2, 3), &Options{Tol: Exact}, 3, true},
		{monicOf(1, 2, 3), &Options{Tol: 0.02}, 2, false},
		{double, nil, 2, true},
		{double, &Options{Tol: 1e-6}, 2, true},
		{monicOf(0.1, 0.1000002, 0.7), &Options{Tol: Exact}, 3, false},
		{[]float64{16.048, -32.072, 24.036, -8.006, 1}, &Options{Tol: DefaultTol}, 2, true}, // (x - 2)³·(x - 2.006)
		{monicOf(2, 2, 2, 2+math.Pi/500), nil, 2, true},
	} {
		if r := must(Roots(c.p, c.opts)); len(r.Values) != c.distinct || r.Verdict != (Verdict{Clear: c.clear}) {
			t.Errorf("%v with %+v: got %+v", c.p, c.opts, r)
		}
	}
}

func TestDoubleRootsInSinglePrecision(t *testing.T) {
	p := []float64{0.5724551677703857, 3.88067364692688, 8.831759452819824, 7.643280982971191, 2.220684766769409}
	expectRoots(t, "single", p, []complex128{-1.342829043848136, -0.3780998930860947}, []int{2, 2}, 1e-6, &Options{Single: true})
	for _, opts := range []*Options{nil, {Single: true, Tol: DefaultTol}} {
		if r := must(Roots(p, opts)); len(r.Values) != 4 {
			t.Errorf("%+v: multiplicities %v", opts, r.Multiplicities)
		}
	}
}

func TestAutoFindsMultipleRootsInPrintedDigits(t *testing.T) {
	for digits, least := range map[int]int{6: 85, 9: 97, 13: 97, 16: 100} {
		right := 0
		for seed := range 100 {
			rng := testkit.Rand(seed)
			cells, unit := rng.Perm(12), 0.5+1.5*rng.Float64()
			values, powers := make([]float64, 3), []int{2 + rng.IntN(2), 1 + rng.IntN(3), 1 + rng.IntN(3)}
			for i := range values {
				values[i] = unit * float64(cells[i]-6+cells[i]/6)
			}
			p := printed(testkit.Rounded(linearFactors(values, powers)...), digits)
			if r := must(Roots(p, &Options{AutoTol: true})); (r.Clear || digits == 6) && slices.Equal(slices.Sorted(slices.Values(r.Multiplicities)), slices.Sorted(slices.Values(powers))) {
				right++
			}
		}
		if right < least {
			t.Errorf("%d digits: %d of 100 are right", digits, right)
		}
	}
}

// Evenly spaced roots are within 1e-4 of a few very multiple ones, with a step after them.
func TestAutoTakesNoSmoothPolynomialForNoise(t *testing.T) {
	for _, n := range []int{5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 20, 45, 54, 72} {
		if r := must(Roots(monicOf(oneTo(n)...), &Options{AutoTol: true})); len(r.Values) != n {
			t.Errorf("degree %d: multiplicities %v at %g", n, r.Multiplicities, r.Distance)
		}
	}
}

func TestMultipleRootNearZeroInAFlatNorm(t *testing.T) {
	r := must(Roots([]float64{1e-20, 0, 1}, &Options{Norm: Relative}))
	if len(r.Values) != 1 || cmplx.Abs(r.Values[0]) > 1e-15 {
		t.Errorf("got %+v", r)
	}
}
