package core

import "uvgcd/core/internal/clarity"

// A Verdict says how far an answer can be trusted.
type Verdict struct {
	// Clear means that moving any common or multiple root a little would have been noticed,
	// and that no higher degree was passed over. How the degree was chosen does not matter.
	Clear bool
	// Declined is 0 unless no tolerance was given and the answer passed over a
	// common factor that lies within the default tolerance but is not clear. It
	// is then that factor's degree, and setting Tol to DefaultTol takes it, or a higher
	// one. For roots, the factor is the one that the polynomial shares with its derivative.
	Declined int
	// DeclinedDistance is the distance of that factor.
	DeclinedDistance float64
}

var certain = Verdict(clarity.Certain)
