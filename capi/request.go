package main

// #include "bridge.h"
import "C"

import (
	"fmt"
	"math"
	"slices"

	"uvgcd/core"
)

// A request is a call's inputs, checked as far as core cannot, as views of the caller's memory.
type request struct {
	options      core.Options
	degree       int // or anyDegree
	forceComplex bool
	realArrays   bool // the caller's polynomials are real, and are in reals and not polys
	reals        [][]float64
	polys        [][]complex128
	weights      [][]float64
	counts       []C.size_t
	longest, sum int // of the counts

	interval   core.Interval
	verdict    core.Verdict
	lowerBound float64
	warning    core.Warning
	report     core.Report

	cText     **C.char
	cWeights  **C.double
	cVerdicts *C.uvgcd_verdict
	cReport   *C.uvgcd_report
}

const (
	anyDegree  = C.UVGCD_ANY_DEGREE
	knownFlags = C.UVGCD_FLAG_AUTO_TOL | C.UVGCD_FLAG_COMPLEX | C.UVGCD_FLAG_LITERAL_TOL | C.UVGCD_FLAG_SINGLE | C.UVGCD_FLAG_REAL_ARRAYS |
		C.UVGCD_FLAG_EXACT | C.UVGCD_FLAG_INEXACT
)

func (r *request) forget() {
	clear(r.polys)
	clear(r.reals)
	clear(r.weights)
	*r = request{polys: r.polys[:0], reals: r.reals[:0], weights: r.weights[:0]}
}

// array describes one of the caller's polynomials, or several end to end.
func (r *request) array(start *C.double) array { return array{start, r.realArrays} }

// readOptions reads those of a problem with so many polynomials.
func (s *solver) readOptions(given *C.uvgcd_options, polys int, takesDegree bool) error {
	o := C.uvgcd_options{tol: core.DefaultTol, degree: anyDegree}
	if given != nil {
		if !knownSize(given, firstOptionsSize) && !slices.Contains(laterOptionsSizes[:], uintptr(declaredSize(given))) {
			return badSize("options", declaredSize(given))
		}
		readSized(&o, given)
	}
	if unknown := o.flags &^ knownFlags; unknown != 0 {
		return refuse(core.ErrOption, -1, fmt.Sprintf("flags has the unknown bits %#x", uint32(unknown)))
	}
	if o.degree != anyDegree && !takesDegree {
		return refuse(core.ErrDegree, -1, "this operation takes no degree")
	}
	r := &s.request
	r.degree, r.forceComplex = int(o.degree), o.flags&C.UVGCD_FLAG_COMPLEX != 0
	if r.realArrays = o.flags&C.UVGCD_FLAG_REAL_ARRAYS != 0; r.realArrays && r.forceComplex {
		return refuse(core.ErrOption, -1, "real arrays cannot hold complex factors; drop one of the two flags")
	}
	r.cText, r.cWeights, r.cVerdicts = o.text, o.weights, o.verdicts
	r.options = core.Options{
		Tol: float64(o.tol), AutoTol: o.flags&C.UVGCD_FLAG_AUTO_TOL != 0, Norm: core.Norm(o.norm),
		MemoryLimit: int64(min(o.memory_limit, math.MaxInt64)), Threads: int(min(o.threads, math.MaxInt32)),
		Single: o.flags&C.UVGCD_FLAG_SINGLE != 0, Basis: core.Basis(o.basis), Context: s, Progress: s.progress,
		MergeDistance: float64(o.merge_distance), MergeTo: core.MergeTo(o.merge_to), Time: core.Time(o.time),
		Precisions: view[core.Precision](o.precisions, polys), Verdict: &r.verdict, Warning: &r.warning,
	}
	switch {
	case o.tol == 0:
		r.options.Tol = core.Exact
	case o.tol == core.DefaultTol && o.flags&C.UVGCD_FLAG_LITERAL_TOL == 0:
		r.options.Tol = 0
	}
	switch o.flags & (C.UVGCD_FLAG_EXACT | C.UVGCD_FLAG_INEXACT) {
	case 0:
	case C.UVGCD_FLAG_EXACT:
		r.options.Exactness = core.AsExact
	case C.UVGCD_FLAG_INEXACT:
		r.options.Exactness = core.AsRounded
	default:
		return refuse(core.ErrOption, -1, "the data cannot be both exact and inexact; drop one of the two flags")
	}
	if ends := view[float64](o.interval, 2); ends != nil {
		r.interval, r.options.Interval = core.Interval{Lo: ends[0], Hi: ends[1]}, &r.interval
	}
	if r.cReport = o.report; o.report != nil {
		if !knownSize(o.report, 0) {
			return badSize("report", declaredSize(o.report))
		}
		r.options.Report = &r.report
	}
	if o.memory_limit == 0 {
		r.options.MemoryLimit = core.DefaultMemoryLimit
	}
	return nil
}

