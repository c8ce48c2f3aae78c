package search

import (
	"math"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

const (
	// Starts that have nothing to do with a factor lie at relative distances from
	// 0.3 to 1, and those of a true factor under 1% noise at up to 0.2.
	poorStart = 0.3
	// Poor starts are refined only where the fits are further away than this, and are wanted even so.
	poorFit = 0.03
	// Random polynomials have fits of almost every degree within this relative distance.
	chanceDistance = 0.1
	// The roots' costs, though taken to first order, are not so many times too high.
	costError = 1e4
	// A null vector's start may be so many times further away than another, and yet lead to a nearer fit.
	nullVectorError = 1e4
	// So may a start from roots, in a problem of middling size.
	rootsError = 8
	// The nearest fit lies within so many times σ_min's bound, for each coefficient.
	boundError = 8
)

// fits finds the nearest fit of each degree that it is asked for, and remembers it.
type fits[T scalar.Number] struct {
	*task[T]
	bounds  *bounds[T]
	refiner refine.Refiner[T]
	entries []entry[T]
	index   []int32 // by degree: 1 + the index of its entry, or 0
}

// An entry is what is known of one degree.
type entry[T scalar.Number] struct {
	fit         refine.Fit[T] // the best so far
	floorCounts bool          // as last judged by nearest
	tried, poor startSet      // the starts that have had their turn, and those known to be poor

	nearestStart float64                // the least distance of a start
	abandonedAt  float64                // the tolerance above which a refinement that was given up must be taken up again
	predicted    float64                // the least that any of its fits has Predicted
	estimate     float64                // what the costs of the data's cheapest roots add up to, once those have been a start
	start        float64                // the distance of the null vector's start, or -1 until it is needed
	roots        []pseudozero.Candidate // of the fit's u, once they are needed
}

func (f *fits[T]) reset(b *bounds[T], allowStructured bool) {
	f.task, f.bounds = b.task, b
	f.entries, f.index = f.entries[:0], work.Make[int32](&f.ws.Keep, f.p.MaxDegree()+1)
	f.refiner.Reset(f.ws, f.p, allowStructured)
}

// entry's result is valid until the next call.
func (f *fits[T]) entry(k int) *entry[T] {
	if f.index[k] == 0 {
		f.entries = append(f.entries, entry[T]{fit: refine.None[T](), nearestStart: math.Inf(1), abandonedAt: math.Inf(1), predicted: math.Inf(1), start: -1})
		f.index[k] = int32(len(f.entries))
	}
	return &f.entries[f.index[k]-1]
}

// nearest returns the best fit of degree k that any start leads to.
//
// A floor beyond the plain one counts only if the fit stands apart from the higher degrees, and
// not from the lower ones. Otherwise it is one of many, and cancels heavily just because of
// which roots it took: its distance is not rounding, which all its roots would share.
func (f *fits[T]) nearest(k int) refine.Fit[T] {
	fit := f.from(everyStart, k, f.tol)
	if fit.Within(f.tol) && fit.Distance > f.reach() {
		if !f.effort.IsSpent() {
			noise := fit.Distance / math.Sqrt(float64(k))
			counts := f.nextBeyond(k, clarity.Gap*noise) && !f.isMostlyWithin(k, noise/clarity.Gap) && !f.effort.IsSpent()
			f.entry(k).floorCounts = counts
		}
		if !f.entry(k).floorCounts {
			fit.Floor = f.rounding()
		}
	}
	return fit
}

// isMostlyWithin reports whether three quarters of the roots of degree k, and all but a few, are common within a distance.
func (f *fits[T]) isMostlyWithin(k int, distance float64) bool {
	for j := k - 1; j >= k-min(chanceRoots, k/4); j-- {
		if !f.bounds.excludes(j, distance) && f.from(everyStart, j, distance).Distance <= distance {
			return true
		}
	}
	return false
}

// any is nearest for a caller who needs a fit however poor. Where every start
// overflowed or missed the pins, it tries an arbitrary one.
func (f *fits[T]) any(k int) refine.Fit[T] {
	if f.nearest(k).Status == newton.Failed {
		mark, x := f.ws.Temp.Mark(), f.factors(k)
		poly.Scatter(x.At(0))
		f.refiner.FitCofactors(x)
		f.refine(x, f.tol)
		f.ws.Temp.Release(mark)
	}
	return f.entry(k).fit
}

// nextBeyond reports whether no degree above k has a fit within a distance, or a
// linear model that predicts one. If the effort runs out first, it reports false.
func (f *fits[T]) nextBeyond(k int, distance float64) bool {
	if k == f.p.MaxDegree() || f.bounds.cheapest(k+1) > distance {
		return true
	}
	if f.known(k+1) <= distance {
		return false
	}
	reaches := func(j int) bool {
		if j <= k || j > f.p.MaxDegree() || f.bounds.excludes(j, distance) {
			return false
		}
		f.from(ownStarts, j, distance)
		return f.entry(j).predicted <= distance || f.effort.IsSpent()
	}
	pairs := !scalar.IsComplex[T]() // real data gains roots in pairs
	return !reaches(k+1) && !(pairs && reaches(k+2)) && !reaches(f.likeliestAbove(k, distance))
}

// known returns the least distance so far of degree k or more.
func (f *fits[T]) known(k int) float64 {
	if k > f.p.MaxDegree() {
		return math.Inf(1)
	}
	return f.entry(f.nearestKnown(k)).fit.Distance
}

// nearestKnown returns the degree from k up that has the nearest fit so far.
func (f *fits[T]) nearestKnown(k int) (best int) {
	for best = k; k <= f.p.MaxDegree(); k++ {
		if f.index[k] != 0 && f.entry(k).fit.Distance < f.entry(best).fit.Distance {
			best = k
		}
	}
	return best
}

// isNearMiss reports whether degree k has a fit so far that nearly meets the tolerance, or does.
func (f *fits[T]) isNearMiss(k int) bool {
	return f.index[k] != 0 && f.entry(k).fit.Distance <= newton.Overestimate*f.tol
}

// forget gives some starts another turn at degree k.
func (f *fits[T]) forget(k int, starts startSet) {
	e := f.entry(k)
	e.tried, e.nearestStart = e.tried&^starts, math.Inf(1)
}

// from gives each of some starts its turn at degree k, the poor ones last, and returns the best fit so far.
// It may give up a refinement that leads beyond tol, and then takes it up again for a greater tol.
func (f *fits[T]) from(starts []start, k int, tol float64) refine.Fit[T] {
	if e := f.entry(k); tol > e.abandonedAt {
		e.abandonedAt = math.Inf(1)
		f.forget(k, e.tried)
	}
	if f.try(starts, k, tol, poorStart*f.p.Unit) && min(tol, f.entry(k).fit.Distance) > poorFit*f.p.Unit {
		f.try(starts, k, tol, math.Inf(1))
	}
	return f.entry(k).fit
}

// try refines the starts until the degree is settled. It reports whether it put one off for being further away than limit.
func (f *fits[T]) try(starts []start, k int, tol, limit float64) (putOff bool) {
	for _, which := range starts {
		if f.entry(k).tried.has(which) {
			continue
		}
		if f.effort.IsSpent() || f.isNearest(k) || f.isBeyond(k, tol) {
			return false
		}
		if f.entry(k).poor.has(which) && limit < math.Inf(1) {
			putOff = true
			continue
		}
		f.entry(k).tried |= 1 << which
		mark := f.ws.Temp.Mark()
		switch x := f.factors(k); {
		case !f.guess(which, x):
		case f.plan.everyStart:
			f.refine(x, tol)
		default:
			if distance, e := f.p.Measure(f.ws, x), f.entry(k); distance > limit {
				// Unless it comes from another degree's fit, it would be as poor again.
				e.tried, e.poor, putOff = e.tried&^(1<<which), e.poor|1<<which&^fromFits, true
			} else if f.isPromising(which, k, distance) {
				f.refine(x, tol)
			}
		}
		f.ws.Temp.Release(mark)
	}
	return putOff
}

// isNearest reports whether no other start need be tried at degree k. None can do
// better if the fit is down to rounding. Nor is one likely to if the fit is about
// as near as σ_min suggests, and so much nearer than the next degree that its
// cofactors are the only ones (Zeng's Lemma 7.2). A large problem is content with
// a gap in σ_min for that, or with about what the data's cheapest roots cost.
func (f *fits[T]) isNearest(k int) bool {
	e, b := f.entry(k), f.bounds
	distance, large := e.fit.Distance, !f.plan.everyDegree
	switch {
	case large && e.estimate > distance/2:
		return true
	case e.fit.Status != newton.Converged:
		return false
	case distance <= min(e.fit.Floor, f.rounding()):
		return true
	}
	suggested, next := b.cheapest(k), b.cheapest(k+1)
	if next < math.Inf(1) && b.resolves(k+1) {
		suggested = max(suggested, next/b.level(k+1)) // what the engine's rounding can hide
	}
	isUnique := gapRatio*distance < min(next, chanceDistance*f.p.Unit) || large && b.hasGap(k)
	return distance <= boundError*float64(len(f.p.F.Data))*suggested && isUnique
}

// isBeyond reports whether degree k is too far beyond tol for another start. Once one has failed, the dearer
// bounds may prove that. Or the roots' costs show it: most often k is odd, and no root is near the real axis.
func (f *fits[T]) isBeyond(k int, tol float64) bool {
	fit := f.entry(k).fit
	if fit.Status != newton.Failed && !fit.Within(tol) && !f.bounds.isScarce() && f.bounds.excludes(k, tol+max(fit.Floor, f.rounding())) {
		return true
	}
	return !f.plan.everyStart && tol < math.Inf(1) && f.bounds.costOfRoots(k) > costError*(tol+f.rounding())
}

// isPromising reports whether a start at some distance is worth refining, beside the nearest so far.
func (f *fits[T]) isPromising(which start, k int, distance float64) bool {
	e, allowance := f.entry(k), 1.0
	if !cheapestRoots.has(which) {
		allowance = nullVectorError
	} else if f.plan.everyDegree {
		allowance = rootsError
	}
	promising := distance < allowance*e.nearestStart && distance != e.nearestStart // or it is the same start again
	e.nearestStart = min(e.nearestStart, distance)
	return promising
}

// factors returns room for (u, v_0, ...) in ws.Temp.
func (f *fits[T]) factors(k int) poly.Set[T] {
	return poly.NewSet[T](&f.ws.Temp, f.p.Layout(&f.ws.Temp, k))
}

func (f *fits[T]) goal(tol float64, effort work.Allowance) refine.Goal {
	return refine.Goal{Goal: newton.Goal{Tol: tol, Negligible: f.plan.negligible, Effort: effort}, Condition: f.plan.conditions}
}

// refine runs Gauss-Newton from x, and keeps the fit if it is the best of its degree.
func (f *fits[T]) refine(x poly.Set[T], tol float64) {
	fit, e := f.refiner.Refine(x, f.goal(tol, f.effort)), f.entry(x.Len(0)-1)
	e.predicted = min(e.predicted, fit.Predicted)
	if fit.Status == newton.Abandoned {
		e.abandonedAt = min(e.abandonedAt, max(tol, fit.Predicted/newton.Overestimate))
	}
	if fit.Distance < e.fit.Distance {
		e.fit, e.roots = f.keep(fit), nil
	}
}

func (f *fits[T]) keep(fit refine.Fit[T]) refine.Fit[T] {
	fit.X = poly.Set[T]{Data: work.Clone(&f.ws.Keep, fit.X.Data), Offsets: work.Clone(&f.ws.Keep, fit.X.Offsets)}
	return fit
}
