package roots

import (
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// choose returns the structure that a rule takes.
func (f *Finder[T]) choose(tol float64, rule Rule) (fit, clarity.Verdict) {
	if rule != Automatic && f.clusters.limit(max(tol, f.precision.Tol*f.unit)+f.rounding()) == 0 {
		return fit{}, clarity.Certain
	}
	f.held, f.effort = held[T]{f: f, tol: tol}, f.allowance(1)
	f.startRecords()
	f.judge.Reset(f.ws, &f.scaled.Problem, f.precision, &f.held)
	if rule == Literal {
		return f.verdict(f.highest(tol))
	}
	best, verdict := f.clearPart(tol)
	if rule == Judged {
		return best, verdict
	}
	exact := 0 // the repeats of a Bernstein series' roots at 0 and 1, which say nothing of its noise
	if f.kind == basis.Bernstein {
		exact = max(poly.ZeroRoots(f.f)-1, 0) + max(len(f.f)-len(poly.Trim(f.f))-1, 0)
	}
	if best.degree > exact && verdict.Clear && best.distance <= f.precision.Computed()*f.unit {
		return best, verdict
	}
	if noisy := f.widestStep(); noisy.degree > best.degree {
		if noisy, itsVerdict := f.verdict(noisy); itsVerdict.Clear || best.degree <= exact {
			return noisy, itsVerdict
		}
	}
	return best, verdict.Unreported()
}

func (f *Finder[T]) verdict(s fit) (fit, clarity.Verdict) {
	f.effort = f.allowance(0.5)
	f.held.fit = s
	return s, f.judge.Verdict()
}

func (f *Finder[T]) reduce(s fit) (fit, clarity.Verdict) {
	f.effort = f.allowance(0.5)
	f.held.fit = s
	verdict := f.judge.Reduce(f.held.tol)
	return f.held.fit, verdict
}

// The default looks for the highest structure until it has spent this share of the effort,
// which covers every structure up to degree 150 or so. A structure that a gap follows
// is among the first tried, and the others' clear roots stand apart.
const defaultShare = 1.0 / 16

// clearPart returns the clear multiple roots within a tolerance.
func (f *Finder[T]) clearPart(tol float64) (fit, clarity.Verdict) {
	highest, gaveUp := f.highestUpTo(f.n, tol, f.allowance(defaultShare))
	best, verdict := fit{}, clarity.Certain
	if !gaveUp {
		best, verdict = f.reduce(highest)
		if verdict.Declined == 0 {
			return best, verdict
		}
	}
	// The false merges have raised the noise, and may have swallowed a true multiple root.
	if apart, _ := f.try(f.clusters.proposeApart(tol+f.rounding()), tol); apart.degree > best.degree {
		if part, itsVerdict := f.reduce(apart); part.degree > best.degree {
			best, verdict = part, itsVerdict
		}
	}
	if highest.degree == 0 {
		highest, _ = f.lowestAbove(best.degree, tol)
	}
	verdict = verdict.Unreported()
	if highest.degree > best.degree {
		verdict = verdict.Declining(highest.degree, highest.measured)
	}
	return best, verdict
}

// widestStep returns the structure after which the distances take their widest step, or none.
func (f *Finder[T]) widestStep() (best fit) {
	f.effort = f.allowance(1)
	widest, next, step := 0.0, f.unit, f.precision.Step(1, 1) // next is the least distance of a higher degree
	for s := f.highest(f.unit / step); s.degree > 0; {
		if above, isSure := f.lowestAbove(s.degree, next); above.degree > 0 {
			next = min(next, above.distance)
		} else if !isSure {
			next = s.distance
		}
		d := max(s.distance/f.unit, f.precision.Eps)
		if width := f.precision.StepWidth(s.degree, d, next/f.unit); width > widest && f.standsOut(s, next) {
			best, widest = s, width
		}
		// A lower degree matters only if it is a whole step nearer.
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
	return best
}

// standsOut reports whether the step after a structure is more than the slope of the distances explains, or the structure is clear.
func (f *Finder[T]) standsOut(s fit, next float64) bool {
	d := max(s.distance/f.unit, f.precision.Eps)
	least := f.precision.Step(s.degree, d) * max(1, s.distance/f.clusters.level(s.degree/2+1))
	if s.degree <= 2 {
		least = f.precision.Step(1, d)
	}
	if d > f.precision.Tol && next > least*f.unit {
		return true
	}
	defer func(effort work.Allowance) { f.effort = effort }(f.effort)
	_, verdict := f.verdict(s)
	return verdict.Clear
}

// held is the clarity.Solver for one structure.
type held[T scalar.Number] struct {
	f   *Finder[T]
	tol float64
	fit fit
}

func (h *held[T]) Fit() clarity.Fit[T] {
	return clarity.Fit[T]{Degree: h.fit.degree, Distance: h.fit.distance, Floor: h.fit.floor, Roots: h.fit.roots}
}

func (h *held[T]) Residual(r []T) {
	mark := h.f.ws.Temp.Mark()
	h.f.refiner.project(h.fit.multiple)
	copy(r, h.f.refiner.residual)
	h.f.ws.Temp.Release(mark)
}

func (h *held[T]) NextBeyond(distance float64) bool {
	if h.f.stoppedShort {
		distance = max(distance, h.tol)
	}
	if h.f.hasMetAbove(h.fit.degree, distance) {
		return false
	}
	above, isSure := h.f.lowestAbove(h.fit.degree, distance)
	return above.degree == 0 && isSure
}

func (h *held[T]) Follows(data, _ []T, distance float64) bool {
	f, own := h.f, h.f.f
	if f.effort.IsSpent() {
		return true
	}
	f.f = data
	s := f.refiner.refine(work.Clone(&f.ws.Temp, h.fit.multiple), distance)
	f.f = own
	return s.predicted <= distance
}

func (h *held[T]) Refit(multiple []basis.Root) {
	if s, ok := h.f.try(multiple, h.tol); ok {
		h.fit = s
	} else {
		h.fit = fit{}
	}
}

func (h *held[T]) OwnRoots(float64) []clarity.Structure { return nil }
