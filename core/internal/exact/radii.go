package exact

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Disc holds at least Count roots, where those of a list of discs are counted once.
type Disc struct {
	Centre complex128
	Radius float64
	Count  int
}

// appendDisc leaves out a disc that is beyond the range of doubles.
func appendDisc(discs []Disc, x *ball, count int) []Disc {
	if x.size() > 1024 {
		return discs
	}
	centre := x.centre().in(0)
	if !scalar.IsFinite(centre) {
		return discs
	}
	var a arithmetic
	radius := a.sum(new(ball), x, point(scale(-centre, 0))).centre().abs().add(x.radius)
	if radius.m == 0 {
		return append(discs, Disc{centre, 0, count})
	}
	return append(discs, Disc{centre, real(radius.in(0))*roundUp + math.SmallestNonzeroFloat64, count})
}

// PowerDiscs encloses the roots of a nonzero f.
func PowerDiscs(ws *Space, f Poly) (discs []Disc) {
	for _, r := range Roots(ws, f, false) {
		discs = appendDisc(discs, r.ball(), r.Multiplicity)
	}
	return discs
}

// mapPrecision leaves the maps below an error far under a double's.
const mapPrecision = 128

// ChebyshevDiscs encloses the roots of a nonzero Σ c_j·T_j(x), each counted twice. With
// x = (z + 1/z)/2 the series is a palindrome in z, which is as well-conditioned as itself.
func ChebyshevDiscs(ws *Space, c Poly) (discs []Disc) {
	n := c.Degree()
	ws.Hold(2 * c.bytes())
	image := newPoly(ws, 2*n+1, !c.IsReal())
	for p, part := range c.parts() {
		for j := range part {
			to := image.parts()[p]
			to[n-j].Set(&part[j])
			to[n+j].Add(&to[n+j], &part[j])
		}
	}
	a, unit := arithmetic{ws: ws, precision: mapPrecision}, point(scaled{m: 1})
	for _, r := range Roots(ws, image, false) {
		if z, x := r.ball(), new(ball); a.inverse(x, z) {
			a.mulAdd(x, x, unit, z)
			discs = appendDisc(discs, a.mulAdd(x, x, point(scaled{m: 0.5}), &ball{}), r.Multiplicity)
		}
	}
	return discs
}

// BernsteinDiscs encloses the roots of a nonzero series of degree n in the Bernstein
// basis. Times the binomial coefficients it is a polynomial in s = x/(1 - x).
func BernsteinDiscs(ws *Space, b Poly, n int) (discs []Disc) {
	ws.Hold(b.bytes() + int64(n)*int64(n)/4)
	image, binomial := newPoly(ws, len(b.Re), !b.IsReal()), big.NewInt(1)
	for j := range image.Re {
		for p, part := range b.parts() {
			if part != nil {
				multiply(ws, &image.parts()[p][j], &part[j], binomial)
			}
		}
		binomial.Quo(binomial.Mul(binomial, big.NewInt(int64(n-j))), big.NewInt(int64(j+1)))
	}
	if n > b.Degree() {
		discs = append(discs, Disc{1, 0, n - b.Degree()})
	}
	a, unit := arithmetic{ws: ws, precision: mapPrecision}, point(scaled{m: 1})
	for _, r := range Roots(ws, image, false) {
		s := r.ball()
		if x := a.mulAdd(new(ball), s, unit, unit); a.inverse(x, x) { // s = -1 is no root in x
			discs = appendDisc(discs, a.mulAdd(x, x, s, &ball{}), r.Multiplicity)
		}
	}
	return discs
}

// Radius returns a distance from z within which the discs hold so many roots, or +Inf.
func Radius(ws *Space, discs []Disc, z complex128, count int) float64 {
	defer ws.Temp.Release(ws.Temp.Mark())
	far, enough := work.Raw[Disc](&ws.Temp, len(discs))[:0], math.Inf(1)
	for _, d := range discs {
		if d.Centre != z {
			d.Radius = (scalar.Abs(d.Centre-z)+d.Radius)*roundUp + math.SmallestNonzeroFloat64
		}
		if d.Count >= count {
			enough = min(enough, d.Radius)
		} else if d.Radius < enough {
			far = append(far, d)
		}
	}
	ws.Tick(20*len(discs) + 200*len(far))
	slices.SortFunc(far, func(a, b Disc) int { return cmp.Compare(a.Radius, b.Radius) })
	for _, d := range far {
		count -= d.Count
		if count <= 0 {
			return min(enough, d.Radius)
		}
	}
	return enough
}
