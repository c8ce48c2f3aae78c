package search

import (
	"math"

	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/sylvester"
)

// A cliff is a degree whose σ_min is so many times below the next one's, over and
// above the fall before it. By chance the falls differ about twofold, and seldom fourfold.
const cliffRatio = 8

func (s *Search[T]) first() sylvester.Engine[T] { return s.routes.engine(s.routes.first) }

func (s *Search[T]) level(k int) float64 { return s.first().Level(k) }

// isCliff reports whether S_k has one clear null vector. The highest degree has no other.
func (s *Search[T]) isCliff(k int) bool {
	if k == s.p.MaxDegree() {
		return true
	}
	above, fall := s.level(k+1), cliffRatio*max(s.level(k), 1.0/cliffRatio)
	if above > fall && (k+2 > s.p.MaxDegree() || above*above > fall*s.level(k+2)) {
		return true
	}
	// A root or a pair that is nearly common takes σ_min close to the structured engine's
	// rounding. That hides how far it falls next, but the start shows it.
	if s.routes.first != structured || s.plan.everyDegree || above <= 1 || s.level(k) > 1 {
		return false
	}
	return s.level(min(k+3, s.p.MaxDegree())) > cliffRatio && s.startDistance(k) < poor*far*s.p.Unit
}

// admitted returns the highest degree up to limit that no bound excludes. Past
// the first engine it asks only until it stands at a cliff, where a fit is the
// cheapest way to know. With few fits to spend, it asks QR only of the degrees that are tried.
func (s *Search[T]) admitted(limit int, tol float64) int {
	reach := tol + problem.PlainFloor*s.p.Unit
	top := s.first().Top(limit, reach)
	for k := top + 1; k <= limit && s.bound(k) <= tol+s.greatestFloor(); k++ {
		if s.isCliff(k) && s.mayCancel(k, s.bound(k)-tol) {
			top = k
		}
	}
	for which := discs; which < routeCount && top > 0 && !s.isCliff(top); which++ {
		if (which == discs || !s.plan.fewFits) && s.adds(which, top) {
			top = s.routes.bounder(which).Top(top, reach)
		}
		if which == discs && top > dropWidth && s.routes.ready[discs] {
			s.routes.roots.Pair()
			top = s.routes.roots.Top(top, reach)
		}
	}
	return top
}

// mayCancel reports whether factors of degree k may cancel heavily enough to have
// such a floor. Those that do also shrink σ_min of the next degree by as much. A
// small problem simply tries the fit.
func (s *Search[T]) mayCancel(k int, floor float64) bool {
	return s.plan.everyDegree || k == s.p.MaxDegree() || floor/s.p.Unit*s.bound(k+1)/s.p.Unit <= problem.FloorRoundings*scalar.Eps
}

// greatestFloor follows from Gelfond's bound: the factors of a polynomial of
// degree n are together less than 2ⁿ times its size.
func (s *Search[T]) greatestFloor() float64 {
	n := s.p.F.Len(s.p.F.Count() - 1)
	return s.p.Unit * min(problem.MaxFloor, scalar.Ldexp(problem.FloorRoundings*scalar.Eps, min(n, 64)))
}

// bound returns the first engine's lower bound on the distance of degree k or more.
func (s *Search[T]) bound(k int) float64 {
	if k > s.p.MaxDegree() {
		return math.Inf(1)
	}
	return s.first().Bound(k)
}

// LowerBound returns a proven lower bound on the distance of degree k or more.
// It looks for a better one only until that exceeds `enough`.
func (s *Search[T]) LowerBound(k int, enough float64) float64 {
	bound, order := s.bound(k), [...]route{discs, orthogonal, graded}
	if s.hasShortCofactors(k) {
		order[0], order[1] = orthogonal, discs
	}
	for _, which := range order {
		if bound <= enough && s.adds(which, k) {
			bound = max(bound, s.routes.bounder(which).Bound(k))
		}
	}
	return bound
}

// excludes reports whether a bound proves degree k and all above to be beyond a distance.
func (s *Search[T]) excludes(k int, distance float64) bool {
	return s.LowerBound(k, distance) > distance
}
