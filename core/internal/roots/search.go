package roots

import (
	"math"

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
	roots    []root  // all of them, sorted
	measured float64 // their distance, which includes the simple roots' rounding
}

// within reports whether the fit meets a tolerance.
func (s fit) within(tol float64) bool { return s.distance <= tol+s.floor }

// highest returns the most multiple structure that fits within a tolerance. A
// looser one only adds to what is tried and to what is accepted, so the degree
// never falls as the tolerance grows.
func (f *Finder[T]) highest(tol float64) fit { return f.highestUpTo(f.n, tol, math.Inf(1)) }

// highestUpTo gives up, with simple roots, once so many operations are spent.
func (f *Finder[T]) highestUpTo(limit int, tol, budget float64) fit {
	for k := min(limit, f.clusters.limit(tol+f.rounding())); k > 0 && f.spent <= budget; k-- {
		if s, ok := f.attempt(k, tol); ok {
			return s
		}
	}
	return fit{}
}

// lowestAbove returns the least multiple structure above degree k that fits
// within a tolerance, if there is one.
func (f *Finder[T]) lowestAbove(k int, tol float64) (fit, bool) {
	for limit := f.clusters.limit(tol + f.rounding()); k < limit; k++ {
		if s, ok := f.attempt(k+1, tol); ok {
			return s, true
		}
	}
	return fit{}, false
}

// attempt refines the proposals of degree k, cheapest first, until one fits.
func (f *Finder[T]) attempt(k int, tol float64) (fit, bool) {
	if s, ok := f.try(f.clusters.propose(k, tol+f.rounding()), tol); ok || !f.clusters.mayOverlap(tol+f.rounding()) {
		return s, ok
	}
	return f.try(f.fromCofactors(k, tol+f.rounding()), tol)
}

// try refines multiple roots, if there are any, and reports whether they fit.
func (f *Finder[T]) try(multiple []root, tol float64) (fit, bool) {
	if len(multiple) == 0 {
		return fit{}, false
	}
	multiples := basis.Degree[T](multiple)
	columns := float64(min(multiples, f.n-multiples) + multiples - repeats[T](multiple))
	f.spent += float64(f.n) * columns * columns
	s := f.refiner.refine(multiple, tol)
	if !s.within(tol) {
		return fit{}, false
	}
	s.multiple, s.roots = work.Clone(&f.ws.Keep, s.multiple), f.refiner.allRoots(s.multiple)
	if s.roots == nil {
		return fit{}, false
	}
	s.measured = f.measure(s.roots)
	sortRoots(s.roots)
	// Rounding a root changes the product by up to n roundings, or n² in a Chebyshev series (Markov).
	roundings := float64(len(s.roots))
	if f.kind == basis.Chebyshev {
		roundings *= float64(f.n)
	}
	return s, s.measured <= tol+s.floor+roundings*f.rounding()
}

// rounding returns the distance that the data's own rounding explains.
func (d *data[T]) rounding() float64 { return problem.FloorRoundings * scalar.Eps * d.unit }
