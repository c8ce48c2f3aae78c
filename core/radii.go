package core

import (
	"uvgcd/core/internal/bernstein"
	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Radii proves how near some values are to roots: p, exactly as given, has at least
// multiplicities[i] roots within radii[i] of values[i]. So a double root that may be
// two shows how far apart they are. A radius is +Inf where there are not so many.
//
// The values may come from anywhere, and it takes the options of [Roots], of which only
// the Basis bears on the answer. It gives no Verdict. It finds all of p's roots exactly,
// which takes about twice as long as Roots unless they are ill-conditioned.
func Radii[T Number](p []T, values []complex128, multiplicities []int, opts *Options) ([]float64, error) {
	return RadiiRational(Rational[T]{Doubles: p}, values, multiplicities, opts)
}

// RadiiRational is [Radii] for a Rational.
func RadiiRational[T Number](p Rational[T], values []complex128, multiplicities []int, opts *Options) (radii []float64, err error) {
	if len(values) != len(multiplicities) {
		return nil, errorf(ErrEmpty, "there are %d values and %d multiplicities; each needs a partner", len(values), len(multiplicities))
	}
	for i, z := range values {
		if !scalar.IsFinite(z) {
			return nil, errorf(ErrNotFinite, "value %d is %v; it must be finite", i, z)
		}
		if m := multiplicities[i]; m < 1 || m > MaxDegree {
			return nil, errorf(ErrDegree, "multiplicity %d is %d; it must be from 1 to %d", i, m, MaxDegree)
		}
	}
	has := rootsFeatures
	has.unrounded = true
	return call(pooled[T](), rationals(p), opts, has, func(st *state[T]) ([]float64, error) {
		if st.zeros(0, 1) > 0 {
			return nil, errZeroRoots()
		}
		discs, copies := st.discs(st.exactly()[0], p.count()-1)
		found := make([]float64, len(values))
		for i, z := range values {
			found[i] = exact.Radius(&st.exact, discs, z, copies*multiplicities[i])
		}
		return found, nil
	})
}

// discs encloses the roots of a series of degree n, padding included. Each is counted so many times.
func (st *state[T]) discs(p exact.Poly, n int) (discs []exact.Disc, copies int) {
	switch st.options.Basis {
	case Chebyshev:
		return exact.ChebyshevDiscs(&st.exact, p), 2
	case Bernstein:
		if n > bernstein.MaxDegree {
			panic(work.Abort{Err: bernstein.ErrTooLong})
		}
		return exact.BernsteinDiscs(&st.exact, p, n), 1
	}
	return exact.PowerDiscs(&st.exact, p), 1
}
