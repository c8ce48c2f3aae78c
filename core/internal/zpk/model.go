package zpk

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"uvgcd/core/internal/ratio"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Model is the gains and the zeros of one or more outputs, and the poles that they share.
type Model struct {
	Gains []complex128
	Zeros [][]complex128
	Poles []complex128

	Removed []complex128 // the poles that have been cancelled
	Gap     float64      // the widest between one of them and its zero, relative to their size
}

// All returns the zeros of every output, and the poles.
func (m Model) All() []complex128 { return append(slices.Concat(m.Zeros...), m.Poles...) }

// Count returns how many those are.
func (m Model) Count() int { return len(m.All()) }

// outputs lists those that are not zero.
func (m Model) outputs() (outputs []int) {
	for output, gain := range m.Gains {
		if gain != 0 {
			outputs = append(outputs, output)
		}
	}
	return outputs
}

// BySize sorts roots by their moduli, and keeps conjugates together.
func BySize(roots []complex128) {
	slices.SortFunc(roots, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(scalar.Abs(a), scalar.Abs(b)), cmp.Compare(real(a), real(b)), cmp.Compare(imag(a), imag(b)))
	})
}

// Shift returns the distance from z to the nearest of some roots.
func Shift(ws *work.Space, z complex128, roots []complex128) float64 {
	least := math.Inf(1)
	for _, y := range roots {
		least = min(least, scalar.Abs(y-z))
	}
	ws.Tick(20 * len(roots))
	return least
}

// Without returns some roots less those of them that are kept.
func Without(ws *work.Space, roots, kept []complex128) []complex128 {
	roots = slices.Clone(roots)
	for _, z := range kept {
		if at := slices.Index(roots, z); at >= 0 {
			roots = slices.Delete(roots, at, at+1)
		}
		ws.Tick(len(roots))
	}
	return roots
}

// LogResponse returns the logarithms of an output's values at some points.
func (m Model) LogResponse(ws *work.Space, output int, points []complex128) []complex128 {
	logs := make([]complex128, len(points))
	for at, x := range points {
		logs[at] = cmplx.Log(m.Gains[output]) + logProduct(x, m.Zeros[output]) - logProduct(x, m.Poles)
		ws.Tick(20 * (len(m.Zeros[output]) + len(m.Poles)))
	}
	return logs
}

// logProduct returns the logarithm of ∏(x - z), which may be far out of range.
func logProduct(x complex128, roots []complex128) complex128 {
	product, exponent := complex(1, 0), 0
	for _, z := range roots {
		product *= x - z
		e := scalar.Exponent(product)
		product, exponent = scalar.Ldexp(product, -e), exponent+e
	}
	return cmplx.Log(product) + complex(float64(exponent)*math.Ln2, 0)
}

// change returns the relative change in an output's value at x, on the way to another model.
func (m Model) change(ws *work.Space, other Model, output int, x complex128) float64 {
	at := []complex128{x}
	return cmplx.Abs(cmplx.Exp(other.LogResponse(ws, output, at)[0]-m.LogResponse(ws, output, at)[0]) - 1)
}

// aside leads away from both axes, where the roots are likeliest.
const aside = 0.6 + 0.8i

// DiffersThroughout reports whether another model's output differs by half of this one's size, both halfway
// from each pole to the next and at its frequency. Poles that are nearer than they move count as one.
func (m Model) DiffersThroughout(ws *work.Space, other Model, output int) bool {
	for _, pole := range m.Poles {
		size := cmp.Or(scalar.Abs(pole), 1)
		room, twin := size, probe*Shift(ws, pole, other.Poles)
		for _, next := range m.Poles {
			if gap := scalar.Abs(next - pole); gap > twin {
				room = min(room, gap)
			}
		}
		differs := func(x, y complex128) bool {
			return m.change(ws, other, output, x) > 0.5 || m.change(ws, other, output, y) > 0.5
		}
		if step := scalar.Scale(aside, room/2); !differs(pole+step, pole-step) || !differs(scalar.Scale(aside, size), scalar.Scale(-aside, size)) {
			return false
		}
	}
	return true
}

// From so many times its gap, a scattered double root acts as a whole one, and its scatter explains nothing.
const probe = 1000

// Explained returns the gap between a pole and a zero whose closing would change the response round that pole
// no more than the step to another model does. At the distance r, closing g changes it by g/r. Further
// off, the change that any cancelling may make is allowed too.
func (m Model) Explained(ws *work.Space, other Model, pole complex128) float64 {
	var gap float64
	outputs := m.outputs()
	for _, output := range outputs {
		gap = max(gap, Shift(ws, pole, m.Zeros[output]))
	}
	explained, allowed := math.Inf(1), 0.0
	for times := float64(probe); times*ratio.AllowedChange < 1; times *= 10 {
		r := times * gap
		for _, output := range outputs {
			for _, direction := range [...]complex128{aside, -aside} {
				explained = min(explained, r*(allowed+min(1, m.change(ws, other, output, pole+scalar.Scale(direction, r)))))
			}
		}
		allowed = ratio.AllowedChange
	}
	if !(explained < math.Inf(1)) {
		return 0
	}
	return explained
}
