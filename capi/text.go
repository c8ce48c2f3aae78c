package main

// #include <string.h>
// #include "bridge.h"
import "C"

import (
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"uvgcd/core"
)

// text returns a view of entry i of options.text, if there is one.
func (r *request) text(i int) (text string, given bool) {
	if r.cText == nil {
		return "", false
	}
	start := view[*C.char](r.cText, i+1)[i]
	if start == nil {
		return "", false
	}
	return unsafe.String((*byte)(unsafe.Pointer(start)), C.strlen(start)), true
}

// checkText holds entry i of options.text to the count of its polynomial, by which the outputs have their room.
func (r *request) checkText(i, poly, count int) error {
	text, given := r.text(i)
	if found := 1 + strings.Count(text, ","); given && found != count {
		return refuse(core.ErrSyntax, poly, fmt.Sprintf("has a count of %d, but its text has %d coefficients between commas", count, found))
	}
	return nil
}

// isRealText reports whether the entries of options.text from one up to another have no imaginary unit.
func (r *request) isRealText(from, to int) bool {
	for i := from; i < to && r.cText != nil; i++ {
		if text, _ := r.text(i); strings.ContainsAny(text, "ij") {
			return false
		}
	}
	return true
}

// rational returns entry i of options.text, or where there is none, the doubles.
func rational[T core.Number](r *request, i int, doubles []T) core.Rational[T] {
	if text, given := r.text(i); given {
		return core.Rational[T]{Text: text}
	}
	if doubles == nil {
		doubles = []T{}
	}
	return core.Rational[T]{Doubles: doubles}
}

func rationals[T core.Number](r *request, polys [][]T) []core.Rational[T] {
	all := make([]core.Rational[T], len(polys))
	for i, f := range polys {
		all[i] = rational(r, i, f)
	}
	return all
}

// rounding lets an operation that has no exact form take text.
func rounding[T core.Number](solve operation[T]) operation[T] {
	return func(s *core.Solver[T], polys [][]T, r *request, args *C.arguments) (err error) {
		if polys, err = rounded(r, polys); err != nil {
			return err
		}
		return solve(s, polys, r, args)
	}
}

func rounded[T core.Number](r *request, polys [][]T) ([][]T, error) {
	if r.cText == nil {
		return polys, nil
	}
	// Integers and fractions suit any precision, which their doubles no longer show.
	if slices.Contains(r.options.Precisions, core.SinglePrecision) {
		r.options.Precisions = slices.Clone(r.options.Precisions)
		for i := range polys {
			if text, given := r.text(i); given && !strings.ContainsAny(text, "pP") { // the exponent of a double
				r.options.Precisions[i] = core.SinglePrecision
			}
		}
	}
	return core.Round(rationals(r, polys), &r.options)
}

// solveTextSlots is solveSlots where options.text is given.
func solveTextSlots[T core.Number](b *batch, slots []slot, polys [][]T, r *request) error {
	var ps, qs []core.Rational[T]
	for i, at := range slots {
		if ps = append(ps, rational(r, b.width()*at.item, polys[i])); b.ofPairs {
			qs = append(qs, rational(r, 2*at.item+1, polys[len(slots)+i]))
		}
	}
	if !b.ofPairs {
		items, err := core.RootsBatchRational(ps, &r.options)
		b.storeAllRoots(slots, items)
		return err
	}
	if r.degree == anyDegree {
		items, err := core.GCDBatchRational(ps, qs, &r.options)
		storePairs(b, slots, items)
		return err
	}
	var readable []slot
	var firsts, seconds [][]T
	for i, at := range slots {
		if pair, err := core.Round([]core.Rational[T]{ps[i], qs[i]}, &r.options); err != nil {
			b.storeFailure(at, err)
		} else {
			readable, firsts, seconds = append(readable, at), append(firsts, pair[0]), append(seconds, pair[1])
		}
	}
	items, err := core.GCDBatchOfDegree(firsts, seconds, r.degree, &r.options)
	storePairs(b, readable, items)
	return err
}
