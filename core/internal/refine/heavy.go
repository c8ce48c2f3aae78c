package refine

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
)

// Heavy and pinned rows start with a capped weight, which grows from round to
// round, and what is left of their residuals is then projected away. At their full
// weight their rounding errors would exceed the other rows' residuals. Each round is
// HeavyRatio times stiffer than the last, which keeps it within Gauss-Newton's reach.
// The last leaves a capped row ε of the distance to project away.
const stiffest = 1 / linearMove

func (it *iteration[T]) descendHeavy() Fit[T] {
	defer it.p.Capped(it.weight, problem.HeavyRatio)
	it.goal.Tol = math.Inf(1) // a round's distance is not yet the fit's
	status, held := it.stiffen(1)
	if heaviest := it.heaviest(); !held && status != newton.Failed && heaviest > problem.HeavyRatio {
		status, held = it.stiffen(heaviest) // the heavy rows cannot all be met, and must take their share
	}
	if !held {
		return None[T]()
	}
	if it.p.Basis == basis.Power {
		it.fixLeading()
	}
	if it.stale() { // while the rows are stiff, for the condition number
		it.refactor(0)
	}
	it.evaluate()
	return it.fit(status)
}

// heaviest returns by how much the heaviest row that is not pinned outweighs the Unit.
func (it *iteration[T]) heaviest() (ratio float64) {
	for j, w := range it.p.Weight {
		ratio = max(ratio, w*it.p.Envelope[j]/it.p.Unit)
	}
	return ratio
}

// stiffen descends under caps that grow from so many times the Unit, and reports
// whether the rows that are still capped came to be met.
func (it *iteration[T]) stiffen(from float64) (status newton.Status, held bool) {
	for ratio := float64(problem.HeavyRatio); ratio <= stiffest; ratio *= problem.HeavyRatio {
		it.p.Capped(it.weight, from*ratio)
		it.drift, it.unsized = math.Inf(1), math.Inf(1)
		status = it.descend()
		if status == newton.Failed {
			break
		}
		if it.cappedRowsHold() || ratio*ratio >= stiffest && it.meetCapped() {
			return status, true
		}
	}
	return status, false
}

func (it *iteration[T]) isCapped(j int) bool { return it.weight[j] != it.p.Weight[j] }

// meetCapped takes steps that answer the capped rows alone, for as long as they
// help, and reports whether that met them.
func (it *iteration[T]) meetCapped() bool {
	for previous := math.Inf(1); !it.cappedRowsHold(); {
		for j := range it.residual {
			if !it.isCapped(j) {
				it.residual[j] = 0
			}
		}
		miss := poly.WeightedNorm(it.residual, it.weight)
		if !(miss < previous/2) {
			it.Restore()
			return false
		}
		previous = miss
		if it.stale() {
			it.refactor(0)
		}
		it.linear.Solve(it.step, it.residual, 0)
		if it.Move(); math.IsInf(it.merit, 1) {
			it.Restore()
			return false
		}
	}
	return true
}

// cappedRowsHold reports whether they are all met up to rounding.
func (it *iteration[T]) cappedRowsHold() bool {
	for j, r := range it.residual {
		if it.isCapped(j) && !(scalar.Abs(r) <= 2*max(it.rounding[j], scalar.Eps*it.p.Envelope[j])) {
			return false
		}
	}
	return true
}

// fixLeading meets capped leading coefficients to the last bit.
func (it *iteration[T]) fixLeading() {
	lead := it.x.Data[it.x.Len(0)-1]
	for i := range it.p.F.Count() {
		if last := it.p.F.Offsets[i+1] - 1; it.isCapped(last) {
			v := it.x.At(i + 1)
			poly.Divide(v[len(v)-1:], it.p.F.Data[last:last+1], lead)
		}
	}
}
