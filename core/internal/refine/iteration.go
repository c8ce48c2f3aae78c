package refine

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

const (
	// linearMove is √ε: the products are linear in a smaller relative move, up to rounding.
	linearMove = 0x1p-26
	// vanishing is midway between ε, the rounding of a neighbour, and ε², what a step that cancels leaves.
	vanishing = scalar.Eps * linearMove
	// A start so many times further away than the goal excludes needs several steps in any case.
	roughSteps = 64
)

// An iteration is the newton.Model of u·v_i = f_i.
type iteration[T scalar.Number] struct {
	*Refiner[T]
	x        poly.Set[T]
	residual []T
	merit    float64 // the weighted norm of the residual
	rounding []float64
	level    float64 // the merit that rounding x explains
	floor    float64 // as in a Fit
	step     []T

	best, bestResidual []T
	bestMerit          float64

	base      work.Mark // the factorization's memory starts here
	drift     float64   // how far x has moved since it was factored, relatively
	unsized   float64   // the same since rounding was computed
	goal      Goal
	count     int     // of the steps so far
	lastSize  float64 // of the last step
	wasFast   bool    // whether any was the structured solver's
	predicted float64 // as in a Fit
}

func (r *Refiner[T]) begin(x poly.Set[T], goal Goal) *iteration[T] {
	temp, rows := &r.ws.Temp, len(r.weight)
	it := &r.iteration
	*it = iteration[T]{
		Refiner: r, x: x, residual: work.Raw[T](temp, rows), rounding: work.Raw[float64](temp, rows),
		step: work.Raw[T](temp, len(x.Data)), best: work.Raw[T](temp, len(x.Data)), bestResidual: work.Raw[T](temp, rows),
		drift: math.Inf(1), unsized: math.Inf(1), goal: goal,
	}
	it.base, r.illConditioned = temp.Mark(), false
	return it
}

// descend leaves x at a local minimum under the present weights, if it can.
func (it *iteration[T]) descend() (status newton.Status) {
	it.evaluate()
	it.count, it.lastSize = 0, math.Inf(1)
	status, it.predicted = newton.Minimize(it, it.goal.Goal, it.p.Unit)
	return status
}

// Point implements newton.Model.
func (it *iteration[T]) Point() newton.Point {
	return newton.Point{Distance: it.merit, Rounding: it.level}
}

// Solve implements newton.Model.
func (it *iteration[T]) Solve(damping float64) newton.Step {
	if damping > 0 || it.stale() {
		it.refactor(damping)
	}
	it.count++
	step := newton.Step{Enough: it.level, Final: newton.TinyStep, Costly: it.wasFast && !it.usedFast}
	resolution := newton.Overestimate * linearMove
	switch {
	case it.usedFast: // the last digits of a weighted distance would take many gradient steps
		step.Enough, resolution = max(it.level, min(it.goal.Tol/2, problem.PlainFloor*it.p.Unit)), newton.Stationary
	case it.drift > newton.TinyStep: // an old factorization's steps can err by their own size
		step.Final = problem.FloorRoundings * scalar.Eps
	case it.linear == &it.normal:
		step.Final = settledStep
	}
	// Far from the goal the first two steps keep to the lighter weights, which need no gradient steps.
	if it.lightened() && it.count <= 2 && it.goal.Excludes(it.merit/roughSteps, it.level) {
		explained := it.linear.Solve(it.step, it.residual, math.Inf(1))
		step.Explained, step.Left = it.merit, newton.Left(poly.WeightedNorm(it.residual, it.structured.flat), explained, resolution)
		return step
	}
	step.Explained = it.linear.Solve(it.step, it.residual, step.Enough)
	step.Left = newton.Left(it.merit, step.Explained, resolution)
	return step
}

func (it *iteration[T]) refactor(damping float64) {
	it.ws.Temp.Release(it.base)
	jacobian := it.jacobian(it.x)
	it.factor(&jacobian, it.weight, damping, it.x.At(0))
	it.wasFast = it.wasFast || it.usedFast
	it.drift = 0
	if damping > 0 {
		it.drift = math.Inf(1)
	}
}

func (it *iteration[T]) stale() bool {
	if it.usedFast { // its steps use the present Jacobian, and only the preconditioner ages
		return it.drift*it.drift > linearMove
	}
	return it.drift > linearMove
}

