package refine

import (
	"math"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

// Pinned coefficients get a finite weight that grows from round to round, and
// what is left of their residuals is then projected away. A weight large enough
// to hold them by itself would drown the other rows in its rounding errors.
var stiffnesses = [...]float64{0x1p4, 0x1p10, 0x1p16, 0x1p24}

const (
	firmEnough     = 0x1p16
	maxProjections = 8
)

// stiffen makes the pinned rows so many times as heavy as the data.
func (r *Refiner[T]) stiffen(stiffness float64) {
	for j, w := range r.p.Weight {
		if w == 0 {
			r.weight[j] = stiffness * r.p.Unit / r.p.Envelope[j]
		}
	}
}

func (it *iteration[T]) descendPinned() Fit[T] {
	defer it.stiffen(stiffnesses[0])
	for _, stiffness := range stiffnesses {
		it.stiffen(stiffness)
		it.drift, it.unsized = math.Inf(1), math.Inf(1)
		if it.descend(math.Inf(1)); math.IsInf(it.merit, 1) {
			break
		}
		if it.pinsHold() || stiffness >= firmEnough && it.project() {
			it.fixLeading()
			distance, floor := it.p.Measure(it.ws, it.x)
			if it.stale() { // while the pins are stiff, for the condition number
				it.refactor(0)
			}
			return Fit[T]{X: it.x, Distance: distance, Floor: floor}
		}
	}
	return None[T]()
}

// project takes steps that answer the pinned rows alone, and reports whether that met them.
func (it *iteration[T]) project() bool {
	for range maxProjections {
		if it.stale() {
			it.refactor(0)
		}
		for j, w := range it.p.Weight {
			if w != 0 {
				it.residual[j] = 0
			}
		}
		it.linear.Solve(it.step, it.residual, 0)
		if it.move(); math.IsInf(it.merit, 1) {
			break
		}
		if it.pinsHold() {
			return true
		}
	}
	it.restore()
	return false
}

// pinsHold reports whether every pinned coefficient is met up to rounding.
func (it *iteration[T]) pinsHold() bool {
	for j, w := range it.p.Weight {
		if w == 0 && !(scalar.Abs(it.residual[j]) <= 2*max(it.rounding[j], scalar.Eps*it.p.Envelope[j])) {
			return false
		}
	}
	return true
}

// fixLeading meets pinned leading coefficients to the last bit.
func (it *iteration[T]) fixLeading() {
	lead := it.x.Data[it.x.Len(0)-1]
	for i := range it.p.F.Count() {
		if last := it.p.F.Offsets[i+1] - 1; it.p.Weight[last] == 0 {
			v := it.x.At(i + 1)
			poly.Divide(v[len(v)-1:], it.p.F.Data[last:last+1], lead)
		}
	}
}
