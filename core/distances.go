package core

import "slices"

// Distances returns, for each k up to the lowest degree among the polynomials,
// the distance to a common factor of degree k or more. It never decreases, and a
// tolerance between entries k and k+1 gives degree k. An entry is +Inf where
// pinned coefficients rule the degree out.
//
// It takes one fit for each degree, and so far longer than GCD on large input.
func Distances[T Number](polys [][]T, opts *Options) ([]float64, error) {
	return pooled[T]().Distances(polys, opts)
}

// Distances is the function [Distances] in the Solver's workspace.
func (s *Solver[T]) Distances(polys [][]T, opts *Options) ([]float64, error) {
	return call(s, doubles(polys...), opts, features{fewest: 2, autoTol: true, weights: true, basis: true}, func(st *state[T]) ([]float64, error) {
		distances := st.load(polys).Distances(st.count)
		if st.report(certain, Warning{}); st.borrowed {
			return slices.Clone(distances), nil
		}
		return st.outbox.distances(distances), nil
	})
}
