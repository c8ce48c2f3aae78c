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

// Shortcuts spare a well-conditioned factor its roots, or the Jacobian. They can
// only say that a move is noticed, and leave every other case to the rule itself.
type Shortcuts int

// The shortcuts, as bits.
const (
	ByResultants Shortcuts = 1 << iota
	ByRoots
	ByConditions
)

func (j *Judge[T]) uses(shortcut Shortcuts) bool { return j.Without&shortcut == 0 }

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
		if j.length(m, j.noise)/j.p.Basis.Size(m.Z)/math.Hypot(own[at], other[at]) > spare*j.globalMargin() {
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
		if weight := j.p.Weight[end-1]; weight > 0 && !(MoveShare*weight*scalar.Abs(j.p.F.Data[end-1]) > spare*Margin*j.noise+j.fit.Distance) {
			return false
		}
	}
	isApart := j.uses(ByResultants) && j.isApartByResultants() || j.uses(ByRoots) && j.isApartByRoots()
	return isApart && j.solver.NextBeyond(Gap*j.noise)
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
	j.testLocally(j.fitted(), moves, spare*Margin)
	return !slices.ContainsFunc(moves, isDoubtful)
}

const (
	// A longer first quotient grows like a power of the largest root, and Euclid's algorithm loses the other roots.
	longestQuotient = 16
	// √ε is far above the errors of that algorithm, and far below the distances that are sought.
	probe = 0x1p-26
)

// isApartByResultants estimates the relative distance t_i from u and each cofactor to a common
// root, with no roots at all. The resultant vanishes there, so a patternless change of relative
// size η alters it by a share of about η/t_i. At any root, the room is at least about the greatest
// t, and the slope of u·v_i at least about t_i. So a move changes u·v_i by their product, times the move's share.
//
// Near the unit circle all n coefficients add to a value, which makes that product √n times too low. So
// the change tapers, as j^-¼ for the j-th coefficient from an end. Its squares then add up to about √n there, and elsewhere to at least 1.
func (j *Judge[T]) isApartByResultants() bool {
	temp, x := &j.ws.Temp, &j.fit.Factors
	defer temp.Release(temp.Mark())
	if max(x.Len(0)-x.Len(1), x.Len(x.Count()-1)-x.Len(0)) > longestQuotient {
		return false
	}
	squares, sizes := work.Make[float64](temp, x.Count()), work.Raw[float64](temp, x.Count())
	for i := range sizes {
		sizes[i] = scalar.Abs(x.At(i)[poly.Largest(x.At(i))])
	}
	for done, doubt := range probeDoubts {
		if !j.probeResultants(squares, sizes, done) {
			return false
		}
		greatest, least := 0.0, math.Inf(1)
		for i := 1; i < x.Count(); i++ {
			t := min(probe*math.Sqrt(float64(done+1)/squares[i]), 1)
			weight := poly.LeastPositive(poly.Part(j.p.Weight, j.p.F.Offsets, i-1))
			greatest, least = max(greatest, t), min(least, t*sizes[0]*sizes[i]*weight)
		}
		if excess := MoveShare * greatest * least / (Margin * j.noise); excess > doubt || !(excess > 1) {
			return excess > doubt
		}
	}
	return false
}

// probeDoubts is by how much that estimate must exceed the margin, after one probe and more.
// A share can be small by chance, and these keep the chance of so great an error at a few percent.
var probeDoubts = [...]float64{512, 32, 12, 8}

// probeResultants changes the factors by one more pattern, and adds the square of the share by which
// each resultant changes to squares[i]. It reports whether the shares are small enough to be linear.
func (j *Judge[T]) probeResultants(squares, sizes []float64, pattern int) bool {
	temp, x := &j.ws.Temp, &j.fit.Factors
	mark, n := temp.Mark(), len(x.Data)
	patterns, scratch := work.Raw[T](temp, (pattern+1)*n), work.Raw[T](temp, 2*n)
	poly.Scatter(patterns)
	changed, linear := x.With(patterns[pattern*n:]), true
	for i := 0; i < x.Count() && linear; i++ {
		g := changed.At(i)
		for t, c := range x.At(i) {
			g[t] = c + scalar.Scale(g[t], probe*sizes[i]/math.Sqrt(math.Sqrt(float64(min(t+1, len(g)-t)))))
		}
		if i > 0 {
			square := scalar.Abs2(resultantRatio(j.ws, scratch, x.At(0), x.At(i), changed.At(0), g) - 1)
			squares[i], linear = squares[i]+square, square < 1.0/(spare*spare)
		}
	}
	temp.Release(mark)
	return linear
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
			c, c2, rest, rest2 := -a[top]*inverse, -a2[top]*inverse2, a[top-m:top], a2[top-m:top]
			ratio *= b2[m] * inverse
			if m >= kernel.Lanes {
				kernel.Axpy(c, b[:m], rest)
				kernel.Axpy(c2, b2[:m], rest2)
				continue
			}
			for t := range rest {
				rest[t] += c * b[t]
				rest2[t] += c2 * b2[t]
			}
		}
		ws.Tick(4 * len(a))
		a, b, a2, b2 = b, a[:m], b2, a2[:m]
	}
	for range len(a) - 1 {
		ratio *= b2[0] / b[0]
	}
	return ratio
}
