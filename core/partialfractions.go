package core

import (
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/residue"
	"uvgcd/core/internal/scalar"
)

// Expansion is a ratio in partial fractions:
//
//	Σ_j Polynomial[j]·x^j + Σ_i Σ_j Residues[i][j] / (x - Poles[i])^(j+1),
//
// or, if InverseZ is set,
//
//	Σ_j Polynomial[j]·z^-j + Σ_i Σ_j Residues[i][j] / (1 - Poles[i]/z)^(j+1).
type Expansion[T Number] struct {
	Poles          []complex128 // as the Values of Roots
	Multiplicities []int
	Residues       [][]complex128
	Polynomial     []T // [0] for a proper ratio
	Verdict            // on the poles
	InverseZ       bool
	Warning        Warning
}

// At returns the expansion's value at x, which is z itself if InverseZ is set. The
// value is infinite at a pole, unless that pole's residues are all 0.
func (e *Expansion[T]) At(x complex128) complex128 {
	variable := x
	if e.InverseZ {
		variable = 1 / x
	}
	sum := residue.Series(e.Polynomial, variable)
	for i, pole := range e.Poles[:min(len(e.Poles), len(e.Residues))] {
		t := 1 / (x - pole)
		if e.InverseZ && cmplx.IsInf(x) {
			t = 1
		} else if e.InverseZ {
			t = x / (x - pole) // the difference is exact near the pole, and 1 - pole/x is not
		}
		if row := poly.Trim(e.Residues[i]); len(row) > 0 && x == pole {
			return complex(math.Inf(1), 0)
		} else if len(row) > 0 {
			sum += t * residue.Series(row, t)
		}
	}
	if !scalar.IsComplex[T]() && imag(x) == 0 {
		return complex(real(sum), 0)
	}
	return sum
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
	st, err := s.begin([][]T{num, den}, 2, opts, expansionFeatures)
	if err != nil {
		return nil, err
	}
	defer s.end(&err)
	if st.isExact(num, den) {
		return st.exactExpansion(st.lift([][]T{num, den}), false)
	}
	if isZero(den) {
		return nil, errZeroDenominator(1)
	}
	num, den = poly.Trim(num), poly.Trim(den)
	poles := st.rootsOfGiven([][]T{den}, 1).clone()
	if merged := st.merged(poles); merged != nil {
		return st.expandMerged(num, den, merged, false)
	}
	residues := residue.Residues(&st.ws, num, den[len(den)-1], poles.Values, poles.Multiplicities)
	return st.expansion(poles, residues, residue.Quotient(&st.ws, num, den), false)
}

// PartialFractionsZ is [PartialFractions] for a digital filter b/a, where b[j] and
// a[j] multiply z^-j. The poles are in z, and the Expansion has InverseZ set.
// Zeros that lead b are delays, and a may not have more of them than b.
func PartialFractionsZ[T Number](b, a []T, opts *Options) (*Expansion[T], error) {
	s := borrow[T]()
	defer s.giveBack()
	return s.PartialFractionsZ(b, a, opts)
}

// PartialFractionsZ is the function [PartialFractionsZ] in the Solver's workspace.
func (s *Solver[T]) PartialFractionsZ(b, a []T, opts *Options) (e *Expansion[T], err error) {
	st, err := s.begin([][]T{b, a}, 2, opts, expansionFeatures)
	if err != nil {
		return nil, err
	}
	defer s.end(&err)
	if st.isExact(b, a) {
		return st.exactExpansion(st.lift([][]T{b, a}), true)
	}
	if isZero(a) {
		return nil, errZeroDenominator(1)
	}
	b, a = poly.Trim(b), poly.Trim(a)
	delay := poly.ZeroRoots(a)
	if len(b) > 0 && poly.ZeroRoots(b) < delay {
		return nil, errNotCausal()
	}
	b, a = b[min(delay, len(b)):], a[delay:]
	inZ := slices.Clone(a)
	slices.Reverse(inZ)
	poles := st.rootsOfGiven([][]T{inZ}, 1).clone()
	if merged := st.merged(poles); merged != nil {
		return st.expandMerged(b, a, merged, true)
	}
	residues := residue.ResiduesZ(&st.ws, b, a[0], poles.Values, poles.Multiplicities)
	return st.expansion(poles, residues, residue.Quotient(&st.ws, b, a), true)
}

func errNotCausal() error {
	return errorAt(ErrZero, 1, 0, "is zero, so the filter is not causal and has no expansion in powers of 1/z")
}

// expansion makes the parts the outcome of the call, if they are in range.
func (st *state[T]) expansion(poles *RootsResult, residues [][]complex128, quotient []T, inverseZ bool) (*Expansion[T], error) {
	finite := poly.AllFinite(quotient)
	for _, row := range residues {
		finite = finite && poly.AllFinite(row)
	}
	if !finite {
		return nil, errRange()
	}
	poles.Warning = st.conclude(&poles.Verdict, multipleRoots)
	return &Expansion[T]{poles.Values, poles.Multiplicities, residues, quotient, poles.Verdict, inverseZ, poles.Warning}, nil
}
