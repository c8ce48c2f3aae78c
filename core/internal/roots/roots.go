// Package roots finds the distinct roots of a polynomial and their multiplicities.
//
// With (u, v, w) the GCD and cofactors of (p, p'), the distinct roots are those
// of v and their multiplicities are w(z)/v'(z). That only proposes a structure:
// it is accepted by its own distance from p, after refinement.
package roots

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/search"
	"uvgcd/core/internal/work"
)

// Result is distinct roots, sorted by real and then imaginary part.
type Result struct {
	Values              []complex128
	Multiplicities      []int
	Conditions          []float64 // a bound on each root's relative error for each unit of distance
	Distance, Condition float64
	clarity.Verdict
}

// A Finder finds roots.
type Finder[T scalar.Number] struct {
	search search.Search[T]
	scaled problem.Scaled[T]
	pair   problem.Problem[T]
}

// Find returns the fewest distinct roots within a tolerance of the nonzero p.
func (f *Finder[T]) Find(ws *work.Space, in problem.Input[T], tol float64) Result {
	r := f.find(ws, in, tol, false)
	r.Conditions = slices.Repeat([]float64{r.Condition}, len(r.Values))
	return r
}

// Factor implements search.Factorer. Knowing the multiple roots makes the list
// accurate as a whole, so that any part of it multiplies to a factor of u.
func (f *Finder[T]) Factor(ws *work.Space, u []T) (roots []complex128) {
	temp, keep := ws.Temp.Mark(), ws.Keep.Mark()
	defer func() {
		ws.Temp.Release(temp)
		ws.Keep.Release(keep)
		if failure := recover(); failure != nil {
			if abort, ok := failure.(work.Abort); !ok || !errors.Is(abort.Err, problem.ErrRange) {
				panic(failure)
			}
		}
	}()
	r := f.find(ws, problem.Input[T]{Polys: [][]T{u}}, 0, true)
	for i, z := range r.Values {
		for range r.Multiplicities[i] {
			roots = append(roots, z)
		}
	}
	return roots
}

// A hasty search tries few structures, and leaves simple roots unmeasured.
func (f *Finder[T]) find(ws *work.Space, in problem.Input[T], tol float64, hasty bool) Result {
	f.scaled = problem.Scale(ws, in)
	body := f.scaled.F.At(0)
	if body[0] == 0 || body[len(body)-1] == 0 {
		panic(work.Abort{Err: problem.ErrRange})
	}
	s := structure[T]{ws: ws, f: body, weight: f.scaled.Weight[:len(body)], polygon: f.scaled.Polygon[:len(body)]}
	var r Result
	if len(body) > 1 {
		r = f.solve(&s, f.scaled.Tolerance(tol), hasty)
	}
	r.Distance = f.scaled.CallerDistance(r.Distance)
	if r.Condition = scalar.Ldexp(r.Condition, -f.scaled.Gain); !(r.Condition < math.MaxFloat64) {
		r.Condition = math.MaxFloat64
	}
	for i, z := range r.Values {
		if r.Values[i] = scalar.Ldexp(z, f.scaled.Tilt) + 0; r.Values[i] == 0 || !scalar.IsFinite(r.Values[i]) {
			panic(work.Abort{Err: problem.ErrRange})
		}
	}
	if zeros := f.scaled.Members[0].Start; zeros > 0 {
		r.Values, r.Multiplicities = append(r.Values, 0), append(r.Multiplicities, zeros)
	}
	r.sort()
	return r
}

// sort also merges roots that round to the same number.
func (r *Result) sort() {
	powers := make(map[complex128]int, len(r.Values))
	for i, z := range r.Values {
		powers[z] += r.Multiplicities[i]
	}
	slices.SortFunc(r.Values, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(real(a), real(b)), cmp.Compare(imag(a), imag(b)))
	})
	r.Values = slices.Compact(r.Values)
	r.Multiplicities = r.Multiplicities[:len(r.Values)]
	for i, z := range r.Values {
		r.Multiplicities[i] = powers[z]
	}
}

