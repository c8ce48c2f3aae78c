package zpk

import (
	"math"
	"math/cmplx"
	"slices"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Model is the gains and the zeros of one or more outputs, and the poles that they share.
type Model struct {
	Gains []complex128
	Zeros [][]complex128
	Poles []complex128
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

// From so many times its gap, a scattered double root acts as a whole one, and its scatter explains nothing.
const probe = 1000

// Explained returns the gap between a pole and a zero whose closing would change the response round that
// pole no more than the step to another model does. At the distance r, closing g changes it by g/r.
func (m Model) Explained(ws *work.Space, other Model, pole complex128) float64 {
	var r float64
	for _, zeros := range m.Zeros {
		gap := math.Inf(1)
		for _, z := range zeros {
			gap = min(gap, scalar.Abs(z-pole))
		}
		r = max(r, probe*gap)
	}
	least := 1.0
	for output := range m.Zeros {
		for _, direction := range [...]complex128{0.6 + 0.8i, -0.6 - 0.8i} {
			x := pole + scalar.Scale(direction, r)
			least = min(least, cmplx.Abs(cmplx.Exp(other.logResponse(ws, output, x)-m.logResponse(ws, output, x))-1))
		}
	}
	if !(r*least < math.Inf(1)) {
		return 0
	}
	return r * least
}
