// Package gcd runs one GCD problem from the caller's numbers to the caller's
// numbers: it scales, settles the roots at 0, searches and unscales.
package gcd

import (
	"errors"
	"iter"
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/search"
	"uvgcd/core/internal/work"
)

// ErrNoFit aborts a search for a degree at which no fit was found.
var ErrNoFit = errors.New("no common factor of that degree was found that keeps the pinned coefficients and stays in range")

// Each number of roots at 0 is a search of its own, and only so many are made.
const maxVariants = 8

// Result is a GCD with its cofactors, in ws.Keep.
type Result[T scalar.Number] struct {
	U                   []T
	Cofactors           [][]T
	Distance, Condition float64
	LowerBound          float64
	clarity.Verdict
}

// A Solver solves one problem at a time. Reusing it avoids allocation.
type Solver[T scalar.Number] struct {
	Search search.Search[T]

	ws     *work.Space
	in     problem.Input[T]
	all    problem.Scaled[T]
	rest   problem.Scaled[T] // what is left once u has its roots at 0
	result Result[T]
	zeros  int // how many roots at 0 the result has
}

// Reset turns to a new problem.
func (s *Solver[T]) Reset(ws *work.Space, in problem.Input[T]) {
	s.ws, s.in = ws, in
	s.all.Load(ws, &s.in)
	s.result.Cofactors = slices.Grow(s.result.Cofactors[:0], len(in.Polys))[:len(in.Polys)]
}

// Forget drops the caller's slices.
func (s *Solver[T]) Forget() { s.in = problem.Input[T]{} }

// MaxDegree returns the highest degree that a common factor can have.
func (s *Solver[T]) MaxDegree() int { return s.all.Degree() }

// Relative returns a result's distance as a relative change of the data.
func (s *Solver[T]) Relative(distance float64) float64 {
	return distance / s.all.CallerDistance(s.all.Unit)
}

// open starts the search in which u has so many roots at 0.
func (s *Solver[T]) open(zeros int, purpose search.Purpose, tol float64) {
	s.rest = s.all.Without(s.ws, zeros)
	s.Search.Reset(s.ws, &s.rest.Problem, s.precision(), purpose, tol)
}

// reserve takes the result's memory, below that of the searches.
func (s *Solver[T]) reserve() work.Mark {
	s.result.U, s.result.Distance = work.Raw[T](&s.ws.Keep, s.MaxDegree()+1)[:0], math.Inf(1)
	for i, f := range s.in.Polys {
		s.result.Cofactors[i] = work.Make[T](&s.ws.Keep, len(f))[:1]
	}
	return s.ws.Keep.Mark()
}

// variants yields the numbers of roots at 0 that u can have within a distance,
// highest first. Past maxVariants it skips to those that all polynomials have.
func (s *Solver[T]) variants(distance float64) iter.Seq[int] {
	return func(yield func(int) bool) {
		common, most := s.all.ZeroRoots()
		highest := common
		for highest < most && s.all.Loss(highest+1) <= distance {
			highest++
			s.ws.Tick(highest)
		}
		for zeros := highest; zeros > max(common, highest-maxVariants); zeros-- {
			if !yield(zeros) {
				return
			}
		}
		yield(common)
	}
}

// Within returns the GCD of the highest degree within a tolerance.
func (s *Solver[T]) Within(tol float64) *Result[T] {
	return s.orHigher(tol, func() *Result[T] { return s.within(tol, search.AnyFactor) })
}

// Judged returns the clear part of that GCD.
func (s *Solver[T]) Judged(tol float64) *Result[T] { return s.within(tol, search.ClearFactor) }

func (s *Solver[T]) precision() clarity.Precision { return clarity.Of(s.in.Single) }

func (s *Solver[T]) within(tol float64, purpose search.Purpose) *Result[T] {
	tol = s.all.Tolerance(tol)
	mark, passedOver := s.reserve(), clarity.Certain
	for zeros := range s.variants(tol + scalar.Eps*s.all.Unit) {
		if s.all.Room(zeros) < len(s.result.U)-1 {
			continue
		}
		loss := s.all.Loss(zeros)
		s.open(zeros, purpose, math.Sqrt(max(tol-loss, 0))*math.Sqrt(tol+loss))
		highest := s.Search.Highest()
		fit, verdict, taken := highest, clarity.Certain, true
		if purpose == search.ClearFactor {
			fit, verdict = s.Search.Reduce(highest)
			taken = s.Search.Judge.DropsClearly()
		} else {
			verdict = s.Search.Verdict(fit)
		}
		if !taken || verdict.Declined > 0 {
			passedOver = passedOver.Declining(zeros+highest.Degree(), withLoss(loss, highest.Distance))
		}
		size := zeros + fit.Degree() + 1
		if taken && (size > len(s.result.U) || size == len(s.result.U) && withLoss(loss, fit.Distance) < s.result.Distance) {
			s.record(zeros, fit, verdict.Unreported(), tol)
		}
		s.ws.Keep.Release(mark)
	}
	if passedOver.Declined >= len(s.result.U) {
		s.result.Verdict = passedOver
	}
	return s.finish()
}

