package core

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/testkit"
)

// verdictCases yields pairs on both sides of the rule: clear, flat, and every grade between.
func verdictCases(rng *rand.Rand, yield func(name string, polys [][]float64, opts *Options)) {
	uniform := func(n int) (roots []float64) {
		for range n {
			roots = append(roots, 0.1+0.9*rng.Float64())
		}
		return roots
	}
	level := math.Pow(10, -12+9*rng.Float64())
	noisy := &Options{Tol: 3 * level, Norm: Relative}

	polys, _ := plantGaussian[float64](rng, 1+rng.IntN(20), rng.IntN(20), 1+rng.IntN(20))
	yield("planted", polys, nil)
	addNoise(rng, polys, level)
	yield("noisy", polys, noisy)

	polys, _ = plantGaussian[float64](rng, rng.IntN(6), 1+rng.IntN(6), 1+rng.IntN(6))
	root, gap := rng.NormFloat64(), math.Pow(10, -8*rng.Float64())
	polys = [][]float64{testkit.Multiply(polys[0], testkit.WithRoots(root, root+gap)), testkit.Multiply(polys[1], testkit.WithRoots(root))}
	yield("a cofactor's root beside a common one", polys, nil)
	addNoise(rng, polys, level)
	yield("the same under noise", polys, noisy)

	long := uniform(4 + rng.IntN(16))
	yield("a true short partner", [][]float64{testkit.WithRoots(long...), testkit.WithRoots(long[:1+rng.IntN(3)]...)}, nil)
	yield("a false short partner", [][]float64{testkit.WithRoots(long...), testkit.WithRoots(uniform(1 + rng.IntN(3))...)}, nil)

	repeated := func() []float64 {
		return testkit.WithRoots(append(slices.Repeat(long[:1], 1+rng.IntN(6)), uniform(rng.IntN(3))...)...)
	}
	yield("repeated roots", [][]float64{repeated(), repeated()}, nil)

	polys, _ = testkit.Crowded(rng, 2*(3+rng.IntN(10)))
	yield("clustered roots", polys, nil)

	if rng.IntN(4) > 0 {
		return
	}
	// The resultants' probe counts most on the factors' length where the roots lie near the unit circle.
	n, z := 20+rng.IntN(60), cmplx.Rect(1+math.Pow(10, -3*rng.Float64())*(rng.Float64()-0.5), math.Pi*rng.Float64())
	pair := func(z complex128) []float64 { return []float64{real(z * cmplx.Conj(z)), -2 * real(z), 1} }
	polys, _ = plantGaussian[float64](rng, n, n, n+2)
	polys = [][]float64{testkit.Multiply(polys[0], testkit.Multiply(pair(z), pair(z+complex(gap, 0)))), testkit.Multiply(polys[1], pair(z))}
	addNoise(rng, polys, level/100)
	yield("long factors with roots close together", polys, &Options{Tol: 3 * level / 100, Norm: Relative})
}

func TestNoShortcutChangesAVerdict(t *testing.T) {
	testkit.SkipIfShort(t)
	const all = clarity.ByResultants | clarity.ByRoots | clarity.ByConditions
	solver, clear := newTestSolver[float64](false), map[bool]int{}
	for seed := range 400 {
		verdictCases(testkit.Rand(seed), func(name string, polys [][]float64, opts *Options) {
			solve := func(without clarity.Shortcuts) (int, Verdict) {
				solver.state.gcd.Search.Judge.Without = without
				r := must(solver.GCD(polys, opts))
				return r.Degree(), Verdict{Clear: r.Clear, Declined: r.Declined}
			}
			wantDegree, want := solve(all)
			clear[want.Clear]++
			for _, used := range []clarity.Shortcuts{clarity.ByResultants, clarity.ByRoots, clarity.ByConditions, all} {
				if degree, got := solve(all &^ used); degree != wantDegree || got != want {
					t.Errorf("seed %d, %s: shortcuts %03b give degree %d, %+v, and the rule %d, %+v", seed, name, used, degree, got, wantDegree, want)
				}
			}
		})
	}
	if clear[true] < 200 || clear[false] < 200 {
		t.Errorf("the cases do not straddle the rule: %v", clear)
	}
}

// Wilkinson's polynomial is within rounding of any root from 11 to 18.
func TestNoRootIsInventedWhereAPolynomialIsFlat(t *testing.T) {
	var roots []float64
	for j := range 20 {
		roots = append(roots, float64(j+1))
	}
	for x := 12.5; x < 17; x++ {
		r := must(GCD([][]float64{testkit.WithRoots(roots...), {-x, 1}}, inexact))
		if r.Degree() != 0 || r.Clear || r.Declined != 1 {
			t.Errorf("x - %v: degree %d, %+v", x, r.Degree(), r.Verdict)
		}
	}
}

