package modular

import (
	"math/bits"
	"slices"

	"uvgcd/core/internal/work"
)

// A Sparse is a matrix by rows. Those of row i are the entries from Starts[i] up to Starts[i+1].
type Sparse struct {
	Starts, Columns []int
	Entries         []uint64
}

// A sum holds products of 124 bits in 192, and is divided only at the end.
type sum struct{ top, hi, lo uint64 }

func (s sum) plus(a, b uint64) sum {
	h, l := bits.Mul64(a, b)
	lo, carry := bits.Add64(s.lo, l, 0)
	hi, carry := bits.Add64(s.hi, h, carry)
	top, _ := bits.Add64(s.top, 0, carry)
	return sum{top, hi, lo}
}

func (k Field) total(s sum) uint64 { return bits.Rem64(bits.Rem64(s.top, s.hi, k.P), s.lo, k.P) }

// Dot returns Σ f[j]·g[j], for a g that is at least as long as f.
func (k Field) Dot(f, g []uint64) uint64 {
	var s sum
	for j, x := range g[:len(f)] {
		s = s.plus(f[j], x)
	}
	return k.total(s)
}

// Apply sets y to a·x.
func (k Field) Apply(ws *work.Space, y []uint64, a Sparse, x []uint64) {
	for i := range y {
		row := a.Entries[a.Starts[i]:a.Starts[i+1]]
		if len(row) == len(x) {
			y[i] = k.Dot(row, x)
			continue
		}
		var s sum
		for at, j := range a.Columns[a.Starts[i]:][:len(row)] {
			s = s.plus(row[at], x[j])
		}
		y[i] = k.total(s)
	}
	ws.Tick(stepCost*len(a.Entries) + 50*len(y))
}

// Recurrence returns the monic f of least degree with Σ f[j]·h[i+j] = 0 wherever h reaches,
// in ws.Temp. It is the algorithm of Berlekamp and Massey. A sequence of order n takes 2n terms.
func (k Field) Recurrence(ws *work.Space, h []uint64) []uint64 {
	backward := work.Clone(&ws.Temp, h)
	slices.Reverse(backward)
	// These run from the highest power down: f so far, and the f before the last rise in degree.
	f, before, spare := work.Make[uint64](&ws.Temp, len(h)+1), work.Make[uint64](&ws.Temp, len(h)+1)[:1], work.Raw[uint64](&ws.Temp, len(h)+1)
	f[0], before[0] = 1, 1
	degree, since, inverse := 0, 1, uint64(1)
	for i := range h {
		miss := k.Dot(f[:degree+1], backward[len(h)-1-i:])
		rises := miss != 0 && 2*degree <= i
		if rises {
			spare = append(spare[:0], f[:degree+1]...)
		}
		k.addScaled(ws, f[since:], k.Sub(0, k.Mul(miss, inverse)), before)
		if rises {
			before, spare, degree, since, inverse = spare, before, i+1-degree, 0, k.Inverse(miss)
		}
		since++
		ws.Tick(stepCost * degree)
	}
	slices.Reverse(f[:degree+1])
	return f[:degree+1]
}

// Filter returns the terms Σ f[j]·h[i+j], in ws.Temp.
func (k Field) Filter(ws *work.Space, f, h []uint64) []uint64 {
	g := work.Raw[uint64](&ws.Temp, len(h)-len(f)+1)
	for i := range g {
		g[i] = k.Dot(f, h[i:])
	}
	ws.Tick(stepCost * len(f) * len(g))
	return g
}
