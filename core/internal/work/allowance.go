package work

import "math"

// An Allowance is so much work from some moment on, as Tick counts it. Unlike a Ration it
// aborts nothing: those who hold one look at it between their steps. The zero value has no limit.
type Allowance struct {
	space *Space
	until float64
}

// Spent returns the work since Start.
func (s *Space) Spent() float64 { return s.spent + float64(s.flops) }

// Allow returns an Allowance that starts now.
func (s *Space) Allow(flops float64) Allowance { return Allowance{s, s.Spent() + flops} }

// Left returns the work that is left, which may be negative.
func (a Allowance) Left() float64 {
	if a.space == nil {
		return math.Inf(1)
	}
	return a.until - a.space.Spent()
}

// IsSpent reports whether none is left.
func (a Allowance) IsSpent() bool { return a.Left() <= 0 }
