package pseudozero

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// smallCircles returns a tree of one small circle round each root of the first
// polynomial f. It needs no other polynomial's roots, but proves nothing of clusters.
//
// On a circle of radius ρ·|z| with ρ·n ≤ 1/2, a polynomial of degree n is within
// (ρ·n)²·Σ|f_j·z^j| of its tangent at z. So the circle keeps one root of f for as
// long as f's tangent outweighs the rest, and none of g for as long as g(z) does.
func (r *Roots[T]) smallCircles() tree {
	mark := r.ws.Temp.Mark()
	roots, gaps := upperHalf[T](r.ws, r.of[0])
	t := work.Make[disc](&r.ws.Keep, len(roots)+1)
	ofF, n, sizeF := sample(r.ws, r.p, r.scales, 0, roots), float64(r.p.F.Len(0)), r.termSum(0)
	for i := len(r.of); i < r.p.F.Count(); i++ {
		mark := r.ws.Temp.Mark()
		m, sizeG := float64(r.p.F.Len(i)), r.termSum(i)
		for j, g := range sample(r.ws, r.p, r.scales, i, roots) {
			f := ofF[j]
			slopeF, slopeG, valueG := scalar.Abs(f.Slope)/f.Reach, scalar.Abs(g.Slope)/g.Reach, scalar.Abs(g.Value)/g.Reach
			rho := min(valueG/(slopeF+slopeG), slopeF/(2*sizeF*n*n), math.Sqrt(valueG/sizeG)/(2*m), 1/(2*m), gaps[j]/scalar.Abs(roots[j])/2)
			wide := rho + scalar.Eps // which covers the errors of Horner's rule
			holds := min(rho*slopeF-scalar.Abs(f.Value)/f.Reach-sizeF*wide*n*wide*n, valueG-rho*slopeG-sizeG*wide*m*wide*m) * math.Exp(-rho*m)
			if holds > t[j].holds {
				t[j].holds = holds
			}
			t[j].parent, t[j].surplus = len(roots), basis.Copies[T](roots[j])
		}
		r.ws.Temp.Release(mark)
	}
	r.ws.Temp.Release(mark)
	return t
}

// termSum times a Sample's Reach bounds the sum of the moduli of polynomial i's terms.
func (r *Roots[T]) termSum(i int) (size float64) {
	for j, c := range r.p.F.At(i) {
		size = math.Hypot(size, scalar.Abs(c)/r.scales[r.p.F.Offsets[i]+j])
	}
	return size
}
