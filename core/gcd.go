package core

import "slices"

// Result is a common factor and what goes with it: polys[i] ≈ U·Cofactors[i].
type Result[T Number] struct {
	// U is monic, or else led by a power of two where a monic U or its cofactors
	// would leave the range of doubles.
	U []T
	// Cofactors has no padding. That of a zero polynomial is [0].
	Cofactors [][]T
	// Distance is that of these very numbers' products from the data, or 0 if the problem is exact.
	Distance float64
	// Condition estimates a first-order bound on the factors' relative error,
	// after the best rescaling, for each unit of distance.
	Condition float64
	// LowerBound is proven: no polynomials nearer than this have a common factor
	// of higher degree. It is 0 where nothing could be proven, and +Inf at the
	// highest degree. Above the tolerance, it proves the degree.
	LowerBound float64
	Verdict
	Warning Warning
}

// Degree returns the degree of U.
func (r *Result[T]) Degree() int { return len(r.U) - 1 }

func (r *Result[T]) clone() *Result[T] {
	if r == nil {
		return nil
	}
	c := *r
	c.U, c.Cofactors = slices.Clone(r.U), slices.Clone(r.Cofactors)
	for i, v := range r.Cofactors {
		c.Cofactors[i] = slices.Clone(v)
	}
	return &c
}

// GCD returns the common factor of highest degree that two or more polynomials
// have within the tolerance, fitted to all of them together.
//
// A degree is accepted when its distance is at most Tol plus what rounding the
// factors to doubles can explain. Coprime data gives U = [1], with the inputs as
// cofactors. Zero polynomials are divisible by anything, but not all may be zero.
func GCD[T Number](polys [][]T, opts *Options) (*Result[T], error) {
	s := borrow[T]()
	defer s.giveBack()
	r, err := s.GCD(polys, opts)
	return r.clone(), err
}

// GCD is the function [GCD] in the Solver's workspace.
func (s *Solver[T]) GCD(polys [][]T, opts *Options) (r *Result[T], err error) {
	st, err := s.begin(polys, 2, opts, gcdFeatures)
	if err != nil {
		return nil, err
	}
	defer s.end(&err)
	return st.deliver(st.solveAny(polys))
}

// GCDOfDegree returns the nearest common factor of the given degree, however far
// away it is. Real data gets a real factor: to allow one root of a conjugate
// pair, pass the data as complex128.
func GCDOfDegree[T Number](polys [][]T, degree int, opts *Options) (*Result[T], error) {
	s := borrow[T]()
	defer s.giveBack()
	r, err := s.GCDOfDegree(polys, degree, opts)
	return r.clone(), err
}

// GCDOfDegree is the function [GCDOfDegree] in the Solver's workspace.
func (s *Solver[T]) GCDOfDegree(polys [][]T, degree int, opts *Options) (r *Result[T], err error) {
	st, err := s.begin(polys, 2, opts, features{weights: true, basis: true})
	if err != nil {
		return nil, err
	}
	defer s.end(&err)
	return st.deliver(st.solveAt(polys, degree))
}

// deliver makes a result in the workspace the outcome of the call.
func (st *state[T]) deliver(r *Result[T], err error) (*Result[T], error) {
	if err != nil {
		return nil, err
	}
	r.Warning = st.conclude(&r.Verdict, commonFactor)
	return st.outbox.result(r), nil
}
