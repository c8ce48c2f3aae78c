package core

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"testing"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// basisPolynomials returns the n + 1 polynomials of a basis, in powers.
func basisPolynomials(basis Basis, n int) (all []exactPoly) {
	for j := range n + 1 {
		f := exactWith(slices.Repeat([]gaussian{whole(0)}, j)...)
		if basis == Chebyshev && j > 1 {
			f = all[j-1].times(exactPoly{whole(0), whole(2)}).plus(all[j-2].times(exactPoly{whole(-1)}))
		}
		if basis == Bernstein {
			f = f.times(exactPoly{gaussian{new(big.Rat).SetInt(new(big.Int).Binomial(int64(n), int64(j))), new(big.Rat)}})
			for range n - j {
				f = f.times(exactPoly{whole(1), whole(-1)})
			}
		}
		all = append(all, f)
	}
	return all
}

// A long is a complex number of 400 bits.
type long struct{ re, im *big.Float }

func newLong() *big.Float { return new(big.Float).SetPrec(400) }

func (x long) sub(y long) long { return long{newLong().Sub(x.re, y.re), newLong().Sub(x.im, y.im)} }

func (x long) mul(y long) long {
	product := func(a, b *big.Float) *big.Float { return newLong().Mul(a, b) }
	return long{newLong().Sub(product(x.re, y.re), product(x.im, y.im)), newLong().Add(product(x.re, y.im), product(x.im, y.re))}
}

func (x long) div(y long) long {
	conjugate := long{y.re, newLong().Neg(y.im)}
	top, bottom := x.mul(conjugate), y.mul(conjugate).re
	return long{newLong().Quo(top.re, bottom), newLong().Quo(top.im, bottom)}
}

func (x long) abs() float64 {
	re, _ := x.re.Float64()
	im, _ := x.im.Float64()
	return math.Hypot(re, im)
}

func toLong(z complex128) long {
	return long{newLong().SetFloat64(real(z)), newLong().SetFloat64(imag(z))}
}

// durandKerner returns the roots of f to 1e-40, by the method of that name.
func durandKerner(t *testing.T, f exactPoly) (roots []long) {
	var minus []long
	for j, c := range f.monic() {
		minus = append(minus, long{newLong().SetRat(c.neg().re), newLong().SetRat(c.neg().im)})
		roots = append(roots, toLong(cmplx.Rect(1, float64(j)+0.3)))
	}
	roots = roots[1:]
	for range 1000 {
		var largest float64
		for i, z := range roots {
			value, slope := toLong(0), toLong(1)
			for _, c := range slices.Backward(minus) {
				value = value.mul(z).sub(c)
			}
			for _, other := range slices.Delete(slices.Clone(roots), i, i+1) {
				slope = slope.mul(z.sub(other))
			}
			step := value.div(slope)
			roots[i], largest = z.sub(step), max(largest, step.abs())
		}
		if largest < 1e-40 {
			return roots
		}
	}
	t.Fatal("the oracle does not converge")
	return nil
}

// A radius must reach the roots that it claims, and should reach no further.
func testRadii[T Number](t *testing.T) {
	for seed := range 60 {
		rng, opts := testkit.Rand(seed), &Options{Basis: Basis(seed % 3)}
		if opts.Tol = []float64{0, 1e-5}[rng.IntN(2)]; rng.IntN(3) == 0 {
			opts.Interval = &Interval{-1, 1}
		}
		// A square has double roots, which rounding or noise then splits.
		u := testkit.Gaussian[T](rng, 1+rng.IntN(3))
		p := testkit.Gaussian[T](rng, 2+rng.IntN(3))
		for range 2 {
			p = must(LCM([][]T{p, u}, &Options{Basis: opts.Basis, Tol: Exact}))
			u[0] *= 1 + 1e-7
		}
		addNoise(rng, [][]T{p}, opts.Tol/100)
		f := exactPoly{whole(0)}
		for j, b := range basisPolynomials(opts.Basis, len(p)-1) {
			re, im := scalar.Parts(p[j])
			f = f.plus(b.times(exactPoly{{new(big.Rat).SetFloat64(re), new(big.Rat).SetFloat64(im)}}))
		}
		truth, r := durandKerner(t, f), must(Roots(p, opts))
		for i, radius := range must(Radii(p, r.Values, r.Multiplicities, opts)) {
			var distances []float64
			for _, z := range truth {
				distances = append(distances, z.sub(toLong(r.Values[i])).abs())
			}
			slices.Sort(distances)
			if least := distances[r.Multiplicities[i]-1]; radius < least-1e-39 || radius > 1.001*least+0x1p-51*cmplx.Abs(r.Values[i]) {
				t.Errorf("%d: the radius of %v is %g, and its roots lie within %g", seed, r.Values[i], radius, least)
			}
		}
	}
}

func TestRadii(t *testing.T) { eachType(t, testRadii[float64], testRadii[complex128]) }

func TestRadiiOfExactRootsInEveryBasis(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		basis  Basis
		p      []float64
		value  complex128
		m      int
		radius float64
	}{
		{Power, []float64{0, 0, 1, 1}, 0, 2, 0},
		{Power, []float64{0, 0, 1, 1}, 0, 3, 1},
		{Power, []float64{0, 0, 1, 1}, 0, 4, inf},
		{Power, []float64{5}, 0, 1, inf},
		{Chebyshev, []float64{3, -4, 1, 0}, 1, 2, 0}, // 2(x - 1)²
		{Chebyshev, []float64{3, -4, 1, 0}, 1, 3, inf},
		{Chebyshev, []float64{0, 0, 0, 1}, 0, 2, math.Sqrt(0.75)},
		{Bernstein, []float64{0, 1, 0, 0}, 1, 2, 0},
		{Bernstein, []float64{0, 1, 0, 0}, 1, 3, 1},
		{Bernstein, []float64{-1, 0, 1}, 0.25, 1, 0.25}, // 2x - 1, in a higher degree
		{Bernstein, []float64{-1, 0, 1}, 0.5, 2, inf},
	} {
		got := must(Radii(c.p, []complex128{c.value}, []int{c.m}, &Options{Basis: c.basis}))[0]
		if got < c.radius || got > c.radius*(1+1e-14)+1e-25 {
			t.Errorf("%+v: got %g", c, got)
		}
	}
}
