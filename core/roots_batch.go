package core

import "sync"

// A RootsItem is the outcome of one polynomial in a batch: a RootsResult, or else Err.
type RootsItem struct {
	RootsResult
	Err error
}

// RootsBatch finds the roots of each polynomial on several goroutines. Each
// result has the same bits as a call of Roots, and a bad polynomial fails alone.
// The error and the memory limit are as in [GCDBatch].
func RootsBatch[T Number](ps [][]T, opts *Options) ([]RootsItem, error) {
	items := make([]RootsItem, len(ps))
	newVisitor := func() func(int, *RootsResult) {
		var values slab[complex128]
		var counts slab[int]
		return func(i int, r *RootsResult) {
			items[i].RootsResult = RootsResult{Distance: r.Distance, Condition: r.Condition, Verdict: r.Verdict, Warning: r.Warning}
			if len(r.Values) > 0 {
				items[i].Values, items[i].Multiplicities = values.copy(r.Values...), counts.copy(r.Multiplicities...)
			}
		}
	}
	err := runRoots(ps, opts, newVisitor, func(i int, err error) { items[i].Err = err })
	if _, refused := err.(*Error); refused {
		return nil, err
	}
	return items, err
}

// RootsEach is to [RootsBatch] what [GCDEach] is to GCDBatch.
func RootsEach[T Number](ps [][]T, opts *Options, visit func(i int, r *RootsResult)) (failures map[int]error, err error) {
	var mutex sync.Mutex
	failures = map[int]error{}
	err = runRoots(ps, opts, func() func(int, *RootsResult) { return visit }, func(i int, err error) {
		mutex.Lock()
		defer mutex.Unlock()
		failures[i] = err
	})
	return failures, err
}

func runRoots[T Number](ps [][]T, opts *Options, newVisitor func() func(int, *RootsResult), fail func(i int, err error)) error {
	newWorker := func() batchWorker[T] {
		visit := newVisitor()
		var r RootsResult
		return batchWorker[T]{
			together: func(st *state[T], from, to int, solved *uint64) {
				st.bracketRoots(ps[from:to], from, solved, visit)
			},
			alone: func(st *state[T], i int) (err error) {
				if err = validatePolynomials(ps[i:i+1], 1); err == nil {
					st.pose(ps[i : i+1])
					r, err = st.solveRoots(ps[i : i+1])
				}
				if err == nil {
					r.Warning = st.conclude(&r.Verdict, multipleRoots)
					visit(i, &r)
				}
				return err
			},
		}
	}
	return runBatch(len(ps), 1, opts, rootsFeatures, newWorker, fail)
}
