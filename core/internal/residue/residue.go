// Package residue expands a ratio of polynomials in partial fractions, given its poles.
package residue

import (
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// quotient returns the polynomial part of num/den, which is [0] for a proper
// ratio. Neither has zeros in its highest powers.
func quotient[T scalar.Number](ws *work.Space, num, den []T) []T {
	n := len(den) - 1
	if len(num) <= n {
		return []T{0}
	}
	q := slices.Clone(num[n:])
	for j := len(q) - 1; j >= 0; j-- {
		q[j] = scalar.Div(q[j], den[n])
		reach := min(j, n)
		kernel.Axpy(-q[j], den[n-reach:n], q[j-reach:])
		ws.Tick(reach)
	}
	return q
}

// residues returns the numerators over (x - poles[i])^(j+1) for the ratio
// num / (lead·∏(x - poles[i])^multiplicities[i]). For real data, real poles get
// real residues and conjugate poles conjugate ones.
func residues[T scalar.Number](ws *work.Space, num []T, lead T, poles []complex128, multiplicities []int) [][]complex128 {
	return symmetric[T](poles, func(i int) []complex128 {
		series, exponent, unit := atPole(ws, num, lead, poles, multiplicities, i)
		return inOwnUnit(ws, series, exponent, unit)
	})
}

// inOwnUnit turns a series from atPole into residues.
func inOwnUnit(ws *work.Space, series []complex128, exponent, unit int) []complex128 {
	for k, c := range series {
		series[k] = scalar.Ldexp(c, exponent-unit*k) + 0
		ws.Tick(20)
	}
	slices.Reverse(series)
	return series
}

// residuesZ returns the numerators over (1 - poles[i]·w)^(j+1) for the ratio
// num(w) / (first·∏(1 - poles[i]·w)^multiplicities[i]), where w = 1/z. No pole is 0.
func residuesZ[T scalar.Number](ws *work.Space, num []T, first T, poles []complex128, multiplicities []int) [][]complex128 {
	// With n poles and deg num = d, the ratio is z^(n-d)·reversed(z) / (first·∏(z - poles[i])^m_i).
	reversed, surplus := slices.Clone(num), 1-len(num)
	slices.Reverse(reversed)
	for _, m := range multiplicities {
		surplus += m
	}
	return symmetric[T](poles, func(i int) []complex128 {
		// The term (z - p)^-m is z^-m·(1 - p·w)^-m, and powers of z are a pole at 0.
		p, m := poles[i], multiplicities[i]
		all, powers := append(slices.Clip(poles), 0), append(slices.Clip(multiplicities), max(0, m-surplus))
		series, exponent, unit := atPole(ws, append(make([]T, max(0, surplus-m)), reversed...), first, all, powers, i)
		// That is a series in t = (z - p)·2^-unit, and z - p = p·s/(1 - s) for s = 1 - p·w.
		ratio, inS := scalar.Ldexp(p, -unit), make([]complex128, m)
		for _, c := range slices.Backward(series) {
			var sum complex128
			for k, term := range inS {
				inS[k], sum = ratio*sum, sum+term
			}
			inS[0] = c
			ws.Tick(10 * m)
		}
		for k, c := range inS {
			inS[k] = scalar.Ldexp(c, exponent) + 0
		}
		slices.Reverse(inS)
		return inS
	})
}

// symmetric gathers each pole's residues. For real data it computes only one of a conjugate pair.
func symmetric[T scalar.Number](poles []complex128, at func(i int) []complex128) [][]complex128 {
	residues, index := make([][]complex128, len(poles)), make(map[complex128]int, len(poles))
	for i, z := range poles {
		index[z] = i
		mirror, seen := index[cmplx.Conj(z)]
		if !scalar.IsComplex[T]() && seen && mirror != i {
			for _, r := range residues[mirror] {
				residues[i] = append(residues[i], cmplx.Conj(r))
			}
			continue
		}
		residues[i] = at(i)
		if !scalar.IsComplex[T]() && imag(z) == 0 {
			for j, r := range residues[i] {
				residues[i][j] = complex(real(r), 0)
			}
		}
	}
	return residues
}

// atPole expands the ratio without pole i's own factor as a series in t, where
// x = z + 2^unit·t. Its factor 2^exponent is carried apart, so nothing overflows on the way.
func atPole[T scalar.Number](ws *work.Space, num []T, lead T, poles []complex128, multiplicities []int, i int) (series []complex128, exponent, unit int) {
	z, m := poles[i], multiplicities[i]
	unit = scalar.Exponent(z)
	if z == 0 && len(poles) > 1 {
		unit = math.MaxInt
		for _, other := range poles {
			if other != 0 {
				unit = min(unit, scalar.Exponent(other))
			}
		}
	}
	series, exponent = taylor(ws, num, z, unit, m)
	gain := complex128(1)
	divide := func(d complex128) {
		e := scalar.Exponent(d)
		gain /= scalar.Ldexp(d, -e)
		drift := scalar.Exponent(gain)
		gain, exponent = scalar.Ldexp(gain, -drift), exponent+drift-e
	}
	divide(scalar.Complex(lead))
	for j, other := range poles {
		if j == i {
			continue
		}
		d := z - other
		ratio := 1 / scalar.Ldexp(d, -unit)
		for range multiplicities[j] { // divide by d·(1 + ratio·t)
			divide(d)
			for k := 1; k < m; k++ {
				series[k] -= ratio * series[k-1]
			}
			ws.Tick(10*m + 100)
		}
	}
	for k := range series {
		series[k] *= gain
	}
	return series, exponent, unit
}

// taylor returns the first m coefficients of f(z + 2^unit·t) as series·2^exponent,
// by Horner's rule in twice the precision.
func taylor[T scalar.Number](ws *work.Space, f []T, z complex128, unit, m int) (series []complex128, exponent int) {
	sums, point := make([]scalar.Wide, m), scalar.Ldexp(z, -unit)
	for _, c := range slices.Backward(f) {
		exponent += unit
		var largest float64
		for _, s := range sums {
			largest = max(largest, scalar.Abs(s.Hi))
		}
		drift := scalar.Exponent(largest)
		if incoming := scalar.Exponent(c) - exponent; c != 0 && (largest == 0 || incoming > drift) {
			drift = incoming
		}
		exponent += drift
		lower := scalar.Wide{Hi: scalar.Ldexp(scalar.Complex(c), -exponent)}
		for k, s := range sums {
			s = s.Ldexp(-drift)
			sums[k], lower = s.MulAdd(point, lower), s
		}
		ws.Tick(100 * m)
	}
	series = make([]complex128, m)
	for k, s := range sums {
		series[k] = s.Round()
	}
	return series, exponent
}
