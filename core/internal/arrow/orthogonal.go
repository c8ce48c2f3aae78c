package arrow

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/qr"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Orthogonal is the QR factorization of an arrow matrix with scaled rows and
// columns, ordered so that the band is as narrow as it can be.
type Orthogonal[T scalar.Number] struct {
	QR qr.QR[T]

	ws       *work.Space
	m        Matrix[T]
	scaling  Scaling
	band     int
	shift    int      // Factor rotates the matrix's columns left by so many
	runs     []run[T] // the pieces of each row block in turn
	firstRun []int
	order    []rowID // which row each row of the QR is
	hubBand  bool
}

type rowID struct{ block, power int32 }

// A run is the columns j in [from, to) of the column block at start. They lie
// wholly in the band or wholly in the tail, at at + step·j. The step is 1 or 2.
type run[T scalar.Number] struct {
	kernel                    []T
	start, from, to, at, step int
}

// Scaling turns entry (i, j) into Left[i]·Right[i]·entry·Cols[j]. The row factor
// comes in two parts since their product may be out of range. Nil means ones.
type Scaling struct{ Left, Right, Cols []float64 }

// A band no longer than a block saves nothing.
const smallDense = qr.BlockRows

// OrthogonalCost estimates the multiply-adds in factoring m.
func OrthogonalCost[T scalar.Number](m *Matrix[T]) float64 {
	hub, own := costs(m)
	return min(hub, own)
}

// costs estimates the multiply-adds with the hub as the band and the rows
// ordered by power, and with the own blocks as the band and the rows as they are.
func costs[T scalar.Number](m *Matrix[T]) (hub, own float64) {
	rows, cols := m.Size()
	for i := range m.Hub.Count() {
		if len(m.Own) > 0 {
			window := float64(min(len(m.Own)+qr.BlockRows, m.Width(i+1)) + m.Width(0))
			own += float64(m.Rows[i+1]-m.Rows[i]) * window * window
		} else {
			own = math.Inf(1)
		}
	}
	window := float64(min(m.Reach()+qr.BlockRows/m.Hub.Count(), m.Width(0)) + cols - m.Width(0))
	return float64(rows) * window * window, own
}

// Factor factors the scaled matrix under a diagonal, which may be nil and is in
// the matrix's own column order. The memory comes from ws.Temp.
func (o *Orthogonal[T]) Factor(ws *work.Space, m Matrix[T], s Scaling, diagonal []float64) {
	o.ws, o.m, o.scaling = ws, m, s
	rows, cols := m.Size()
	hub, own := costs(&o.m)
	o.hubBand = hub <= own || cols <= smallDense
	o.orderRows(&ws.Temp, o.hubBand && cols > smallDense)
	o.band, o.shift = m.Width(0), 0
	if !o.hubBand {
		o.band, o.shift = cols-m.Width(0), m.Width(0)
	}
	if cols <= smallDense {
		o.band = 0
	}
	o.runs, o.firstRun = o.runs[:0], append(o.firstRun[:0], 0)
	for i := range m.Hub.Count() {
		o.runs = append(o.runs, run[T]{m.Hub.At(i), 0, 0, m.Width(0), (cols - o.shift) % cols, 1})
		if len(m.Own) > 0 {
			o.runs = append(o.runs, run[T]{m.own(i), m.Cols[i+1], 0, m.Width(i + 1), m.Cols[i+1] - o.shift, 1})
		}
		o.firstRun = append(o.firstRun, len(o.runs))
	}
	var permuted []float64
	if diagonal != nil {
		permuted = work.Raw[float64](&ws.Temp, cols)
		Rotate(permuted, diagonal, o.shift)
	}
	o.QR.Factor(ws, &ws.Temp, o, rows, cols, o.band, permuted)
}

// Nest factors a pair's Sylvester matrix with the two column blocks interleaved
// from their ends, so that the matrices of all higher degrees are its leading
// columns. With update set, m extends the matrix of the last call, and only the
// new columns are factored. The memory comes from ws.Keep.
func (o *Orthogonal[T]) Nest(ws *work.Space, m Matrix[T], update bool) {
	o.ws, o.m, o.scaling, o.hubBand = ws, m, Scaling{}, false
	rows, cols := m.Size()
	o.orderRows(&ws.Keep, false)
	hub, own := m.Width(0), m.Width(1)
	spare := own - hub
	o.runs = append(o.runs[:0],
		run[T]{m.Own, hub, 0, spare, 0, 1}, run[T]{m.Own, hub, spare, own, -spare, 2}, run[T]{m.Hub.At(0), 0, 0, hub, spare + 1, 2})
	o.firstRun = append(o.firstRun[:0], 0, len(o.runs))
	if update {
		o.QR.Extend(o, rows, cols)
		return
	}
	o.band = spare
	if o.band <= smallDense {
		o.band = 0
	}
	o.QR.Factor(ws, &ws.Keep, o, rows, cols, o.band, nil)
}

// Unnest copies y, in Nest's column order, to x, in the order of a matrix whose hub is so wide.
func Unnest[T scalar.Number](x, y []T, hub int) {
	spare := copy(x[hub:], y[:len(x)-2*hub])
	for j := range hub {
		x[hub+spare+j], x[j] = y[spare+2*j], y[spare+2*j+1]
	}
}

// Rotate sets dst to src rotated left.
func Rotate[E any](dst, src []E, by int) { copy(dst[copy(dst, src[by:]):], src) }

