package core

import (
	"cmp"
	"math"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

// LCM returns the monic least common multiple of two or more polynomials, or in
// the Bernstein basis the one whose largest coefficient is 1. It is [0] if one of
// them is zero. Each polynomial in turn adds the factors that it shares, within
// the tolerance, with none of those before it.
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
		st.report(Verdict{Clear: true})
		return []T{0}, nil
	}
	// A fixed order, longest first, makes the result the same for any order of the arguments.
	polys = slices.SortedFunc(slices.Values(polys), func(f, g []T) int {
		f, g = basis.Trim(st.kind(), f), basis.Trim(st.kind(), g)
		return cmp.Or(len(g)-len(f), slices.Compare(scalar.Doubles(f), scalar.Doubles(g)))
	})
	st.lowest = true
	m := multiple[T]{state: st, verdict: Verdict{Clear: true}}
	for _, f := range polys {
		if err := m.include(f); err != nil {
			return nil, err
		}
	}
	if lcm, err = m.product(); err == nil {
		st.report(m.verdict)
	}
	return lcm, err
}

// A multiple is kept as the parts that its polynomials added, and multiplied out
// last. A product of close factors lies within rounding of roots that it lacks.
type multiple[T Number] struct {
	*state[T]
	parts   []part[T]
	verdict Verdict
}

// A part is what is left of an input without the factors of the parts before it.
type part[T Number] struct {
	input, rest []T
	whole       bool    // whether nothing has been divided out
	doubt       float64 // the relative error that dividing has left in rest
}

// include adds the factors of f that the multiple lacks.
func (m *multiple[T]) include(f []T) error {
	next := part[T]{input: f, rest: basis.Lowest(&m.ws, m.kind(), m.input([][]T{f}), 0, m.reach()), whole: true}
	for i := 0; i < len(m.parts) && len(next.rest) > 1; i++ {
		if err := m.divideOut(&m.parts[i], &next); err != nil {
			return err
		}
	}
	if len(next.rest) > 1 {
		m.parts = append(m.parts, next)
	}
	return nil
}

// divideOut removes from next the factor that it shares with an earlier part.
// The two inputs decide what may be shared, since their rests are less accurate.
func (m *multiple[T]) divideOut(earlier, next *part[T]) error {
	defer m.ws.Keep.Release(m.ws.Keep.Mark())
	r, err := m.solve([][]T{earlier.input, next.input})
	if err != nil {
		return err
	}
	m.note(r.Verdict)
	doubt := m.doubt(r, next.input)
	if r.Degree() > 0 && !(earlier.whole && next.whole) {
		shared := [][]T{earlier.rest, next.rest, slices.Clone(r.U)}
		if r, err = m.solveDoubtful(shared, earlier.doubt+next.doubt+doubt, next.input); err != nil {
			return err
		}
	}
	if r.Degree() == 0 {
		return nil
	}
	if fitted := basis.Multiply(&m.ws, m.kind(), r.U, r.Cofactors[0]); poly.AllFinite(fitted) && len(basis.Trim(m.kind(), fitted)) == len(earlier.rest) {
		earlier.rest = fitted
	}
	next.rest, next.whole, next.doubt = slices.Clone(basis.Trim(m.kind(), r.Cofactors[1])), false, next.doubt+doubt
	return nil
}

// unit returns the distance of a relative change of 1 in f.
func (m *multiple[T]) unit(f []T) float64 {
	if m.options.Norm == Absolute {
		return poly.Norm(f)
	}
	return 1
}

// doubt returns the relative error to expect in the factors of f.
func (m *multiple[T]) doubt(r *Result[T], f []T) float64 {
	return min(r.Condition*(r.Distance+scalar.Eps*m.unit(f)), 1)
}

// solveDoubtful finds the GCD of factors of f that have a relative error. Their
// gains mean nothing, so the absolute norm gives way to the relative one.
func (m *multiple[T]) solveDoubtful(factors [][]T, doubt float64, f []T) (*Result[T], error) {
	defer func(options Options, rule rule) { m.options, m.rule = options, rule }(m.options, m.rule)
	m.options.Tol = min(m.options.Tol/m.unit(f)+doubt, math.MaxFloat64)
	if m.options.Norm == Absolute {
		m.options.Norm = Relative
	}
	return m.solve(factors)
}

// note adds one comparison's verdict to the whole.
func (m *multiple[T]) note(v Verdict) {
	m.verdict.Clear = m.verdict.Clear && v.Clear
	if v.Declined > m.verdict.Declined {
		m.verdict.Declined, m.verdict.DeclinedDistance = v.Declined, v.DeclinedDistance
	}
}

// product multiplies the parts out, and normalizes.
func (m *multiple[T]) product() ([]T, error) {
	product := []T{1}
	for _, p := range m.parts {
		if len(product)+len(p.rest)-2 > MaxDegree {
			return nil, errorf(ErrTooLarge, "the least common multiple is past the limit of degree %d", MaxDegree)
		}
		factor, zeros := slices.Clone(p.rest), poly.ZeroRoots(product)+poly.ZeroRoots(p.rest)
		poly.Rescale(factor)
		poly.Rescale(product)
		product = basis.Multiply(&m.ws, m.kind(), product, factor)
		if !poly.AllFinite(product) || len(basis.Trim(m.kind(), product)) < len(product) || m.options.Basis == Power && poly.ZeroRoots(product) != zeros {
			return nil, errRange()
		}
	}
	return divided(product, basis.Lead(m.kind(), product))
}
