package clarity

import (
	"math"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// The shortcuts spare a well-conditioned factor its roots, or the Jacobian. They can
// only say that a move is noticed, and leave every other case to the rule itself.

// spare is by how much a shortcut's estimate must exceed the margin.
const spare = 8

// testByConditions marks moves that pass the global test by a lower bound. For a root with
// the conditions a and b in two polynomials, closing a gap of h takes the distance h/√(a² + b²).
func (j *Judge[T]) testByConditions(fitted poly.Set[T], moves []move) {
	mark, centres, scales := j.ws.Temp.Mark(), j.centres(moves), j.p.Scales(&j.ws.Temp)
	own, other := work.Raw[float64](&j.ws.Temp, len(moves)), work.Raw[float64](&j.ws.Temp, len(moves))
	poly.Fill(other, math.Inf(1))
	for i := range fitted.Count() {
		mark := j.ws.Temp.Mark()
		for at, s := range basis.Evaluate(j.ws, j.p.Basis, fitted.At(i), poly.Part(scales, fitted.Offsets, i), centres) {
			if condition := s.Reach / scalar.Abs(s.Slope); i == moves[at].member {
				own[at] = condition
			} else {
				other[at] = min(other[at], condition)
			}
		}
		j.ws.Temp.Release(mark)
	}
	for at, m := range moves {
		if j.length(m)/j.p.Basis.Size(m.Z)/math.Hypot(own[at], other[at]) > spare*j.globalMargin() {
			moves[at].noticed = true
		}
	}
	j.ws.Temp.Release(mark)
}

// isPlainlyClear reports whether the next degree is far enough for the global test, and
// u is well apart from each cofactor. Then every move passes that test: u·v_i fixes u
// where it shares no root with v_i, so the factors cannot follow in one polynomial alone.
func (j *Judge[T]) isPlainlyClear() bool {
	if j.fit.Roots != nil || j.p.Basis != basis.Power {
		return false
	}
	// Where a leading coefficient is within the noise, the cofactor all but has a root at infinity.
	for _, end := range j.p.F.Offsets[1:] {
		if weight := j.p.Weight[end-1]; weight > 0 && !(MoveShare*weight*scalar.Abs(j.p.F.Data[end-1]) > spare*margin*j.noise+j.fit.Distance) {
			return false
		}
	}
	return (j.isApartByResultants() || j.isApartByRoots()) && j.solver.NextBeyond(Gap*j.noise)
}

// isApartByRoots takes the local test to the roots of u, or of the cofactors if those are
// shorter, and finds no others. If u is near a cofactor, their product is small round both.
func (j *Judge[T]) isApartByRoots() bool {
	mark, x := j.ws.Temp.Mark(), &j.fit.Factors
	defer j.ws.Temp.Release(mark)
	from, to := 0, 1
	if x.Len(x.Count()-1) < x.Len(0) {
		from, to = 1, x.Count()
	}
	roots := work.Raw[complex128](&j.ws.Temp, x.Offsets[to]-x.Offsets[from])[:0]
	for i := from; i < to; i++ {
		found := roots[len(roots):][:x.Len(i)-1]
		if !basis.Solve(j.ws, basis.Power, found, nil, x.At(i), nil, nil) {
			return false
		}
		roots = roots[:len(roots)+len(found)]
	}
	moves := j.movesAt(roots)
	j.setRooms(moves, x.Len(to-1))
	j.testLocally(j.fitted(), moves, spare*margin)
	return !slices.ContainsFunc(moves, isUnnoticed)
}

const (
	// A longer first quotient grows like a power of the largest root, and Euclid's algorithm loses the other roots.
	longestQuotient = 16
	// √ε is far above the errors of that algorithm, and far below the distances that are sought.
	probe = 0x1p-26
)

// isApartByResultants estimates the relative distance t from u and a cofactor to a common
// root, with no roots at all. The resultant vanishes there, so a patternless change of relative
// size η alters it by a share of about η/t. A root's room and its product's slope are both at
// least about t, so a move changes the product by t² times the move's share.
func (j *Judge[T]) isApartByResultants() bool {
	mark, x := j.ws.Temp.Mark(), &j.fit.Factors
	defer j.ws.Temp.Release(mark)
	if max(x.Len(0)-x.Len(1), x.Len(x.Count()-1)-x.Len(0)) > longestQuotient {
		return false
	}
	u, changed := x.At(0), x.With(work.Raw[T](&j.ws.Temp, len(x.Data)))
	poly.Scatter(changed.Data)
	perturb := func(i int) (size float64) {
		f, g := x.At(i), changed.At(i)
		size = scalar.Abs(f[poly.Largest(f)])
		for t, c := range f {
			g[t] = c + scalar.Scale(g[t], probe*size)
		}
		return size
	}
	uSize, scratch := perturb(0), work.Raw[T](&j.ws.Temp, 2*len(x.Data))
	for i := range x.Count() - 1 {
		size := uSize * perturb(i+1) * poly.LeastPositive(poly.Part(j.p.Weight, j.p.F.Offsets, i))
		share := scalar.Abs(resultantRatio(j.ws, scratch, u, x.At(i+1), changed.At(0), changed.At(i+1)) - 1)
		// The share can be small by chance, so t is taken so much lower.
		t := min(probe/share, 1) / spare
		if !(share < 1.0/spare && MoveShare*t*t*size > spare*margin*j.noise) {
			return false
		}
	}
	return true
}

// resultantRatio returns Res(a2, b2)/Res(a, b) by Euclid's algorithm, for pairs of the same
// degrees. Each division by b multiplies the resultant by a power of b's leading coefficient.
func resultantRatio[T scalar.Number](ws *work.Space, scratch, a, b, a2, b2 []T) T {
	if len(a) < len(b) {
		a, b, a2, b2 = b, a, b2, a2
	}
	clone := func(f []T) []T {
		g := scratch[:copy(scratch, f)]
		scratch = scratch[len(f):]
		return g
	}
	a, b, a2, b2 = clone(a), clone(b), clone(a2), clone(b2)
	ratio := T(1)
	for m := len(b) - 1; m > 0; m-- {
		inverse, inverse2 := 1/b[m], 1/b2[m]
		for top := len(a) - 1; top >= m; top-- {
			kernel.Axpy(-a[top]*inverse, b[:m], a[top-m:])
			kernel.Axpy(-a2[top]*inverse2, b2[:m], a2[top-m:])
			ratio *= b2[m] * inverse
		}
		ws.Tick(4 * len(a))
		a, b, a2, b2 = b, a[:m], b2, a2[:m]
	}
	for range len(a) - 1 {
		ratio *= b2[0] / b[0]
	}
	return ratio
}
