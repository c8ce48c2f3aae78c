package main

// #include "bridge.h"
import "C"

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"uvgcd/core"
)

// A batch goes to core in parts of at most so many problems and about so many
// coefficients, which bounds the memory for copies and results. Each costs some 50 µs to start.
const (
	partProblems     = 1 << 15
	partCoefficients = 1 << 22
)

// A batch is the caller's arrays. Those of results are nil if not wanted.
type batch struct {
	ofPairs          bool // it asks for GCDs; otherwise for roots, and has no qs
	pCounts, qCounts []C.size_t
	ps, qs           array

	us, vs, ws             array
	roots                  []complex128
	counts, multiplicities []C.size_t
	distances, conditions  []float64
	verdicts               []C.uvgcd_verdict
	statuses               []C.uvgcd_status

	done    int
	failure itemError
	warning *warning
	mutex   sync.Mutex // for the warning
}

// A slot is one problem and where its numbers start.
type slot struct{ item, p, q, result int }

//export goGCDBatch
func goGCDBatch(args *C.arguments) C.uvgcd_status {
	return run(args, func(s *solver, args *C.arguments) error { return s.solveBatch(args, true) })
}

//export goRootsBatch
func goRootsBatch(args *C.arguments) C.uvgcd_status {
	return run(args, func(s *solver, args *C.arguments) error { return s.solveBatch(args, false) })
}

func readBatch(args *C.arguments, r *request, ofPairs bool) (*batch, error) {
	if args.count > C.UVGCD_MAX_BATCH {
		return nil, refuse(core.ErrTooLarge, -1, fmt.Sprintf("the batch has %d problems, and the limit is %d", args.count, C.UVGCD_MAX_BATCH))
	}
	n, ps := int(args.count), *args.polys
	var qs *C.double
	if ofPairs {
		qs = view[*C.double](args.polys, 2)[1]
	}
	switch {
	case n > 0 && (ps == nil && r.cText == nil || args.counts == nil):
		return nil, refuse(errNull, -1, "ps or p_counts is NULL")
	case n > 0 && ofPairs && (qs == nil && r.cText == nil || args.q_counts == nil):
		return nil, refuse(errNull, -1, "qs or q_counts is NULL")
	}
	b := &batch{
		ofPairs: ofPairs, pCounts: view[C.size_t](args.counts, n), qCounts: view[C.size_t](args.q_counts, n),
		counts: view[C.size_t](args.result_count, n), statuses: view[C.uvgcd_status](args.statuses, n),
		distances: view[float64](args.distance, n), conditions: view[float64](args.condition, n),
		verdicts: view[C.uvgcd_verdict](r.cVerdicts, n), ps: r.array(ps), qs: r.array(qs),
	}
	room := 0
	for _, counts := range [][]C.size_t{b.pCounts, b.qCounts} {
		for i, count := range counts {
			if count > math.MaxInt32 { // past such a count the places of the later problems cannot be believed
				return nil, refuse(core.ErrTooLarge, -1, fmt.Sprintf("item %d has the absurd count %d", i, count))
			}
			room += max(int(count)-1, 0)
		}
	}
	if ofPairs {
		cofactors := view[*C.double](args.cofactors, 2)
		b.us, b.vs, b.ws = r.array(args.result), r.array(cofactors[0]), r.array(cofactors[1])
		b.counts = view[C.size_t](args.result_count, 3*n)
		return b, nil
	}
	b.roots, b.multiplicities = view[complex128](args.result, room), view[C.size_t](args.multiplicities, room)
	return b, nil
}

func (b *batch) width() int { return width(b.ofPairs) }

// width returns the number of polynomials in a problem.
func width(ofPairs bool) int {
	if ofPairs {
		return 2
	}
	return 1
}

// check returns what is wrong with a problem's counts or text.
func (b *batch) check(r *request, item, p, q int) error {
	for poly, count := range []int{p, q}[:b.width()] {
		if count > core.MaxDegree+1 {
			return tooLong(poly, C.size_t(count))
		}
		if r.cText != nil {
			if err := r.checkText(b.width()*item+poly, poly, count); err != nil {
				return err
			}
		}
	}
	return nil
}

