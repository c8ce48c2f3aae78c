package search

import (
	"math"
	"testing"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/testkit"
)

// Each case here fails without the heuristic that it names. So do others: in search_test.go, those of QR for short cofactors,
// acceptedBelow, belowNearMiss, the neighbours of a step and rootsOfFits; in package core, those of byFirstFew, isMostlyWithin, hasPinnedRoots and a gap below a gap.

var inf = math.Inf(1)

// A trial is one seeded problem, and what is asked of it.
type trial struct {
	generate generator
	seed     int
	norm     problem.Norm
	purpose  Purpose
	tol      float64
}

// run returns the degree that is found, the planted one, and the operations that were counted.
func (c trial) run() (found, planted int, work float64) {
	polys, u := c.generate(testkit.Rand(c.seed))
	s, _ := openFor(c.purpose, polys, c.norm, c.tol)
	const all = 1e15
	counter := s.ws.Allow(all)
	switch c.purpose {
	case Step:
		found = s.WidestStep().Degree()
	case ClearFactor:
		fit, _ := s.Reduce(s.Highest())
		found = fit.Degree()
	default:
		found = s.Highest().Degree()
	}
	return found, len(u) - 1, all - counter.Left()
}

func TestHeuristicsThatReachADegree(t *testing.T) {
	testkit.SkipIfShort(t)
	for name, c := range map[string]struct {
		trial
		least int
	}{
		"extend":           {trial{noisy(1e-2, 60, 60, 60), 1, problem.Relative, AnyFactor, 2e-2}, 64},
		"pinned roots":     {trial{crowded(80), 0, problem.Envelope, ClearFactor, 1e-12}, 9},
		"gradedNullVector": {trial{crowded(80), 0, problem.Envelope, AnyFactor, 1e-12}, 40},
		"plainNullVector":  {trial{noisy(1e-3, 100, 100, 100), 0, problem.Relative, AnyFactor, 2e-3}, 100},
	} {
		if found, _, _ := c.run(); found < c.least {
			t.Errorf("%s: degree %d, below %d", name, found, c.least)
		}
	}
}

func TestHeuristicsThatFindTheStep(t *testing.T) {
	for name, c := range map[string]trial{
		"a decay above the one into rounding, and withNearestStart": {withNoise(1e-6, decaying(5, 99, 49)), 1, problem.Relative, Step, inf},
		"every degree of a small problem":                           {noisy(1e-4, 2, 8, 8), 51, problem.Envelope, Step, inf},
		"Trend, and secondRoots":                                    {realRoots(0.1, 3, 0, 8), 0, problem.Envelope, Step, inf},
	} {
		if found, planted, _ := c.run(); found != planted {
			t.Errorf("%s: degree %d, not %d", name, found, planted)
		}
	}
}

// Each limit lies between the work that is counted with the heuristic and without it.
func TestHeuristicsThatSaveWork(t *testing.T) {
	testkit.SkipIfShort(t)
	for name, c := range map[string]struct {
		trial
		limit float64
	}{
		"isBeyond, by bounds":         {trial{ladder(20), 0, problem.Envelope, AnyFactor, 1e-12}, 5e6},
		"isBeyond, by costs":          {trial{flexible(120), 0, problem.Envelope, ClearFactor, 1e-12}, 9e7},
		"isNearest, by costs":         {trial{noisy(1e-10, 100, 100, 100), 0, problem.Relative, ClearFactor, 1e-12}, 4e7},
		"isPromising":                 {trial{opposed(18), 4, problem.Envelope, AnyFactor, 1e-12}, 1.8e8},
		"isolatedNullVector":          {trial{withNoise(1e-11, withNearMiss(2e-4, noisy(0, 150, 12, 12))), 0, problem.Relative, Step, inf}, 1.5e6},
		"likeliest, by σ_min":         {trial{noisy(1e-2, 60, 60, 60), 0, problem.Relative, AnyFactor, 2e-2}, 4e7},
		"no fit far above a gap":      {trial{withNoise(1e-9, withNearMiss(1e-4, noisy(0, 60, 60, 60))), 2, problem.Relative, Step, inf}, 3e7},
		"plan.declining and isScarce": {trial{withNoise(1e-13, decaying(25, 400, 200)), 0, problem.Relative, ClearFactor, 1e-12}, 3.4e9},
	} {
		if _, _, work := c.run(); work > c.limit {
			t.Errorf("%s: %.2g operations, above %g", name, work, c.limit)
		}
	}
}