func TestLCMWithRepeatedRootsIsRightOrDeclined(t *testing.T) {
	right := 0
	for seed := range 100 {
		rng := testkit.Rand(seed)
		polys, highest, want := make([][]float64, 3+seed%4), map[int]int{}, 0
		pool := rng.Perm(9)[:3+rng.IntN(4)]
		for i := range polys {
			var roots []float64
			for _, j := range pool {
				m := rng.IntN(4)
				roots = append(roots, slices.Repeat([]float64{-float64(j+1) / 10}, m)...)
				want, highest[j] = want+max(0, m-highest[j]), max(highest[j], m)
			}
			polys[i] = testkit.WithRoots(roots...)
		}
		var verdict Verdict
		degree := len(must(LCM(polys, &Options{Verdict: &verdict}))) - 1
		if degree == want {
			right++
		} else if degree < want || verdict.Clear {
			t.Errorf("seed %d: degree %d for %d, %+v", seed, degree, want, verdict)
		}
	}
	if right < 90 {
		t.Errorf("only %d of 100 are right", right)
	}
}

func TestAutoTolTakesAnExactFactorUnderAnOffset(t *testing.T) {
	for seed := range 30 {
		rng := testkit.Rand(seed)
		x, offset := testkit.Gaussian[float64](rng, 300), math.Pow(10, 2.5*rng.Float64())
		for j := 2; j < len(x); j++ {
			x[j] += 1.6*x[j-1] - 0.8*x[j-2]
		}
		for j := range x {
			x[j] += offset
		}
		taps := 3 + rng.IntN(10)
		v, w := testkit.Gaussian[float64](rng, taps), testkit.Gaussian[float64](rng, taps)
		if seed%2 == 1 { // a root that is nearly common makes a second step
			v, w = testkit.Multiply(v, []float64{0.9, 1}), testkit.Multiply(w, []float64{0.9 + math.Pow(10, -2-3*rng.Float64()), 1})
		}
		polys := [][]float64{testkit.Multiply(x, v), testkit.Multiply(x, w)}
		if r := must(GCD(polys, &Options{AutoTol: true, Norm: Relative})); r.Degree() != len(x)-1 || !r.Clear {
			t.Errorf("seed %d: degree %d at %g, %+v", seed, r.Degree(), r.Distance, r.Verdict)
		}
	}
}

// From this length on, a factor with noisy roots is taken with no further search.
func TestAutoTolTakesALongExactFactorBelowANearlyCommonRoot(t *testing.T) {
	testkit.SkipIfShort(t)
	for seed, gap := range []float64{1e-5, 1e-6, 1e-6, 1e-7} {
		polys, u := testkit.Plant[float64](testkit.Rand(seed), 4100, 3, 3)
		polys[0], polys[1] = testkit.Multiply(polys[0], []float64{0.9, 1}), testkit.Multiply(polys[1], []float64{0.9 + gap, 1})
		if r := must(GCD(polys, &Options{AutoTol: true, Norm: Relative})); r.Degree() != len(u)-1 || !r.Clear {
			t.Errorf("gap %g: degree %d at %g, %+v", gap, r.Degree(), r.Distance, r.Verdict)
		}
	}
}

// About one in thirty ends in another local minimum, and which ones do depends on the last bits.
// Under light noise the cofactors' roots settle the verdict, and the long factor's are not needed.
func TestLightNoiseOnALongSignalCostsLittle(t *testing.T) {
	for seed := range 4 {
		var polls [2]int
		for i, noise := range []float64{0, 1e-8} {
			rng, counter := testkit.Rand(seed), &workCounter{context.Background(), 0, math.MaxInt}
			polys, _ := plantGaussian[float64](rng, 2000, 63, 63)
			addNoise(rng, polys, noise)
			must(GCD(polys, &Options{Tol: 1e-7, Norm: Relative, Context: counter}))
			polls[i] = counter.polls
		}
		if polls[1] > 3*polls[0] {
			t.Errorf("seed %d: the work is %d, and %d with no noise", seed, polls[1], polls[0])
		}
	}
}

// decayingSignal returns one of degree 99 through two filters, all falling by e⁷, under noise of 1e-6.
func decayingSignal(seed int) [][]float64 {
	rng := testkit.Rand(seed)
	decaying := func(n int) []float64 {
		f := testkit.Gaussian[float64](rng, n)
		for j := range f {
			f[j] *= math.Exp(-7 * float64(j) / float64(n))
		}
		return f
	}
	x := decaying(100)
	polys := [][]float64{testkit.Multiply(x, decaying(50)), testkit.Multiply(x, decaying(50))}
	addNoise(rng, polys, 1e-6)
	return polys
}

func TestNoisySignalsThatDecayAreFound(t *testing.T) {
	testkit.SkipIfShort(t)
	const cases = 40
	found := 0
	for seed := range cases {
		if must(GCD(decayingSignal(seed), &Options{Tol: 2e-6, Norm: Relative})).Degree() >= 99 {
			found++
		}
	}
	if found < cases*9/10 {
		t.Errorf("%d of %d are found", found, cases)
	}
}

