package core

import (
	"uvgcd/core/internal/division"
	"uvgcd/core/internal/poly"
)

// Bezout returns x and y with p·x + q·y = c and deg y < deg p - deg u, where u is
// the GCD of p and q by the options. A nil c stands for u. Any other must share u
// within the tolerance, or the error is of the kind ErrNotDivisible.
//
// For coprime p and q, each coefficient of the equation holds to the rounding of
// its own terms. If p is zero, so is x. The time is cubic in the degrees.
func Bezout[T Number](p, q, c []T, opts *Options) (x, y []T, err error) {
	s := borrow[T]()
	defer s.giveBack()
	return s.Bezout(p, q, c, opts)
}

// Bezout is the function [Bezout] in the Solver's workspace.
func (s *Solver[T]) Bezout(p, q, c []T, opts *Options) (x, y []T, err error) {
	polys := [][]T{p, q}
	if c != nil {
		polys = append(polys, c)
	}
	st, err := s.begin(polys, 2, opts, features{autoTol: true})
	if err != nil {
		return nil, nil, err
	}
	defer s.end(&err)
	r, err := st.solveReconsidered(polys[:2], 2)
	if err != nil {
		return nil, nil, err
	}
	verdict := r.Verdict
	if c == nil {
		c = []T{1}
	} else if r.Degree() > 0 && !isZero(c) {
		if r, err = st.shareFactor(polys, r.Degree()); err != nil {
			return nil, nil, err
		}
		c = r.Cofactors[2]
	}
	switch v, w, c := poly.Trim(r.Cofactors[0]), poly.Trim(r.Cofactors[1]), poly.Trim(c); {
	case len(c) == 0:
	case len(v) == 0 && len(w) == 0:
		err = errorf(ErrTolerance, "tol is so loose that both polynomials count as zero")
	case len(v) == 0:
		y, err = divided(c, w[0])
	case len(w) == 0:
		x, err = divided(c, v[0])
	default:
		var ok bool
		if x, y, ok = division.Bezout(&st.ws, v, w, c); !ok {
			err = errRange()
		}
	}
	if err != nil {
		return nil, nil, err
	}
	st.conclude(&verdict, commonFactor)
	return unpadded(x), unpadded(y), nil
}

// shareFactor fits a factor of degree k to p, q and c together. Dividing c by the
// GCD of the first two would charge c with all the error in that GCD.
func (st *state[T]) shareFactor(polys [][]T, k int) (*Result[T], error) {
	if err := st.load(polys); err != nil {
		return nil, err
	}
	r := st.search(st.options.Tol, literal)
	if len(r.U) <= k && st.rule == automatic {
		st.gcd.Reset(&st.ws, st.input(polys))
		r = st.search(0, automatic)
	}
	switch degree := len(r.U) - 1; {
	case degree < k:
		return nil, errorAt(ErrNotDivisible, 2, -1, "is not divisible by the GCD of the other two, which has degree %d, so there is no solution", k)
	case degree > k:
		return st.solveAt(polys, k)
	}
	return st.publish(r), nil
}
