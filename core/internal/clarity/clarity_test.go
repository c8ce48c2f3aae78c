package clarity

import (
	"math"
	"testing"

	"uvgcd/core/internal/testkit"
)

type facts struct {
	next, disturbance float64
	exact             bool
}

func (f facts) Apart(distance float64) bool { return f.next > distance }
func (f facts) Disturbance() float64        { return f.disturbance }
func (f facts) Exact() bool                 { return f.exact }

// Each row is about what one kind of input measures.
func TestSupports(t *testing.T) {
	for name, c := range map[string]struct {
		k              int
		d              float64
		facts          facts
		asGCD, asRatio bool
	}{
		"an ordinary factor":                {3, 2e-16, facts{1e-2, 1e-14, false}, true, true},
		"an exact factor among crowded":     {2, 0, facts{1e-15, 1, true}, true, true},
		"Wilkinson's polynomial":            {5, 4e-13, facts{6e-12, 2, false}, false, false},
		"a pole among crowded zeros":        {1, 5e-16, facts{1e-5, 0.5, false}, true, false},
		"repeated roots that overlap":       {4, 1e-15, facts{1e-7, 0.03, false}, true, true},
		"four roots 1e-3 apart":             {2, 7e-15, facts{9e-8, 0.5, false}, false, false},
		"a double root after a computation": {2, 4e-15, facts{5e-7, 0.5, false}, true, false},
		"a narrow band-pass":                {2, 5e-14, facts{1, 1, false}, false, false},
		"many hidden modes":                 {19, 2e-15, facts{1, 3, false}, true, true},
		"a lightly damped model":            {60, 1e-16, facts{9e-11, 3, false}, true, true},
		"a hidden mode of a sampled plant":  {1, 3e-14, facts{1e-11, 3e-4, false}, true, true},
		"a pole 0.3% from a zero":           {1, 3e-14, facts{1e-11, 3e-3, false}, false, false},
		"a pole 0.03% from a zero":          {1, 5e-13, facts{1e-11, 3e-4, false}, false, false},
		"six printed digits":                {1, 1e-6, facts{1e-3, 1e-4, false}, true, true},
		"a chance step":                     {1, 1e-4, facts{1e-2, 1e-4, false}, false, false},
		"a long noisy signal":               {150, 1e-2, facts{3e-2, 2, false}, true, true},
		"a high-pass under auto":            {8, 1e-2, facts{1, 2, false}, true, false},
	} {
		if gcd, ratio := Double.Supports(c.k, c.d, false, c.facts), Double.Supports(c.k, c.d, true, c.facts); gcd != c.asGCD || ratio != c.asRatio {
			t.Errorf("%s: supported as a GCD %v, and in a ratio %v", name, gcd, ratio)
		}
	}
}

func TestAStepIsOfSignificanceOne(t *testing.T) {
	for _, k := range []int{1, 4, 300} {
		if s := Double.Significance(k, 1e-5, Double.Step(k, 1e-5)); math.Abs(s-1) > 1e-12 || Double.Gap(k, 1e-5) < Double.Step(k, 1e-5) {
			t.Errorf("degree %d: %g", k, s)
		}
	}
}

// Moving a simple root by h changes f by h/r on a circle of radius r.
func TestDisturbanceOfAMovedRoot(t *testing.T) {
	ws, f := testkit.Space(), testkit.WithRoots(1, 1.2, -3)
	change := testkit.Multiply([]float64{1e-6, 0}, testkit.WithRoots(1.2, -3.0))
	circles := Around(ws, []complex128{1}, Double)
	LeaveOut(ws, circles, f, []complex128{1.2, -3})
	if got, want := Disturbance(ws, circles, f, change), 1e-6/0.15; math.Abs(got/want-1) > 1e-6 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestOnlyTrueRepeatsStayInACircle(t *testing.T) {
	for _, c := range []struct {
		others []complex128
		room   float64
	}{
		{[]complex128{1 + 1e-8, 1 - 1e-8, 1.5}, 0.5},
		{[]complex128{1 + 1e-5, 1.5}, 1e-5},
		{[]complex128{1.001, 0.9985, 1.002, 0.997, 1.5}, 1e-3}, // zero up to rounding all round, but not flat
	} {
		ws := testkit.Space()
		circles := Around(ws, []complex128{1}, Double)
		LeaveOut(ws, circles, testkit.WithRoots(append(c.others, 1)...), c.others)
		if math.Abs(circles.Room[0]/c.room-1) > 1e-6 {
			t.Errorf("beside %v the room is %g", c.others, circles.Room[0])
		}
	}
}
