package refine

import (
	"math"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

const (
	// After such a step the error is below rounding, unless the condition is above 1e8.
	tinyStep = 1e-12
	// A step that explains this share of the residual gains half its square, which
	// is as much as doubles can show.
	stationary = 1e-5
	// In a narrow valley the distance may rise for so many steps, and then fall a thousandfold.
	maxMisses = 12
	// Iterations that converge at all do so in this many steps.
	maxSteps = 100
	// Hopeless is how many times too high the linear model's distance may be.
	Hopeless = 4
	// The relative distance at which the structured solver may stop, since
	// the last digits of a weighted distance would take many gradient steps.
	goodEnough = 1e-13
)

// An iteration is one run of Gauss-Newton.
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

	base     work.Mark // the factorization's memory starts here
	drift    float64   // how far x has moved since it was factored, relatively
	unsized  float64   // the same since rounding was computed
	goal     Goal
	promised float64 // the least distance that the linear model has left
}

func (r *Refiner[T]) begin(x poly.Set[T], goal Goal) iteration[T] {
	temp, rows := &r.ws.Temp, len(r.weight)
	it := iteration[T]{
		Refiner: r, x: x, residual: work.Raw[T](temp, rows), rounding: work.Raw[float64](temp, rows),
		step: work.Raw[T](temp, len(x.Data)), best: work.Raw[T](temp, len(x.Data)), bestResidual: work.Raw[T](temp, rows),
		drift: math.Inf(1), unsized: math.Inf(1), goal: goal,
	}
	it.base, r.illConditioned = temp.Mark(), false
	return it
}

func (it *iteration[T]) jacobian() arrow.Matrix[T] {
	return arrow.Matrix[T]{Hub: it.x.Rest(), Own: it.x.At(0), Rows: it.p.F.Offsets, Cols: it.x.Offsets}
}

func (it *iteration[T]) refactor(damping float64) {
	it.ws.Temp.Release(it.base)
	jacobian := it.jacobian()
	it.factor(&jacobian, it.weight, damping, it.x.At(0))
	if it.drift = 0; damping > 0 {
		it.drift = math.Inf(1)
	}
}

func (it *iteration[T]) stale() bool {
	if it.UsedFast { // its steps use the present Jacobian, and only the preconditioner ages
		return it.drift > 1e-4
	}
	return it.drift > 1e-7
}

// evaluate brings the residual and all that follows from it up to date.
func (it *iteration[T]) evaluate() {
	it.p.Residual(it.ws, it.residual, it.x)
	if it.merit = poly.WeightedNorm(it.residual, it.weight); math.IsNaN(it.merit) {
		it.merit = math.Inf(1)
	}
	it.resize()
}

func (it *iteration[T]) resize() {
	if it.unsized > 1e-6 {
		it.p.Rounding(it.ws, it.rounding, it.x)
		it.unsized = 0
		it.floor = it.p.Floor(it.rounding)
		if it.level = it.floor / problem.FloorRoundings; it.p.Heavy {
			it.level = poly.WeightedNorm(it.rounding, it.weight)
		}
	}
}

func (it *iteration[T]) save() {
	copy(it.best, it.x.Data)
	copy(it.bestResidual, it.residual)
	it.bestMerit = it.merit
}

func (it *iteration[T]) restore() {
	copy(it.x.Data, it.best)
	copy(it.residual, it.bestResidual)
	it.merit, it.drift, it.unsized = it.bestMerit, math.Inf(1), math.Inf(1)
	it.resize()
}

// move subtracts the step from x, evaluates, and returns the step's relative size.
func (it *iteration[T]) move() float64 {
	x, step, sizes := it.x.Data, it.step, it.linear.ColumnSizes()
	extent := poly.WeightedNorm(x, sizes)
	size, k := poly.WeightedNorm(step, sizes)/extent, it.x.Len(0)-1
	lead, trade := x[k], step[k]/x[k]
	small := scalar.Abs(trade) < 1e-9
	if small { // Trade scale between u and the cofactors inside the step, so that x is rounded once.
		kernel.Axpy(-trade, x[:k], step)
		kernel.Axpy(trade, x[k+1:], step[k+1:])
		step[k] = 0
	}
	kernel.Axpy(-1, step, x)
	if small {
		it.dropDust(extent)
	} else if !normalize(it.x) {
		it.merit = math.Inf(1)
		return size
	}
	change := size + scalar.Abs(trade) + scalar.Abs(x[k]/lead-1)
	it.drift, it.unsized = it.drift+change, it.unsized+change
	it.evaluate()
	return size
}

// dropDust zeroes what the iteration has all but cancelled, judged both with the
// weights and without. A factor's end coefficients stay nonzero, since they fix
// its degree and its roots at 0.
func (it *iteration[T]) dropDust(extent float64) {
	width, parts, sizes := scalar.Width[T](), scalar.Doubles(it.x.Data), it.linear.ColumnSizes()
	if !hasDust(parts, sizes, width-1, dust*extent) {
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
				if math.Abs(parts[at]) < dust*size {
					parts[at] = 0
				}
			}
		}
	}
}

// dust is far below the rounding of any neighbour, and far above what is left after a step that cancels.
const dust = 0x1p-80