// evaluate brings the residual and all that follows from it up to date.
func (it *iteration[T]) evaluate() {
	it.p.Residual(it.ws, it.residual, it.x)
	it.merit = poly.WeightedNorm(it.residual, it.weight)
	if math.IsNaN(it.merit) {
		it.merit = math.Inf(1)
	}
	it.resize()
}

func (it *iteration[T]) resize() {
	if it.unsized > linearMove {
		it.p.Rounding(it.ws, it.rounding, it.x)
		it.unsized = 0
		it.floor = it.p.Floor(it.rounding)
		it.level = it.floor / problem.FloorRoundings
		if it.p.Heavy {
			it.level = poly.WeightedNorm(it.rounding, it.weight)
		}
	}
}

// Save implements newton.Model.
func (it *iteration[T]) Save() {
	copy(it.best, it.x.Data)
	copy(it.bestResidual, it.residual)
	it.bestMerit = it.merit
}

// Restore implements newton.Model.
func (it *iteration[T]) Restore() {
	copy(it.x.Data, it.best)
	copy(it.residual, it.bestResidual)
	it.merit, it.drift, it.unsized = it.bestMerit, math.Inf(1), math.Inf(1)
	it.resize()
}

// Move implements newton.Model.
func (it *iteration[T]) Move() float64 {
	x, step, sizes := it.x.Data, it.step, it.linear.ColumnSizes()
	extent := poly.WeightedNorm(x, sizes)
	size, k := poly.WeightedNorm(step, sizes)/extent, it.x.Len(0)-1
	lead, trade := x[k], step[k]/x[k]
	small := scalar.Abs(trade) < linearMove
	if small { // Trade scale between u and the cofactors inside the step, so that x is rounded once.
		kernel.Axpy(-trade, x[:k], step)
		kernel.Axpy(trade, x[k+1:], step[k+1:])
		step[k] = 0
	}
	kernel.Axpy(-1, step, x)
	if small {
		it.zeroVanishing(extent)
	} else if !normalize(it.x) {
		it.merit = math.Inf(1)
		return size
	}
	change := size + scalar.Abs(trade) + scalar.Abs(x[k]/lead-1)
	it.drift, it.unsized = it.drift+change, it.unsized+change
	if !(size < it.lastSize/4) { // convergence is slow, so the next step needs the true Jacobian
		it.drift = math.Inf(1)
	}
	it.lastSize = size
	it.evaluate()
	return size
}

// zeroVanishing zeroes what the iteration has all but cancelled, judged both with the
// weights and without. A factor's end coefficients stay nonzero, since they fix
// its degree and its roots at 0.
func (it *iteration[T]) zeroVanishing(extent float64) {
	width, parts, sizes := scalar.Width[T](), scalar.Doubles(it.x.Data), it.linear.ColumnSizes()
	if !hasBelow(parts, sizes, width-1, vanishing*extent) {
		return
	}
	for i := range it.x.Count() {
		first, last, norm := it.x.Offsets[i], it.x.Offsets[i+1]-1, poly.Norm(it.x.At(i))
		for j := first; j <= last; j++ {
			size := min(extent/sizes[j], norm)
			if j == first || j == last {
				size = scalar.Abs(it.x.Data[j])
			}
			for at := j * width; at < (j+1)*width; at++ {
				if math.Abs(parts[at]) < vanishing*size {
					parts[at] = 0
				}
			}
		}
	}
}

// hasBelow reports whether any part, times the size of its column, is below a limit.
func hasBelow(parts, sizes []float64, shift int, limit float64) bool {
	for at, part := range parts {
		if math.Abs(part)*sizes[at>>(shift&1)] < limit {
			return true
		}
	}
	return false
}

// Project implements newton.Model. It takes the best u for the present cofactors.
func (it *iteration[T]) Project() {
	if math.IsInf(it.merit, 1) {
		return
	}
	it.ws.Temp.Release(it.base)
	it.FitFactor(it.x)
	it.merit, it.drift, it.unsized = math.Inf(1), math.Inf(1), math.Inf(1)
	if normalize(it.x) {
		it.evaluate()
	}
}

func (it *iteration[T]) fit(status newton.Status) Fit[T] {
	if math.IsInf(it.merit, 1) {
		return None[T]()
	}
	fit := Fit[T]{X: it.x, Distance: it.merit, Floor: it.floor, Status: status, Predicted: min(it.predicted, it.merit)}
	if it.p.Heavy {
		fit.Distance = it.p.Excess(it.residual, it.rounding)
	}
	return fit
}
