package clarity

import "math"

// With no tolerance to go by, "auto" reads the degree off the distances d_k, for a common factor and for multiple
// roots alike. Each true root adds about as much to d², so the more there are, the smaller the step to the next
// degree that cannot be chance. All distances here are relative.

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

// A Profile finds the distances of one problem as they are needed.
type Profile interface {
	// Bracket returns a lower bound on d_k and an upper one on the distance of the higher degrees, with no new fit.
	Bracket(k int) (least, next float64)
	// Distance returns d_k, or 1 if chance explains a fit so far away.
	Distance(k int) float64
	// Next returns the least distance of a higher degree.
	Next(k int) float64
	// NextBeyond reports whether that exceeds a distance, which bounds can often tell.
	NextBeyond(k int, distance float64) bool
	// Trend returns how far away the next degree would be if the distances went on rising as they do below k.
	Trend(k int) float64
	// IsClear reports whether the fit of degree k is.
	IsClear(k int) bool
}

// A Chooser finds the widest step among the degrees that it is shown. Where roots crowd, the distances rise
// steeply at every degree. So a step counts only if it exceeds that trend, or if its fit is clear.
type Chooser struct {
	Precision
	Profile
	Best  int     // the degree before the widest step so far, or 0
	width float64 // of that step, once it has had a rival
}

// Consider reports whether degree k is the new Best.
func (c *Chooser) Consider(k int) bool {
	least, next := c.Bracket(k)
	if k == c.Best || c.StepWidth(k, least, next) <= c.width {
		return false
	}
	d := c.Distance(k)
	if _, next = c.Bracket(k); c.StepWidth(k, d, next) <= c.width || !c.NextBeyond(k, c.Step(k, d)) {
		return false
	}
	if trend := c.Trend(k); !(trend < 1 && c.NextBeyond(k, trend)) && !c.IsClear(k) {
		return false
	}
	if c.Best > 0 { // the bounds prove a step, but its width takes fits of the next degrees
		width := c.StepWidth(k, d, c.Next(k))
		if c.width = c.StepWidth(c.Best, c.Distance(c.Best), c.Next(c.Best)); width <= c.width {
			return false
		}
		c.width = width
	}
	c.Best = k
	return true
}

// An Answer is a fit as "auto" weighs it. Its degree leaves out the roots that are exact by the data's form.
type Answer struct {
	Degree   int
	Distance float64
	Verdict
}

// IsExact reports whether an answer is clear and at the level of rounding. "auto" then looks no further.
func (p Precision) IsExact(a Answer) bool {
	return a.Degree > 0 && a.Clear && a.Distance <= p.Computed()
}

// PrefersStep reports whether "auto" takes the widest step's fit over the default's answer. One that is
// not clear serves only where the default has no roots, or is in doubt of its own degree.
func (p Precision) PrefersStep(step, judged Answer) bool {
	isSettled := judged.Degree > 0 && (judged.Clear || judged.Declined > 0)
	return step.Degree > max(judged.Degree, 0) && !p.IsExact(judged) && (step.Clear || !isSettled)
}
