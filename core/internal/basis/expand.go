package basis

import (
	"math/cmplx"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Wide is a polynomial in twice the precision, Hi + Lo.
type Wide[T scalar.Number] struct{ Hi, Lo []T }

// Up to this degree, factors in any order cancel by at most 2^degree, which
// twice the precision has to spare.
const anyOrder = 24

// Expand returns a power of two times ∏(x - z)^m, in ws.Temp, with coefficients up
// to about 2^peak. A Bernstein series is written in `elevation` more degrees than its own.
func Expand[T scalar.Number](ws *work.Space, kind Kind, roots []Root, elevation, peak int) Wide[T] {
	n := Degree[T](roots)
	out := Wide[T]{work.Raw[T](&ws.Temp, n+elevation+1), work.Raw[T](&ws.Temp, n+elevation+1)}
	mark := ws.Temp.Mark()
	if n > anyOrder {
		roots = work.Clone(&ws.Temp, roots)
		Leja[T](ws, kind, roots)
	}
	if kind == Power {
		p := newProduct[T](ws, n)
		for z := range inRounds(roots) {
			p.multiply(z)
			ws.Tick(10 * p.degree)
		}
		p.store(out, peak)
	} else {
		p := seriesProduct[T]{kind, append(work.Raw[scalar.Wide](&ws.Temp, len(out.Hi))[:0], scalar.Wide{Hi: 1})}
		for z := range inRounds(roots) {
			p.multiply(z)
			ws.Tick(100 * len(p.c))
		}
		for range elevation {
			p.multiplyLinear(0, -1)
			ws.Tick(100 * len(p.c))
		}
		p.store(out, peak)
	}
	ws.Temp.Release(mark)
	return out
}

// inRounds yields each root as often as its multiplicity, one copy of each at a
// time, since copies of one root in a row would cancel heavily.
func inRounds(roots []Root) func(yield func(complex128) bool) {
	return func(yield func(complex128) bool) {
		for round, more := 0, true; more; round++ {
			more = false
			for _, r := range roots {
				if r.M > round && !yield(r.Z) {
					return
				}
				more = more || r.M > round+1
			}
		}
	}
}

// Leja orders roots so that each is as far as it can be from those before it, and
// from their conjugates if they are paired. Partial products then stay small, and
// multiplying them out is accurate.
func Leja[T scalar.Number](ws *work.Space, kind Kind, roots []Root) {
	mark := ws.Temp.Mark()
	// A score is the product of the squared distances to the roots so far, times a common factor.
	points, scores := work.Raw[complex128](&ws.Temp, len(roots)), work.Raw[float64](&ws.Temp, len(roots))
	for i, r := range roots {
		points[i] = r.Z
		if kind == Bernstein && r.Z != 1 {
			points[i] = scalar.Div(r.Z, 1-r.Z)
		}
		scores[i] = cmplx.Abs(points[i])
	}
	for i := range roots {
		best := i
		for j := i; j < len(roots); j++ {
			if scores[j] > scores[best] {
				best = j
			}
		}
		roots[i], roots[best] = roots[best], roots[i]
		points[i], points[best] = points[best], points[i]
		scores[i], scores[best] = scores[best], scores[i]
		z, unit := points[i], 1/max(scores[i], 1e-100)
		for j := i + 1; j < len(roots); j++ {
			// A copy of a multiple root goes last, but still in order among such copies.
			factor := min(max(scalar.Abs2(points[j]-z), 1e-30*scalar.Abs2(z), 1e-50), 1e50)
			if Paired[T](z) {
				factor *= min(max(scalar.Abs2(points[j]-cmplx.Conj(z)), 1e-50), 1e50)
			}
			scores[j] = max(scores[j]*unit, 1e-200) * factor
		}
		ws.Tick(10 * len(roots))
	}
	ws.Temp.Release(mark)
}
