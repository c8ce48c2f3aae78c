package main

// #include "bridge.h"
import "C"

import (
	"fmt"
	"time"

	"uvgcd/core"
)

// An evaluation looks at the clock and for an interruption after about so many terms.
const termsPerPoll = 1 << 16

//export goEvaluate
func goEvaluate(args *C.arguments) C.uvgcd_status { return run(args, (*solver).evaluate) }

func (s *solver) evaluate(args *C.arguments) error {
	arrays, counts := view[*C.double](args.polys, 2), view[C.size_t](args.counts, 2)
	e, terms, err := readExpansion(args, arrays[0], counts[0])
	switch {
	case err != nil:
		return err
	case counts[1] > C.UVGCD_MAX_BATCH:
		return refuse(core.ErrTooLarge, -1, fmt.Sprintf("there are %d points, and the limit is %d", counts[1], C.UVGCD_MAX_BATCH))
	case counts[1] > 0 && arrays[1] == nil:
		return refuse(errNull, -1, "points is NULL")
	}
	points, values := view[complex128](arrays[1], int(counts[1])), view[complex128](args.result, int(counts[1]))
	reported, sincePoll := time.Now(), 0
	for i := range values {
		values[i] = e.At(points[i])
		if sincePoll += terms + 1; sincePoll >= termsPerPoll {
			sincePoll = 0
			if s.reportIfDue(&reported, i+1, len(values)); s.Err() != nil {
				return s.Err()
			}
		}
	}
	return nil
}

// readExpansion returns views of the caller's expansion, and the number of its terms.
func readExpansion(args *C.arguments, polynomial *C.double, count C.size_t) (e *core.Expansion[complex128], terms int, err error) {
	tooLarge := func() error {
		return refuse(core.ErrTooLarge, -1, fmt.Sprintf("the expansion is past the limit of degree %d", core.MaxDegree))
	}
	switch {
	case args.count > core.MaxDegree || count > core.MaxDegree+1:
		return nil, 0, tooLarge()
	case args.count > 0 && (args.poles_in == nil || args.multiplicities_in == nil || args.residues_in == nil):
		return nil, 0, refuse(errNull, -1, "poles, multiplicities or residues is NULL")
	case count > 0 && polynomial == nil:
		return nil, 0, refuse(errNull, -1, "the polynomial part is NULL")
	}
	n := int(args.count)
	e = &core.Expansion[complex128]{Poles: view[complex128](args.poles_in, n), Polynomial: view[complex128](polynomial, int(count)), InverseZ: args.in_z != 0}
	for i, m := range view[C.size_t](args.multiplicities_in, n) {
		if m == 0 {
			return nil, 0, refuse(core.ErrEmpty, -1, fmt.Sprintf("pole %d has multiplicity 0", i))
		}
		if m > C.size_t(core.MaxDegree-terms) {
			return nil, 0, tooLarge()
		}
		e.Multiplicities = append(e.Multiplicities, int(m))
		e.Residues = append(e.Residues, view[complex128](args.residues_in, terms+int(m))[terms:])
		terms += int(m)
	}
	return e, terms + int(count), nil
}
