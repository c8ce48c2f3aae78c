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
	Conditions          []float64 // a bound on each root's relative error for each unit of distance
	Distance, Condition float64   // the latter is the greatest of Conditions
	clarity.Verdict
}

// A root is a distinct root. For real data only those on or above the real axis
// are listed, and one above it stands for its conjugate too.
type root struct {
	z         complex128
	m         int     // the multiplicity
	condition float64 // the relative move for each unit of distance, to first order
}

func paired[T scalar.Number](z complex128) bool { return !scalar.IsComplex[T]() && imag(z) != 0 }

// copies returns how many roots z stands for.
func copies[T scalar.Number](z complex128) int {
	if paired[T](z) {
		return 2
	}
	return 1
}

// degree returns the degree of ∏(x - z)^m.
func degree[T scalar.Number](roots []root) (n int) {
	for _, r := range roots {
		n += r.m * copies[T](r.z)
	}
	return n
}

// repeats returns the degree of the structure that some roots make.
func repeats[T scalar.Number](roots []root) (k int) {
	for _, r := range roots {
		k += (r.m - 1) * copies[T](r.z)
	}
	return k
}

// appendSimple lists roots that come from package aberth, with any conditions.
func appendSimple[T scalar.Number](roots []root, values []complex128, conditions []float64) []root {
	for i, z := range values {
		if !scalar.IsComplex[T]() && imag(z) < 0 {
			continue
		}
		if roots = append(roots, root{z: z, m: 1}); conditions != nil {
			roots[len(roots)-1].condition = conditions[i]
		}
	}
	return roots
}

// data is the scaled polynomial, whose end coefficients are nonzero.
type data[T scalar.Number] struct {
	ws      *work.Space
	f       []T
	weight  []float64
	scales  []float64 // 1/weight
	polygon []float64
	peak    int     // the binary exponent of the largest coefficient
	unit    float64 // the distance that counts as a relative change of 1
}

// A Rule says which structure to take.
type Rule int

// The rules, numbered as in package core.
const (
	Literal   Rule = iota // the most multiple one within the tolerance
	Judged                // the most multiple clear one within it
	Automatic             // the one that stands out most from the data's noise
	Clouded               // Judged, where a cloud of ill-conditioned roots is to be expected
)

// A Finder finds roots. Reusing one avoids allocation.
type Finder[T scalar.Number] struct {
	data[T]
	scaled    problem.Scaled[T]
	precision clarity.Precision

	simple           []root // of f, in ws.Keep
	clusters         clusters[T]
	ofWhole, ofCrowd cofactors[T]
	crowd            [1][]T
	crowdTilt        int
	refiner          refiner[T]
	evidence         evidence[T]
	exact            int // the degree of the exact structure, or -1 until it is needed
}

// Find returns the roots of the input's one polynomial, which is not zero and has no pins.
func (f *Finder[T]) Find(ws *work.Space, in problem.Input[T], tol float64, rule Rule) Result {
	f.load(ws, &in)
	if len(f.f) == 1 {
		return f.publish(fit{}, clarity.Verdict{Clear: true})
	}
	var best fit
	var verdict clarity.Verdict
	switch tol = f.scaled.Tolerance(tol); rule {
	case Literal:
		best = f.highest(tol)
		verdict.Clear = f.isClear(best, tol)
	case Judged:
		best, verdict = f.judge(tol)
	case Clouded:
		best, verdict = f.judgeClouded(tol)
	case Automatic:
		best = f.mostSignificant()
		verdict.Clear = f.isClear(best, 0)
	}
	if best.degree == 0 {
		if best.roots, best.measured = f.simple, f.measure(f.simple); math.IsInf(best.measured, 1) {
			panic(work.Abort{Err: problem.ErrRange})
		}
	}
	return f.publish(best, verdict)
}

