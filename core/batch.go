package core

import "sync"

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
	return gcdBatch(ps, qs, opts, byTolerance[T]())
}

// GCDBatchOfDegree is [GCDBatch] with the results of [GCDOfDegree]. A pair that
// is too short for the degree fails alone.
func GCDBatchOfDegree[T Number](ps, qs [][]T, degree int, opts *Options) ([]BatchItem[T], error) {
	if degree < 0 {
		return nil, errorf(ErrDegree, "degree is %d; it must not be negative", degree)
	}
	return gcdBatch(ps, qs, opts, pairMethod[T]{features{basis: true}, func(st *state[T], pair [][]T) (*Result[T], error) {
		return st.solveAt(pair, degree)
	}})
}

// GCDEach is [GCDBatch] for more pairs than are worth keeping. It allocates nothing
// for a pair, and hands its result to visit instead, on several goroutines at
// once. A result is valid until visit returns. The pairs that fail, or whose visit
// panics, come back as errors by index.
func GCDEach[T Number](ps, qs [][]T, opts *Options, visit func(i int, r *Result[T])) (failures map[int]error, err error) {
	var mutex sync.Mutex
	failures = map[int]error{}
	err = runPairs(ps, qs, opts, byTolerance[T](), func() visitor[T] { return visit }, func(i int, err error) {
		mutex.Lock()
		defer mutex.Unlock()
		failures[i] = err
	})
	return failures, err
}

// A pairMethod is the operation that a batch applies to each pair.
type pairMethod[T Number] struct {
	has   features
	solve func(*state[T], [][]T) (*Result[T], error)
}

func byTolerance[T Number]() pairMethod[T] {
	return pairMethod[T]{unweightedFeatures, (*state[T]).solveAny}
}

// A visitor takes the results of one goroutine.
type visitor[T Number] func(i int, r *Result[T])

func gcdBatch[T Number](ps, qs [][]T, opts *Options, method pairMethod[T]) ([]BatchItem[T], error) {
	items := make([]BatchItem[T], len(ps))
	newVisitor := func() visitor[T] {
		var numbers slab[T]
		var headers slab[[]T]
		return func(i int, r *Result[T]) {
			items[i].Result = *r
			items[i].U = numbers.copy(r.U...)
			items[i].Cofactors = headers.copy(numbers.copy(r.Cofactors[0]...), numbers.copy(r.Cofactors[1]...))
		}
	}
	err := runPairs(ps, qs, opts, method, newVisitor, func(i int, err error) { items[i].Err = err })
	if _, refused := err.(*Error); refused {
		return nil, err
	}
	return items, err
}

func errUnpaired(ps, qs int) error {
	return errorf(ErrEmpty, "ps has %d polynomials and qs has %d; each needs a partner", ps, qs)
}

func runPairs[T Number](ps, qs [][]T, opts *Options, method pairMethod[T], newVisitor func() visitor[T], fail func(i int, err error)) error {
	if len(ps) != len(qs) {
		return errUnpaired(len(ps), len(qs))
	}
	newWorker := func() batchWorker[T] {
		pair, visit := make([][]T, 2), newVisitor()
		return batchWorker[T]{alone: func(st *state[T], i int) error {
			pair[0], pair[1] = ps[i], qs[i]
			if err := validatePolynomials(pair, 2); err != nil {
				return err
			}
			st.pose(pair)
			r, err := method.solve(st, pair)
			if err == nil {
				r.Warning = st.conclude(&r.Verdict, commonFactor)
				visit(i, r)
			}
			return err
		}}
	}
	return runBatch(len(ps), 2, opts, method.has, newWorker, fail)
}
