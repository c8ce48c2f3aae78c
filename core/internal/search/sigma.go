package search

import (
	"iter"
	"math"

	"uvgcd/core/internal/clarity"
)

// What σ_k = σ_min(S_k) suggests about the degree. None of this is proof. A factor under light noise makes a gap,
// σ_k ≪ σ_(k+1). Under heavy noise there is none, but σ_k still decays fastest within a few degrees of the factor's.

const (
	// By chance, σ_(k+1)/σ_k and σ_(k+2)/σ_(k+1) differ about twofold, and seldom fourfold.
	gapRatio = 8
	// For coprime data the slope of steepestDecay is about ½ at every degree, and seldom 3.
	// Multiple roots raise it everywhere, so a steep one must also be twice the one before.
	steepSlope = 4
	// The steepest decay may lie so many degrees to either side of the factor's.
	decayWindow = 4
)

// level returns σ_k in units of the first route's rounding errors.
func (b *bounds[T]) level(k int) float64 { return b.engine(b.first).Level(k) }

// resolves reports whether σ_k is above those errors.
func (b *bounds[T]) resolves(k int) bool { return b.level(k) > 1 }

// gapRoute returns the route by which S_k shows one isolated null vector, if any does. A root or a pair that is nearly
// common makes a gap of its own, and takes σ_(k+1) close to the structured engine's rounding, or below. QR is then asked, if that is cheap.
func (b *bounds[T]) gapRoute(k int) (which route, ok bool) {
	if ok = b.showsGap(k); ok || b.first != structured || b.plan.everyDegree || b.resolves(k) {
		return b.first, ok
	}
	if b.resolves(k+1) && (b.showsGap(k+1) || b.showsGap(k+2)) {
		return structured, true
	}
	return orthogonal, b.isCheapByQR(k) && b.engine(orthogonal).Level(k+1) > clarity.Gap*max(b.engine(orthogonal).Level(k), 1)
}

// showsGap reports whether σ_(k+1)/σ_k stands out, by the first route. The highest degree has no other vector.
func (b *bounds[T]) showsGap(k int) bool {
	if k >= b.p.MaxDegree() {
		return k == b.p.MaxDegree()
	}
	next, least := b.level(k+1), max(gapRatio*b.level(k), 1)
	return next > least && (k+2 > b.p.MaxDegree() || next*next > least*b.level(k+2))
}

func (b *bounds[T]) hasGap(k int) bool {
	_, ok := b.gapRoute(k)
	return ok
}

// steepestDecay returns the degree from lo to hi at which σ_k decays fastest. The
// slope is that of its logarithm against log(k / the cofactors' length).
func (b *bounds[T]) steepestDecay(lo, hi int) (best int, slope float64) {
	top := b.p.MaxDegree()
	best, hi = hi, min(hi, top-1)
	for k := hi; k >= lo && b.resolves(k+1); k-- {
		if decay := float64(top-k) * float64(k) / float64(top) * math.Log(b.level(k+1)/b.level(k)); decay > slope {
			best, slope = k, decay
		}
	}
	return best, slope
}

// likelyDegrees yields the degrees that a common factor is likeliest to have, highest first, with the slope
// of σ_k there. It looks for one in each doubling of the cofactors' length, and stops once past the steepest,
// which spares the larger matrices. It passes over those that the bounds at hand put beyond a distance.
func (f *fits[T]) likelyDegrees(distance float64) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		b, top, steepest, steep := f.bounds, f.p.MaxDegree(), 0.0, float64(steepSlope)
		for hi := top; hi > 0 && (hi == top || b.resolves(hi+1)); {
			lo := max(1, 2*hi-top-1)
			k, slope := b.steepestDecay(lo, hi)
			if k < hi && !b.resolves(k) { // the decay into rounding must not hide another above it
				if above, decay := b.steepestDecay(k+1, hi); above > k+2 && decay > steep {
					lo, k, slope = k+1, above, decay
				}
			}
			if slope < steepest && !f.plan.everyDegree {
				return
			}
			beyond := distance < math.Inf(1) && (b.cheapest(k) > distance || b.ready[discs] && b.discs.Top(k, distance) < k)
			if !beyond && (slope > steep && !f.plan.everyDegree || f.startDistance(k) < poorStart*f.p.Unit) {
				if steepest = slope; !yield(f.withNearestStart(k), slope) {
					return
				}
			}
			hi, steep = lo-1, max(steepSlope, 2*slope)
		}
	}
}

// withNearestStart moves from degree k for as long as the null vectors give nearer starts.
func (f *fits[T]) withNearestStart(k int) int {
	for from := -1; from != k && !f.bounds.hasGap(k); {
		from = k
		for j := min(from+decayWindow, f.p.MaxDegree()); j >= max(1, from-decayWindow); j-- {
			if f.startDistance(j) < f.startDistance(k) {
				k = j
			}
		}
	}
	return k
}

// likeliestAbove returns the likely degree above k that has the steepest slope, or 0.
func (f *fits[T]) likeliestAbove(k int, distance float64) (best int) {
	steepest := -1.0
	for likely, slope := range f.likelyDegrees(distance) {
		if likely <= k {
			break
		}
		if slope > steepest {
			best, steepest = likely, slope
		}
	}
	return best
}
