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
	// by (m-1)/(m+1) a sweep, which adds a few dozen. This only stops a cycle.
	maxSweeps = 400
	// The plain iteration aims at this relative error, and the one in twice the
	// precision at its square, which it then reaches in one step.
	goal = 0x1p-40

	halfDigits = 0x1p-26 // √ε
)

// Solve sets all roots of f, whose end coefficients are nonzero. It ends in twice the precision,
// so the roots are those of the given doubles to the last bit or so, unless they are very
// ill-conditioned. Those of a real f are real, or lie beside their conjugates, the upper one
// first. One that is beyond the range of doubles comes back as 0, infinite or NaN.
//
// The coefficients are f + lo, where lo may be nil. Given scales as for Evaluate, it also sets
// each root's condition, Reach/|Slope|: its relative move for each unit of distance, to first order.
func Solve[T scalar.Number](ws *work.Space, roots []complex128, conditions []float64, f, lo []T, scales []float64) {
	n := len(f) - 1
	if n == 0 {
		return
	}
	mark := ws.Temp.Mark()
	padded := kernel.Pad[float64](n)
	planes := work.Make[float64](&ws.Temp, 2*padded)
	it := iteration{ws: ws, re: planes[:n:padded], im: planes[padded:][:n], moving: work.Raw[uint8](&ws.Temp, padded/kernel.Lanes)}
	load(ws, &it.f, f, scales)
	for j, c := range lo {
		it.f.terms[n-j].ReLo, it.f.terms[n-j].ImLo = scalar.Parts(c)
	}
	// From a formula's start, one step is nearly always enough.
	if scalar.IsComplex[T]() || n > 4 || !it.startByFormula(scalar.Doubles(f)) || !it.converge(twice, 2) {
		polygon := work.Raw[float64](&ws.Temp, n+1)
		poly.Polygon(ws, polygon, f)
		it.start(polygon, !scalar.IsComplex[T]() && n >= leastMirrored)
		it.converge(plain, maxSweeps)
		it.converge(twice, maxSweeps)
	}
	for i := range roots[:n] {
		roots[i] = complex(it.re[i], it.im[i])
	}
	asSwept := n <= kernel.Lanes && it.f.unbroken
	if !scalar.IsComplex[T]() && !isPaired(roots[:n]) {
		PairUp(ws, roots[:n])
		asSwept = false
	}
	if scales != nil && asSwept {
		it.setConditionsFromSweep(conditions, roots[:n])
	} else if scales != nil {
		it.setConditions(conditions, roots[:n], !scalar.IsComplex[T]())
	}
	ws.Temp.Release(mark)
}

// An iteration is Aberth's, on a block of points at a time.
type iteration struct {
	ws     *work.Space
	f      evaluator
	re, im []float64 // the points, with room for whole blocks
	moving []uint8   // for each block, a bit for each point that has not settled
	mates  []int32   // for each point, the one that is held at its conjugate, or -1; or nil if none is
}

// start spreads the points over circles whose radii are the slopes of the
// Newton polygon, which finds tiny roots beside huge ones (Bini, 1996).
func (it *iteration) start(polygon []float64, mirrored bool) {
	if mirrored {
		it.mates = work.Raw[int32](&it.ws.Temp, len(it.re))
	}
	// Turning by the golden angle keeps each circle's points off the real axis
	// and out of line with those of the other circles.
	const golden = -0.7373688780783197 + 0.6754902942615238i
	direction := complex(1, 0)
	for from := 0; from < len(it.re); {
		slope, to := polygon[from]-polygon[from+1], from+1
		for to < len(it.re) && polygon[to]-polygon[to+1] < slope+halfDigits { // the same, but for rounding
			to++
		}
		turn := complex(-1, 0)
		if to-from > 2 {
			sin, cos := math.Sincos(2 * math.Pi / float64(to-from))
			turn = complex(cos, sin)
		}
		direction *= golden
		radius, z := math.Exp(slope), direction
		if mirrored {
			from = it.startInPairs(from, to, radius, real(direction))
		}
		for ; from < to; from++ {
			it.re[from], it.im[from], z = radius*real(z), radius*imag(z), z*turn
		}
	}
}

