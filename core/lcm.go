package core

import (
	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/gcd"
	"uvgcd/core/internal/lcm"
	"uvgcd/core/internal/problem"
)

// LCM returns the monic least common multiple of two or more polynomials, or in
// the Bernstein basis the one whose largest coefficient is 1. It is [0] if one of
// them is zero. The polynomials are taken in one at a time, each by its GCD with the
// multiple so far.
func LCM[T Number](polys [][]T, opts *Options) ([]T, error) { return pooled[T]().LCM(polys, opts) }

// LCMRational is [LCM] for Rationals.
func LCMRational[T Number](polys []Rational[T], opts *Options) ([]T, error) {
	return call(pooled[T](), rationals(polys...), opts, unweightedFeatures, (*state[T]).lcm)
}

// LCM is the function [LCM] in the Solver's workspace.
func (s *Solver[T]) LCM(polys [][]T, opts *Options) ([]T, error) {
	return call(s, doubles(polys...), opts, unweightedFeatures, (*state[T]).lcm)
}

func (st *state[T]) lcm() (multiple []T, err error) {
	switch {
	case st.zeros(0, st.size()) > 0:
		multiple = []T{0}
	case st.isExact:
		f, ok := exact.LCM(&st.exact, st.exactly(), MaxDegree)
		if !ok {
			return nil, errLCMTooLong()
		}
		multiple = exact.Rounded[T](&st.exact, f.Monic(&st.exact))
	default:
		st.dividing = true
		method := lcm.Method[T]{Solver: lcmSolver[T]{st}, Basis: st.kind(), Norm: problem.Norm(st.options.Norm), MaxDegree: MaxDegree}
		multiple, verdict := lcm.Of(&st.ws, st.given, method)
		st.conclude((*Verdict)(&verdict), commonFactor)
		return multiple, nil
	}
	st.report(certain, Warning{})
	return multiple, nil
}

// An lcmSolver implements lcm.Solver by the call's options.
type lcmSolver[T Number] struct{ st *state[T] }

func (s lcmSolver[T]) GCD(polys [][]T) *gcd.Result[T] { return detached(s.st.solve(polys)) }

func (s lcmSolver[T]) Reconsider(r *gcd.Result[T], pair [][]T) {
	s.st.reconsiderFactor(r, pair, len(s.st.given))
}

func errLCMTooLong() error {
	return errorf(ErrTooLarge, "the least common multiple is past the limit of degree %d", MaxDegree)
}
