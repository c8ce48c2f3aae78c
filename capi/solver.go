package main

// #include "bridge.h"
import "C"

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"uvgcd/core"
)

// The states of a solver.
const (
	idle = iota
	running
	interrupted
)

// A solver is what a handle names. It is also the Context of its calls.
type solver struct {
	context.Context
	state atomic.Int32

	// Of the last operation.
	err     error
	warning warning

	callback C.uvgcd_progress_callback
	userData C.uintptr_t
	progress func(done, total int) // report, bound once

	request request
	real    typed[float64]
	complex typed[complex128]
}

func newSolver() *solver {
	s := &solver{Context: context.Background()}
	s.progress = s.report
	return s
}

// spares serve the calls that bring no solver.
var spares = sync.Pool{New: func() any { return newSolver() }}

func (s *solver) release()   { s.state.Store(idle) }
func (s *solver) interrupt() { s.state.CompareAndSwap(running, interrupted) }

// Err is the one method of the Context that core calls.
func (s *solver) Err() error {
	if s.state.Load() == interrupted {
		return context.Canceled
	}
	return nil
}

// report runs with no callback too, since it is when the host's signals get through.
func (s *solver) report(done, total int) {
	if s.Err() == nil && C.uvgcdReport(s.callback, s.userData, C.size_t(done), C.size_t(total)) != 0 {
		s.interrupt()
	}
}

// reportIfDue thins reports to about the rate that the header promises. The gap is
// a little under core's 50 ms, so that none of core's timed reports is dropped.
func (s *solver) reportIfDue(last *time.Time, done, total int) {
	if time.Since(*last) > 40*time.Millisecond {
		*last = time.Now()
		s.report(done, total)
	}
}

// run does an operation on the call's solver and records its outcome. No panic gets past it.
func run(args *C.arguments, operation func(*solver, *C.arguments) error) (status C.uvgcd_status) {
	var s *solver
	if args.solver == 0 {
		s = spares.Get().(*solver)
		defer spares.Put(s)
	} else if s, status = claim(args.solver); status != C.UVGCD_OK {
		return status
	}
	defer func() {
		if failure := recover(); failure != nil {
			s.err = refuse(core.ErrInternal, -1, fmt.Sprint("internal error, which is a bug in uvgcd: ", failure))
		}
		status = statusOf(s.err)
		s.request.forget()
		s.real.forget()
		s.complex.forget()
		s.release()
	}()
	s.warning.count = 0
	s.err = operation(s, args)
	return status
}