// hasDust reports whether any part, times the size of its column, is below a limit.
func hasDust(parts, sizes []float64, shift int, limit float64) bool {
	for at, part := range parts {
		if math.Abs(part)*sizes[at>>(shift&1)] < limit {
			return true
		}
	}
	return false
}

// descend takes full steps, and damped ones if those fail. It leaves the best iterate.
func (it *iteration[T]) descend() Status {
	it.evaluate()
	it.promised = math.Inf(1)
	if it.save(); math.IsInf(it.merit, 1) {
		return Failed
	}
	status := it.fullSteps()
	if it.merit != it.bestMerit {
		it.restore()
	}
	switch {
	case status != StepLimit || it.merit <= it.level:
		return status
	case it.abandons(it.merit / (Hopeless * Hopeless)): // damped steps only creep along a valley
		return Abandoned
	}
	return it.dampedSteps()
}

// abandons reports whether an iteration that heads for a distance is of no use.
func (it *iteration[T]) abandons(distance float64) bool {
	return it.goal.Slack > 0 && distance > Hopeless*(it.goal.Tol+problem.FloorRoundings*it.level)
}

// resolution is the least share of the residual that a step can be seen to leave.
func (it *iteration[T]) resolution() float64 {
	if it.UsedFast {
		return stationary
	}
	return Hopeless * math.Sqrt(scalar.Eps)
}

// settles reports whether the iteration may end with a step that explains so much.
func (it *iteration[T]) settles(explained float64) bool {
	return explained < it.goal.Slack*it.merit
}

// fullSteps is Gauss-Newton, which may pass through worse iterates.
func (it *iteration[T]) fullSteps() Status {
	previous, misses := math.Inf(1), 0
	for count := range maxSteps {
		if it.stale() {
			it.refactor(0)
		}
		level := it.level
		if it.UsedFast {
			level = max(level, min(it.goal.Tol/2, goodEnough*it.p.Unit))
		}
		// Far from the goal, steps under the structured solver's own lighter weights
		// do as well, and need no gradient steps.
		merit, enough := it.merit, level
		rough := it.UsedFast && !it.structured.uniform && count < 2 && it.abandons(it.merit/(Hopeless*Hopeless*Hopeless))
		if rough {
			merit, enough = poly.WeightedNorm(it.residual, it.structured.flat), math.Inf(1)
		}
		explained := it.linear.Solve(it.step, it.residual, enough)
		if !rough && misses == 0 && explained <= stationary*merit {
			return Converged
		}
		// What the linear model leaves is about the distance at the end of the valley.
		if left := math.Sqrt((merit - explained) * (merit + explained)); left > it.resolution()*merit {
			steady := left > it.promised/2
			if it.promised = min(it.promised, left); steady && it.abandons(it.promised) {
				return Abandoned
			}
		}
		last, tiny := !rough && it.settles(explained), tinyStep
		if !it.UsedFast && it.drift > tinyStep { // an old factorization's steps err by their own size
			tiny = problem.FloorRoundings * scalar.Eps
		}
		size := it.move()
		if it.merit > 2*max(it.bestMerit, it.level) {
			it.refit()
		}
		if it.merit <= max(it.bestMerit*(1+stationary*stationary), level) {
			it.save()
			misses = 0
		} else if misses++; misses == maxMisses || math.IsInf(it.merit, 1) {
			break
		}
		slow := !(size < previous/4)
		if last || size < tiny && it.merit <= max(level, problem.FloorRoundings*it.level) || size < tinyStep && slow || slow && it.merit <= level {
			if misses > 1 {
				break
			}
			return Converged
		}
		if previous = size; slow {
			it.drift = math.Inf(1)
		}
	}
	return StepLimit
}

// refit takes the best u for the present cofactors, as in variable projection. A
// long step leaves a curved valley, and this goes back to its floor.
func (it *iteration[T]) refit() {
	if math.IsInf(it.merit, 1) {
		return
	}
	it.ws.Temp.Release(it.base)
	it.FitFactor(it.x)
	if it.merit, it.drift, it.unsized = math.Inf(1), math.Inf(1), math.Inf(1); normalize(it.x) {
		it.evaluate()
	}
}

// dampedSteps is Levenberg-Marquardt.
func (it *iteration[T]) dampedSteps() Status {
	damping := math.Sqrt(min(1, it.merit/it.p.Unit)) / 4
	for range maxSteps {
		it.refactor(damping)
		explained, before := it.linear.Solve(it.step, it.residual, it.level), it.merit
		if explained <= stationary*before || it.settles(explained) {
			return Converged
		}
		it.move()
		if it.merit >= before {
			it.restore()
			damping *= 4
			continue
		}
		if it.save(); it.merit <= it.level {
			return Converged
		}
		if (before-it.merit)*(before+it.merit) > explained*explained/2 {
			damping /= 4
		}
	}
	return StepLimit
}

func (it *iteration[T]) fit(status Status) Fit[T] {
	if math.IsInf(it.merit, 1) {
		return None[T]()
	}
	fit := Fit[T]{X: it.x, Distance: it.merit, Floor: it.floor, Status: status, Promised: min(it.promised, it.merit)}
	if it.p.Heavy {
		fit.Distance = it.p.Excess(it.residual, it.rounding)
	}
	return fit
}
