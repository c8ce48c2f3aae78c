package ratio

import (
	"math"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// The poles of a sampled system cluster at z = 1, where its coefficients all but
// cancel. A change that is tiny in any norm can then be a large one in its response.

// isSampled reports whether the nonzero poles lie nearer to 1 than to 0 on average.
func isSampled[T scalar.Number](den []T) bool {
	n := len(den) - 1
	poles := n - poly.ZeroRoots(den)
	return poles > 0 && -scalar.Real(scalar.Div(den[n-1], den[n])) > float64(poles)/2
}

// foldedAtOne shortens f without changing it near 1, by taking its remainder modulo
// a power of z - 1. There a sampled system's coefficients all but cancel, and so do
// their errors, unless some are dropped. Where that costs too much, it drops them.
func foldedAtOne[T scalar.Number](ws *work.Space, r ruler, f []T, length int) []T {
	zeros := poly.ZeroRoots(f)
	change := work.Clone(&ws.Temp, f[zeros:])
	m := length - zeros
	clear(change[:m])
	for i := range m { // to the first m Taylor coefficients at 1
		for j := len(change) - 2; j >= i; j-- {
			change[j] += change[j+1]
		}
		ws.Tick(2 * len(change))
	}
	for i := m - 1; i >= 0; i-- { // and back
		for j := i; j < m-1; j++ {
			change[j] -= change[j+1]
		}
		ws.Tick(2 * m)
	}
	if !(poly.Norm(change[:m]) <= math.Sqrt(r.limit)*scalar.Abs(f[length-1])) {
		return f[:length]
	}
	folded := slices.Clone(f[:length])
	for j, c := range change[:m] {
		folded[zeros+j] += c
	}
	return folded
}
