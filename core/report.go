package core

import (
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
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
func (st *state[T]) reportRemoval(den []T, gone cancellation[T]) {
	if st.options.Report == nil {
		return
	}
	defer func(options Options, rule rule) { st.options, st.rule = options, rule }(st.options, st.rule)
	st.rule, st.options.Tol, st.options.Weights = judged, st.precision().Tol, nil
	poles := st.allRoots(gone.factor)
	if gone.dust > 0 {
		small := st.allRoots(poly.Trim(den))
		zpk.BySize(small)
		poles = append(poles, small[:gone.dust]...)
	}
	st.reportPoles(poles, gone.distance)
}

func (st *state[T]) allRoots(f []T) []complex128 {
	r := st.findAllRoots([][]T{f})
	return basis.Repeated(r.Values, r.Multiplicities)
}

func (st *state[T]) reportPoles(poles []complex128, distance float64) {
	if st.options.Report != nil {
		*st.options.Report = Report{append([]complex128{}, poles...), distance}
		slices.SortFunc(st.options.Report.Removed, aberth.Compare)
	}
}
