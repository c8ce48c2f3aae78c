// Package newton is the Gauss-Newton iteration that every fit uses (Zeng's Lemma
// 9.1). Where full steps fail it damps them, as Levenberg and Marquardt do, and
// solves for the linear unknowns after each, as in variable projection.
package newton

import (
	"math"

	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/work"
)

// A Model is a least-squares problem, with its present iterate and a saved one.
type Model interface {
	// Point describes the present iterate.
	Point() Point
	// Solve linearizes there, and keeps the step that minimizes the linear model.
	// The damping is that of unknowns whose columns have a norm of about 1.
	Solve(damping float64) Step
	// Move takes the step, and returns its relative size.
	Move() float64
	// Project sets the unknowns that enter linearly to fit best, given the others.
	Project()
	Save()
	Restore()
}

// A Point is how near an iterate lies.
type Point struct {
	Distance float64 // infinite if the iterate is unusable
	Rounding float64 // the distance that one rounding of the unknowns explains
}

// A Step is what the linear model says at an iterate.
type Step struct {
	Explained float64 // the part of the distance that the step removes
	Left      float64 // the part that it leaves, or 0 if the solver cannot resolve that
	Enough    float64 // the distance below which further steps are not worth their cost
	Final     float64 // a step of less than this relative size leaves only rounding errors
	Costly    bool    // whether a fast solver has had to give way to a slow one
}

// A Status says why an iteration ended.
type Status int

// The statuses.
const (
	Failed    Status = iota // it had no usable iterate
	Converged               // to a local minimum
	Abandoned               // it was clearly settling above the goal's tolerance
	StepLimit               // it ran out of steps, or of effort
)

// A Goal says what a fit is wanted for.
type Goal struct {
	Tol float64 // the greatest distance that is of use
	// Negligible, if positive, lets the iteration end with a step that explains only
	// this share of the distance, or as soon as it is clearly heading beyond Tol.
	Negligible float64
	// Effort ends the iteration with the step in which it is spent.
	Effort work.Allowance
}

const (
	// Stationary is the share of the distance that a last step explains. It gains half
	// the square of that, which leaves the distance right to ten digits.
	Stationary = 1e-5
	// Overestimate is how many times too high the linear model's distance may be.
	Overestimate = 4
	// TinyStep is ε^¾. After such a step the error is below rounding, unless convergence is slow.
	TinyStep = 0x1p-39
	// Along a narrow, curved minimum the distance may rise for so many steps, and then
	// fall a thousandfold. An iteration that converges at all does so in eight such runs.
	maxRises = 12
	maxSteps = 8 * maxRises
)

// Excludes reports whether an iteration that heads for a distance may be given up.
func (g Goal) Excludes(distance, rounding float64) bool {
	return g.Negligible > 0 && distance > Overestimate*(g.Tol+problem.FloorRoundings*rounding)
}

// Left returns what remains of a distance once an orthogonal part is explained, or 0
// if that is below a share of it.
func Left(distance, explained, resolution float64) float64 {
	if left := math.Sqrt((distance - explained) * (distance + explained)); left > resolution*distance {
		return left
	}
	return 0
}

// Minimize leaves the model at its best iterate. It also returns the least distance
// that a linear model predicted, which can be far below the one that was reached.
// The unit is the distance of a relative change of 1.
func Minimize(m Model, goal Goal, unit float64) (status Status, predicted float64) {
	r := run{model: m, goal: goal, best: m.Point(), predicted: math.Inf(1)}
	if math.IsInf(r.best.Distance, 1) {
		return Failed, r.predicted
	}
	m.Save()
	status = r.iterate(0)
	switch {
	case status == Converged || r.best.Distance <= r.best.Rounding || goal.Effort.IsSpent():
	case goal.Excludes(min(r.predicted, r.best.Distance), r.best.Rounding):
		status = Abandoned
	default: // this damping leaves alone the directions that the residual determines
		status = r.iterate(min(1, r.best.Distance/unit))
	}
	return status, min(r.predicted, r.best.Distance)
}

type run struct {
	model     Model
	goal      Goal
	best      Point
	predicted float64
	count     int // of the steps so far
}

// iterate starts and ends at the best iterate. Full steps may pass through worse
// ones; a damped step that does is taken back, and damped more.
func (r *run) iterate(damping float64) Status {
	m, rises, previous := r.model, 0, math.Inf(1)
	end := func(status Status) Status {
		if rises > 0 {
			m.Restore()
		}
		return status
	}
	for range maxSteps {
		before, step := m.Point(), m.Solve(damping)
		if rises == 0 && step.Explained <= Stationary*before.Distance {
			return Converged
		}
		if r.settlesBeyond(step, damping > 0) {
			return end(Abandoned)
		}
		size := m.Move()
		if damping > 0 || m.Point().Distance > 2*max(r.best.Distance, before.Rounding) {
			m.Project()
		}
		now := m.Point()
		r.count++
		switch {
		case now.Distance <= max(r.best.Distance*(1+Stationary*Stationary), step.Enough):
			m.Save()
			r.best, rises = now, 0
			gain := (before.Distance - now.Distance) * (before.Distance + now.Distance)
			if gain > step.Explained*step.Explained/2 {
				damping /= 4
			} else {
				damping *= 2
			}
		case damping > 0:
			m.Restore()
			damping *= 4
		default:
			rises++
		}
		if rises == maxRises || rises > 0 && math.IsInf(now.Distance, 1) {
			break
		}
		negligible := step.Explained < r.goal.Negligible*before.Distance
		stalled := !(size < previous/4) && (size < TinyStep || now.Distance <= step.Enough)
		if negligible || stalled || size < step.Final && now.isRounding(step.Enough) {
			if rises > 1 {
				break
			}
			return end(Converged)
		}
		if r.goal.Effort.IsSpent() {
			break
		}
		previous = size
	}
	return end(StepLimit)
}

// isRounding reports whether only rounding is left. A distance far below that is what
// a step has left of coefficients that are exactly 0, and the next step clears it.
func (p Point) isRounding(enough float64) bool {
	unfinished := p.Distance > 0 && p.Distance < p.Rounding*math.Sqrt(Stationary)
	return !unfinished && p.Distance <= max(enough, problem.FloorRoundings*p.Rounding)
}

// settlesBeyond reports whether the iteration may be given up: the predicted distance has
// stopped falling, and either it or a run of such steps stays beyond the tolerance.
// A damped step predicts nothing.
func (r *run) settlesBeyond(step Step, damped bool) bool {
	if !damped {
		if step.Left == 0 {
			return false
		}
		falling := step.Left <= r.predicted/2
		r.predicted = min(r.predicted, step.Left)
		if falling || r.goal.Excludes(r.predicted, r.best.Rounding) {
			return !falling
		}
	}
	reach := r.goal.Tol + problem.FloorRoundings*r.best.Rounding
	missing := (r.best.Distance - reach) * (r.best.Distance + reach)
	hadTime := r.count > maxRises || step.Costly
	return r.goal.Negligible > 0 && hadTime && missing > maxRises*step.Explained*step.Explained
}
