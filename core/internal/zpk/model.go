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

// Clone returns a copy that shares no memory.
func (m Model) Clone() Model {
	c := Model{Gains: slices.Clone(m.Gains), Poles: slices.Clone(m.Poles)}
	for _, zeros := range m.Zeros {
		c.Zeros = append(c.Zeros, slices.Clone(zeros))
	}
	return c
}

// logResponse returns the logarithm of an output's value at x.
func (m Model) logResponse(ws *work.Space, output int, x complex128) complex128 {
	sum := cmplx.Log(m.Gains[output])
	for _, z := range m.Zeros[output] {
		sum += cmplx.Log(x - z)
	}
	for _, p := range m.Poles {
		sum -= cmplx.Log(x - p)
	}
	ws.Tick(100 * (len(m.Zeros[output]) + len(m.Poles)))
	return sum
}

// change returns the relative change in an output's value at x, on the way to another model.
func (m Model) change(ws *work.Space, other Model, output int, x complex128) float64 {
	return cmplx.Abs(cmplx.Exp(other.logResponse(ws, output, x)-m.logResponse(ws, output, x)) - 1)
}

// aside leads away from both axes, where the roots are likeliest.
const aside = 0.6 + 0.8i

// DiffersThroughout reports whether another model's output differs by more than this one's size,
// both halfway from each pole to the next and at its frequency.
func (m Model) DiffersThroughout(ws *work.Space, other Model, output int) bool {
	for _, pole := range m.Poles {
		size := cmp.Or(scalar.Abs(pole), 1)
		room := size
		for _, next := range m.Poles {
			if next != pole {
				room = min(room, scalar.Abs(next-pole))
			}
		}
		for _, x := range [...]complex128{pole + scalar.Scale(aside, room/2), scalar.Scale(aside, size)} {
			if !(m.change(ws, other, output, x) > 1) {
				return false
			}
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
	for _, zeros := range m.Zeros {
		nearest := math.Inf(1)
		for _, z := range zeros {
			nearest = min(nearest, scalar.Abs(z-pole))
		}
		gap = max(gap, nearest)
	}
	explained, allowed := math.Inf(1), 0.0
	for times := float64(probe); times*ratio.AllowedChange < 1; times *= 10 {
		r := times * gap
		for output := range m.Zeros {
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
