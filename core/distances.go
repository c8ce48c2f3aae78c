package core

import "slices"

// Distances returns, for each k up to the lowest degree among the polynomials,
// the distance to a common factor of degree k or more. It never decreases, and a
// tolerance between entries k and k+1 gives degree k. An entry is +Inf where
// pinned coefficients rule the degree out.
//
// It takes one fit for each degree, and so far longer than GCD on large input.
func Distances[T Number](polys [][]T, opts *Options) ([]float64, error) {
	s := borrow[T]()
	defer s.giveBack()
	distances, err := s.Distances(polys, opts)
	return slices.Clone(distances), err
}

// Distances is the function [Distances] in the Solver's workspace.
func (s *Solver[T]) Distances(polys [][]T, opts *Options) (distances []float64, err error) {
	st, err := s.begin(polys, 2, opts, features{autoTol: true, weights: true, basis: true})
	if err != nil {
		return nil, err
	}
	defer s.end(&err)
	if err := st.load(polys); err != nil {
		return nil, err
	}
	distances = st.loaded().Distances(st.count)
	st.report(certain, Warning{})
	return st.outbox.distances(distances), nil
}
