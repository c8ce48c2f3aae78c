package refine

import (
	"math"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

const (
	tinyStep   = 1e-12 // after such a step the error is below rounding
	goodEnough = 1e-13 // the relative distance at which the structured solver may stop
	maxMisses  = 4     // in a narrow valley the distance may rise for so many steps and then fall
	stationary = 1e-5  // a step that explains this little of the residual is not worth taking
)

// An iteration is one run of Gauss-Newton.
type iteration[T scalar.Number] struct {
	*Refiner[T]
	x        poly.Set[T]
	residual []T
	merit    float64 // the weighted norm of the residual
	rounding []float64
	level    float64 // the merit that rounding x explains
	step     []T

	best, bestResidual []T
	bestMerit          float64

	base    work.Mark // the factorization's memory starts here
	drift   float64   // how far x has moved since it was factored, relatively
	unsized float64   // the same since rounding was computed
	budget  int       // the steps that each phase may take
}

func (r *Refiner[T]) begin(x poly.Set[T]) iteration[T] {
	temp, rows := &r.ws.Temp, len(r.weight)
	it := iteration[T]{
		Refiner: r, x: x, residual: work.Raw[T](temp, rows), rounding: work.Raw[float64](temp, rows),
		step: work.Raw[T](temp, len(x.Data)), best: work.Raw[T](temp, len(x.Data)), bestResidual: work.Raw[T](temp, rows),
		drift: math.Inf(1), unsized: math.Inf(1),
	}
	it.base = temp.Mark()
	jacobian := it.jacobian()
	it.budget = int(min(100, max(12, 2e8/arrow.OrthogonalCost(&jacobian))))
	return it
}

func (it *iteration[T]) jacobian() arrow.Matrix[T] {
	return arrow.Matrix[T]{Hub: it.x.Rest(), Own: it.x.At(0), Rows: it.p.F.Offsets, Cols: it.x.Offsets}
}

func (it *iteration[T]) refactor(damping float64) {
	it.ws.Temp.Release(it.base)
	it.factor(it.jacobian(), it.weight, damping, it.x.At(0))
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
		if it.level = poly.WeightedNorm(it.rounding, it.weight); !it.p.Pinned {
			it.level = it.p.Floor(it.rounding) / 8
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
	x, step, scales := it.x.Data, it.step, it.linear.ColumnScales()
	var moved, extent float64
	for j, scale := range scales {
		inverse := 1 / scale
		moved, extent = moved+scalar.Abs2(scalar.Scale(step[j], inverse)), extent+scalar.Abs2(scalar.Scale(x[j], inverse))
	}
	size, k := math.Sqrt(moved/extent), it.x.Len(0)-1
	lead, trade := x[k], step[k]/x[k]
	small := scalar.Abs(trade) < 1e-9
	if small { // Trade scale between u and the cofactors inside the step, so that x is rounded once.
		kernel.Axpy(-trade, x[:k], step)
		kernel.Axpy(trade, x[k+1:], step[k+1:])
		step[k] = 0
	}
	kernel.Axpy(-1, step, x)
	if small {
		it.dropDust(math.Sqrt(extent))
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
	width, parts, scales := scalar.Width[T](), scalar.Doubles(it.x.Data), it.linear.ColumnScales()
	for i := range it.x.Count() {
		first, last, norm := it.x.Offsets[i], it.x.Offsets[i+1]-1, poly.Norm(it.x.At(i))
		for j := first; j <= last; j++ {
			size := min(extent*scales[j], norm)
			if j == first || j == last {
				size = scalar.Abs(it.x.Data[j])
			}
			for at := j * width; at < (j+1)*width; at++ {
				if math.Abs(parts[at]) < 0x1p-80*size {
					parts[at] = 0
				}
			}
		}
	}
}

// descend takes full steps, and damped ones if those fail. It leaves the best iterate.
func (it *iteration[T]) descend(tol float64) {
	it.evaluate()
	it.save()
	if math.IsInf(it.merit, 1) || it.fullSteps(tol) {
		return
	}
	if it.restore(); it.merit > it.level {
		it.dampedSteps(tol)
	}
}

// hopeless reports whether a step that explains so much of the residual shows
// the iteration to be settling well above the tolerance.
func (it *iteration[T]) hopeless(explained, tol float64) bool {
	return explained < 0.1*it.merit && it.merit > 4*(tol+8*it.level)
}

// fullSteps reports whether it ended at the best iterate with nothing left to gain.
func (it *iteration[T]) fullSteps(tol float64) bool {
	previous, misses := math.Inf(1), 0
	for range it.budget {
		if it.stale() {
			it.refactor(0)
		}
		level := it.level
		if it.UsedFast { // the last digits of the weighted distance would take many gradient steps
			level = max(level, min(tol/2, goodEnough*it.p.Unit))
		}
		explained := it.linear.Solve(it.step, it.residual, level)
		if misses == 0 && (explained <= stationary*it.merit || it.hopeless(explained, tol)) {
			return true
		}
		size := it.move()
		if it.merit <= max(it.bestMerit*(1+1e-10), level) {
			it.save()
			misses = 0
		} else if misses++; misses == maxMisses || math.IsInf(it.merit, 1) {
			return false
		}
		slow := !(size < previous/4)
		if size < tinyStep && (it.merit <= max(level, 8*it.level) || slow) || slow && it.merit <= level {
			return misses == 0
		}
		if previous = size; slow {
			it.drift = math.Inf(1)
		}
	}
	return false
}

// dampedSteps is Levenberg-Marquardt.
func (it *iteration[T]) dampedSteps(tol float64) {
	damping := min(0.1, it.merit/it.p.Unit)
	for range it.budget {
		it.refactor(damping)
		explained, before := it.linear.Solve(it.step, it.residual, it.level), it.merit
		if explained <= stationary*before || damping < 1e-3 && it.hopeless(10*explained, tol) {
			return
		}
		if it.move(); it.merit >= before {
			it.restore()
			damping *= 4
			continue
		}
		if it.save(); it.merit <= it.level {
			return
		}
		if (before-it.merit)*(before+it.merit) > explained*explained/2 {
			damping /= 4
		}
	}
}

func (it *iteration[T]) fit() Fit[T] {
	if math.IsInf(it.merit, 1) {
		return None[T]()
	}
	return Fit[T]{X: it.x, Distance: it.merit, Floor: it.p.Floor(it.rounding)}
}
