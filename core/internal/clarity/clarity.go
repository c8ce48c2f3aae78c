// Package clarity judges whether the data supports a fit and no rival.
//
// A small distance d is not enough: where roots crowd, the coefficients lie
// within rounding of factors that they do not have. The data supports a fit of
// degree k if it is exact, if a wide gap separates it from the next degree, or
// if it barely disturbs the polynomials around the roots that it makes common.
package clarity

import "math"

// A Verdict is what is said of an answer. It converts to core.Verdict.
type Verdict struct {
	Clear            bool
	Declined         int     // the highest degree within the tolerance, if it was not taken, or 0
	DeclinedDistance float64 // of that degree
}

// A Precision describes how the data was rounded. Its distances are relative.
type Precision struct {
	Eps      float64 // one rounding; no distance counts as less
	Computed float64 // what a short computation leaves
	Tol      float64 // the default tolerance: anything further is noise
}

// The precisions.
var (
	Double = Precision{Eps: 0x1p-53, Computed: 1e-13, Tol: 1e-12}
	Single = Precision{Eps: 0x1p-24, Computed: 1e-6, Tol: 1e-6}
)

// Of returns Single or Double.
func Of(single bool) Precision {
	if single {
		return Single
	}
	return Double
}

const (
	// Of random coprime pairs, about one in a hundred has a step this steep.
	// It is a factor of 300, as a logarithm.
	leastStep = 5.7
	// Four roots h apart lie h⁴ from two double roots and h² from one of multiplicity
	// 4. So crowding alone regains half the digits, and a gap must do so many times more.
	margin = 10
	// A cluster that rounding disturbs by less than this is the data's own.
	// Usable filters reach it only if a pole and a zero all but coincide.
	faint = 1e-3
	// Rouché's theorem needs a disturbance below 1. Filters that lose a pole
	// are disturbed by about that, and noisy signals by far less.
	tolerable = 0.1
	// Coefficients cannot describe a filter with so many crowded poles, nor with a
	// quarter as many that lie within rounding of its zeros.
	longFactor = 24
)

// Significance measures the step from the distance d of degree k to that of the
// next. Each true common root adds about as much to d², so the more there are,
// the smaller the step that cannot be chance. From 1 on, the step stands out.
func (p Precision) Significance(k int, d, next float64) float64 {
	return math.Sqrt(float64(k)) * math.Log(next/max(d, p.Eps)) / leastStep
}

// Step returns the least distance of the next degree whose Significance is 1.
func (p Precision) Step(k int, d float64) float64 {
	if k < len(lowSteps) {
		return max(d, p.Eps) * lowSteps[k]
	}
	return max(d, p.Eps) * step(k)
}

func step(k int) float64 { return math.Exp(leastStep / math.Sqrt(float64(max(k, 1)))) }

// lowSteps spares a small problem the exponentials.
var lowSteps = func() (steps [32]float64) {
	for k := range steps {
		steps[k] = step(k)
	}
	return steps
}()

// Gap returns the least distance of the next degree that makes a wide gap: a
// step that stands out, and regains more than half the digits by which d is
// small. Among many roots the cheapest next one is cheaper, by about k².
func (p Precision) Gap(k int, d float64) float64 {
	return max(p.Step(k, d), margin*math.Sqrt(max(d, p.Eps))/float64(max(k*k, 1)))
}

// Evidence answers the questions about one fit. They are asked only as needed.
type Evidence interface {
	// Apart reports whether the higher degrees are further away than a relative
	// distance. Past the highest degree the distance counts as 1.
	Apart(distance float64) bool
	// Disturbance returns what the function of that name does, for the worst polynomial.
	Disturbance() float64
	// Exact reports whether the data has a GCD of just this degree in exact arithmetic.
	Exact() bool
}

// Supports reports whether the data supports a fit of degree k at the relative
// distance d. A wide gap shows a true factor under noise or under rounding, but not
// in between, where crowded roots make such gaps. Nor is it enough for a ratio,
// whose value must survive: a narrow band-pass filter has one too.
func (p Precision) Supports(k int, d float64, ratio bool, e Evidence) bool {
	d = max(d, p.Eps)
	noisy := d > p.Tol
	wide := e.Apart(p.Gap(k, d))
	telling := wide && (noisy || d <= Roundings*p.Eps*float64(k))
	if telling && !ratio || wide && k >= longFactor || telling && !noisy && k >= longFactor/4 && e.Apart(math.Sqrt(p.Tol)) {
		return true
	}
	if noisy && !wide && !e.Apart(p.Step(k, d)) {
		return false
	}
	disturbance := e.Disturbance()
	return p.Undisturbed(d, disturbance) || (telling || noisy && !ratio) && disturbance < tolerable || d <= p.Computed && e.Exact()
}

// Measured returns the precision of data whose noise is to be found: whatever is
// beyond rounding may be noise.
func (p Precision) Measured() Precision {
	p.Tol = min(p.Tol, Roundings*p.Eps)
	return p
}

// Undisturbed reports whether a fit at the relative distance d leaves the
// polynomials half their digits around its roots, or is mere rounding and faint.
func (p Precision) Undisturbed(d, disturbance float64) bool {
	return disturbance < math.Sqrt(max(d, p.Eps)) || d <= p.Computed && disturbance < faint
}
