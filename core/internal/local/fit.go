package local

import (
	"math"
	"math/cmplx"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

const (
	// No higher multiplicity is fitted. Its stretch would take up most of the way to the next root.
	mostMultiple = 24
	// A fit looks two Taylor terms beyond the first that it leaves.
	mostTerms = mostMultiple + 3
	// The iteration converges quadratically or not at all.
	mostSteps = 10
	// A step of this share of the way to the next root leaves an error below rounding.
	lastStep = 0x1p-30
)

// A fit is the least change to f that gives it a root of multiplicity m at a point.
//
// With A the first m Taylor coefficients of the scaled basis polynomials, and a those of f, the change
// has the norm ‖e‖, where A = L·Q and e = L⁻¹·a. Moving the point by δ adds m·a_m·δ to a_(m-1), and to first
// order leaves the others. So that is the Gauss-Newton step, and only the last entry of e decides it.
type fit struct {
	root
	next     float64 // where the step leads
	settled  bool    // whether the step was so short that it is already taken
	radius   float64 // within which lie the m roots of f that this one stands for
	room     float64 // an estimate of the distance to the next root
	isolated bool    // whether no higher multiplicity can be within the tolerance nearby
}

// fitAt returns the fit at x. Its distance is NaN if the Taylor coefficients are out of range.
func (s *Solver) fitAt(x float64, m int) (f fit) {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	var terms, residuals [mostTerms]complex128
	c, a, e := s.chart(x), terms[:m+3], residuals[:m]
	s.taylor(a, m+1, &c)
	copy(e, a)
	reach, last, beforeLast := s.orthogonalize(s.rows(&c, m), e)
	lead, order := scalar.Abs(a[m]), float64(m)

	// With g = f/(u - root)^m, b1 is g′/g, and b1² - 2·b2 is Σ 1/(z - root)² over the roots z of g.
	b1, b2 := scalar.Div(a[m+1], a[m]), scalar.Div(a[m+2], a[m])
	size := math.Abs(x)
	if !s.byEnvelope { // the other norms fix the unit of x
		size = max(size, 1)
	}
	f.room = min(c.toX(1/math.Sqrt(cmplx.Abs(b1*b1-2*b2))), size)

	newton := -real(scalar.Div(scalar.Scale(e[m-1], last/order), a[m]))
	step := c.sign * c.toX(newton-c.rest)
	f.x, f.m, f.next = x, m, s.clip(x+step)
	if f.settled = math.Abs(f.next-x) <= max(lastStep*f.room, scalar.Eps*math.Abs(x)); f.settled {
		if f.x = f.next; m == 1 || f.x != x+step { // a multiple root's distance leaves out its own rounding
			newton = c.rest + c.sign*c.toU(f.x-x)
		}
		e[m-1] += scalar.Scale(a[m], order*newton/last)
	} else if share := 1 + newton*(order+1)*real(b1); share > 1.0/mostTerms {
		// Towards a root of derivative m - 1 that is μ-fold, Newton's step covers the share 1/μ (Schröder).
		f.next = s.clip(x + step/share)
	}
	f.distance = poly.Norm(e)
	f.condition = c.toX(last/(order*lead)) / s.kind.Size(complex(f.x, 0))

	a[0] = complex(scalar.Abs(a[0])+noise*reach, 0)
	f.radius = c.toX(rootBound(a[:m+1])) + math.Abs(f.x-x) + padding*math.Abs(x)
	// Within this distance f leaves the tolerance. Its derivative m must not come near 0 there.
	low := math.Pow(s.level*reach/lead, 1/order) + c.toU(f.radius)
	f.isolated = (order+1)*low*(cmplx.Abs(b1)+(order+2)/2*low*cmplx.Abs(b2)) < 0.25 && c.toX(low) < f.room

	if m > 1 { // the rule of package clarity: a split by ±h changes a_(m-2) by (m/2)·h²·a_m
		delta := max(f.distance/math.Sqrt(order-1), s.precision.Eps)
		h := c.toU(f.room) * max(clarity.MoveShare, math.Sqrt(math.Sqrt(delta)))
		f.unclear = !(order/2*h*h*lead/beforeLast > clarity.Margin*delta)
	}
	return f
}

func (s *Solver) clip(x float64) float64 { return min(max(x, s.lo), s.hi) }

// orthogonalize factors the rows as L·Q, by Gram and Schmidt's method with each projection done twice, and
// replaces e by L⁻¹·e. It returns the first, the last and the second last diagonal entries of L.
func (s *Solver) orthogonalize(rows []float64, e []complex128) (first, last, beforeLast float64) {
	size := len(rows) / len(e)
	for k := range e {
		row := rows[k*size:][:size]
		for pass := 0; pass < 2*k; pass++ {
			q := rows[pass%k*size:][:size]
			share := kernel.Dot(q, row)
			kernel.Axpy(-share, q, row)
			e[k] -= scalar.Scale(e[pass%k], share)
		}
		beforeLast, last = last, poly.Normalize(row)
		if e[k] = scalar.Scale(e[k], 1/last); k == 0 {
			first = last
		}
		s.ws.Tick(8 * k * size)
	}
	return first, last, beforeLast
}

// rootBound returns Fujiwara's bound on the roots of a polynomial.
func rootBound(a []complex128) (bound float64) {
	m := len(a) - 1
	for k, c := range a[:m] {
		bound = max(bound, math.Pow(scalar.Abs(c)/scalar.Abs(a[m]), 1/float64(m-k)))
	}
	return 2 * bound
}

// refine returns the nearest fit that the iteration meets, from x and between two points.
func (s *Solver) refine(x float64, m int, from, to float64) fit {
	best := s.fitAt(x, m)
	for range mostSteps {
		if best.settled || !(from <= best.next && best.next <= to) {
			break
		}
		next := s.fitAt(best.next, m)
		if !(next.distance < best.distance) {
			break
		}
		best = next
	}
	return best
}

// polish returns the simple root at a crossing, which stays between two points.
func (s *Solver) polish(n node, from, to float64) root {
	// A cosine cell's error is about two roundings of ‖f‖, which is reach/√(degree + 1). Where
	// that moves a root by less than its own rounding, O(degree) more work would gain nothing.
	if n.move > 0 && 4*n.move <= math.Abs(n.x)*math.Sqrt(float64(s.f.degree()+1)) {
		return root{x: n.x, m: 1, distance: scalar.Eps / 2 * math.Abs(n.x) / n.move, condition: n.move}
	}
	r := s.refine(n.x, 1, from, to).root
	if math.IsNaN(r.distance) {
		return root{x: n.x, m: 1, distance: n.height, condition: math.Inf(1)}
	}
	return r
}
