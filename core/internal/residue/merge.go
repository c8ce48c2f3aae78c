package residue

import (
	"maps"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Representative is what takes the place of a group of poles.
type Representative int

// The representatives, numbered as in package core.
const (
	Mean Representative = iota
	First
	Last
)

// Merge replaces each group of sorted poles within a distance of its first by one pole, and
// sorts them again.
func Merge(ws *work.Space, poles []complex128, multiplicities []int, distance float64, by Representative) ([]complex128, []int) {
	counts, taken := map[complex128]int{}, make([]bool, len(poles))
	for i, first := range poles {
		if taken[i] {
			continue
		}
		count, last, offsets := 0, first, complex128(0)
		for j := i; j < len(poles); j++ {
			if !taken[j] && cmplx.Abs(poles[j]-first) <= distance {
				taken[j], count, last = true, count+multiplicities[j], poles[j]
				offsets += scalar.Scale(last-first, float64(multiplicities[j]))
			}
		}
		mean := first + complex(real(offsets)/float64(count), imag(offsets)/float64(count))
		if imag(mean)*imag(mean) <= scalar.Eps*scalar.Eps*scalar.Abs2(offsets) { // a group with its conjugates
			mean = complex(real(mean), 0)
		}
		counts[[...]complex128{Mean: mean, First: first, Last: last}[by]] += count
		ws.Tick(20 * len(poles))
	}
	poles, multiplicities = slices.SortedFunc(maps.Keys(counts), aberth.Compare), nil
	for _, pole := range poles {
		multiplicities = append(multiplicities, counts[pole])
	}
	return poles, multiplicities
}

// Denominator returns ∏(x - poles[i])^multiplicities[i].
func Denominator(ws *work.Space, poles []complex128, multiplicities []int) []complex128 {
	product := []complex128{1}
	for i, pole := range poles {
		for range multiplicities[i] {
			product = append(product, 0)
			var below complex128
			for j, c := range product {
				product[j], below = below-pole*c, c
			}
			ws.Tick(8 * len(product))
		}
	}
	return product
}
