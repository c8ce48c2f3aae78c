package core

import "uvgcd/core/internal/clarity"

// A Verdict says how far an answer can be trusted.
type Verdict struct {
	// Clear means that moving any common or multiple root a little would have been noticed,
	// and that no higher degree was passed over. How the degree was chosen does not matter.
	Clear bool
	// Declined is 0 unless no tolerance was given and the answer passed over a common factor. That one
	// lies within the default tolerance but is not clear, or is clear but lies only within the rounding of
	// numbers with few digits. Declined is then its degree. For roots, the factor is the one that the
	// polynomial shares with its derivative.
	Declined int
	// DeclinedDistance is the distance of that factor.
	DeclinedDistance float64
}

var certain = Verdict(clarity.Certain)

// report hands the call's verdict and warning to a caller who asked for them.
func (st *state[T]) report(v Verdict, w Warning) {
	if st.options.Verdict != nil {
		*st.options.Verdict = v
	}
	if st.options.Warning != nil {
		*st.options.Warning = w
	}
}

// conclude completes the verdict on a call's answer, returns its warning, and reports both.
func (st *state[T]) conclude(v *Verdict, on subject) Warning {
	w := st.warn(v, on)
	st.report(*v, w)
	return w
}
