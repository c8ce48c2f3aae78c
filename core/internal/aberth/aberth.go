// Package aberth finds all roots of a polynomial as if they were simple, and
// evaluates polynomials at many points. It takes O(n²) time and O(n) memory.
package aberth

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

const (
	// Simple roots take about ten sweeps. Those of a cluster of m close in on it
	// by (m-1)/(m+1) a sweep, which has taken up to 150.
	maxSweeps = 400
	// The plain iteration aims at this relative error, and the one in twice the
	// precision at its square, which it then reaches in one step.
	goal = 0x1p-40
)

// Roots returns all roots of f, whose end coefficients are nonzero, in the
// given arena. It ends in twice the precision, so the roots are those of
// the given doubles to the last bit or so, unless they are very ill-conditioned.
// Those of a real f are real, or lie beside their conjugates, the upper one first.
// One that is beyond the range of doubles comes back as 0, infinite or NaN.
func Roots[T scalar.Number](ws *work.Space, a *work.Arena, f []T) []complex128 {
	return RootsOfSum(ws, a, f, nil)
}

// RootsOfSum is Roots for coefficients in twice the precision, f + lo.
func RootsOfSum[T scalar.Number](ws *work.Space, a *work.Arena, f, lo []T) []complex128 {
	n := len(f) - 1
	roots := work.Raw[complex128](a, n)
	if n == 0 {
		return roots
	}
	mark := ws.Temp.Mark()
	padded := kernel.Pad[float64](n)
	planes := work.Make[float64](&ws.Temp, 2*padded)
	it := iteration{ws: ws, re: planes[:n:padded], im: planes[padded:][:n], moving: work.Raw[uint8](&ws.Temp, padded/kernel.Lanes)}
	polygon := work.Raw[float64](&ws.Temp, n+1)
	poly.Polygon(ws, polygon, f)
	it.start(polygon)
	load(ws, &it.f, f, nil)
	for j, c := range lo {
		it.f.terms[n-j].ReLo, it.f.terms[n-j].ImLo = scalar.Parts(c)
	}
	it.converge(false, 2*scalar.Eps, goal)
	it.converge(true, 2*scalar.Eps*scalar.Eps, goal*goal)
	for i := range roots {
		roots[i] = complex(it.re[i], it.im[i])
	}
	if !scalar.IsComplex[T]() {
		pairUp(ws, roots)
	}
	ws.Temp.Release(mark)
	return roots
}

// An iteration is Aberth's, on a block of points at a time.
type iteration struct {
	ws     *work.Space
	f      evaluator
	re, im []float64 // the points, with room for whole blocks
	moving []uint8   // for each block, a bit for each point that has not settled
}

// start spreads the points over circles whose radii are the slopes of the
// Newton polygon, which finds tiny roots beside huge ones (Bini, 1996).
func (it *iteration) start(polygon []float64) {
	// Turning by the golden angle keeps each circle's points off the real axis
	// and out of line with those of the other circles.
	const golden = -0.7373688780783197 + 0.6754902942615238i
	direction := complex(1, 0)
	for from := 0; from < len(it.re); {
		slope, to := polygon[from]-polygon[from+1], from+1
		for to < len(it.re) && polygon[to]-polygon[to+1] < slope+0x1p-30 { // the same, but for rounding
			to++
		}
		turn := complex(-1, 0)
		if to-from > 2 {
			sin, cos := math.Sincos(2 * math.Pi / float64(to-from))
			turn = complex(cos, sin)
		}
		direction *= golden
		for radius, z := math.Exp(slope), direction; from < to; from++ {
			it.re[from], it.im[from], z = radius*real(z), radius*imag(z), z*turn
		}
	}
}

// converge sweeps until every point has settled: f there is at most noise times
// the sum of its terms' sizes, or its relative error is below goal.
func (it *iteration) converge(twice bool, noise, goal float64) {
	active := len(it.re) // those that have not settled come first
	for sweep := 0; active > 0 && sweep < maxSweeps; sweep++ {
		for at := 0; at < active; at += kernel.Lanes {
			end := at + kernel.Lanes
			block := kernel.Block{Re: (*kernel.Vector)(it.re[at:end]), Im: (*kernel.Vector)(it.im[at:end]), N: min(kernel.Lanes, active-at)}
			it.f.run(block, twice)
			it.moving[at/kernel.Lanes] = it.f.horner.AberthStep(block, it.re, it.im, noise, goal)
			it.ws.Tick(100 * len(it.re))
		}
		active = it.gather(active)
	}
}

// gather brings the moving points among the first so many to the front, and
// returns how many points the next sweep must take.
func (it *iteration) gather(active int) (moving int) {
	if active <= kernel.Lanes { // a part of a block is no cheaper than the whole
		if it.moving[0] == 0 {
			return 0
		}
		return active
	}
	for i := range active {
		if it.moving[i/kernel.Lanes]>>(i%kernel.Lanes)&1 != 0 {
			it.re[i], it.re[moving], it.im[i], it.im[moving] = it.re[moving], it.re[i], it.im[moving], it.im[i]
			moving++
		}
	}
	return moving
}