// Rounding hides σ_min for these signals, so the step can be missed. It hides nothing for Gaussian pairs.
func TestAutoTolVouchesOnlyForStepsThatItCouldSee(t *testing.T) {
	testkit.SkipIfShort(t)
	for seed := range 8 {
		opts := &Options{AutoTol: true, Norm: Relative, Verdict: new(Verdict)}
		if k := must(GCD(decayingSignal(seed), opts)).Degree(); k != 99 && opts.Verdict.Clear {
			t.Errorf("seed %d: degree %d is called clear", seed, k)
		}
		coprime, _ := plantGaussian[float64](testkit.Rand(seed), 0, 150, 150)
		if k := must(GCD(coprime, opts)).Degree(); k != 0 || !opts.Verdict.Clear {
			t.Errorf("seed %d: a coprime pair gets degree %d, and %+v", seed, k, *opts.Verdict)
		}
	}
}

func TestASeriesVerdictIgnoresEmptyWeightsAndGain(t *testing.T) {
	for seed := range 10 {
		polys, u := plantSeries[float64](testkit.Rand(seed), Chebyshev, 30, 30, 30)
		polys = [][]float64{withEnd(polys[0], 1, 4), withEnd(polys[1], 1, 4)}
		want := must(GCD(polys, &Options{Basis: Chebyshev}))
		if want.Degree() > len(u)+3 || want.Distance > DefaultTol {
			t.Errorf("seed %d: degree %d at %g", seed, want.Degree(), want.Distance)
		}
		weighted := must(GCD(polys, &Options{Basis: Chebyshev, Weights: [][]float64{nil, nil}}))
		for j := range polys[0] {
			polys[0][j] *= 0x1p-20
		}
		for _, r := range []*Result[float64]{weighted, must(GCD(polys, &Options{Basis: Chebyshev}))} {
			if r.Degree() != want.Degree() || r.Clear != want.Clear || r.Declined != want.Declined {
				t.Errorf("seed %d: degree %d, %+v, and before %d, %+v", seed, r.Degree(), r.Verdict, want.Degree(), want.Verdict)
			}
		}
	}
}

func TestARootWithinRoundingOfAnEndIsKept(t *testing.T) {
	for _, offset := range []float64{4e-16, -4e-16} {
		for _, p := range [][]float64{{offset, 0.22}, {0.3, -0.1, offset}} {
			r := must(Roots(p, &Options{Basis: Bernstein, Interval: &Interval{0, 1}}))
			if len(r.Values) != len(p)-1 || real(r.Values[0]) < 0 || real(r.Values[len(p)-2]) > 1 {
				t.Errorf("%v has the roots %v", p, r.Values)
			}
		}
	}
}

// All poles and zeros lie within 0.002 of 1, and rounding scatters them ten times as far.
func TestScatterLendsAMultipleRootNoRoom(t *testing.T) {
	for _, order := range []int{9, 10} {
		for _, cutoff := range []float64{0.00035, 0.0005} {
			if r := must(GCD(highPass(order, cutoff), inexact)); r.Degree() > 0 {
				t.Errorf("order %d at %g: degree %d, %+v", order, cutoff, r.Degree(), r.Verdict)
			}
		}
	}
}

// Hundreds of these common roots go to the global test. A poll comes about every 2^20 operations,
// and evaluating u halfway between each two roots takes over 5000.
func TestClustersAreFoundInQuadraticTime(t *testing.T) {
	testkit.SkipIfShort(t)
	polys := [][]float64{make([]float64, 1001), make([]float64, 1001)}
	for i, ratio := range []float64{-0.67, -0.9} { // series of 1/(1 + a·x²), which end in rounding errors
		for j, noise := range testkit.Gaussian[float64](testkit.Rand(i), 1001) {
			polys[i][j] = float64(1-j%2)*math.Pow(ratio, float64(j/2))*min(1, float64(j+1)/2) + 1e-16*noise
		}
	}
	r, err := GCD(polys, &Options{Basis: Chebyshev, Tol: 1e-8, Context: &workCounter{t.Context(), 0, 4000}})
	if err != nil {
		t.Fatal(err)
	}
	if r.Degree() < 998 {
		t.Errorf("degree %d", r.Degree())
	}
}

// Roots beside the end make fits that cancel heavily, and so have a floor far above the tolerance.
func TestAFloorExcusesNoRootThatTheOthersDoNotMatch(t *testing.T) {
	testkit.SkipIfShort(t)
	for seed := range 150 {
		polys, _ := plantSeries[float64](testkit.Rand(seed), Chebyshev, 40, 40, 40)
		if r := must(GCD([][]float64{withEnd(polys[0], 1, 4), withEnd(polys[1], 1, 4)}, &Options{Basis: Chebyshev})); r.Distance > 2*DefaultTol {
			t.Errorf("seed %d: degree %d at %g", seed, r.Degree(), r.Distance)
		}
	}
}
