package qr

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
)

// A panel is the block being merged: its band window, then its tail columns
// from column tailAt on.
type panel[T scalar.Number] struct {
	a                []T
	stride, active   int
	bandAt, bandSize int
	tailAt, tailSize int
	current          int // the columns below this lack none of the queued reflectors
}

// A queue is reflectors that have yet to reach the panel's columns from one on.
type queue[T scalar.Number] struct {
	reflectors [queueLength]kernel.Reflector[T]
	count, at  int
}

// So many reflectors share one pass over the panel, which may be far larger than the cache.
// Until then they are applied only to as many columns, from which they are made.
const queueLength = 2 * kernel.Lanes

// add queues a reflector for the columns from `at` on, if there are any. It must have the shape of those before it.
func (q *queue[T]) add(r []T, at int, v []T, st *step[T]) {
	if len(r) > 0 {
		q.reflectors[q.count], q.at = kernel.Reflector[T]{R: r, V: v, Head: st.head, Tau: st.tau}, at
		q.count++
	}
}

// begin applies a reflector to the current columns from `at` on, and queues it for the rest.
func (q *queue[T]) begin(p *panel[T], r []T, at int, v []T, st *step[T]) {
	if p.current == 0 {
		p.current = at + min(queueLength, len(r))
	}
	now := p.current - at
	p.reflect(r[:now], at, v, st)
	q.add(r[now:], p.current, v, st)
}

// flush applies the reflectors, and empties the queue.
func (q *queue[T]) flush(p *panel[T]) {
	if q.count > 0 {
		kernel.ReflectEach(q.reflectors[:q.count], p.a[q.at:], p.stride)
		q.count = 0
	}
}

// reflect applies a reflector to the columns from `at` on, if there are any.
func (p *panel[T]) reflect(r []T, at int, v []T, st *step[T]) {
	if len(r) > 0 {
		kernel.Reflect(r, p.a[at:], p.stride, v, st.head, st.tau)
	}
}

// flush brings all the columns up to date.
func (f *QR[T]) flush(p *panel[T]) {
	f.bandQueue.flush(p)
	f.tailQueue.flush(p)
	p.current = 0
}

// replay applies an earlier stage's sweep to the panel's new columns.
func (f *QR[T]) replay(p *panel[T], s sweep[T]) {
	vectors := s.vectors
	for i := range s.steps {
		st := &s.steps[i]
		r := f.tailR[int(st.col)*f.stride+p.tailAt-f.band:][:p.tailSize]
		if st.moved >= 0 || f.tailQueue.count == queueLength {
			f.flush(p)
		}
		if st.moved >= 0 {
			moveRow(r, p.a[int(st.moved)*p.stride:], st.phase)
			p.drop(int(st.moved))
		}
		if st.active > 0 {
			f.tailQueue.add(r, 0, vectors[:st.active], st)
			vectors = vectors[st.active:]
			f.ws.Tick(int(st.active) * len(r))
		}
	}
	f.flush(p)
}

// moveRow fills an empty row of R.
func moveRow[T scalar.Number](r, row []T, phase T) {
	if scalar.IsComplex[T]() {
		kernel.Axpy(phase, row[:len(r)], r)
	} else {
		copy(r, row)
	}
}

// drop overwrites a row with the last active one.
func (p *panel[T]) drop(row int) {
	p.active--
	copy(p.a[row*p.stride:][:p.stride], p.a[p.active*p.stride:])
}

// A column with a smaller sum of squares counts as zero.
const negligible = 1e-200

// eliminate clears column j of the panel into row j of R.
func (f *QR[T]) eliminate(p *panel[T], j int, out *sweep[T]) {
	// bandR and tailR are the live parts of row j of R. They line up with the
	// panel's columns from bandFrom and from tailFrom on.
	var bandR []T
	var column, bandFrom, skip int
	if j < f.band {
		column, bandFrom = j-p.bandAt, floor[T](j)-p.bandAt
		bandR = f.bandR[f.bandAt[j]:][:p.bandSize-bandFrom]
	} else {
		column, skip = p.bandSize+j-p.tailAt, floor[T](j-p.tailAt)
	}
	tailR, tailFrom := f.tailR[j*f.stride+p.tailAt-f.band:][skip:p.tailSize], p.bandSize+skip

	if column >= p.current || !f.filled[j] {
		f.flush(p)
	}
	v := out.vectors[len(out.vectors):][:p.active]
	squares, largest := gather(v, p.a[column:], p.stride)
	if !(squares > negligible) {
		return
	}
	out.steps = out.steps[:len(out.steps)+1]
	st := &out.steps[len(out.steps)-1]
	st.col, st.moved, st.phase = int32(j), -1, 1
	var pivot float64
	if f.filled[j] {
		pivot = scalar.Real(*f.pivot(j))
		squares += pivot * pivot
	} else { // The largest entry becomes the pivot, which keeps heavy rows from swamping light ones.
		pivot = scalar.Real(v[largest])
		if scalar.IsComplex[T]() {
			pivot = scalar.Abs(v[largest])
			st.phase = scalar.Scale(scalar.Conj(v[largest]), 1/pivot)
		}
		row := p.a[largest*p.stride:]
		if len(bandR) > 0 {
			moveRow(bandR, row[bandFrom:], st.phase)
		}
		moveRow(tailR, row[tailFrom:], st.phase)
		p.drop(largest)
		v[largest] = v[p.active]
		v = v[:p.active]
		f.filled[j], st.moved = true, int16(largest)
	}
	st.active = int16(len(v))
	if len(v) == 0 {
		return
	}
	norm := math.Copysign(math.Sqrt(squares), pivot)
	head := pivot + norm
	tau := 1 / (norm * head)
	st.head, st.tau, out.vectors = head, tau, out.vectors[:len(out.vectors)+len(v)]
	f.ws.Tick(len(v) * (len(bandR) + len(tailR)))
	switch isNarrow := len(bandR)+len(tailR) <= 2*queueLength; {
	case p.current == 0 && (isNarrow || st.moved >= 0): // after a move the next step most often moves too
		p.reflect(bandR, bandFrom, v, st)
		p.reflect(tailR, tailFrom, v, st)
	case len(bandR) > 0:
		f.bandQueue.begin(p, bandR, bandFrom, v, st)
		f.tailQueue.add(tailR, tailFrom, v, st)
	default:
		f.tailQueue.begin(p, tailR, tailFrom, v, st)
	}
}

// gather copies a strided column of fewer than 256 entries into v, and returns
// its sum of squares and the index of its largest entry.
//
//go:noinline
func gather[T scalar.Number](v, a []T, stride int) (squares float64, largest int) {
	var best uint64 // a square's bits, with its index in the lowest: a maximum with no branch
	at, d := 0, scalar.Doubles(a)
	for i := range v {
		v[i] = a[at]
		var square float64
		if scalar.IsComplex[T]() {
			square = d[2*at]*d[2*at] + d[2*at+1]*d[2*at+1]
		} else {
			square = d[at] * d[at]
		}
		squares, best = squares+square, max(best, math.Float64bits(square)&^0xff|uint64(i))
		at += stride
	}
	return squares, int(best & 0xff)
}
