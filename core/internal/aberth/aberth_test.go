package aberth

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"testing"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
	"uvgcd/core/internal/work"
)

// exact is a complex number with 600 bits and no limit on its exponent.
type exact struct{ re, im *big.Float }

func wide(x float64) *big.Float { return big.NewFloat(x).SetPrec(600) }

func (w exact) mulAdd(z complex128, a exact) exact {
	times := func(x *big.Float, y float64) *big.Float { return wide(0).Mul(x, wide(y)) }
	re, im := times(w.re, real(z)), times(w.re, imag(z))
	return exact{re.Add(re.Sub(re, times(w.im, imag(z))), a.re), im.Add(im.Add(im, times(w.im, real(z))), a.im)}
}

func (w exact) round(shift int) complex128 {
	re, _ := wide(0).SetMantExp(w.re, -shift).Float64()
	im, _ := wide(0).SetMantExp(w.im, -shift).Float64()
	return complex(re, im)
}

// horner returns f(z) and z·f'(z).
func horner[T scalar.Number](f []T, z complex128) (value, slope exact) {
	zero := exact{wide(0), wide(0)}
	value, slope = zero, zero
	for _, c := range slices.Backward(f) {
		re, im := scalar.Parts(c)
		value, slope = value.mulAdd(z, exact{wide(re), wide(im)}), slope.mulAdd(z, value)
	}
	return value, slope.mulAdd(z, zero)
}

// expectRoots checks that the roots are distinct, that Newton's step from some
// of them is within rounding, and that those of real data are paired.
func expectRoots[T scalar.Number](t *testing.T, name string, f []T, maxError float64) {
	t.Helper()
	ws := testkit.Space()
	roots := allRoots(ws, &ws.Keep, f)
	for i := 0; i < len(roots); i += 1 + len(roots)/25 {
		value, slope := horner(f, roots[i])
		shift := max(slope.re.MantExp(nil), slope.im.MantExp(nil))
		if slope.im.Sign() == 0 {
			shift = slope.re.MantExp(nil)
		}
		if e := cmplx.Abs(value.round(shift) / slope.round(shift)); !(e <= maxError) {
			t.Fatalf("%s: the root %v is off by %g", name, roots[i], e)
		}
	}
	for i := 0; i < len(roots) && !scalar.IsComplex[T](); i++ {
		if z := roots[i]; imag(z) != 0 {
			if i++; imag(z) < 0 || roots[i] != cmplx.Conj(z) {
				t.Fatalf("%s: %v is not followed by its conjugate", name, z)
			}
		}
	}
	slices.SortFunc(roots, Compare)
	if distinct := len(slices.Compact(roots)); distinct != len(f)-1 {
		t.Fatalf("%s: %d distinct roots", name, distinct)
	}
}

func fromRoots(n int, root func(j int) float64) []float64 {
	factors := make([][]float64, n)
	for j := range factors {
		factors[j] = []float64{-root(j), 1}
	}
	return testkit.Rounded(factors...)
}

func illConditioned() map[string][]float64 {
	rng := testkit.Rand(1)
	var modes [][]float64
	for j := range 60 {
		w := 0.05 * math.Pow(400, float64(j)/59)
		modes = append(modes, []float64{w * w, 2 * (0.01 + 0.09*rng.Float64()) * w, 1})
	}
	return map[string][]float64{
		"Wilkinson 30": fromRoots(30, func(j int) float64 { return float64(j + 1) }),
		"ladder 60":    fromRoots(60, func(j int) float64 { return -math.Pow(10, float64(j)/10-3) }),
		"crowded 80":   fromRoots(80, func(int) float64 { return 2*rng.Float64() - 1 }),
		"flexible 120": testkit.Rounded(modes...),
		"powers 100":   fromRoots(100, func(j int) float64 { return 1.1 + float64(j%3) }),
	}
}

func TestRootsAreThoseOfTheDoubles(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		for _, n := range []int{1, 2, 3, 4, 5, 8, 9, 17, 64, 300} {
			expectRoots(t, fmt.Sprint("real ", n), testkit.Gaussian[float64](testkit.Rand(n), n+1), scalar.Eps)
			expectRoots(t, fmt.Sprint("complex ", n), testkit.Gaussian[complex128](testkit.Rand(n), n+1), scalar.Eps)
		}
		for name, f := range illConditioned() {
			expectRoots(t, name, f, 1e-13)
		}
	})
}

