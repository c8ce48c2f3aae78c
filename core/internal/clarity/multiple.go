package clarity

import "math"

// Two roots h apart lie h² from a double root, so chance makes a given gap far
// more often than it does for a common root: the poles of one sampled plant in a
// few thousand have one of 1e7. The rule is the same, but within the default
// tolerance each rounding by which d exceeds the first counts against the fit.
// Beyond it the data is noisy, and a step is all the gap that noise leaves.

// SupportsMultiple is Supports for the multiple roots of one polynomial.
func (p Precision) SupportsMultiple(k int, d float64, e Evidence) bool {
	if d = max(d, p.Eps); d > p.Tol {
		return e.Apart(p.Gap(k, d)) || e.Apart(p.Step(k, d)) && e.Disturbance() < tolerable
	}
	return e.Apart(2*p.Gap(k, d)*math.Sqrt(d/p.Eps)) || p.UndisturbedMultiple(d, e.Disturbance()) || e.Exact()
}

// UndisturbedMultiple is Undisturbed for them: about half the digits are left.
func (p Precision) UndisturbedMultiple(d, disturbance float64) bool {
	return disturbance*max(d/p.Eps, 1) < Roundings*math.Sqrt(p.Eps)
}
