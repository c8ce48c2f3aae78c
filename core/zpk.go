package core

import (
	"fmt"
	"math"

	"uvgcd/core/internal/ratio"
	"uvgcd/core/internal/residue"
	"uvgcd/core/internal/zpk"
)

// MaxRoots is the most zeros, and the most poles, of a [ZPK].
const MaxRoots = 100_000

// A ZPK is the model Gain·∏(x - Zeros[i]) / ∏(x - Poles[i]). A repeated root is listed as often as it
// occurs. The model is real if its gain is, and its roots come in exactly conjugate pairs.
type ZPK struct {
	Zeros, Poles []complex128
	Gain         complex128
}

func (m *ZPK) validate() error {
	for i, roots := range [][]complex128{m.Zeros, m.Poles} {
		name := [...]string{"zeros", "poles"}[i]
		if len(roots) > MaxRoots {
			return errorf(ErrTooLarge, "there are %d %s, and the limit is %d", len(roots), name, MaxRoots)
		}
		if at, fault := firstNotFinite(roots); at >= 0 {
			return errEntry(fmt.Sprintf("%s[%d]", name, at), i, at, fault)
		}
	}
	if at, fault := firstNotFinite([]complex128{m.Gain}); at >= 0 {
		return errEntry("the gain", 2, -1, fault)
	}
	return nil
}

// callZPK is call for a model, whose arrays are its zeros and its poles.
func callZPK[R any](m *ZPK, opts *Options, has features, operation func(*state[complex128]) (R, error)) (R, error) {
	in := input[complex128]{count: 2, model: func() ([][]complex128, error) { return [][]complex128{m.Zeros, m.Poles}, m.validate() }}
	return call(pooled[complex128](), in, opts, has, func(st *state[complex128]) (R, error) {
		const bytesPerRoot = 256
		st.ws.Hold(bytesPerRoot * int64(len(m.Zeros)+len(m.Poles)))
		return operation(st)
	})
}

// CancelZPK returns the model without the zeros and poles that coincide. Here Tol is a
// distance between roots, relative to the pole's modulus. It is 1e-10 by default, 1e-6 where
// Single is set, and 0 under AsExact. Roots that take no part keep their bits and their
// order, and a real model stays real. A gain of 0 leaves no roots.
//
// An eigenvalue routine scatters a repeated root. Such a cluster cancels by its mean, where
// that keeps the response on the axis of the options' Time, and what is left of it lies at that mean.
func CancelZPK(m ZPK, opts *Options) (reduced ZPK, err error) {
	return callZPK(&m, opts, features{exact: true, time: true, report: true}, func(st *state[complex128]) (ZPK, error) {
		left := zpk.Model{Zeros: [][]complex128{{}}, Poles: []complex128{}, Removed: m.Poles}
		if m.Gain != 0 {
			left = zpk.Model{Gains: []complex128{m.Gain}, Zeros: [][]complex128{m.Zeros}, Poles: m.Poles}.Cancel(&st.ws, st.reachOfRoots(), math.MaxInt)
		}
		st.reportPoles(left.Removed, left.Gap)
		st.conclude(&Verdict{Clear: true}, commonFactor)
		return ZPK{left.Zeros[0], left.Poles, m.Gain}, nil
	})
}

// reachOfRoots says which zeros of a ZPK coincide with a pole.
func (st *state[T]) reachOfRoots() zpk.Reach {
	precision, axis := st.precision(), ratio.Time(st.options.Time)
	switch {
	case st.rule == literal:
		return zpk.Within(st.options.Tol, precision, axis)
	case st.options.Exactness == AsExact:
		return zpk.Within(0, precision, axis)
	}
	return zpk.WithinRounding(precision, axis)
}

// PartialFractionsZPK is [PartialFractions] from the roots themselves. Equal poles are one pole.
// So are those whose product lies within Tol of a power, if Tol is set. A real model
// gets a real Polynomial, and real or conjugate residues.
func PartialFractionsZPK(m ZPK, opts *Options) (e *Expansion[complex128], err error) {
	return callZPK(&m, opts, features{exact: true, time: true}, func(st *state[complex128]) (*Expansion[complex128], error) {
		if st.rule == literal {
			m.Poles = zpk.Gather(&st.ws, m.Poles, nil, zpk.Scatter{Tol: st.options.Tol})
		}
		return st.expansion(residue.FromRoots[complex128](&st.ws, m.Zeros, m.Poles, m.Gain), certain)
	})
}
