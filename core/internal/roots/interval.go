package roots

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

func (in Interval) nearest(z complex128) complex128 {
	return complex(min(max(real(z), in.Lo), in.Hi)+0, 0)
}

// chooseWithin is choose for a caller who wants only the roots in an interval. A multiple root
// elsewhere makes those more accurate, but must not raise a doubt.
func (f *Finder[T]) chooseWithin(in Interval, tol float64, rule Rule) (fit, clarity.Verdict) {
	in = Interval{scalar.Ldexp(in.Lo, -f.scaled.Tilt), scalar.Ldexp(in.Hi, -f.scaled.Tilt)}
	distance := max(tol, f.precision.Tol*f.unit) + f.rounding()
	f.clusters.confine(in, distance, true)
	best, verdict := f.choose(tol, rule)
	if !verdict.Clear && f.clusters.confine(in, distance, false) {
		return f.choose(tol, rule)
	}
	return best, verdict
}

// A first-order bound on a root's move holds up to this share of the way to the next root.
const firstOrder = 0.01

// keepWithin leaves the real roots in an interval, and those that a change within a
// distance can move onto it. The condition becomes the worst of theirs.
func (f *Finder[T]) keepWithin(r *Result, in Interval, distance float64) {
	mark, count := f.ws.Temp.Mark(), 0
	values, relative := work.Clone(&f.ws.Temp, r.Values), min(distance/f.unit, f.precision.Tol)
	r.Condition = 0
	for i, z := range values {
		x := in.nearest(z)
		if basis.Paired[T](z) {
			continue
		}
		// The envelope norm holds a root near 0 to its own size, and an end there has no
		// digits of its own. So the interval's length, or 1, lends it some.
		miss, lent := scalar.Abs(z-x), relative*min(in.Hi-in.Lo, 1)
		move := (r.Conditions[i]*f.scaled.CallerDistance(distance) + scalar.Eps) * f.kind.Size(z)
		if miss > max(move, lent) {
			continue
		}
		if miss > 0 {
			gap := f.nearestOther(values, i, x)
			if miss > max(min(move, firstOrder*gap), min(lent, relative*gap)) {
				continue
			}
		}
		r.Values[count], r.Multiplicities[count], r.Conditions[count] = x, r.Multiplicities[i], r.Conditions[i]
		r.Condition = max(r.Condition, r.Conditions[i])
		count++
	}
	r.Values, r.Multiplicities, r.Conditions = r.Values[:count], r.Multiplicities[:count], r.Conditions[:count]
	f.ws.Temp.Release(mark)
}

// nearestOther returns the distance from x to the nearest of the values but the i-th.
func (f *Finder[T]) nearestOther(values []complex128, i int, x complex128) float64 {
	gap := math.Inf(1)
	for j, z := range values {
		if j != i {
			gap = min(gap, scalar.Abs(z-x))
		}
	}
	f.ws.Tick(10 * len(values))
	return gap
}
