package search

import (
	"math"
	"testing"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/testkit"
)

func open(polys [][]float64, norm problem.Norm, tol float64) (*Search[float64], *testkit.Meter) {
	return openFor(AnyFactor, polys, norm, tol)
}

func openFor(purpose Purpose, polys [][]float64, norm problem.Norm, tol float64) (*Search[float64], *testkit.Meter) {
	ws, meter := testkit.MeteredSpace()
	scaled, s := problem.Scale(ws, problem.Input[float64]{Polys: polys, Norm: norm}), new(Search[float64])
	s.Reset(ws, &scaled.Problem, clarity.Double, purpose, tol)
	s.plan.conditions = false
	return s, meter
}

// Each family must reach its planted degree on every seed. The work is counted,
// not timed, and its limit is about twice what it takes.
func TestPlantedDegreesAreReachedWithNoGap(t *testing.T) {
	testkit.SkipIfShort(t)
	for name, c := range map[string]struct {
		generate    generator
		norm        problem.Norm
		tol         float64
		seeds, work int
	}{
		"ladder":      {ladder(60), problem.Envelope, 1e-12, 6, 160},
		"flexible":    {flexible(120), problem.Envelope, 1e-12, 3, 540},
		"crowded":     {crowded(80), problem.Envelope, 1e-12, 6, 1200},
		"small noise": {noisy(1e-8, 8, 8, 8), problem.Relative, 1e-7, 200, 1},
		"some noise":  {noisy(1e-3, 100, 100, 100), problem.Relative, 2e-3, 12, 480},
		"heavy noise": {noisy(1e-2, 100, 100, 100), problem.Relative, 2e-2, 12, 1900},
		"long noise":  {noisy(1e-3, 1000, 12, 12), problem.Relative, 2e-3, 3, 15},
		"near miss":   {withFactors(noisy(0, 200, 200, 200), []float64{1}, []float64{0.9, 1}, []float64{0.9 + 1e-8, 1}), problem.Envelope, 1e-12, 2, 180},
		"long multiple": {withFactors(noisy(0, 10, 420, 420), testkit.WithRoots(0.5, 0.5, 0.5, 0.5), testkit.WithRoots(0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5),
			testkit.WithRoots(0.5, 0.5, 0.5, 0.5, 0.51, 0.51, 0.49)), problem.Envelope, 1e-12, 1, 520},
	} {
		work := 0
		for seed := range c.seeds {
			polys, u := c.generate(testkit.Rand(seed))
			s, meter := open(polys, c.norm, c.tol)
			if fit := s.Highest(); fit.Degree() < len(u)-1 || !fit.Within(c.tol) {
				t.Errorf("%s %d: degree %d at %g, with %d planted", name, seed, fit.Degree(), fit.Distance, len(u)-1)
			}
			work += meter.Polls
		}
		if t.Logf("%s: work %d", name, work); work > c.work {
			t.Errorf("%s: the limit is %d", name, c.work)
		}
	}
}

// On these seeds σ_min falls fastest well above the planted degree, and the effort covers few fits.
func TestAFactorBelowTheSteepestDecayIsReached(t *testing.T) {
	testkit.SkipIfShort(t)
	for _, seed := range []int{3, 24, 34} {
		polys, _ := noisy(1e-2, 400, 400, 400)(testkit.Rand(seed))
		s, _ := open(polys, problem.Relative, 2e-2)
		if fit := s.Highest(); fit.Degree() < 400 || !fit.Within(2e-2) {
			t.Errorf("seed %d: degree %d at %g", seed, fit.Degree(), fit.Distance)
		}
	}
}

