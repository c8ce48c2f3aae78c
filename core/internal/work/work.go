// Package work holds what one computation draws on: memory under a budget and
// a way to be stopped. Either can end the computation at any depth, by a panic
// with an Abort that the public entry points turn into an error.
package work

import "fmt"

// Abort is the panic value that ends a computation with Err.
type Abort struct{ Err error }

// OverBudget is the error for a computation that needs too much memory.
type OverBudget struct{ Need, Budget int64 }

func (e OverBudget) Error() string {
	return fmt.Sprintf("the problem needs at least %d bytes of memory, and the budget is %d", e.Need, e.Budget)
}

// A Poller is asked every millisecond or so whether the work should go on.
type Poller interface{ Poll() error }

// Space is the state of one computation. Reusing it avoids allocation.
type Space struct {
	Temp Arena // scratch, released by the function that took it
	Keep Arena // results and caches, which outlive the function that made them

	budget int64
	poller Poller
	flops  int
}

// Start frees both arenas for a new computation. The poller may be nil.
func (s *Space) Start(budget int64, poller Poller) {
	s.budget, s.poller, s.flops = budget, poller, 0
	s.Temp.start(s)
	s.Keep.start(s)
}

// Oversized reports whether the space holds more than an idle solver should.
func (s *Space) Oversized() bool { return s.Temp.held()+s.Keep.held() > largeBytes }

// Require aborts unless so many more bytes fit in the budget.
func (s *Space) Require(bytes int64) {
	if need := s.Temp.at.used + s.Keep.at.used + bytes; need > s.budget {
		panic(Abort{OverBudget{need, s.budget}})
	}
}

// Tick records work done, in rough floating-point operations, and aborts if
// the poller says so.
func (s *Space) Tick(flops int) {
	if s.flops += flops; s.flops > 1<<20 {
		s.poll()
	}
}

func (s *Space) poll() {
	s.flops = 0
	if s.poller == nil {
		return
	}
	if err := s.poller.Poll(); err != nil {
		panic(Abort{err})
	}
}
