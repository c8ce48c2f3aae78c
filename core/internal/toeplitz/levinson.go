// Package toeplitz is the structured engine's linear algebra: it inverts the
// Gram matrix G = AᴴA + λI of an arrow matrix in O(n²) time and O(n) memory.
//
// Each column block of A, a channel, holds the shifts of one vector, so G is
// made of Toeplitz blocks and G⁻¹ has displacement rank twice the number of
// channels. A multichannel Levinson recursion builds the generator of G⁻¹ one
// column at a time, in any order of the channels. It is the generalized Schur
// recursion on [[G, I], [I, 0]] with the upper half replaced by inner products,
// which does less than half the work and needs no final size in advance.
//
// Squaring hides singular values below about 1e-7, and the recursion is only
// weakly stable. Callers check what it returns against A itself.
package toeplitz

import (
	"math"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Resolution is the least σ_min that survives the rounding errors in G: about √(200·ε).
const Resolution = 2e-7

// MaxChannels is the most column blocks that a matrix may have.
const MaxChannels = 32

// Levinson is the state of the recursion. It holds some first columns of each
// channel; V is the span of all but each channel's last, and z shifts a column
// by one power. Vectors of coefficients interleave the channels: shift i of
// channel b is entry i·c + b.
type Levinson[T scalar.Number] struct {
	ws     *work.Space
	m      arrow.Matrix[T]
	lambda float64
	c      int // channels
	stride int

	gram    []T // row b holds the inner products of every column with channel b's first
	lags    int // how many shifts of gram are computed
	forward []T // row b: channel b's first column, less its projection on zV
	inverse []T // the inverse of the forward rows' c×c Gram matrix
	gains   []T // scratch
	store   []T // the backward vectors, which move towards its start as they shift

	// Each channel's last column, less its projection on V and on the vectors
	// ahead of it in the queue.
	queue   [MaxChannels]backward
	taken   [MaxChannels]int // the columns in V
	longest int
	trace   float64 // of the inverse for V
	paused  bool
}

type backward struct {
	channel, at int
	energy      float64 // xᴴGx
	squares     float64 // xᴴx
}

// Reserve takes room for all of m's columns from the given arena.
func (l *Levinson[T]) Reserve(ws *work.Space, arena *work.Arena, m arrow.Matrix[T], lambda float64) {
	c, widest := len(m.Cols)-1, 0
	_, cols := m.Size()
	for b := range c {
		widest = max(widest, m.Width(b))
	}
	stride := kernel.Pad[T]((widest+2)*c) + kernel.Lanes
	*l = Levinson[T]{
		ws: ws, m: m, lambda: lambda, c: c, stride: stride,
		gram: work.Make[T](arena, c*stride), forward: work.Raw[T](arena, c*stride),
		inverse: work.Raw[T](arena, c*c), gains: work.Raw[T](arena, 4*c),
		store: work.Raw[T](arena, c*(cols+stride)),
	}
	l.computeLags(1)
}

// Start begins with one column in each channel.
func (l *Levinson[T]) Start() {
	c, stride, m := l.c, l.stride, l.m
	clear(l.forward)
	clear(l.inverse)
	clear(l.store)
	clear(l.taken[:])
	l.longest, l.trace, l.paused = 0, 0, false
	for b := range c {
		l.forward[b*stride+b] = 1
		q := &l.queue[b]
		*q = backward{channel: b, at: c*m.Cols[b+1] + b*stride, energy: scalar.Real(l.gram[b*stride+b])}
		x := l.store[q.at:][:c]
		x[b] = 1
		for _, ahead := range l.queue[:b] {
			y := l.store[ahead.at:][:c]
			overlap := kernel.Dot(y, l.gram[b*stride:])
			kernel.Axpy(scalar.Scale(overlap, -1/ahead.energy), y, x)
			q.energy -= scalar.Abs2(overlap) / ahead.energy
		}
		q.squares = scalar.Real(kernel.Dot(x, x))
		l.addToInverse(x, q.energy)
	}
}

func (l *Levinson[T]) addToInverse(x []T, energy float64) {
	for i, xi := range x {
		xi = scalar.Scale(xi, 1/energy)
		for j, xj := range x {
			l.inverse[i*l.c+j] += xi * scalar.Conj(xj)
		}
	}
}

// computeLags extends gram to at least so many shifts. Doing it on demand keeps
// a long polynomial with short cofactors linear.
func (l *Levinson[T]) computeLags(need int) {
	from, to := l.lags, min(max(need, l.lags+max(l.lags/2, poly.Strip)), l.stride/l.c)
	mark := l.ws.Temp.Mark()
	sums := work.Raw[T](&l.ws.Temp, to-from)
	put := func(b, other int) {
		for i, s := range sums {
			l.gram[b*l.stride+(from+i)*l.c+other] = s
		}
	}
	correlate := func(x, y []T) {
		clear(sums)
		poly.AddCorrelation(l.ws, sums, x, y, from)
	}
	clear(sums)
	for i := range l.m.Hub.Count() {
		poly.AddCorrelation(l.ws, sums, l.m.Hub.At(i), l.m.Hub.At(i), from)
	}
	put(0, 0)
	for b := 1; b < l.c; b++ {
		correlate(l.m.Own, l.m.Hub.At(b-1))
		put(0, b)
		correlate(l.m.Hub.At(b-1), l.m.Own)
		put(b, 0)
	}
	if l.c > 1 {
		correlate(l.m.Own, l.m.Own)
	}
	for b := 1; b < l.c; b++ {
		put(b, b)
	}
	for b := 0; b < l.c && from == 0; b++ {
		l.gram[b*l.stride+b] += scalar.New[T](l.lambda, 0)
	}
	l.lags = to
	l.ws.Temp.Release(mark)
}

// live is the padded length beyond which every vector is zero.
func (l *Levinson[T]) live() int { return kernel.Pad[T]((l.longest + 1) * l.c) }

// An Outcome says why Grow stopped.
type Outcome int

// The outcomes.
const (
	Reached Outcome = iota
	// Paused means that the next pivot is below HalfDigits times the last. The inverse
	// is about to lose its accuracy, so this is the time to use it.
	Paused
	// Broken means that a pivot that is needed is not positive.
	Broken
)

// HalfDigits is a factor that takes half of the digits that the recursion can resolve.
var HalfDigits = math.Sqrt(Resolution)

// Grow adds columns until each channel has as many as the offsets give it.
func (l *Levinson[T]) Grow(cols []int) Outcome {
	full := func(b int) bool { return l.width(b) >= cols[b+1]-cols[b] }
	for {
		next := 0
		for next < l.c && full(l.queue[next].channel) {
			next++
		}
		if next == l.c {
			return Reached
		}
		for _, q := range l.queue[:next+1] {
			if !(q.energy > 0) {
				return Broken
			}
		}
		for ; next > 0; next-- {
			l.swap(&l.queue[next-1], &l.queue[next])
		}
		if l.step(); l.paused {
			return Paused
		}
	}
}

// swap lets b go before a in the queue, by redoing their Gram-Schmidt step.
func (l *Levinson[T]) swap(a, b *backward) {
	x, y := l.store[a.at:][:l.live()], l.store[b.at:][:l.live()]
	lead := l.taken[a.channel]*l.c + a.channel
	mu := y[lead] / x[lead]
	energy := b.energy + scalar.Abs2(mu)*a.energy
	l.gains[0], l.gains[1] = mu, scalar.Scale(scalar.Conj(mu), -a.energy/energy)
	a.squares = kernel.Lattice(x, y, 0, l.gains[:2], 1)
	y[lead] = 0
	a.energy, b.energy, b.squares = a.energy*b.energy/energy, energy, scalar.Real(kernel.Dot(y, y))
	*a, *b = *b, *a
}

// step moves the column at the head of the queue into V, shifts its vector and
// makes that and the forward vectors orthogonal to each other. At a sharp drop it
// pauses once instead.
func (l *Levinson[T]) step() {
	c, q := l.c, l.queue[0]
	l.longest = max(l.longest, l.taken[q.channel]+1)
	if l.longest >= l.lags {
		l.computeLags(l.longest + 1)
	}
	x := l.store[q.at-c:][:l.live()]
	overlaps, solved := l.gains[2*c:3*c], l.gains[3*c:]
	for b := range overlaps {
		overlaps[b] = kernel.Dot(l.gram[b*l.stride:][:len(x)], x)
	}
	energy := q.energy
	for b := range overlaps {
		var sum T
		for j, h := range l.inverse[b*c:][:c] {
			sum += h * overlaps[j]
		}
		energy -= scalar.Real(scalar.Conj(overlaps[b]) * sum)
		solved[b], l.gains[2*b], l.gains[2*b+1] = sum, scalar.Scale(scalar.Conj(overlaps[b]), 1/q.energy), sum
	}
	l.paused = !l.paused && !(energy > HalfDigits*q.energy)
	if l.paused {
		return
	}
	l.trace += q.squares / q.energy
	l.taken[q.channel]++
	l.addToInverse(solved, energy)
	for i := 1; i < c; i++ {
		l.queue[i-1] = l.queue[i]
	}
	l.queue[c-1] = backward{q.channel, q.at - c, energy, kernel.Lattice(x, l.forward, l.stride, l.gains[:2*c], energy/q.energy)}
	l.ws.Tick(3 * c * len(x))
}

// width returns the number of columns that a channel has.
func (l *Levinson[T]) width(channel int) int { return l.taken[channel] + 1 }

// Trace returns the trace of G⁻¹, which is at least 1/σ_min², or +Inf if a pivot
// is not positive.
func (l *Levinson[T]) Trace() float64 {
	trace := l.trace
	for _, q := range l.queue[:l.c] {
		if !(q.energy > 0) {
			return math.Inf(1)
		}
		trace += q.squares / q.energy
	}
	return trace
}

// Queued copies the i-th vector of the queue to x. Where the last columns make A
// singular, one of these vectors is its null vector.
func (l *Levinson[T]) Queued(x poly.Set[T], i int) { l.separate(x, l.store[l.queue[i].at:]) }

func (l *Levinson[T]) separate(x poly.Set[T], interleaved []T) {
	for b := range l.c {
		block := x.At(b)
		for i := range block {
			block[i] = interleaved[i*l.c+b]
		}
	}
}
