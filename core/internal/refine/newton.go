package refine

import (
	"math"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
)

const (
	// A step that explains this share of the residual gains half its square, which
	// leaves the distance right to ten digits.
	stationary = 1e-5
	// In a narrow valley the distance may rise for so many steps, and then fall a
	// thousandfold. An iteration that converges at all does so in eight such runs.
	maxMisses = 12
	maxSteps  = 8 * maxMisses
	// Hopeless is how many times too high the linear model's distance may be.
	Hopeless = 4
	// After a step of ε^¾ the error is below rounding, unless convergence is slow.
	tinyStep = linearMove * 0x1p-13
)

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

// settles reports whether the iteration may end with a step that explains so much.
func (it *iteration[T]) settles(explained float64) bool {
	return explained < it.goal.Slack*it.merit
}

// enough is the merit at which there is nothing left to gain. On the structured
// solver the last digits of a weighted distance would take many gradient steps.
func (it *iteration[T]) enough() float64 {
	if it.UsedFast {
		return max(it.level, min(it.goal.Tol/2, problem.PlainFloor*it.p.Unit))
	}
	return it.level
}

// predict notes what a step's linear model leaves of a residual, which is about
// the distance at the end of the valley. It reports whether that has stopped
// falling, and is of no use.
func (it *iteration[T]) predict(merit, explained float64) (abandon bool) {
	left, resolution := math.Sqrt((merit-explained)*(merit+explained)), Hopeless*linearMove
	if it.UsedFast {
		resolution = stationary
	}
	if !(left > resolution*merit) {
		return false
	}
	steady := left > it.promised/2
	it.promised = min(it.promised, left)
	return steady && (it.abandons(it.promised) || it.creeps(explained))
}

// creeps reports whether a run of such steps would not reach the goal. An iteration
// gets one run to pick up speed, unless the structured solver has given way to QR.
func (it *iteration[T]) creeps(explained float64) bool {
	reach := it.goal.Tol + it.floor
	return it.goal.Slack > 0 && (it.count > maxMisses || it.wasFast && !it.UsedFast) &&
		(it.bestMerit-reach)*(it.bestMerit+reach) > maxMisses*explained*explained
}

// solve sets the next step, and returns the part of the residual that it explains.
// The first two steps far from the goal are rough ones, if that is cheaper: they
// use the structured solver's own lighter weights, which need no gradient steps.
func (it *iteration[T]) solve() (explained float64, abandon bool) {
	if it.stale() {
		it.refactor(0)
	}
	if it.UsedFast && !it.structured.uniform && it.count < 2 && it.abandons(it.merit/(Hopeless*Hopeless*Hopeless)) {
		explained = it.linear.Solve(it.step, it.residual, math.Inf(1))
		return it.merit, it.predict(poly.WeightedNorm(it.residual, it.structured.flat), explained)
	}
	explained = it.linear.Solve(it.step, it.residual, it.enough())
	return explained, it.predict(it.merit, explained)
}

// fullSteps is Gauss-Newton (Zeng's Lemma 9.1), which may pass through worse iterates.
func (it *iteration[T]) fullSteps() Status {
	previous, misses := math.Inf(1), 0
	for it.count = 0; it.count < maxSteps; it.count++ {
		explained, abandon := it.solve()
		if misses == 0 && explained <= stationary*it.merit {
			return Converged
		}
		if abandon {
			return Abandoned
		}
		last, enough, tiny := it.settles(explained), it.enough(), tinyStep
		if !it.UsedFast && it.drift > tinyStep { // an old factorization's steps can err by their own size
			tiny = problem.FloorRoundings * scalar.Eps
		} else if it.linear == &it.normal {
			tiny = settledStep
		}
		size := it.move()
		if it.merit > 2*max(it.bestMerit, it.level) {
			it.refit()
		}
		if it.merit <= max(it.bestMerit*(1+stationary*stationary), enough) {
			it.save()
			misses = 0
		} else if misses++; misses == maxMisses || math.IsInf(it.merit, 1) {
			break
		}
		slow := !(size < previous/4)
		// A distance far below rounding is what a step has left of exact zeros, and the next one clears it.
		dusty := it.merit > 0 && it.merit < it.level*math.Sqrt(stationary)
		exact := size < tiny && !dusty && it.merit <= max(enough, problem.FloorRoundings*it.level)
		if last || exact || slow && (size < tinyStep || it.merit <= enough) {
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

// dampedSteps is Levenberg-Marquardt.
func (it *iteration[T]) dampedSteps() Status {
	damping := math.Sqrt(min(1, it.merit/it.p.Unit)) / 4
	for range maxSteps {
		it.refactor(damping)
		explained, before := it.linear.Solve(it.step, it.residual, it.level), it.merit
		if explained <= stationary*before || it.settles(explained) {
			return Converged
		}
		if it.count++; it.creeps(explained) {
			return Abandoned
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
