package toeplitz

import (
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A band is the factorization L·D·Lᴴ of a banded Toeplitz matrix, in ws.Temp. The
// columns of L tend to a limit, and the last one that is held stands for the rest.
type band[T scalar.Number] struct {
	ws      *work.Space
	width   int       // padded
	columns []T       // of L, below the diagonal
	inverse []float64 // of D
}

// factor runs Schur's recursion on the matrix of order n with the given first
// column, and reports whether that is positive definite.
func (b *band[T]) factor(ws *work.Space, column []T, n int) bool {
	b.ws, b.width = ws, kernel.Pad[T](max(1, len(column)-1))
	b.columns, b.inverse = work.Raw[T](&ws.Temp, n*b.width), work.Raw[float64](&ws.Temp, n)[:0]
	mark, size := ws.Temp.Mark(), kernel.Pad[T](b.width+1)
	defer ws.Temp.Release(mark)
	// The Schur complement has the first column a, and the displacement (a·aᴴ - f·fᴴ)/a[0].
	a, f := work.Make[T](&ws.Temp, size), work.Make[T](&ws.Temp, n+size)
	copy(a, column)
	copy(f, column)
	for j := range n {
		pivot := scalar.Real(a[0])
		if !(pivot > 0) {
			return false
		}
		b.inverse = append(b.inverse, 1/pivot)
		kernel.Scale(scalar.Doubles(b.columns[j*b.width:]), 1/pivot, scalar.Doubles(a[1:b.width+1]))
		f = f[1:]
		if kernel.Squares(f[:size]) < scalar.Eps*pivot*pivot {
			break
		}
		reflection := scalar.Scale(f[0], 1/pivot)
		kernel.Lattice(a, f, 0, []T{reflection, scalar.Conj(reflection)}, 1-scalar.Abs2(reflection))
		ws.Tick(4 * size)
	}
	return true
}

// solve overwrites x with the inverse times x.
func (b *band[T]) solve(x []T) {
	mark, last := b.ws.Temp.Mark(), len(b.inverse)-1
	y := work.Raw[T](&b.ws.Temp, len(x)+b.width)
	clear(y[copy(y, x):])
	for j := range x {
		y[j] = flush(y[j])
		if y[j] != 0 {
			kernel.Axpy(-y[j], b.columns[min(j, last)*b.width:][:b.width], y[j+1:])
		}
	}
	clear(y[len(x):])
	for j := len(x) - 1; j >= 0; j-- {
		at := min(j, last)
		y[j] = flush(scalar.Scale(y[j], b.inverse[at]) - kernel.Dot(b.columns[at*b.width:][:b.width], y[j+1:]))
	}
	copy(x, y)
	b.ws.Temp.Release(mark)
	b.ws.Tick(2 * len(x) * b.width)
}

// flush drops a number whose square underflows. A response that decays would go on to
// subnormal numbers, on which some processors are a hundred times slower.
func flush[T scalar.Number](x T) T {
	if scalar.Abs2(x) == 0 {
		return 0
	}
	return x
}
