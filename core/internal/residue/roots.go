package residue

import (
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
	"uvgcd/core/internal/zpk"
)

// FromRoots expands gain·∏(x - zeros[i]) / ∏(x - poles[i]), and forms neither polynomial. Equal poles are one pole.
// A real model, which a real T must have, gets a real Polynomial, and real or conjugate residues.
func FromRoots[T scalar.Number](ws *work.Space, zeros, poles []complex128, gain complex128) (e Expansion[T]) {
	counts := map[complex128]int{}
	for _, pole := range poles {
		counts[pole+0]++
	}
	e.setPoles(counts)
	polynomial := polynomialPart(ws, zeros, basis.Repeated(e.Poles, e.Multiplicities), gain)
	if imag(gain) == 0 && zpk.IsReal(zeros, poles) {
		e.Residues = residuesOfRoots(ws, zeros, real(gain), e.Poles, e.Multiplicities)
		for j, c := range polynomial {
			polynomial[j] = complex(real(c), 0)
		}
	} else {
		e.Residues = residuesOfRoots(ws, zeros, gain, e.Poles, e.Multiplicities)
	}
	e.SetPolynomial(polynomial)
	return e
}

func residuesOfRoots[T scalar.Number](ws *work.Space, zeros []complex128, gain T, poles []complex128, multiplicities []int) [][]complex128 {
	return symmetric[T](poles, func(i int) []complex128 {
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
}

// polynomialPart takes the first terms of gain·∏(1 - zeros[i]·w) / ∏(1 - poles[i]·w), where w = 1/x.
func polynomialPart(ws *work.Space, zeros, poles []complex128, gain complex128) []complex128 {
	count := len(zeros) + 1 - len(poles)
	if count <= 0 || gain == 0 {
		return []complex128{0}
	}
	terms := product(ws, gain, zeros, count)
	for _, pole := range poles {
		for k := 1; k < count; k++ {
			terms[k] += pole * terms[k-1]
		}
		ws.Tick(8 * count)
	}
	slices.Reverse(terms)
	return terms
}

// product returns the first so many terms of gain·∏(1 - roots[i]·w).
func product(ws *work.Space, gain complex128, roots []complex128, count int) []complex128 {
	terms := make([]complex128, count)
	terms[0] = gain
	for i, z := range roots {
		zpk.MultiplyLinear(terms[:min(i+2, count)], z)
		ws.Tick(8 * count)
	}
	return terms
}
