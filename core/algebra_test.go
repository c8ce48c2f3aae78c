package core

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

func expectTrueQuotientDistance[T Number](t *testing.T, p, u []T, d *Division[T], norm Norm) {
	t.Helper()
	if p, u = poly.Trim(p), poly.Trim(u); len(u) > len(p) {
		return
	}
	quotient := append(slices.Clone(d.Quotient), make([]T, len(p)-len(u)+1-len(d.Quotient))...)
	distance, floor := testkit.Distance(p, u, quotient, testkit.LogScales(p, int(norm)))
	if distance = min(distance, math.MaxFloat64); !(math.Abs(d.Distance-distance) <= 1e-6*(distance+floor)+1e-300) {
		t.Errorf("the distance is %g, but is reported as %g", distance, d.Distance)
	}
}

func testDivideIsLeastSquares[T Number](t *testing.T) {
	for seed := range 60 {
		rng, norm := testkit.Rand(seed), Norm(seed%3)
		graded := func(length int, gain float64) (f []T) {
			for j, c := range testkit.Gaussian[T](rng, length) {
				f = append(f, scalar.Scale(c, gain*math.Pow(1.1, float64(j))))
			}
			return f
		}
		u := graded(1+rng.IntN(30), 7)
		p := graded(len(u)+rng.IntN(60), 1e5)
		d := must(Divide(p, u, &Options{Norm: norm}))
		expectTrueQuotientDistance(t, p, u, d, norm)
		logScales, weighted := testkit.LogScales(p, int(norm)), slices.Clone(p)
		for i, c := range p {
			weighted[i] = scalar.Scale(c, math.Exp2(-logScales[i]))
		}
		a := testkit.Realify(len(p), len(p)-len(u)+1, func(i, j int) T {
			if i < j || i-j >= len(u) {
				return 0
			}
			return scalar.Scale(u[i-j], math.Exp2(-logScales[i]))
		})
		var want mat.VecDense
		if err := want.SolveVec(a, mat.NewVecDense(len(scalar.Doubles(p)), scalar.Doubles(weighted))); err != nil {
			t.Fatal(err)
		}
		if gap := testkit.Gap(scalar.Doubles(d.Quotient), want.RawVector().Data); gap > 1e-9*testkit.Norm(d.Quotient) {
			t.Errorf("seed %d: %g from gonum's solution", seed, gap)
		}
	}
}

func TestDivideIsLeastSquares(t *testing.T) {
	eachType(t, testDivideIsLeastSquares[float64], testDivideIsLeastSquares[complex128])
}

func TestDivideWhereLongDivisionFails(t *testing.T) {
	// Roots on both sides of the unit circle make division from either end blow up.
	u, v := testkit.Rounded([]float64{-10, 1}, []float64{0.1, 1}), testkit.Gaussian[float64](testkit.Rand(1), 500)
	if d := must(Divide(testkit.Rounded(u, v), u, nil)); testkit.Gap(d.Quotient, v) > 1e-15*testkit.Norm(v) {
		t.Errorf("the error is %g", testkit.Gap(d.Quotient, v))
	}
	for seed := range 40 { // every coefficient of a graded quotient is accurate
		factors := stableFactors(testkit.Rand(seed), 20, 8)
		u, v := testkit.Rounded(factors[:9]...), testkit.Rounded(factors[9:]...)
		if e := testkit.Error(must(Divide(testkit.Rounded(u, v), u, nil)).Quotient, v); e > 1e-13 {
			t.Errorf("seed %d: the error is %g", seed, e)
		}
	}
}

