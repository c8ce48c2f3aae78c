package core

import "slices"

// An outbox holds what a Solver returns, apart from the workspace that the next
// call overwrites. Its two trays take turns, so that a call never writes to the
// result before its own, which may be among its arguments.
type outbox[T Number] struct {
	trays [2]tray[T]
	last  int
}

type tray[T Number] struct {
	result    Result[T]
	numbers   []T
	cofactors [][]T
	distances []float64
}

func (o *outbox[T]) turn() *tray[T] {
	o.last ^= 1
	return &o.trays[o.last]
}

func (o *outbox[T]) result(r *Result[T]) *Result[T] {
	t, size := o.turn(), len(r.U)
	for _, v := range r.Cofactors {
		size += len(v)
	}
	if size > cap(t.numbers) || len(r.Cofactors) > cap(t.cofactors) {
		// Both trays grow at once, so that a problem's second call allocates nothing.
		for i := range o.trays {
			o.trays[i].numbers = slices.Grow(o.trays[i].numbers[:0], size)
			o.trays[i].cofactors = slices.Grow(o.trays[i].cofactors[:0], len(r.Cofactors))
		}
	}
	numbers := slab[T](t.numbers)
	t.result = *r
	t.result.U, t.result.Cofactors = numbers.copy(r.U...), t.cofactors[:len(r.Cofactors):len(r.Cofactors)]
	for i, v := range r.Cofactors {
		t.result.Cofactors[i] = numbers.copy(v...)
	}
	return &t.result
}

func (o *outbox[T]) distances(d []float64) []float64 {
	t := o.turn()
	t.distances = append(t.distances[:0], d...)
	return slices.Clip(t.distances)
}
