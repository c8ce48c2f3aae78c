// Package clarity judges whether the data supports a fit and no rival.
package clarity

// A Verdict is what is said of an answer. It converts to core.Verdict.
type Verdict struct {
	Clear            bool
	Declined         int     // the highest degree within the tolerance, if it was not taken, or 0
	DeclinedDistance float64 // of that degree
}
