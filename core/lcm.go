package core

import (
	"cmp"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

// LCM returns the monic least common multiple of two or more polynomials, or in
// the Bernstein basis the one whose largest coefficient is 1. It is [0] if one of
// them is zero. The polynomials are taken in one at a time, each by its GCD with the
// multiple so far.
func LCM[T Number](polys [][]T, opts *Options) ([]T, error) {
	s := borrow[T]()
	defer s.giveBack()
	return s.LCM(polys, opts)
}

// LCM is the function [LCM] in the Solver's workspace.
func (s *Solver[T]) LCM(polys [][]T, opts *Options) (lcm []T, err error) {
	st, err := s.begin(polys, 2, opts, unweightedFeatures)
	if err != nil {
		return nil, err
	}
	defer s.end(&err)
	if st.isExact(polys...) {
		return st.exactLCM(st.lift(polys))
	}
	if slices.ContainsFunc(polys, isZero) {
		st.report(certain, Warning{})
		return []T{0}, nil
	}
	// A fixed order, longest first, makes the result the same for any order of the arguments.
	polys = slices.SortedFunc(slices.Values(polys), func(f, g []T) int {
		f, g = st.trim(f), st.trim(g)
		return cmp.Or(len(g)-len(f), slices.Compare(scalar.Doubles(f), scalar.Doubles(g)))
	})
	st.dividing = true
	m := multiple[T]{state: st, product: polys[0], verdict: clarity.Certain}
	for i := 1; i < len(polys); i++ {
		if err := m.include(polys[i], polys[:i]); err != nil {
			return nil, err
		}
	}
	if lcm, err = divided(m.product, st.lead(m.product)); err == nil {
		st.conclude((*Verdict)(&m.verdict), commonFactor)
	}
	return lcm, err
}

// A multiple is the least common one of some polynomials.
type multiple[T Number] struct {
	*state[T]
	product []T
	verdict clarity.Verdict
}

// include takes in one more polynomial, by its GCD with the product. That product can be far
// worse conditioned than the earlier polynomials: it lies within the tolerance of roots that
// none of them has, and may pin down none of its own. So where they agree with it on a part
// of f that is common, their word counts.
func (m *multiple[T]) include(f []T, earlier [][]T) error {
	defer m.ws.Keep.Release(m.ws.Keep.Mark())
	pair := [][]T{m.product, f}
	r, err := m.solve(pair)
	if err != nil {
		return err
	}
	r = r.clone()
	if most := max(r.Degree(), r.Declined); most > 0 && len(earlier) > 1 {
		part, verdict, err := m.unshared(f, earlier)
		if err != nil {
			return err
		}
		shared := r.Degree() + len(r.Cofactors[1]) - len(part)
		if verdict.Declined == 0 && (shared < r.Degree() || shared == r.Declined) {
			return m.become(verdict, m.product, part)
		}
	}
	m.reconsiderFactor(&r.Verdict, pair, len(m.given), r.Degree(), r.LowerBound)
	return m.become(clarity.Verdict(r.Verdict), r.U, r.Cofactors[0], r.Cofactors[1])
}

// unshared returns the factor of f that none of the others has: the GCD of its cofactors with each.
func (m *multiple[T]) unshared(f []T, others [][]T) (part []T, verdict clarity.Verdict, err error) {
	var cofactors [][]T
	verdict = clarity.Certain
	for _, g := range others {
		mark := m.ws.Keep.Mark()
		r, err := m.solve([][]T{g, f})
		if err != nil {
			return nil, verdict, err
		}
		cofactors, verdict = append(cofactors, slices.Clone(r.Cofactors[1])), verdict.And(clarity.Verdict(r.Verdict))
		m.ws.Keep.Release(mark)
	}
	r, err := m.solve(cofactors)
	if err != nil {
		return nil, verdict, err
	}
	return r.U, verdict.And(clarity.Verdict(r.Verdict)), nil
}

// become makes the multiple a product of factors, at about the gain that it had.
func (m *multiple[T]) become(verdict clarity.Verdict, factors ...[]T) error {
	product := []T{1}
	for _, factor := range factors {
		factor = slices.Clone(m.trim(factor))
		if len(factor) == 0 {
			return errorf(ErrTolerance, "tol is so loose that a polynomial counts as zero")
		}
		if len(product)+len(factor)-2 > MaxDegree {
			return errLCMTooLong()
		}
		zeros := poly.ZeroRoots(product) + poly.ZeroRoots(factor)
		poly.Rescale(factor)
		poly.Rescale(product)
		product = m.multiply(product, factor)
		lostRoot := len(m.trim(product)) < len(product) || m.options.Basis == Power && poly.ZeroRoots(product) != zeros
		if !poly.AllFinite(product) || lostRoot {
			return errRange()
		}
	}
	if m.options.Norm == Absolute { // the next distance depends on the gain
		poly.Tilt(product, product, poly.Exponent(m.product)-poly.Exponent(product), 0)
	}
	m.product, m.verdict = product, m.verdict.And(verdict)
	return nil
}

func errLCMTooLong() error {
	return errorf(ErrTooLarge, "the least common multiple is past the limit of degree %d", MaxDegree)
}