func (o *Orthogonal[T]) orderRows(arena *work.Arena, byPower bool) {
	rows, _ := o.m.Size()
	blocks := o.m.Hub.Count()
	o.order = work.Raw[rowID](arena, rows)[:0]
	if !byPower {
		for block := range blocks {
			for power := range o.m.Rows[block+1] - o.m.Rows[block] {
				o.order = append(o.order, rowID{int32(block), int32(power)})
			}
		}
		return
	}
	for power := 0; len(o.order) < rows; power++ {
		for block := range blocks {
			if o.m.Rows[block]+power < o.m.Rows[block+1] {
				o.order = append(o.order, rowID{int32(block), int32(power)})
			}
		}
	}
}

// Span implements qr.Source.
func (o *Orthogonal[T]) Span(row int) (lo, hi int) {
	block, power := int(o.order[row].block), int(o.order[row].power)
	if o.hubBand {
		return o.m.reach(power, o.m.Hub.Len(block), o.m.Width(0))
	}
	lo, hi = o.m.reach(power, len(o.m.own(block)), o.m.Width(block+1))
	start := o.m.Cols[block+1] - o.m.Width(0)
	return start + lo, min(start+hi, o.band)
}

// Fill implements qr.Source.
func (o *Orthogonal[T]) Fill(row int, band []T, bandAt int, tail []T, tailAt int) {
	block, power := int(o.order[row].block), int(o.order[row].power)
	left, right := 1.0, 1.0
	if o.scaling.Left != nil {
		left = o.scaling.Left[o.m.Rows[block]+power]
	}
	if o.scaling.Right != nil {
		right = o.scaling.Right[o.m.Rows[block]+power]
	}
	runs := o.runs[o.firstRun[block]:o.firstRun[block+1]]
	for i := range runs {
		r := &runs[i]
		lo, hi := o.m.reach(power, len(r.kernel), r.to)
		out, at := tail, r.at-tailAt
		if r.at+r.step*r.from < o.band {
			out, at = band, r.at-bandAt
		}
		lo = max(lo, r.from, (r.step-1-at)>>(r.step-1))
		if lo >= hi || len(out) == 0 {
			continue
		}
		out = out[at+r.step*lo:]
		if o.m.Chebyshev {
			o.fillChebyshev(out, r, power, lo, hi)
			if o.scaling.Cols != nil {
				poly.Scale(out[:hi-lo], left*right)
				poly.Weigh(out, out[:hi-lo], o.scaling.Cols[r.start+lo:])
			}
			continue
		}
		entries := r.kernel[power-hi+1 : power-lo+1]
		if o.scaling.Cols == nil {
			reverse(out, r.step, entries)
		} else {
			reverseScaled(out, entries, left, right, o.scaling.Cols[r.start+lo:])
		}
	}
}

// fillChebyshev writes the unscaled columns [lo, hi) of a run.
func (o *Orthogonal[T]) fillChebyshev(out []T, r *run[T], power, lo, hi int) {
	if r.step == 1 {
		basis.ProductRow(basis.Chebyshev, out[:hi-lo], r.kernel, power, lo)
		return
	}
	mark := o.ws.Temp.Mark()
	entries := work.Raw[T](&o.ws.Temp, hi-lo)
	basis.ProductRow(basis.Chebyshev, entries, r.kernel, power, lo)
	for i, entry := range entries {
		out[i*r.step] = entry
	}
	o.ws.Temp.Release(mark)
}

// The two loops are kept out of line, where their variables stay in registers.

//go:noinline
func reverse[T scalar.Number](out []T, step int, entries []T) {
	for i := range entries {
		out[i*step] = entries[len(entries)-1-i]
	}
}

//go:noinline
func reverseScaled[T scalar.Number](out, entries []T, left, right float64, scales []float64) {
	width := scalar.Width[T]()
	in, to := scalar.Doubles(entries), scalar.Doubles(out[:len(entries)])
	for i, scale := range scales[:len(entries)] {
		j := len(in) - width*(i+1)
		to[width*i] = in[j] * left * (right * scale)
		if width == 2 {
			to[2*i+1] = in[j+1] * left * (right * scale)
		}
	}
}

// Solve sets x to minimize ‖Left·(A·x - b)‖ and returns ‖Left·A·x‖.
func (o *Orthogonal[T]) Solve(x, b []T) float64 {
	mark := o.ws.Temp.Mark()
	rhs, y := work.Raw[T](&o.ws.Temp, len(b)), work.Raw[T](&o.ws.Temp, len(x))
	for i, id := range o.order {
		row := o.m.Rows[id.block] + int(id.power)
		rhs[i] = scalar.Scale(b[row], o.scaling.Left[row])
	}
	explained := o.QR.Solve(y, rhs)
	o.Unpermute(x, y)
	poly.Weigh(x, x, o.scaling.Cols)
	o.ws.Temp.Release(mark)
	return explained
}

// SolveNormal overwrites x with (AᴴA)⁻¹·x for the scaled matrix A, and reports
// whether that was in range.
func (o *Orthogonal[T]) SolveNormal(x []T) bool {
	mark := o.ws.Temp.Mark()
	y := work.Raw[T](&o.ws.Temp, len(x))
	Rotate(y, x, o.shift)
	ok := o.QR.SolveNormal(y)
	o.Unpermute(x, y)
	o.ws.Temp.Release(mark)
	return ok
}

// Unpermute copies y, in the QR's column order, to x, in the matrix's.
func (o *Orthogonal[T]) Unpermute(x, y []T) { Rotate(x, y, len(x)-o.shift) }
