package basis

import (
	"cmp"
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/roots"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// An end is 1 or -1, as a root of a Chebyshev series. The other roots crowd towards
// it like 1/n², and in the image its multiplicity doubles, so a search by clusters
// loses it. But its place is known, and each multiplicity is one more linear condition.
type end struct {
	x float64
	// By multiplicity: the distance of such a root from the series, and its |dx| for each unit of distance.
	distances, sensitivities []float64
}

// atEnd measures the multiplicities at x, up to the second that is beyond a
// distance. The derivatives there span the functionals x^t·t^(2r) on the image's
// coefficients of z^t, and Arnoldi's process makes those orthonormal.
func (s *series[T]) atEnd(ws *work.Space, x, reach float64) end {
	n, e := len(s.given)-1, end{x, []float64{0}, []float64{0}}
	next, least := make([]float64, len(s.hi)), slices.Min(s.weight)
	for j, w := range s.weight {
		next[j] = math.Pow(x, float64(j%2)) * (least / w)
	}
	var done [][]float64
	for m := 0; m <= n && e.distances[max(m-1, 0)] <= reach; m++ {
		for _, q := range slices.Concat(done, done) { // twice is enough
			poly.Reject(next, q)
		}
		growth := poly.Normalize(next)
		var sum scalar.Wide
		for j, c := range s.hi {
			sum = scalar.Wide{Hi: scalar.Complex(scalar.Scale(c, s.weight[j]))}.MulAdd(complex(next[j], 0), sum)
		}
		part := scalar.Abs(sum.Round())
		e.distances = append(e.distances, math.Hypot(e.distances[m], part))
		e.sensitivities = append(e.sensitivities[:m], float64(2*m-1)/(growth*part))
		done, next = append(done, next), slices.Clone(next)
		for j := range next {
			next[j] *= float64((j - n) * (j - n))
		}
		ws.Tick((50 + 4*m) * len(next))
	}
	return e
}

// within returns the highest multiplicity within a distance.
func (e end) within(distance float64) (m int) {
	for m+1 < len(e.sensitivities) && e.distances[m+1] <= distance {
		m++
	}
	return m
}

// evident returns the multiplicity that rounding explains and whose step to the
// next stands out, also from the step after, or 0.
func (s *series[T]) evident(e end, precision clarity.Precision) int {
	m := e.within(clarity.Roundings * precision.Eps * s.size)
	step := func(m int) float64 {
		if m+1 >= len(e.distances) {
			return 0
		}
		return s.share(precision).Significance(1, e.distances[m]/s.size, e.distances[m+1]/s.size)
	}
	for m > 0 && !(step(m) >= max(1, step(m+1)) && step(m) >= step(m-1)) {
		m--
	}
	return m
}

// gatherEnds returns the roots r of a Chebyshev series with the multiplicities at
// ±1 that they missed: the evident ones, or if Ordered all within tol.
func (f *RootFinder[T]) gatherEnds(r roots.Result, tol float64) roots.Result {
	precision, p := clarity.Of(f.image.Single), &f.series
	reach := clarity.Roundings * precision.Eps * p.size
	if f.Ordered {
		reach = max(reach, tol)
	}
	found, missed, split := rootsOf(r), false, false
	for _, x := range []float64{-1, 1} {
		e, at := p.atEnd(f.ws, x, reach), complex(x, 0)
		m := p.evident(e, precision)
		if f.Ordered {
			m = max(m, e.within(tol))
		}
		// It takes the place of the nearest roots, unless they are one already or it would split a true one.
		slices.SortStableFunc(found, func(a, b root) int { return cmp.Compare(scalar.Abs(a.x-at), scalar.Abs(b.x-at)) })
		count, taken := 0, 0
		for ; count < m && taken < len(found); taken++ {
			count += found[taken].multiplicity
		}
		splits := count > m && !f.Ordered && f.isOvermerged(found[taken-1], e.distances[m])
		if count == m && taken > 1 || splits {
			found, missed, split = append(found[taken:], root{at, m, e.sensitivities[m]}), true, split || splits
		} else if z, size := f.beside(e, found, reach); size > 1 {
			found, missed = append(found[size:], z), true
		}
	}
	if !missed {
		return r
	}
	if found = f.refitSimple(found); found == nil {
		return r
	}
	gathered, repeats := f.result(found), len(p.given)-1-len(found)
	if len(gathered.Values) >= len(r.Values) && !split || gathered.Distance > min(tol, r.Distance+reach)+f.floor()*float64(len(p.given)) {
		return r
	}
	if own := len(p.given) - 1 - len(r.Values); own > r.Declined {
		r.Verdict = clarity.Verdict{Declined: own, DeclinedDistance: r.Distance}
	}
	if gathered.Verdict = r.Verdict; r.Declined <= repeats {
		gathered.Verdict = clarity.Verdict{Clear: tol >= precision.Tol*p.size && f.clustersStandAlone(gathered)}
	}
	return gathered
}

// beside looks for a multiple root so near an end that its z and 1/z drown each other
// in the image. The end then passes for a root of one multiplicity less. It returns the mean
// of so many roots, nearest first, and their number, or 0 if that is not within a distance.
func (f *RootFinder[T]) beside(e end, found []root, distance float64) (z root, size int) {
	if e.within(distance) == 0 {
		return z, 0
	}
	for size < len(found) && z.multiplicity <= e.within(distance) {
		next := found[size]
		z.x, z.multiplicity, size = z.x+scalar.Scale(next.x, float64(next.multiplicity)), z.multiplicity+next.multiplicity, size+1
	}
	if size < 2 || z.multiplicity >= len(e.sensitivities) {
		return z, 0
	}
	z.x, z.sensitivity = scalar.Scale(z.x, 1/float64(z.multiplicity)), e.sensitivities[z.multiplicity]
	if !scalar.IsComplex[T]() {
		z.x = complex(real(z.x), 0)
	}
	if _, _, away := f.quotient([]root{z}); !(away <= distance) {
		return z, 0
	}
	return z, size
}

// isOvermerged reports whether a multiple root has swallowed a neighbour of one at
// an end: it lies a whole step further from the series than the given distance of that.
func (f *RootFinder[T]) isOvermerged(z root, atEnd float64) bool {
	_, _, distance := f.quotient([]root{z})
	return distance/f.series.size > f.series.share(clarity.Of(f.image.Single)).Step(z.multiplicity, atEnd/f.series.size)
}

// share returns the precision of one linear condition, which meets only its own share of the series' rounding.
func (s *series[T]) share(precision clarity.Precision) clarity.Precision {
	precision.Eps /= math.Sqrt(float64(len(s.given)))
	return precision
}
