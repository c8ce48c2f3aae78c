package poly

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
)

// Trim drops the zeros in the highest powers.
func Trim[T scalar.Number](f []T) []T {
	for len(f) > 0 && f[len(f)-1] == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// ZeroRoots counts the zeros in the lowest powers.
func ZeroRoots[T scalar.Number](f []T) int {
	n := 0
	for n < len(f) && f[n] == 0 {
		n++
	}
	return n
}

// Norm returns ‖x‖₂, with no overflow or underflow on the way.
func Norm[T scalar.Number](x []T) float64 {
	if s := kernel.Squares(x); s > 1e-280 && s < 1e280 {
		return math.Sqrt(s)
	}
	return floats.Norm(scalar.Doubles(x), 2)
}

// WideNorm returns ‖x‖₂ in ordinary precision, for numbers whose squares are in range.
func WideNorm(x []scalar.Wide) float64 {
	var sum float64
	for _, c := range x {
		sum += scalar.Abs2(c.Round())
	}
	return math.Sqrt(sum)
}

// WeightedNorm returns the 2-norm of the products x[i]·weight[i].
func WeightedNorm[T scalar.Number](x []T, weight []float64) float64 {
	if !scalar.IsComplex[T]() {
		return math.Sqrt(kernel.WeightedSquares(weight, scalar.Doubles(x)))
	}
	var sum float64
	for i, w := range weight[:len(x)] {
		sum += scalar.Abs2(scalar.Scale(x[i], w))
	}
	return math.Sqrt(sum)
}

// Scale multiplies x by s.
func Scale[T scalar.Number](x []T, s float64) {
	d := scalar.Doubles(x)
	kernel.Scale(d, s, d)
}

// Weigh sets dst[i] to x[i]·weight[i].
func Weigh[T scalar.Number](dst, x []T, weight []float64) {
	in, out := scalar.Doubles(x), scalar.Doubles(dst[:len(x)])
	if scalar.IsComplex[T]() {
		for i, w := range weight[:len(x)] {
			out[2*i], out[2*i+1] = in[2*i]*w, in[2*i+1]*w
		}
		return
	}
	kernel.Multiply(out, weight, in)
}

// Fill sets every entry of x to a value.
func Fill(x []float64, value float64) {
	for i := range x {
		x[i] = value
	}
}

// LeastPositive returns the least entry above 0 of a vector with none below, or +Inf.
func LeastPositive(x []float64) float64 {
	least := math.Float64bits(math.Inf(1)) - 1 // the bits order alike, and 0 wraps round to the top
	for _, c := range x {
		least = min(least, math.Float64bits(c)-1)
	}
	return math.Float64frombits(least + 1)
}

// Largest returns the index of the entry of greatest modulus.
func Largest[T scalar.Number](x []T) (at int) {
	for i, c := range x {
		if scalar.Abs2(c) > scalar.Abs2(x[at]) {
			at = i
		}
	}
	return at
}

// Normalize scales x to unit norm and returns the norm that it had.
func Normalize[T scalar.Number](x []T) float64 {
	norm := Norm(x)
	Scale(x, 1/norm)
	return norm
}

// Conjugate conjugates x.
func Conjugate[T scalar.Number](x []T) {
	if scalar.IsComplex[T]() {
		for i, xi := range x {
			x[i] = scalar.Conj(xi)
		}
	}
}

// Divide sets dst to x/d.
func Divide[T scalar.Number](dst, x []T, d T) {
	for i, xi := range x {
		if xi == d {
			dst[i] = 1 // complex division alone may miss by a bit
		} else {
			dst[i] = scalar.Div(xi, d)
		}
	}
}

// AllFinite reports whether x holds no NaN and no infinity.
func AllFinite[T scalar.Number](x []T) bool {
	for _, xi := range x {
		if !scalar.IsFinite(xi) {
			return false
		}
	}
	return true
}

// Scatter fills x with patternless numbers of size about 1, the same on every
// call, to start an iteration that must not be orthogonal to its target.
func Scatter[T scalar.Number](x []T) {
	if d := scalar.Doubles(x); copy(d, scattered[:]) < len(d) {
		scatter(d)
	}
}

// scattered is the start of that sequence, for short vectors.
var scattered = func() (d [kernel.Lanes * kernel.Lanes]float64) {
	scatter(d[:])
	return d
}()

func scatter(d []float64) {
	state := uint64(0x9e3779b97f4a7c15)
	for i := range d {
		state = state*6364136223846793005 + 1442695040888963407
		r := float64(int64(state)) * 0x1p-63
		d[i] = r + math.Copysign(0.5, r)
	}
}

// Exponent returns the binary exponent of the largest part of any entry.
func Exponent[T scalar.Number](x []T) int {
	return scalar.Exponent(floats.Norm(scalar.Doubles(x), math.Inf(1)))
}

// Rescale multiplies x by the power of two that brings its largest entry near 1.
func Rescale[T scalar.Number](x []T) {
	e := Exponent(x)
	for i, xi := range x {
		x[i] = scalar.Ldexp(xi, 1-e)
	}
}

// Tilt sets dst[t] to x[t]·2^(shift + step·t), with 0 for -0, and reports whether
// that was exact.
func Tilt[T scalar.Number](dst, x []T, shift, step int) (exact bool) {
	const top = 1022 // of the exponents whose powers of two are normal, either way
	dst, exact = dst[:len(x)], true
	if uint(shift+top) > 2*top || uint(shift+step*len(x)+top) > 2*top {
		for t, c := range x {
			dst[t] = scalar.Ldexp(c, shift+step*t) + 0
			exact = exact && scalar.Ldexp(dst[t], -shift-step*t) == c
		}
		return exact
	}
	const one = (top + 1) << 52
	power, rise := one+uint64(shift)<<52, uint64(step)<<52
	for t, c := range x {
		y := scalar.Scale(c, math.Float64frombits(power))
		dst[t] = y + 0
		if scalar.Scale(y, math.Float64frombits(2*one-power)) != c {
			exact = false
		}
		power += rise
	}
	return exact
}

// Ramp multiplies x[t] by ramp[t], or divides if down is set. A nil ramp is level.
func Ramp[T scalar.Number](x []T, ramp []float64, down bool) {
	switch {
	case ramp == nil:
	case !down:
		Weigh(x, x, ramp)
	default:
		for t, c := range x {
			x[t] = scalar.Scale(c, 1/ramp[t])
		}
	}
}

// Reject removes from x its component along a unit vector, which may be nil.
func Reject[T scalar.Number](x, unit []T) { kernel.Axpy(-kernel.Dot(unit, x), unit, x) }
