package core

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"uvgcd/core/internal/testkit"
)

// highPass returns a digital Butterworth filter, up to its gain. The cutoff is a fraction of Nyquist's.
func highPass(order int, cutoff float64) [][]float64 {
	var poles []complex128
	for j := range order {
		s := cmplx.Rect(math.Tan(math.Pi*cutoff/2), math.Pi*float64(2*j+order+1)/float64(2*order))
		poles = append(poles, (1+s)/(1-s))
	}
	return [][]float64{testkit.WithRoots(slices.Repeat([]float64{1}, order)...), narrow[float64](testkit.WithRoots(poles...))}
}

func TestDefaultDeclinesWhatIsNotClear(t *testing.T) {
	for name, polys := range map[string][][]float64{
		"Wilkinson":   withDerivative(testkit.WithRoots(upTo(20)...)),
		"high-pass 5": highPass(5, 0.002),
		"high-pass 6": highPass(6, 0.002),
		"high-pass 9": highPass(9, 0.02),
	} {
		literal, judged := must(GCD(polys, &Options{Tol: DefaultTol})), must(GCD(polys, nil))
		want := Verdict{Declined: literal.Degree(), DeclinedDistance: judged.DeclinedDistance}
		if literal.Degree() == 0 || literal.Verdict != (Verdict{}) || judged.Degree() != 0 || judged.Verdict != want || want.DeclinedDistance > 1.01*literal.Distance {
			t.Errorf("%s: literally degree %d, %+v; by default degree %d, %+v", name, literal.Degree(), literal.Verdict, judged.Degree(), judged.Verdict)
		}
	}
}

func TestATrueFactorIsFoundAmongFalseOnes(t *testing.T) {
	for _, u := range [][]float64{{0.3, 1}, {0.7, -0.1, 1}} {
		polys := highPass(6, 0.002)
		polys = [][]float64{testkit.Multiply(polys[0], u), testkit.Multiply(polys[1], u)}
		if r := expectGCD(t, u, polys, u, 1e-12, nil); r.Clear || r.Declined <= r.Degree() {
			t.Errorf("%v: %+v", u, r.Verdict)
		}
	}
}

func TestAutoTolSparesNarrowFilters(t *testing.T) {
	for order := 2; order <= 6; order++ {
		for _, cutoff := range []float64{0.002, 0.01, 0.05} {
			polys := highPass(order, cutoff)
			if _, den, err := Cancel(polys[0], polys[1], &Options{AutoTol: true}); err != nil || len(den) != order+1 {
				t.Errorf("order %d at %g: the denominator is %v, %v", order, cutoff, den, err)
			}
		}
	}
}

func TestAutoTolSeesNoStepOnASlope(t *testing.T) {
	for n := 12; n <= 24; n += 4 {
		if r := must(GCD(withDerivative(testkit.WithRoots(upTo(n)...)), &Options{AutoTol: true})); r.Degree() != 0 {
			t.Errorf("Wilkinson's polynomial of degree %d: degree %d at %g", n, r.Degree(), r.Distance)
		}
	}
}

func TestClearDoesNotDependOnHowTheDegreeWasChosen(t *testing.T) {
	for seed := range 20 {
		rng := testkit.Rand(seed)
		polys, _ := testkit.Plant[float64](rng, 6, 5, 7)
		testkit.AddNoise(rng, polys, 1e-9)
		for k := 6; k < 9; k++ {
			if r := must(GCDOfDegree(polys, k, nil)); r.Clear != (k == 6) {
				t.Errorf("seed %d: degree %d at %g is clear: %v", seed, k, r.Distance, r.Clear)
			}
		}
		if !must(GCD(polys, &Options{Tol: 1e-7})).Clear || !must(GCD(polys, &Options{AutoTol: true})).Clear {
			t.Errorf("seed %d: the verdicts differ", seed)
		}
	}
}

func TestSinglePrecision(t *testing.T) {
	for seed := range 20 {
		polys, u := testkit.Plant[float64](testkit.Rand(seed), 3, 3, 4)
		for _, f := range polys {
			for j, c := range f {
				f[j] = float64(float32(c))
			}
		}
		if r := expectGCD(t, seed, polys, u, 1e-4, &Options{Single: true}); !r.Clear || must(GCD(polys, nil)).Degree() != 0 {
			t.Errorf("seed %d: %+v", seed, r.Verdict)
		}
	}
}

func TestAutoTolOnMeasuredSignals(t *testing.T) {
	testkit.SkipIfShort(t)
	const cases = 40
	found := 0
	for seed := range cases {
		rng := testkit.Rand(seed)
		k, m := 100+rng.IntN(300), 2+rng.IntN(7)
		polys, _ := testkit.Plant[float64](rng, k, m, m)
		testkit.AddNoise(rng, polys, math.Pow(10, -2-2*rng.Float64()))
		if must(GCD(polys, &Options{AutoTol: true, Norm: Relative})).Degree() == k {
			found++
		}
	}
	if found < 34 {
		t.Errorf("%d of %d", found, cases)
	}
}
