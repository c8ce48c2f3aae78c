package kernel_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// The kernels that every set has are held to their portable twins, at every length and alignment.

// A trial hands out operands, each between NaNs, and collects them with the results.
type trial struct {
	rng     *rand.Rand
	shift   int // of the next operand, in doubles
	outputs [][]float64
}

func operand[T scalar.Number](tr *trial, n int) []T {
	const fence = kernel.Lanes
	doubles := n * scalar.Width[T]()
	all := slices.Repeat([]float64{math.NaN()}, doubles+3*fence)[tr.shift%fence:][:doubles+2*fence]
	copy(all[fence:], testkit.Gaussian[float64](tr.rng, doubles))
	tr.shift, tr.outputs = tr.shift/2+tr.shift%2*fence/2, append(tr.outputs, all) // its bits rotate, so operands differ
	return scalar.Numbers[T](all[fence:][:doubles])
}

func report[T scalar.Number](tr *trial, x ...T) { tr.outputs = append(tr.outputs, scalar.Doubles(x)) }

// expectTwins runs a kernel for each size up to the last. Where operands lie must change no bit.
func expectTwins(t *testing.T, name string, last int, tolerance float64, run func(tr *trial, n int)) {
	t.Helper()
	defer kernel.Use(kernel.Best())
	outcome := func(set kernel.Set, n, shift int) []float64 {
		kernel.Use(set)
		tr := trial{rng: testkit.Rand(n), shift: shift}
		run(&tr, n)
		return slices.Concat(tr.outputs...)
	}
	for _, set := range kernel.Supported()[1:] {
		for n := range last + 1 {
			want, aligned := outcome(kernel.Portable, n, 0), outcome(set, n, 0)
			for i, c := range want {
				if math.IsNaN(c) != math.IsNaN(aligned[i]) || math.Abs(aligned[i]-c) > tolerance*(1+math.Abs(c)) {
					t.Fatalf("%s on %v, size %d: number %d is %g, want %g", name, set, n, i, aligned[i], c)
				}
			}
			for shift := 1; shift < kernel.Lanes; shift++ {
				if !slices.EqualFunc(outcome(set, n, shift), aligned, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) }) {
					t.Fatalf("%s on %v, size %d: a shift of %d changes the result", name, set, n, shift)
				}
			}
		}
	}
}

const rounding = 1e-13

func testTwins[T scalar.Number](t *testing.T) {
	expectTwins(t, "Dot and Axpy", 72, rounding, func(tr *trial, n int) {
		x, y := operand[T](tr, n), operand[T](tr, n)
		report(tr, kernel.Dot(x, y))
		report(tr, kernel.Squares(x))
		kernel.Axpy(operand[T](tr, 1)[0], x, y)
	})
	expectTwins(t, "Reflect and Substitute", 7*5-1, rounding, func(tr *trial, size int) {
		n, rows := (1+size%7)*kernel.Pad[T](1), size/7
		stride := n + size%3
		r, a, v := operand[T](tr, n), operand[T](tr, rows*stride), operand[T](tr, rows)
		if report(tr, kernel.Substitute(r, a, stride, v, 0.3)); rows > 0 {
			kernel.Reflect(r, a, stride, v, 0.7, 0.2)
		}
	})
	expectTwins(t, "ReflectEach", 3*10-1, rounding, func(tr *trial, size int) {
		n, rows, reflectors := (1+size%3)*kernel.Pad[T](1), 1+size%4, make([]kernel.Reflector[T], 1+size/3)
		for k := range reflectors {
			reflectors[k] = kernel.Reflector[T]{R: operand[T](tr, n), V: operand[T](tr, rows), Head: 0.7, Tau: 0.1}
		}
		kernel.ReflectEach(reflectors, operand[T](tr, rows*(n+1)), n+1)
	})
	expectTwins(t, "Gram", 19*4-1, rounding, func(tr *trial, size int) {
		cols, x := 1+size%19, operand[T](tr, 1+3*(size/19))
		weight := operand[float64](tr, len(x)+cols-1)
		a := operand[T](tr, 1+tr.rng.IntN(len(weight)))
		rows := len(weight) - len(a) + 1
		corner := size % 2 * rows * cols
		kernel.Gram(operand[T](tr, max(rows*cols, corner+size%2*cols*cols)), cols, corner, a, x, weight, make([]float64, kernel.GramScratch(len(weight))))
	})
}

