package core

import (
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/zpk"
)

// A transfer is the transfer functions of a state-space model, on their way to lowest terms.
type transfer[T Number] struct {
	*state[T]
	model   *StateSpace[T]
	isExact bool
	polys   []exact.Poly // the exact numerators and denominator
	verdict Verdict
	warning Warning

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
		t.reportPoles(nil, 0)
		return t.roundedRatios(t.polys)
	}
	if err := t.reduce(); err != nil {
		return nil, err
	}
	t.reportPoles(t.roots.Removed, t.roots.Gap)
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

// onlyOutput returns the roots of the one output.
func (t *transfer[T]) onlyOutput() ZPK {
	if len(t.outputs) == 0 {
		return ZPK{Zeros: []complex128{}, Poles: []complex128{}}
	}
	slices.SortFunc(t.roots.Zeros[0], aberth.Compare)
	slices.SortFunc(t.roots.Poles, aberth.Compare)
	return ZPK{t.roots.Zeros[0], t.roots.Poles, t.roots.Gains[0]}
}

// findRoots sets the exact zeros and poles, each sorted by size.
func (t *transfer[T]) findRoots() error {
	t.outputs, t.roots = nil, zpk.Model{}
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
