package kernel

import "uvgcd/core/internal/scalar"

// GramScratch returns the length of scratch that Gram needs for so many weights.
func GramScratch(weights int) int { return weights * Lanes }

// Gram adds C(a)ᴴ·W·C(x) to the rows of out, which start stride apart. W is
// diag(weight), and C is a convolution matrix with as many rows. Unless corner is 0,
// it also adds C(x)ᴴ·W·C(x), which shares half of the work, at out[corner:].
func Gram[T scalar.Number](out []T, stride, corner int, a, x []T, weight, scratch []float64) {
	rows, width := len(weight), scalar.Width[T]()
	cols := rows - len(x) + 1
	_, _, _, _ = out[(rows-len(a))*stride+cols-1], a[0], x[0], scratch[GramScratch(rows)-1]
	if corner != 0 {
		_ = out[corner:][(cols-1)*(stride+1)]
	}
	switch {
	case hot == NEON:
		gramNEON(out, stride, corner, a, x, weight, scalar.Numbers[T](scratch))
	case hot == Portable:
		if gramPortable(out, stride, cols, a, x, weight, scalar.Numbers[T](scratch)); corner != 0 {
			gramPortable(out[corner:], stride, cols, x, x, weight, scalar.Numbers[T](scratch))
		}
	case scalar.IsComplex[T]():
		gramComplex(first(out), width*stride, width*cols, first(a), len(a), first(x), width*len(x), first(weight), rows, first(scratch), width*corner)
	default:
		gramReal(first(out), stride, cols, first(a), len(a), first(x), len(x), first(weight), rows, first(scratch), corner)
	}
}

func gramPortable[T scalar.Number](out []T, stride, cols int, a, x []T, weight []float64, column []T) {
	for c := range cols {
		column = column[:min(len(x), len(weight)-c)]
		for s := range column {
			column[s] = scalar.Scale(x[s], weight[c+s])
		}
		for r := max(0, c-len(a)+1); r < min(len(weight)-len(a)+1, c+len(column)); r++ {
			var sum T
			from, to := max(r, c), min(r+len(a), c+len(column))
			entries := column[from-c : to-c]
			for s, tap := range a[from-r:][:len(entries)] {
				sum += scalar.Conj(tap) * entries[s]
			}
			out[r*stride+c] += sum
		}
	}
}

// A Triangle is the work of Cholesky on a Hermitian matrix G. It finds the unit
// lower triangular X for which X·G·Xᴴ is a diagonal D, by eliminating in [G | I].
// Then G⁻¹ = Xᴴ·D⁻¹·X, and the same holds for every leading block.
type Triangle[T scalar.Number] struct {
	Size    int       // the padded order
	Rows    []T       // row j is [row j of X·G | row j of X], each of length Size
	Inverse []float64 // the diagonal of D⁻¹, of length Size
}

// A Row says where the entries (j, c) of a Hermitian matrix are, for c ≥ j: at
// Start+c. Those with c < First are zero. Neither number may be negative, nor First above j.
type Row struct{ Start, First int }

// Cholesky fills t in. It stops after the first row whose pivot is not above floor,
// of which it leaves only X, and returns the number of rows before that.
func Cholesky[T scalar.Number](t *Triangle[T], g []T, rows []Row, floor float64) int {
	n := len(rows)
	_, _ = t.Rows[2*n*t.Size-1], t.Inverse[n-1]
	_ = g[rows[n-1].Start+n-1]
	switch {
	case active == Portable:
		return choleskyPortable(t, g, rows, floor)
	case scalar.IsComplex[T]():
		return choleskyComplex(first(t.Rows), 2*t.Size, 2*n, first(g), &rows[0].Start, floor, first(t.Inverse))
	default:
		return choleskyReal(first(t.Rows), t.Size, n, first(g), &rows[0].Start, floor, first(t.Inverse))
	}
}

func choleskyPortable[T scalar.Number](t *Triangle[T], g []T, rows []Row, floor float64) int {
	n, stride := len(rows), 2*t.Size
	for j, row := range rows {
		u, x := t.Rows[j*stride:][j:n], t.Rows[j*stride+t.Size:][:t.Size]
		copy(u, g[row.Start+j:])
		clear(x)
		x[j] = 1
		for i := row.First; i < j; i++ {
			above := t.Rows[i*stride:]
			m := scalar.Scale(scalar.Conj(above[j]), -t.Inverse[i])
			Axpy(m, above[j:n], u)
			Axpy(m, above[t.Size:][:i+1], x)
		}
		if !(scalar.Real(u[0]) > floor) {
			return j
		}
		t.Inverse[j] = 1 / scalar.Real(u[0])
	}
	return len(rows)
}

// InverseDiagonal returns the trace of the inverse of G's leading block of order n.
// It sets each dst[j], of the padded length of n, to parts that add up to entry (j, j).
func InverseDiagonal[T scalar.Number](t *Triangle[T], n int, dst []T) (trace float64) {
	x, stride := t.Rows[t.Size:2*n*t.Size], 2*t.Size
	_, _ = dst[Pad[T](n)-1], t.Inverse[n-1]
	switch {
	case active == Portable:
		for c := range n {
			var sum float64
			for j := c; j < n; j++ {
				sum += scalar.Abs2(x[j*stride+c]) * t.Inverse[j]
			}
			dst[c], trace = scalar.New[T](sum, 0), trace+sum
		}
		return trace
	case scalar.IsComplex[T]():
		return inverseDiagonalComplex(first(dst), first(x), 2*stride, n, first(t.Inverse))
	default:
		return inverseDiagonalReal(first(dst), first(x), stride, n, first(t.Inverse))
	}
}

// TimesInverse multiplies the row vector y by the inverse of G's leading block of
// order n. Both y and scratch have the padded length of n, and y is finite throughout.
func TimesInverse[T scalar.Number](t *Triangle[T], n int, y, scratch []T) {
	x, stride, last := t.Rows[t.Size:2*n*t.Size], 2*t.Size, Pad[T](n)-1
	_, _, _ = y[last], scratch[last], t.Inverse[last]
	switch {
	case active == Portable:
		for j := range n {
			scratch[j] = scalar.Scale(Dot(x[j*stride:][:j+1], y), t.Inverse[j])
		}
		clear(y[:n])
		for j, c := range scratch[:n] {
			Axpy(c, x[j*stride:][:j+1], y)
		}
	case scalar.IsComplex[T]():
		timesInverseComplex(first(y), first(x), 2*stride, n, first(t.Inverse), first(scratch))
	default:
		timesInverseReal(first(y), first(x), stride, n, first(t.Inverse), first(scratch))
	}
}
