package basis

import (
	"math"
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/division"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/scalar"
)

// besideEnds judges a pair of which either has a multiple root at ±1. Beside that
// root a long series is all but zero, so the next few roots are drowned: any of them
// can be made common within tol, and no gap follows the GCD. It reports whether it has an answer.
func (d *direct[T]) besideEnds(tol float64) (f fit[T], ok bool) {
	ends, drowned := d.commonEnds(tol)
	if drowned == 0 {
		return f, false
	}
	quiet, highest, distance := d.commonRoots(tol)
	if highest*highest > drowned*len(d.b.given) { // a factor so long may own some of the drowned roots
		if d.isNoisy(d.cliff()) {
			return f, false
		}
		f, ok = d.atCliff(tol)
	}
	if ok && f.Clear && f.lowerBound > tol {
		return f, true
	}
	if !ok || f.degree+drowned < highest {
		if f = d.withBestCofactors(Multiply(d.ws, Chebyshev, ends, quiet)); !d.meets(f, tol) {
			f = d.withBestCofactors(ends)
		}
		if !d.meets(f, tol) {
			f = d.fit(0)
		}
		// The factor must be noisy, or hold multiple roots of its own, and needs refining.
		if len(quiet)+len(ends)-2+drowned < highest && highest*highest <= drowned*len(d.b.given) {
			return f, false
		}
		f.Clear = highest <= f.degree
	}
	if highest > f.degree {
		f.Verdict = clarity.Verdict{Declined: highest, DeclinedDistance: distance}
	}
	return f, true
}

// commonEnds returns the factor that has the evident common roots at ±1. Where
// either series has a multiple root there, it also counts the drowned roots: in both
// series, as many as the multiplicity that lies within tol.
func (d *direct[T]) commonEnds(tol float64) (u []T, drowned int) {
	u = []T{1}
	for _, x := range []float64{-1, 1} {
		common := math.MaxInt
		for _, p := range d.series {
			rounding := clarity.Roundings * d.precision.Eps * p.size
			e := p.atEnd(d.ws, x, max(tol, rounding))
			if common = min(common, max(p.evident(e, d.precision), min(e.within(rounding), 1))); e.within(rounding) > 1 {
				drowned += 2 * e.within(tol)
			}
		}
		for range common {
			u = Multiply(d.ws, Chebyshev, u, []T{scalar.New[T](-x, 0), 1})
		}
	}
	return u, drowned
}

// commonRoots prices making each root common. It returns the factor that has those
// which cost only rounding and disturb neither series, and estimates the highest
// degree within tol and its distance.
func (d *direct[T]) commonRoots(tol float64) (quiet []T, highest int, distance float64) {
	defer d.ws.Keep.Release(d.ws.Keep.Mark())
	defer d.ws.Temp.Release(d.ws.Temp.Mark())
	scaled := d.scaleImages()
	var priced pseudozero.Roots[T]
	priced.Reset(d.ws, &scaled.Problem)
	candidates := priced.Matched(0)
	if highest = min(pseudozero.Affordable[T](candidates, scaled.Tolerance(tol))/2, d.MaxDegree()); highest > 0 {
		_, distance = pseudozero.Choose[T](d.ws, candidates, 2*highest)
	}
	var zs, taken []complex128
	var costs []float64
	for _, c := range candidates {
		if cost := scaled.CallerDistance(c.Cost) / d.unit; cost <= clarity.Roundings*d.precision.Eps {
			zs, costs = append(zs, c.Value), append(costs, max(cost, d.precision.Eps))
		}
	}
	// The disturbance is a root's move against the spacing of the roots, about 1/n.
	worst, samples := make([]float64, len(zs)), make([]aberth.Sample, len(zs))
	for _, p := range d.series {
		image := slices.Clone(p.hi)
		poly.Normalize(image)
		aberth.Evaluate(d.ws, samples, image, slices.Repeat([]float64{1}, len(image)), zs)
		for i, at := range samples {
			worst[i] = max(worst[i], costs[i]*at.Reach/scalar.Abs(at.Slope)*float64(len(p.given)))
		}
	}
	for i, z := range zs {
		if d.precision.Undisturbed(costs[i], worst[i]) {
			taken = append(taken, z)
		}
	}
	quiet = []T{1}
	if image := poly.FromRoots[T](d.ws, taken); len(image)%2 == 1 && poly.AllFinite(image) {
		quiet = extract(d.ws, Chebyshev, image, 0)
		poly.Rescale(quiet)
	}
	return quiet, highest, min(scaled.CallerDistance(distance), tol)
}

// withBestCofactors returns the fit that has a given factor. Its condition is that
// of the cofactors, which one more division estimates.
func (d *direct[T]) withBestCofactors(u []T) fit[T] {
	k := len(u) - 1
	if k == 0 {
		return d.fit(0)
	}
	if k > d.MaxDegree() || u[k] == 0 {
		return none[T](k)
	}
	divisor, _ := embed(d.ws, Chebyshev, u, 0)
	var v [][]T
	var condition float64
	for _, p := range d.series {
		quotient, change := make([]T, len(p.hi)-2*k), make([]T, len(p.hi))
		division.Fit(d.ws, quotient, p.hi, divisor, p.weight)
		v = append(v, extract(d.ws, Chebyshev, quotient, 0))
		size := poly.Norm(quotient)
		poly.Scatter(change) // about 1 in each direction
		division.Fit(d.ws, quotient, change, divisor, p.weight)
		condition = max(condition, poly.Norm(quotient)/size/p.weight[0])
	}
	f := d.measure(u, v)
	if f.condition = condition; !scalar.IsFinite(condition) {
		f.condition = math.MaxFloat64
	}
	return f
}
