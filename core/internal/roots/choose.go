package roots

import (
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/clarity"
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
	best, verdict := f.clearPart(tol, rule)
	if rule != Automatic {
		return best, verdict
	}
	judged := f.answer(best, verdict)
	if !f.precision.IsExact(judged) {
		if step := f.widestStep(); step.degree > best.degree {
			if step, itsVerdict := f.verdict(step); f.precision.PrefersStep(f.answer(step, itsVerdict), judged) {
				return step, itsVerdict
			}
		}
	}
	return best, verdict.Unreported()
}

func (f *Finder[T]) verdict(s fit) (fit, clarity.Verdict) {
	f.effort = f.allowance(0.5)
	f.held.fit = f.complete(s)
	return f.held.fit, f.judge.Verdict()
}

func (f *Finder[T]) reduce(s fit) (fit, clarity.Verdict) {
	f.effort = f.allowance(0.5)
	f.held.fit = f.complete(s)
	verdict := f.judge.Reduce(f.held.tol)
	return f.held.fit, verdict
}

// The default looks for the highest structure until it has spent the first share of the effort, which covers every
// structure up to degree 150 or so, and a brief search the second. A structure that a gap follows
// is among the first tried, and the others' clear roots stand apart.
const defaultShare, briefShare = 1.0 / 16, 1.0 / 512

// clearPart returns the clear multiple roots within a tolerance.
func (f *Finder[T]) clearPart(tol float64, rule Rule) (fit, clarity.Verdict) {
	share := defaultShare
	if rule == Brief {
		share = briefShare
	}
	highest, gaveUp := f.highestUpTo(f.n, tol, f.allowance(share))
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
	if gaveUp && rule == Brief {
		return best, clarity.Verdict{}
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
		h.fit = h.f.complete(s)
	} else {
		h.fit = fit{}
	}
}

func (h *held[T]) OwnRoots(float64) []clarity.Structure { return nil }
