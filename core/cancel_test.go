package core

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"uvgcd/core/internal/testkit"
)

func TestOnlyTheDefaultRemovesDust(t *testing.T) {
	num, den := []float64{3e-15, 2, 1, 1e-17}, []float64{-1e-16, 15, 23, 9, 1}
	if n, d, err := Cancel(num, den, nil); !slices.Equal(n, num[1:3]) || !slices.Equal(d, den[1:]) {
		t.Errorf("got %v / %v, %v", n, d, err)
	}
	for _, opts := range []*Options{{Tol: DefaultTol}, {Weights: [][]float64{nil, {1e16, 1, 1, 1, 1}}}} {
		if n, d, err := Cancel(num, den, opts); !slices.Equal(n, num) || !slices.Equal(d, den) {
			t.Errorf("%+v: got %v / %v, %v", opts, n, d, err)
		}
	}
}

func TestCancellingKeepsASampledResponse(t *testing.T) {
	// The numerator's copy of the hidden pole is a little off, as a low gain leaves it.
	// Moving the denominator to meet it would change the gain at 1 by a part in 1e5.
	poles := testkit.Rounded(linear(Power, 0.99, 0.98, 0.97, 0.96, 0.95)...)
	num, den, err := Cancel([]float64{-0.5 - 1e-13, 1}, testkit.Rounded(poles, []float64{-0.5, 1}), nil)
	if gain := evaluate(num, 1) / evaluate(den, 1) * 1.2e-8; err != nil || len(den) != 6 || cmplx.Abs(gain-1) > 3e-7 {
		t.Errorf("got %v / %v with the gain %v, %v", num, den, gain, err)
	}
}

func TestCancelDegreeTakesTheNearestPairs(t *testing.T) {
	num, den := testkit.Rounded(linear(Power, -1, -2.001, -7)...), testkit.Rounded(linear(Power, -1.0, -2, -20, -50)...)
	for k, zeros := range [][]float64{{-1, -2.001, -7}, {-2.001, -7}, {-7}} {
		n, d, err := CancelDegree(num, den, k, nil)
		if err != nil || len(d) != 5-k || d[4-k] != 1 || testkit.Error(n, testkit.Rounded(linear(Power, zeros...)...)) > 1e-3 {
			t.Errorf("degree %d: got %v / %v, %v", k, n, d, err)
		}
	}
}

func TestLCMKeepsCloseFactorsApart(t *testing.T) {
	poles := linear(Power, 0.9999, 0.9998, 0.9997, 0.9996)
	var verdict Verdict
	if lcm := must(LCM(poles, &Options{Verdict: &verdict})); testkit.Error(lcm, testkit.Rounded(poles...)) > 1e-15 || verdict != (Verdict{Clear: true}) {
		t.Errorf("got %v, %+v", lcm, verdict)
	}
	// The same beside a factor that all share, and each twice.
	var polys [][]float64
	for _, f := range append(poles, poles...) {
		polys = append(polys, testkit.Rounded(f, []float64{0.3, 0.1, 1}))
	}
	if lcm := must(LCM(polys, nil)); testkit.Error(lcm, testkit.Rounded(append(poles, []float64{0.3, 0.1, 1})...)) > 1e-14 {
		t.Errorf("got %v", lcm)
	}
}

func TestLCMOfManyDenominators(t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		factors, polys := stableFactors(rng, 3+rng.IntN(10), 3), slices.Repeat([][]float64{{1}}, 3+rng.IntN(4))
		want := []float64{1}
		for _, f := range factors {
			most := 0
			for i := range polys {
				m := []int{0, 0, 0, 1, 1, 1, 1, 2}[rng.IntN(8)]
				polys[i], most = testkit.Multiply(append(slices.Repeat([][]float64{f}, m), polys[i])...), max(most, m)
			}
			want = testkit.Multiply(append(slices.Repeat([][]float64{f}, most), want)...)
		}
		if got := must(LCM(polys, nil)); testkit.Error(got, want) > 1e-8 {
			t.Errorf("seed %d: degree %d for %d, with the error %g", seed, len(got)-1, len(want)-1, testkit.Error(got, want))
		}
		if len(factors) > 6 {
			continue
		}
		for i, f := range polys {
			polys[i] = printed(f, 11)
		}
		if got := must(LCM(polys, &Options{Tol: 1e-10})); testkit.Error(got, want) > 1e-6 {
			t.Errorf("seed %d, printed: degree %d for %d, with the error %g", seed, len(got)-1, len(want)-1, testkit.Error(got, want))
		}
	}
}

func TestCancelManyRemovesOnlyWhatAllShare(t *testing.T) {
	for _, unit := range []float64{1, 0.1} { // exact and not
		with := func(roots ...float64) []float64 {
			for i := range roots {
				roots[i] *= unit
			}
			return testkit.WithRoots(roots...)
		}
		got := must(CancelMany([][]float64{with(1, 2), with(1, 4), {0}, with(1, 2, 3)}, nil))
		for i, want := range [][]float64{with(2), with(4), {0}, with(2, 3)} {
			if testkit.Gap(got[i], want) > 1e-14 {
				t.Errorf("unit %v: polynomial %d is %v, not %v", unit, i, got[i], want)
			}
		}
	}
}

func TestCancelReachesPastTheDefaultTolerance(t *testing.T) {
	for gap, want := range map[float64]int{math.Pi * 1e-11: 2, math.Pi * 1e-8: 3} {
		var verdict Verdict
		_, den, err := Cancel(testkit.WithRoots(-1.3-gap, -5), testkit.WithRoots(-1.3, -0.2, -11), &Options{Verdict: &verdict})
		if err != nil || len(den)-1 != want || !verdict.Clear {
			t.Errorf("gap %g: order %d, %+v, %v", gap, len(den)-1, verdict, err)
		}
	}
}

// A pole and a zero 1e-11 apart make a difference only beside the frequency axis.
func TestCancelKeepsTheResponseOnItsOwnAxis(t *testing.T) {
	num, den := testkit.WithRoots(1-1e-7-5e-11, 0.3), testkit.WithRoots(1-1e-7, -0.5, 0.6)
	for time, want := range map[Time]int{Continuous: 2, Sampled: 3, UnknownTime: 3} {
		if _, reduced, err := Cancel(num, den, &Options{Time: time}); err != nil || len(reduced)-1 != want {
			t.Errorf("time %d: order %d, %v", time, len(reduced)-1, err)
		}
	}
}

func TestAutoTolCancelsNoiseButNoWeakMode(t *testing.T) {
	num, den := printed(testkit.WithRoots(-1.2345678, -5.4321), 7), printed(testkit.WithRoots(-1.2345678, -0.21234, -11.111), 7)
	if _, reduced, _ := Cancel(num, den, &Options{AutoTol: true}); len(reduced) != 3 {
		t.Errorf("seven digits leave %v", reduced)
	}
	num, den = []float64{-0.006566, 0.157688, 0.228562, 0.16023}, []float64{0.029449, 0.077197, 1.099324, 1.467, 1}
	if _, reduced, _ := Cancel(num, den, &Options{AutoTol: true}); len(reduced) != len(den) {
		t.Errorf("an aircraft loses a mode: %v", reduced)
	}
}
