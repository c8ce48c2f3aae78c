package poly

import (
	"math"
	"math/cmplx"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Leja orders roots so that each is as far as it can be from those before it,
// and from their conjugates if paired. Partial products then stay small, and
// multiplying them out is accurate.
func Leja(ws *work.Space, roots []complex128, paired bool) {
	mark := ws.Temp.Mark()
	// The product of the squared distances to the roots so far, times a common factor.
	scores := work.Raw[float64](&ws.Temp, len(roots))
	for i, z := range roots {
		scores[i] = cmplx.Abs(z)
	}
	for i := range roots {
		best := i
		for j := i; j < len(roots); j++ {
			if scores[j] > scores[best] {
				best = j
			}
		}
		roots[i], roots[best], scores[i], scores[best] = roots[best], roots[i], scores[best], scores[i]
		unit := 1 / max(scores[i], 1e-100)
		for j := i + 1; j < len(roots); j++ {
			// A copy of a multiple root goes last, but still in order among such copies.
			factor := min(max(scalar.Abs2(roots[j]-roots[i]), 1e-30*scalar.Abs2(roots[i]), 1e-50), 1e50)
			if paired && imag(roots[i]) != 0 {
				factor *= min(max(scalar.Abs2(roots[j]-cmplx.Conj(roots[i])), 1e-50), 1e50)
			}
			scores[j] = max(scores[j]*unit, 1e-200) * factor
		}
		ws.Tick(10 * len(roots))
	}
	ws.Temp.Release(mark)
}

// FromRoots returns a polynomial of norm about 1 with the given roots, in ws.Temp,
// and reorders them. For a real T, each root off the real axis brings its conjugate.
func FromRoots[T scalar.Number](ws *work.Space, roots []complex128) []T {
	paired := !scalar.IsComplex[T]()
	Leja(ws, roots, paired)
	product, next := work.Raw[T](&ws.Temp, 2*len(roots)+1)[:1], work.Raw[T](&ws.Temp, 2*len(roots)+1)
	product[0] = 1
	for _, z := range roots {
		lead := 1 / math.Max(1, cmplx.Abs(z))
		z = scalar.Scale(z, lead)
		factor := []T{-scalar.New[T](real(z), imag(z)), scalar.New[T](lead, 0), 0}[:2]
		if paired && imag(z) != 0 {
			factor = append(factor[:0], scalar.New[T](scalar.Abs2(z), 0), scalar.New[T](-2*real(z)*lead, 0), scalar.New[T](lead*lead, 0))
		}
		next = next[:len(product)+len(factor)-1]
		clear(next)
		AddProduct(ws, next, factor, product)
		Normalize(next)
		product, next = next, product
	}
	return product
}
