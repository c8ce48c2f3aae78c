package problem

import (
	"math"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Rounding the factors moves their products, so no fit can be held to less than
// a floor. Least squares spreads those errors over the rows, so ordinary rows pool
// their floors. A heavy row's floor could hide any misfit of the others, and
// excuses only that row.

const (
	// MaxFloor caps the floor, relative to Unit. Beyond it, cancellation has taken
	// so many digits that the products no longer tell of the factors.
	MaxFloor = 1e-6
	// PlainFloor covers the floor of factors that multiply without much cancellation,
	// at any degree. No bound excludes what lies within it.
	PlainFloor = 1e-13
	// FloorRoundings is how many roundings of each term the floor allows: those of
	// both factors and of the data's own sums.
	FloorRoundings = 8
	// HeavyRatio is how far a row may outweigh the Unit and still join the pool.
	// That keeps the floor two orders below the default tolerance.
	HeavyRatio = 16
)

// IsHeavy reports whether coefficient j is pinned or outweighs the others.
func (p *Problem[T]) IsHeavy(j int) bool {
	return p.Heavy && (p.Weight[j] == 0 || p.Weight[j]*p.Envelope[j] > HeavyRatio*p.Unit)
}

// Capped sets dst to the weights, with no row more than so many times as heavy as the Unit.
func (p *Problem[T]) Capped(dst []float64, ratio float64) {
	for j, w := range p.Weight {
		dst[j] = ratio * p.Unit / p.Envelope[j]
		if w > 0 && w < dst[j] {
			dst[j] = w
		}
	}
}

// Scales returns how far a unit distance can move each coefficient. Heavy and
// pinned ones count as lighter than they are, which covers their rounding.
func (p *Problem[T]) Scales(a *work.Arena) []float64 {
	scales := work.Raw[float64](a, len(p.Weight))
	p.Capped(scales, HeavyRatio)
	for j, w := range scales {
		scales[j] = 1 / w
	}
	return scales
}

// Floor returns the distance that rounding can explain in the pool, given Rounding's result.
func (p *Problem[T]) Floor(rounding []float64) float64 {
	var floor float64
	if !p.Heavy {
		floor = poly.WeightedNorm(rounding, p.Weight)
	}
	for j := 0; p.Heavy && j < len(rounding); j++ {
		floor = math.Hypot(floor, rounding[j]*min(p.Weight[j], HeavyRatio*p.Unit/p.Envelope[j]))
	}
	floor *= FloorRoundings
	if floor < MaxFloor*p.Unit {
		return floor
	}
	return MaxFloor * p.Unit
}

// Excess returns the weighted norm of a residual, less each heavy row's own floor.
func (p *Problem[T]) Excess(residual []T, rounding []float64) (excess float64) {
	for j, r := range residual {
		miss := scalar.Abs(r)
		if p.IsHeavy(j) {
			miss = max(0, miss-min(FloorRoundings*max(rounding[j], scalar.Eps*p.Envelope[j]), MaxFloor*p.Envelope[j]))
		}
		excess = math.Hypot(excess, miss*p.Weight[j])
	}
	return excess
}

// setUnit sets Unit and Heavy where the weights need not be level. A common
// factor can leave the heaviest polynomial alone, so the second heaviest sets the Unit.
func (p *Problem[T]) setUnit(ws *work.Space) {
	var first, second float64
	for i := range max(2, p.F.Count()) { // a lone one counts twice
		size := p.typicalSize(ws, i%p.F.Count())
		first, second = max(first, size), max(second, min(first, size))
	}
	p.Unit = second
	if math.IsInf(second, 1) || second == 0 { // all but pinned throughout
		p.Unit = 1
	}
	p.Heavy = true
	for j := range p.Weight {
		if p.IsHeavy(j) {
			return
		}
	}
	p.Heavy = false
}

// typicalSize returns the weighted norm of polynomial i, with outlying weights
// clipped: those above the median both by themselves and against the envelope.
// It is infinite if all are pinned.
func (p *Problem[T]) typicalSize(ws *work.Space, i int) (size float64) {
	mark := ws.Temp.Mark()
	defer ws.Temp.Release(mark)
	weight, envelope := poly.Part(p.Weight, p.F.Offsets, i), poly.Part(p.Envelope, p.F.Offsets, i)
	plain, relative := work.Raw[float64](&ws.Temp, len(weight))[:0], work.Raw[float64](&ws.Temp, len(weight))[:0]
	for j, w := range weight {
		if w > 0 {
			plain, relative = append(plain, w), append(relative, w*envelope[j])
		}
	}
	if len(plain) == 0 {
		return math.Inf(1)
	}
	slices.Sort(plain)
	slices.Sort(relative)
	middle := (len(plain) - 1) / 2
	for j, c := range p.F.At(i) {
		w := max(plain[middle], relative[middle]/envelope[j])
		if weight[j] > 0 {
			w = min(w, weight[j])
		} else {
			w = relative[middle] / envelope[j]
		}
		size = math.Hypot(size, w*scalar.Abs(c))
	}
	return size
}
