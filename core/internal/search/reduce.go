package search

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

// reduce offers starts of degree k made from k roots of the fit of a higher degree.
func (s *Search[T]) reduce(parent, k int) {
	e := s.entry(parent)
	if math.IsInf(e.fit.Distance, 1) {
		return
	}
	if !e.factored {
		e.roots, e.factored = s.rank(s.Factorer.Factor(s.ws, e.fit.X.At(0))), true
	}
	roots, exact := e.roots, e.fit.Within(0)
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

// rank sorts roots by their cost. For real data it keeps one of each conjugate pair.
func (s *Search[T]) rank(roots []complex128) []complex128 {
	if !scalar.IsComplex[T]() {
		roots = slices.DeleteFunc(roots, func(z complex128) bool { return imag(z) < 0 })
	}
	costs := make(map[complex128]float64, len(roots))
	for _, z := range roots {
		costs[z] = s.cost(z)
	}
	slices.SortStableFunc(roots, func(a, b complex128) int { return cmp.Compare(costs[a], costs[b]) })
	return roots
}

// cost returns the squared distance of making z alone a root of every polynomial.
func (s *Search[T]) cost(z complex128) (sum float64) {
	outside := cmplx.Abs(z) > 1
	if outside {
		z = 1 / z
	}
	radius := cmplx.Abs(z)
	for i := range s.p.F.Count() {
		f, weight := s.p.F.At(i), poly.Part(s.p.Weight, s.p.F.Offsets, i)
		var value complex128
		var reach float64
		for j := range f {
			if !outside {
				j = len(f) - 1 - j
			}
			value, reach = value*z+scalar.Complex(f[j]), reach*radius
			if weight[j] > 0 {
				reach = math.Hypot(reach, 1/weight[j])
			}
		}
		if reach > 0 {
			sum += scalar.Abs2(scalar.Scale(value, 1/reach))
		}
	}
	s.ws.Tick(20 * len(s.p.Weight))
	return sum
}

// choose takes the first roots that add up to degree k, where a conjugate pair
// of real data counts 2. If no choice does, the real part of a pair fills in.
func (s *Search[T]) choose(roots []complex128, k int) []complex128 {
	if scalar.IsComplex[T]() {
		return slices.Clone(roots[:k])
	}
	var chosen, spare []complex128
	for _, z := range roots {
		size := 1
		if imag(z) != 0 {
			size = 2
		}
		if size <= k {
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
		if cost := s.cost(complex(real(z), 0)); cost < least {
			nearest, least = complex(real(z), 0), cost
		}
	}
	return append(chosen, nearest)
}

func (s *Search[T]) offerRoots(roots []complex128) {
	mark := s.ws.Temp.Mark()
	u := poly.FromRoots[T](s.ws, roots)
	x := poly.NewSet[T](&s.ws.Temp, s.p.Layout(&s.ws.Temp, len(u)-1))
	copy(x.Data, u)
	s.refiner.FitCofactors(x)
	s.offer(x)
	s.ws.Temp.Release(mark)
}
