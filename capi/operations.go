package main

// #include "bridge.h"
import "C"

import (
	"fmt"
	"math"
	"slices"

	"uvgcd/core"
)

// An operation solves a request in one number type and writes the outputs.
type operation[T core.Number] func(*core.Solver[T], [][]T, *request, *C.arguments) error

func dispatch(args *C.arguments, takesDegree bool, onReal operation[float64], onComplex operation[complex128]) C.uvgcd_status {
	return run(args, func(s *solver, args *C.arguments) error {
		if err := s.read(args, takesDegree); err != nil {
			return err
		}
		return s.solve(args, onReal, onComplex)
	})
}

// solve runs the operation for the number type of a request that has been read.
func (s *solver) solve(args *C.arguments, onReal operation[float64], onComplex operation[complex128]) (err error) {
	r := &s.request
	switch {
	case r.realArrays:
		err = onReal(&s.real.solver, r.reals, r, args)
	case r.isReal(r.polys...) && r.isRealText(0, len(r.polys)):
		err = onReal(&s.real.solver, s.realParts(r.polys), r, args)
	default:
		err = onComplex(&s.complex.solver, r.polys, r, args)
	}
	if err == nil {
		s.conclude()
	}
	return err
}

//export goGCD
func goGCD(args *C.arguments) C.uvgcd_status { return dispatch(args, true, gcd, gcd) }

func gcd[T core.Number](s *core.Solver[T], polys [][]T, r *request, args *C.arguments) (err error) {
	var result *core.Result[T]
	switch {
	case r.degree != anyDegree:
		if polys, err = rounded(r, polys); err == nil {
			result, err = s.GCDOfDegree(polys, r.degree, &r.options)
		}
	case r.cText != nil:
		result, err = core.GCDRational(rationals(r, polys), &r.options)
	default:
		result, err = s.GCD(polys, &r.options)
	}
	if err != nil {
		return err
	}
	store(r.array(args.result), 0, r.longest, result.U)
	storeCofactors(r, args, result.Cofactors)
	r.lowerBound = result.LowerBound
	if args.info != nil {
		writeSized(args.info, C.uvgcd_info{
			degree: C.size_t(result.Degree()), distance: C.double(result.Distance), condition: C.double(result.Condition),
			v_count: C.size_t(len(result.Cofactors[0])), w_count: C.size_t(len(result.Cofactors[1])),
			verdict: verdictOf(&result.Verdict, result.LowerBound),
		})
	}
	return nil
}

func storeCofactors[T core.Number](r *request, args *C.arguments, cofactors [][]T) {
	for i, buffer := range view[*C.double](args.cofactors, len(cofactors)) {
		store(r.array(buffer), 0, int(r.counts[i]), cofactors[i])
	}
	counts := view[C.size_t](args.cofactor_counts, len(cofactors))
	for i := range counts {
		counts[i] = C.size_t(len(cofactors[i]))
	}
}

//export goDistances
func goDistances(args *C.arguments) C.uvgcd_status {
	return dispatch(args, false, rounding(distances[float64]), rounding(distances[complex128]))
}

func distances[T core.Number](s *core.Solver[T], polys [][]T, r *request, args *C.arguments) error {
	found, err := s.Distances(polys, &r.options)
	if err == nil {
		copy(view[float64](args.result, len(found)), found)
		set(args.result_count, C.size_t(len(found)))
	}
	return err
}

//export goLCM
func goLCM(args *C.arguments) C.uvgcd_status { return dispatch(args, false, lcm, lcm) }

func lcm[T core.Number](s *core.Solver[T], polys [][]T, r *request, args *C.arguments) (err error) {
	var multiple []T
	if r.cText != nil {
		multiple, err = core.LCMRational(rationals(r, polys), &r.options)
	} else {
		multiple, err = s.LCM(polys, &r.options)
	}
	if err == nil {
		store(r.array(args.result), 0, r.sum, multiple)
		set(args.result_count, C.size_t(len(multiple)))
	}
	return err
}

//export goCancel
func goCancel(args *C.arguments) C.uvgcd_status { return dispatch(args, true, cancel, cancel) }

func cancel[T core.Number](s *core.Solver[T], polys [][]T, r *request, args *C.arguments) (err error) {
	switch {
	case r.degree != anyDegree:
		if polys, err = rounded(r, polys); err == nil {
			polys, err = s.CancelManyDegree(polys, r.degree, &r.options)
		}
	case r.cText != nil:
		polys, err = core.CancelManyRational(rationals(r, polys), &r.options)
	default:
		polys, err = s.CancelMany(polys, &r.options)
	}
	if err == nil {
		storeCofactors(r, args, polys)
	}
	return err
}

//export goConvert
func goConvert(args *C.arguments) C.uvgcd_status {
	return dispatch(args, false, rounding(convert[float64]), rounding(convert[complex128]))
}

func convert[T core.Number](_ *core.Solver[T], polys [][]T, r *request, args *C.arguments) error {
	r.cVerdicts, r.cReport = nil, nil
	g, err := core.Convert(polys[0], r.options.Basis, core.Basis(args.basis), float64(args.shift), float64(args.scale), &r.options)
	if err == nil {
		store(r.array(args.result), 0, len(g), g)
	}
	return err
}

