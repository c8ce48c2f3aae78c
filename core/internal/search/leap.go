package search

import (
	"uvgcd/core/internal/scalar"
)

// leap searches the degrees up to hi with O(log n) fits, where there are too many
// to try in turn. It trusts that the distance falls with the degree, and looks
// first where σ_min falls sharply, since below there the direct starts are poor.
// Failing that it asks the roots of the fit at degree near, unless that is 0.
func (s *Search[T]) leap(hi, near int) (k int, sure bool) {
	lo, stride := s.acceptedCliff(hi), 1
	if collapse := s.structured.Collapse(); s.fast && lo < collapse {
		if s.Factorer == nil || !s.vouches(collapse) {
			return 0, false
		}
		// No more roots than these can be common, so if they all are, that is the degree.
		k = min(hi, s.affordable(s.anchor()))
		return k, k == 0 || s.accepts(k)
	}
	if near > 0 && s.Factorer != nil {
		if k = min(hi, s.likely(near)); k > lo {
			if s.reduce(near, k); s.accepts(k) {
				lo = k
			}
		}
	}
	if lo == 0 {
		stride = hi
	}
	for lo < hi {
		k := lo + min(stride, (hi-lo+1)/2)
		switch {
		case s.accepts(k):
			lo, stride = k, 2*stride
		case !scalar.IsComplex[T]() && k < hi && s.accepts(k+1): // real data gains roots in pairs
			lo, stride = k+1, 2*stride
		default:
			hi = k - 1
		}
	}
	return lo, true
}

// acceptedCliff returns the highest cliff up to limit that is within the tolerance,
// or 0. It looks further down only as needed, since the matrices grow. In heavy
// noise there may be no cliff, and the steepest step stands in for one.
func (s *Search[T]) acceptedCliff(limit int) int {
	for hi, depth := limit, 16; hi > 0; depth *= 4 {
		lo := max(1, hi-depth)
		for _, k := range s.cliffsFrom(lo) {
			if k <= hi && s.accepts(k) {
				return k
			}
		}
		hi = lo - 1
	}
	lo := max(1, s.engine.Top(limit, strict(0)))
	if k, _ := s.steepest(lo, limit+1, 0, 1.2); k > 0 && s.accepts(k) {
		return k
	}
	return 0
}
