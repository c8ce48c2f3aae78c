// Package modular finds the degree of an exact GCD. Doubles are dyadic
// rationals, so Euclid's algorithm can run on them modulo a prime, in O(n²) steps.
package modular

import (
	"math"
	"math/bits"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// The prime has no pattern in its bits for data to share. It is 5 modulo 8, so
// 2^((prime-1)/4) is a square root of -1, and stands for i.
const prime = 0x3243f6a8885a309d

// Degree returns the degree of the GCD of nonzero polynomials in exact
// arithmetic. With a chance of about 1e-18 it is too high.
func Degree[T scalar.Number](ws *work.Space, polys poly.Set[T]) int {
	mark := ws.Temp.Mark()
	i := power(2, (prime-1)/4)
	var common []uint64
	for at := range polys.Count() {
		f := work.Raw[uint64](&ws.Temp, polys.Len(at))
		for j, c := range polys.At(at) {
			re, im := scalar.Parts(c)
			f[j] = (reduce(re) + multiply(i, reduce(im))) % prime
		}
		for f = trim(f); len(f) > 0; {
			common, f = f, remainder(ws, common, f)
		}
	}
	ws.Temp.Release(mark)
	return len(common) - 1
}

// remainder returns f modulo g, in f's memory.
func remainder(ws *work.Space, f, g []uint64) []uint64 {
	inverse := power(g[len(g)-1], prime-2)
	for len(f) >= len(g) {
		factor, top := prime-multiply(f[len(f)-1], inverse), f[len(f)-len(g):]
		for j, c := range g {
			top[j] = (top[j] + multiply(factor, c)) % prime
		}
		f = trim(f)
		ws.Tick(20 * len(g))
	}
	return f
}

func trim(f []uint64) []uint64 {
	for len(f) > 0 && f[len(f)-1] == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// reduce returns x·2^1126, which is an integer, modulo the prime.
func reduce(x float64) uint64 {
	if x == 0 {
		return 0
	}
	fraction, exponent := math.Frexp(math.Abs(x))
	r := multiply(uint64(fraction*0x1p53), power(2, uint64(exponent+1073)))
	if x < 0 {
		return prime - r
	}
	return r
}

func multiply(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	_, r := bits.Div64(hi, lo, prime)
	return r
}

func power(base, exponent uint64) uint64 {
	result := uint64(1)
	for ; exponent > 0; exponent >>= 1 {
		if exponent&1 == 1 {
			result = multiply(result, base)
		}
		base = multiply(base, base)
	}
	return result
}
