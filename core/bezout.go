package core

import (
	"uvgcd/core/internal/division"
	"uvgcd/core/internal/gcd"
	"uvgcd/core/internal/poly"
)

// Bezout returns x and y with p·x + q·y = c and deg y < deg p - deg u, where u is
// the GCD of p and q by the options. A nil c stands for u. Any other must share u
// within the tolerance, or the error is of the kind ErrNotDivisible.
//
// For coprime p and q, each coefficient of the equation holds to the rounding of
// its own terms. If p is zero, so is x. The time is cubic in the degrees.
func Bezout[T Number](p, q, c []T, opts *Options) (x, y []T, err error) {
	return pooled[T]().Bezout(p, q, c, opts)
}

// Bezout is the function [Bezout] in the Solver's workspace.
func (s *Solver[T]) Bezout(p, q, c []T, opts *Options) (x, y []T, err error) {
	polys := [][]T{p, q}
	if c != nil {
		polys = append(polys, c)
	}
	pair, err := call(s, doubles(polys...), opts, features{autoTol: true}, (*state[T]).bezout)
	return pair[0], pair[1], err
}

// bezout returns x and y, given p, q and perhaps c.
func (st *state[T]) bezout() (pair [2][]T, err error) {
	r, c := st.solveReconsidered(st.given[:2]), []T{1}
	verdict := Verdict(r.Verdict)
	if len(st.given) > 2 {
		if c = poly.Trim(st.given[2]); len(r.U) > 1 && len(c) > 0 {
			if r, err = st.shareFactor(len(r.U) - 1); err != nil {
				return pair, err
			}
			c = poly.Trim(r.Cofactors[2])
		}
	}
	v, w := poly.Trim(r.Cofactors[0]), poly.Trim(r.Cofactors[1])
	if len(v) == 0 && len(w) == 0 && len(c) > 0 {
		return pair, errorf(ErrTolerance, "tol is so loose that both polynomials count as zero")
	}
	x, y := division.Diophantine(&st.ws, v, w, c)
	st.conclude(&verdict, commonFactor)
	return [2][]T{unpadded(x), unpadded(y)}, nil
}

// shareFactor fits a factor of degree k to p, q and c together. Dividing c by the
// GCD of the first two would charge c with all the error in that GCD.
func (st *state[T]) shareFactor(k int) (*gcd.Result[T], error) {
	r := st.load(st.given).Within(st.options.Tol)
	if len(r.U) <= k && st.rule == automatic {
		r = st.solve(st.given)
	}
	switch degree := len(r.U) - 1; {
	case degree < k:
		return nil, errorAt(ErrNotDivisible, 2, -1, "is not divisible by the GCD of the other two, which has degree %d, so there is no solution", k)
	case degree > k:
		return st.solveAt(st.given, k)
	}
	return r, nil
}
