package core

import (
	"slices"

	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/residue"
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
	parts := residue.Expansion[T]{Poles: e.Poles, Residues: e.Residues, Polynomial: e.Polynomial, InverseZ: e.InverseZ}
	return parts.At(x)
}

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

// PartialFractions expands num/den. The poles are the Roots of den within the
// tolerance. A factor that num shares stays a pole, with a residue near 0; to
// remove it, Cancel first.
func PartialFractions[T Number](num, den []T, opts *Options) (*Expansion[T], error) {
	return pooled[T]().PartialFractions(num, den, opts)
}

// PartialFractionsRational is [PartialFractions] for Rationals.
func PartialFractionsRational[T Number](num, den Rational[T], opts *Options) (*Expansion[T], error) {
	return pooled[T]().expand(rationals(num, den), opts, false)
}

// PartialFractions is the function [PartialFractions] in the Solver's workspace.
func (s *Solver[T]) PartialFractions(num, den []T, opts *Options) (*Expansion[T], error) {
	return s.expand(doubles(num, den), opts, false)
}

// PartialFractionsZ is [PartialFractions] for a digital filter b/a, where b[j] and
// a[j] multiply z^-j. The poles are in z, and the Expansion has InverseZ set.
// Zeros that lead b are delays, and a may not have more of them than b.
func PartialFractionsZ[T Number](b, a []T, opts *Options) (*Expansion[T], error) {
	return pooled[T]().PartialFractionsZ(b, a, opts)
}

// PartialFractionsZRational is [PartialFractionsZ] for Rationals.
func PartialFractionsZRational[T Number](b, a Rational[T], opts *Options) (*Expansion[T], error) {
	return pooled[T]().expand(rationals(b, a), opts, true)
}

// PartialFractionsZ is the function [PartialFractionsZ] in the Solver's workspace.
func (s *Solver[T]) PartialFractionsZ(b, a []T, opts *Options) (*Expansion[T], error) {
	return s.expand(doubles(b, a), opts, true)
}

func (s *Solver[T]) expand(in input[T], opts *Options, inverseZ bool) (*Expansion[T], error) {
	return call(s, in, opts, expansionFeatures, func(st *state[T]) (*Expansion[T], error) {
		if err := st.checkDenominator(); err != nil {
			return nil, err
		}
		delay := st.lowest(1)
		if inverseZ && st.lowest(0) < delay {
			return nil, errorAt(ErrZero, 1, 0, "is zero, so the filter is not causal and has no expansion in powers of 1/z")
		}
		merging := residue.Merging{Distance: st.options.MergeDistance, To: residue.Representative(st.options.MergeTo)}
		if st.isExact {
			pair := st.exactly()
			return st.expansion(exact.Expand[T](&st.exact, pair[0], pair[1], inverseZ, merging), certain)
		}
		num, den := poly.Trim(st.given[0]), poly.Trim(st.given[1])
		inX := den
		if inverseZ {
			num, den, inX = num[min(delay, len(num)):], den[delay:], slices.Clone(den[delay:])
			slices.Reverse(inX)
		}
		poles := st.rootsOfGiven([][]T{inX}, 1).clone()
		e := residue.Expansion[T]{Poles: poles.Values, Multiplicities: poles.Multiplicities, InverseZ: inverseZ}
		e.Merge(&st.ws, merging)
		e.Fill(&st.ws, num, den)
		return st.expansion(e, poles.Verdict)
	})
}

// expansion makes one the outcome of the call, if it is in range.
func (st *state[T]) expansion(e residue.Expansion[T], verdict Verdict) (*Expansion[T], error) {
	if !poly.AllFinite(e.Polynomial) || slices.ContainsFunc(e.Residues, func(row []complex128) bool { return !poly.AllFinite(row) }) {
		return nil, errorf(ErrRange, "%v", problem.ErrRange)
	}
	warning := st.conclude(&verdict, multipleRoots)
	return &Expansion[T]{e.Poles, e.Multiplicities, e.Residues, e.Polynomial, verdict, e.InverseZ, warning}, nil
}
