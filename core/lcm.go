package core

import (
	"cmp"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

// LCM returns the monic least common multiple of two or more polynomials. It is
// [0] if one of them is zero. Each polynomial in turn adds the factors that it
// does not share, within the tolerance, with the multiple so far.
func LCM[T Number](polys [][]T, opts *Options) ([]T, error) {
	s := borrow[T]()
	defer s.giveBack()
	return s.LCM(polys, opts)
}

// LCM is the function [LCM] in the Solver's workspace.
func (s *Solver[T]) LCM(polys [][]T, opts *Options) (lcm []T, err error) {
	st, err := s.begin(polys, 2, opts, features{autoTol: true, basis: true})
	if err != nil {
		return nil, err
	}
	defer s.end(&err)
	if slices.ContainsFunc(polys, isZero) {
		return []T{0}, nil
	}
	// A fixed order, longest first, makes the result the same for any order of the arguments.
	polys = slices.SortedFunc(slices.Values(polys), func(f, g []T) int {
		f, g = poly.Trim(f), poly.Trim(g)
		return cmp.Or(len(g)-len(f), slices.Compare(scalar.Doubles(f), scalar.Doubles(g)))
	})
	multiple, mark := poly.Trim(polys[0]), st.ws.Keep.Mark()
	for _, f := range polys[1:] {
		r, err := st.solve([][]T{multiple, f})
		if err != nil {
			return nil, err
		}
		if multiple, err = st.extend(multiple, r); err != nil {
			return nil, err
		}
		st.ws.Keep.Release(mark)
	}
	return divided(multiple, multiple[len(multiple)-1])
}

// extend returns u·v·w, for multiple ≈ u·v. It keeps about the gain of multiple,
// which the absolute norm depends on.
func (st *state[T]) extend(multiple []T, r *Result[T]) ([]T, error) {
	w := slices.Clone(poly.Trim(r.Cofactors[1]))
	if len(multiple)+len(w)-2 > MaxDegree {
		return nil, errorf(ErrTooLarge, "the least common multiple is past the limit of degree %d", MaxDegree)
	}
	if len(w) == 0 {
		return multiple, nil
	}
	fitted, product := make([]T, len(multiple)), make([]T, len(multiple)+len(w)-1)
	poly.Residual(&st.ws, fitted, r.U, r.Cofactors[0], fitted)
	zeros := poly.ZeroRoots(fitted) + poly.ZeroRoots(w)
	poly.Rescale(w)
	if e := poly.Exponent(fitted); e < -500 || e > 500 {
		poly.Rescale(fitted)
	}
	poly.Residual(&st.ws, product, fitted, w, product)
	if !poly.AllFinite(product) || product[len(product)-1] == 0 || poly.ZeroRoots(product) != zeros {
		return nil, errRange()
	}
	return product, nil
}
