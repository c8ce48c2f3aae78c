package search

import (
	"math"
	"slices"

	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
)

// Nearest returns the best fit of degree k that any start leads to.
func (s *Search[T]) Nearest(k int) refine.Fit[T] {
	s.start(!s.cheap())
	fit := s.nearest(k)
	if s.fast && !(s.vouches(k) && fit.Distance < math.Inf(1)) {
		s.handOver()
		fit = s.nearest(k)
	}
	if math.IsInf(fit.Distance, 1) { // every start overflowed or missed the pins; any other is better than none
		s.offerFactor(slices.Repeat([]T{1}, k+1))
	}
	return s.entry(k).fit
}

// vouches reports whether the structured engine can stand for degree k. At and
// below a collapse it has only the roots of one fit to go on. That fit must be
// accurate, and clearly nearer than the next degree, or it might lack a common root.
func (s *Search[T]) vouches(k int) bool {
	if k > s.structured.Collapse() {
		return true
	}
	anchor := s.anchor()
	fit := s.Direct(anchor)
	if !s.explains(anchor) || anchor < s.p.MaxDegree() && s.admits(anchor+1, 2*fit.Distance) {
		return false
	}
	return fit.Distance*s.Condition(fit) <= 1e-3
}

// nearest adds starts made of the factors of higher degrees' fits. Below the true
// degree they are the only good ones: there the null space of S_k has many
// dimensions, and few of its vectors are cofactors.
func (s *Search[T]) nearest(k int) refine.Fit[T] {
	if s.entry(k).reduced || s.Factorer == nil {
		return s.Direct(k)
	}
	s.entry(k).reduced = true
	top := s.p.MaxDegree()
	if k < top && !s.isCliff(k) {
		if parent := s.lowestCliff(k + 1); parent > 0 {
			above := s.Direct(parent)
			s.reduce(parent, k)
			if fit := s.entry(k).fit; fit.Within(0) || !s.Exhaustive() && fit.Within(above.Distance) {
				s.entry(k).direct = true
			}
		}
	}
	s.Direct(k)
	last := min(top, k+3-scalar.Width[T]()) // real data may lose a conjugate pair
	for parent := k + 1; parent <= last; parent++ {
		fit := s.entry(k).fit
		if fit.Within(0) || !s.Exhaustive() && !s.isNear(parent) || !s.admits(parent, 2*fit.Distance) {
			continue
		}
		if s.Exhaustive() {
			s.nearest(parent)
		}
		s.reduce(parent, k)
	}
	return s.entry(k).fit
}
