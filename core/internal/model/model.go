// Package model reduces a state-space model. Its transfer functions are found exactly, and all
// that follows works on their zeros and poles. Each step proposes to remove something that the
// rounding of the matrices left, and one comparison with the given response accepts or refuses it.
package model

import (
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/ratio"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
	"uvgcd/core/internal/zpk"
)

// Matrices is x′ = A·x + B·u, y = C·x + D·u with one input. It converts from core.StateSpace.
type Matrices[T scalar.Number] struct {
	A [][]T
	B []T
	C [][]T
	D []T
}

// A Transfer is a model's transfer functions.
type Transfer[T scalar.Number] struct {
	Polys []exact.Poly // the exact numerators, and last their least common denominator
	// Roots is set by FindRoots, and reduced by the methods after it. An output that is zero has no zeros, and the gain 0.
	Roots zpk.Model

	space     *exact.Space
	ws        *work.Space
	matrices  Matrices[T]
	precision clarity.Precision
	time      ratio.Time
	given     zpk.Model
	moved     *zpk.Model // once it is needed
}

// New finds a model's exact transfer functions.
func New[T scalar.Number](space *exact.Space, m Matrices[T], precision clarity.Precision, time ratio.Time) *Transfer[T] {
	return &Transfer[T]{Polys: exact.Transfer(space, m.A, m.B, m.C, m.D), space: space, ws: space.Space, matrices: m, precision: precision, time: time}
}

// FindRoots sets Roots to the exact zeros and poles, each sorted by size.
func (t *Transfer[T]) FindRoots() {
	t.given = rootsOf(t.space, t.Polys)
	t.Roots = t.given
}

func rootsOf(space *exact.Space, polys []exact.Poly) (m zpk.Model) {
	list := func(f exact.Poly) []complex128 {
		roots := []complex128{}
		if !f.IsZero() {
			roots = exact.Listed(exact.Roots(space, f, false))
		}
		zpk.BySize(roots)
		return roots
	}
	last := len(polys) - 1
	m.Poles, m.Gains = list(polys[last]), make([]complex128, last)
	for i, f := range polys[:last] {
		if m.Zeros = append(m.Zeros, list(f)); !f.IsZero() {
			m.Gains[i] = exact.Rounded[complex128](space, f.Lowered(f.Degree()))[0]
		}
	}
	return m
}

// perturbed returns the roots once every entry is moved by the errors of a short computation, in no
// pattern. What that changes, the matrices do not determine.
func (t *Transfer[T]) perturbed() *zpk.Model {
	if t.moved != nil {
		return t.moved
	}
	m := &t.matrices
	n, rows := len(m.A), slices.Concat(m.A, m.C, [][]T{m.B, m.D})
	given := slices.Concat(rows...)
	entries := make([]T, len(given))
	poly.Scatter(entries)
	for j, x := range given {
		if entries[j] = x + x*scalar.Scale(entries[j], t.precision.Computed()); !scalar.IsFinite(entries[j]) {
			entries[j] = x
		}
	}
	for i, row := range rows {
		rows[i], entries = entries[:len(row)], entries[len(row):]
	}
	moved := rootsOf(t.space, exact.Transfer(t.space, rows[:n], rows[len(rows)-2], rows[n:][:len(m.C)], rows[len(rows)-1]))
	t.moved = &moved
	return t.moved
}

// Reduce removes what the rounding of inexact matrices has made or parted.
func (t *Transfer[T]) Reduce() {
	if t.silence(); len(t.Roots.Poles) == 0 {
		return
	}
	largest := scalar.Abs(t.Roots.Poles[len(t.Roots.Poles)-1])
	t.propose(t.withoutFarZeros(largest), ratio.AllowedChange)
	t.propose(t.withRootsAtOrigin(largest).Cancel(t.ws, zpk.Reach{Gap: func(complex128) float64 { return 0 }}, math.MaxInt), ratio.AllowedChange)

	// Sampling takes s = 0 to z = 1, where a root is only as accurate as the matrix's entries.
	coinciding := t.reach(t.precision.Reach, func(pole complex128) float64 {
		if t.time == ratio.Continuous {
			return t.precision.Reach * scalar.Abs(pole)
		}
		return t.precision.Reach*min(scalar.Abs(pole), scalar.Abs(pole-1)) + t.precision.Computed()*min(largest, 1)
	})
	t.propose(t.Roots.Cancel(t.ws, coinciding, math.MaxInt), ratio.AllowedChange)

	// Rounding parts ill-conditioned roots, such as those of a companion form, by far more than its own size.
	widest := ratio.AllowedChange * largest
	if near := t.reach(ratio.AllowedChange, func(complex128) float64 { return widest }); t.cancelsAny(near) {
		near.Gap = func(pole complex128) float64 { return min(widest, t.given.Explained(t.ws, *t.perturbed(), pole)) }
		t.propose(t.Roots.Cancel(t.ws, near, math.MaxInt), ratio.AllowedChange)
	}
}

// ReduceNoise cancels the nearest poles and zeros of noisy matrices, as many as count finds in the coefficients.
func (t *Transfer[T]) ReduceNoise(count func(polys [][]T) int) {
	near := t.reach(ratio.MostForNoise, func(pole complex128) float64 { return ratio.MostForNoise * t.time.Distance(pole) })
	near.Scatter.Change = ratio.MostForNoise
	if polys, fit := t.multipliedOut(); fit && t.cancelsAny(near) {
		most := count(polys)
		t.propose(t.Roots.Cancel(t.ws, near, most), float64(most)*ratio.MostForNoise)
	}
}

// scatter admits the repeated roots within a distance that keep the response, or that rounding the matrices has scattered.
func (t *Transfer[T]) scatter(tol float64) zpk.Scatter {
	return zpk.Scatter{Tol: tol, Change: ratio.AllowedChange, Time: t.time, Perturbed: t.perturbed}
}

func (t *Transfer[T]) reach(tol float64, gap func(pole complex128) float64) zpk.Reach {
	return zpk.Reach{Gap: gap, Scatter: t.scatter(tol)}
}

func (t *Transfer[T]) cancelsAny(reach zpk.Reach) bool {
	return len(t.Roots.Cancel(t.ws, reach, math.MaxInt).Poles) < len(t.Roots.Poles)
}

// propose takes a model of fewer roots if its response is the given one, to within some share.
func (t *Transfer[T]) propose(m zpk.Model, allowed float64) {
	if m.Count() < t.Roots.Count() && t.isGiven(allowed, func(output int, points []complex128) []complex128 { return m.LogResponse(t.ws, output, points) }) {
		t.Roots = m
	}
}

// IsReduced reports whether any root has gone since FindRoots, or since an output was found to be zero.
func (t *Transfer[T]) IsReduced() bool { return t.Roots.Count() < t.given.Count() }

// Coefficients returns the numerators and the denominator that have the Roots.
func (t *Transfer[T]) Coefficients() [][]T {
	if !t.IsReduced() {
		return exact.RoundedRatios[T](t.space, t.Polys)
	}
	polys, fit := t.multipliedOut()
	if !fit {
		exact.OutOfRange("the exact result")
	}
	return polys
}

func (t *Transfer[T]) multipliedOut() (polys [][]T, fit bool) {
	den, fit := zpk.Expand[T](t.ws, t.Roots.Poles, 1)
	for i, gain := range t.Roots.Gains {
		num, fits := []T{0}, true
		if gain != 0 {
			num, fits = zpk.Expand(t.ws, t.Roots.Zeros[i], scalar.New[T](real(gain), imag(gain)))
		}
		polys, fit = append(polys, num), fit && fits
	}
	return append(polys, den), fit
}
