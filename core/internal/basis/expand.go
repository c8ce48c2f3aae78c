package basis

import (
	"math"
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
	if kind != Bernstein {
		p := newProduct[T](ws, kind, n)
		for z := range inRounds(roots) {
			p.multiply(z)
			ws.Tick(10 * p.degree)
		}
		p.store(out, peak)
	} else {
		p := bernsteinProduct[T]{append(work.Raw[scalar.Wide](&ws.Temp, len(out.Hi))[:0], scalar.Wide{Hi: 1})}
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
	best := 0
	for j, score := range scores {
		if score > scores[best] {
			best = j
		}
	}
	for i := range roots {
		roots[i], roots[best] = roots[best], roots[i]
		points[i], points[best] = points[best], points[i]
		scores[i], scores[best] = scores[best], scores[i]
		best = i + 1 + rescore(scores[i+1:], points[i+1:], points[i], Paired[T](points[i]), 1/max(scores[i], 1e-100))
		ws.Tick(10 * len(roots))
	}
	ws.Temp.Release(mark)
}

// rescore multiplies each score by a unit, and by its point's squared distance from z and any
// conjugate. It returns the index of the greatest.
func rescore(scores []float64, points []complex128, z complex128, paired bool, unit float64) (best int) {
	// A copy of a multiple root goes last, but still in order among such copies.
	least, greatest := max(1e-30*scalar.Abs2(z), 1e-50), 0.0
	for j, y := range points[:len(scores)] {
		factor := clamp(scalar.Abs2(y-z), least, 1e50)
		if paired {
			factor *= clamp(scalar.Abs2(y-cmplx.Conj(z)), 1e-50, 1e50)
		}
		score := clamp(scores[j]*unit, 1e-200, math.MaxFloat64) * factor
		scores[j] = score
		if score > greatest {
			best, greatest = j, score
		}
	}
	return best
}

// clamp is min(max(x, lo), hi), but faster, since it need not mind NaN or the sign of 0.
func clamp(x, lo, hi float64) float64 {
	if x < lo {
		x = lo
	}
	if x > hi {
		return hi
	}
	return x
}