func TestStartsThatLeadNearer(t *testing.T) {
	for name, c := range map[string]struct {
		generate generator
		seed     int
		norm     problem.Norm
		degree   int
		limit    float64
	}{
		"firstRoots":           {noisy(0, 2, 30, 30), 1, problem.Relative, 5, 0.055},
		"likelyRoots":          {noisy(1e-3, 60, 10, 10), 2, problem.Relative, 30, 5.5e-4},
		"spreadRoots":          {noisy(0, 100, 50, 50), 0, problem.Relative, 50, 1e-12},
		"orthogonalNullVector": {withNoise(1e-7, decaying(9, 60, 30)), 0, problem.Relative, 60, 2e-7},
		"pairRoots":            {noisy(0, 2, 12, 12), 17, problem.Relative, 5, 0.22},
		"nextRoots":            {realRoots(-3, 3, 8, 8), 7, problem.Envelope, 11, 0.013},
		"Converged":            {noisy(3e-2, 200, 16, 16), 81, problem.Relative, 200, 0.03},
		"a poor start":         {noisy(0, 2, 30, 30), 4, problem.Relative, 5, 0.08},
	} {
		polys, _ := c.generate(testkit.Rand(c.seed))
		s, _ := open(polys, c.norm, inf)
		if d := s.OfDegree(c.degree).Distance; d > c.limit {
			t.Errorf("%s: the distance is %g, above %g", name, d, c.limit)
		}
	}
}

func TestASearchThatRunsOutSecuresALowDegree(t *testing.T) {
	polys, _ := noisy(1e-2, 60, 60, 60)(testkit.Rand(0))
	s, _ := open(polys, problem.Relative, 2e-2)
	s.allow(1)
	if fit := s.Highest(); fit.Degree() < 2 || !s.stoppedShort {
		t.Errorf("degree %d, and stopped short: %v", fit.Degree(), s.stoppedShort)
	}
}

func TestASearchThatRunsOutIsClearOnlyBelowABound(t *testing.T) {
	polys, u := noisy(0, 60, 60, 60)(testkit.Rand(0))
	s, _ := open(polys, problem.Relative, 1e-12)
	s.stoppedShort = true
	for _, k := range []int{2, len(u) - 1} {
		s.held.fit = s.OfDegree(k)
		if isClear := s.unlessShort(clarity.Certain).Clear; isClear != (k > 2) {
			t.Errorf("degree %d: clear is %v", k, isClear)
		}
	}
}

func TestTheRootsCostsSecureAFactor(t *testing.T) {
	polys, u := noisy(1e-10, 100, 100, 100)(testkit.Rand(0))
	s, _ := open(polys, problem.Relative, 1e-9)
	if lo, _ := s.likeliest(len(u) - 1); lo != len(u)-1 {
		t.Errorf("degree %d is secured, with %d planted", lo, len(u)-1)
	}
}

func TestALargeProfileTakesMostFitsFromThoseAbove(t *testing.T) {
	polys, _ := noisy(1e-8, 40, 40, 40)(testkit.Rand(0))
	s, _ := openFor(Profile, polys, problem.Relative, inf)
	afresh := 0
	for k := s.p.MaxDegree(); k > 0; k-- {
		if s.Next(k); s.fits.entry(k).tried.has(plainNullVector) {
			afresh++
		}
	}
	if afresh > s.p.MaxDegree()/4 {
		t.Errorf("%d degrees were fitted afresh", afresh)
	}
}
