package core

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
	return gcdBatch(ps, qs, opts, features{autoTol: true, basis: true}, (*state[T]).solve)
}

// GCDBatchOfDegree is [GCDBatch] with the results of [GCDOfDegree]. A pair that
// is too short for the degree fails alone.
func GCDBatchOfDegree[T Number](ps, qs [][]T, degree int, opts *Options) ([]BatchItem[T], error) {
	if degree < 0 {
		return nil, errorf(ErrDegree, "degree is %d; it must not be negative", degree)
	}
	return gcdBatch(ps, qs, opts, features{basis: true}, func(st *state[T], pair [][]T) (*Result[T], error) {
		return st.solveAt(pair, degree)
	})
}

func gcdBatch[T Number](ps, qs [][]T, opts *Options, has features, solve func(*state[T], [][]T) (*Result[T], error)) ([]BatchItem[T], error) {
	if len(ps) != len(qs) {
		return nil, errorf(ErrEmpty, "ps has %d polynomials and qs has %d; each needs a partner", len(ps), len(qs))
	}
	items := make([]BatchItem[T], len(ps))
	newWorker := func() batchWorker[T] {
		pair := make([][]T, 2)
		var numbers slab[T]
		var headers slab[[]T]
		return func(st *state[T], i int) error {
			pair[0], pair[1] = ps[i], qs[i]
			if err := validatePolynomials(pair, 2); err != nil {
				return err
			}
			r, err := solve(st, pair)
			if err != nil {
				return err
			}
			items[i].Result = *r
			items[i].U = numbers.copy(r.U...)
			items[i].Cofactors = headers.copy(numbers.copy(r.Cofactors[0]...), numbers.copy(r.Cofactors[1]...))
			return nil
		}
	}
	err := runBatch(len(ps), opts, has, newWorker, func(i int, err error) { items[i].Err = err })
	if _, refused := err.(*Error); refused {
		return nil, err
	}
	return items, err
}
