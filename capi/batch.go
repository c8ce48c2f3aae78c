package main

// #include "bridge.h"
import "C"

import (
	"fmt"
	"math"
	"time"

	"uvgcd/core"
)

// A batch goes to core in parts of at most so many pairs and about so many
// coefficients, which bounds the memory for copies and results.
const (
	partPairs        = 1 << 12
	partCoefficients = 1 << 22
)

// A batch is the caller's arrays. Those of results are nil if not wanted.
type batch struct {
	pCounts, qCounts      []C.size_t
	ps, qs, us, vs, ws    []complex128
	counts                []C.size_t
	distances, conditions []float64
	statuses              []C.uvgcd_status

	done    int
	failure itemError
}

// A slot is one pair and where its numbers start.
type slot struct{ item, p, q, u int }

//export goBatch
func goBatch(args *C.arguments) C.uvgcd_status { return run(args, (*solver).solveBatch) }

func readBatch(args *C.arguments) (*batch, error) {
	if args.count > C.UVGCD_MAX_BATCH {
		return nil, refuse(core.ErrTooLarge, -1, fmt.Sprintf("the batch has %d pairs, and the limit is %d", args.count, C.UVGCD_MAX_BATCH))
	}
	n, polys, cofactors := int(args.count), view[*C.double](args.polys, 2), view[*C.double](args.cofactors, 2)
	if n > 0 && (polys[0] == nil || polys[1] == nil || args.counts == nil || args.q_counts == nil) {
		return nil, refuse(errNull, -1, "ps, qs, p_counts or q_counts is NULL")
	}
	b := &batch{
		pCounts: view[C.size_t](args.counts, n), qCounts: view[C.size_t](args.q_counts, n),
		counts: view[C.size_t](args.result_count, 3*n), statuses: view[C.uvgcd_status](args.statuses, n),
		distances: view[float64](args.distance, n), conditions: view[float64](args.condition, n),
	}
	var end slot
	for end.item < n {
		// Past such a count the places of the later pairs cannot be believed.
		if count := max(b.pCounts[end.item], b.qCounts[end.item]); count > math.MaxInt32 {
			return nil, refuse(core.ErrTooLarge, -1, fmt.Sprintf("item %d has the absurd count %d", end.item, count))
		}
		end = b.after(end)
	}
	b.ps, b.qs, b.us = view[complex128](polys[0], end.p), view[complex128](polys[1], end.q), view[complex128](args.result, end.u)
	b.vs, b.ws = view[complex128](cofactors[0], end.p), view[complex128](cofactors[1], end.q)
	return b, nil
}

func (b *batch) after(at slot) slot {
	p, q := int(b.pCounts[at.item]), int(b.qCounts[at.item])
	return slot{at.item + 1, at.p + p, at.q + q, at.u + max(p, q)}
}

func (s *solver) solveBatch(args *C.arguments) error {
	if err := s.readOptions(args.options, false); err != nil {
		return err
	}
	r := &s.request
	if r.cWeights != nil {
		r.options.Weights = [][]float64{} // for core to refuse
	}
	b, err := readBatch(args)
	if err != nil {
		return err
	}
	r.options.Progress = nil
	if _, err := core.GCDBatch[float64](nil, nil, &r.options); err != nil {
		return err // the options are bad
	}
	total, reported := len(b.pCounts), time.Now()
	if s.callback != nil {
		r.options.Progress = func(done, _ int) {
			if time.Since(reported) > 40*time.Millisecond { // core also reports at the end of each part
				reported = time.Now()
				s.report(b.done+done, total)
			}
		}
	}
	var reals, complexes part
	for at := (slot{}); at.item < total; {
		next := b.after(at)
		p, q := b.ps[at.p:next.p], b.qs[at.q:next.q]
		switch {
		case len(p) > core.MaxDegree+1:
			storeItem(b, at, core.BatchItem[float64]{Err: tooLong(0, C.size_t(len(p)))})
		case len(q) > core.MaxDegree+1:
			storeItem(b, at, core.BatchItem[float64]{Err: tooLong(1, C.size_t(len(q)))})
		case r.isReal(p, q):
			reals.add(at, p, q)
		default:
			complexes.add(at, p, q)
		}
		if at = next; reals.full() || at.item == total {
			solvePart(b, &reals, s.realParts(append(reals.ps, reals.qs...)), &r.options)
		}
		if complexes.full() || at.item == total {
			solvePart(b, &complexes, append(complexes.ps, complexes.qs...), &r.options)
		}
	}
	if b.done < total {
		return s.Err()
	}
	if s.report(total, total); b.failure.cause != nil {
		return b.failure
	}
	return nil
}

// A part is pairs of one number type that wait to be solved.
type part struct {
	slots        []slot
	ps, qs       [][]complex128
	coefficients int
}

func (p *part) add(at slot, f, g []complex128) {
	p.slots, p.ps, p.qs = append(p.slots, at), append(p.ps, f), append(p.qs, g)
	p.coefficients += len(f) + len(g)
}

func (p *part) full() bool { return len(p.slots) == partPairs || p.coefficients >= partCoefficients }

// solvePart takes the part's ps and then its qs as polys, and empties the part.
func solvePart[T core.Number](b *batch, p *part, polys [][]T, options *core.Options) {
	n := len(p.slots)
	if n == 0 {
		return
	}
	items, _ := core.GCDBatch(polys[:n], polys[n:], options) // an interruption shows in the items
	for i, item := range items {
		storeItem(b, p.slots[i], item)
	}
	*p = part{slots: p.slots[:0], ps: p.ps[:0], qs: p.qs[:0]}
}

func storeItem[T core.Number](b *batch, at slot, item core.BatchItem[T]) {
	var v, w []T
	status, next := statusOf(item.Err), b.after(at)
	if status == C.UVGCD_OK {
		v, w = item.Cofactors[0], item.Cofactors[1]
	}
	store(section(b.us, at.u, next.u), item.U)
	store(section(b.vs, at.p, next.p), v)
	store(section(b.ws, at.q, next.q), w)
	copy(section(b.counts, 3*at.item, 3*next.item), []C.size_t{C.size_t(len(item.U)), C.size_t(len(v)), C.size_t(len(w))})
	copy(section(b.distances, at.item, next.item), []float64{item.Distance})
	copy(section(b.conditions, at.item, next.item), []float64{item.Condition})
	copy(section(b.statuses, at.item, next.item), []C.uvgcd_status{status})
	if status == C.UVGCD_ERROR_INTERRUPTED {
		return
	}
	if b.done++; status != C.UVGCD_OK && (b.failure.cause == nil || at.item < b.failure.item) {
		b.failure = itemError{at.item, item.Err}
	}
}

func section[E any](buffer []E, from, to int) []E {
	if buffer == nil {
		return nil
	}
	return buffer[from:to]
}
