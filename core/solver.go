package core

import (
	"errors"
	"math"
	"slices"
	"sync"
	"time"

	"uvgcd/core/internal/bernstein"
	"uvgcd/core/internal/bracket"
	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/gcd"
	"uvgcd/core/internal/local"
	"uvgcd/core/internal/problem"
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
	given     [][]T     // the caller's polynomials
	single    bool      // whether they are in single precision
	shortfall shortfall // what was declined for lying only within their rounding, if anything
	dividing  bool      // whether the call returns cofactors alone, and so no verdict and no elevation
	result    Result[T] // in the workspace
	factors   [][]T     // the Cofactors of an exact result
	outbox    outbox[T]
	count     func(done, total int) // sets the monitor's; made once, so that calls do not allocate it
}

func newState[T Number]() *state[T] {
	st := new(state[T])
	st.exact.Space = &st.ws
	st.count = func(done, total int) { st.monitor.done, st.monitor.total = done, total }
	return st
}

// begin checks a call's arguments and prepares the workspace. After it
// succeeds, the call must defer end.
func (s *Solver[T]) begin(polys [][]T, fewest int, opts *Options, has features) (*state[T], error) {
	st, err := s.start(len(polys), opts, has, func(weights [][]float64, basis Basis) error {
		if err := validatePolynomials(polys, fewest); err != nil {
			return err
		}
		return validateWeights(polys, weights, basis)
	})
	if err == nil {
		st.pose(polys)
	}
	return st, err
}

// start is begin with any check of so many arrays, which the caller must pose.
func (s *Solver[T]) start(arrays int, opts *Options, has features, check func(weights [][]float64, basis Basis) error) (*state[T], error) {
	options := opts.orDefault()
	if err := options.validate(has, opts.rule(), arrays); err != nil {
		return nil, err
	}
	if err := check(options.Weights, options.Basis); err != nil {
		return nil, err
	}
	if options.Context != nil && options.Context.Err() != nil {
		return nil, options.Context.Err()
	}
	st := s.configure(&options, opts.rule())
	st.ws.Start(options.MemoryLimit, &st.monitor)
	return st, nil
}

// configure gives the Solver options that are resolved and valid.
func (s *Solver[T]) configure(options *Options, rule rule) *state[T] {
	if s.state == nil {
		s.state = newState[T]()
	}
	st := s.state
	st.options, st.rule, st.monitor = *options, rule, monitor{options: &st.options, total: 1}
	st.dividing, st.single, st.shortfall.tol = false, options.Single, 0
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
	s.state.options, s.state.given = Options{}, nil
	s.state.exact.Reset()
	s.state.gcd.Forget()
	s.state.series.Forget()
	if s.state.ws.Oversized() {
		s.state = nil
	}
}

func explain(failure any) error {
	abort, ok := failure.(work.Abort)
	switch {
	case !ok:
		return errorf(ErrInternal, "internal error, which is a bug in uvgcd: %v", failure)
	case errors.As(abort.Err, new(work.OverBudget)):
		return errorf(ErrMemory, "%v; raise the memory limit, or for noisy data the tolerance", abort.Err)
	case errors.Is(abort.Err, problem.ErrRange) || errors.As(abort.Err, new(exact.RangeError)):
		return errorf(ErrRange, "%v", abort.Err)
	case errors.Is(abort.Err, bernstein.ErrTooLong):
		return errorf(ErrTooLarge, "%v", abort.Err)
	case errors.Is(abort.Err, gcd.ErrNoFit):
		return errorf(ErrDegree, "%v", abort.Err)
	}
	return abort.Err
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

// input returns the problem that the polynomials and the options pose.
func (st *state[T]) input(polys [][]T) problem.Input[T] {
	return problem.Input[T]{Polys: polys, Weights: st.options.Weights, Norm: problem.Norm(st.options.Norm), Single: st.single, Basis: st.kind()}
}

// load scales the polynomials for the GCD solver.
func (st *state[T]) load(polys [][]T) error {
	if !slices.ContainsFunc(polys, func(f []T) bool { return !isZero(f) }) {
		return errAllZero()
	}
	if st.options.Basis != Bernstein {
		st.gcd.Reset(&st.ws, st.input(polys))
		return nil
	}
	st.series.Lowest = st.dividing
	st.series.Reset(&st.ws, &st.gcd, st.input(polys), st.reach())
	return nil
}

func errAllZero() error {
	return errorf(ErrZero, "every polynomial is zero, so there is no greatest common divisor")
}

// reach returns the greatest distance that the options let an answer have.
func (st *state[T]) reach() float64 {
	if st.rule == automatic {
		return math.Inf(1)
	}
	return st.options.Tol
}

// A gcdSolver answers for the loaded polynomials.
type gcdSolver[T Number] interface {
	MaxDegree() int
	Within(tol float64) *gcd.Result[T]
	Judged(tol float64) *gcd.Result[T]
	Auto(clearOnly bool) *gcd.Result[T]
	OfDegree(k int) *gcd.Result[T]
	Distances(progress func(done, total int)) []float64
}

func (st *state[T]) loaded() gcdSolver[T] {
	if st.options.Basis != Bernstein {
		return &st.gcd
	}
	return &st.series
}

// search finds the GCD of the loaded polynomials.
func (st *state[T]) search(tol float64, rule rule) *gcd.Result[T] {
	switch rule {
	case automatic:
		return st.loaded().Auto(st.dividing)
	case judged:
		return st.loaded().Judged(tol)
	}
	return st.loaded().Within(tol)
}

// solve finds the GCD by the options' tolerance.
func (st *state[T]) solve(polys [][]T) (*Result[T], error) {
	if err := st.load(polys); err != nil {
		return nil, err
	}
	return st.publish(st.search(st.options.Tol, st.rule)), nil
}

// solveAt finds the nearest GCD of a degree.
func (st *state[T]) solveAt(polys [][]T, degree int) (*Result[T], error) {
	if err := st.load(polys); err != nil {
		return nil, err
	}
	if top := st.loaded().MaxDegree(); degree < 0 || degree > top {
		return nil, errorf(ErrDegree, "degree is %d; it must be from 0 to %d, the lowest degree among the polynomials", degree, top)
	}
	return st.publish(st.loaded().OfDegree(degree)), nil
}

func (st *state[T]) publish(r *gcd.Result[T]) *Result[T] {
	st.result = Result[T]{U: r.U, Cofactors: r.Cofactors, Distance: r.Distance, Condition: r.Condition, LowerBound: r.LowerBound, Verdict: Verdict(r.Verdict)}
	return &st.result
}

const progressInterval = 50 * time.Millisecond

// A monitor connects a running computation to its Context and Progress.
type monitor struct {
	options     *Options
	done, total int
	reported    time.Time
	inCallback  bool
}

// Poll implements work.Poller.
func (m *monitor) Poll() error {
	if m.options.Progress != nil {
		if now := time.Now(); m.reported.IsZero() {
			m.reported = now
		} else if now.Sub(m.reported) >= progressInterval {
			m.inCallback = true
			m.options.Progress(m.done, m.total)
			m.inCallback, m.reported = false, time.Now()
		}
	}
	if m.options.Context != nil {
		return m.options.Context.Err()
	}
	return nil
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
