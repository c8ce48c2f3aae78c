package roots

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// answer leaves out the repeats of a Bernstein series' roots at 0 and 1, which say nothing of its noise.
func (f *Finder[T]) answer(s fit, verdict clarity.Verdict) clarity.Answer {
	if f.kind == basis.Bernstein {
		s.degree -= max(poly.ZeroRoots(f.f)-1, 0) + max(len(f.f)-len(poly.Trim(f.f))-1, 0)
	}
	return clarity.Answer{Degree: s.degree, Distance: s.distance / f.unit, Verdict: verdict}
}

// widestStep returns the structure after which the distances take their widest step, or none.
func (f *Finder[T]) widestStep() fit {
	f.effort = f.allowance(1)
	p := &profile[T]{f: f}
	chooser := clarity.Chooser{Precision: f.precision, Profile: p}
	next := f.unit // the least distance of a higher degree
	for s := f.highest(f.unit / f.precision.Step(1, 1)); s.degree > 0; {
		if above, isSure := f.lowestAbove(s.degree, next); above.degree > 0 {
			next = min(next, above.distance)
		} else if !isSure {
			next = s.distance
		}
		if p.shown = (step{s, next / f.unit}); chooser.Consider(s.degree) {
			p.best = p.shown
		}
		// A lower degree matters only if it is a whole step nearer.
		d := max(s.distance/f.unit, f.precision.Eps)
		nearer := s.distance * d / f.precision.Step(s.degree, d)
		if f.effort.IsSpent() {
			nearer = s.distance / clarity.Gap
		}
		next = min(next, s.distance)
		if s.within(nearer) || d == f.precision.Eps {
			break
		}
		s, _ = f.highestUpTo(s.degree-1, nearer, work.Allowance{})
	}
	return p.best.fit
}

// A step is a structure, and the least relative distance of a higher degree.
type step struct {
	fit
	next float64
}

// profile is the clarity.Profile of the two structures that a Chooser may ask about.
type profile[T scalar.Number] struct {
	f           *Finder[T]
	shown, best step
}

func (p *profile[T]) at(k int) step {
	if k == p.best.degree {
		return p.best
	}
	return p.shown
}

func (p *profile[T]) Bracket(k int) (least, next float64) { return p.Distance(k), p.Next(k) }

func (p *profile[T]) Distance(k int) float64 { return p.at(k).distance / p.f.unit }

func (p *profile[T]) Next(k int) float64 { return p.at(k).next }

func (p *profile[T]) NextBeyond(k int, distance float64) bool { return p.Next(k) > distance }

// Trend is one step beyond the rise since half the degree, as the clusters estimate that. They have no estimate
// for a single cluster, whose step must be that of one root, nor within the default tolerance.
func (p *profile[T]) Trend(k int) float64 {
	precision, d := p.f.precision, p.Distance(k)
	switch {
	case d <= precision.Tol:
		return math.Inf(1)
	case k <= 2:
		return precision.Step(1, d)
	}
	return precision.Step(k, d) * max(1, p.at(k).distance/p.f.clusters.level(k/2+1))
}

func (p *profile[T]) IsClear(k int) bool {
	defer func(effort work.Allowance) { p.f.effort = effort }(p.f.effort)
	_, verdict := p.f.verdict(p.at(k).fit)
	return verdict.Clear
}
