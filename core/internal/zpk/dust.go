package zpk

import (
	"cmp"
	"math"
	"slices"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/ratio"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// BySize sorts roots by their moduli, and keeps conjugates together.
func BySize(roots []complex128) {
	slices.SortFunc(roots, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(scalar.Abs(a), scalar.Abs(b)), cmp.Compare(real(a), real(b)), cmp.Compare(imag(a), imag(b)))
	})
}

// AreNegligible reports whether ∏(1 - x/z) over some zeros z is 1 for |x| up to a
// radius, to within the change that cancelling may make in a response.
func AreNegligible(zeros []complex128, radius float64) bool {
	series := make([]complex128, len(zeros)+1)
	series[0] = 1
	for _, z := range zeros {
		multiplyLinear(series, scalar.Div(complex(radius, 0), z))
	}
	return poly.Norm(series[1:]) <= ratio.AllowedChange
}

// VanishingMarkov counts the first Markov parameters c·a^i·b that relative errors of some size in
// the entries can explain, up to a limit. To first order, those change one by that size times
//
//	|c|·|a^i·b| + |c·a^i|·|b| + Σ_j |c·a^j|·|a|·|a^(i-1-j)·b|.
func VanishingMarkov[T scalar.Number](ws *work.Space, a [][]T, b, c []T, errors float64, limit int) (count int) {
	defer ws.Temp.Release(ws.Temp.Mark())
	n, exponent := len(b), math.MinInt
	for _, row := range a {
		if len(poly.Trim(row)) > 0 {
			exponent = max(exponent, poly.Exponent(row))
		}
	}
	// All is scaled so that no power of a overflows.
	scaled, right, left := work.Raw[T](&ws.Temp, n*n), work.Clone(&ws.Temp, b), work.Clone(&ws.Temp, c)
	for i, row := range a {
		poly.Tilt(scaled[i*n:][:n], row, -max(exponent, -2000)-scalar.Exponent(float64(n)), 0)
	}
	poly.Rescale(right)
	poly.Rescale(left)
	moduli, first := poly.Abs(ws, scaled), work.Clone(&ws.Temp, left)
	var lefts, rights [][]float64 // the |c·a^j|; |b| and then the |a|·|a^j·b|
	for rights = append(rights, poly.Abs(ws, right)); count < limit; count++ {
		lefts = append(lefts, poly.Abs(ws, left))
		sizes := poly.Abs(ws, right)
		sensitivity := kernel.Dot(lefts[0], sizes)
		for j, w := range lefts {
			sensitivity += kernel.Dot(w, rights[count-j])
		}
		if scalar.Abs(bilinear(first, right)) > errors*sensitivity {
			break
		}
		nextRight, nextLeft, spread := work.Raw[T](&ws.Temp, n), work.Make[T](&ws.Temp, n), work.Raw[float64](&ws.Temp, n)
		for i := range n {
			row := scaled[i*n:][:n]
			nextRight[i], spread[i] = bilinear(row, right), kernel.Dot(moduli[i*n:][:n], sizes)
			kernel.Axpy(left[i], row, nextLeft)
		}
		right, left, rights = nextRight, nextLeft, append(rights, spread)
		ws.Tick(8 * n * n)
	}
	return count
}

// bilinear returns Σ x[j]·y[j], with no conjugate.
func bilinear[T scalar.Number](x, y []T) (sum T) {
	for j, c := range x {
		sum += c * y[j]
	}
	return sum
}
