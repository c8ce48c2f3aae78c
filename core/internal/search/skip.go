package search

import (
	"math"

	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/scalar"
)

// A fit takes about coefficients·degree² operations. These say how much a search may spend.
const (
	// Up to here, a pair of degree 20, every start is refined to the end at every degree.
	thoroughEffort = 2e4
	// So much goes to trying degrees in turn, which covers all of a pair's up to degree 64.
	scanEffort = 3.5e7
	// So many are tried in turn in any case, since near misses come a few at a time.
	fewMisses = 4
)

func (s *Search[T]) effort() float64 {
	degree := float64(s.p.MaxDegree())
	return float64(len(s.p.F.Data)) * degree * degree
}

// Thorough reports whether the fit of a degree is the same however it is asked for.
func (s *Search[T]) Thorough() bool { return s.effort() <= thoroughEffort }

// Scannable reports whether the problem is small enough to try every degree in turn.
func (s *Search[T]) Scannable() bool { return s.effort()*float64(s.p.MaxDegree()) <= scanEffort }

// below returns the degree to try once k has failed: the next, or in a large
// problem that has had its share of misses, the outcome of a leap.
func (s *Search[T]) below(k int) int {
	if s.misses++; s.Scannable() || s.misses < fewMisses {
		return k - 1
	}
	return s.leap(k - 1)
}

// leap returns the highest degree up to hi that O(log n) fits show to be within
// the tolerance. It trusts that the distance falls with the degree, gallops away
// from the likeliest one, and bisects.
func (s *Search[T]) leap(hi int) int {
	lo, k := 0, min(hi, s.likeliest(hi))
	for stride := 1; lo < hi; stride *= 2 {
		k = min(max(k, lo+1), hi)
		if !s.accepts(k) && !scalar.IsComplex[T]() && k < hi && s.accepts(k+1) { // real data gains roots in pairs
			k++
		}
		if s.accepts(k) {
			lo, k = k, k+min(stride, (hi-k+1)/2)
		} else {
			hi, k = k-1, k-min(stride, (k-lo+1)/2)
		}
	}
	return lo
}

func (s *Search[T]) accepts(k int) bool {
	if s.Excludes(k, s.goal.Tol+plainFloor*s.p.Unit) {
		return false
	}
	fit := s.Nearest(k)
	return fit.Within(s.goal.Tol)
}

// likeliest guesses the degree: the highest valley within the tolerance, or else
// the count of the roots that are cheap enough.
func (s *Search[T]) likeliest(hi int) int {
	for k := range s.valleys {
		if k <= hi && s.screen(k) < far*s.p.Unit && s.accepts(k) {
			return k
		}
		if s.anchor(k-1) == k {
			break
		}
	}
	reach := s.goal.Tol + plainFloor*s.p.Unit
	if s.adds(discs, hi) {
		return pseudozero.Affordable[T](s.routes.pseudozeros().Matched(0), reach)
	}
	if anchor := s.anchor(0); anchor > 0 {
		return pseudozero.Affordable[T](s.rootsOf(anchor), reach)
	}
	return hi / 2
}

// valleys yields the degrees that a common factor is likeliest to have, highest
// first. In heavy noise σ_min has no cliff, but it still falls fastest near the true
// degree, where the null vector also makes its best start. There is one valley for
// each doubling of the cofactors' length, so stopping early spares the larger matrices.
func (s *Search[T]) valleys(yield func(k int) bool) {
	top := s.p.MaxDegree()
	for hi := top; hi > 0 && (hi == top || s.level(hi+1) > 1); {
		lo := max(1, 2*hi-top-1)
		best, steepest := hi, 0.0
		for k := min(hi, top-1); k >= lo && s.level(k+1) > 1; k-- {
			if fall := s.level(k+1) / s.level(k); fall > steepest {
				best, steepest = k, fall
			}
		}
		if !yield(s.downhill(best)) {
			return
		}
		hi = lo - 1
	}
}

// downhill moves from degree k for as long as the starts get nearer.
func (s *Search[T]) downhill(k int) int {
	for from := -1; from != k && !s.isCliff(k) && s.screen(k) < far*s.p.Unit; {
		from = k
		for j := min(from+2, s.p.MaxDegree()); j >= max(1, from-2); j-- {
			if s.screen(j) < s.screen(k) {
				k = j
			}
		}
	}
	return k
}

// screen returns the distance of the first engine's start at degree k, unrefined.
func (s *Search[T]) screen(k int) float64 {
	if s.entry(k).screen < 0 {
		mark := s.ws.Temp.Mark()
		x, distance := s.factors(k), math.Inf(1)
		if s.fromEngine(x, s.routes.first) {
			distance = s.p.Measure(s.ws, x)
		}
		s.entry(k).screen = distance
		s.ws.Temp.Release(mark)
	}
	return s.entry(k).screen
}

// anchor returns the valley above degree k whose start is nearest, with its fit
// made, or 0 if all are far.
func (s *Search[T]) anchor(k int) (best int) {
	least := far * s.p.Unit
	for valley := range s.valleys {
		if valley <= k {
			break
		}
		if distance := s.screen(valley); distance < least {
			best, least = valley, distance
		}
	}
	if best > 0 {
		s.try(clearNullVector, best, math.Inf(1))
		s.try(plainNullVector, best, math.Inf(1))
	}
	return best
}