//export goDivide
func goDivide(args *C.arguments) C.uvgcd_status {
	return dispatch(args, false, rounding(divide[float64]), rounding(divide[complex128]))
}

func divide[T core.Number](s *core.Solver[T], polys [][]T, r *request, args *C.arguments) error {
	d, err := s.Divide(polys[0], polys[1], &r.options)
	if err == nil {
		store(r.array(args.result), 0, len(polys[0]), d.Quotient)
		set(args.result_count, C.size_t(len(d.Quotient)))
		set(args.distance, C.double(d.Distance))
	}
	return err
}

//export goDeconvolve
func goDeconvolve(args *C.arguments) C.uvgcd_status {
	return dispatch(args, false, rounding(deconvolve[float64]), rounding(deconvolve[complex128]))
}

func deconvolve[T core.Number](_ *core.Solver[T], polys [][]T, r *request, args *C.arguments) error {
	r.cVerdicts, r.cReport = nil, nil
	quotient, remainder, err := core.Deconvolve(polys[0], polys[1], &r.options)
	if err == nil {
		buffers := view[*C.double](args.cofactors, 2)
		store(r.array(buffers[0]), 0, len(quotient), quotient)
		store(r.array(buffers[1]), 0, len(remainder), remainder)
	}
	return err
}

//export goBezout
func goBezout(args *C.arguments) C.uvgcd_status {
	return dispatch(args, false, rounding(bezout[float64]), rounding(bezout[complex128]))
}

func bezout[T core.Number](s *core.Solver[T], polys [][]T, r *request, args *C.arguments) error {
	var c []T
	if len(polys) > 2 {
		c = polys[2]
	}
	x, y, err := s.Bezout(polys[0], polys[1], c, &r.options)
	if err != nil {
		return err
	}
	buffers, counts := view[*C.double](args.cofactors, 2), view[C.size_t](args.cofactor_counts, 2)
	for i, f := range [][]T{x, y} {
		store(r.array(buffers[i]), 0, r.longest, f)
		counts[i] = C.size_t(len(f))
	}
	return nil
}

//export goRoots
func goRoots(args *C.arguments) C.uvgcd_status { return dispatch(args, false, roots, roots) }

func roots[T core.Number](s *core.Solver[T], polys [][]T, r *request, args *C.arguments) (err error) {
	var found *core.RootsResult
	if r.cText != nil {
		found, err = core.RootsRational(rational(r, 0, polys[0]), &r.options)
	} else {
		found, err = s.Roots(polys[0], &r.options)
	}
	if err == nil {
		storeRoots(args, found.Values, found.Multiplicities)
		set(args.distance, C.double(found.Distance))
		set(args.condition, C.double(found.Condition))
	}
	return err
}

//export goRadii
func goRadii(args *C.arguments) C.uvgcd_status { return dispatch(args, false, radii, radii) }

func radii[T core.Number](_ *core.Solver[T], polys [][]T, r *request, args *C.arguments) error {
	r.cVerdicts = nil // the options may be those that hold the roots' verdict
	n := *args.root_count
	switch {
	case n > core.MaxDegree:
		return refuse(core.ErrTooLarge, -1, fmt.Sprintf("there are %d values, and the limit is %d", n, core.MaxDegree))
	case n > 0 && (args.poles_in == nil || args.multiplicities_in == nil):
		return refuse(errNull, -1, "values or multiplicities is NULL")
	}
	multiplicities := make([]int, n)
	for i, m := range view[C.size_t](args.multiplicities_in, int(n)) {
		multiplicities[i] = int(min(m, math.MaxInt32))
	}
	found, err := core.RadiiRational(rational(r, 0, polys[0]), view[complex128](args.poles_in, int(n)), multiplicities, &r.options)
	copy(view[float64](args.result, len(found)), found)
	return err
}

func storeRoots(args *C.arguments, values []complex128, multiplicities []int) {
	copy(view[complex128](args.roots, len(values)), values)
	storeCounts(view[C.size_t](args.multiplicities, len(values)), multiplicities)
	set(args.root_count, C.size_t(len(values)))
}

//export goPartialFractions
func goPartialFractions(args *C.arguments) C.uvgcd_status {
	return dispatch(args, false, partialFractions, partialFractions)
}

func partialFractions[T core.Number](s *core.Solver[T], polys [][]T, r *request, args *C.arguments) (err error) {
	expand, expandText := s.PartialFractions, core.PartialFractionsRational[T]
	if args.in_z != 0 {
		expand, expandText = s.PartialFractionsZ, core.PartialFractionsZRational[T]
	}
	var e *core.Expansion[T]
	if r.cText != nil {
		e, err = expandText(rational(r, 0, polys[0]), rational(r, 1, polys[1]), &r.options)
	} else {
		e, err = expand(polys[0], polys[1], &r.options)
	}
	if err == nil {
		storeExpansion(r, args, e, int(r.counts[0]))
	}
	return err
}

func storeExpansion[T core.Number](r *request, args *C.arguments, e *core.Expansion[T], room int) {
	storeRoots(args, e.Poles, e.Multiplicities)
	residues := slices.Concat(e.Residues...)
	copy(view[complex128](args.residues, len(residues)), residues)
	store(r.array(args.result), 0, room, e.Polynomial)
	set(args.result_count, C.size_t(len(e.Polynomial)))
}
