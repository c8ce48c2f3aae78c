package core

import (
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/residue"
)

// Expansion is num/den = Polynomial + Σ_i Σ_j Residues[i][j] / (x - Poles[i])^(j+1).
type Expansion[T Number] struct {
	Poles          []complex128 // as the Values of Roots
	Multiplicities []int
	Residues       [][]complex128
	Polynomial     []T // [0] for a proper ratio
	Verdict            // on the poles
}

// PartialFractions expands num/den. The poles are the Roots of den within the
// tolerance. A factor that num shares stays a pole, with a residue near 0; to
// remove it, Cancel first.
func PartialFractions[T Number](num, den []T, opts *Options) (*Expansion[T], error) {
	s := borrow[T]()
	defer s.giveBack()
	return s.PartialFractions(num, den, opts)
}

// PartialFractions is the function [PartialFractions] in the Solver's workspace.
func (s *Solver[T]) PartialFractions(num, den []T, opts *Options) (e *Expansion[T], err error) {
	st, err := s.begin([][]T{num, den}, 2, opts, features{})
	if err != nil {
		return nil, err
	}
	defer s.end(&err)
	if isZero(den) {
		return nil, errZeroDenominator()
	}
	num, den = poly.Trim(num), poly.Trim(den)
	poles := st.roots(den)
	residues := residue.Residues(&st.ws, num, den[len(den)-1], poles.Values, poles.Multiplicities)
	quotient := residue.Quotient(&st.ws, num, den)
	finite := poly.AllFinite(quotient)
	for _, row := range residues {
		finite = finite && poly.AllFinite(row)
	}
	if !finite {
		return nil, errRange()
	}
	return &Expansion[T]{poles.Values, poles.Multiplicities, residues, quotient, poles.Verdict}, nil
}
