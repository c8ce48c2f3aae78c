package core

// A RootsItem is the outcome of one polynomial in a batch: a RootsResult, or else Err.
type RootsItem struct {
	RootsResult
	Err error
}

// RootsBatch finds the roots of each polynomial on several goroutines. Each
// result has the same bits as a call of Roots, and a bad polynomial fails alone.
// The error and the memory limit are as in [GCDBatch].
func RootsBatch[T Number](ps [][]T, opts *Options) ([]RootsItem, error) {
	return rootsBatch(doubles(ps...), opts)
}

// RootsBatchRational is [RootsBatch] for Rationals. Each is exact or not by itself.
func RootsBatchRational[T Number](ps []Rational[T], opts *Options) ([]RootsItem, error) {
	return rootsBatch(rationals(ps...), opts)
}

func rootsBatch[T Number](ps input[T], opts *Options) ([]RootsItem, error) {
	items := make([]RootsItem, ps.count)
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
	failures, fail := newFailures()
	return failures, runRoots(doubles(ps...), opts, func() func(int, *RootsResult) { return visit }, fail)
}

func runRoots[T Number](ps input[T], opts *Options, newVisitor func() func(int, *RootsResult), fail func(i int, err error)) error {
	newWorker := func() (worker batchWorker[T]) {
		visit, solve := newVisitor(), (*state[T]).solveRoots
		if ps.doubles != nil {
			solve = (*state[T]).solveUnbracketed
			worker.together = func(st *state[T], from, to int, solved *uint64) {
				st.bracketRoots(ps.doubles[from:to], from, solved, visit)
			}
		}
		var r RootsResult
		worker.alone = func(st *state[T], i int) (err error) {
			if r, err = solve(st); err == nil {
				visit(i, &r)
			}
			return err
		}
		return worker
	}
	return runBatch([]input[T]{ps}, opts, rootsFeatures, newWorker, fail)
}
