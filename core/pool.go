package core

import (
	"context"
	"math/bits"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A batchWorker solves the problems of a batch, and stores their results.
// The state has the batch's options and an empty workspace.
type batchWorker[T Number] struct {
	// together, if set, has the first turn at up to mostClaimed problems, and sets a bit for each that it solves.
	together func(st *state[T], from, to int, solved *uint64)
	// alone solves problem i, which is checked and posed.
	alone func(st *state[T], i int) error
}

// A worker takes so many problems at a time at most.
const mostClaimed = 64

// runBatch solves problems that have one polynomial from each list, on several goroutines, each with a worker of
// its own, and calls fail for each problem that has no result. Its error is for
// the batch as a whole: an *Error for the options, or else the Context's.
func runBatch[T Number](lists []input[T], opts *Options, has features, newWorker func() batchWorker[T], fail func(i int, err error)) error {
	count := lists[0].count
	b := batch[T]{lists: lists, options: opts.orDefault(), rule: opts.rule(), count: int64(count), fail: fail}
	if err := b.options.validate(has, b.rule, len(lists)); err != nil {
		return err
	}
	parent, progress := b.options.Context, b.options.Progress
	if parent == nil {
		parent = context.Background()
	}
	stop := &stopper{Context: parent}
	b.options.Context, b.options.Progress, b.options.Verdict, b.options.Warning = stop, nil, nil, nil

	threads := min(runtime.GOMAXPROCS(0), count)
	if b.options.Threads > 0 {
		threads = min(threads, b.options.Threads)
	}
	b.claim = int64(min(mostClaimed, 1+count/(64*max(threads, 1))))
	finished := make(chan struct{})
	var workers sync.WaitGroup
	for range threads {
		workers.Add(1)
		go func() {
			defer workers.Done()
			b.work(newWorker())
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
	b.report(progress, finished)
	if b.done.Load() < b.count {
		return parent.Err()
	}
	return nil
}

type batch[T Number] struct {
	lists      []input[T]
	options    Options
	rule       rule
	count      int64
	claim      int64 // how many problems a worker takes at a time
	fail       func(i int, err error)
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
		progress(int(b.done.Load()), int(b.count))
	}
}

func (b *batch[T]) work(worker batchWorker[T]) {
	s := borrow[T]()
	defer s.giveBack()
	st := s.configure(&b.options, b.rule)
	defer s.release()
	var in input[T]
	alone := func(i int) error {
		in.gather(b.lists, i)
		if err := st.take(&in, features{}); err != nil {
			return err
		}
		return worker.alone(st, i)
	}
	for {
		end := b.next.Add(b.claim)
		if end-b.claim >= b.count {
			return
		}
		from, to := int(end-b.claim), int(min(end, b.count))
		var solved uint64
		stopped := b.options.Context.Err()
		if worker.together != nil && stopped == nil {
			// Whatever fails here fails again when its problem is alone.
			_ = attempt(st, func() error { worker.together(st, from, to, &solved); return nil })
		}
		done := int64(bits.OnesCount64(solved))
		for left := ^solved << (64 - (to - from)) >> (64 - (to - from)); left != 0; left &= left - 1 {
			i, err := from+bits.TrailingZeros64(left), stopped
			if err == nil {
				err = attempt(st, func() error { return alone(i) })
			}
			if _, failed := err.(*Error); failed || err == nil {
				done++
			} else {
				stopped = err
			}
			if err != nil {
				b.fail(i, err)
			}
		}
		b.done.Add(done)
	}
}

// attempt runs solve on an empty workspace with no problem posed, and turns a panic into its error.
func attempt[T Number](st *state[T], solve func() error) (err error) {
	defer func() {
		if failure := recover(); failure != nil {
			err = explain(failure)
		}
	}()
	st.restart()
	st.pose(nil)
	return solve()
}

// newFailures returns a map of errors by index, and a function by which any goroutine adds to it.
func newFailures() (failures map[int]error, fail func(i int, err error)) {
	var mutex sync.Mutex
	failures = map[int]error{}
	return failures, func(i int, err error) {
		mutex.Lock()
		defer mutex.Unlock()
		failures[i] = err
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