// A root that is nearly common hides σ_min from the structured engine above the factor's degree.
func TestShortCofactorsNeedNoRoots(t *testing.T) {
	for seed, gap := range []float64{1e-5, 1e-6, 1e-7, 1e-8} {
		polys, u := withFactors(noisy(0, 600, 12, 12), []float64{1}, []float64{0.9, 1}, []float64{0.9 + gap, 1})(testkit.Rand(seed))
		s, _ := open(polys, problem.Relative, 1e-12)
		fit, verdict := s.Reduce(s.Highest())
		bound := s.LowerBound(len(u), 1e-12)
		if fit.Degree() != len(u)-1 || !verdict.Clear || bound <= 1e-12 || s.bounds.ready[discs] {
			t.Errorf("gap %g: degree %d at %g, %+v, bound %g, by the routes %v", gap, fit.Degree(), fit.Distance, verdict, bound, s.bounds.ready)
		}
	}
}

// On these seeds σ_min has no gap at the factor, or some degree well above it has a start within 0.3.
func TestTheStepOfALongSignalNeedsNoRoots(t *testing.T) {
	testkit.SkipIfShort(t)
	for seed, level := range map[int]float64{19: 1e-3, 23: 1e-3, 47: 1e-3, 38: 1e-8} {
		polys, u := noisy(level, 4000, 32, 32)(testkit.Rand(seed))
		s, _ := openFor(Step, polys, problem.Relative, math.Inf(1))
		fit := s.WidestStep()
		if fit.Degree() < len(u)-1 || fit.Degree() > len(u)+decayWindow || level < 1e-6 && fit.Distance > 2*level {
			t.Errorf("seed %d: degree %d at %g", seed, fit.Degree(), fit.Distance)
		}
		for _, e := range s.fits.entries {
			if e.roots != nil || level < 1e-6 && e.fit.Degree() > fit.Degree()+2*decayWindow {
				t.Errorf("seed %d: degree %d was fitted, and has %d roots", seed, e.fit.Degree(), len(e.roots))
			}
		}
	}
}

// A root that is nearly common makes a gap of its own. Fits of each degree say which step is the wider.
func TestTheWidestStepCanLieBelowAGap(t *testing.T) {
	for seed := range 20 {
		polys, u := withFactors(noisy(0, 150, 12, 12), []float64{1}, []float64{0.9, 1}, []float64{0.9002, 1})(testkit.Rand(seed))
		testkit.AddNoise(testkit.Rand(seed), polys, 1e-11)
		each, _ := open(polys, problem.Relative, math.Inf(1))
		want := len(u) - 1
		at, next := each.fits.nearest(want).Distance, each.fits.nearest(want+1).Distance
		if beyond := min(each.fits.nearest(want+2).Distance, each.fits.nearest(want+3).Distance); beyond/next > next/at {
			want++
		}
		s, _ := openFor(Step, polys, problem.Relative, math.Inf(1))
		if fit := s.WidestStep(); fit.Degree() != want {
			t.Errorf("seed %d: degree %d at %g, not %d", seed, fit.Degree(), fit.Distance, want)
		}
	}
}

func TestOrdinaryInputTakesOnlyTheFirstEngine(t *testing.T) {
	for seed, generate := range []generator{noisy(0, 5, 5, 5), noisy(0, 0, 10, 10), noisy(1e-9, 6, 7, 8, 9), noisy(0, 40, 40, 40), noisy(1e-9, 150, 150, 150)} {
		polys, u := generate(testkit.Rand(seed))
		s, _ := open(polys, problem.Relative, 1e-8)
		fit := s.Highest()
		k := fit.Degree()
		isClear, bound := s.Verdict(fit).Clear, s.LowerBound(k+1, 1e-8)
		want := [routeCount]bool{}
		if want[s.bounds.first] = true; k != len(u)-1 || !isClear || bound <= 1e-8 || s.bounds.ready != want || len(s.fits.entries) > 1 {
			t.Errorf("case %d: degree %d, clear %v, bound %g, by the routes %v and %d fits", seed, k, isClear, bound, s.bounds.ready, len(s.fits.entries))
		}
	}
}