// Complex coefficients get no conjugate pairs, so they give an independent answer.
func TestMirroredPairsLoseNoRootAndNoCondition(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		for seed := range 200 {
			rng, ws := testkit.Rand(seed), testkit.Space()
			f := testkit.Gaussian[float64](rng, leastMirrored+1+rng.IntN(40))
			switch seed % 4 {
			case 0: // many real roots
				f = testkit.Multiply(f, fromRoots(1+rng.IntN(12), func(j int) float64 { return float64(j)/3 - 1.9 }))
			case 1: // the starts lie between the roots, or on them
				clear(f[1 : len(f)-1])
			case 2: // a pair beside the real axis, or two real roots as close
				f = testkit.Multiply(f, []float64{0.25 + math.Copysign(1e-12, rng.NormFloat64()), -1, 1})
			}
			n, widened, scales := len(f)-1, make([]complex128, len(f)), slices.Repeat([]float64{1}, len(f))
			for j, c := range f {
				widened[j] = complex(c, 0)
			}
			got, want, conditions, wanted := make([]complex128, n), make([]complex128, n), make([]float64, n), make([]float64, n)
			Solve(ws, got, conditions, f, nil, scales)
			Solve(ws, want, wanted, widened, nil, scales)
			for i, z := range want {
				at := slices.IndexFunc(got, func(y complex128) bool { return cmplx.Abs(y-z) <= 1e-14*cmplx.Abs(z) })
				if at < 0 || math.Abs(conditions[at]/wanted[i]-1) > 1e-6 {
					t.Fatalf("seed %d: the root %v with the condition %g is not among %v", seed, z, wanted[i], got)
				}
			}
		}
	})
}

func TestRootsOverTheWholeRange(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		for _, f := range [][]float64{
			{1e-300, 1, 1e-300}, {1e-150, 1e150, 1e-150}, {1e308, -1e308, 1e308}, {5e-324, 2e-323, 5e-324},
			{1e-300, 0, 0, 1e300}, {1e300, 0, 1e-300}, {1e-250, 0, 1e250, 0, 1e-250},
		} {
			expectRoots(t, fmt.Sprint(f), f, 2*scalar.Eps)
		}
		for seed := range 40 {
			rng := testkit.Rand(seed)
			f := testkit.Gaussian[complex128](rng, 2+rng.IntN(40))
			for j := range f {
				f[j] = scalar.Ldexp(f[j], rng.IntN(900)-450+(seed%3-1)*500)
			}
			expectRoots(t, fmt.Sprint("seed ", seed), f, 2*scalar.Eps)
		}
		// The powers of one root overflow many times over.
		expectRoots(t, "long", testkit.Multiply(testkit.Gaussian[float64](testkit.Rand(1), 24), []float64{1e100, 1}), scalar.Eps)
	})
}

// The formulas that start these degrees divide by zero, cancel and overflow.
func TestLowDegrees(t *testing.T) {
	for seed := range 1500 {
		rng, n := testkit.Rand(seed), 1+seed%4
		f := testkit.Gaussian[float64](rng, n+1)
		switch seed / 4 % 3 {
		case 0:
			for j := range f {
				f[j] = math.Ldexp(f[j], rng.IntN(1<<rng.IntN(10)))
			}
		case 1:
			for j := 1; j < n; j++ {
				f[j] *= float64(rng.IntN(2))
			}
		default:
			f = fromRoots(n, func(j int) float64 { return float64(j+1) * math.Pow(-10, float64(rng.IntN(2)*(1+rng.IntN(9)))) })
		}
		expectRoots(t, fmt.Sprint(f), f, scalar.Eps)
	}
}

