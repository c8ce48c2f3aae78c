package core

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A BatchItem is the outcome of one problem in a batch: a Result, or else Err.
type BatchItem[T Number] struct {
	Result[T]
	Err error
}

// GCDBatch finds the GCD of each pair (ps[i], qs[i]) on several goroutines. Each
// result has the same bits as a call of GCD, and a bad pair fails alone.
//
// The error is for the batch as a whole. If it is the Context's, the items are
// returned too, and those left unsolved have it as their Err. The memory limit
// holds for each goroutine.
func GCDBatch[T Number](ps, qs [][]T, opts *Options) ([]BatchItem[T], error) {
	resolved := opts.orDefault()
	if err := resolved.validate(features{autoTol: true}); err != nil {
		return nil, err
	}
	if len(ps) != len(qs) {
		return nil, errorf(ErrEmpty, "ps has %d polynomials and qs has %d; each needs a partner", len(ps), len(qs))
	}
	b := batch[T]{ps: ps, qs: qs, items: make([]BatchItem[T], len(ps))}
	if opts != nil {
		b.options = *opts
	}
	parent := resolved.Context
	if parent == nil {
		parent = context.Background()
	}
	stop := &stopper{Context: parent}
	b.options.Context, b.options.Progress = stop, nil

	threads := min(runtime.GOMAXPROCS(0), len(ps))
	if resolved.Threads > 0 {
		threads = min(threads, resolved.Threads)
	}
	b.claim = int64(min(16, 1+len(ps)/(64*max(threads, 1))))
	finished := make(chan struct{})
	var workers sync.WaitGroup
	for range threads {
		workers.Add(1)
		go func() {
			defer workers.Done()
			b.work()
		}()
	}
	go func() {
		workers.Wait()
		close(finished)
	}()
	defer func() { // in case Progress panics
		stop.stopped.Store(true)
		<-finished
	}()
	b.report(resolved.Progress, finished)
	if int(b.done.Load()) < len(ps) {
		return b.items, parent.Err()
	}
	return b.items, nil
}

type batch[T Number] struct {
	ps, qs     [][]T
	options    Options
	items      []BatchItem[T]
	claim      int64 // how many problems a worker takes at a time
	next, done atomic.Int64
}

// A stopper is a Context that the batch itself can end. Solvers call only its Err.
type stopper struct {
	context.Context
	stopped atomic.Bool
}

func (s *stopper) Err() error {
	if s.stopped.Load() {
		return context.Canceled
	}
	return s.Context.Err()
}

func (b *batch[T]) report(progress func(done, total int), finished <-chan struct{}) {
	if progress == nil {
		<-finished
		return
	}
	ticker := time.NewTicker(progressInterval)
	defer ticker.Stop()
	for running := true; running; {
		select {
		case <-ticker.C:
		case <-finished:
			running = false
		}
		progress(int(b.done.Load()), len(b.items))
	}
}

// work cannot panic: Solver.GCD recovers.
func (b *batch[T]) work() {
	s := borrow[T]()
	defer s.giveBack()
	pair := make([][]T, 2)
	var numbers slab[T]
	var headers slab[[]T]
	for {
		end := b.next.Add(b.claim)
		if end-b.claim >= int64(len(b.items)) {
			return
		}
		var done int64
		for i := end - b.claim; i < min(end, int64(len(b.items))); i++ {
			pair[0], pair[1] = b.ps[i], b.qs[i]
			r, err := s.GCD(pair, &b.options)
			if _, failed := err.(*Error); failed || err == nil {
				done++
			}
			if b.items[i].Err = err; err == nil {
				cofactors := headers.copy(numbers.copy(r.Cofactors[0]...), numbers.copy(r.Cofactors[1]...))
				b.items[i].Result = *r
				b.items[i].U, b.items[i].Cofactors = numbers.copy(r.U...), cofactors
			}
		}
		b.done.Add(done)
	}
}

// A slab makes many small copies with few allocations.
type slab[E any] []E

func (s *slab[E]) copy(x ...E) []E {
	if len(x) > cap(*s)-len(*s) {
		*s = make([]E, 0, max(len(x), 1024))
	}
	at := len(*s)
	*s = append(*s, x...)
	return (*s)[at:len(*s):len(*s)]
}
