// Package aberth finds all roots of a polynomial as if they were simple, and
// evaluates polynomials at many points.
package aberth

import (
	"math"
	"math/cmplx"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

const maxSweeps = 400

// Roots returns all roots of f, whose end coefficients are nonzero, in the
// given arena. It ends in twice the precision, so the roots are those of
// the given doubles to the last bit or so, unless they are very ill-conditioned.
// Those of a real f are real, or lie beside their conjugates, the upper one first.
func Roots[T scalar.Number](ws *work.Space, a *work.Arena, f []T) []complex128 {
	roots := startOnPolygon(ws, f)
	e := newEvaluator(f)
	sweep(ws, roots, e.newton)
	sweep(ws, roots, e.newtonWide)
	if !scalar.IsComplex[T]() {
		roots = pairUp(ws, roots)
	}
	return work.Clone(a, roots)
}

// startOnPolygon spreads points over circles whose radii are the slopes of the
// Newton polygon, which finds tiny roots beside huge ones.
func startOnPolygon[T scalar.Number](ws *work.Space, f []T) []complex128 {
	polygon, roots := make([]float64, len(f)), make([]complex128, len(f)-1)
	poly.Polygon(ws, polygon, f)
	for from := 0; from < len(roots); {
		slope, to := polygon[from]-polygon[from+1], from+1
		for to < len(roots) && polygon[to]-polygon[to+1] < slope+1e-9 {
			to++
		}
		for j := from; j < to; j++ {
			// The offsets keep the points off the real axis and out of line with other circles.
			roots[j] = cmplx.Rect(math.Exp(slope), 2*math.Pi*float64(j-from)/float64(to-from)+0.7+2.4*float64(from))
		}
		from = to
	}
	return roots
}

// sweep iterates until every root has settled. newton returns f/f' at a point,
// and whether f there is within its rounding error of zero.
func sweep(ws *work.Space, roots []complex128, newton func(z complex128) (complex128, bool)) {
	settled := make([]bool, len(roots))
	for range maxSweeps {
		moving := false
		for i, z := range roots {
			if settled[i] {
				continue
			}
			ws.Tick(50 * len(roots))
			step, isRoot := newton(z)
			var pull complex128
			for _, other := range roots {
				if d := z - other; d != 0 {
					pull += reciprocal(d)
				}
			}
			crowding := step * pull
			if step /= 1 - crowding; isRoot || !scalar.IsFinite(z-step) || z == step {
				settled[i] = true
				continue
			}
			roots[i] = z - step
			size := scalar.Abs(step) / scalar.Abs(z)
			settled[i] = size < scalar.Eps || size < 1e-11 && scalar.Abs(crowding) < 1e-9
			moving = moving || !settled[i]
		}
		if !moving {
			return
		}
	}
}

func reciprocal(z complex128) complex128 {
	if s := scalar.Abs2(z); s > 1e-290 && s < 1e290 {
		return scalar.Scale(cmplx.Conj(z), 1/s)
	}
	return 1 / z
}

// pairUp makes the roots of a real polynomial exactly symmetric. Each is matched
// to the root nearest its conjugate, which is itself if it is real.
func pairUp(ws *work.Space, roots []complex128) []complex128 {
	paired := make([]complex128, 0, len(roots))
	nearest := func(i int) int {
		best, least := i, 2*math.Abs(imag(roots[i]))
		for j, z := range roots {
			if d := scalar.Abs(z - cmplx.Conj(roots[i])); d < least {
				best, least = j, d
			}
		}
		ws.Tick(10 * len(roots))
		return best
	}
	remove := func(i int) {
		roots[i] = roots[len(roots)-1]
		roots = roots[:len(roots)-1]
	}
	for len(roots) > 0 {
		// Follow the matches until one is mutual; each is closer than the last.
		i, j := 0, nearest(0)
		for range len(roots) {
			next := nearest(j)
			if next == i {
				break
			}
			i, j = j, next
		}
		if i == j {
			paired = append(paired, complex(real(roots[i]), 0))
		} else {
			z := roots[i] + (cmplx.Conj(roots[j])-roots[i])/2
			paired = append(paired, complex(real(z), math.Abs(imag(z))), complex(real(z), -math.Abs(imag(z))))
			remove(max(i, j))
		}
		remove(min(i, j))
	}
	return paired
}
