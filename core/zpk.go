package core

import (
	"fmt"
	"math"
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/ratio"
	"uvgcd/core/internal/residue"
	"uvgcd/core/internal/scalar"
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

// withZPK runs f on a Solver, once the model is checked.
func withZPK(m *ZPK, opts *Options, has features, f func(*state[complex128]) error) (err error) {
	s := borrow[complex128]()
	defer s.giveBack()
	st, err := s.start(2, opts, has, func([][]float64, Basis) error { return m.validate() })
	if err != nil {
		return err
	}
	defer s.end(&err)
	st.pose([][]complex128{m.Zeros, m.Poles})
	const bytesPerRoot = 256
	st.ws.Hold(bytesPerRoot * int64(len(m.Zeros)+len(m.Poles)))
	return f(st)
}

// CancelZPK returns the model without the zeros and poles that coincide. Here Tol is a
// distance between roots, relative to the pole's modulus. It is 1e-10 by default, 1e-6 where
// Single is set, and 0 under AsExact. Roots that take no part keep their bits and their
// order, and a real model stays real. A gain of 0 leaves no roots.
//
// An eigenvalue routine scatters a repeated root. Such a cluster cancels by its mean, where
// that keeps the response on the axis of the options' Time, and what is left of it lies at that mean.
func CancelZPK(m ZPK, opts *Options) (reduced ZPK, err error) {
	err = withZPK(&m, opts, features{exact: true, time: true, report: true}, func(st *state[complex128]) error {
		reduced = ZPK{[]complex128{}, []complex128{}, m.Gain}
		left := zpk.Model{Removed: m.Poles}
		if m.Gain != 0 {
			left = zpk.Model{Gains: []complex128{m.Gain}, Zeros: [][]complex128{m.Zeros}, Poles: m.Poles}.Cancel(&st.ws, st.reachOfRoots(), math.MaxInt)
			reduced.Zeros, reduced.Poles = left.Zeros[0], left.Poles
		}
		st.reportPoles(left.Removed, left.Gap)
		st.conclude(&Verdict{Clear: true}, commonFactor)
		return nil
	})
	return reduced, err
}

// reachOfRoots says which zeros of a ZPK coincide with a pole.
func (st *state[T]) reachOfRoots() zpk.Reach {
	precision, time := st.precision(), ratio.Time(st.options.Time)
	reach := zpk.Reach{Scatter: zpk.Scatter{Tol: precision.Reach, Change: ratio.AllowedChange, Time: time, Rounding: precision.Eps}}
	if st.rule == literal || st.options.Exactness == AsExact {
		tol := st.options.Tol
		if st.rule != literal {
			tol = 0
		}
		reach.Scatter.Tol, reach.Gap = min(precision.Reach, tol), func(pole complex128) float64 { return tol * scalar.Abs(pole) }
		return reach
	}
	reach.Gap = func(pole complex128) float64 {
		gap, slowness := precision.Reach*scalar.Abs(pole), scalar.Abs(pole-1)
		if time != ratio.Continuous && slowness > gap { // the gain at z = 1 is finite, and must stay
			gap = min(gap, ratio.AllowedChange*slowness+precision.Computed())
		}
		return gap
	}
	return reach
}

// PartialFractionsZPK is [PartialFractions] from the roots themselves. Equal poles are one pole.
// So are those whose product lies within Tol of a power, if Tol is set. A real model
// gets a real Polynomial, and real or conjugate residues.
func PartialFractionsZPK(m ZPK, opts *Options) (e *Expansion[complex128], err error) {
	err = withZPK(&m, opts, features{exact: true, time: true}, func(st *state[complex128]) (err error) {
		if st.rule == literal {
			m.Poles = zpk.Gather(&st.ws, m.Poles, nil, zpk.Scatter{Tol: st.options.Tol})
		}
		e, err = st.expandRoots(m)
		return err
	})
	return e, err
}

// expandRoots expands a model, which for a real T is real.
func (st *state[T]) expandRoots(m ZPK) (*Expansion[T], error) {
	poles := &RootsResult{Verdict: certain}
	for _, pole := range slices.SortedFunc(slices.Values(m.Poles), aberth.Compare) {
		if last := len(poles.Values) - 1; last >= 0 && poles.Values[last] == pole {
			poles.Multiplicities[last]++
		} else {
			poles.Values, poles.Multiplicities = append(poles.Values, pole+0), append(poles.Multiplicities, 1)
		}
	}
	if imag(m.Gain) == 0 && zpk.IsReal(m.Zeros, m.Poles) {
		residues, quotient := residue.FromRoots(&st.ws, m.Zeros, real(m.Gain), poles.Values, poles.Multiplicities)
		polynomial := make([]T, len(quotient))
		for j, c := range quotient {
			polynomial[j] = scalar.New[T](c, 0)
		}
		return st.expansion(poles, residues, polynomial, false)
	}
	residues, quotient := residue.FromRoots(&st.ws, m.Zeros, m.Gain, poles.Values, poles.Multiplicities)
	return st.expansion(poles, residues, narrowed[T](quotient), false)
}