func TestExactQuotients(t *testing.T) {
	for _, c := range []struct {
		p, u, want []float64
		distance   float64
	}{
		{[]float64{0, 0, 21, 10, 1, 0}, []float64{7, 1, 0}, []float64{0, 0, 3, 1}, 0},
		{[]float64{-1, 0, 0, 0, 0, 0, 1}, []float64{1, 1, 1}, []float64{-1, 1, 0, -1, 1}, 0},
		{[]float64{0, 0, 6}, []float64{0, 3}, []float64{0, 2}, 0},
		{[]float64{0x1p-600, 3, 0x1p601}, []float64{0x1p-600, 1}, []float64{1, 0x1p601}, 0},
		{[]float64{0, 0}, []float64{1, 1}, []float64{0}, 0},
		{[]float64{1, 2}, []float64{1, 1, 1}, []float64{0}, 1},
	} {
		if d := must(Divide(c.p, c.u, nil)); !slices.Equal(d.Quotient, c.want) || d.Distance != c.distance {
			t.Errorf("%v / %v: got %v", c.p, c.u, d)
		}
	}
}

func TestDivideIsLinearForAShortFactor(t *testing.T) {
	for _, shortDivisor := range []bool{true, false} {
		operations := func(n int) int {
			rng, counter := testkit.Rand(1), &workCounter{t.Context(), 0, math.MaxInt}
			u, v := testkit.Gaussian[float64](rng, 20), testkit.Gaussian[float64](rng, n)
			if !shortDivisor {
				u, v = v, u
			}
			if d := must(Divide(testkit.Multiply(u, v), u, &Options{Context: counter})); testkit.Gap(d.Quotient, v) > 1e-12*testkit.Norm(v) {
				t.Errorf("length %d: the error is %g", n, testkit.Gap(d.Quotient, v))
			}
			return counter.polls
		}
		if small, large := operations(10_000), operations(80_000); large > 12*small {
			t.Errorf("eight times the length takes %d times the work", large/small)
		}
	}
}

// bezoutError returns the largest ratio of a coefficient of p·x + q·y - c to the terms that make it up.
func bezoutError[T Number](p, q, c, x, y []T) (worst float64) {
	// One product holds them all: (p + q·t + c·t²)·(-1 + y·t + x·t²) has it at t², for t = x^n.
	n := len(p) + len(q) + len(c) + len(x) + len(y)
	spread := func(polys ...[]T) (f, sizes []T) {
		for _, part := range polys {
			f = append(append(f, part...), make([]T, n-len(part))...)
		}
		for _, a := range f {
			re, im := scalar.Parts(a)
			sizes = append(sizes, scalar.New[T](max(math.Abs(re), math.Abs(im)), 0))
		}
		return f, sizes
	}
	left, leftSizes := spread(p, q, c)
	right, rightSizes := spread([]T{-1}, y, x)
	terms := testkit.Rounded(leftSizes, rightSizes)
	for j, miss := range testkit.Rounded(left, right)[2*n : 3*n] {
		if size := scalar.Abs(terms[2*n+j]); size > 0x1p-1000 {
			worst = max(worst, scalar.Abs(miss)/size)
		}
	}
	return worst
}

func TestBezoutPlacesPoles(t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		count := 1 + rng.IntN(7)
		factors := stableFactors(rng, 4*count+2, 1+6*rng.Float64())
		den, num := testkit.Rounded(factors[:count]...), testkit.Rounded(factors[count:count+rng.IntN(count)]...)
		if seed%3 == 0 { // with an integrator
			den = append([]float64{0}, den...)
		}
		closed := testkit.Rounded(factors[2*count:]...)
		x, y, err := Bezout(den, num, closed, nil)
		if e := bezoutError(den, num, closed, x, y); err != nil || len(y) >= len(den) || e > 3e-16 {
			t.Errorf("seed %d: %d and %d coefficients miss by %g, %v", seed, len(x), len(y), e, err)
		}
	}
}

