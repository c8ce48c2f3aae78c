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
	// Power iteration approaches the norm from below. It stops once a step gains less than
	// this factor, and the same factor covers what it has then left.
	conditionMargin = 1.5
	// For a unit vector y, ‖M·y‖ exceeds yᴴ·M·y by about the fourth root of the next step's gain. Within
	// this factor that step is spared, and the estimate is too low no more often than with it.
	alignment = 1.05
)

// Condition estimates the condition number of a fit that lacks it.
func (r *Refiner[T]) Condition(x poly.Set[T]) float64 {
	mark := r.ws.Temp.Mark()
	condition := r.begin(x, Goal{}).condition()
	r.ws.Temp.Release(mark)
	return condition
}

// condition estimates ‖D⁻¹·(W·J)⁺‖, where D holds the scales by which the
// factors' errors are measured. Trading scale between u and the cofactors is no
// error, so that direction is projected out.
func (it *iteration[T]) condition() float64 {
	if it.stale() {
		it.refactor(0)
	}
	temp, n := &it.ws.Temp, len(it.x.Data)
	size := kernel.Pad[T](n)
	numbers := work.Make[T](temp, 5*size)
	trade, y, before, reals := numbers[:size], numbers[size:2*size], numbers[2*size:3*size], scalar.Doubles(numbers[3*size:])
	ratios, factors := reals[:size], reals[size:size+n]
	it.errorWeights(factors)
	copy(y, it.x.Data)
	toTrade(y[:n], it.x.Len(0), factors)
	scales, shift := it.linear.Frame()
	if scales != nil {
		kernel.Multiply(factors, factors, scales)
	}
	arrow.Rotate(ratios, factors, shift)
	arrow.Rotate(trade, y[:n], shift)
	poly.Scatter(y[:n])
	poly.Reject(y, trade)
	poly.Normalize(y)
	poly.Weigh(y, y, ratios)
	// The first step only turns y towards the greatest eigenvalues.
	for isFirst, previous := true, 0.0; ; isFirst = false {
		copy(before, y)
		inRange := it.linear.Covariance(y[:n], isFirst)
		quotient, square := scalar.Real(kernel.Dot(before, y)), kernel.PowerStep(y, ratios, trade)
		if math.IsInf(square, 1) {
			square = poly.Normalize(y)
			poly.Weigh(y, y, ratios)
		}
		if !inRange || !(square < math.MaxFloat64) {
			return math.MaxFloat64
		}
		if isFirst {
			continue
		}
		if square < alignment*quotient || !(square > conditionMargin*previous) {
			return conditionMargin * math.Sqrt(square)
		}
		previous = square
	}
}

// errorWeights sets dst to the diagonal of D⁻¹.
func (it *iteration[T]) errorWeights(dst []float64) {
	if it.p.ByEnvelope {
		poly.Polygons(it.ws, dst, &it.x)
		kernel.Exp(dst, dst)
	}
	for i := range it.x.Count() {
		if factor, weights := it.x.At(i), poly.Part(dst, it.x.Offsets, i); it.p.ByEnvelope {
			poly.Weights(weights, weights, factor)
		} else {
			poly.Fill(weights, 1/max(poly.Norm(factor), 0x1p-1000))
		}
	}
}
