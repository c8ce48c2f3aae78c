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
	items := make([]RootsItem, len(ps))
	newWorker := func() batchWorker[T] {
		var values slab[complex128]
		var counts slab[int]
		return func(st *state[T], i int) error {
			if err := validatePolynomials(ps[i:i+1], 1); err != nil {
				return err
			}
			r, err := st.solveRoots(ps[i : i+1])
			if len(r.Values) > 0 {
				r.Values, r.Multiplicities = values.copy(r.Values...), counts.copy(r.Multiplicities...)
			}
			items[i].RootsResult = r
			return err
		}
	}
	err := runBatch(len(ps), opts, rootsFeatures, newWorker, func(i int, err error) { items[i].Err = err })
	if _, refused := err.(*Error); refused {
		return nil, err
	}
	return items, err
}