func testBezout[T Number](t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		polys, u := plantGaussian[T](rng, rng.IntN(4), rng.IntN(8), rng.IntN(8), rng.IntN(20))
		p, q, c := polys[0], polys[1], polys[2]
		if seed%2 == 0 {
			c, polys[2] = nil, must(GCD(polys[:2], nil)).U
		}
		x, y, err := Bezout(p, q, c, nil)
		if e := bezoutError(p, q, polys[2], x, y); err != nil || len(poly.Trim(y)) > len(p)-len(u) || e > 1e-13 {
			t.Errorf("seed %d: %v and %v miss by %g, %v", seed, x, y, e, err)
		}
		if len(u) == 1 {
			continue
		}
		addNoise(rng, polys, 1e-9)
		for _, opts := range []*Options{{Tol: 1e-8, Norm: Relative}, {AutoTol: true}} {
			if x, y, err = Bezout(p, q, polys[2], opts); err != nil || bezoutError(p, q, polys[2], x, y) > 1e-6 {
				t.Errorf("seed %d: with noise, %v and %v, %v", seed, x, y, err)
			}
		}
		addNoise(rng, polys[2:], 1e-3)
		if _, _, err = Bezout(p, q, polys[2], &Options{Tol: 1e-8, Norm: Relative}); !errors.Is(err, ErrNotDivisible) {
			t.Errorf("seed %d: got %v", seed, err)
		}
	}
}

func TestBezoutWithACommonFactor(t *testing.T) {
	eachType(t, testBezout[float64], testBezout[complex128])
}

func TestExactBezout(t *testing.T) {
	type f = []float64
	for _, c := range []struct{ p, q, c, x, y f }{
		{f{0, 0, 1}, f{1}, f{1, 3, 3, 1}, f{3, 1}, f{1, 3}},
		{f{1, 0, 1}, f{-1, 0, 1}, nil, f{0.5}, f{-0.5}},
		{f{1, 0, 0, 1}, f{0, 1}, f{1}, f{1}, f{0, 0, -1}},
		{f{2, 3, 1}, f{3, 4, 1}, nil, f{-1}, f{1}},
		{f{0, 0, 1}, f{2}, f{4, 2}, f{0}, f{2, 1}},
		{f{2}, f{1, 1}, f{4, 2, 6}, f{2, 1, 3}, f{0}},
		{f{2}, f{4}, nil, f{0.5}, f{0}},
		{f{0}, f{2, 2}, nil, f{0}, f{0.5}},
		{f{2, 2}, f{0}, f{0, 4, 4}, f{0, 2}, f{0}},
		{f{1, 1}, f{1, 1}, f{0}, f{0}, f{0}},
	} {
		if x, y, err := Bezout(c.p, c.q, c.c, nil); !slices.Equal(x, c.x) || !slices.Equal(y, c.y) {
			t.Errorf("%v: got %v and %v, %v", c, x, y, err)
		}
	}
}

func TestBezoutOnSparseAndCrowdedPolynomials(t *testing.T) {
	for seed := range 600 {
		rng := testkit.Rand(seed)
		polys := make([][]float64, 3)
		for i := range polys {
			if seed%2 == 0 {
				for range rng.IntN(12) {
					polys[i] = append(polys[i], float64((rng.IntN(7)-3)*rng.IntN(2)*rng.IntN(2))*math.Pow(10, float64(seed%3*rng.IntN(5))))
				}
				polys[i] = append(polys[i], 1+float64(rng.IntN(3)))
				continue
			}
			polys[i] = []float64{1}
			for range 1 + rng.IntN(12) { // as sampling leaves them
				polys[i] = testkit.Multiply(polys[i], []float64{0.1*rng.Float64() - 1, 1})
			}
		}
		if must(GCD(polys[:2], nil)).Degree() > 0 {
			continue
		}
		x, y, err := Bezout(polys[0], polys[1], polys[2], nil)
		if e := bezoutError(polys[0], polys[1], polys[2], x, y); err != nil || e > 1e-14 {
			t.Errorf("seed %d: %v misses by %g, %v", seed, polys, e, err)
		}
	}
}

func TestBezoutFindsTinyEntriesBesideHugeOnes(t *testing.T) {
	// x[0] is 1e-6, and y[0] about 1e75.
	p, q, c := []float64{-1e8, 3}, []float64{0, 1}, append(append([]float64{-100}, make([]float64, 10)...), 3)
	if x, y, err := Bezout(p, q, c, nil); err != nil || bezoutError(p, q, c, x, y) > 3e-16 {
		t.Errorf("got %v and %v, %v", x, y, err)
	}
}
