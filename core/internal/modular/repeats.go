package modular

import (
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Repeats is Degree for a nonzero polynomial and its derivative, whose
// coefficients need not be doubles: the degree less the number of distinct roots.
func Repeats[T scalar.Number](ws *work.Space, p []T) int {
	mark := ws.Temp.Mark()
	i := power(2, (prime-1)/4)
	f, g := work.Raw[uint64](&ws.Temp, len(p)), work.Raw[uint64](&ws.Temp, len(p))
	for j, c := range p {
		re, im := scalar.Parts(c)
		f[j] = (reduce(re) + multiply(i, reduce(im))) % prime
		g[j] = multiply(uint64(j), f[j])
	}
	for f, g = trim(f), trim(g[1:]); len(g) > 0; {
		f, g = g, remainder(ws, f, g)
	}
	ws.Temp.Release(mark)
	return len(f) - 1
}
