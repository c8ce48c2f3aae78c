package aberth

import (
	"math"
	"slices"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Sample is a polynomial f at a point z. Its fields share a factor, which is
// 1 if LogScale is 0, and keeps them in range otherwise.
type Sample struct {
	Value    complex128 // f(z)
	Slope    complex128 // z·f'(z)
	Reach    float64    // ‖scales[j]·z^j‖₂, the most that a unit distance changes f(z)
	LogScale float64    // the natural logarithm of the modulus that the others were divided by
}

// Evaluate sets out[i] to f at points[i], computed in twice the precision. A
// unit distance changes f[j] by scales[j], which is 0 if it is pinned.
func Evaluate[T scalar.Number](ws *work.Space, out []Sample, f []T, scales []float64, points []complex128) {
	e := newEvaluator(f)
	for i, z := range points {
		value, slope, _ := e.wide(z, e.sizes)
		s, r := Sample{Value: value, Slope: slope}, scalar.Abs(z)
		if r <= e.radius {
			for _, scale := range slices.Backward(scales) {
				s.Reach = scalar.Abs(complex(s.Reach*r, scale))
			}
		} else {
			for _, scale := range scales {
				s.Reach = scalar.Abs(complex(s.Reach/r, scale))
			}
			s.LogScale = float64(len(f)-1) * math.Log(r)
		}
		out[i] = s
		ws.Tick(100 * len(f))
	}
}

// An evaluator computes a polynomial by Horner's rule. Where the powers of z
// would overflow it computes the reversed polynomial at 1/z, which is f(z)/zⁿ.
type evaluator struct {
	falling, rising []complex128 // the coefficients, highest and lowest power first
	sizes           []float64    // of rising
	radius          float64      // up to which falling is safe
}

func newEvaluator[T scalar.Number](f []T) evaluator {
	e := evaluator{rising: make([]complex128, len(f)), sizes: make([]float64, len(f))}
	for j, c := range f {
		e.rising[j], e.sizes[j] = scalar.Complex(c), scalar.Abs(c)
	}
	e.falling = slices.Clone(e.rising)
	slices.Reverse(e.falling)
	headroom := max(0, 950-scalar.Exponent(slices.Max(e.sizes)))
	e.radius = math.Exp2(float64(headroom) / float64(len(f)))
	return e
}

// orient returns the coefficients and the point for Horner's rule at z, and
// Σ sizes[j]·|z|^j on the same scale.
func (e *evaluator) orient(z complex128, sizes []float64) (f []complex128, x complex128, terms float64) {
	r := scalar.Abs(z)
	if r <= e.radius {
		for _, size := range slices.Backward(sizes) {
			terms = terms*r + size
		}
		return e.falling, z, terms
	}
	r = 1 / r
	for _, size := range sizes {
		terms = terms*r + size
	}
	return e.rising, 1 / z, terms
}

// logSlope turns the derivative at x, from Horner's rule, into z·f'(z) on the scale of value.
func (e *evaluator) logSlope(z, x, value, slope complex128) complex128 {
	if x == z {
		return z * slope
	}
	return scalar.Scale(value, float64(len(e.sizes)-1)) - x*slope
}

// plain returns f(z), z·f'(z) and the size of f's terms, all on one scale.
func (e *evaluator) plain(z complex128) (value, logSlope complex128, terms float64) {
	f, x, terms := e.orient(z, e.sizes)
	var slope complex128
	for _, c := range f {
		value, slope = value*x+c, slope*x+value
	}
	return value, e.logSlope(z, x, value, slope), terms
}

// wide is plain in twice the precision, with the terms of the given sizes.
func (e *evaluator) wide(z complex128, sizes []float64) (value, logSlope complex128, terms float64) {
	f, x, terms := e.orient(z, sizes)
	var sum, slope scalar.Wide
	for _, c := range f {
		sum, slope = sum.MulAdd(x, scalar.Wide{Hi: c}), slope.MulAdd(x, sum)
	}
	return sum.Round(), e.logSlope(z, x, sum.Round(), slope.Round()), terms
}

func (e *evaluator) newton(z complex128) (step complex128, isRoot bool) {
	value, slope, terms := e.plain(z)
	return z * (value / slope), scalar.Abs(value) <= 2*scalar.Eps*terms
}

func (e *evaluator) newtonWide(z complex128) (step complex128, isRoot bool) {
	value, slope, terms := e.wide(z, e.sizes)
	return z * (value / slope), scalar.Abs(value) <= 2*scalar.Eps*scalar.Eps*terms
}
