package local

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A chart is the variable u in which f is expanded near a point x. It keeps |u| ≤ 1 in
// a sum of powers, and a root has the same multiplicity and distance in u as in x.
//
//	Chebyshev   u = x
//	powers      u = x, or 1/x with the coefficients reversed
//	Bernstein   u = x/(1 - x), or (1 - x)/x with the coefficients reversed
type chart struct {
	f       *series
	u, rest float64 // u + rest is the point in twice the precision
	divisor float64 // of u: f is divisor^n times the series in u, and |dx/du| is divisor²
	sign    float64 // of dx/du
}

func (s *Solver) chart(x float64) chart {
	switch other, lost := scalar.TwoSum(1, -x); {
	case s.kind == basis.Bernstein && x <= 0.5:
		u := x / other
		return chart{&s.f, u, (math.FMA(-u, other, x) - u*lost) / other, other, 1}
	case s.kind == basis.Bernstein:
		u := other / x
		return chart{&s.reversed, u, (math.FMA(-u, x, other) + lost) / x, x, -1}
	case s.kind == basis.Power && math.Abs(x) > 1:
		u := 1 / x
		return chart{&s.reversed, u, math.FMA(-u, x, 1) / x, x, -1}
	}
	return chart{&s.f, x, 0, 1, 1}
}

// toX converts a small change in u to one in x, without its sign. toU is its inverse.
func (c *chart) toX(du float64) float64 { return du * c.divisor * c.divisor }
func (c *chart) toU(dx float64) float64 { return dx / c.divisor / c.divisor }

// recurrence returns the α and β of the basis polynomials' φ_(j+1) = α·u·φ_j - β·φ_(j-1), for j ≥ 1.
func (s *Solver) recurrence() (alpha, beta float64) {
	if s.kind == basis.Chebyshev {
		return 2, 1
	}
	return 1, 0
}

// taylor sets a to the first Taylor coefficients at a chart's point, by Clenshaw's recurrence on power
// series, and so many of them in twice the precision. They are not finite if a Chebyshev polynomial overflows there.
func (s *Solver) taylor(a []complex128, precise int, c *chart) {
	type state struct{ hi, lo, oldHi, oldLo float64 }
	var store [mostTerms]state
	b, sum := store[:len(a)], scalar.Doubles(a)
	clear(a)
	for part := range c.f.parts {
		clear(b)
		hi, lo := c.f.hi[part], c.f.lo[part]
		alpha, beta := s.recurrence()
		for j := len(hi) - 1; j >= 0; j-- {
			if j == 0 {
				alpha = 1
			}
			u, added, addedLo := alpha*c.u, hi[j], lo[j]
			for k := range b[:precise] {
				t := &b[k]
				product, e1 := scalar.TwoProduct(t.hi, u)
				rest, e2 := scalar.TwoSum(added, -beta*t.oldHi)
				next, e3 := scalar.TwoSum(product, rest)
				nextLo := t.lo*u + (addedLo - beta*t.oldLo + (e1 + e2 + e3))
				added, addedLo = alpha*t.hi, alpha*t.lo
				t.hi, t.lo, t.oldHi, t.oldLo = next, nextLo, t.hi, t.lo
			}
			for k := precise; k < len(b); k++ {
				t := &b[k]
				t.hi, t.oldHi, added = t.hi*u+(added-beta*t.oldHi), t.hi, alpha*t.hi
			}
		}
		for k, t := range b {
			sum[2*k+part] = t.hi + t.lo
		}
		s.ws.Tick(25 * len(a) * len(hi))
	}
}

// rows returns a matrix with m rows, in ws.Temp. Entry (k, j) is Taylor coefficient k of scales[j]·φ_j at a chart's point.
func (s *Solver) rows(c *chart, m int) []float64 {
	size := len(c.f.scales)
	rows := work.Make[float64](&s.ws.Temp, (m+1)*size) // the first stays 0
	alpha, beta := s.recurrence()
	rows[size] = 1
	for k := 1; k <= m; k++ {
		above, row := rows[(k-1)*size:][:size], rows[k*size:][:size]
		old, now, factor := 0.0, row[0], 1.0
		for j := 1; j < size; j++ {
			old, now, factor = now, factor*c.u*now+(factor*above[j-1]-beta*old), alpha
			if math.Abs(now) < 0x1p-1000 { // subnormal numbers are slow
				now = 0
			}
			row[j] = now
		}
	}
	rows = rows[size:]
	for k := range m {
		kernel.Multiply(rows[k*size:], c.f.scales, rows[k*size:][:size])
	}
	s.ws.Tick(10 * m * size)
	return rows
}
