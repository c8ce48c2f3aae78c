package model

import (
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/ratio"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
	"uvgcd/core/internal/zpk"
)

// Dust in a transfer function's coefficients is huge zeros and tiny roots. The tests
// here are those of package ratio, on the roots. Roots are sorted by size.

// deviation returns how far ∏(1 - t·x/z) over some roots z is from 1, by its coefficients in t.
func deviation(roots []complex128, x float64, inverted bool) float64 {
	series := make([]complex128, len(roots)+1)
	series[0] = 1
	for _, z := range roots {
		if inverted {
			zpk.MultiplyLinear(series, scalar.Div(z, complex(x, 0)))
		} else {
			zpk.MultiplyLinear(series, scalar.Div(complex(x, 0), z))
		}
	}
	return poly.Norm(series[1:])
}

// ruler returns the modulus at which roots are compared, and the share of a polynomial that dust can make there.
// Where all poles are 0 or dust there is no scale but the caller's unit, and only the last few bits count.
func (t *Transfer[T]) ruler(largest float64) (radius, limit float64) {
	if poles := t.given.Poles; deviation(poles, 1, true) <= clarity.Double.Reach {
		return 1, problem.FloorRoundings * float64(len(poles)) * scalar.Eps
	}
	return largest, t.precision.Reach
}

// withoutFarZeros returns the model less the zeros that are dust, or that come from Markov parameters
// which are rounding errors and change no response up to the largest pole.
func (t *Transfer[T]) withoutFarZeros(largest float64) zpk.Model {
	m, order := t.Roots, len(t.Roots.Poles)
	m.Zeros, m.Gains = slices.Clone(m.Zeros), slices.Clone(m.Gains)
	radius, limit := t.ruler(largest)
	for output, zeros := range m.Zeros {
		fewest := len(zeros) // that the Markov parameters vouch for
		if len(zeros) > 0 && t.matrices.D[output] == 0 {
			fewest = order - 1 - t.vanishingMarkov(output, order-1)
		}
		for kept := range zeros {
			far, gain := zeros[kept:], m.Gains[output]
			t.ws.Tick(10 * len(far) * len(far))
			isDust := deviation(far, radius, false) <= limit && deviation(far, 1, false) <= math.Sqrt(limit)
			if !isDust && !(kept >= fewest && deviation(far, largest, false) <= ratio.AllowedChange) {
				continue
			}
			for _, z := range far {
				gain *= -z
			}
			if scalar.IsFinite(gain) && (scalar.IsComplex[T]() || zpk.IsReal(far)) {
				m.Zeros[output], m.Gains[output] = zeros[:kept], scalar.Complex(scalar.New[T](real(gain), imag(gain)))
				break
			}
		}
	}
	return m
}

// withRootsAtOrigin returns the model with its tiny roots at 0, if the poles and every output have some.
func (t *Transfer[T]) withRootsAtOrigin(largest float64) zpk.Model {
	radius, limit := t.ruler(largest)
	cleared := func(roots []complex128) []complex128 {
		for count := len(roots); count > 0; count-- {
			tiny, next := roots[:count], radius
			if count < len(roots) {
				next = min(next, scalar.Abs(roots[count]))
			}
			t.ws.Tick(10 * count * count)
			if deviation(tiny, radius, true) <= limit && deviation(tiny, 1, true) <= math.Sqrt(limit) && deviation(tiny, next, true) <= ratio.NextRootRatio*limit {
				return append(make([]complex128, count), roots[count:]...)
			}
		}
		return nil
	}
	m := t.Roots
	m.Poles, m.Zeros = cleared(m.Poles), slices.Clone(m.Zeros)
	for output, gain := range m.Gains {
		if m.Zeros[output] = cleared(m.Zeros[output]); m.Poles == nil || gain != 0 && m.Zeros[output] == nil {
			return t.Roots
		}
	}
	return m
}

func (t *Transfer[T]) vanishingMarkov(output, limit int) int {
	m := &t.matrices
	return vanishingMarkov(t.ws, m.A, m.B, m.C[output], t.precision.Computed(), limit)
}

// vanishingMarkov counts the first Markov parameters c·a^i·b that relative errors of some size in
// the entries can explain, up to a limit. To first order, those change one by that size times
//
//	|c|·|a^i·b| + |c·a^i|·|b| + Σ_j |c·a^j|·|a|·|a^(i-1-j)·b|.
func vanishingMarkov[T scalar.Number](ws *work.Space, a [][]T, b, c []T, errors float64, limit int) (count int) {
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
