package clarity

import "math"

// A Precision describes how the data was rounded. Its distances are relative.
type Precision struct {
	Eps float64 // one rounding; no distance counts as less
	Tol float64 // the default tolerance
	// Reach is that of cancelling, which checks its result against the response. Characteristic
	// polynomials up to order 12 or so have errors below it.
	Reach float64
}

// The precisions.
var (
	Double = Precision{Eps: 0x1p-53, Tol: 1e-12, Reach: 1e-10}
	Single = Precision{Eps: 0x1p-24, Tol: 1e-6, Reach: 1e-6}
)

// Of returns Single or Double.
func Of(single bool) Precision {
	if single {
		return Single
	}
	return Double
}

// Computed returns the errors that a short computation leaves, such as multiplying a few factors out.
func (p Precision) Computed() float64 { return min(64*p.Eps, p.Tol) }

// With no tolerance to go by, the degree is read off the distances d_k. Each true
// root adds about as much to d², so the more there are, the smaller the step to
// the next degree that cannot be chance.

// Of random coprime pairs, about one in a hundred has √k·log(d_(k+1)/d_k) above this.
const leastStep = 5.7

// Step returns the distance beyond which the next degree makes a step after degree k at d.
func (p Precision) Step(k int, d float64) float64 {
	return max(d, p.Eps) * math.Exp(leastStep/math.Sqrt(float64(max(k, 1))))
}

// StepWidth returns k·log(next/d), or 0 if that is no step. The next distance counts as 1 at most.
func (p Precision) StepWidth(k int, d, next float64) float64 {
	next = min(next, 1)
	if !(next > p.Step(k, d)) {
		return 0
	}
	return float64(k) * math.Log(next/max(d, p.Eps))
}