func TestSolveWithLowPartsAndConditions(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		// (x - 1)² - 2⁻⁸⁰ has the roots 1 ± 2⁻⁴⁰, at which |z·f'| is about 2⁻³⁹.
		roots, conditions := make([]complex128, 2), make([]float64, 2)
		Solve(testkit.Space(), roots, conditions, []float64{1, -2, 1}, []float64{-0x1p-80, 0, 0}, []float64{3, 0, 4})
		if slices.SortFunc(roots, Compare); roots[0] != 1-0x1p-40 || roots[1] != 1+0x1p-40 || math.Abs(conditions[0]/(5*0x1p39)-1) > 1e-9 {
			t.Errorf("the roots are %v, with the conditions %v", roots, conditions)
		}
	})
}

func TestAClusterShrinksToTwiceThePrecision(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		for _, m := range []int{2, 3, 7, 20, 50} {
			ws := testkit.Space()
			for _, z := range allRoots(ws, &ws.Keep, fromRoots(m, func(int) float64 { return 1 })) {
				if radius := cmplx.Abs(z-1) / cmplx.Abs(z+1); radius > 2*math.Pow(1e-30, 1/float64(m)) {
					t.Errorf("multiplicity %d: a root at %v", m, z)
				}
			}
		}
	})
}

func TestEvaluateAgainstExactArithmetic(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		for seed := range 30 {
			rng, ws := testkit.Rand(seed), testkit.Space()
			f := testkit.Gaussian[complex128](rng, 2+rng.IntN(60))
			scales := make([]float64, len(f))
			for j := range f {
				f[j] = scalar.Ldexp(f[j], (seed%3-1)*950)
				scales[j] = cmplx.Abs(f[j]) * float64(min(j%4, 1)+j/(len(f)-1))
			}
			points := testkit.Gaussian[complex128](rng, 1+rng.IntN(12))
			for i := range points {
				points[i] = scalar.Ldexp(points[i], (rng.IntN(1000)-40)*rng.IntN(2))
			}
			points = append(points, allRoots(ws, &ws.Keep, f)[0]) // where the terms cancel
			out := make([]Sample, len(points))
			Evaluate(ws, out, f, scales, points)
			for i, z := range points {
				shift := int(math.Round(out[i].LogScale / math.Ln2))
				value, slope := horner(f, z)
				squares := wide(0)
				for _, s := range slices.Backward(scales) {
					squares.Mul(squares, wide(cmplx.Abs(z))).Mul(squares, wide(cmplx.Abs(z))).Add(squares, wide(0).Mul(wide(s), wide(s)))
				}
				want := []complex128{value.round(shift), slope.round(shift), exact{squares.Sqrt(squares), wide(0)}.round(shift)}
				for part, got := range []complex128{out[i].Value, out[i].Slope, complex(out[i].Reach, 0)} {
					if !(cmplx.Abs(got-want[part]) <= 1e-11*cmplx.Abs(want[part])) {
						t.Fatalf("seed %d at %v: %+v, want %v", seed, z, out[i], want)
					}
				}
			}
		}
	})
}

func TestNoAllocation(t *testing.T) {
	ws, f, out := testkit.Space(), testkit.Gaussian[float64](testkit.Rand(1), 31), make([]Sample, 30)
	if n := testing.AllocsPerRun(3, func() {
		ws.Start(1<<20, nil)
		Evaluate(ws, out, f, nil, allRoots(ws, &ws.Temp, f))
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkRoots(b *testing.B) {
	cases := illConditioned()
	for _, n := range []int{4, 10, 100, 1000, 10000} {
		cases[fmt.Sprint("Gaussian ", n)] = testkit.Gaussian[float64](testkit.Rand(n), n+1)
	}
	lowPass := make([]float64, 501)
	for j := range lowPass {
		x := float64(j) - 249.9
		lowPass[j] = math.Sin(0.7*x) / x * math.Exp(-x*x/1e4)
	}
	cases["low-pass 500"] = lowPass
	cases["exact 50"] = fromRoots(50, func(int) float64 { return 1 })
	ws := testkit.Space()
	for name, f := range cases {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				ws.Start(1<<30, nil)
				allRoots(ws, &ws.Keep, f)
			}
		})
	}
}

func allRoots[T scalar.Number](ws *work.Space, a *work.Arena, f []T) []complex128 {
	roots := work.Raw[complex128](a, len(f)-1)
	Solve(ws, roots, nil, f, nil, nil)
	return roots
}
