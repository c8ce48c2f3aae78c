package core

import (
	"math"
	"strconv"

	"uvgcd/core/internal/digits"
	"uvgcd/core/internal/gcd"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/ratio"
	"uvgcd/core/internal/scalar"
)

// Numbers with few digits may have been rounded there, which hides a factor from the default
// tolerance. So the problem is solved again within their rounding. What that finds is only reported.

// Numbers that are shorter still, such as 0.25 and 1.5, are mostly meant as they stand.
const coarsestRounding = 1e-4

// A shortfall is a clear factor or structure that lies only within the rounding of short numbers.
type shortfall struct {
	digits.Rounding
	degree   int
	distance float64
	tol      float64 // that takes it
}

// rounding returns the coarsest that counts among the caller's polynomials from one up to another,
// and the distance that it can make. That is 0 if none counts.
func (st *state[T]) rounding(from, to int) (coarsest digits.Rounding, distance float64) {
	if st.rule != judged {
		return coarsest, 0
	}
	for i := from; i < to; i++ {
		r := digits.Of(scalar.Doubles(st.given[i]), st.single)
		if r.Size > max(coarsest.Size, st.precision().Tol) && r.Size <= coarsestRounding {
			coarsest = r
		}
	}
	if coarsest.Size == 0 {
		return coarsest, 0
	}
	areWhole := st.options.Exactness != AsRounded
	for i := from; i < to; i++ {
		areWhole = areWhole && st.isWhole(i, st.given[i])
		distance = max(distance, coarsest.Size*st.norm(i))
	}
	if areWhole || !(distance > st.options.Tol && distance < math.Inf(1)) {
		return coarsest, 0
	}
	return coarsest, roundedUp(distance)
}

// norm returns the distance of the caller's polynomial i from 0, pins aside.
func (st *state[T]) norm(i int) (size float64) {
	if st.options.Weights == nil || st.options.Weights[i] == nil {
		if st.options.Norm == Absolute {
			return poly.Norm(st.given[i])
		}
		return 1
	}
	for j, w := range st.options.Weights[i] {
		if !math.IsInf(w, 1) {
			size = math.Hypot(size, w*scalar.Abs(st.given[i][j]))
		}
	}
	return size
}

// roundedUp returns the least number with two significant digits that is not below x.
func roundedUp(x float64) float64 {
	y, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 1, 64), 64)
	if y < x {
		y, _ = strconv.ParseFloat(strconv.FormatFloat(y+math.Pow10(int(math.Floor(math.Log10(x)))-1), 'e', 1, 64), 64)
	}
	return y
}

// A finding is the degree of a common factor, or of the one that a polynomial shares with its derivative.
type finding struct {
	degree   int
	distance float64
	declined int
}

// reconsider declines what solve finds within a rounding's distance, if its degree is above the
// one taken. The first answer stands even if there is no memory or range for a second.
func (st *state[T]) reconsider(v *Verdict, taken int, rounding digits.Rounding, distance float64, solve func() finding) {
	var found finding
	own := st.options.Tol
	st.options.Tol = distance
	st.optionally(func() { found = solve() })
	st.options.Tol = own
	if found.degree <= taken {
		return
	}
	*v = Verdict{Declined: found.degree, DeclinedDistance: found.distance}
	if st.shortfall = (shortfall{rounding, found.degree, found.distance, distance}); found.declined > 0 { // which that distance would take
		st.shortfall.tol = roundedUp(max(1.05*found.distance, own))
	}
}

// reconsiderFactor is reconsider for the GCD of some polynomials, which come from the first so many
// of the caller's. It may search again, so r must not be a solver's own.
func (st *state[T]) reconsiderFactor(r *gcd.Result[T], polys [][]T, sources int) {
	if rounding, distance := st.rounding(0, sources); distance > r.LowerBound {
		st.reconsider((*Verdict)(&r.Verdict), len(r.U)-1, rounding, distance, func() finding {
			again := st.solve(polys)
			return finding{len(again.U) - 1, again.Distance, again.Declined}
		})
	}
}

// doubtCancelled is for a factor that was cancelled beyond the default tolerance. That allows for the
// errors of a computation, which short numbers do not have: the factor is true only if they were rounded.
func (st *state[T]) doubtCancelled(c *ratio.Cancellation[T]) {
	if c.Distance <= st.options.Tol || !c.Clear {
		return
	}
	if rounding, reach := st.rounding(0, len(st.given)); c.Distance <= reach && len(st.solve(c.Posed).U) < len(c.U) {
		c.Clear, st.shortfall = false, shortfall{rounding, len(c.U) - 1, c.Distance, reach}
	}
}

// solveReconsidered finds the GCD of the caller's first polynomials, and reconsiders it.
func (st *state[T]) solveReconsidered(polys [][]T) *gcd.Result[T] {
	r := st.solve(polys)
	if _, distance := st.rounding(0, len(polys)); distance > r.LowerBound {
		r = detached(r)
		st.reconsiderFactor(r, polys, len(polys))
	}
	return r
}

// rootsOfGiven finds the roots of one polynomial, which has the numbers of the caller's polynomial i, and reconsiders them.
func (st *state[T]) rootsOfGiven(one [][]T, i int) RootsResult {
	r := st.findRoots(one)
	if rounding, distance := st.rounding(i, i+1); distance > 0 {
		r = *r.clone()
		st.reconsider(&r.Verdict, r.repeats(), rounding, distance, func() finding {
			again := st.findRoots(one)
			return finding{again.repeats(), again.Distance, again.Declined}
		})
	}
	return r
}

// repeats returns the number of roots less the number of distinct ones.
func (r *RootsResult) repeats() (count int) {
	for _, m := range r.Multiplicities {
		count += m - 1
	}
	return count
}