func (s *Solver[T]) ofDegree(k int) *Result[T] {
	mark := s.reserve()
	common, most := s.all.ZeroRoots()
	exact, tried := false, 0
	try := func(zeros int) {
		if exact || s.all.Room(zeros) < k {
			return
		}
		loss := s.all.Loss(zeros)
		tried++
		if loss >= s.result.Distance {
			return
		}
		s.open(zeros, search.AnyFactor, math.Inf(1))
		var fit refine.Fit[T]
		if k > zeros {
			fit = s.Search.OfDegree(k - zeros)
		}
		if distance := withLoss(loss, fit.Distance); distance < s.result.Distance {
			s.record(zeros, fit, s.Search.Verdict(fit), 0)
			exact = distance <= fit.Floor
		}
		s.ws.Keep.Release(mark)
	}
	for zeros := min(k, common); zeros <= min(k, most) && tried < maxVariants; zeros++ {
		try(zeros)
	}
	if !scalar.IsComplex[T]() && common > 0 && k > common { // to make room for a conjugate pair
		try(common - 1)
	}
	if len(s.result.U) == 0 {
		panic(work.Abort{Err: ErrNoFit})
	}
	return s.finish()
}

// record makes the open search's fit the result, with its distance
// and condition still in scaled units.
func (s *Solver[T]) record(zeros int, fit refine.Fit[T], verdict clarity.Verdict, tol float64) {
	r, k, loss := &s.result, fit.Degree(), s.rest.Dropped
	s.zeros, r.Verdict = zeros, verdict
	r.LowerBound = withLoss(loss, s.Search.LowerBound(k+1, max(tol, s.precision().Tol*s.rest.Unit)))
	r.U = r.U[:zeros+k+1]
	clear(r.U)
	if k == 0 {
		r.U[zeros], r.Distance, r.Condition = 1, loss, s.trivialCondition()
		for _, m := range s.rest.Members {
			r.Cofactors[m.Index] = append(r.Cofactors[m.Index][:0], poly.Trim(s.in.Polys[m.Index])[zeros:]...)
		}
		return
	}
	r.Condition = s.Search.Condition(fit)
	if s.rest.Heavy { // the caller is told of their rounding too
		fit.Distance = s.rest.Measure(s.ws, fit.X)
	}
	r.Distance = withLoss(loss, s.rest.Unscale(s.ws, fit.X, fit.Distance, fit.Floor))
	copy(r.U[zeros:], fit.X.At(0))
	for i, m := range s.rest.Members {
		v := r.Cofactors[m.Index][:m.Start-zeros]
		clear(v)
		r.Cofactors[m.Index] = append(v, fit.X.At(i+1)...)
	}
}

// trivialCondition is the condition number where the cofactors are the data.
func (s *Solver[T]) trivialCondition() (condition float64) {
	if s.rest.ByEnvelope {
		return 1
	}
	for i := range s.rest.F.Count() {
		norm := poly.Norm(s.rest.F.At(i))
		for _, w := range poly.Part(s.rest.Weight, s.rest.F.Offsets, i) {
			if w > 0 {
				condition = max(condition, 1/(w*norm))
			}
		}
	}
	return condition
}

// lowerBound extends the recorded bound to the other numbers of roots at 0.
func (s *Solver[T]) lowerBound() float64 {
	bound, k := s.result.LowerBound, len(s.result.U)
	common, most := s.all.ZeroRoots()
	for zeros := min(common, s.zeros); zeros <= most; zeros++ {
		if zeros == s.zeros || s.all.Room(zeros) < k {
			continue
		}
		loss := s.all.Loss(zeros)
		if loss >= bound {
			break
		}
		if zeros >= k || zeros >= common+maxVariants {
			return loss
		}
		mark := s.ws.Keep.Mark()
		s.open(zeros, search.AnyFactor, 0)
		bound = min(bound, withLoss(loss, s.Search.LowerBound(k-zeros, s.precision().Tol*s.rest.Unit)))
		s.ws.Keep.Release(mark)
	}
	return bound
}

func (s *Solver[T]) finish() *Result[T] {
	r := &s.result
	r.LowerBound = s.all.CallerDistance(s.lowerBound() * s.all.Share())
	r.Distance = s.all.CallerDistance(r.Distance * s.all.Share())
	r.DeclinedDistance = s.all.CallerDistance(r.DeclinedDistance * s.all.Share())
	r.Condition = min(scalar.Ldexp(r.Condition, -s.all.Gain), math.MaxFloat64)
	return r
}

// withLoss adds the distance of giving up some lowest coefficients, which is usually 0.
func withLoss(loss, distance float64) float64 {
	if loss == 0 {
		return distance
	}
	return math.Hypot(loss, distance)
}
