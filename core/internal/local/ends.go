package local

import (
	"math"
	"slices"

	"uvgcd/core/internal/scalar"
)

// The envelope norm holds the coefficients that shape f near 0 to their own size. But a caller who
// moves a curve's end to 0 leaves absolute errors in them, as in 0.1 + 0.2 - 0.3.

// DustRoundings is how many roundings of f's size on the interval a Taylor term at an end may be, and count as 0.
const DustRoundings = 64

func (s *Solver) dust() float64 { return DustRoundings * s.precision.Eps }

func (s *Solver) gatherAtEnds() {
	if s.lo == s.hi || s.f.degree() == 0 {
		return
	}
	for _, n := range [2]node{s.nodes[0], s.nodes[len(s.nodes)-1]} {
		end := n.x
		if !scalar.IsFinite(end) {
			continue
		}
		r, radius := s.rootAtEnd(end)
		if r.m == 0 || r.m == 1 && n.height <= s.tol { // a low end has its root already
			continue
		}
		isNear := func(other root) bool { return math.Abs(other.x-end) <= radius }
		if !slices.ContainsFunc(s.roots, func(other root) bool { return isNear(other) && other.m >= r.m }) {
			s.roots = append(slices.DeleteFunc(s.roots, isNear), r)
		}
	}
}

// rootAtEnd returns the most multiple root that an end has if dust counts as 0, and the radius
// within which lie the roots that it stands for. Its multiplicity is 0 if there is none.
func (s *Solver) rootAtEnd(end float64) (r root, radius float64) {
	var terms [mostTerms]complex128
	c, dust := s.chart(end), s.dust()
	// Lengths are in u. The unit is the caller's, and serves as the length of an infinite interval.
	unit := c.toU(max(scalar.Ldexp(1.0, -s.tilt), math.Abs(end)))
	length := c.toU(s.hi - s.lo)
	if math.IsInf(length, 1) {
		length = unit
	}
	a := terms[:min(s.f.degree()+1, mostTerms)]
	s.taylor(a[:1], &c)
	logSize := s.logSize(end, c.toX(length)) - s.logFactor(&c)
	isDust := func(k int) bool { return scalar.LogAbs(a[k])+float64(k)*math.Log(length) <= math.Log(dust)+logSize }
	if !isDust(0) {
		return root{}, 0
	}
	s.taylor(a, &c)
	m := 1
	for m < min(len(a)-1, mostMultiple) && isDust(m) {
		m++
	}
	// On a long interval f can grow so much that all its terms seem to be dust. So the m roots must also
	// lie apart from the others, and the terms be small on the scale of the unit.
	for ; m > 0; m-- {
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
		if m == 1 && (s.zeros == 0 || end != 0) { // a simple root may only have been moved by dust
			gathers = radius <= 2*dust*min(room, length, unit)
		}
		if gathers {
			share := math.Exp(scalar.LogAbs(a[m]) + float64(m)*math.Log(length) - logSize)
			return root{x: end, m: m, distance: math.Exp(scalar.LogAbs(a[0]) - logSize), condition: 1 / min(share, 1)}, c.toX(radius) + padding*math.Abs(end)
		}
	}
	return root{}, 0
}

// logSize returns the logarithm of the greatest |f| at a few points of the interval, up to a length from an end.
func (s *Solver) logSize(end, length float64) float64 {
	if end == s.hi {
		length = -length
	}
	size := math.Inf(-1)
	for _, share := range [...]float64{0.21, 0.47, 0.78, 1} { // unevenly, since roots often lie evenly
		var value [1]complex128
		c := s.chart(end + share*length)
		s.taylor(value[:], &c)
		size = max(size, scalar.LogAbs(value[0])+s.logFactor(&c))
	}
	return size
}

// logFactor returns the logarithm of |f| over its series in a chart.
func (s *Solver) logFactor(c *chart) float64 { return float64(s.f.degree()) * scalar.LogAbs(c.divisor) }
