package arrow

import (
	"math"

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
	position []int32 // where each of the matrix's columns stands in the QR
	order    []rowID // which row each row of the QR is
	hubBand  bool
}

type rowID struct{ block, power int32 }

// Scaling turns entry (i, j) into Left[i]·Right[i]·entry·Cols[j]. The row factor
// comes in two parts since their product may be out of range. Nil means ones.
type Scaling struct{ Left, Right, Cols []float64 }

// With so few columns the band saves less than it costs.
const smallDense = 40

// OrthogonalCost estimates the multiply-adds in factoring m.
func OrthogonalCost[T scalar.Number](m *Matrix[T]) float64 {
	hub, own := costs(m)
	return min(hub, own)
}

// costs estimates the multiply-adds with the hub as the band and the rows
// ordered by power, and with the own blocks as the band and the rows as they are.
func costs[T scalar.Number](m *Matrix[T]) (hub, own float64) {
	rows, cols := m.Size()
	longest := 0
	for i := range m.Hub.Count() {
		longest = max(longest, m.Hub.Len(i))
		if len(m.Own) > 0 {
			window := float64(min(len(m.Own)+qr.BlockRows, m.Width(i+1)) + m.Width(0))
			own += float64(m.Rows[i+1]-m.Rows[i]) * window * window
		} else {
			own = math.Inf(1)
		}
	}
	window := float64(min(longest+qr.BlockRows/m.Hub.Count(), m.Width(0)) + cols - m.Width(0))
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
	o.position = work.Raw[int32](&ws.Temp, cols)
	o.band = m.Width(0)
	shift := 0
	if !o.hubBand {
		o.band, shift = cols-m.Width(0), m.Width(0)
	}
	for j := range cols {
		if o.position[j] = int32(j - shift); j < shift {
			o.position[j] += int32(cols)
		}
	}
	if cols <= smallDense {
		o.band = 0
	}
	var permuted []float64
	if diagonal != nil {
		permuted = work.Raw[float64](&ws.Temp, cols)
		for j, d := range diagonal {
			permuted[o.position[j]] = d
		}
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
	o.position = work.Raw[int32](&ws.Keep, cols)
	for j := range cols {
		o.position[j] = int32(NestedPosition(j, m.Width(0), m.Width(1)))
	}
	if update {
		o.QR.Extend(o, rows, cols)
		return
	}
	if o.band = m.Width(1) - m.Width(0); o.band <= smallDense {
		o.band = 0
	}
	o.QR.Factor(ws, &ws.Keep, o, rows, cols, o.band, nil)
}

// NestedPosition returns where Nest puts column j, given the widths of the two blocks.
func NestedPosition(j, hub, own int) int {
	spare := own - hub
	switch {
	case j < hub:
		return spare + 2*j + 1
	case j-hub < spare:
		return j - hub
	}
	return spare + 2*(j-hub-spare)
}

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
		return reach(power, o.m.Hub.Len(block), o.m.Width(0))
	}
	lo, hi = reach(power, len(o.m.Own), o.m.Width(block+1))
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
	kernel, cols := o.m.Hub.At(block), 0
	for len(kernel) > 0 {
		start := o.m.Cols[cols]
		lo, hi := reach(power, len(kernel), o.m.Width(cols))
		for j := lo; j < hi; j++ {
			entry := kernel[power-j]
			if o.scaling.Cols != nil {
				entry = scalar.Scale(scalar.Scale(entry, left), right*o.scaling.Cols[start+j])
			}
			at := int(o.position[start+j])
			if i := at - tailAt; i >= 0 {
				tail[i] = entry
			} else if i := at - bandAt; uint(i) < uint(len(band)) {
				band[i] = entry
			}
		}
		if cols > 0 {
			break
		}
		kernel, cols = o.m.Own, block+1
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
	for j, at := range o.position {
		y[at] = x[j]
	}
	ok := o.QR.SolveNormal(y)
	o.Unpermute(x, y)
	o.ws.Temp.Release(mark)
	return ok
}

// Unpermute copies y, in the QR's column order, to x, in the matrix's.
func (o *Orthogonal[T]) Unpermute(x, y []T) {
	for j, at := range o.position {
		x[j] = y[at]
	}
}

// Equilibrate sets scales so that the largest entry in each column of
// diag(weight)·A·diag(scales) is about 1.
func (m *Matrix[T]) Equilibrate(ws *work.Space, scales, weight []float64) {
	raise := func(largest []float64, kernel []T, weight []float64) {
		for t, c := range kernel {
			size := scalar.Abs(c)
			for j, w := range weight[t : t+len(largest)] {
				if entry := size * w; entry > largest[j] {
					largest[j] = entry
				}
			}
		}
		ws.Tick(len(kernel) * len(largest))
	}
	clear(scales)
	for i := range m.Hub.Count() {
		raise(poly.Part(scales, m.Cols, 0), m.Hub.At(i), poly.Part(weight, m.Rows, i))
		if len(m.Own) > 0 {
			raise(poly.Part(scales, m.Cols, i+1), m.Own, poly.Part(weight, m.Rows, i))
		}
	}
	for j, largest := range scales {
		scales[j] = 1 / max(largest, 0x1p-1000)
	}
}
