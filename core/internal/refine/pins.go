package refine

import (
	"math"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

// Pinned coefficients are held by the method of multipliers. They get a finite
// weight that grows from round to round, and in the last rounds their targets
// shift by what is left of their residuals. A weight large enough to hold them
// by itself would drown the other rows in its rounding errors.
var stiffnesses = [...]float64{0x1p4, 0x1p10, 0x1p16, 0x1p16, 0x1p16, 0x1p16, 0x1p22, 0x1p22}

// stiffen makes the pinned rows so many times as heavy as the data.
func (r *Refiner[T]) stiffen(stiffness float64) {
	for j, w := range r.p.Weight {
		if w == 0 {
			r.weight[j] = stiffness * r.p.Unit / r.p.Envelope[j]
		}
	}
}

func (it *iteration[T]) descendPinned() Fit[T] {
	for round, stiffness := range stiffnesses {
		if round > 0 && stiffness == stiffnesses[round-1] {
			for j, w := range it.p.Weight {
				if w == 0 {
					it.offset[j] = it.residual[j]
				}
			}
		} else {
			clear(it.offset)
			it.stiffen(stiffness)
			it.drift, it.unsized = math.Inf(1), math.Inf(1)
		}
		if it.descend(math.Inf(1)); math.IsInf(it.merit, 1) {
			break
		}
		if it.pinsHold() {
			it.fixLeading()
			distance, floor := it.p.Measure(it.ws, it.x)
			return Fit[T]{X: it.x, Distance: distance, Floor: floor}
		}
	}
	return None[T]()
}

// pinsHold reports whether every pinned coefficient is met up to rounding.
func (it *iteration[T]) pinsHold() bool {
	for j, w := range it.p.Weight {
		if w == 0 && !(scalar.Abs(it.residual[j]-it.offset[j]) <= 2*max(it.rounding[j], scalar.Eps*it.p.Envelope[j])) {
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
