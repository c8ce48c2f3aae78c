// Package lcm finds the least common multiple of inexact polynomials. It takes them in
// one at a time, each by its GCD with the multiple so far.
package lcm

import (
	"cmp"
	"errors"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/division"
	"uvgcd/core/internal/gcd"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/series"
	"uvgcd/core/internal/work"
)

// The errors with which Of aborts, beside problem.ErrRange.
var (
	ErrTooLong  = errors.New("the least common multiple is too long")
	ErrVanishes = errors.New("tol is so loose that a polynomial counts as zero")
)

// A Solver finds the GCDs by which multiples are formed.
type Solver[T scalar.Number] interface {
	// GCD returns a result in memory of its own.
	GCD(polys [][]T) *gcd.Result[T]
	// Reconsider may change the verdict on the GCD of a pair, before that is used.
	Reconsider(r *gcd.Result[T], pair [][]T)
}

// A Method is a Solver, with its measure and its limit.
type Method[T scalar.Number] struct {
	Solver[T]
	Basis     basis.Kind
	Norm      problem.Norm
	MaxDegree int
}

// Of returns the normalized multiple of polynomials that are not zero.
func Of[T scalar.Number](ws *work.Space, polys [][]T, method Method[T]) ([]T, clarity.Verdict) {
	// A fixed order, longest first, makes the result the same for any order of the arguments.
	polys = slices.SortedFunc(slices.Values(polys), func(f, g []T) int {
		f, g = series.Trim(method.Basis, f), series.Trim(method.Basis, g)
		return cmp.Or(len(g)-len(f), slices.Compare(scalar.Doubles(f), scalar.Doubles(g)))
	})
	m := multiple[T]{method, ws, polys[0], clarity.Certain}
	for i := 1; i < len(polys); i++ {
		m.include(polys[i], polys[:i])
	}
	return division.ByConstant(m.product, series.Lead(m.Basis, m.product)), m.verdict
}

// A multiple is that of the polynomials so far.
type multiple[T scalar.Number] struct {
	Method[T]
	ws      *work.Space
	product []T
	verdict clarity.Verdict
}

// include takes in one more polynomial, by its GCD with the product. That product can be far
// worse conditioned than the earlier polynomials: it lies within the tolerance of roots that
// none of them has, and may pin down none of its own. So where they agree with it on a part
// of f that is common, their word counts.
func (m *multiple[T]) include(f []T, earlier [][]T) {
	defer m.ws.Keep.Release(m.ws.Keep.Mark())
	pair := [][]T{m.product, f}
	r := m.GCD(pair)
	if degree := len(r.U) - 1; max(degree, r.Declined) > 0 && len(earlier) > 1 {
		part, verdict := m.unshared(f, earlier)
		shared := degree + len(r.Cofactors[1]) - len(part)
		if verdict.Declined == 0 && (shared < degree || shared == r.Declined) {
			m.become(verdict, m.product, part)
			return
		}
	}
	m.Reconsider(r, pair)
	m.become(r.Verdict, r.U, r.Cofactors[0], r.Cofactors[1])
}

// unshared returns the factor of f that none of the others has: the GCD of its cofactors with each.
func (m *multiple[T]) unshared(f []T, others [][]T) (part []T, verdict clarity.Verdict) {
	var cofactors [][]T
	verdict = clarity.Certain
	for _, g := range others {
		mark := m.ws.Keep.Mark()
		r := m.GCD([][]T{g, f})
		cofactors, verdict = append(cofactors, r.Cofactors[1]), verdict.And(r.Verdict)
		m.ws.Keep.Release(mark)
	}
	r := m.GCD(cofactors)
	return r.U, verdict.And(r.Verdict)
}

// become makes the multiple a product of factors, at about the gain that it had.
func (m *multiple[T]) become(verdict clarity.Verdict, factors ...[]T) {
	product := []T{1}
	for _, factor := range factors {
		factor = slices.Clone(series.Trim(m.Basis, factor))
		if len(factor) == 0 {
			panic(work.Abort{Err: ErrVanishes})
		}
		if len(product)+len(factor)-2 > m.MaxDegree {
			panic(work.Abort{Err: ErrTooLong})
		}
		zeros := poly.ZeroRoots(product) + poly.ZeroRoots(factor)
		poly.Rescale(factor)
		poly.Rescale(product)
		product = series.Multiply(m.ws, m.Basis, product, factor)
		lostRoot := len(series.Trim(m.Basis, product)) < len(product) || m.Basis == basis.Power && poly.ZeroRoots(product) != zeros
		if !poly.AllFinite(product) || lostRoot {
			panic(work.Abort{Err: problem.ErrRange})
		}
	}
	if m.Norm == problem.Absolute { // the next distance depends on the gain
		poly.Tilt(product, product, poly.Exponent(m.product)-poly.Exponent(product), 0)
	}
	m.product, m.verdict = product, m.verdict.And(verdict)
}
