package core

import (
	"fmt"
	"slices"

	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/model"
	"uvgcd/core/internal/ratio"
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

// input returns the model as one, with the arrays A, B, C and D.
func (m *StateSpace[T]) input(mostOutputs int) input[T] {
	return input[T]{count: 4, model: func() ([][]T, error) {
		if err := m.validate(mostOutputs); err != nil {
			return nil, err
		}
		return [][]T{slices.Concat(m.A...), m.B, slices.Concat(m.C...), m.D}, nil
	}}
}

func (st *state[T]) transfer(m StateSpace[T]) *model.Transfer[T] {
	return model.New(&st.exact, model.Matrices[T](m), st.precision(), ratio.Time(st.options.Time))
}

// reduce finds a model's roots, and removes what the rounding of inexact matrices left, or under AutoTol their noise.
func (st *state[T]) reduce(t *model.Transfer[T]) Verdict {
	verdict := certain
	if t.FindRoots(); !st.isExact {
		t.Reduce()
	}
	if st.rule == automatic {
		t.ReduceNoise(func(polys [][]T) int {
			found := st.cancelKeepingResponse(polys)
			verdict = Verdict(found.Verdict)
			return len(polys[len(polys)-1]) - len(found.Cofactors[len(polys)-1])
		})
	}
	st.reportPoles(t.Roots.Removed, t.Roots.Gap)
	return verdict
}

var stateSpaceFeatures = features{autoTol: true, exact: true, time: true, report: true}

// CancelStateSpace returns a numerator for each output, and last their least common
// denominator, which is monic. An output that is zero has the numerator [0].
//
// With no Tol it also removes what rounding left in inexact matrices. Those are zeros near
// infinity, and modes that coincide with a zero of every output. They are told from the exact
// zeros and poles, and the response stays. If coefficients in doubles cannot hold it, as under fast sampling,
// there is a Warning. A Tol is taken literally, on the rounded coefficients.
func CancelStateSpace[T Number](m StateSpace[T], opts *Options) (polys [][]T, err error) {
	return call(pooled[T](), m.input(MaxPolynomials-1), opts, stateSpaceFeatures, func(st *state[T]) (polys [][]T, err error) {
		t := st.transfer(m)
		if st.rule == literal {
			return st.cancelInexact(exact.RoundedRatios[T](&st.exact, t.Polys))
		}
		verdict, warning, holds := certain, Warning{}, true
		if st.isExact {
			polys = t.Coefficients()
			st.reportPoles(nil, 0)
			st.optionally(func() { t.FindRoots(); holds = t.Holds(polys) }) // the roots may be out of range
		} else {
			verdict = st.reduce(t)
			polys = t.Coefficients()
			holds = t.Holds(polys)
		}
		if !holds {
			verdict.Clear, warning.Message = false, notHeld
		}
		st.report(verdict, warning)
		return polys, nil
	})
}

// StateSpaceRoots is [CancelStateSpace] for one output, as zeros and poles that were never
// rounded to coefficients. They are sorted as by [Roots]. It takes no number for Tol.
func StateSpaceRoots[T Number](m StateSpace[T], opts *Options) (roots ZPK, err error) {
	if opts.rule() == literal {
		return roots, errorf(ErrTolerance, "a number for tol measures coefficients, and this operation forms none")
	}
	return call(pooled[T](), m.input(1), opts, stateSpaceFeatures, func(st *state[T]) (ZPK, error) {
		t := st.transfer(m)
		st.report(st.reduce(t), Warning{})
		return ZPK{sortedRoots(t.Roots.Zeros[0]), sortedRoots(t.Roots.Poles), t.Roots.Gains[0]}, nil
	})
}

// PartialFractionsStateSpace is [PartialFractions] for one output, from the exact transfer function.
// A mode that is only nearly hidden stays, with a residue near 0. Where rounding has scattered a
// repeated pole of inexact matrices, it comes back whole. A Tol is as in [PartialFractionsZPK].
func PartialFractionsStateSpace[T Number](m StateSpace[T], opts *Options) (e *Expansion[T], err error) {
	return call(pooled[T](), m.input(1), opts, features{exact: true, time: true}, func(st *state[T]) (*Expansion[T], error) {
		t := st.transfer(m)
		e := t.Expand()
		if !st.isExact {
			e = t.Gather(e, st.options.Tol, st.rule == literal)
		}
		return st.expansion(e, certain)
	})
}
