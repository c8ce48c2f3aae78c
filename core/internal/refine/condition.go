package refine

import (
	"math"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/work"
)

// Power iteration approaches the norm from below and stops short.
const conditionMargin = 1.5

// Condition estimates the condition number of a fit that lacks it.
func (r *Refiner[T]) Condition(x poly.Set[T]) float64 {
	mark := r.ws.Temp.Mark()
	it := r.begin(x, Goal{})
	condition := it.condition()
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
	ratios, trade, y := work.Raw[float64](temp, n), work.Clone(temp, it.x.Data), work.Raw[T](temp, n)
	for i := range it.x.Count() {
		factor, sizes := it.x.At(i), poly.Part(ratios, it.x.Offsets, i)
		if it.p.ByEnvelope {
			poly.Scales(it.ws, sizes, factor)
			continue
		}
		poly.Fill(sizes, max(poly.Norm(factor), 0x1p-1000))
	}
	toTrade(trade, it.x.Len(0), ratios)
	for j, scale := range it.linear.ColumnScales() {
		ratios[j] = scale / ratios[j]
	}
	project := func() float64 {
		poly.Reject(y, trade)
		return poly.Normalize(y)
	}
	poly.Scatter(y)
	project()
	var square float64
	for range 8 {
		poly.Weigh(y, y, ratios)
		inRange := it.linear.Covariance(y)
		poly.Weigh(y, y, ratios)
		previous := square
		if square = project(); !inRange || !(square < math.MaxFloat64) {
			return math.MaxFloat64
		}
		if square < 1.5*previous {
			break
		}
	}
	return conditionMargin * math.Sqrt(square)
}
