package arrow

import (
	"math"

	"uvgcd/core/internal/cholesky"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Normal is the Cholesky factorization of G = Aᴴ·W²·A for a small arrow matrix A,
// in ws.Temp. The hub's columns come last in G, so the other blocks stay apart.
type Normal[T scalar.Number] struct {
	cholesky.Factorization[T]
	Diagonal []float64 // of G, in its own order

	ws      *work.Space
	m       Matrix[T]
	squares []float64
	g       []T
	rows    []kernel.Row
}

// LeastWeight is the least that Normal takes. Its square, and any pivot above that,
// lose nothing to underflow.
const LeastWeight = 0x1p-450

// Form computes G.
func (n *Normal[T]) Form(ws *work.Space, m *Matrix[T], weight []float64) {
	rows, cols := m.Size()
	hub, own := m.Width(0), m.Own
	n.ws, n.m.Hub.Data, n.m.Hub.Offsets, n.m.Own, n.m.Rows, n.m.Cols = ws, m.Hub.Data, m.Hub.Offsets, own, m.Rows, m.Cols // twice as fast as *m
	n.squares, n.Diagonal = work.Raw[float64](&ws.Temp, rows), work.Raw[float64](&ws.Temp, cols)
	n.g, n.rows = work.Make[T](&ws.Temp, cols*cols), work.Raw[kernel.Row](&ws.Temp, cols)
	kernel.Multiply(n.squares, weight, weight[:rows])
	mark := ws.Temp.Mark()
	scratch, g, rest := work.Raw[float64](&ws.Temp, kernel.GramScratch(rows)), n.g, cols-hub
	for i := range m.Hub.Count() {
		a, squares := m.Hub.At(i), poly.Part(n.squares, m.Rows, i)
		if len(own) == 0 {
			kernel.Gram(g, cols, 0, a, a, squares, scratch)
			continue
		}
		from := m.Cols[i+1] - hub
		kernel.Gram(g[from*(cols+1):], cols, 0, own, own, squares, scratch)
		kernel.Gram(g[from*cols+rest:], cols, (rest-from)*cols, own, a, squares, scratch)
		n.describe(from, from+len(squares)-len(own)+1, from)
	}
	n.describe(rest, cols, 0)
	ws.Temp.Release(mark)
	ws.Tick(rows * cols)
}

// describe records the rows [from, to) of G, which are zero left of a column.
func (n *Normal[T]) describe(from, to, first int) {
	g, cols := n.g, len(n.rows)
	rows, diagonal, start := n.rows[from:to], n.Diagonal[from:to], from*cols
	for j := range rows {
		rows[j], diagonal[j] = kernel.Row{Start: start, First: first}, scalar.Real(g[start+from+j])
		start += cols
	}
}

// Stiffen multiplies entry (j, j) of G by a factor, between Form and Factor.
func (n *Normal[T]) Stiffen(j int, factor float64) {
	n.g[j*(len(n.rows)+1)] = scalar.New[T](n.Diagonal[j]*factor, 0)
}

// Factor reports whether G is conditioned well enough, and its entries are in range.
func (n *Normal[T]) Factor() bool {
	n.Factorization.Factor(n.ws, &n.ws.Temp, n.g, n.rows, LeastWeight*LeastWeight)
	return n.Rank() == len(n.rows) && n.WeightedTrace(n.Diagonal) <= cholesky.MaxTrace
}

// LeastSquares sets x to minimize ‖W·(A·x - b)‖, and returns ‖W·A·x‖. It uses the
// matrix's entries as they are now, which may have moved a little since Form.
func (n *Normal[T]) LeastSquares(x, b []T) float64 {
	m, temp, cols := &n.m, &n.ws.Temp, len(n.rows)
	mark, size, hub := temp.Mark(), kernel.Pad[T](cols), m.Width(0)
	memory := work.Raw[T](temp, 2*size+len(b))
	gradient, y, weighted := memory[:size], memory[size:2*size], memory[2*size:]
	poly.Weigh(weighted, b, n.squares)
	clear(gradient)
	for i := range m.Hub.Count() {
		in := poly.Part(weighted, m.Rows, i)
		kernel.ShortCorrelation(gradient[cols-hub:cols], m.Hub.At(i), in, 0)
		if len(m.Own) > 0 {
			kernel.ShortCorrelation(gradient[m.Cols[i+1]-hub:m.Cols[i+2]-hub], m.Own, in, 0)
		}
	}
	copy(y, gradient)
	n.Solve(y[:cols])
	Rotate(x, y[:cols], cols-hub)
	temp.Release(mark)
	return math.Sqrt(math.Abs(scalar.Real(kernel.Dot(gradient, y))))
}

// NestedGram returns the Gram matrix of a pair's Sylvester matrix in ws.Temp, with
// its columns in Nest's order: those that own has to spare, and so many pairs.
// Among the pairs, each row is the last but one moved along by two.
func NestedGram[T scalar.Number](ws *work.Space, own, hub []T, pairs int) ([]T, []kernel.Row) {
	spare := len(hub) - len(own)
	cols, lags := spare+2*pairs, spare+pairs
	// Each of the first three holds Σ conj(a[t])·b[t+d] for rising d, from 0 or, in cross, from -pairs.
	memory := work.Make[T](&ws.Temp, (spare+4)*cols)
	ofOwn, ofHub, cross, g := memory[:lags], memory[lags:cols], memory[cols:2*cols], memory[cols:]
	poly.AddCorrelation(ws, ofOwn, own, own, 0)
	poly.AddCorrelation(ws, ofHub, hub, hub, 0)
	poly.AddCorrelation(ws, cross, own, hub, -pairs)
	rows := work.Raw[kernel.Row](&ws.Temp, cols)
	for e, c := range ofHub {
		at := cols + 2*e
		g[at], g[at+1] = scalar.Conj(ofOwn[e]), cross[lags-e]
		g[at+cols], g[at+cols+1] = scalar.Conj(cross[lags+e]), scalar.Conj(c)
		rows[spare+2*e], rows[spare+2*e+1] = kernel.Row{Start: 2 * (pairs - e)}, kernel.Row{Start: 2*(pairs-e) + cols}
	}
	for i := range spare {
		rows[i] = kernel.Row{Start: (3 + i) * cols}
		row := g[rows[i].Start:][:cols]
		for j := i; j < spare; j++ {
			row[j] = scalar.Conj(ofOwn[j-i])
		}
		for e := range pairs {
			row[spare+2*e], row[spare+2*e+1] = scalar.Conj(ofOwn[spare+e-i]), cross[pairs+i-e]
		}
	}
	return g, rows
}
