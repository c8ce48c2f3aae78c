package modular

import (
	"math"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Degree returns the degree of the GCD of nonzero polynomials in exact
// arithmetic. With a chance of about 1e-18 it is too high.
func Degree[T scalar.Number](ws *work.Space, polys poly.Set[T]) int {
	defer ws.Temp.Release(ws.Temp.Mark())
	k := Prime(0)
	var common []uint64
	for at := range polys.Count() {
		common = k.GCD(ws, common, image(ws, k, polys.At(at)))
	}
	return len(common) - 1
}

// Repeats is Degree for a nonzero polynomial and its derivative, whose
// coefficients need not be doubles: the degree less the number of distinct roots.
func Repeats[T scalar.Number](ws *work.Space, p []T) int {
	defer ws.Temp.Release(ws.Temp.Mark())
	k := Prime(0)
	f := image(ws, k, p)
	return len(k.GCD(ws, f, k.Derivative(ws, f))) - 1
}

// image returns f·2^1126, whose coefficients are integers, modulo the prime.
func image[T scalar.Number](ws *work.Space, k Field, f []T) []uint64 {
	reduce := func(x float64) uint64 {
		fraction, exponent := math.Frexp(math.Abs(x))
		r := k.Mul(uint64(fraction*0x1p53), k.power(2, uint64(exponent+1073)))
		if x < 0 {
			return k.Sub(0, r)
		}
		return r
	}
	g := work.Raw[uint64](&ws.Temp, len(f))
	for j, c := range f {
		re, im := scalar.Parts(c)
		g[j] = k.Add(reduce(re), k.Mul(k.I, reduce(im)))
	}
	return g
}
