// Package pseudozero looks at a problem through the roots of its polynomials.
// They can be found in O(n²) time where the Sylvester matrices are too ill
// conditioned to say anything, and they too give bounds and starts.
package pseudozero

import (
	"cmp"
	"math"
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Roots holds what has been found of one problem's roots, in ws.Keep.
type Roots[T scalar.Number] struct {
	ws      *work.Space
	p       *problem.Problem[T]
	scales  []float64      // how far a unit distance moves each coefficient, at most
	of      [][]complex128 // by polynomial, for as many as are worth solving
	trees   []tree         // of the first polynomial with the others, once they are needed
	matched [2][]Candidate
}

// Reset turns to a new problem, and finds its roots.
func (r *Roots[T]) Reset(ws *work.Space, p *problem.Problem[T]) {
	r.ws, r.p, r.scales, r.of, r.trees = ws, p, p.Scales(&ws.Keep), r.of[:0], r.trees[:0]
	r.matched = [2][]Candidate{}
	for i := 0; i < p.F.Count() && (i == 0 || p.F.Offsets[i+1] <= mostRoots); i++ {
		roots := basis.Roots(ws, &ws.Keep, p.Basis.Algebra(), p.F.At(i))
		if roots == nil {
			return
		}
		r.of = append(r.of, roots)
	}
}

// Past the first polynomial, roots are found only up to so many in all. Clustering and matching are
// scalar loops over all pairs of them, which then take a few milliseconds.
const mostRoots = 800

// sample returns polynomial i at the points, in ws.Temp.
func sample[T scalar.Number](ws *work.Space, p *problem.Problem[T], scales []float64, i int, points []complex128) []aberth.Sample {
	return basis.Evaluate(ws, p.Basis.Algebra(), p.F.At(i), poly.Part(scales, p.F.Offsets, i), points)
}

// spacings returns each point's distance from the nearest other, in ws.Temp. It
// looks left and right only as far as the nearest so far.
func spacings(ws *work.Space, points []complex128) []float64 {
	gaps, order := work.Raw[float64](&ws.Temp, len(points)), work.Raw[int](&ws.Temp, len(points))
	for j := range order {
		order[j] = j
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(real(points[a]), real(points[b])) })
	for at, j := range order {
		gaps[j] = math.Inf(1)
		for _, step := range [2]int{-1, 1} {
			for other := at + step; other >= 0 && other < len(order) && math.Abs(real(points[order[other]]-points[j])) < gaps[j]; other += step {
				gaps[j] = min(gaps[j], scalar.Abs(points[order[other]]-points[j]))
				ws.Tick(10)
			}
		}
	}
	return gaps
}

// upperHalf returns the roots that stand for all, which for real data are those
// on and above the real axis, with their spacings, in ws.Temp.
func upperHalf[T scalar.Number](ws *work.Space, roots []complex128) (half []complex128, gaps []float64) {
	half, gaps = work.Raw[complex128](&ws.Temp, len(roots))[:0], spacings(ws, roots)
	for j, z := range roots {
		if scalar.IsComplex[T]() || imag(z) >= 0 {
			gaps[len(half)] = gaps[j]
			half = append(half, z)
		}
	}
	return half, gaps[:len(half)]
}

// nearest returns the index of the point nearest z, and how far it is. It passes
// over those that are taken, which may be nil.
func nearest(ws *work.Space, points []complex128, taken []bool, z complex128) (index int, gap float64) {
	unit, least := 1/cmp.Or(scalar.Abs(z), 1), math.Inf(1)
	for j, y := range points {
		if d := scalar.Abs2(scalar.Scale(y-z, unit)); (d < least || least > math.MaxFloat64) && (taken == nil || !taken[j]) {
			index, least = j, d
		}
	}
	ws.Tick(5 * len(points))
	return index, scalar.Abs(points[index] - z)
}

func (r *Roots[T]) size(z complex128) float64 { return r.p.Basis.Algebra().Size(z) }
