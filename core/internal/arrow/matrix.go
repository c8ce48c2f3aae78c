// Package arrow describes the one kind of matrix that the method needs: blocks
// of convolutions in an arrow pattern,
//
//	[ C(hub_0)  C(own)                 ]
//	[ C(hub_1)          C(own)         ]
//	[   ...                     ...    ]
//
// The Sylvester matrix has own = f_0 and hub_i = f_(i+1). The Jacobian of
// (u, v_i) → u·v_i has own = u and hub_i = v_i. The fit of u alone has no own.
package arrow

import (
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Matrix is an arrow matrix.
type Matrix[T scalar.Number] struct {
	Hub  poly.Set[T] // for each block of rows, what multiplies column block 0
	Own  []T         // what multiplies column block i+1 in row block i; may be empty
	Rows []int       // offsets of the row blocks
	Cols []int       // offsets of the column blocks

	// Only Orthogonal takes these two.
	Owns      *poly.Set[T] // if set, each row block's own version of Own
	Chebyshev bool         // whether the blocks multiply Chebyshev series
}

func (m *Matrix[T]) own(block int) []T {
	if m.Owns != nil {
		return m.Owns.At(block)
	}
	return m.Own
}

// Size returns the numbers of rows and columns.
func (m *Matrix[T]) Size() (rows, cols int) { return m.Rows[len(m.Rows)-1], m.Cols[len(m.Cols)-1] }

// Width returns the number of columns in a block.
func (m *Matrix[T]) Width(block int) int { return m.Cols[block+1] - m.Cols[block] }

// Reach returns the length of the hub's longest kernel.
func (m *Matrix[T]) Reach() (longest int) {
	for i := range m.Hub.Count() {
		longest = max(longest, m.Hub.Len(i))
	}
	return longest
}

// Apply sets y to A·x.
func (m *Matrix[T]) Apply(ws *work.Space, y, x []T) {
	clear(y)
	for i := range m.Hub.Count() {
		out := poly.Part(y, m.Rows, i)
		poly.AddProduct(ws, out, m.Hub.At(i), poly.Part(x, m.Cols, 0))
		if len(m.Own) > 0 {
			poly.AddProduct(ws, out, m.Own, poly.Part(x, m.Cols, i+1))
		}
	}
}

// ApplyAdjoint sets x to Aᴴ·y.
func (m *Matrix[T]) ApplyAdjoint(ws *work.Space, x, y []T) {
	clear(x)
	for i := range m.Hub.Count() {
		in := poly.Part(y, m.Rows, i)
		poly.AddCorrelation(ws, poly.Part(x, m.Cols, 0), m.Hub.At(i), in, 0)
		if len(m.Own) > 0 {
			poly.AddCorrelation(ws, poly.Part(x, m.Cols, i+1), m.Own, in, 0)
		}
	}
}

// reach returns the columns [lo, hi) of a block, so many wide, in which the row
// for a power meets a kernel of the given length.
func (m *Matrix[T]) reach(power, kernel, width int) (lo, hi int) {
	if m.Chebyshev {
		return max(0, power-kernel+1), min(width, power+kernel)
	}
	return max(0, power-kernel+1), min(width, power+1)
}

// Equilibrate sets scales so that the entries in each column of
// diag(weight)·A·diag(scales) add up to 1 in size.
func (m *Matrix[T]) Equilibrate(ws *work.Space, scales, weight []float64) {
	mark := ws.Temp.Mark()
	clear(scales)
	for i := range m.Hub.Count() {
		rows, own := poly.Part(weight, m.Rows, i), poly.Abs(ws, m.own(i))
		poly.AddCorrelation(ws, poly.Part(scales, m.Cols, 0), poly.Abs(ws, m.Hub.At(i)), rows, 0)
		if len(own) > 0 {
			poly.AddCorrelation(ws, poly.Part(scales, m.Cols, i+1), own, rows, 0)
		}
	}
	for j, sum := range scales {
		scales[j] = 1 / (sum + 0x1p-1000)
	}
	ws.Temp.Release(mark)
}
