package main

// #include "bridge.h"
import "C"

import (
	"fmt"
	"slices"

	"uvgcd/core"
)

// readModel checks the options and the arrays of a model, whose counts are within its limits.
func (s *solver) readModel(args *C.arguments, precisions int, names ...string) error {
	if err := s.readOptions(args.options, precisions, false); err != nil {
		return err
	}
	switch r := &s.request; {
	case r.cWeights != nil:
		return refuse(core.ErrWeights, -1, "a model takes no weights")
	case r.cText != nil:
		return refuse(core.ErrOption, -1, "a model takes no text")
	}
	counts := view[C.size_t](args.counts, len(names))
	for i, array := range view[*C.double](args.polys, len(names)) {
		if array == nil && counts[i] > 0 {
			return refuse(errNull, -1, names[i]+" is NULL")
		}
	}
	return nil
}

func tooMany(count C.size_t, what string, limit int) error {
	return refuse(core.ErrTooLarge, -1, fmt.Sprintf("the model has %d %s, and the limit is %d", count, what, limit))
}

func dispatchStateSpace(args *C.arguments, onReal operation[float64], onComplex operation[complex128]) C.uvgcd_status {
	return run(args, func(s *solver, args *C.arguments) error {
		switch {
		case args.states > core.MaxStates:
			return tooMany(args.states, "states", core.MaxStates)
		case args.outputs >= core.MaxPolynomials:
			return tooMany(args.outputs, "outputs", core.MaxPolynomials-1)
		}
		if err := s.readModel(args, 4, "a", "b", "c", "d"); err != nil {
			return err
		}
		if err := s.read(args, false); err != nil {
			return err
		}
		return s.solve(args, onReal, onComplex)
	})
}

// stateSpace returns views of the four arrays as a model.
func stateSpace[T core.Number](arrays [][]T) core.StateSpace[T] {
	m := core.StateSpace[T]{B: arrays[1], D: arrays[3]}
	n := len(m.B)
	for i := range n {
		m.A = append(m.A, arrays[0][i*n:][:n])
	}
	for i := range m.D {
		m.C = append(m.C, arrays[2][i*n:][:n])
	}
	return m
}

//export goCancelStateSpace
func goCancelStateSpace(args *C.arguments) C.uvgcd_status {
	return dispatchStateSpace(args, cancelStateSpace, cancelStateSpace)
}

func cancelStateSpace[T core.Number](_ *core.Solver[T], arrays [][]T, r *request, args *C.arguments) error {
	polys, err := core.CancelStateSpace(stateSpace(arrays), &r.options)
	if err != nil {
		return err
	}
	room, outputs := int(args.states)+1, int(args.outputs)
	counts := make([]int, outputs)
	for i, num := range polys[:outputs] {
		store(r.array(*args.cofactors), i*room, room, num)
		counts[i] = len(num)
	}
	storeCounts(view[C.size_t](args.cofactor_counts, outputs), counts)
	store(r.array(args.result), 0, room, polys[outputs])
	set(args.result_count, C.size_t(len(polys[outputs])))
	return nil
}

//export goStateSpaceRoots
func goStateSpaceRoots(args *C.arguments) C.uvgcd_status {
	return dispatchStateSpace(args, stateSpaceRoots, stateSpaceRoots)
}

func stateSpaceRoots[T core.Number](_ *core.Solver[T], arrays [][]T, r *request, args *C.arguments) error {
	m, err := core.StateSpaceRoots(stateSpace(arrays), &r.options)
	if err == nil {
		storeZPK(args, m)
	}
	return err
}

func storeZPK(args *C.arguments, m core.ZPK) {
	buffers, counts := view[*C.double](args.cofactors, 2), view[C.size_t](args.cofactor_counts, 2)
	for i, roots := range [][]complex128{m.Zeros, m.Poles} {
		copy(view[complex128](buffers[i], len(roots)), roots)
		counts[i] = C.size_t(len(roots))
	}
	copy(view[complex128](args.result, 1), []complex128{m.Gain})
}

//export goExpandStateSpace
func goExpandStateSpace(args *C.arguments) C.uvgcd_status {
	return dispatchStateSpace(args, expandStateSpace, expandStateSpace)
}

func expandStateSpace[T core.Number](_ *core.Solver[T], arrays [][]T, r *request, args *C.arguments) error {
	e, err := core.PartialFractionsStateSpace(stateSpace(arrays), &r.options)
	if err == nil {
		storeExpansion(r, args, e, 1)
	}
	return err
}

func dispatchZPK(args *C.arguments, solve func(core.ZPK, *request, *C.arguments) error) C.uvgcd_status {
	return run(args, func(s *solver, args *C.arguments) error {
		arrays, counts, names := view[*C.double](args.polys, 3), view[C.size_t](args.counts, 3), []string{"zeros", "poles", "gain"}
		for i, count := range counts {
			if count > core.MaxRoots {
				return tooMany(count, names[i], core.MaxRoots)
			}
		}
		if err := s.readModel(args, 2, names...); err != nil {
			return err
		}
		numbers, r := func(i int) []complex128 { return view[complex128](arrays[i], int(counts[i])) }, &s.request
		err := solve(core.ZPK{Zeros: numbers(0), Poles: numbers(1), Gain: numbers(2)[0]}, r, args)
		if err == nil {
			s.conclude()
		}
		return err
	})
}

//export goCancelZPK
func goCancelZPK(args *C.arguments) C.uvgcd_status {
	return dispatchZPK(args, func(m core.ZPK, r *request, args *C.arguments) (err error) {
		if m, err = core.CancelZPK(m, &r.options); err == nil {
			storeZPK(args, m)
		}
		return err
	})
}

//export goExpandZPK
func goExpandZPK(args *C.arguments) C.uvgcd_status { return dispatchZPK(args, expandZPK) }

func expandZPK(m core.ZPK, r *request, args *C.arguments) error {
	e, err := core.PartialFractionsZPK(m, &r.options)
	switch {
	case err != nil:
		return err
	case !r.realArrays:
		storeExpansion(r, args, e, len(m.Zeros)+1)
	case slices.ContainsFunc(e.Polynomial, func(c complex128) bool { return imag(c) != 0 }):
		return refuse(core.ErrOption, -1, "the gain is complex or a root has no conjugate, so a real array cannot hold the polynomial part")
	default:
		narrow := &core.Expansion[float64]{Poles: e.Poles, Multiplicities: e.Multiplicities, Residues: e.Residues}
		for _, c := range e.Polynomial {
			narrow.Polynomial = append(narrow.Polynomial, real(c))
		}
		storeExpansion(r, args, narrow, len(m.Zeros)+1)
	}
	return nil
}