// isReal reports whether a problem is to be solved in real arithmetic.
func (b *batch) isReal(r *request, at slot, p, q int) bool {
	first := b.width() * at.item
	ps, qs := numbersOf[complex128](b.ps, at.p, p), numbersOf[complex128](b.qs, at.q, q)
	if _, isText := r.text(first); isText {
		ps = nil
	}
	if _, isText := r.text(first + b.width() - 1); isText {
		qs = nil
	}
	return r.isReal(ps, qs) && r.isRealText(first, first+b.width())
}

func (b *batch) after(at slot) slot {
	p := int(b.pCounts[at.item])
	if !b.ofPairs {
		return slot{at.item + 1, at.p + p, 0, at.result + max(p-1, 0)}
	}
	q := int(b.qCounts[at.item])
	return slot{at.item + 1, at.p + p, at.q + q, at.result + max(p, q)}
}

func (s *solver) solveBatch(args *C.arguments, ofPairs bool) error {
	if err := s.readOptions(args.options, width(ofPairs), ofPairs); err != nil {
		return err
	}
	r := &s.request
	if r.cWeights != nil {
		r.options.Weights = [][]float64{} // for core to refuse
	}
	b, err := readBatch(args, r, ofPairs)
	if err != nil {
		return err
	}
	b.warning, r.options.Progress = &s.warning, nil
	if err := solveSlots[float64](b, nil, nil, r); err != nil {
		return err // the options are bad
	}
	total, reported := len(b.pCounts), time.Now()
	r.options.Progress = func(done, _ int) { s.reportIfDue(&reported, b.done+done, total) }
	reals, complexes := &s.real.part, &s.complex.part
	for at := (slot{}); at.item < total; {
		at = b.sort(r, at, reals, complexes)
		// From here on, an interruption shows in the items.
		if reals.due(at.item == total) {
			if r.realArrays {
				_ = solveSlots(b, reals.slots, s.real.views(b, reals.slots), r)
			} else {
				_ = solveSlots(b, reals.slots, s.realParts(s.complex.views(b, reals.slots)), r)
			}
			reals.reset()
		}
		if complexes.due(at.item == total) {
			_ = solveSlots(b, complexes.slots, s.complex.views(b, complexes.slots), r)
			complexes.reset()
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

// sort adds the problems from one on to the parts, until one of those is full. It returns the next problem.
func (b *batch) sort(r *request, at slot, reals, complexes *part) slot {
	for isFull := false; !isFull && at.item < len(b.pCounts); {
		next := b.after(at)
		p, q := next.p-at.p, next.q-at.q
		var err error
		if max(p, q) > core.MaxDegree || r.cText != nil {
			err = b.check(r, at.item, p, q)
		}
		switch {
		case err != nil:
			b.storeFailure(at, err)
		case r.realArrays || b.isReal(r, at, p, q):
			isFull = reals.add(at, p+q)
		default:
			isFull = complexes.add(at, p+q)
		}
		at = next
	}
	return at
}

// A part is problems of one number type that wait to be solved.
type part struct {
	slots        []slot
	coefficients int
}

func (p *part) add(at slot, coefficients int) (isFull bool) {
	p.slots = append(p.slots, at)
	p.coefficients += coefficients
	return p.due(false)
}

func (p *part) due(last bool) bool {
	return len(p.slots) == partProblems || p.coefficients >= partCoefficients || last && len(p.slots) > 0
}

func (p *part) reset() { *p = part{slots: p.slots[:0]} }

// views returns the slots' ps, and then their qs if they have any. There is at least
// one slot, and T is the type of the caller's arrays.
func (t *typed[T]) views(b *batch, slots []slot) [][]T {
	count, end := b.width()*len(slots), b.after(slots[len(slots)-1])
	if count > len(t.borrowed) {
		t.borrowed = slices.Grow(t.borrowed[:0], count)[:count]
	}
	ps, qs, views := numbersOf[T](b.ps, 0, end.p), numbersOf[T](b.qs, 0, end.q), t.borrowed[:count]
	for i := range slots {
		at := &slots[i]
		views[i] = section(ps, at.p, at.p+int(b.pCounts[at.item]))
		if b.ofPairs {
			views[len(slots)+i] = section(qs, at.q, at.q+int(b.qCounts[at.item]))
		}
	}
	return views
}

// solveSlots solves and stores problems whose polynomials are laid out as views gives them.
func solveSlots[T core.Number](b *batch, slots []slot, polys [][]T, r *request) (err error) {
	if r.cText != nil {
		return solveTextSlots(b, slots, polys, r)
	}
	var failures map[int]error
	switch ps, qs := polys[:len(slots)], polys[len(slots):]; {
	case !b.ofPairs:
		failures, err = core.RootsEach(ps, &r.options, func(i int, result *core.RootsResult) { b.storeRoots(&slots[i], result, C.UVGCD_OK) })
	case r.degree == anyDegree:
		failures, err = core.GCDEach(ps, qs, &r.options, func(i int, result *core.Result[T]) { storePair(b, slots[i], result, nil) })
	default:
		items, err := core.GCDBatchOfDegree(ps, qs, r.degree, &r.options)
		storePairs(b, slots, items)
		return err
	}
	b.done += len(slots) - len(failures)
	for i, failure := range failures {
		b.storeFailure(slots[i], failure)
	}
	return err
}

func (b *batch) storeAllRoots(slots []slot, items []core.RootsItem) {
	for i := range items {
		b.storeRoots(&slots[i], &items[i].RootsResult, statusOf(items[i].Err))
		b.count(slots[i].item, items[i].Err)
	}
}

func storePairs[T core.Number](b *batch, slots []slot, items []core.BatchItem[T]) {
	for i := range items {
		storePair(b, slots[i], &items[i].Result, items[i].Err)
		b.count(slots[i].item, items[i].Err)
	}
}

func (b *batch) storeFailure(at slot, err error) {
	if b.ofPairs {
		storePair(b, at, &core.Result[float64]{}, err)
	} else {
		b.storeRoots(&at, &core.RootsResult{}, statusOf(err))
	}
	b.count(at.item, err)
}

// storePair writes only the slot's own places, so goroutines may call it at once.
func storePair[T core.Number](b *batch, at slot, result *core.Result[T], err error) {
	var v, w []T
	if err == nil {
		v, w = result.Cofactors[0], result.Cofactors[1]
	}
	next := b.after(at)
	store(b.us, at.result, next.result-at.result, result.U)
	store(b.vs, at.p, next.p-at.p, v)
	store(b.ws, at.q, next.q-at.q, w)
	storeCounts(section(b.counts, 3*at.item, 3*next.item), []int{len(result.U), len(v), len(w)})
	b.storeOutcome(at.item, result.Distance, result.Condition, statusOf(err))
	b.storeVerdict(at.item, &result.Verdict, &result.Warning, result.LowerBound)
}

// storeRoots is storePair for roots. It has loops of its own, since calls would cost a cubic a fifth of its time.
func (b *batch) storeRoots(at *slot, r *core.RootsResult, status C.uvgcd_status) {
	end := at.result + max(int(b.pCounts[at.item])-1, 0)
	values, multiplicities := section(b.roots, at.result, end), section(b.multiplicities, at.result, end)
	for j := range end - at.result {
		z, m := complex128(0), 0
		if j < len(r.Values) {
			z, m = r.Values[j], r.Multiplicities[j]
		}
		setAt(values, j, z)
		setAt(multiplicities, j, C.size_t(m))
	}
	setAt(b.counts, at.item, C.size_t(len(r.Values)))
	b.storeOutcome(at.item, r.Distance, r.Condition, status)
	b.storeVerdict(at.item, &r.Verdict, &r.Warning, 0)
}

func (b *batch) storeVerdict(item int, v *core.Verdict, w *core.Warning, lowerBound float64) {
	setAt(b.verdicts, item, verdictOf(v, lowerBound))
	if w.Message != "" {
		b.mutex.Lock()
		b.warning.add(item, w)
		b.mutex.Unlock()
	}
}

func (b *batch) storeOutcome(item int, distance, condition float64, status C.uvgcd_status) {
	setAt(b.distances, item, distance)
	setAt(b.conditions, item, condition)
	setAt(b.statuses, item, status)
}

// count notes a problem as done unless it was interrupted, and keeps the first failure.
func (b *batch) count(item int, err error) {
	status := statusOf(err)
	if status == C.UVGCD_ERROR_INTERRUPTED {
		return
	}
	if b.done++; status != C.UVGCD_OK && (b.failure.cause == nil || item < b.failure.item) {
		b.failure = itemError{item, err}
	}
}

func section[E any](buffer []E, from, to int) []E {
	if buffer == nil {
		return nil
	}
	return buffer[from:to]
}

// setAt stores a value, unless the buffer is nil.
func setAt[E any](buffer []E, i int, value E) {
	if uint(i) < uint(len(buffer)) {
		buffer[i] = value
	}
}
