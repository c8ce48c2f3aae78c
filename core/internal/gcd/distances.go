package gcd

import (
	"math"
	"slices"

	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/search"
	"uvgcd/core/internal/work"
)

// Distances returns, for each k, the distance to a common factor of degree k or
// more, in ws.Keep. It calls progress, if given, after each degree.
func (s *Solver[T]) Distances(progress func(done, total int)) []float64 {
	distances := s.distances(progress)
	if sm, ok := s.asSamples(false); ok {
		sm.solve(s, func() {
			nearest := math.Inf(1)
			for k, d := range slices.Backward(s.distances(nil)[:len(distances)]) {
				if sm.shows(k, d) {
					nearest = d
				}
				distances[k] = min(distances[k], nearest)
			}
		})
	}
	return distances
}

func (s *Solver[T]) distances(progress func(done, total int)) []float64 {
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
		s.open(zeros, search.Profile, math.Inf(1))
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
