package gcd

import (
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/pseudozero"
	"uvgcd/core/internal/search"
)

const (
	// A caller who gets no verdict takes a noisy factor only within this relative distance.
	// Beyond it, the poles and zeros of ordinary plants and filters make clear steps by chance.
	unreportedReach = 1e-4
	// To exclude a noisy factor takes O(n²) operations, where finding it may take O(n). Above this
	// degree one is therefore taken with no search at the level of rounding, if its roots show the noise.
	highestRechecked = 4000
)

// Auto returns a clear factor at the level of rounding if there is one, and else the
// fit after which the distances take their widest step. With neither, it returns the
// default's answer. If clearOnly is set, that fit must be clear, and within unreportedReach.
func (s *Solver[T]) Auto(clearOnly bool) *Result[T] {
	return s.orHigher(math.Inf(1), func() *Result[T] { return s.auto(clearOnly) })
}

func (s *Solver[T]) auto(clearOnly bool) *Result[T] {
	var stepped Result[T]
	found, mayHaveMissed := s.widestStep(clearOnly) // first, since noisy data is the dearest for the default
	if found {
		stepped = *s.finish()
		if s.precision().IsExact(s.answer(&stepped)) || len(stepped.U) > highestRechecked && s.hasNoisyRoots() {
			return &s.result
		}
		stepped.Cofactors = slices.Clone(stepped.Cofactors)
	}
	r := s.Judged(s.precision().Tol * s.all.CallerDistance(s.all.Unit))
	if s.precision().PrefersStep(s.answer(&stepped), s.answer(r)) {
		*r = stepped
	} else if mayHaveMissed && !s.precision().IsExact(s.answer(r)) {
		r.Clear = false
	}
	r.Verdict = r.Unreported()
	return r
}

func (s *Solver[T]) answer(r *Result[T]) clarity.Answer {
	common, _ := s.all.ZeroRoots()
	return clarity.Answer{Degree: len(r.U) - 1 - common, Distance: s.Relative(r.Distance), Verdict: r.Verdict}
}

// hasNoisyRoots reports whether a sample of the common roots has none at the level of rounding. An exact
// factor with one root that is only nearly common lies as far away as a noisy one, but fails this.
func (s *Solver[T]) hasNoisyRoots() bool {
	return pseudozero.LeastNoise(s.ws, &s.all.Problem) > s.precision().Computed()*s.all.Unit
}

// widestStep records that fit, and reports whether there is one, or may be one that was not found.
// Common roots at 0 are exact, so they are part of it whatever the noise.
func (s *Solver[T]) widestStep(clearOnly bool) (found, mayHaveMissed bool) {
	common, _ := s.all.ZeroRoots()
	mark, unit := s.reserve(), s.all.Unit
	for zeros := range s.variants(unit / s.precision().Step(1, 1)) {
		if s.all.Room(zeros) < len(s.result.U) {
			continue
		}
		s.open(zeros, search.Step, math.Inf(1))
		fit := s.Search.WidestStep()
		// What the other polynomials give up for roots at 0 is noise too, and must stand out with the rest.
		k, distance := fit.Degree(), math.Hypot(s.rest.Dropped, fit.Distance)/unit
		isHigher := zeros+k > common && zeros+k >= len(s.result.U)
		if isHigher && s.Search.NextBeyond(k, s.precision().Step(zeros-common+k, distance)*unit) {
			if verdict := s.Search.Verdict(fit); !clearOnly || verdict.Clear && distance <= unreportedReach {
				s.record(zeros, fit, verdict, 0)
			}
		} else if s.Search.MayHaveMissedStep() {
			mayHaveMissed = true
		}
		s.ws.Keep.Release(mark)
	}
	return len(s.result.U) > 0, mayHaveMissed
}
