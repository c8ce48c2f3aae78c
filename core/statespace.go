package core

import (
	"fmt"
	"slices"

	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/zpk"
)

// MaxStates is the most states of a [StateSpace].
const MaxStates = 500

// A StateSpace is the model x′ = A·x + B·u, y = C·x + D·u with one input, whose transfer functions are
// C·(sI - A)⁻¹·B + D. It may have no states. A model with more inputs is taken one column of B and D at a time.
//
// Doubles are rational numbers, so those functions are found exactly, and modes that are
// exactly hidden never appear. If the matrices are exact by their [Exactness], that is all.
type StateSpace[T Number] struct {
	A [][]T // by rows
	B []T
	C [][]T // a row for each output
	D []T   // an entry for each output
}

func (m *StateSpace[T]) validate(mostOutputs int) error {
	n := len(m.A)
	switch {
	case n > MaxStates:
		return errorf(ErrTooLarge, "the model has %d states, and the limit is %d", n, MaxStates)
	case len(m.C) == 0:
		return errorf(ErrEmpty, "the model has no outputs")
	case len(m.C) > mostOutputs:
		return errorf(ErrTooLarge, "the model has %d outputs, and this operation's limit is %d", len(m.C), mostOutputs)
	}
	check := func(row []T, length int, what, name string, array, start int) error {
		if len(row) != length {
			return errorf(ErrShape, "%s has %d entries, and the model has %d %s", name, len(row), length, what)
		}
		if at, fault := firstNotFinite(row); at >= 0 {
			return errEntry(fmt.Sprintf("%s[%d]", name, at), array, start+at, fault)
		}
		return nil
	}
	for k, matrix := range [][][]T{m.A, m.C} {
		for i, row := range matrix {
			if err := check(row, n, "states", fmt.Sprintf("%c[%d]", "AC"[k], i), 2*k, i*n); err != nil {
				return err
			}
		}
	}
	if err := check(m.B, n, "states", "B", 1, 0); err != nil {
		return err
	}
	return check(m.D, len(m.C), "outputs", "D", 3, 0)
}

// moved returns the model with patternless relative errors up to some size in its entries.
func (m *StateSpace[T]) moved(size float64) *StateSpace[T] {
	n, rows := len(m.A), slices.Concat(m.A, m.C, [][]T{m.B, m.D})
	given := slices.Concat(rows...)
	entries := make([]T, len(given))
	poly.Scatter(entries)
	for j, x := range given {
		entries[j] = x + x*scalar.Scale(entries[j], size)
		if !scalar.IsFinite(entries[j]) {
			entries[j] = x
		}
	}
	for i, row := range rows {
		rows[i], entries = entries[:len(row)], entries[len(row):]
	}
	return &StateSpace[T]{A: rows[:n], C: rows[n:][:len(m.C)], B: rows[len(rows)-2], D: rows[len(rows)-1]}
}

// withStateSpace runs f on a model's exact numerators and denominator.
func withStateSpace[T Number](m *StateSpace[T], mostOutputs int, opts *Options, has features, f func(*transfer[T]) error) (err error) {
	s := borrow[T]()
	defer s.giveBack()
	st, err := s.start(4, opts, has, func([][]float64, Basis) error { return m.validate(mostOutputs) })
	if err != nil {
		return err
	}
	defer s.end(&err)
	t := &transfer[T]{state: st, model: m, verdict: certain}
	st.pose([][]T{slices.Concat(m.A...), m.B, slices.Concat(m.C...), m.D})
	t.isExact = st.isExact(st.given...)
	// The steps of the call may report verdicts of their own.
	verdict, warning := st.options.Verdict, st.options.Warning
	st.options.Verdict, st.options.Warning = &t.verdict, &t.warning
	t.polys = exact.Transfer(&st.exact, m.A, m.B, m.C, m.D)
	if err = f(t); err == nil {
		st.options.Verdict, st.options.Warning = verdict, warning
		st.report(t.verdict, t.warning)
	}
	return err
}

var stateSpaceFeatures = features{autoTol: true, exact: true, time: true, report: true}

// CancelStateSpace returns a numerator for each output, and last their least common
// denominator, which is monic. An output that is zero has the numerator [0].
//
// With no Tol it also removes what rounding left in inexact matrices. Those are zeros near
// infinity, and modes that coincide with a zero of every output. They are told from the exact
// zeros and poles, so it declines nothing. A Tol is taken literally, on the rounded coefficients.
func CancelStateSpace[T Number](m StateSpace[T], opts *Options) (polys [][]T, err error) {
	err = withStateSpace(&m, MaxPolynomials-1, opts, stateSpaceFeatures, func(t *transfer[T]) (err error) {
		polys, err = t.coefficients()
		return err
	})
	return polys, err
}

// StateSpaceRoots is [CancelStateSpace] for one output, as zeros and poles that were never
// rounded to coefficients. They are sorted as by [Roots]. It takes no number for Tol.
func StateSpaceRoots[T Number](m StateSpace[T], opts *Options) (roots ZPK, err error) {
	if opts.rule() == literal {
		return roots, errorf(ErrTolerance, "a number for tol measures coefficients, and this operation forms none")
	}
	err = withStateSpace(&m, 1, opts, stateSpaceFeatures, func(t *transfer[T]) error {
		if err := t.reduce(); err != nil {
			return err
		}
		t.reportPoles(t.roots.Removed, t.roots.Gap)
		roots = t.onlyOutput()
		return nil
	})
	return roots, err
}

// PartialFractionsStateSpace is [PartialFractions] for one output, from the exact transfer function.
// A mode that is only nearly hidden stays, with a residue near 0. Where rounding has scattered a
// repeated pole of inexact matrices, it comes back whole. A Tol is as in [PartialFractionsZPK].
func PartialFractionsStateSpace[T Number](m StateSpace[T], opts *Options) (e *Expansion[T], err error) {
	err = withStateSpace(&m, 1, opts, features{exact: true, time: true}, func(t *transfer[T]) (err error) {
		if e, err = t.exactExpansion(t.polys, false); err != nil || t.isExact {
			return err
		}
		scatter, poles := t.scatter(t.options.Tol), repeated(e.Poles, e.Multiplicities)
		if t.rule == literal {
			scatter.Rounding = 0
		}
		if slices.Equal(poles, zpk.Gather(&t.ws, poles, nil, scatter)) {
			return nil
		}
		if err := t.findRoots(); err != nil {
			return err
		}
		roots := t.onlyOutput()
		among := roots.Zeros
		if t.rule == literal {
			among = nil
		}
		if roots.Poles = zpk.Gather(&t.ws, poles, among, scatter); !slices.Equal(poles, roots.Poles) {
			e, err = t.expandRoots(roots)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return e, nil
}

// repeated lists each value as often as its multiplicity.
func repeated(values []complex128, multiplicities []int) []complex128 {
	all := []complex128{}
	for i, z := range values {
		all = append(all, slices.Repeat([]complex128{z}, multiplicities[i])...)
	}
	return all
}
