package digits

import (
	"math"
	"strconv"
	"testing"

	"uvgcd/core/internal/testkit"
)

func TestPrintedAndTruncatedNumbersShowTheirRounding(t *testing.T) {
	for seed := range 2000 {
		rng := testkit.Rand(seed)
		long, printed, cut := make([]float64, 12), make([]float64, 12), make([]float64, 12)
		d, b := 3+rng.IntN(10), 10+rng.IntN(32)
		for j := range long {
			long[j] = rng.NormFloat64() * math.Pow(10, 600*rng.Float64()-300)
			printed[j], _ = strconv.ParseFloat(strconv.FormatFloat(long[j], 'g', d, 64), 64)
			cut[j] = math.Float64frombits(math.Float64bits(long[j])>>(53-b)<<(53-b) | 1<<(53-b))
		}
		got := [...]Rounding{Of(long, false), Of(printed, false), Of(cut, false)}
		if got != [...]Rounding{{}, {math.Pow10(1 - d), d, "digits"}, {math.Ldexp(1, 2-b), b, "bits"}} || !MayBeShort(printed, false) || MayBeShort(long, false) {
			t.Fatalf("seed %d: %v for %d digits and %d bits", seed, got, d, b)
		}
	}
	if r := Of([]float64{0, float64(float32(0.33333)), 1}, true); r.Count != 5 {
		t.Errorf("five digits in single precision give %v", r)
	}
}

func TestStepFindsAGridInAnyUnit(t *testing.T) {
	for seed := range 500 {
		rng := testkit.Rand(seed)
		x, unit := testkit.Gaussian[float64](rng, 60), math.Exp(10*rng.NormFloat64())
		if step := Step(x); step != 0 {
			t.Fatalf("seed %d: random numbers have the step %g", seed, step)
		}
		for j := range x {
			x[j] = unit * math.Round(math.Ldexp(x[j], 2+seed%17))
		}
		if step := Step(x); !(math.Abs(step/unit-1) < 1e-12) {
			t.Fatalf("seed %d: the step is %g, and not %g", seed, step, unit)
		}
	}
}
