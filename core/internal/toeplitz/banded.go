package toeplitz

import (
	"math"
	"slices"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/cholesky"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Banded inverts G where the hub has many columns and short kernels, as for a long
// signal through short filters, in time linear in the hub's width. With
//
//	G = [ H   B ]
//	    [ Bᴴ  D ],
//
// H is a Toeplitz band, and the Schur complement S = D - Bᴴ·H⁻¹·B is small.
type Banded[T scalar.Number] struct {
	ws         *work.Space
	m          arrow.Matrix[T]
	hub        band[T]
	complement cholesky.Factorization[T]
}

// Factor prepares Apply for G = AᴴA + λI, in ws.Temp. With hold set, it adds 1 to
// the diagonal at the hub kernels' largest entry, which removes a Jacobian's null
// space. It returns an estimate of the trace of G⁻¹, or +Inf if it broke down.
func (b *Banded[T]) Factor(ws *work.Space, m arrow.Matrix[T], lambda float64, hold bool) (trace float64) {
	b.ws, b.m = ws, m
	n, temp := m.Width(0), &ws.Temp
	column := work.Make[T](temp, min(n, m.Reach()))
	for i := range m.Hub.Count() {
		poly.AddCorrelation(ws, column, m.Hub.At(i), m.Hub.At(i), 0)
	}
	column[0] += scalar.New[T](lambda, 0)
	if !b.hub.factor(ws, column, n) {
		return math.Inf(1)
	}
	_, cols := m.Size()
	size := cols - n
	s, rows := work.Raw[T](temp, size*size), work.Raw[kernel.Row](temp, size)
	mark := temp.Mark()
	first := work.Make[T](temp, n)
	first[0] = 1
	b.hub.solve(first)
	poly.Scale(first, 1/math.Sqrt(scalar.Real(first[0])))
	for j, c := range first { // by Gohberg and Semencul's formula
		trace += float64(n-2*j) * scalar.Abs2(c)
	}
	if size == 0 {
		temp.Release(mark)
		return trace
	}
	coupling := b.fillComplement(s, first, lambda)
	temp.Release(mark)
	if hold {
		s[poly.Largest(m.Hub.Data[m.Hub.Offsets[0]:])*(size+1)]++
	}
	for j := range rows {
		rows[j] = kernel.Row{Start: j * size}
	}
	if b.complement.Factor(ws, temp, s, rows, 0); b.complement.Rank() < size {
		return math.Inf(1)
	}
	return trace + (1+coupling)*b.complement.Trace(size)
}

// fillComplement sets s to S, by rows, given a = H⁻¹·e_0/√H⁻¹[0,0], which it overwrites.
// It returns the greatest ‖H⁻¹·x‖² for the first columns x of B's blocks.
//
// H⁻¹ is the inverse for all but its first column plus a·aᴴ, and that for all but its
// last plus z·zᴴ, with z the mirror image of a. So one step down a diagonal of a
// block adds to S an entry of q·qᴴ, with q = Bᴴ·z, and takes off the next of p·pᴴ,
// with p = Bᴴ·a. Only the blocks' first rows and columns need a solve.
func (b *Banded[T]) fillComplement(s, a []T, lambda float64) (coupling float64) {
	m, n, temp := &b.m, len(a), &b.ws.Temp
	_, cols := m.Size()
	size := cols - n
	p, q, edge := work.Make[T](temp, size), work.Make[T](temp, size), work.Raw[T](temp, size)
	b.couple(p, a)
	slices.Reverse(a)
	poly.Conjugate(a)
	b.couple(q, a)
	starts := m.Cols[1 : len(m.Cols)-1]
	for i, start := range starts {
		clear(a)
		clear(edge)
		poly.AddCorrelation(b.ws, a, m.Hub.At(i), m.Own, 0)
		b.hub.solve(a)
		coupling = max(coupling, kernel.Squares(a))
		poly.Scale(a, -1)
		b.couple(edge, a)
		poly.AddCorrelation(b.ws, edge[start-n:][:m.Width(i+1)], m.Own, m.Own, 0)
		edge[start-n] += scalar.New[T](lambda, 0)
		for j, entry := range edge {
			s[j*size+start-n], s[(start-n)*size+j] = entry, scalar.Conj(entry)
		}
	}
	poly.Conjugate(p)
	poly.Conjugate(q)
	for r := range size {
		for i, start := range starts {
			if from, to := start-n+1, m.Cols[i+2]-n; !slices.Contains(starts, n+r) {
				row := s[r*size:][from:to]
				copy(row, s[(r-1)*size+from-1:])
				kernel.Axpy(scalar.Conj(q[r-1]), q[from-1:to-1], row)
				kernel.Axpy(-scalar.Conj(p[r]), p[from:to], row)
			}
		}
	}
	return coupling
}

// couple adds Bᴴ·x to y.
func (b *Banded[T]) couple(y, x []T) {
	m := &b.m
	for i := range m.Hub.Count() {
		b.through(y[m.Cols[i+1]-len(x):m.Cols[i+2]-len(x)], m.Own, m.Hub.At(i), x)
	}
}

// through adds C(left)ᴴ·C(right)·x to y.
func (b *Banded[T]) through(y, left, right, x []T) {
	mark := b.ws.Temp.Mark()
	image := work.Make[T](&b.ws.Temp, len(right)+len(x)-1)
	poly.AddProduct(b.ws, image, right, x)
	poly.AddCorrelation(b.ws, y, left, image, 0)
	b.ws.Temp.Release(mark)
}

// Apply overwrites x with G⁻¹·x.
func (b *Banded[T]) Apply(x []T) {
	m, temp := &b.m, &b.ws.Temp
	top, rest := x[:m.Width(0)], x[m.Width(0):]
	if len(rest) == 0 {
		b.hub.solve(top)
		return
	}
	mark := temp.Mark()
	z, y := work.Clone(temp, top), work.Make[T](temp, kernel.Pad[T](len(rest)))[:len(rest)]
	b.hub.solve(z)
	b.couple(y, z)
	kernel.Axpy(-1, rest, y)
	b.complement.Solve(y)
	for i := range m.Hub.Count() {
		b.through(top, m.Hub.At(i), m.Own, y[m.Cols[i+1]-len(top):m.Cols[i+2]-len(top)])
	}
	b.hub.solve(top)
	poly.Scale(y, -1)
	copy(rest, y)
	temp.Release(mark)
}
