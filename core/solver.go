package core

import (
	"sync"

	"uvgcd/core/internal/bernstein"
	"uvgcd/core/internal/bracket"
	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/gcd"
	"uvgcd/core/internal/local"
	"uvgcd/core/internal/roots"
	"uvgcd/core/internal/work"
)

// A Solver keeps its workspace from call to call, so that a typical GCD takes no
// allocation. Its methods are the functions of the same names, except that a
// *Result or a slice of distances is valid only until the Solver's next call
// returns. It may be an argument of that call.
//
// The zero value is ready. A Solver must not be used by two goroutines at once.
type Solver[T Number] struct {
	state *state[T]
}

type state[T Number] struct {
	ws        work.Space
	exact     exact.Space
	gcd       gcd.Solver[T]
	series    bernstein.GCD[T]
	finder    roots.Finder[T]
	local     local.Solver
	bracket   *bracket.Solver // made on first use
	bracketed RootsResult     // in that solver
	monitor   monitor
	options   Options
	rule      rule
	posed[T]
	dividing bool          // whether the call returns cofactors alone, and so no verdict and no elevation
	borrowed bool          // whether the Solver goes back to the pool after the call
	rounded  gcd.Result[T] // an exact one, in the workspace
	result   Result[T]     // in the workspace
	outbox   outbox[T]
	count    func(done, total int) // sets the monitor's; made once, so that calls do not allocate it
}

func newState[T Number]() *state[T] {
	st := new(state[T])
	st.exact.Space = &st.ws
	st.count = func(done, total int) { st.monitor.done, st.monitor.total = done, total }
	return st
}

// pooled stands for the Solver that each of the package's functions borrows for its call.
func pooled[T Number]() *Solver[T] { return nil }

// call runs an operation on its input, once that and the options are checked.
func call[T Number, R any](s *Solver[T], in input[T], opts *Options, has features, operation func(*state[T]) (R, error)) (result R, err error) {
	borrowed := s == pooled[T]()
	if borrowed {
		s = borrow[T]()
		defer s.giveBack()
	}
	defer s.end(&err)
	st, err := s.begin(in, opts, has)
	if err != nil {
		return result, err
	}
	st.borrowed = borrowed
	return operation(st)
}

// begin checks a call's arguments, prepares the workspace and poses the problem.
func (s *Solver[T]) begin(in input[T], opts *Options, has features) (*state[T], error) {
	options := opts.orDefault()
	st := s.configure(&options, opts.rule())
	if err := options.validate(has, st.rule, in.count); err != nil {
		return nil, err
	}
	st.restart()
	err := st.take(&in, has)
	if err == nil && options.Context != nil {
		err = options.Context.Err()
	}
	return st, err
}

// restart empties the workspace.
func (st *state[T]) restart() {
	st.exact.Reset()
	st.ws.Start(st.options.MemoryLimit, &st.monitor)
}

// configure gives the Solver options that are resolved.
func (s *Solver[T]) configure(options *Options, rule rule) *state[T] {
	if s.state == nil {
		s.state = newState[T]()
	}
	st := s.state
	st.options, st.rule, st.monitor, st.dividing = *options, rule, monitor{options: &st.options, total: 1}, false
	return st
}

// end turns a panic into the call's error, and releases the Solver.
func (s *Solver[T]) end(err *error) {
	failure := recover()
	inCallback := s.state.monitor.inCallback
	s.release()
	if failure != nil && inCallback {
		panic(failure) // it is the caller's own
	}
	if failure != nil {
		*err = explain(failure)
	}
}

// release lets go of what is not the Solver's to keep.
func (s *Solver[T]) release() {
	s.state.options, s.state.posed = Options{}, posed[T]{}
	s.state.exact.Reset()
	s.state.gcd.Forget()
	s.state.series.Forget()
	if s.state.ws.Oversized() {
		s.state = nil
	}
}

// optionally runs a step that the call can do without, and so may run out of memory or range.
func (st *state[T]) optionally(step func()) {
	temp := st.ws.Temp.Mark()
	defer func() {
		if failure := recover(); failure != nil {
			abort, isAbort := failure.(work.Abort)
			if _, ours := explain(abort).(*Error); !isAbort || !ours {
				panic(failure)
			}
			st.ws.Temp.Release(temp)
		}
	}()
	step()
}

// The package's functions borrow their Solvers from these.
var realSolvers, complexSolvers sync.Pool

func poolFor[T Number]() *sync.Pool {
	if _, isReal := any(T(0)).(float64); isReal {
		return &realSolvers
	}
	return &complexSolvers
}

func borrow[T Number]() *Solver[T] {
	if s, ok := poolFor[T]().Get().(*Solver[T]); ok {
		return s
	}
	return new(Solver[T])
}

func (s *Solver[T]) giveBack() { poolFor[T]().Put(s) }