// load scales the polynomial and finds its simple roots.
func (f *Finder[T]) load(ws *work.Space, in *problem.Input[T]) {
	in.Alone = true
	f.scaled.Load(ws, in)
	f.precision = clarity.Of(in.Single)
	body := f.scaled.F.At(0)
	n := len(body) - 1
	if body[0] == 0 || body[n] == 0 {
		panic(work.Abort{Err: problem.ErrRange})
	}
	f.data = data[T]{ws: ws, f: body, weight: f.scaled.Weight[:n+1], polygon: f.scaled.Polygon[:n+1], unit: f.scaled.Unit}
	f.scales = work.Raw[float64](&ws.Keep, n+1)
	highest := f.polygon[0]
	for j, w := range f.weight {
		if f.scales[j] = 1 / w; f.polygon[j] > highest {
			highest = f.polygon[j]
		}
	}
	f.peak, f.exact = int(highest/math.Ln2), -1

	mark := ws.Temp.Mark()
	values, conditions := work.Raw[complex128](&ws.Temp, n), work.Raw[float64](&ws.Temp, n)
	aberth.Solve(ws, values, conditions, body, nil, f.scales)
	f.simple = appendSimple[T](work.Raw[root](&ws.Keep, n)[:0], values, conditions)
	for _, r := range f.simple {
		if r.z == 0 || !scalar.IsFinite(r.z) {
			panic(work.Abort{Err: problem.ErrRange})
		}
	}
	sortRoots(f.simple)
	ws.Temp.Release(mark)
	f.clusters.reset(&f.data, f.simple)
	f.ofWhole.out, f.ofCrowd.out = nil, nil
	f.refiner.data = &f.data
}

func sortRoots(roots []root) {
	if len(roots) > kernel.Lanes {
		slices.SortFunc(roots, func(a, b root) int { return aberth.Compare(a.z, b.z) })
		return
	}
	for i := 1; i < len(roots); i++ { // SortFunc's calls are a twentieth of a quartic's time
		for j := i; j > 0 && aberth.Compare(roots[j].z, roots[j-1].z) < 0; j-- {
			roots[j], roots[j-1] = roots[j-1], roots[j]
		}
	}
}

// measure rounds roots as unscaling will, and returns the distance of these very
// numbers. It is infinite if one is out of range.
func (f *Finder[T]) measure(roots []root) float64 {
	for i, r := range roots {
		z := scalar.Ldexp(scalar.Ldexp(r.z, f.scaled.Tilt), -f.scaled.Tilt)
		if paired[T](r.z) && !paired[T](z) {
			roots[i].m *= 2
		}
		if roots[i].z = z; z == 0 || !scalar.IsFinite(z) {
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
		r.z = scalar.Ldexp(r.z, f.scaled.Tilt) + 0 // and -0 becomes 0
		if r.condition = scalar.Ldexp(r.condition, -f.scaled.Gain); !(r.condition < math.MaxFloat64) {
			r.condition = math.MaxFloat64
		}
		if paired[T](r.z) {
			all = append(all, root{scalar.Conj(r.z), r.m, r.condition})
		}
		all = append(all, r)
	}
	if zeros := f.scaled.Members[0].Start; zeros > 0 {
		all = append(all, root{m: zeros})
		if verdict.Declined > 0 {
			verdict.Declined += zeros - 1
		}
	}
	sortRoots(all)
	out := Result{
		Values: work.Raw[complex128](keep, len(all)), Multiplicities: work.Raw[int](keep, len(all)), Conditions: work.Raw[float64](keep, len(all)),
		Distance: f.scaled.CallerDistance(best.measured), Verdict: verdict,
	}
	count := 0
	for i, r := range all {
		if i+1 < len(all) && all[i+1].z == r.z {
			all[i+1].m, all[i+1].condition = all[i+1].m+r.m, max(all[i+1].condition, r.condition)
			continue
		}
		out.Values[count], out.Multiplicities[count], out.Conditions[count] = r.z, r.m, r.condition
		if count++; r.condition > out.Condition {
			out.Condition = r.condition
		}
	}
	out.Values, out.Multiplicities, out.Conditions = out.Values[:count], out.Multiplicities[:count], out.Conditions[:count]
	out.DeclinedDistance = f.scaled.CallerDistance(out.DeclinedDistance)
	f.ws.Temp.Release(mark)
	return out
}
