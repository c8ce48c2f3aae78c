package kernel

import (
	"math"

	"uvgcd/core/internal/scalar"
)

// The kernels in this file multiply polynomials where they lie, with no padding.
// Every output visits every coefficient of a, which should be short. No operand
// may be empty.

// Short is the length up to which the set-up of a long kernel costs more than it saves.
const Short = 2 * Lanes

// ShortProduct adds Σ_j a[j]·x[i-j] to each out[i].
func ShortProduct[T scalar.Number](out, a, x []T) {
	switch {
	case active == Portable:
		for j, c := range a[:min(len(a), len(out))] {
			Axpy(c, x[:min(len(x), len(out)-j)], out[j:])
		}
	case scalar.IsComplex[T]():
		shortProductComplex(first(out), 2*len(out), first(a), len(a), first(x), 2*len(x))
	default:
		shortProductReal(first(out), len(out), first(a), len(a), first(x), len(x))
	}
}

// ShortCorrelation adds Σ_j conj(a[j])·x[lag+i+j] to each out[i].
func ShortCorrelation[T scalar.Number](out, a, x []T, lag int) {
	switch {
	case active == Portable:
		for i := range out {
			if from, to := max(0, -lag-i), min(len(a), len(x)-lag-i); from < to {
				out[i] += Dot(a[from:to], x[lag+i+from:])
			}
		}
	case scalar.IsComplex[T]():
		shortCorrelationComplex(first(out), 2*len(out), first(a), len(a), first(x), 2*len(x), 2*lag)
	default:
		shortCorrelationReal(first(out), len(out), first(a), len(a), first(x), len(x), lag)
	}
}

// ShortAbsProduct sets each out[i] to Σ_j |a[j]·x[i-j]|.
func ShortAbsProduct(out, a, x []float64) {
	if active != Portable {
		shortAbsProduct(first(out), len(out), first(a), len(a), first(x), len(x))
		return
	}
	for i := range out {
		var sum float64
		for j := max(0, i-len(x)+1); j < min(len(a), i+1); j++ {
			sum += math.Abs(a[j] * x[i-j])
		}
		out[i] = sum
	}
}

// ShortResidual sets each out[i] to Σ_j a[j]·x[i-j] - f[i], computed in twice the
// precision and rounded once.
func ShortResidual[T scalar.Number](out, a, x, f []T) {
	out = out[:len(f)]
	switch {
	case active == Portable:
		shortResidualPortable(out, a, x, f)
	case scalar.IsComplex[T]():
		shortResidualComplex(first(out), 2*len(out), first(a), len(a), first(x), 2*len(x), first(f))
	default:
		shortResidualReal(first(out), len(out), first(a), len(a), first(x), len(x), first(f))
	}
}

func shortResidualPortable[T scalar.Number](out, a, x, f []T) {
	for i := range out {
		re, im := scalar.Parts(-f[i])
		var reErr, imErr float64
		for j := max(0, i-len(x)+1); j < min(len(a), i+1); j++ {
			ar, ai := scalar.Parts(a[j])
			xr, xi := scalar.Parts(x[i-j])
			re, reErr = addExactly(re, reErr, ar, xr)
			if scalar.IsComplex[T]() {
				re, reErr = addExactly(re, reErr, -ai, xi)
				im, imErr = addExactly(im, imErr, ar, xi)
				im, imErr = addExactly(im, imErr, ai, xr)
			}
		}
		out[i] = scalar.New[T](re+reErr, im+imErr)
	}
}

// addExactly adds a·x to sum, and the rounding errors to err.
func addExactly(sum, err, a, x float64) (float64, float64) {
	product, productErr := scalar.TwoProduct(a, x)
	sum, sumErr := scalar.TwoSum(sum, product)
	return sum, err + (productErr + sumErr)
}
