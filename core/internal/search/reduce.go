package search

import (
	"math"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

// reduce offers starts of degree k made from k roots of the fit of a higher degree.
func (s *Search[T]) reduce(parent, k int) {
	var roots []complex128
	for _, r := range s.rootsOf(parent) {
		roots = append(roots, r.value)
	}
	exact := s.entry(parent).fit.Within(0)
	if len(roots) == 0 {
		return
	}
	// The roots that the data shares best give the least distance. But many of
	// them may bunch together and multiply with heavy cancellation, which evenly
	// spread ones never do.
	if !exact {
		s.offerRoots(s.choose(roots, k))
	}
	if exact || parent-k > 2 {
		spread := slices.Clone(roots)
		poly.Leja(s.ws, spread, !scalar.IsComplex[T]())
		s.offerRoots(s.choose(spread, k))
	}
}

// choose takes the first roots that add up to degree k, where a conjugate pair
// of real data counts 2. If no choice does, the real part of a pair fills in.
func (s *Search[T]) choose(roots []complex128, k int) []complex128 {
	if scalar.IsComplex[T]() {
		return slices.Clone(roots[:k])
	}
	var chosen, spare []complex128
	for _, z := range roots {
		if size := degreeOf[T](z); size <= k {
			chosen, k = append(chosen, z), k-size
		} else {
			spare = append(spare, z)
		}
	}
	if k == 0 {
		return chosen
	}
	for i, z := range slices.Backward(chosen) {
		if imag(z) == 0 {
			chosen[i] = spare[0]
			return chosen
		}
	}
	nearest, least := complex128(0), math.Inf(1)
	for _, z := range spare {
		if cost := s.price(complex(real(z), 0)).cost; cost < least {
			nearest, least = complex(real(z), 0), cost
		}
	}
	return append(chosen, nearest)
}

func (s *Search[T]) offerRoots(roots []complex128) {
	mark := s.ws.Temp.Mark()
	s.offerFactor(poly.FromRoots[T](s.ws, roots))
	s.ws.Temp.Release(mark)
}

func (s *Search[T]) offerFactor(u []T) {
	mark := s.ws.Temp.Mark()
	x := poly.NewSet[T](&s.ws.Temp, s.p.Layout(&s.ws.Temp, len(u)-1))
	copy(x.Data, u)
	s.refiner.FitCofactors(x)
	s.offer(x)
	s.ws.Temp.Release(mark)
}