// solve takes the cheaper route first. For a long polynomial that is through its
// simple roots, which mostly stand too far apart to merge, or else in plain clusters.
func (f *Finder[T]) solve(s *structure[T], tol float64, hasty bool) Result {
	f.pair = f.scaled.WithDerivative(&s.ws.Keep)
	f.search.Reset(s.ws, &f.pair, refine.Goal{Tol: 2 * tol})
	short := f.search.Scannable()
	if short {
		if r, ok := f.byGCD(s, tol, hasty); ok {
			return r
		}
	}
	simple := newDiscs(s)
	s.values, s.multiplicities = simple.clusters(tol + 32*scalar.Eps*f.pair.Unit)
	if len(s.values) < len(simple.centres) {
		r, ok := f.certify(s, tol, 0)
		if !ok && !short {
			r, ok = f.byGCD(s, tol, hasty)
		}
		if ok {
			return r
		}
	}
	s.values, s.multiplicities = simple.centres, slices.Repeat([]int{1}, len(simple.centres))
	r := Result{Values: s.values, Multiplicities: s.multiplicities, Condition: slices.Max(simple.conditions)}
	if !hasty {
		f.roundToCaller(s.values)
		if r.Distance = s.measure(); math.IsInf(r.Distance, 1) {
			panic(work.Abort{Err: problem.ErrRange})
		}
	}
	return r
}

// byGCD tries the structures that the GCDs of (p, p') propose, most multiple first.
func (f *Finder[T]) byGCD(s *structure[T], tol float64, hasty bool) (Result, bool) {
	limit, tries := f.pair.MaxDegree(), 3
	if f.search.Scannable() && !hasty {
		tries = limit
	}
	for range tries {
		k, fit := f.search.Highest(limit)
		if k == 0 {
			break
		}
		if limit = k - 1; s.propose(fit.X.At(2), fit.X.At(1)) {
			if r, ok := f.certify(s, tol, fit.Floor); ok {
				return r, true
			}
		}
	}
	return Result{}, false
}

// certify refines a structure and reports whether it fits. Its floor is what
// rounding the roots, or the factors that proposed them, can explain.
func (f *Finder[T]) certify(s *structure[T], tol, factorFloor float64) (Result, bool) {
	distance, floor, condition := s.refine()
	if !(distance <= tol+min(max(floor, factorFloor), problem.MaxFloor*f.pair.Unit)) {
		return Result{}, false
	}
	if f.roundToCaller(s.values) {
		distance = s.measure()
	}
	return Result{Values: s.values, Multiplicities: s.multiplicities, Distance: distance, Condition: condition}, true
}

// propose takes the structure from the cofactors v of p and w of p', and reports
// whether the multiplicities are positive and add up.
func (s *structure[T]) propose(v, w []T) bool {
	if v[0] == 0 || v[len(v)-1] == 0 {
		return false
	}
	s.values = slices.Clone(aberth.Roots(s.ws, &s.ws.Keep, v))
	s.multiplicities = make([]int, len(s.values))
	ofV, ofW := make([]aberth.Sample, len(s.values)), make([]aberth.Sample, len(s.values))
	aberth.Evaluate(s.ws, ofV, v, nil, s.values)
	aberth.Evaluate(s.ws, ofW, append([]T{0}, w...), nil, s.values)
	for i := range s.values {
		m := math.Round(scalar.Abs(ofW[i].Value/ofV[i].Slope) * math.Exp(ofW[i].LogScale-ofV[i].LogScale))
		if !(m >= 1 && m < float64(len(s.f))) {
			return false
		}
		s.multiplicities[i] = int(m)
	}
	return s.degree() == len(s.f)-1
}

// roundToCaller rounds roots as unscaling will, and reports whether any changed.
func (f *Finder[T]) roundToCaller(values []complex128) (changed bool) {
	for i, z := range values {
		values[i] = scalar.Ldexp(scalar.Ldexp(z, f.scaled.Tilt), -f.scaled.Tilt)
		changed = changed || values[i] != z
	}
	return changed
}
