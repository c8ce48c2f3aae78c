package core

import (
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

// Convert returns as many coefficients of g(t) = f(shift + scale·t), in another basis.
// That takes a series on any interval to one that the operations solve, and back. It
// goes from Power, Chebyshev or Legendre, to Power or Chebyshev.
//
// Of the options it heeds the memory limit, the Context and Progress.
func Convert[T Number](f []T, from, to Basis, shift, scale float64, opts *Options) (g []T, err error) {
	switch {
	case from != Power && from != Chebyshev && from != Legendre || to != Power && to != Chebyshev:
		return nil, errorf(ErrOption, "there is no conversion from basis %d to %d; it goes from the power, "+
			"Chebyshev or Legendre basis to the power or Chebyshev basis", from, to)
	case !scalar.IsFinite(shift) || !scalar.IsFinite(scale):
		return nil, errorf(ErrOption, "the shift is %v and the scale %v; both must be finite", shift, scale)
	}
	return call(pooled[T](), doubles(f), opts.limits(), features{}, func(st *state[T]) ([]T, error) {
		if from == Legendre {
			f, from = basis.FromLegendre(&st.ws, f), Chebyshev
		}
		g, f := make([]T, len(f)), poly.Trim(f)
		basis.Convert(&st.ws, g[:len(f)], basis.Kind(to), f, basis.Kind(from), shift, scale)
		if !poly.AllFinite(g) {
			return nil, errorf(ErrRange, "in the new basis the coefficients are out of the range of double precision")
		}
		return g, nil
	})
}
