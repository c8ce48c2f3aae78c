package testkit

import (
	"math"
	"math/cmplx"

	"uvgcd/core/internal/scalar"
)

// RootCost returns the least distance that makes z a root of every polynomial, if
// the changes may be complex. The norms are numbered as in LogScales.
func RootCost[T scalar.Number](polys [][]T, norm int) func(z complex128) float64 {
	scales := make([][]float64, len(polys))
	for i, f := range polys {
		for _, logScale := range LogScales(f, norm) {
			scales[i] = append(scales[i], math.Exp2(logScale))
		}
	}
	return func(z complex128) (cost float64) {
		for i, f := range polys {
			var value complex128
			var reach float64
			for j := len(f) - 1; j >= 0; j-- {
				value, reach = value*z+scalar.Complex(f[j]), math.Hypot(reach*cmplx.Abs(z), scales[i][j])
			}
			cost = math.Hypot(cost, cmplx.Abs(value)/reach)
		}
		return cost
	}
}

// NearestCommonRoot returns the least RootCost that a brute-force search finds,
// along the real axis for real data. It scans a polar grid, and refines every
// local minimum by a shrinking pattern.
func NearestCommonRoot[T scalar.Number](polys [][]T, norm int) float64 {
	const rings, decades = 240, 3
	spokes, cost := 2, RootCost(polys, norm)
	if scalar.IsComplex[T]() {
		spokes = 48
	}
	at := func(ring, spoke float64) float64 {
		z := cmplx.Rect(math.Pow(10, decades*(2*ring/rings-1)), 2*math.Pi*spoke/float64(spokes))
		return cost(scalar.Complex(scalar.New[T](real(z), imag(z))))
	}
	moves := [][2]float64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}[:2*scalar.Width[T]()]
	improve := func(ring, spoke, step, best float64) (float64, float64, float64) {
		for _, move := range moves {
			if c := at(ring+step*move[0], spoke+step*move[1]); c < best {
				return ring + step*move[0], spoke + step*move[1], c
			}
		}
		return ring, spoke, best
	}
	least := math.Inf(1)
	for cell := range rings * spokes {
		ring, spoke := float64(cell/spokes), float64(cell%spokes)
		best := at(ring, spoke)
		if _, _, next := improve(ring, spoke, 1, best); next < best {
			continue
		}
		for step, count := 0.5, 0; step > 1e-12 && count < 500; count++ {
			before := best
			if ring, spoke, best = improve(ring, spoke, step, best); best == before {
				step /= 2
			}
		}
		least = min(least, best)
	}
	return least
}
