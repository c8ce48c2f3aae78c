package testkit

import (
	"math"
	"math/big"

	"uvgcd/core/internal/scalar"
)

const precision = 256

// Exact is a complex number with 256 bits and no limit on its exponent.
type Exact struct{ re, im *big.Float }

func newFloat() *big.Float { return new(big.Float).SetPrec(precision) }

// ToExact converts a polynomial.
func ToExact[T scalar.Number](f []T) []Exact {
	out := make([]Exact, len(f))
	for i, c := range f {
		re, im := scalar.Parts(c)
		out[i] = Exact{newFloat().SetFloat64(re), newFloat().SetFloat64(im)}
	}
	return out
}

// Round converts a polynomial back.
func Round[T scalar.Number](f []Exact) []T {
	out := make([]T, len(f))
	for i, c := range f {
		re, _ := c.re.Float64()
		im, _ := c.im.Float64()
		out[i] = scalar.New[T](re, im)
	}
	return out
}

// Product multiplies polynomials in 256 bits.
func Product[T scalar.Number](factors ...[]T) []Exact {
	product := ToExact([]T{1})
	for _, f := range factors {
		product = PowerProduct(product, ToExact(f))
	}
	return product
}

// Rounded multiplies polynomials and rounds once.
func Rounded[T scalar.Number](factors ...[]T) []T { return Round[T](Product(factors...)) }

// Derivative differentiates a polynomial.
func Derivative(f []Exact) (d []Exact) {
	for j, c := range f[1:] {
		power := big.NewFloat(float64(j + 1))
		d = append(d, Exact{newFloat().Mul(c.re, power), newFloat().Mul(c.im, power)})
	}
	return d
}

// log2 returns log₂|c|.
func (c Exact) log2() float64 {
	square, mantissa := newFloat().Add(newFloat().Mul(c.re, c.re), newFloat().Mul(c.im, c.im)), newFloat()
	exponent := square.MantExp(mantissa)
	m, _ := mantissa.Float64()
	return (float64(exponent) + math.Log2(m)) / 2
}

// LogScales returns log₂ of what a norm divides the changes in f by. The norms
// are numbered envelope, relative, absolute.
func LogScales[T scalar.Number](f []T, norm int) []float64 {
	logs, shape := make([]float64, len(f)), make([]float64, len(f))
	if norm == 2 {
		return shape
	}
	peak := math.Inf(-1)
	var nonzero []int
	for j, c := range ToExact(f) {
		if logs[j] = c.log2(); f[j] != 0 {
			nonzero, peak = append(nonzero, j), max(peak, logs[j])
		}
	}
	for j := range shape {
		if shape[j] = peak; norm == 0 {
			shape[j] = logs[nonzero[0]]
		}
	}
	// The Newton polygon by gift wrapping: from each vertex, the steepest line to a later point.
	for norm == 0 && len(nonzero) > 1 {
		from, next := nonzero[0], 1
		slope := func(i int) float64 { return (logs[nonzero[i]] - logs[from]) / float64(nonzero[i]-from) }
		for i := 2; i < len(nonzero); i++ {
			if slope(i) >= slope(next) {
				next = i
			}
		}
		for j := from; j < len(f); j++ {
			shape[j] = logs[from] + slope(next)*float64(min(j, nonzero[next])-from)
		}
		nonzero = nonzero[next:]
	}
	var size float64
	for j := range shape {
		size = math.Hypot(size, math.Exp2(logs[j]-shape[j]))
	}
	for j := range shape {
		shape[j] += math.Log2(size)
	}
	return shape
}

// Distance returns the scaled distance of u·v from f, and the floor 8ε‖|u|·|v|‖ on the same scales.
func Distance[T scalar.Number](f, u, v []T, logScales []float64) (distance, floor float64) {
	product, data := Product(u, v), ToExact(f)
	if len(product) != len(f) {
		return math.Inf(1), 0
	}
	half := func(x []T) (sizes []float64) { // halved, so that no modulus overflows
		for _, c := range x {
			re, im := scalar.Parts(c)
			sizes = append(sizes, max(math.Hypot(re/2, im/2), min(math.Abs(re)+math.Abs(im), 5e-324)))
		}
		return sizes
	}
	misses := Difference(product, data)
	for j, term := range Product(half(u), half(v)) {
		distance = math.Hypot(distance, math.Exp2(misses[j].log2()-logScales[j]))
		floor = math.Hypot(floor, math.Exp2(term.log2()-logScales[j]+2+3-52))
	}
	return distance, floor
}

// Misfit returns the scaled distance from f to the best multiple of g.
func Misfit[T scalar.Number](f []T, g []Exact, logScales []float64) float64 {
	if len(f) != len(g) {
		return math.Inf(1)
	}
	weigh := func(x []Exact) (out []Exact) {
		for j, c := range x {
			whole, fraction := math.Modf(-logScales[j])
			w := newFloat().SetMantExp(big.NewFloat(math.Exp2(fraction)), int(whole))
			out = append(out, Exact{newFloat().Mul(c.re, w), newFloat().Mul(c.im, w)})
		}
		return out
	}
	// ‖a‖² - |bᴴa|²/‖b‖², which 256 bits can afford.
	a, b := weigh(ToExact(f)), weigh(g)
	aa, bb, re, im, term := newFloat(), newFloat(), newFloat(), newFloat(), newFloat()
	add := func(sum, x, y *big.Float) { sum.Add(sum, term.Mul(x, y)) }
	for j := range a {
		add(aa, a[j].re, a[j].re)
		add(aa, a[j].im, a[j].im)
		add(bb, b[j].re, b[j].re)
		add(bb, b[j].im, b[j].im)
		add(re, b[j].re, a[j].re)
		add(re, b[j].im, a[j].im)
		add(im, b[j].re, a[j].im)
		add(im, newFloat().Neg(b[j].im), a[j].re)
	}
	add(re.Mul(re, re), im, im)
	aa.Abs(aa.Sub(aa, re.Quo(re, bb)))
	misfit, _ := aa.Sqrt(aa).Float64()
	return misfit
}

// Error returns the error of u as an estimate of truth in the envelope norm, after the best rescaling.
func Error[T scalar.Number](u, truth []T) float64 {
	return Misfit(truth, ToExact(u), LogScales(truth, 0))
}
