package zpk

import (
	"cmp"
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/ratio"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Reach says which zeros coincide with a pole.
type Reach struct {
	Gap     func(pole complex128) float64 // how far from it they may lie
	Scatter Scatter
}

// Within returns the Reach of a tolerance, relative to a pole's modulus.
func Within(tol float64, precision clarity.Precision, time ratio.Time) Reach {
	return Reach{
		Gap:     func(pole complex128) float64 { return tol * scalar.Abs(pole) },
		Scatter: Scatter{Tol: min(precision.Reach, tol), Change: ratio.AllowedChange, Time: time, Rounding: precision.Eps},
	}
}

// WithinRounding returns the Reach for roots that were computed in some precision.
func WithinRounding(precision clarity.Precision, time ratio.Time) Reach {
	reach := Within(precision.Reach, precision, time)
	reach.Gap = func(pole complex128) float64 {
		gap, slowness := precision.Reach*scalar.Abs(pole), scalar.Abs(pole-1)
		if time != ratio.Continuous && slowness > gap { // the gain at z = 1 is finite, and must stay
			gap = min(gap, ratio.AllowedChange*slowness+precision.Computed())
		}
		return gap
	}
	return reach
}

// Cancel returns the model without the poles that coincide with a zero of every output that is not 0, and
// without those zeros. It takes the nearest first, and at most so many. Single roots go first, and then
// scattered repeats by their means. Other roots keep their bits and their order, and a real model stays real.
func (m Model) Cancel(ws *work.Space, reach Reach, most int) Model {
	isReal := IsReal(m.Poles) && IsReal(m.Zeros...)
	c := canceller{ws: ws, gap: reach.Gap, most: most, poles: newList(m.Poles, isReal, ofPoles)}
	for _, output := range m.outputs() {
		c.zeros = append(c.zeros, newList(m.Zeros[output], isReal, output))
	}
	c.match((*list).singles)
	c.match(func(l *list) []group { return l.repeats(ws, reach.Scatter, reach.Gap) })
	reduced := Model{Gains: m.Gains, Zeros: slices.Clone(m.Zeros), Poles: c.poles.list(false), Removed: slices.Concat(m.Removed, c.poles.list(true)), Gap: max(m.Gap, c.widest)}
	for _, l := range c.zeros {
		reduced.Zeros[l.output] = l.list(false)
	}
	return reduced
}

type canceller struct {
	ws    *work.Space
	gap   func(complex128) float64
	most  int
	poles *list
	zeros []*list

	widest float64 // relative gap that was closed
}

// match cancels between the groups that each list is divided into.
func (c *canceller) match(divide func(*list) []group) {
	type candidate struct {
		pole group
		gap  float64
	}
	zeros := make([][]group, len(c.zeros))
	for i, l := range c.zeros {
		zeros[i] = divide(l)
	}
	var candidates []candidate
	for _, pole := range divide(c.poles) {
		if partners, gap := c.partners(&pole, zeros); partners != nil {
			candidates = append(candidates, candidate{pole, gap})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.gap, b.gap) })
	for i := range candidates {
		pole, copies := &candidates[i].pole, 1
		if c.poles.isPaired(pole) {
			copies = 2
		}
		for len(pole.members) > 0 && copies <= c.most {
			partners, _ := c.partners(pole, zeros)
			if partners == nil {
				break
			}
			for output, zero := range partners {
				c.zeros[output].take(zero)
				if zero.centre != pole.centre {
					c.widest = max(c.widest, scalar.Abs(zero.centre-pole.centre)/max(scalar.Abs(zero.centre), scalar.Abs(pole.centre)))
				}
			}
			c.poles.take(pole)
			c.most -= copies
		}
	}
}

// partners returns each output's nearest zero, and the widest of their gaps as a share of the
// allowed one. It returns nil if one is out of reach.
func (c *canceller) partners(pole *group, zeros [][]group) (partners []*group, widest float64) {
	allowed := c.gap(pole.centre)
	for _, groups := range zeros {
		var nearest *group
		least := allowed
		for i := range groups {
			zero := &groups[i]
			offset := zero.centre - pole.centre
			if math.Abs(real(offset)) > least || len(zero.members) == 0 || c.poles.isPaired(zero) != c.poles.isPaired(pole) {
				continue
			}
			if scalar.Abs(offset) <= least {
				nearest, least = zero, scalar.Abs(offset)
			}
		}
		c.ws.Tick(10 * len(groups))
		if nearest == nil {
			return nil, 0
		}
		partners = append(partners, nearest)
		if least > 0 {
			widest = max(widest, least/allowed)
		}
	}
	return partners, widest
}
