package local

import (
	"math"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/scalar"
)

// The envelope norm holds the coefficients that shape f near 0 to their own size. But a caller who
// moves a curve's end to 0 leaves absolute errors in them, as in 0.1 + 0.2 - 0.3. Those are dust.

// DustRoundings is how many roundings of f's size on the interval a Taylor term at an end may be, and count as 0.
const DustRoundings = 64

func (s *Solver) dust() float64 { return DustRoundings * s.precision.Eps }

// gatherAtEnds replaces the roots that dust has scattered from an end, unless a multiple root already stands for them.
func (s *Solver) gatherAtEnds() {
	if s.lo == s.hi || s.f.degree() == 0 {
		return
	}
	for i, n := range [2]node{s.nodes[0], s.nodes[len(s.nodes)-1]} {
		// The caller's unit of x also serves as the length of an infinite interval.
		end, unit, length := n.x, max(scalar.Ldexp(1.0, -s.tilt), math.Abs(n.x)), s.hi-s.lo
		if math.IsInf(length, 1) {
			length = unit
		}
		other := end + float64(1-2*i)*length
		if math.IsInf(end, 0) || n.height > s.dust()*s.growth(end, other) {
			continue
		}
		r, radius := s.rootAtEnd(end, other, unit)
		if r.m == 0 || r.m == 1 && n.height <= s.tol { // a low end has its root already
			continue
		}
		isNear := func(q root) bool { return math.Abs(q.x-end) <= radius }
		standsForThem := func(q root) bool {
			if isNear(q) || !s.isLow(n) {
				return isNear(q) && q.m >= r.m
			}
			st := &s.stretches[i*(len(s.stretches)-1)]
			return q.m > 1 && st.from <= q.x && q.x <= st.to
		}
		if !slices.ContainsFunc(s.roots, standsForThem) {
			s.roots = append(slices.DeleteFunc(s.roots, isNear), r)
		}
	}
}

// growth bounds |f| between two points, over the reach at either.
func (s *Solver) growth(a, b float64) float64 {
	switch a, b = min(a, b), max(a, b); {
	case s.kind == basis.Power:
		return value(s.f.scales, max(-a, b)) / s.f.scales[0]
	case b <= 1 && (a >= 0 || a >= -1 && s.kind == basis.Chebyshev):
		return float64(len(s.f.scales))
	}
	return math.Inf(1)
}

// rootAtEnd returns the most multiple root that an end has if dust counts as 0, and the radius
// within which lie the roots that it stands for. Its multiplicity is 0 if there is none.
func (s *Solver) rootAtEnd(end, other, unit float64) (r root, radius float64) {
	var terms [mostTerms]complex128
	c, dust, a := s.chart(end), s.dust(), terms[:min(s.f.degree()+1, mostTerms)]
	length, logSize := c.toU(math.Abs(other-end)), s.logSize(end, other)-s.logFactor(&c)
	share := func(k int) float64 { return math.Exp(scalar.LogAbs(a[k]) + float64(k)*math.Log(length) - logSize) }
	s.taylor(a, len(a), &c)
	m := 0
	for m < min(len(a)-1, mostMultiple) && share(m) <= dust {
		m++
	}
	// On a long interval f can grow so much that all its terms seem to be dust. So the m roots must also
	// lie apart from the others, and the terms be within √dust of term m on the scale of the unit.
	for unit = c.toU(unit); m > 0; m-- {
		lead, room, largest := scalar.Abs(a[m]), math.Inf(1), 0.0
		for k, term := range a {
			if ratio := scalar.Abs(term) / lead; k < m {
				largest = max(largest, ratio*math.Pow(unit, float64(k-m)))
			} else if k > m {
				room = min(room, math.Pow(ratio, 1/float64(m-k)))
			}
		}
		radius = rootBound(a[:m+1])
		gathers := radius <= room/2 && largest <= math.Sqrt(dust)
		if m == 1 && (s.zeros == 0 || end != 0) { // a simple root must itself be within dust of the end
			gathers = radius <= 2*dust*min(room, length, unit)
		}
		if gathers {
			return root{x: end, m: m, distance: share(0), condition: 1 / min(share(m), 1)}, c.toX(radius) + padding*math.Abs(end)
		}
	}
	return root{}, 0
}

// logSize returns the logarithm of the greatest |f| at a few points after one, up to another.
func (s *Solver) logSize(from, to float64) float64 {
	size := math.Inf(-1)
	for _, share := range [...]float64{0.21, 0.47, 0.78, 1} { // unevenly, since roots often lie evenly
		var value [1]complex128
		c := s.chart(from + share*(to-from))
		s.taylor(value[:], 1, &c)
		size = max(size, scalar.LogAbs(value[0])+s.logFactor(&c))
	}
	return size
}

// logFactor returns the logarithm of |f| over its series in a chart.
func (s *Solver) logFactor(c *chart) float64 { return float64(s.f.degree()) * scalar.LogAbs(c.divisor) }
