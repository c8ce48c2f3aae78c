package roots

import (
	"math"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A fit is a structure with its refined roots. The zero value has simple roots alone.
type fit struct {
	multiple  []root
	degree    int
	distance  float64 // of the multiple roots times the best polynomial
	predicted float64 // the least distance that a linear model predicted
	floor     float64 // the distance that rounding the data and those roots can explain

	// Once it is accepted, in ws.Keep:
	found    []root  // the multiple roots, and then the simple ones
	measured float64 // their distance, which includes the simple roots' rounding
	roots    []root  // the same, sorted and with their conditions, once it is judged
}

// within reports whether the fit meets a tolerance.
func (s fit) within(tol float64) bool { return s.distance <= tol+s.floor }

// A search may take so many operations, or n³ times the second number, and a verdict or one fit half as many.
const leastEffort, effortPerCube = 2e9, 2

// allowance returns a share of that effort, from now on.
func (d *data[T]) allowance(share float64) work.Allowance {
	n := float64(d.n)
	return d.ws.Allow(share * max(leastEffort, effortPerCube*n*n*n))
}

// highest returns the most multiple structure that fits within a tolerance. A
// looser one only adds to what is tried and to what is accepted, so short of
// spending its effort, the degree never falls as the tolerance grows.
func (f *Finder[T]) highest(tol float64) fit {
	s, _ := f.highestUpTo(f.n, tol, work.Allowance{})
	return s
}

// highestUpTo gives up at the first failed refinement after which a cutoff is spent. And once
// the effort is spent, each failure halves the degree.
func (f *Finder[T]) highestUpTo(limit int, tol float64, cutoff work.Allowance) (s fit, gaveUp bool) {
	for k := min(limit, f.clusters.limit(tol+f.rounding())); k > 0; k-- {
		before := f.refinements
		if s, ok := f.attempt(k, tol); ok {
			return s, false
		}
		if f.refinements > before && cutoff.IsSpent() {
			return fit{}, true
		}
		if f.refinements > before && f.effort.IsSpent() {
			k, f.stoppedShort = k/2+1, true
		}
	}
	return fit{}, false
}

// lowestAbove returns the least multiple structure above degree k that fits
// within a tolerance. If it returns none, it says whether it has tried them all.
func (f *Finder[T]) lowestAbove(k int, tol float64) (s fit, isSure bool) {
	for limit := f.clusters.limit(tol + f.rounding()); k < limit; k++ {
		before := f.refinements
		if s, ok := f.attempt(k+1, tol); ok {
			return s, true
		}
		if f.refinements > before && f.effort.IsSpent() {
			return fit{}, k+1 == limit
		}
	}
	return fit{}, true
}

// A record is what the search has learnt of one degree.
type record struct {
	failed float64 // the loosest tolerance that no proposal met, or -1
	missed float64 // the least distance of a fit that was outside its tolerance
}

// startRecords forgets all that was tried.
func (f *Finder[T]) startRecords() {
	f.records, f.stoppedShort = work.Raw[record](&f.ws.Keep, f.n+1), false
	for k := range f.records {
		f.records[k] = record{failed: -1, missed: math.Inf(1)}
	}
}

// hasMetAbove reports whether a structure above degree k has already come within a distance.
func (f *Finder[T]) hasMetAbove(k int, distance float64) bool {
	return slices.ContainsFunc(f.records[k+1:], func(r record) bool { return r.missed <= distance })
}

// attempt refines the proposals of degree k, cheapest first, until one fits.
func (f *Finder[T]) attempt(k int, tol float64) (fit, bool) {
	if tol <= f.records[k].failed {
		return fit{}, false
	}
	s, ok := f.try(f.clusters.propose(k, tol+f.rounding()), tol)
	if !ok && f.clusters.mayOverlap(tol+f.rounding()) {
		s, ok = f.try(f.fromCofactors(k, tol+f.rounding()), tol)
	}
	if !ok {
		f.records[k].failed = tol
	}
	return s, ok
}

// try refines multiple roots, if there are any, and reports whether they fit.
func (f *Finder[T]) try(multiple []root, tol float64) (fit, bool) {
	if len(multiple) == 0 {
		return fit{}, false
	}
	f.refinements++
	s := f.refiner.refine(multiple, tol)
	if !s.within(tol) {
		f.records[s.degree].missed = min(f.records[s.degree].missed, s.distance)
		return fit{}, false
	}
	s.multiple, s.found = work.Clone(&f.ws.Keep, s.multiple), f.refiner.allRoots(s.multiple)
	if s.found == nil {
		return fit{}, false
	}
	s.measured = f.measure(s.found)
	// Rounding a root changes the product by up to n roundings, or n² in a Chebyshev series (Markov).
	roundings := float64(len(s.found))
	if f.kind == basis.Chebyshev {
		roundings *= float64(f.n)
	}
	return s, s.measured <= tol+s.floor+roundings*f.rounding()
}

// complete gives an accepted structure its conditions. Most that the search meets never need them.
func (f *Finder[T]) complete(s fit) fit {
	if s.degree > 0 && s.roots == nil {
		s.roots = work.Clone(&f.ws.Keep, s.found)
		f.refiner.setConditions(s.roots, s.multiple)
		sortRoots(s.roots)
	}
	return s
}

// rounding returns the distance that the data's own rounding explains.
func (d *data[T]) rounding() float64 { return problem.FloorRoundings * scalar.Eps * d.unit }
