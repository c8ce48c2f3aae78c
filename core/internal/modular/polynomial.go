package modular

import (
	"math/bits"

	"uvgcd/core/internal/work"
)

// A polynomial over a Field is a slice of its elements, lowest power first.

// stepCost is what one multiplication and addition count for in a Tick.
const stepCost = 4

func trim(f []uint64) []uint64 {
	for len(f) > 0 && f[len(f)-1] == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// Scale multiplies f by c.
func (k Field) Scale(f []uint64, c uint64) {
	m := k.multiplier(c)
	for j, x := range f {
		f[j] = k.times(m, x)
	}
}

// addScaled adds c·g to the start of f.
func (k Field) addScaled(ws *work.Space, f []uint64, c uint64, g []uint64) {
	if c == 0 {
		return
	}
	m, f := k.multiplier(c), f[:len(g)]
	for j, x := range g {
		f[j] = k.Add(f[j], k.times(m, x))
	}
	ws.Tick(stepCost * len(g))
}

// Derivative returns f', in ws.Temp, for an f that is not empty.
func (k Field) Derivative(ws *work.Space, f []uint64) []uint64 {
	g := work.Raw[uint64](&ws.Temp, len(f)-1)
	for j := range g {
		g[j] = k.Mul(uint64(j+1), f[j+1])
	}
	return g
}

// Product returns f·g, in ws.Temp, for polynomials that are not empty.
func (k Field) Product(ws *work.Space, f, g []uint64) []uint64 {
	if len(f) > len(g) {
		f, g = g, f
	}
	product := work.Make[uint64](&ws.Temp, len(f)+len(g)-1)
	for j, c := range f {
		k.addScaled(ws, product[j:], c, g)
	}
	return product
}

// Monic divides f by its last coefficient, which is not 0.
func (k Field) Monic(f []uint64) { k.Scale(f, k.Inverse(f[len(f)-1])) }

// Quotient returns f/g, in f's memory, for a monic g that divides f.
func (k Field) Quotient(ws *work.Space, f, g []uint64) []uint64 {
	n := len(g) - 1
	quotient := f[n:]
	for j := len(quotient) - 1; j > 0; j-- {
		reach := min(j, n)
		k.addScaled(ws, quotient[j-reach:], k.Sub(0, quotient[j]), g[n-reach:n])
	}
	return quotient
}

// GCD returns a greatest common divisor of f and g, with no padding, by Euclid's
// algorithm. It overwrites both.
func (k Field) GCD(ws *work.Space, f, g []uint64) []uint64 {
	f, g = trim(f), trim(g)
	for len(g) > 1 {
		f, g = g, trim(k.remainder(ws, f, g))
	}
	if len(g) == 1 {
		return g
	}
	return f
}

// remainder returns a nonzero multiple of f modulo g, in f's memory.
func (k Field) remainder(ws *work.Space, f, g []uint64) []uint64 {
	n := len(g) - 1
	switch lead := g[n]; len(f) - len(g) {
	case 0: // lead·f - f_n·g
		k.combine(f[:n], lead, 0, k.Sub(0, f[n]), g)
	case 1: // lead²·f - (lead·f_(n+1)·x + lead·f_n - f_(n+1)·g_(n-1))·g
		minus := k.Sub(0, lead)
		k.combine(f[:n], k.Mul(lead, lead), k.Mul(minus, f[n+1]), k.Add(k.Mul(minus, f[n]), k.Mul(f[n+1], g[n-1])), g)
	default: // only here is an inverse worth its cost
		if len(f) < len(g) {
			return f
		}
		k.Monic(g)
		for top := len(f) - 1; top >= n; top-- {
			k.addScaled(ws, f[top-n:], k.Sub(0, f[top]), g[:n])
		}
	}
	ws.Tick(2 * stepCost * n)
	return f[:n]
}

// combine sets f to the lowest coefficients of (a·f + (b·x + c)·g)/2^64, by Montgomery's reduction.
func (k Field) combine(f []uint64, a, b, c uint64, g []uint64) {
	var below uint64
	for j, x := range g[:len(f)] {
		hi, lo := bits.Mul64(a, f[j])
		hi, lo = multiplyAdd(hi, lo, b, below)
		hi, lo = multiplyAdd(hi, lo, c, x)
		hi, _ = multiplyAdd(hi, lo, lo*k.reciprocal, k.P)
		f[j], below = k.reduced(hi), x
	}
}
