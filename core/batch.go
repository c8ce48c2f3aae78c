package core

import "uvgcd/core/internal/gcd"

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
	return gcdBatch(doubles(ps...), doubles(qs...), opts, byTolerance[T]())
}

// GCDBatchRational is [GCDBatch] for Rationals. Each pair is exact or not by itself.
func GCDBatchRational[T Number](ps, qs []Rational[T], opts *Options) ([]BatchItem[T], error) {
	return gcdBatch(rationals(ps...), rationals(qs...), opts, byTolerance[T]())
}

// GCDBatchOfDegree is [GCDBatch] with the results of [GCDOfDegree]. A pair that
// is too short for the degree fails alone.
func GCDBatchOfDegree[T Number](ps, qs [][]T, degree int, opts *Options) ([]BatchItem[T], error) {
	if degree < 0 {
		return nil, errorf(ErrDegree, "degree is %d; it must not be negative", degree)
	}
	return gcdBatch(doubles(ps...), doubles(qs...), opts, pairMethod[T]{features{basis: true}, func(st *state[T]) (*gcd.Result[T], error) {
		return st.solveAt(st.given, degree)
	}})
}

// GCDEach is [GCDBatch] for more pairs than are worth keeping. It allocates nothing
// for a pair, and hands its result to visit instead, on several goroutines at
// once. A result is valid until visit returns. The pairs that fail, or whose visit
// panics, come back as errors by index.
func GCDEach[T Number](ps, qs [][]T, opts *Options, visit func(i int, r *Result[T])) (failures map[int]error, err error) {
	failures, fail := newFailures()
	err = runPairs(doubles(ps...), doubles(qs...), opts, byTolerance[T](), func() visitor[T] { return visit }, fail)
	return failures, err
}

// A pairMethod is the operation that a batch applies to each pair.
type pairMethod[T Number] struct {
	has   features
	solve func(*state[T]) (*gcd.Result[T], error)
}

func byTolerance[T Number]() pairMethod[T] {
	return pairMethod[T]{unweightedFeatures, (*state[T]).findGCD}
}

// A visitor takes the results of one goroutine.
type visitor[T Number] func(i int, r *Result[T])

func gcdBatch[T Number](ps, qs input[T], opts *Options, method pairMethod[T]) ([]BatchItem[T], error) {
	items := make([]BatchItem[T], ps.count)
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

func runPairs[T Number](ps, qs input[T], opts *Options, method pairMethod[T], newVisitor func() visitor[T], fail func(i int, err error)) error {
	if ps.count != qs.count {
		return errorf(ErrEmpty, "ps has %d polynomials and qs has %d; each needs a partner", ps.count, qs.count)
	}
	newWorker := func() batchWorker[T] {
		visit := newVisitor()
		return batchWorker[T]{alone: func(st *state[T], i int) error {
			r, err := method.solve(st)
			if err == nil {
				visit(i, st.publish(r))
			}
			return err
		}}
	}
	return runBatch([]input[T]{ps, qs}, opts, method.has, newWorker, fail)
}