func TestTwins(t *testing.T) {
	t.Run("real", testTwins[float64])
	t.Run("complex", testTwins[complex128])
}

func TestConvolutionTwins(t *testing.T) {
	operands := func(tr *trial, size int) (out, a, x []float64, sign float64) {
		n, taps := (1+size%9)*kernel.Lanes, 1+size/9
		return operand[float64](tr, n), operand[float64](tr, taps), operand[float64](tr, taps-1+n), float64(1 - size%2*2)
	}
	expectTwins(t, "Convolve", 9*10, rounding, func(tr *trial, size int) { kernel.Convolve(operands(tr, size)) })
	expectTwins(t, "ConvolveTwice", 9*4, rounding, func(tr *trial, size int) {
		hi, a, x, sign := operands(tr, size)
		lo := operand[float64](tr, len(hi))
		kernel.Scale(lo, scalar.Eps, lo)
		kernel.ConvolveTwice(hi, lo, a, x, sign)
		for i := range hi {
			report(tr, lowBits(hi[i], lo[i]))
		}
	})
}

// lowBits returns the part of hi + lo that a double lacks, in units of ε.
func lowBits(hi, lo float64) float64 {
	_, rest := scalar.TwoSum(hi, lo)
	return rest / scalar.Eps
}

// horner returns points inside the unit circle, the state for them, and terms in two parts.
func horner(tr *trial, size int) (z kernel.Block, h *kernel.Horner, parts [2][]kernel.Term) {
	z, h = kernel.Block{Re: new(kernel.Vector), Im: new(kernel.Vector), N: 1 + size%kernel.Lanes}, new(kernel.Horner)
	for i := range z.N {
		z.Re[i], z.Im[i] = scalar.Parts(cmplx.Rect(tr.rng.Float64(), 7*tr.rng.Float64()))
		h.Gain[i], h.Value[0][i], h.SlopeLo[1][i], h.Terms[i] = math.Ldexp(1, -i), 1, 1, 1 // which a fresh start must ignore
	}
	for part, n := range [2]int{1 + size/kernel.Lanes, 2} {
		for _, c := range operand[complex128](tr, n) {
			parts[part] = append(parts[part], kernel.Term{Re: real(c), Im: imag(c), Size: cmplx.Abs(c), ReLo: imag(c) * 1e-17, ImLo: real(c) * 1e-17})
		}
	}
	return z, h, parts
}

func TestHornerTwins(t *testing.T) {
	expectTwins(t, "Plain and Twice", 8*kernel.Lanes, rounding, func(tr *trial, size int) {
		z, h, parts := horner(tr, size)
		for kind, rule := range []func(kernel.Block, []kernel.Term, bool){h.Twice, h.Plain} {
			rule(z, parts[0], false)
			rule(z, parts[1], true)
			for i := range z.N {
				for part := range 2 {
					report(tr, h.Value[part][i], h.Slope[part][i], h.Terms[i], h.ValueLo[part][i], h.SlopeLo[part][i])
					if kind == 0 {
						report(tr, lowBits(h.Value[part][i], h.ValueLo[part][i]), lowBits(h.Slope[part][i], h.SlopeLo[part][i]))
					}
				}
			}
		}
	})
	expectTwins(t, "AberthStep", 40, 1e-3, func(tr *trial, size int) {
		z, h, parts := horner(tr, size)
		re, im := operand[float64](tr, 1+size), operand[float64](tr, 1+size)
		re[size/2], im[size/3] = []float64{1e308, math.Inf(1), 1e40}[size%3], -1e200 // too far to count
		re[size], im[size] = z.Re[0], z.Im[0]                                        // and too near
		h.Plain(z, parts[1], false)
		h.AberthStep(z, re, im, 0, 0)
		report(tr, slices.Concat(z.Re[:z.N], z.Im[:z.N])...)
	})
}
