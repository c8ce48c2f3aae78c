package core

import (
	"slices"

	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/gcd"
)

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
	c := *r
	c.U, c.Cofactors = slices.Clone(r.U), cloneEach(r.Cofactors)
	return &c
}

// GCD returns the common factor of highest degree that two or more polynomials
// have within the tolerance, fitted to all of them together.
//
// A degree is accepted when its distance is at most Tol plus what rounding the
// factors to doubles can explain. Coprime data gives U = [1], with the inputs as
// cofactors. Zero polynomials are divisible by anything, but not all may be zero.
func GCD[T Number](polys [][]T, opts *Options) (*Result[T], error) {
	return pooled[T]().GCD(polys, opts)
}

// GCDRational is [GCD] for Rationals.
func GCDRational[T Number](polys []Rational[T], opts *Options) (*Result[T], error) {
	return pooled[T]().gcd(rationals(polys...), opts)
}

// GCD is the function [GCD] in the Solver's workspace.
func (s *Solver[T]) GCD(polys [][]T, opts *Options) (*Result[T], error) {
	return s.gcd(doubles(polys...), opts)
}

func (s *Solver[T]) gcd(in input[T], opts *Options) (*Result[T], error) {
	return call(s, in, opts, gcdFeatures, func(st *state[T]) (*Result[T], error) { return st.deliver(st.findGCD()) })
}

// findGCD returns the GCD in the workspace, exactly or by the options' tolerance.
func (st *state[T]) findGCD() (*gcd.Result[T], error) {
	if !st.isExact {
		return st.solveReconsidered(st.given), nil
	}
	if st.zeros(0, st.size()) == st.size() {
		return nil, errAllZero()
	}
	polys := st.exactly()
	if !exact.RoundedGCD(&st.exact, &st.rounded, polys) {
		return nil, errorf(ErrRange, "the exact GCD or its cofactors lie beyond the range of double precision; "+
			"it may help to divide each polynomial by its leading coefficient")
	}
	st.optionally(func() { exact.Sensitivity(&st.exact, &st.rounded, polys, &st.gcd, st.problem(st.given)) })
	return &st.rounded, nil
}

// GCDOfDegree returns the nearest common factor of the given degree, however far
// away it is. Real data gets a real factor: to allow one root of a conjugate
// pair, pass the data as complex128.
func GCDOfDegree[T Number](polys [][]T, degree int, opts *Options) (*Result[T], error) {
	return pooled[T]().GCDOfDegree(polys, degree, opts)
}

// GCDOfDegree is the function [GCDOfDegree] in the Solver's workspace.
func (s *Solver[T]) GCDOfDegree(polys [][]T, degree int, opts *Options) (*Result[T], error) {
	return call(s, doubles(polys...), opts, features{fewest: 2, weights: true, basis: true}, func(st *state[T]) (*Result[T], error) {
		return st.deliver(st.solveAt(polys, degree))
	})
}

// publish concludes on a GCD, and returns it as a Result in the workspace.
func (st *state[T]) publish(r *gcd.Result[T]) *Result[T] {
	st.result = Result[T]{U: r.U, Cofactors: r.Cofactors, Distance: r.Distance, Condition: r.Condition, LowerBound: r.LowerBound, Verdict: Verdict(r.Verdict)}
	st.result.Warning = st.conclude(&st.result.Verdict, commonFactor)
	return &st.result
}

// deliver makes a GCD the outcome of the call.
func (st *state[T]) deliver(r *gcd.Result[T], err error) (*Result[T], error) {
	switch {
	case err != nil:
		return nil, err
	case st.borrowed:
		return st.publish(r).clone(), nil
	}
	return st.outbox.result(st.publish(r)), nil
}
