package roots

import (
	"math"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/modular"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// judge returns the most multiple structure within a tolerance that the data supports.
func (f *Finder[T]) judge(tol float64) (fit, clarity.Verdict) {
	highest := f.highest(tol)
	if highest.degree == 0 || f.supports(highest) {
		return highest, clarity.Verdict{Clear: f.isUnrivalled(highest, tol)}
	}
	// No gap follows a lower degree, so it must be exact or disturb nothing.
	verdict := clarity.Verdict{Declined: highest.degree, DeclinedDistance: highest.measured}
	best := f.undisturbed(highest.degree, tol, f.precision.UndisturbedMultiple)
	if k := f.exactDegree(); k > 0 && k >= best.degree {
		if exact, ok := f.attempt(k, 0); ok {
			best, verdict.Clear = exact, true
		}
	}
	if best.degree >= highest.degree {
		verdict = clarity.Verdict{Clear: verdict.Clear}
	}
	return best, verdict
}

// judgeClouded is judge for roots that may hold a cloud, whose many structures are
// dear to fit and have no gap. Unless the cofactors could sort the cloud out, it
// takes only the clusters that stand apart, and names no declined degree.
func (f *Finder[T]) judgeClouded(tol float64) (fit, clarity.Verdict) {
	limit := f.clusters.limit(tol + f.rounding())
	if len(f.f)-1-limit <= mostDistinct {
		return f.judge(tol)
	}
	var best fit
	if limit > 0 {
		// The cloud hides the gap that would speak for a fit at the level of rounding.
		best = f.undisturbed(len(f.f), tol, func(d, disturbance float64) bool {
			return f.precision.UndisturbedMultiple(d, disturbance) || d <= problem.FloorRoundings*f.precision.Eps && f.precision.Undisturbed(d, disturbance)
		})
	}
	return best, clarity.Verdict{Clear: best.degree >= limit}
}

// undisturbed returns a structure below a degree that merges only the clusters
// that are the data's own, whatever becomes of the ill-conditioned roots beside them.
func (f *Finder[T]) undisturbed(below int, tol float64, quiet func(d, disturbance float64) bool) fit {
	holds := func(multiple []root) (fit, bool) {
		s, ok := f.try(multiple, tol)
		return s, ok && s.degree < below && quiet(s.distance/f.unit, f.disturbance(s))
	}
	// A circle round a cluster crosses the link that leads out of it.
	standsApart := func(_ root, inner, outer float64) bool {
		d := max(inner/f.unit/slack, f.precision.Eps)
		return quiet(d, d*f.unit/outer/slack)
	}
	holdsAlone := func(r root, inner, outer float64) (ok bool) {
		if standsApart(r, inner, outer) {
			_, ok = holds([]root{r})
		}
		return ok
	}
	for _, passes := range [...]func(root, float64, float64) bool{standsApart, holdsAlone} {
		if s, ok := holds(f.clusters.proposeApart(tol+f.rounding(), passes)); ok {
			return s
		}
	}
	return fit{}
}

// isClear reports whether the data supports a structure and no rival, given that
// none of higher degree lies within a tolerance.
func (f *Finder[T]) isClear(s fit, tol float64) bool {
	return (s.degree == 0 || f.supports(s)) && f.isUnrivalled(s, tol)
}

// isUnrivalled reports whether no higher degree lies within the default tolerance
// either, or the structure is exact.
func (f *Finder[T]) isUnrivalled(s fit, tol float64) bool {
	reach := f.precision.Tol * f.unit
	if reach <= tol {
		return true
	}
	_, rival := f.lowestAbove(s.degree, reach)
	return !rival || s.degree > 0 && s.within(0) && s.degree == f.exactDegree()
}

// mostSignificant returns the structure after which the distances take their
// most significant step, among those that the data supports.
func (f *Finder[T]) mostSignificant() (best fit) {
	most, next := 1.0, f.unit // the least distance of a higher degree
	for s := f.highest(f.unit / f.step()); s.degree > 0; {
		if above, ok := f.lowestAbove(s.degree, next); ok {
			next = min(next, above.distance)
		}
		d := max(s.distance/f.unit, f.precision.Eps)
		if step := f.precision.Significance(s.degree, d, next/f.unit); step >= most && f.isNoise(s) && f.supports(s) {
			best, most = s, step
		}
		// A lower degree matters only if it is a whole step nearer.
		nearer := s.distance * d / f.precision.Step(s.degree, d)
		if next = min(next, s.distance); s.within(nearer) || d == f.precision.Eps {
			break
		}
		s = f.highestUpTo(s.degree-1, nearer)
	}
	// Among ill-conditioned roots no step stands out, even after a true structure.
	if judged, _ := f.judge(f.precision.Tol * f.unit); judged.degree > best.degree {
		return judged
	}
	return best
}

// step returns the least ratio of distances that stands out by itself.
func (f *Finder[T]) step() float64 { return f.precision.Step(1, 1) }

// isNoise reports whether noise at a fit's distance can have scattered its
// roots as they lie. They would meet at about that distance, and not most of them
// two whole steps below.
func (f *Finder[T]) isNoise(s fit) bool {
	return s.within(f.precision.Tol*f.unit) || f.clusters.limit(s.distance/f.step()/f.step()) <= s.degree/2
}

func (f *Finder[T]) supports(s fit) bool {
	f.evidence = evidence[T]{f, s}
	return f.precision.SupportsMultiple(s.degree, s.distance/f.unit, &f.evidence)
}

// evidence is the clarity.Evidence for one structure.
type evidence[T scalar.Number] struct {
	*Finder[T]
	fit fit
}

func (e *evidence[T]) Apart(distance float64) bool {
	// Proposals can miss, so the fit's own roots must be too far apart to meet as well.
	if distance >= 1 || !isolated[T](e.ws, e.fit.roots, distance*e.unit) {
		return false
	}
	_, found := e.lowestAbove(e.fit.degree, distance*e.unit)
	return !found
}

func (e *evidence[T]) Disturbance() float64 { return e.disturbance(e.fit) }

func (e *evidence[T]) Exact() bool { return e.fit.within(0) && e.fit.degree == e.exactDegree() }

// exactDegree returns the degree of f's structure in exact arithmetic.
func (f *Finder[T]) exactDegree() int {
	if f.exact < 0 {
		f.exact = modular.Repeats(f.ws, f.f)
	}
	return f.exact
}

// disturbance measures it on circles round each multiple root that leave out the fit's other roots.
func (f *Finder[T]) disturbance(s fit) float64 {
	mark := f.ws.Temp.Mark()
	defer f.ws.Temp.Release(mark)
	f.refiner.project(s.multiple)
	centres := work.Raw[complex128](&f.ws.Temp, len(s.multiple))
	for i, r := range s.multiple {
		centres[i] = r.z
	}
	circles := clarity.Around(f.ws, centres, f.precision)
	for i, z := range centres {
		if paired[T](z) {
			circles.Room[i] = min(circles.Room[i], 2*math.Abs(imag(z)))
		}
		for _, other := range s.roots {
			if other.z != z {
				circles.Room[i] = min(circles.Room[i], scalar.Abs(other.z-z))
			}
		}
		f.ws.Tick(10 * len(s.roots))
	}
	return clarity.Disturbance(f.ws, circles, f.f, f.refiner.residual)
}
