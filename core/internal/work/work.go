// Package work holds what one computation draws on: memory under a budget and
// a way to be stopped. Either can end the computation at any depth, by a panic
// with an Abort that the public entry points turn into an error.
package work

import (
	"fmt"
	"time"
)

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
	held   int64 // bytes outside the arenas
	poller Poller
	flops  int     // since the last poll
	spent  float64 // before it

	rationed bool
	ration   float64 // the work that is left to the function in Ration
}

// Start frees both arenas for a new computation. The poller may be nil.
func (s *Space) Start(budget int64, poller Poller) {
	s.budget, s.held, s.poller, s.flops, s.spent = budget, 0, poller, 0, 0
	s.Temp.start(s)
	s.Keep.start(s)
}

// Oversized reports whether the space holds more than an idle solver should.
func (s *Space) Oversized() bool { return s.Temp.held()+s.Keep.held() > largeBytes }

func (s *Space) used() int64 { return s.Temp.at.used + s.Keep.at.used + s.held }

// Fits reports whether so many more bytes fit in the budget.
func (s *Space) Fits(bytes int64) bool { return s.used()+bytes <= s.budget }

// Require aborts unless they do.
func (s *Space) Require(bytes int64) {
	if !s.Fits(bytes) {
		panic(Abort{OverBudget{s.used() + bytes, s.budget}})
	}
}

// Hold counts so many bytes outside the arenas against the budget, until the next Start.
func (s *Space) Hold(bytes int64) {
	s.Require(bytes)
	s.held += bytes
}

// Tick records work done, in rough floating-point operations, and aborts if
// the poller says so.
func (s *Space) Tick(flops int) {
	s.flops += flops
	if s.flops > 1<<20 {
		s.poll()
	}
}

// exhausted is the panic value that ends the function in Ration.
type exhausted struct{}

// Ration runs f for about so much work at most, and reports whether it finished.
// If not, all that it took from the arenas is free again. Calls do not nest.
func (s *Space) Ration(flops float64, f func()) (finished bool) {
	temp, keep := s.Temp.Mark(), s.Keep.Mark()
	s.spent, s.flops, s.rationed, s.ration = s.Spent(), 0, true, flops
	defer func() {
		s.rationed = false
		if s.ration < 0 {
			_ = recover()
			s.Temp.Release(temp)
			s.Keep.Release(keep)
		}
	}()
	f()
	return true
}

func (s *Space) poll() {
	s.ration -= float64(s.flops)
	if s.rationed && s.ration < 0 {
		panic(exhausted{})
	}
	s.spent, s.flops = s.Spent(), 0
	s.ask()
}

// await runs f, which cannot Tick, and polls until it is done. After an abort f
// runs on, so it must touch nothing that the computation holds.
func (s *Space) await(f func()) {
	done := make(chan any, 1)
	go func() {
		defer func() { done <- recover() }()
		f()
	}()
	for {
		s.ask()
		select {
		case failure := <-done:
			if failure != nil {
				panic(failure)
			}
			return
		case <-time.After(5 * time.Millisecond):
		}
	}
}

// ask aborts if the poller says so.
func (s *Space) ask() {
	if s.poller == nil {
		return
	}
	if err := s.poller.Poll(); err != nil {
		panic(Abort{err})
	}
}
