package main

// #include "bridge.h"
import "C"

import "uvgcd/core"

func verdictOf(v *core.Verdict, lowerBound float64) C.uvgcd_verdict {
	out := C.uvgcd_verdict{declined: C.int32_t(v.Declined), declined_distance: C.double(v.DeclinedDistance), lower_bound: C.double(lowerBound)}
	if v.Clear {
		out.clear = 1
	}
	return out
}

// A warning is the first of those that a call has given.
type warning struct {
	first core.Warning
	item  int // or -1 outside a batch
	count int
}

func (w *warning) add(item int, v *core.Warning) {
	if w.count++; w.count == 1 || item < w.item {
		w.first, w.item = *v, item
	}
}

func (w *warning) describe() C.uvgcd_warning {
	if w.count == 0 {
		return C.uvgcd_warning{item: -1}
	}
	out := C.uvgcd_warning{item: C.ptrdiff_t(w.item), count: C.size_t(w.count), tol: C.double(w.first.Tol)}
	copy(view[byte](&out.message[0], len(out.message)-1), w.first.Message)
	return out
}

// conclude writes the verdict and the report of a single problem that was solved, and keeps its warning.
func (s *solver) conclude() {
	r := &s.request
	set(r.cVerdicts, verdictOf(&r.verdict, r.lowerBound))
	if r.warning.Message != "" {
		s.warning.add(-1, &r.warning)
	}
	if out := r.cReport; out != nil {
		copy(view[complex128](out.removed, len(r.report.Removed)), r.report.Removed)
		out.removed_count, out.distance = C.size_t(len(r.report.Removed)), C.double(r.report.Distance)
	}
}