func badSize(name string, size C.size_t) error {
	return refuse(errStructSize, -1, fmt.Sprintf("%s.size is %d, which is no size of that struct; set it with its _INIT macro", name, size))
}

func tooLong(poly int, count C.size_t) error {
	return refuse(core.ErrTooLarge, poly, fmt.Sprintf("has %d coefficients, and the limit is degree %d", count, core.MaxDegree))
}

// read checks every count before it touches or allocates anything of that size.
func (s *solver) read(args *C.arguments, takesDegree bool) error {
	if err := s.readOptions(args.options, int(min(args.count, core.MaxPolynomials)), takesDegree); err != nil {
		return err
	}
	switch {
	case args.info != nil && !knownSize(args.info, firstInfoSize):
		return badSize("info", declaredSize(args.info))
	case args.count > core.MaxPolynomials:
		return refuse(core.ErrTooLarge, -1, fmt.Sprintf("there are %d polynomials, and the limit is %d", args.count, core.MaxPolynomials))
	case args.count > 0 && (args.polys == nil && s.request.cText == nil || args.counts == nil):
		return refuse(errNull, -1, "polys or counts is NULL")
	}
	r, n := &s.request, int(args.count)
	polys, weights := view[*C.double](args.polys, n), view[*C.double](r.cWeights, n)
	r.counts = view[C.size_t](args.counts, n)
	for i, count := range r.counts {
		if count > core.MaxDegree+1 {
			return tooLong(i, count)
		}
		if err := r.checkText(i, i, int(count)); err != nil {
			return err
		}
		var doubles *C.double
		if _, isText := r.text(i); !isText {
			if polys != nil {
				doubles = polys[i]
			}
			if count > 0 && doubles == nil {
				return refuse(errNull, i, "is NULL")
			}
		}
		if r.realArrays {
			r.reals = append(r.reals, view[float64](doubles, int(count)))
		} else {
			r.polys = append(r.polys, view[complex128](doubles, int(count)))
		}
		r.longest, r.sum = max(r.longest, int(count)), r.sum+int(count)
		if weights != nil {
			r.weights = append(r.weights, view[float64](weights[i], int(count)))
			r.options.Weights = r.weights
		}
	}
	if need := 16 * int64(r.sum); need > r.options.MemoryLimit {
		return refuse(core.ErrMemory, -1, fmt.Sprintf("the input alone takes %d bytes of memory, and the budget is %d; raise the memory limit", need, r.options.MemoryLimit))
	}
	return nil
}

func (r *request) isReal(polys ...[]complex128) bool {
	for _, f := range polys {
		for _, c := range f {
			if imag(c) != 0 {
				return false
			}
		}
	}
	return !r.forceComplex
}

// typed is a solver's half for one number type.
type typed[T core.Number] struct {
	solver  core.Solver[T]
	polys   [][]T
	numbers []T // the real parts, which have to be copied

	part     part  // of a batch
	borrowed [][]T // views of a batch's polynomials, as many as its longest part has had
}

func (t *typed[T]) forget() {
	if t.part.reset(); len(t.borrowed) > 0 {
		clear(t.borrowed)
		t.borrowed = t.borrowed[:0]
	}
	if cap(t.numbers) > 1<<20 {
		t.polys, t.numbers = nil, nil
	}
}

// realParts copies polynomials into the solver's own memory.
func (s *solver) realParts(polys [][]complex128) [][]float64 {
	t, size := &s.real, 0
	for _, f := range polys {
		size += len(f)
	}
	t.polys, t.numbers = t.polys[:0], slices.Grow(t.numbers[:0], size)
	free := t.numbers[:size]
	for _, f := range polys {
		g := free[:len(f):len(f)]
		for i, c := range f {
			g[i] = real(c)
		}
		t.polys, free = append(t.polys, g), free[len(f):]
	}
	return t.polys
}
