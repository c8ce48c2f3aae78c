package kernel

import (
	"math"

	"uvgcd/core/internal/scalar"
)

func (z Block) at(i int) complex128 { return complex(z.Re[i], z.Im[i]) }

func lane(v *[2]Vector, i int) complex128 { return complex(v[0][i], v[1][i]) }

func (h *Horner) load(i int, resume bool) (value, slope scalar.Wide, terms float64) {
	if !resume {
		return value, slope, 0
	}
	return scalar.Wide{Hi: lane(&h.Value, i), Lo: lane(&h.ValueLo, i)}, scalar.Wide{Hi: lane(&h.Slope, i), Lo: lane(&h.SlopeLo, i)}, h.Terms[i]
}

func (h *Horner) store(i int, value, slope scalar.Wide, terms float64) {
	h.Value[0][i], h.Value[1][i], h.ValueLo[0][i], h.ValueLo[1][i] = real(value.Hi), imag(value.Hi), real(value.Lo), imag(value.Lo)
	h.Slope[0][i], h.Slope[1][i], h.SlopeLo[0][i], h.SlopeLo[1][i] = real(slope.Hi), imag(slope.Hi), real(slope.Lo), imag(slope.Lo)
	h.Terms[i] = terms
}

func (h *Horner) plainPortable(z Block, f []Term, resume bool) {
	for i := range z.N {
		v, s, terms := h.load(i, resume)
		value, slope, x, r, gain := v.Hi, s.Hi, z.at(i), scalar.Abs(z.at(i)), h.Gain[i]
		for _, c := range f {
			value, slope, terms = value*x+complex(gain*c.Re, gain*c.Im), slope*x+value, terms*r+gain*c.Size
		}
		h.store(i, scalar.Wide{Hi: value}, scalar.Wide{Hi: slope}, terms)
	}
}

func (h *Horner) twicePortable(z Block, f []Term, resume bool) {
	for i := range z.N {
		value, slope, terms := h.load(i, resume)
		x, r, gain := z.at(i), scalar.Abs(z.at(i)), h.Gain[i]
		for _, c := range f {
			term := scalar.Wide{Hi: complex(gain*c.Re, gain*c.Im), Lo: complex(gain*c.ReLo, gain*c.ImLo)}
			value, slope = value.MulAdd(x, term), slope.MulAdd(x, value)
			terms = terms*r + gain*c.Size
		}
		h.store(i, value, slope, terms)
	}
}

const leastNormal = 0x1p-1022

func (h *Horner) reachPortable(z Block, s []float64, resume bool) {
	for i := range z.N {
		var sum, share float64
		if resume {
			sum, share = h.Scales[i], h.Share[i]
		}
		r := scalar.Abs(z.at(i))
		for _, scale := range s {
			old, term := sum*r, scale*h.Gain[i]
			sum = old + term
			reciprocal := 1 / max(sum, leastNormal)
			old, term = old*reciprocal, term*reciprocal
			share = share*(old*old) + term*term
		}
		h.Scales[i], h.Share[i] = sum, share
	}
}

// Points whose squared distance is below this share of |z|² count as the same.
const touching = 0x1p-800

// pullPortable returns Σ 1/d and Σ 1/|d|² over d = z - unit·(re + i·im), but for those near 0 or far out.
func pullPortable(z complex128, unit float64, re, im []float64) (pull complex128, squares float64) {
	im = im[:len(re)]
	for j := range re {
		dx, dy := real(z)-re[j]*unit, imag(z)-im[j]*unit
		if square := dx*dx + dy*dy; square > touching && square < 1/touching {
			weight := 1 / square
			pull, squares = pull+complex(dx*weight, -dy*weight), squares+weight
		}
	}
	return pull, squares
}

func (h *Horner) aberthStepPortable(z Block, re, im []float64, noise, goal float64) (moving uint8) {
	for i := range z.N {
		x := z.at(i)
		unit := math.Ldexp(1, min(1-scalar.Exponent(x), 1022))
		own := scalar.Scale(x, unit)
		var pull complex128
		var squares float64
		if hot == NEON {
			pull, squares = pullNEON(own, unit, re, im)
		} else {
			pull, squares = pullPortable(own, unit, re, im)
		}
		v, s, terms := h.load(i, true)
		reciprocal := 1 / max(terms, leastNormal)
		value := scalar.Scale(v.Round(), reciprocal)
		below := scalar.Scale(x*s.Round(), reciprocal) - value*(own*pull)
		step := scalar.Scale(value*scalar.Conj(below), 1/scalar.Abs2(below))
		if moved := x - x*step; scalar.Abs2(value) > noise*noise && scalar.IsFinite(moved) {
			z.Re[i], z.Im[i] = real(moved), imag(moved)
			if size := scalar.Abs2(step); size > scalar.Eps*scalar.Eps && size*size*(1+squares) > goal*goal {
				moving |= 1 << i
			}
		}
	}
	return moving
}

func (c Combination) twicePortable(out, x, y, w []float64, toLo, n int) (sizes float64) {
	for i := range n {
		by, e1 := scalar.TwoProduct(c.B, y[i])
		ax, e2 := scalar.TwoProduct(c.AHi, x[i])
		sum, e3 := scalar.TwoSum(float64(c.Power*w[i]), by)
		sum, e4 := scalar.TwoSum(sum, ax)
		out[i], out[toLo+i] = sum, c.Power*w[toLo+i]+c.B*y[toLo+i]+c.AHi*x[toLo+i]+c.ALo*x[i]+(e1+e3)+(e2+e4)
		sizes += math.Abs(sum)
	}
	return sizes
}
