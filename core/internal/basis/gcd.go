package basis

import (
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/gcd"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Solver is a gcd.Solver for series. It poses their images to one, under a norm
// that is near the true one and may be faster. The images also have factors
// that no series has, so their GCD bounds that of the series and starts its fit.
type Solver[T scalar.Number] struct {
	// Lowest makes the cofactors come in their true degree, not in that of the input.
	Lowest bool

	ws      *work.Space
	kind    Kind
	in      problem.Input[T]
	series  []series[T]
	images  *gcd.Solver[T]
	refiner refine.Refiner[T]
	mark    work.Mark

	common  span    // the exact roots at 0 and 1 that all Bernstein series have
	posed   span    // those of them that were left out of the images
	stretch float64 // the most by which the images' norm overstates a distance
}

// A span counts zeros at the low and high ends.
type span struct{ low, high int }

func (e span) total() int { return e.low + e.high }

// Reset turns to a new problem with finite weights. A Bernstein series that lies
// within reach of one of lower degree may be taken for that.
func (s *Solver[T]) Reset(ws *work.Space, images *gcd.Solver[T], kind Kind, in problem.Input[T], reach float64) {
	s.ws, s.images, s.kind, s.in, s.mark = ws, images, kind, in, ws.Keep.Mark()
	s.series, s.common = nil, span{}
	if kind == Bernstein {
		s.common = span{math.MaxInt, math.MaxInt}
	}
	for i, f := range in.Polys {
		if len(Trim(kind, f)) > 0 {
			s.series = append(s.series, newSeries(ws, kind, in, i, reach))
			low, high := ends(s.series[len(s.series)-1].lowest)
			s.common = span{min(s.common.low, low), min(s.common.high, high)}
		}
	}
}

// Forget drops the caller's slices.
func (s *Solver[T]) Forget() { s.in, s.series = problem.Input[T]{}, nil }

// MaxDegree returns the highest degree that a common factor can have.
func (s *Solver[T]) MaxDegree() int { return len(s.shortest().lowest) - 1 }

func (s *Solver[T]) shortest() series[T] {
	return slices.MinFunc(s.series, func(a, b series[T]) int { return len(a.lowest) - len(b.lowest) })
}

// pose hands the images to their solver, without some of the common roots at 0 and 1.
func (s *Solver[T]) pose(without span) {
	s.ws.Keep.Release(s.mark)
	in := s.in
	in.Polys, in.Weights = nil, nil
	// A palindrome's plain norm is within √2 of its series', and has the faster solver.
	plain := s.kind == Chebyshev && s.in.Weights == nil
	s.posed, s.stretch = without, 0
	for _, f := range s.series {
		image, _ := embed(s.ws, s.kind, f.lowest, s.kind.centre(len(f.lowest)))
		image, weight := image[without.low:len(image)-without.high], f.lowestWeight[without.low:len(image)-without.high]
		// To that solver a zero at an end is padding, or a root that cannot move.
		for _, j := range []int{0, len(image) - 1} {
			if image[j] == 0 {
				image[j] = scalar.New[T](scalar.Eps*scalar.Eps*f.size/weight[j], 0)
			}
		}
		in.Polys, s.stretch = append(in.Polys, image), max(s.stretch, f.stretch)
		if !plain {
			in.Weights = append(in.Weights, weight)
		} else if in.Norm != problem.Absolute {
			s.stretch = max(s.stretch, poly.Norm(f.given)/poly.Norm(image))
		}
	}
	if len(in.Polys) == 1 { // the solver takes two at least
		if in.Polys = append(in.Polys, []T{0}); !plain {
			in.Weights = append(in.Weights, nil)
		}
	}
	s.images.Reset(s.ws, in)
}

// widened returns the images' tolerance that misses no fit of the series within tol.
func (s *Solver[T]) widened(tol float64) float64 {
	for _, f := range s.series {
		if f.elevation() > 0 { // lowering it magnified its rounding
			tol += problem.FloorRoundings * scalar.Eps * f.size
		}
	}
	return min(s.stretch*tol, math.MaxFloat64)
}

// degreeOf returns the highest degree that a GCD of the images leaves possible.
func (s *Solver[T]) degreeOf(r *gcd.Result[T]) int {
	return s.posed.total() + (len(r.U)-1)/s.kind.stride()
}

// Within returns the GCD of the highest degree within a tolerance.
func (s *Solver[T]) Within(tol float64) *gcd.Result[T] {
	return s.finish(s.race(tol, false, s.within))
}

func (s *Solver[T]) within(tol float64) fit[T] {
	s.pose(s.common)
	best := s.lift(s.images.Within(s.widened(tol)))
	for k := best.degree - 1; k >= 0 && !best.within(tol); k-- {
		best = s.nearest(k)
		best.Clear = false
	}
	return best
}

// Judged returns the GCD of the highest clear degree within a tolerance.
func (s *Solver[T]) Judged(tol float64) *gcd.Result[T] {
	return s.finish(s.race(tol, true, s.judged))
}

func (s *Solver[T]) judged(tol float64) fit[T] {
	s.pose(s.common)
	r := s.images.Judged(s.widened(tol))
	doubtful := r.Declined > 0
	best := s.lift(r)
	if !best.within(tol) || !best.whole { // that factor was the images' alone
		s.pose(s.common)
		best, doubtful = s.lift(s.images.Judged(0)), true
	}
	if !best.within(tol) {
		best = s.nearest(s.common.total())
	}
	if doubtful {
		highest := s.within(tol)
		if best.Verdict = (clarity.Verdict{Clear: true}); highest.degree > best.degree {
			best.Verdict = clarity.Verdict{Declined: highest.degree, DeclinedDistance: highest.distance}
		}
	}
	return best
}

// Auto returns the GCD whose degree the noise in the data shows.
func (s *Solver[T]) Auto() *gcd.Result[T] {
	s.pose(s.common)
	return s.finish(s.lift(s.images.Auto()))
}

// OfDegree returns the nearest GCD of degree k, which is at most MaxDegree.
func (s *Solver[T]) OfDegree(k int) *gcd.Result[T] { return s.finish(s.raceAt(k)) }

// nearest fits degree k.
func (s *Solver[T]) nearest(k int) fit[T] {
	try := func(exact int) fit[T] {
		low := min(exact, s.common.low)
		s.pose(span{low, exact - low})
		return s.lift(s.images.OfDegree(s.kind.stride() * (k - exact)))
	}
	exact := min(k, s.common.total())
	best := try(exact)
	if !scalar.IsComplex[T]() && exact > 0 && !best.within(0) { // to make room for a conjugate pair
		best = nearer(best, try(exact-1))
	}
	return best
}

// Distances returns, for each k, the distance to a common factor of degree k or
// more. It calls progress after each degree.
func (s *Solver[T]) Distances(progress func(done, total int)) []float64 {
	distances, best := make([]float64, s.MaxDegree()+1), none[T](0)
	for k := s.MaxDegree(); k > s.common.total(); k-- {
		if !best.within(0) {
			best = nearer(best, s.nearest(k))
		}
		distances[k] = min(best.distance, math.MaxFloat64)
		progress(len(distances)-k, len(distances)-1)
	}
	return distances
}

// finish writes a fit in the caller's terms.
func (s *Solver[T]) finish(f fit[T]) *gcd.Result[T] {
	if math.IsInf(f.distance, 1) {
		panic(work.Abort{Err: problem.ErrRange})
	}
	r := &gcd.Result[T]{U: f.u, Distance: f.distance, Condition: f.condition, LowerBound: f.lowerBound, Verdict: f.Verdict}
	if f.degree == s.MaxDegree() {
		r.LowerBound = math.Inf(1)
	}
	for range s.in.Polys {
		r.Cofactors = append(r.Cofactors, []T{0})
	}
	for i, p := range s.series {
		switch {
		case s.Lowest:
			r.Cofactors[p.index] = f.v[i]
		case f.degree == 0:
			r.Cofactors[p.index] = slices.Clone(p.given)
		default:
			r.Cofactors[p.index] = p.elevate(s.ws, f.v[i])
		}
	}
	return r
}
