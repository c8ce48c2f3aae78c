// Package roots finds the distinct roots of a polynomial f and their multiplicities.
//
// A structure is a list of multiplicities, and its degree k is that of the GCD
// that it gives f and f': the degree of f less the number of distinct roots.
// Clusters of the simple roots propose structures, and so do the cofactors of
// that GCD. A structure is accepted by its own distance from f, after refinement.
package roots

import (
	"math"
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Result is distinct roots, sorted by real and then imaginary part, in ws.Keep.
type Result struct {
	Values              []complex128
	Multiplicities      []int
	Conditions          []float64 // a bound on each root's error, over its basis.Size, for each unit of distance
	Distance, Condition float64   // the latter is the greatest of Conditions
	clarity.Verdict
}

type root = basis.Root

// repeats returns the degree of the structure that some roots make.
func repeats[T scalar.Number](roots []root) (k int) {
	for _, r := range roots {
		k += (r.M - 1) * basis.Copies[T](r.Z)
	}
	return k
}

// data is the scaled polynomial. In powers its end coefficients are nonzero.
type data[T scalar.Number] struct {
	ws        *work.Space
	kind      basis.Kind
	n         int // the true degree
	elevation int // by how much more a Bernstein series is written
	f         []T
	weight    []float64
	scales    []float64 // 1/weight
	polygon   []float64
	peak      int     // the binary exponent of the largest coefficient
	unit      float64 // the distance that counts as a relative change of 1
}

// A Rule says which structure to take.
type Rule int

// The rules. The first three are numbered as in package core.
const (
	Literal   Rule = iota // the most multiple one within the tolerance
	Judged                // the clear part of that
	Automatic             // the one that stands out most from the data's noise
	Brief                 // as Judged, with little effort, and not clear if that runs out
)

// A Finder finds roots. Reusing one avoids allocation.
type Finder[T scalar.Number] struct {
	data[T]
	scaled    problem.Scaled[T]
	precision clarity.Precision

	simple            []root // of f, in ws.Keep
	clusters          clusters[T]
	ofWhole, ofLinked cofactors[T]
	refiner           refiner[T]
	judge             clarity.Judge[T]
	held              held[T]
	effort            work.Allowance
	stoppedShort      bool     // whether a search has skipped structures for want of it
	refinements       int      // so far
	records           []record // by degree, in ws.Keep
}

// Find returns the roots of the input's one polynomial, which is not zero and has no
// pins.
func (f *Finder[T]) Find(ws *work.Space, in problem.Input[T], tol float64, rule Rule) Result {
	f.load(ws, &in)
	tol = f.scaled.Tolerance(tol)
	if rule == Automatic {
		tol = f.precision.Tol * f.unit
	}
	f.clusters.reset(&f.data, f.simple)
	best, verdict := f.choose(tol, rule)
	if best.degree == 0 && f.n > 0 {
		best.roots, best.measured = f.simple, f.measure(f.simple)
		if math.IsInf(best.measured, 1) {
			panic(work.Abort{Err: problem.ErrRange})
		}
	}
	return f.publish(best, verdict)
}

// load scales the polynomial and finds its simple roots.
func (f *Finder[T]) load(ws *work.Space, in *problem.Input[T]) {
	in.Alone = true
	f.scaled.Load(ws, in)
	own, p := &f.scaled.Problem, f.scaled.Measured()
	n := len(own.F.Data) - 1
	f.data = data[T]{ws: ws, kind: p.Basis, n: n, elevation: len(p.F.Data) - 1 - n, f: p.F.Data, weight: p.Weight, polygon: p.Polygon, unit: p.Unit}
	f.scales, f.peak = reciprocals(&ws.Keep, p.Weight), int(kernel.Summit(p.Polygon, 0)/math.Ln2)
	f.precision, f.refiner.data = clarity.Of(in.Single), &f.data
	f.ofWhole.out, f.ofLinked.out = nil, nil

	mark, scales := ws.Temp.Mark(), f.scales
	if own != p {
		scales = reciprocals(&ws.Temp, own.Weight)
	}
	values, conditions := work.Raw[complex128](&ws.Temp, n), work.Raw[float64](&ws.Temp, n)
	if !basis.Solve(ws, f.kind, values, conditions, own.F.Data, nil, scales) {
		panic(work.Abort{Err: problem.ErrRange})
	}
	f.simple = basis.AppendSimple[T](work.Raw[root](&ws.Keep, n)[:0], values, conditions)
	sortRoots(f.simple)
	ws.Temp.Release(mark)
}

func reciprocals(a *work.Arena, x []float64) []float64 {
	y := work.Raw[float64](a, len(x))
	for j, c := range x {
		y[j] = 1 / c
	}
	return y
}

func sortRoots(roots []root) {
	if len(roots) > kernel.Lanes {
		slices.SortFunc(roots, func(a, b root) int { return aberth.Compare(a.Z, b.Z) })
		return
	}
	for i := 1; i < len(roots); i++ { // SortFunc's calls are a twentieth of a quartic's time
		for j := i; j > 0 && aberth.Compare(roots[j].Z, roots[j-1].Z) < 0; j-- {
			roots[j], roots[j-1] = roots[j-1], roots[j]
		}
	}
}

// measure rounds roots as unscaling will, and returns the distance of these very
// numbers. It is infinite if one is out of range.
func (f *Finder[T]) measure(roots []root) float64 {
	for i, r := range roots {
		z := scalar.Ldexp(scalar.Ldexp(r.Z, f.scaled.Tilt), -f.scaled.Tilt)
		if basis.Paired[T](r.Z) && !basis.Paired[T](z) {
			roots[i].M *= 2
		}
		roots[i].Z = z
		if !f.kind.Holds(z) {
			return math.Inf(1)
		}
	}
	return f.distance(roots)
}

// publish converts to the caller's units, and adds the conjugates and any roots
// at 0. It merges roots that round to the same number.
func (f *Finder[T]) publish(best fit, verdict clarity.Verdict) Result {
	mark, keep := f.ws.Temp.Mark(), &f.ws.Keep
	all := work.Raw[root](&f.ws.Temp, len(f.f))[:0]
	for _, r := range best.roots {
		r.Z = scalar.Ldexp(r.Z, f.scaled.Tilt) + 0 // and -0 becomes 0
		r.Condition = scalar.Ldexp(r.Condition, -f.scaled.Gain)
		if !(r.Condition < math.MaxFloat64) {
			r.Condition = math.MaxFloat64
		}
		if basis.Paired[T](r.Z) {
			all = append(all, root{Z: scalar.Conj(r.Z), M: r.M, Condition: r.Condition})
		}
		all = append(all, r)
	}
	if zeros := f.scaled.Members[0].Start; zeros > 0 {
		all = append(all, root{M: zeros})
		verdict = verdict.Beside(zeros - 1)
	}
	sortRoots(all)
	out := Result{
		Values: work.Raw[complex128](keep, len(all)), Multiplicities: work.Raw[int](keep, len(all)), Conditions: work.Raw[float64](keep, len(all)),
		Distance: f.scaled.CallerDistance(best.measured), Verdict: verdict,
	}
	count := 0
	for i, r := range all {
		if i+1 < len(all) && all[i+1].Z == r.Z {
			all[i+1].M, all[i+1].Condition = all[i+1].M+r.M, max(all[i+1].Condition, r.Condition)
			continue
		}
		out.Values[count], out.Multiplicities[count], out.Conditions[count] = r.Z, r.M, r.Condition
		count++
		if r.Condition > out.Condition {
			out.Condition = r.Condition
		}
	}
	out.Values, out.Multiplicities, out.Conditions = out.Values[:count], out.Multiplicities[:count], out.Conditions[:count]
	out.DeclinedDistance = f.scaled.CallerDistance(out.DeclinedDistance)
	f.ws.Temp.Release(mark)
	return out
}
