package basis

import (
	"math"
	"math/cmplx"
	"testing"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

var kinds = []Kind{Power, Chebyshev, Bernstein}

// valueAt sums a polynomial by the definition of its basis.
func valueAt[T scalar.Number](kind Kind, f []T, x complex128) (sum complex128) {
	for j, c := range f {
		power := complex(float64(j), 0)
		term := cmplx.Pow(x, power)
		switch kind {
		case Chebyshev:
			term = cmplx.Cos(power * cmplx.Acos(x))
		case Bernstein:
			term *= cmplx.Pow(1-x, complex(float64(len(f)-1-j), 0))
		}
		sum += scalar.Complex(c) * term
	}
	return sum
}

func near(a, b complex128) bool { return cmplx.Abs(a-b) <= 1e-9*(cmplx.Abs(a)+cmplx.Abs(b)) }

// eachCase gives a test two random polynomials and a point, in each basis.
func eachCase[T scalar.Number](test func(kind Kind, f, g []T, x complex128)) {
	for seed := range 90 {
		rng := testkit.Rand(seed)
		f, g := testkit.Gaussian[T](rng, 2+rng.IntN(12)), testkit.Gaussian[T](rng, 1+rng.IntN(12))
		test(kinds[seed%3], f, g, complex(rng.NormFloat64(), rng.NormFloat64()/2))
	}
}

func eachType(t *testing.T, onReal, onComplex func(*testing.T)) {
	t.Run("real", onReal)
	t.Run("complex", onComplex)
}

func testProducts[T scalar.Number](t *testing.T) {
	eachCase(func(kind Kind, f, g []T, x complex128) {
		product := make([]T, len(f)+len(g)-1)
		AddProduct(testkit.Space(), kind, product, f, g)
		if got, want := valueAt(kind, product, x), valueAt(kind, f, x)*valueAt(kind, g, x); !near(got, want) {
			t.Errorf("basis %d: the product is %v, not %v", kind, got, want)
		}
		residual := make([]T, len(product))
		Residual(testkit.Space(), kind, residual, f, g, product)
		if size := testkit.Norm(residual); size > 1e-15*testkit.Norm(product) {
			t.Errorf("basis %d: the residual is %g", kind, size)
		}
	})
}

func TestProducts(t *testing.T) { eachType(t, testProducts[float64], testProducts[complex128]) }

func testEvaluate[T scalar.Number](t *testing.T) {
	eachCase(func(kind Kind, f, _ []T, x complex128) {
		const h = 1e-6
		scales := make([]float64, len(f))
		poly.Fill(scales, 1)
		at := Evaluate(testkit.Space(), kind, f, scales, []complex128{x})[0]
		value, slope := valueAt(kind, f, x), (valueAt(kind, f, x+h)-valueAt(kind, f, x-h))/(2*h)
		if got := cmplx.Abs(at.Value) * math.Exp(at.LogScale); !near(complex(got, 0), complex(cmplx.Abs(value), 0)) {
			t.Errorf("basis %d: |f| is %v, not %v", kind, got, cmplx.Abs(value))
		}
		if got, want := at.Slope/at.Value, kind.Unit(x)*slope/value; cmplx.Abs(got/want-1) > 1e-6 {
			t.Errorf("basis %d: the logarithmic slope is %v, not %v", kind, got, want)
		}
		var reach float64
		for j := range f {
			unit := make([]float64, len(f))
			unit[j] = 1
			reach = math.Hypot(reach, cmplx.Abs(valueAt(kind, unit, x)))
		}
		if got := at.Reach * math.Exp(at.LogScale); got < 0.999*reach || got > 3*reach {
			t.Errorf("basis %d: the reach is %v, not %v", kind, got, reach)
		}
	})
}

func TestEvaluate(t *testing.T) { eachType(t, testEvaluate[float64], testEvaluate[complex128]) }

func testRootsExpand[T scalar.Number](t *testing.T) {
	eachCase(func(kind Kind, f, _ []T, _ complex128) {
		ws := testkit.Space()
		roots := AppendSimple[T](nil, Roots(ws, &ws.Keep, kind, f), nil)
		if e := testkit.Error(Expand[T](ws, kind, roots, 0, 0).Hi, f); !(e < 1e-11) {
			t.Errorf("basis %d: the product of the roots is off by %g", kind, e)
		}
	})
}

func TestRootsMultiplyOutToThePolynomial(t *testing.T) {
	eachType(t, testRootsExpand[float64], testRootsExpand[complex128])
}

func TestSensitivityIsTheQuotientByARoot(t *testing.T) {
	eachCase(func(kind Kind, f, _ []complex128, x complex128) {
		ws, change, polygon := testkit.Space(), make([]complex128, len(f)), make([]float64, len(f))
		poly.Polygon(ws, polygon, f)
		for _, z := range Roots(ws, &ws.Keep, kind, f) {
			Sensitivity(ws, kind, change, f, polygon, z)
			if got, want := valueAt(kind, change, x), -kind.Unit(z)*valueAt(kind, f, x)/(x-z); !near(got, want) {
				t.Errorf("basis %d, root %v: %v, not %v", kind, z, got, want)
			}
		}
	})
}

func testConvert[T scalar.Number](t *testing.T) {
	const shift, scale = 0.3, -0.6
	eachCase(func(_ Kind, f, _ []T, x complex128) {
		for pair := range 4 {
			from, to, g := kinds[pair/2], kinds[pair%2], make([]T, len(f))
			Convert(testkit.Space(), g, to, f, from, shift, scale)
			if got, want := valueAt(to, g, x), valueAt(from, f, shift+scale*x); !near(got, want) {
				t.Errorf("basis %d to %d: %v, not %v", from, to, got, want)
			}
		}
		want, p, below := complex128(0), complex128(1), complex128(0)
		for j, c := range f { // Bonnet's recurrence
			n := complex(float64(j), 0)
			want, p, below = want+scalar.Complex(c)*p, ((2*n+1)*x*p-n*below)/(n+1), p
		}
		if got := valueAt(Chebyshev, FromLegendre(testkit.Space(), f), x); !near(got, want) {
			t.Errorf("from Legendre: %v, not %v", got, want)
		}
	})
}

func TestConvert(t *testing.T) { eachType(t, testConvert[float64], testConvert[complex128]) }