// block returns the points from one on, up to a block of them and not beyond an end.
func (it *iteration) block(at, end int) kernel.Block {
	next := at + kernel.Lanes
	return kernel.Block{Re: (*kernel.Vector)(it.re[at:next]), Im: (*kernel.Vector)(it.im[at:next]), N: min(next, end) - at}
}

// converge sweeps until every point has settled, and reports whether it got so far.
// A point has settled if f there is within its rounding error of 0, or if its
// relative error is below the goal.
func (it *iteration) converge(p precision, sweeps int) bool {
	noise, aim := 2*scalar.Eps, goal
	if p == twice {
		noise, aim = noise*scalar.Eps, goal*goal
	}
	active := len(it.re) // those that have not settled come first
	if it.mates != nil {
		active = it.convergeInPairs(p, noise, aim)
	}
	for ; active > 0 && sweeps > 0; sweeps-- {
		for at := 0; at < active; at += kernel.Lanes {
			it.step(at, active, p, noise, aim)
		}
		if active > kernel.Lanes || it.moving[0] == 0 { // a part of a block is no cheaper than the whole
			active = it.gather(active)
		}
	}
	return active == 0
}

// step moves a block of points, and notes which have not settled.
func (it *iteration) step(at, end int, p precision, noise, aim float64) {
	block := it.block(at, end)
	it.f.run(block, p, false)
	it.moving[at/kernel.Lanes] = it.f.horner.AberthStep(block, it.re, it.im, noise, aim)
	it.ws.Tick(100 * len(it.re))
}

// setConditionsFromSweep takes f' from the last sweep of a single block, whose step was tiny.
func (it *iteration) setConditionsFromSweep(conditions []float64, roots []complex128) {
	it.f.horner.Reach(it.block(0, len(roots)), it.f.scales, false)
	for i, z := range roots {
		conditions[i] = it.f.reach(i) / scalar.Abs(it.f.slope(i, z))
	}
}

// setConditions takes twice the precision only where f' would lose half its digits without. If
// the roots are paired, each lower one takes the condition of the one before it.
func (it *iteration) setConditions(conditions []float64, roots []complex128, paired bool) {
	count := 0
	for _, z := range roots {
		if !paired || !(imag(z) < 0) {
			it.re[count], it.im[count] = real(z), imag(z)
			count++
		}
	}
	for at := 0; at < count; at += kernel.Lanes {
		block := it.block(at, count)
		for p, accurate := plain, false; p <= twice && !accurate; p++ {
			it.f.run(block, p, true)
			accurate = true
			for i := range block.N {
				slope := scalar.Abs(it.f.slope(i, complex(block.Re[i], block.Im[i])))
				conditions[at+i] = it.f.reach(i) / slope
				accurate = accurate && slope > halfDigits*it.f.horner.Terms[i]
			}
		}
		it.ws.Tick(100 * len(roots))
	}
	for i := len(roots) - 1; i >= count && count > 0; i-- {
		conditions[i] = conditions[count-1]
		if !(imag(roots[i]) < 0) {
			count--
		}
	}
}

// gather brings the moving points among the first so many to the front, and returns their number.
func (it *iteration) gather(active int) (moving int) {
	for i := range active {
		if it.isMoving(i) {
			it.swap(i, moving)
			moving++
		}
	}
	return moving
}

func (it *iteration) isMoving(i int) bool { return it.moving[i/kernel.Lanes]>>(i%kernel.Lanes)&1 != 0 }

func (it *iteration) swap(i, j int) {
	it.re[i], it.re[j], it.im[i], it.im[j] = it.re[j], it.re[i], it.im[j], it.im[i]
	if it.mates != nil && int(it.mates[i]) != j {
		a, b := it.mates[i], it.mates[j]
		it.link(i, b)
		it.link(j, a)
	}
}