func TestABoundStands(t *testing.T) {
	for seed, generate := range []generator{noisy(1e-4, 6, 7, 8), noisy(1e-4, 50, 40, 40), noisy(1e-5, 10, 9, 8, 7)} {
		polys, _ := generate(testkit.Rand(seed))
		s, _ := open(polys, problem.Envelope, 1e-3)
		said := map[int]float64{}
		for _, k := range testkit.Rand(seed).Perm(s.p.MaxDegree()) {
			said[k+1] = s.bounds.cheapest(k + 1)
			s.fits.startDistance(k + 1)
		}
		s.Highest()
		for k, bound := range said {
			if s.bounds.cheapest(k) != bound || k > s.p.MaxDegree()/2 && bound == 0 {
				t.Errorf("case %d: degree %d had the bound %g, and now has %g", seed, k, bound, s.bounds.cheapest(k))
			}
		}
	}
}

// Up to the limit of a thorough search, a degree's fit is the same whatever the tolerance.
func TestThoroughFitsIgnoreTheTolerance(t *testing.T) {
	polys, _ := noisy(0, 0, 18, 20)(testkit.Rand(1))
	loose, _ := open(polys, problem.Envelope, math.Inf(1))
	for k := 1; k <= 18; k += 4 {
		want := loose.fits.nearest(k).Distance
		if tight, _ := open(polys, problem.Envelope, want); math.Abs(tight.fits.nearest(k).Distance/want-1) > 1e-8 || tight.plan.negligible != 0 {
			t.Errorf("degree %d is at %g, and under that tolerance at %g", k, want, tight.fits.nearest(k).Distance)
		}
	}
}

// The fits of a profile lie near the minima that slower refinement reaches.
func TestProfileOfALargePair(t *testing.T) {
	for _, c := range []struct {
		n, work int
		excess  float64
	}{{20, 600, 1.002}, {50, 520, 1.05}} {
		polys, _ := noisy(1e-8, c.n, c.n, c.n)(testkit.Rand(1))
		s, meter := openFor(Profile, polys, problem.Relative, math.Inf(1))
		var fits []refine.Fit[float64]
		for k := 2 * c.n; k > 0; k-- {
			fits = append(fits, s.Next(k))
		}
		if t.Logf("work %d", meter.Polls); meter.Polls > c.work || fits[c.n].Distance > 1.5e-8 || fits[c.n-1].Distance < 1e-4 {
			t.Errorf("degree %d: the limit is %d, and the factor lies at %g", 2*c.n, c.work, fits[c.n].Distance)
		}
		var excess float64
		for _, fit := range fits[:c.n] {
			excess += fit.Distance / s.fits.refiner.Refine(fit.X, refine.Goal{}).Distance / float64(c.n)
		}
		if t.Logf("excess %g", excess); excess > c.excess {
			t.Errorf("degree %d: the limit is %g", 2*c.n, c.excess)
		}
	}
}

// Multiplied out in doubles, these cancel so heavily that they lie far beyond the tolerance.
func TestAFloorCountsOnlyForAFactorThatStandsApart(t *testing.T) {
	var left, right []float64
	for j := range 14 {
		left, right = append(left, 1+float64(j)/50), append(right, -1-float64(j)/60)
	}
	u := testkit.WithRoots(left...)
	s, _ := open([][]float64{testkit.Multiply(u, testkit.WithRoots(right...)), testkit.Multiply(u, testkit.Gaussian[float64](testkit.Rand(1), 15))}, problem.Envelope, 0)
	if fit := s.Highest(); fit.Degree() != 14 || fit.Distance < 1e-13 {
		t.Errorf("degree %d at %g", fit.Degree(), fit.Distance)
	}
	polys, _ := noisy(3e-12, 30, 30, 30)(testkit.Rand(1))
	s, _ = open(polys, problem.Relative, 0)
	if fit := s.Highest(); fit.Degree() > 0 && fit.Distance > 1e-13 {
		t.Errorf("a part of a noisy factor passes: degree %d at %g", fit.Degree(), fit.Distance)
	}
}
