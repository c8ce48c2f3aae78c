package division

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A schwarz preconditions A = I + E·H·E, for a diagonal E and a projector H. Where a row holds
// all of u, H is near I, and A's diagonal will do. At the ends of the record H may be near 1 at some
// frequencies and near 0 at others, so there it adds up the inverses of overlapping diagonal blocks.
type schwarz[T scalar.Number] struct {
	ws     *work.Space
	jacobi []float64 // the reciprocals of the diagonal, or 0 in a block
	blocks []block[T]
}

// A block is the Cholesky factor for some rows. Its columns are packed, each from the diagonal down.
type block[T scalar.Number] struct {
	from, size int
	columns    []T
}

const (
	// Half as many rows take twice the steps for a low-pass filter, and a quarter do not converge.
	blockRows = 256
	// Rows need no block if A's diagonal is below this.
	heavyRow = 16
	// This covers the rounding in the entries of H, which are running sums.
	projectorError = 0x1p-44
)

// newSchwarz takes E's diagonal and the length of u. Its memory is in ws.Temp.
func newSchwarz[T scalar.Number](h *projector[T], excess []float64, taps int) *schwarz[T] {
	temp, rows := &h.ws.Temp, len(excess)
	s := &schwarz[T]{ws: h.ws, jacobi: work.Raw[float64](temp, rows)}
	var diagonal float64
	for j, e := range excess {
		diagonal += scalar.Abs2(h.f[j]) - scalar.Abs2(h.b[j])
		s.jacobi[j] = 1 / (1 + e*e*max(diagonal, 0))
	}
	column, scratch := work.Make[T](temp, blockRows), work.Raw[T](temp, blockRows)
	for from := 0; from < rows; from += blockRows / 2 {
		to := min(from+blockRows, rows)
		if (from < taps || to > rows-taps) && poly.LeastPositive(s.jacobi[from:to]) < 1.0/heavyRow {
			copy(scratch, column)
			s.addBlock(h, scratch, excess[from:to], from)
		}
		for j := from; j < min(from+blockRows/2, rows); j++ {
			h.advance(column, j)
		}
	}
	for _, b := range s.blocks {
		clear(s.jacobi[b.from:][:b.size])
	}
	return s
}

// advance turns column j - 1 of H into column j, each from the diagonal down.
func (h *projector[T]) advance(column []T, j int) {
	to := min(j+len(column), len(h.f))
	kernel.Axpy(scalar.Conj(h.f[j]), h.f[j:to], column)
	kernel.Axpy(-scalar.Conj(h.b[j]), h.b[j:to], column)
	h.ws.Tick(2 * len(column))
}

func (b *block[T]) column(j int) []T { return b.columns[j*b.size-j*(j-1)/2:][:b.size-j] }

// addBlock factors the block that starts at a row, given the column of H before it, which it overwrites.
func (s *schwarz[T]) addBlock(h *projector[T], column []T, excess []float64, from int) {
	size := len(excess)
	b := block[T]{from, size, work.Raw[T](&s.ws.Temp, size*(size+1)/2)}
	for j, e := range excess {
		h.advance(column, from+j)
		l := b.column(j)
		poly.Weigh(l, column[:len(l)], excess[j:])
		poly.Scale(l, e)
		l[0] += scalar.New[T](1+e*e*projectorError, 0)
		for i := range j {
			left := b.column(i)[j-i:]
			kernel.Axpy(-scalar.Conj(left[0]), left, l)
		}
		root := math.Sqrt(max(scalar.Real(l[0]), 1)) // as it is in exact arithmetic
		poly.Scale(l, 1/root)
		l[0] = scalar.New[T](root, 0)
		s.ws.Tick(j * len(l))
	}
	s.blocks = append(s.blocks, b)
}

// apply sets z to about A⁻¹·r.
func (s *schwarz[T]) apply(z, r []T) {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	scratch := work.Raw[T](&s.ws.Temp, blockRows)
	poly.Weigh(z, r, s.jacobi)
	for _, b := range s.blocks {
		y := scratch[:copy(scratch[:b.size], r[b.from:])]
		for j := range y {
			l := b.column(j)
			y[j] = scalar.Scale(y[j], 1/scalar.Real(l[0]))
			kernel.Axpy(-y[j], l[1:], y[j+1:])
		}
		for j := len(y) - 1; j >= 0; j-- {
			l := b.column(j)
			y[j] = scalar.Scale(y[j]-kernel.Dot(l[1:], y[j+1:]), 1/scalar.Real(l[0]))
		}
		kernel.Axpy(1, y, z[b.from:])
		s.ws.Tick(2 * len(b.columns))
	}
}
