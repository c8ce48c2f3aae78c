package residue

import (
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// FromRoots returns the Residues and the Quotient of gain·∏(x - zeros[i]) / ∏(x - poles[i])^multiplicities[i].
// It forms neither polynomial. For a real T the roots come in conjugate pairs.
func FromRoots[T scalar.Number](ws *work.Space, zeros []complex128, gain T, poles []complex128, multiplicities []int) (residues [][]complex128, quotient []T) {
	residues = symmetric[T](poles, func(i int) []complex128 {
		series, exponent, unit := atPole(ws, []T{gain}, 1, poles, multiplicities, i)
		for _, zero := range zeros { // multiply by d + 2^unit·t
			d, e := poles[i]-zero, unit
			if d != 0 {
				e = max(e, scalar.Exponent(d))
			}
			var below complex128
			for k, c := range series {
				series[k], below = c*scalar.Ldexp(d, -e)+scalar.Ldexp(below, unit-e), c
			}
			drift := poly.Exponent(series)
			poly.Tilt(series, series, -drift, 0)
			exponent += e + drift
			ws.Tick(50*len(series) + 100)
		}
		return inOwnUnit(ws, series, exponent, unit)
	})
	return residues, polynomialPart(ws, zeros, gain, poles, multiplicities)
}

// polynomialPart takes the first terms of gain·∏(1 - zeros[i]·w) / ∏(1 - poles[i]·w)^multiplicities[i], where w = 1/x.
func polynomialPart[T scalar.Number](ws *work.Space, zeros []complex128, gain T, poles []complex128, multiplicities []int) []T {
	count := len(zeros) + 1
	for _, m := range multiplicities {
		count -= m
	}
	if count <= 0 || gain == 0 {
		return []T{0}
	}
	series, quotient := make([]complex128, count), make([]T, count)
	series[0] = scalar.Complex(gain)
	for _, zero := range zeros {
		for k := count - 1; k > 0; k-- {
			series[k] -= zero * series[k-1]
		}
		ws.Tick(8 * count)
	}
	for i, pole := range poles {
		for range multiplicities[i] {
			for k := 1; k < count; k++ {
				series[k] += pole * series[k-1]
			}
			ws.Tick(8 * count)
		}
	}
	for k, c := range series {
		quotient[count-1-k] = scalar.New[T](real(c), imag(c))
	}
	return quotient
}
