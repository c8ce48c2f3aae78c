package qr

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// InverseNorm returns ‖R⁻¹‖_F, or +Inf if that is out of range.
func (f *QR[T]) InverseNorm() float64 {
	mark := f.ws.Temp.Mark()
	norms := work.Raw[float64](&f.ws.Temp, f.cols)
	f.InverseNorms(norms)
	f.ws.Temp.Release(mark)
	return norms[f.cols-1]
}

// InverseNorms sets each dst[j] to ‖R⁻¹‖_F for the first j+1 columns, or to +Inf
// if that is out of range. Its reciprocal is at most σ_min of those columns, up
// to rounding errors of the order of ε·‖A‖_F.
//
// Row i of R⁻¹ solves y·R = e_i by substitution. Along the band, what is left of
// the right-hand sides after some columns has few entries, and the norms to come
// depend only on its Gram matrix. So its triangular factor stands in for it, and
// the time is linear in the band's length.
func (f *QR[T]) InverseNorms(dst []float64) {
	mark := f.ws.Temp.Mark()
	clear(dst)
	n := len(dst)
	band, reach := min(n, f.band), f.reach
	// Compressing costs as much as substituting for `live` columns, so a stretch is a few times that.
	live := reach + n - band
	stretch, lo := max(BlockRows, 3*live), 0
	var left, next Dense[T]
	if 2*stretch <= band {
		left = Dense[T]{work.Raw[T](&f.ws.Temp, live*live)[:0], live}
		next = Dense[T]{work.Raw[T](&f.ws.Temp, (live+stretch)*live), live}
	}
	for ; lo+2*stretch <= band; lo += stretch {
		next.Data = next.Data[:len(left.Data)+stretch*live]
		f.substitute(dst, lo, lo+stretch, reach, left, next.Data)
		left.Data = left.Data[:live*live]
		f.compress(left.Data, next)
	}
	f.substitute(dst, lo, n, reach, left, nil)
	var squares float64
	for j, column := range dst {
		squares += column
		if !(squares < huge*huge && math.Abs(f.inverse[j]) < 1/tinyPivot) {
			squares = math.Inf(1)
		}
		dst[j] = math.Sqrt(squares)
	}
	f.ws.Temp.Release(mark)
}

// substitute solves for the unknowns [lo, hi) and adds their squares to sums. The
// right-hand sides are the rows of left, and then e_lo to e_(hi-1). Those of left
// have `reach` band entries from column lo on, and then the tail. What is left of
// them all goes to next in the same form, unless that is nil.
func (f *QR[T]) substitute(sums []float64, lo, hi, reach int, left Dense[T], next []T) {
	mark := f.ws.Temp.Mark()
	n := len(sums)
	band, carried := min(n, f.band), len(left.Data)/max(1, left.Cols)
	window, tail := min(hi+reach, band)-lo, n-band
	// A strip of right-hand sides runs along the rows of a, which has one row for each unknown.
	strip := min(BlockRows/scalar.Width[T](), kernel.Pad[T](carried+hi-lo))
	a := work.Raw[T](&f.ws.Temp, (window+tail)*strip)
	row := func(j int) []T { return a[(min(j, band)-lo+max(0, j-band))*strip:] }
	tailRows := a[window*strip:]
	for first := 0; first < carried+hi-lo; first += strip {
		count, start := min(strip, carried+hi-lo-first), lo+max(0, first-carried)
		clear(row(start))
		for i := range count {
			if first+i >= carried {
				row(lo + first + i - carried)[i] = 1
				continue
			}
			for c, entry := range left.Data[(first+i)*left.Cols:][:left.Cols] {
				if c >= reach {
					c += window - reach
				}
				a[c*strip+i] = entry
			}
		}
		for j := start; j < hi; j++ {
			x, from := row(j), max(j+1, band)
			active := kernel.Pad[T](min(count, carried+j-lo-first+1))
			below := tailRows[(from-band)*strip:]
			if j < band {
				right := f.bandRight(j)
				sums[j] += kernel.Substitute(x[:active], x[strip:], strip, right[:min(len(right), band-j-1)], f.inverse[j])
				if tail > 0 {
					kernel.Substitute(x[:active], below, strip, f.tailR[j*f.stride:][:tail], f.inverse[j])
				}
			} else {
				sums[j] += kernel.Substitute(x[:active], below, strip, f.tailR[j*f.stride+from-band:][:n-from], f.inverse[j])
			}
		}
		f.ws.Tick((hi - start) * (reach + tail) * count)
		for i := 0; next != nil && i < count; i++ {
			for c := range reach + tail {
				next[(first+i)*(reach+tail)+c] = a[(hi-lo+c)*strip+i]
			}
		}
	}
	f.ws.Temp.Release(mark)
}

// A compressor factors the right-hand sides that InverseNorms carries along.
type compressor[T scalar.Number] struct {
	qr  QR[T]
	src Dense[T]
}

// compress sets dst to the triangular factor of m, or to NaN if m is out of range.
func (f *QR[T]) compress(dst []T, m Dense[T]) {
	if len(dst) == 0 {
		return
	}
	if !(poly.Norm(m.Data) < huge) {
		poly.Fill(scalar.Doubles(dst), math.NaN())
		return
	}
	if f.compressor == nil {
		f.compressor = new(compressor[T])
	}
	mark, c := f.ws.Temp.Mark(), f.compressor
	c.src = m
	c.qr.Factor(f.ws, &f.ws.Temp, &c.src, len(m.Data)/m.Cols, m.Cols, 0, nil)
	clear(dst)
	for j := range m.Cols {
		copy(dst[j*m.Cols+j:(j+1)*m.Cols], c.qr.tailR[j*c.qr.stride+j:])
	}
	f.ws.Temp.Release(mark)
}
