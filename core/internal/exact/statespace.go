package exact

import (
	"math"
	"math/big"
	"slices"

	"uvgcd/core/internal/modular"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Transfer returns the numerators of c[i]·(sI - a)⁻¹·b + d[i], and last their least common
// denominator, which is monic. The entries are finite, and the sizes fit together.
//
// With each matrix scaled to integers by a power of two, so are the Markov parameters
// h_j = c·a^j·b. Modulo each prime, the denominator is their shortest recurrence, and a numerator
// is the polynomial part of its product with d + Σ h_j/s^(j+1). A prime can only show too low a degree. So
// degree n is right at once, and a lower one when the recurrence's residuals for j < n are too small
// to be multiples of the primes' product.
func Transfer[T scalar.Number](ws *Space, a [][]T, b []T, c [][]T, d []T) []Poly {
	defer ws.Temp.Release(ws.Temp.Mark())
	m := newModel(ws, a, b, c, d)
	l, images := newLifting(ws, scalar.IsComplex[T]()), make([][2][]uint64, len(c)+1)
	for l.polys == nil || !m.isProven(l.polys[len(c)], l.Bits()) {
		for side, e := range l.next(ws) {
			for j, f := range m.transfer(ws, e) {
				images[j][side] = f
			}
		}
		length := len(images[0][0])
		ws.Hold(int64(8 * l.sides * length * len(images)))
		l.absorb(ws, images, length)
	}
	polys := l.polys
	for j, f := range polys {
		shift := 0
		if j < len(c) {
			shift = m.d[j].unit
		}
		polys[j] = f.tilted(ws, shift, m.a.unit)
	}
	return polys
}

// tilted returns 2^(shift + step·n)·f(x/2^step), for an f with integer parts and n + 1 coefficients.
func (f Poly) tilted(ws *Space, shift, step int) Poly {
	n := len(f.Re) - 1
	lowest := min(0, shift, shift+step*n)
	for _, part := range f.parts() {
		for j := range part {
			up := shift + step*(n-j) - lowest
			ws.Hold(int64(up / 8))
			part[j].Lsh(&part[j], uint(up))
		}
	}
	f.Den = new(big.Int).Lsh(&one, uint(-lowest))
	return f.trimmed()
}

// A block is numbers that are integers times 2^unit.
type block[T scalar.Number] struct {
	numbers []T
	unit    int
}

// newBlock takes the greatest unit up to a limit.
func newBlock[T scalar.Number](numbers []T, limit int) block[T] {
	for _, x := range scalar.Doubles(numbers) {
		if x != 0 {
			_, exponent := dyadic(x)
			limit = min(limit, exponent)
		}
	}
	return block[T]{numbers, limit}
}

// log2Norm returns an upper bound, 0 or more, on the logarithm of the sum of some integers' moduli.
func (x block[T]) log2Norm(from, to int) float64 {
	const down = 32 // so that the sum cannot overflow
	sum := math.SmallestNonzeroFloat64 * float64(2*(to-from)+1)
	for _, part := range scalar.Doubles(x.numbers[from:to]) {
		sum += math.Abs(part) / (1 << down)
	}
	return max(0, math.Log2(sum)+down-float64(x.unit)+1e-9)
}

// image returns the integers in the field, in ws.Temp.
func (x block[T]) image(ws *Space, e embedding) []uint64 {
	residues, powers := work.Make[uint64](&ws.Temp, len(x.numbers)), map[int]uint64{}
	for at, part := range scalar.Doubles(x.numbers) {
		if part == 0 {
			continue
		}
		odd, exponent := dyadic(math.Abs(part))
		if powers[exponent] == 0 {
			powers[exponent] = e.Power(2, uint64(exponent-x.unit))
		}
		r, j := e.Mul(uint64(odd), powers[exponent]), at/scalar.Width[T]()
		if at%scalar.Width[T]() == 1 {
			r = e.Mul(r, e.i)
		}
		if part < 0 {
			r = e.Sub(0, r)
		}
		residues[j] = e.Add(residues[j], r)
	}
	ws.Tick(100 * len(residues))
	return residues
}

// A model is the states that the input reaches and an output sees, with a sparse a.
type model[T scalar.Number] struct {
	pattern modular.Sparse
	a, b    block[T]
	c, d    []block[T] // for each output, with d.unit = c.unit + b.unit - a.unit

	growth, size float64 // |d| and each |h_j| are at most 2^(size + j·growth), and 1 + ‖a‖ at most 2^growth
}

func newModel[T scalar.Number](ws *Space, a [][]T, b []T, c [][]T, d []T) *model[T] {
	const anyUnit = 1024
	states := connected(ws, a, b, c)
	gather := func(row []T) []T {
		kept := work.Raw[T](&ws.Temp, len(states))
		for j, state := range states {
			kept[j] = row[state]
		}
		return kept
	}
	m := &model[T]{b: newBlock(gather(b), anyUnit)}
	entries := work.Raw[T](&ws.Temp, len(states)*len(states))[:0]
	m.pattern = modular.Sparse{Starts: []int{0}, Columns: work.Raw[int](&ws.Temp, cap(entries))[:0]}
	for _, row := range states {
		for j, column := range states {
			if x := a[row][column]; x != 0 {
				entries, m.pattern.Columns = append(entries, x), append(m.pattern.Columns, j)
			}
		}
		m.pattern.Starts = append(m.pattern.Starts, len(entries))
	}
	m.a = newBlock(entries, anyUnit)
	for i := range states {
		m.growth = max(m.growth, 1+m.a.log2Norm(m.pattern.Starts[i], m.pattern.Starts[i+1]))
	}
	for i, row := range c {
		toD := m.b.unit - m.a.unit
		output := newBlock(gather(row), anyUnit)
		direct := newBlock(d[i:i+1], output.unit+toD)
		output.unit = direct.unit - toD
		m.c, m.d = append(m.c, output), append(m.d, direct)
		m.size = max(m.size, direct.log2Norm(0, 1), output.log2Norm(0, len(states))+m.b.log2Norm(0, len(states)))
	}
	return m
}

// connected returns the states that lie on a path of nonzero entries from the input to an output.
func connected[T scalar.Number](ws *Space, a [][]T, b []T, c [][]T) (states []int) {
	spread := func(isStart func(i int) bool, leads func(from, to int) bool) []bool {
		found, queue := make([]bool, len(b)), []int(nil)
		for i := range b {
			if isStart(i) {
				found[i], queue = true, append(queue, i)
			}
		}
		for ; len(queue) > 0; queue = queue[1:] {
			for to := range b {
				if !found[to] && leads(queue[0], to) {
					found[to], queue = true, append(queue, to)
				}
			}
			ws.Tick(5 * len(b))
		}
		return found
	}
	isRead := func(i int) bool { return slices.ContainsFunc(c, func(row []T) bool { return row[i] != 0 }) }
	reached := spread(func(i int) bool { return b[i] != 0 }, func(from, to int) bool { return a[to][from] != 0 })
	seen := spread(isRead, func(from, to int) bool { return a[from][to] != 0 })
	for i := range b {
		if reached[i] && seen[i] {
			states = append(states, i)
		}
	}
	return states
}

// transfer returns the numerators and the denominator in a field, at one length, in ws.Temp.
func (m *model[T]) transfer(ws *Space, e embedding) [][]uint64 {
	a, x := m.pattern, m.b.image(ws, e)
	a.Entries = m.a.image(ws, e)
	n, next := len(x), work.Raw[uint64](&ws.Temp, len(x))
	rows, markov := make([][]uint64, len(m.c)), make([][]uint64, len(m.c))
	for i := range rows { // each sequence has d in front
		rows[i], markov[i] = m.c[i].image(ws, e), append(work.Raw[uint64](&ws.Temp, 2*n+1)[:0], m.d[i].image(ws, e)...)
	}
	for range 2 * n {
		for i, row := range rows {
			markov[i] = append(markov[i], e.Dot(row, x))
		}
		ws.Tick(4 * n * len(rows))
		e.Apply(ws.Space, next, a, x)
		x, next = next, x
	}
	den := []uint64{1}
	for _, h := range markov { // what the recurrence so far leaves of an output has the missing factor
		den = e.Product(ws.Space, den, e.Recurrence(ws.Space, e.Filter(ws.Space, den, h[1:2*n+1])[:2*(n+1-len(den))]))
	}
	for i, h := range markov {
		markov[i] = work.Raw[uint64](&ws.Temp, len(den))
		for j := range den {
			markov[i][j] = e.Dot(den[j:], h)
		}
		ws.Tick(2 * len(den) * len(den))
	}
	return append(markov, den)
}

// isProven reports whether integers of so many bits settle the denominator, and with it the numerators.
func (m *model[T]) isProven(den Poly, bits int) bool {
	n, k := len(m.b.numbers), len(den.Re)-1
	need := float64(k) * m.growth
	if k < n {
		for j := range den.Re {
			need = max(need, float64(den.bitsAt(j)+1)+float64(n+j)*m.growth)
		}
	}
	return need+m.size+math.Log2(float64(k+2)) < float64(bits)
}
