package gcd

import (
	"math"

	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/search"
	"uvgcd/core/internal/work"
)

// Distances returns, for each k, the distance to a common factor of degree k or
// more, in ws.Keep. It calls progress, if given, after each degree.
func (s *Solver[T]) Distances(progress func(done, total int)) []float64 {
	distances := s.scaledDistances(progress)
	for k, d := range distances {
		distances[k] = s.all.CallerDistance(d * s.all.Share())
	}
	return distances
}

func (s *Solver[T]) scaledDistances(progress func(done, total int)) []float64 {
	distances := work.Make[float64](&s.ws.Keep, s.MaxDegree()+1)
	common, most := s.all.ZeroRoots()
	for k := common + 1; k < len(distances); k++ {
		distances[k] = math.Inf(1)
	}
	mark := s.ws.Keep.Mark()
	for zeros := common; zeros <= most; zeros++ {
		loss, room := s.all.Loss(zeros), s.all.Room(zeros)
		worthFitting := func(k int) bool {
			return loss < distances[k] && (zeros < common+maxVariants || math.IsInf(distances[k], 1))
		}
		if s.ws.Tick(len(distances)); !worthFitting(room) {
			continue
		}
		s.open(zeros, refine.Goal{Tol: math.Inf(1)})
		best := refine.None[T]()
		for k := room; k > zeros && worthFitting(k); k-- {
			if !best.Within(0) {
				if fit := s.Search.Next(k - zeros); fit.Distance < best.Distance {
					best = fit
				}
			}
			distances[k] = min(distances[k], math.Hypot(loss, best.Distance))
			if progress != nil && zeros == common {
				progress(room-k+1, room-zeros)
			}
		}
		distances[zeros] = min(distances[zeros], loss)
		s.ws.Keep.Release(mark)
	}
	for k := len(distances) - 2; k >= 0; k-- {
		distances[k] = min(distances[k], distances[k+1])
	}
	return distances
}

// Auto returns the clear GCD whose distance stands out most from the next degree's.
// With none, it is the one that the default would take. Common roots at 0 are
// exact, so they are part of it whatever the noise.
func (s *Solver[T]) Auto() *Result[T] {
	common, _ := s.all.ZeroRoots()
	mark, rule := s.reserve(), s.rule()
	for zeros := range s.variants(s.all.Unit / rule.Step(1, 1)) {
		if s.all.Room(zeros) < len(s.result.U) {
			continue
		}
		loss := s.all.Loss(zeros)
		s.open(zeros, refine.Goal{Tol: math.Inf(1), Condition: true})
		k, fit := s.Search.StandsOut(search.Rule{Precision: rule.Measured(), Ratio: rule.Ratio})
		if k == 0 {
			fit.Distance = 0
		}
		// What the other polynomials give up for roots at 0 is noise too, and must stand out with the rest.
		step := rule.Step(zeros-common+k, math.Hypot(loss, fit.Distance)/s.all.Unit)
		if zeros+k > common && zeros+k >= len(s.result.U) && s.Search.Apart(k, step*s.all.Unit) {
			s.record(zeros, k, fit, loss, 0)
			s.result.Clear = true
		}
		s.ws.Keep.Release(mark)
	}
	if len(s.result.U) > 0 {
		return s.finish()
	}
	r := s.Judged(s.all.CallerDistance(rule.Tol * s.all.Unit))
	r.Declined, r.DeclinedDistance = 0, 0
	return r
}
