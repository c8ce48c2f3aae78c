package core

import (
	"math"
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/ratio"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/zpk"
)

// A transfer is the transfer functions of a state-space model, on their way to lowest terms.
type transfer[T Number] struct {
	*state[T]
	model   *StateSpace[T]
	isExact bool
	polys   []exact.Poly // the exact numerators and denominator
	verdict clarity.Verdict

	// Once the roots are found, these have an entry for each output that is not zero.
	outputs []int
	roots   zpk.Model
}

// coefficients returns the numerators and the denominator in lowest terms.
func (t *transfer[T]) coefficients() ([][]T, error) {
	if t.rule == literal {
		polys, err := t.roundedRatios(t.polys)
		if err != nil {
			return nil, err
		}
		return t.cancel(polys)
	}
	if t.isExact {
		return t.roundedRatios(t.polys)
	}
	if err := t.reduce(); err != nil {
		return nil, err
	}
	isWhole := len(t.roots.Poles) == t.polys[len(t.model.C)].Degree()
	for i, output := range t.outputs {
		isWhole = isWhole && len(t.roots.Zeros[i]) == t.polys[output].Degree()
	}
	if isWhole {
		return t.roundedRatios(t.polys)
	}
	polys, fit := t.multipliedOut()
	if !fit {
		return nil, errExactRange("the exact result")
	}
	return polys, nil
}

// single returns the roots of the one output.
func (t *transfer[T]) single() ZPK {
	if len(t.outputs) == 0 {
		return ZPK{Zeros: []complex128{}, Poles: []complex128{}}
	}
	slices.SortFunc(t.roots.Zeros[0], aberth.Compare)
	slices.SortFunc(t.roots.Poles, aberth.Compare)
	return ZPK{t.roots.Zeros[0], t.roots.Poles, t.roots.Gains[0]}
}

// findRoots sets the exact zeros and poles, each sorted by size.
func (t *transfer[T]) findRoots() error {
	for i, f := range t.polys {
		if f.IsZero() {
			continue
		}
		found, err := t.listRoots(exact.Roots(&t.exact, f, false))
		if err != nil {
			return err
		}
		roots := repeated(found.Values, found.Multiplicities)
		zpk.BySize(roots)
		if i == len(t.model.C) {
			t.roots.Poles = roots
			break
		}
		gain, err := t.rounded(f.Lowered(f.Degree()))
		if err != nil {
			return err
		}
		t.outputs = append(t.outputs, i)
		t.roots.Gains, t.roots.Zeros = append(t.roots.Gains, scalar.Complex(gain[0])), append(t.roots.Zeros, roots)
	}
	return nil
}

// multipliedOut returns the polynomials that have the roots, if they fit in doubles.
func (t *transfer[T]) multipliedOut() (polys [][]T, fit bool) {
	den, fit := zpk.Expand[T](&t.ws, t.roots.Poles, 1)
	for range t.model.C {
		polys = append(polys, []T{0})
	}
	for i, output := range t.outputs {
		num, fits := zpk.Expand(&t.ws, t.roots.Zeros[i], narrowed[T](t.roots.Gains)[i])
		polys[output], fit = num, fit && fits
	}
	return append(polys, den), fit
}

// reduce finds the roots, and removes those that the rounding of inexact matrices made or parted.
func (t *transfer[T]) reduce() error {
	if err := t.findRoots(); err != nil || t.isExact || len(t.roots.Poles) == 0 {
		return err
	}
	precision, largest := clarity.Of(t.options.Single), scalar.Abs(t.roots.Poles[len(t.roots.Poles)-1])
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

// cancelsAny reports whether a pole is within reach of the zeros.
func (t *transfer[T]) cancelsAny(reach zpk.Reach) bool {
	return len(t.roots.Cancel(&t.ws, reach, math.MaxInt).Poles) < len(t.roots.Poles)
}

// cancelWithinRounding looks at the poles that lie within some gap of the zeros. Rounding parts
// ill-conditioned roots, such as those of a companion form, by far more than its own size. So it moves every
// entry by the errors of a short computation, and cancels where that changes the given response more than cancelling does.
func (t *transfer[T]) cancelWithinRounding(given zpk.Model, widest float64) error {
	reach := zpk.Reach{Gap: func(complex128) float64 { return widest }, Scatter: t.scatter(ratio.AllowedChange)}
	if !t.cancelsAny(reach) {
		return nil
	}
	m := t.model.moved(clarity.Of(t.options.Single).Computed())
	moved := transfer[T]{state: t.state, model: m, polys: exact.Transfer(&t.exact, m.A, m.B, m.C, m.D)}
	if err := moved.findRoots(); err != nil || !slices.Equal(moved.outputs, t.outputs) {
		return err
	}
	reach.Gap = func(pole complex128) float64 { return min(widest, given.Explained(&t.ws, moved.roots, pole)) }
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
			far, atOrigin[i] = ratio.CountDust(polys[output], polys[len(m.C)], t.options.Single)
		}
		kept := len(zeros) - far
		if m.D[output] == 0 {
			most := order - 1 - zpk.VanishingMarkov(&t.ws, m.A, m.B, m.C[output], clarity.Of(t.options.Single).Computed(), order-1)
			for most < kept && !zpk.AreNegligible(zeros[most:], largest) {
				most++
			}
			kept = min(kept, most)
		}
		t.dropZeros(i, kept)
		atOrigin[i] = min(atOrigin[i], kept)
	}
	if fit && slices.Min(atOrigin) > 0 {
		_, poles := ratio.CountDust(polys[len(m.C)], polys[len(m.C)], t.options.Single)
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
