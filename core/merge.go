package core

import (
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/residue"
	"uvgcd/core/internal/scalar"
)

// MergeTo says which pole takes the place of a group that [Options.MergeDistance] makes.
type MergeTo int

const (
	// ToMean takes their mean, counting multiplicities.
	ToMean MergeTo = iota
	// ToMin takes the least, by real and then imaginary part.
	ToMin
	// ToMax takes the greatest.
	ToMax
)

// merged returns the poles once those within the options' MergeDistance are one, or nil if none are.
func (st *state[T]) merged(poles *RootsResult) *RootsResult {
	if st.options.MergeDistance == 0 {
		return nil
	}
	r := *poles
	r.Values, r.Multiplicities = residue.Merge(&st.ws, r.Values, r.Multiplicities, st.options.MergeDistance, residue.Representative(st.options.MergeTo))
	if len(r.Values) == len(poles.Values) {
		return nil
	}
	return &r
}

// expandMerged expands num over the denominator that has merged poles, and the highest
// coefficient of den. Those of real data need no longer come in conjugate pairs.
func (st *state[T]) expandMerged(num, den []T, poles *RootsResult, inverseZ bool) (*Expansion[T], error) {
	top, lead := make([]complex128, len(num)), scalar.Complex(den[len(den)-1])
	for j, c := range num {
		top[j] = scalar.Complex(c)
	}
	atZero := slices.Index(poles.Values, 0)
	if inverseZ && atZero >= 0 { // its factor is 1
		poles.Values, poles.Multiplicities = slices.Delete(poles.Values, atZero, atZero+1), slices.Delete(poles.Multiplicities, atZero, atZero+1)
	}
	bottom, residues := residue.Denominator(&st.ws, poles.Values, poles.Multiplicities), residue.Residues[complex128]
	if inverseZ {
		slices.Reverse(bottom)
		lead, residues = lead/bottom[len(bottom)-1], residue.ResiduesZ
	}
	if inverseZ && atZero >= 0 {
		lead = scalar.Complex(den[0])
	}
	for j := range bottom {
		bottom[j] *= lead
	}
	if !poly.AllFinite(bottom) || bottom[len(bottom)-1] == 0 {
		return nil, errRange()
	}
	return st.expansion(poles, residues(&st.ws, top, lead, poles.Values, poles.Multiplicities), narrowed[T](residue.Quotient(&st.ws, top, bottom)), inverseZ)
}

// narrowed returns complex numbers as Ts, which for float64 are their real parts.
func narrowed[T Number](x []complex128) []T {
	y := make([]T, len(x))
	for j, c := range x {
		y[j] = scalar.New[T](real(c), imag(c))
	}
	return y
}
