package core

import (
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/ratio"
	"uvgcd/core/internal/zpk"
)

// A Report says what cancelling removed.
type Report struct {
	// Removed lists the poles that went, dust included, each as often as it went. They are sorted as by [Roots].
	// A state-space model's exactly hidden modes never appear, and so are not listed.
	Removed []complex128
	// Distance is that of the common factor, once dust is gone. For a model that cancels by its
	// roots, it is the widest gap between a pole and the zero that took it, relative to their size.
	Distance float64
}

// reportRemoval lists the poles that went from den, if the caller asked.
func (st *state[T]) reportRemoval(den []T, gone *ratio.Cancellation[T]) {
	if st.options.Report == nil {
		return
	}
	defer func(options Options, rule rule) { st.options, st.rule = options, rule }(st.options, st.rule)
	st.rule, st.options.Tol, st.options.Weights = judged, st.precision().Tol, nil
	poles := st.allRoots(gone.U)
	if gone.Dust > 0 {
		small := st.allRoots(poly.Trim(den))
		zpk.BySize(small)
		poles = append(poles, small[:gone.Dust]...)
	}
	st.reportPoles(poles, gone.Distance)
}

func (st *state[T]) allRoots(f []T) []complex128 {
	r := st.findAllRoots([][]T{f})
	return basis.Repeated(r.Values, r.Multiplicities)
}

func (st *state[T]) reportPoles(poles []complex128, distance float64) {
	if st.options.Report != nil {
		*st.options.Report = Report{sortedRoots(poles), distance}
	}
}

// sortedRoots returns a copy in the order of [Roots], which is never nil.
func sortedRoots(values []complex128) []complex128 {
	values = append([]complex128{}, values...)
	slices.SortFunc(values, aberth.Compare)
	return values
}
