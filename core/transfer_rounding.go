package core

import (
	"math"
	"slices"
	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/ratio"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/zpk"
)

// What rounding a model's matrices does to its zeros and poles, and how that is undone.

// reduce finds the roots, and removes those that the rounding of inexact matrices made or parted.
func (t *transfer[T]) reduce() error {
	if err := t.findRoots(); err != nil || t.isExact || len(t.roots.Poles) == 0 {
		return err
	}
	if err := t.silenceRounding(); err != nil || len(t.roots.Poles) == 0 {
		return err
	}
	precision, largest := t.precision(), scalar.Abs(t.roots.Poles[len(t.roots.Poles)-1])
	given := t.roots.Clone()
	t.removeDust(largest)

	// Sampling takes s = 0 to z = 1, where a root is only as accurate as the matrix's entries.
	near := func(pole complex128) float64 {
		if t.options.Time == Continuous {
			return precision.Reach * scalar.Abs(pole)
		}
		return precision.Reach*min(scalar.Abs(pole), scalar.Abs(pole-1)) + precision.Computed()*min(largest, 1)
	}
	t.roots = t.roots.Cancel(&t.ws, zpk.Reach{Gap: near, Scatter: t.scatter(precision.Reach)}, math.MaxInt)

	if err := t.cancelWithinRounding(given, ratio.AllowedChange*largest); err != nil {
		return err
	}
	if t.rule == automatic {
		t.cancelWithinNoise()
	}
	return nil
}

// moved returns the roots once every entry is moved by the errors of a short computation. It
// returns nil if that makes an output zero.
func (t *transfer[T]) moved() (*zpk.Model, error) {
	m := t.model.moved(t.precision().Computed())
	moved := transfer[T]{state: t.state, model: m, polys: exact.Transfer(&t.exact, m.A, m.B, m.C, m.D)}
	if err := moved.findRoots(); err != nil {
		return nil, err
	}
	roots := zpk.Model{Poles: moved.roots.Poles}
	for _, output := range t.outputs {
		i := slices.Index(moved.outputs, output)
		if i < 0 {
			return nil, nil
		}
		roots.Gains, roots.Zeros = append(roots.Gains, moved.roots.Gains[i]), append(roots.Zeros, moved.roots.Zeros[i])
	}
	return &roots, nil
}

// vanishingMarkov counts the first Markov parameters of an output that are rounding errors.
func (t *transfer[T]) vanishingMarkov(output, limit int) int {
	m := t.model
	return zpk.VanishingMarkov(&t.ws, m.A, m.B, m.C[output], t.precision().Computed(), limit)
}

// silenceRounding makes zero of the outputs that are rounding errors throughout. All their Markov
// parameters are, and moving the entries changes their response by more than its size.
func (t *transfer[T]) silenceRounding() (err error) {
	m, order, isChanged := *t.model, len(t.roots.Poles), false
	m.C = slices.Clone(m.C)
	var moved *zpk.Model
	for i, output := range t.outputs {
		if m.D[output] != 0 || t.vanishingMarkov(output, order) < order {
			continue
		}
		if moved == nil {
			moved, err = t.moved()
		}
		if moved == nil {
			return err
		}
		if t.roots.DiffersThroughout(&t.ws, *moved, i) {
			m.C[output], isChanged = make([]T, len(m.A)), true
		}
	}
	if !isChanged {
		return nil
	}
	t.model, t.polys = &m, exact.Transfer(&t.exact, m.A, m.B, m.C, m.D)
	return t.findRoots()
}

// cancelsAny reports whether a pole is within reach of the zeros.
func (t *transfer[T]) cancelsAny(reach zpk.Reach) bool {
	return len(t.roots.Cancel(&t.ws, reach, math.MaxInt).Poles) < len(t.roots.Poles)
}

// cancelWithinRounding looks at the poles that lie within some gap of the zeros. Rounding parts
// ill-conditioned roots, such as those of a companion form, by far more than its own size. So it cancels
// where moving the entries changes the given response more than cancelling does.
func (t *transfer[T]) cancelWithinRounding(given zpk.Model, widest float64) error {
	reach := zpk.Reach{Gap: func(complex128) float64 { return widest }, Scatter: t.scatter(ratio.AllowedChange)}
	if !t.cancelsAny(reach) {
		return nil
	}
	moved, err := t.moved()
	if moved == nil {
		return err
	}
	reach.Gap = func(pole complex128) float64 { return min(widest, given.Explained(&t.ws, *moved, pole)) }
	t.roots = t.roots.Cancel(&t.ws, reach, math.MaxInt)
	return nil
}

// cancelWithinNoise takes as many poles as AutoTol takes from the coefficients, if they can go and keep the response.
func (t *transfer[T]) cancelWithinNoise() {
	reach := zpk.Reach{Scatter: t.scatter(ratio.MostForNoise)}
	reach.Scatter.Change = ratio.MostForNoise
	reach.Gap = func(pole complex128) float64 { return ratio.MostForNoise * reach.Scatter.Time.Distance(pole) }
	polys, fit := t.multipliedOut()
	if !fit || !t.cancelsAny(reach) {
		return
	}
	if reduced, err := t.cancel(polys); err == nil {
		t.roots = t.roots.Cancel(&t.ws, reach, len(t.roots.Poles)+1-len(reduced[len(reduced)-1]))
	}
}

// removeDust drops the zeros near infinity, and puts the roots near 0 there if a pole can then
// cancel. They are those of the coefficients' dust. Zeros also go if the Markov parameters that
// make them are rounding errors, and they change no response up to the largest pole.
func (t *transfer[T]) removeDust(largest float64) {
	polys, fit := t.multipliedOut()
	m, order, atOrigin := t.model, len(t.roots.Poles), make([]int, len(t.outputs))
	for i, output := range t.outputs {
		zeros, far := t.roots.Zeros[i], 0
		if fit {
			far, atOrigin[i] = ratio.CountDust(polys[output], polys[len(m.C)], t.single)
		}
		kept := len(zeros) - far
		if m.D[output] == 0 {
			most := order - 1 - t.vanishingMarkov(output, order-1)
			for most < kept && !zpk.AreNegligible(zeros[most:], largest) {
				most++
			}
			kept = min(kept, most)
		}
		t.dropZeros(i, kept)
		atOrigin[i] = min(atOrigin[i], kept)
	}
	if fit && slices.Min(atOrigin) > 0 {
		_, poles := ratio.CountDust(polys[len(m.C)], polys[len(m.C)], t.single)
		clear(t.roots.Poles[:poles])
		for i, count := range atOrigin {
			clear(t.roots.Zeros[i][:count*min(poles, 1)])
		}
	}
}

// dropZeros keeps an output's smallest zeros and its gain at low frequencies, unless that parts a conjugate pair or overflows.
func (t *transfer[T]) dropZeros(i, kept int) {
	zeros, gain := t.roots.Zeros[i], t.roots.Gains[i]
	for _, z := range zeros[kept:] {
		gain *= -z
	}
	if scalar.IsFinite(gain) && (scalar.IsComplex[T]() || zpk.IsReal(zeros[:kept])) {
		t.roots.Zeros[i], t.roots.Gains[i] = zeros[:kept], scalar.Complex(scalar.New[T](real(gain), imag(gain)))
	}
}
