package core

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// wholeRecord returns a moving sum of m taps with a double zero at -1, n small whole samples, and their product.
func wholeRecord[T Number](m, n int) (u, v, p []T) {
	u, v, p = testkit.Multiply(slices.Repeat([]T{1}, m-2), []T{1, 2, 1}), testkit.Gaussian[T](testkit.Rand(n), n), make([]T, m+n-1)
	for j, c := range scalar.Doubles(v) {
		scalar.Doubles(v)[j] = math.Round(2 * c)
	}
	v[0], v[n-1] = 1, 1
	poly.AddProduct(testkit.Space(), p, u, v)
	return u, v, p
}

func testLongRecordsAreExactInLinearMemory[T Number](t *testing.T) {
	for _, c := range []struct{ m, n int }{{600, 6000}, {6000, 600}, {3000, 3000}} {
		u, v, p := wholeRecord[T](c.m, c.n)
		opts := &Options{MemoryLimit: int64(700 * scalar.Width[T]() * len(p))} // a seventh of QR's need, at most
		if quotient, remainder, err := Deconvolve(p, u, opts); !slices.Equal(quotient, v) || !isZero(remainder) {
			t.Errorf("%v: the samples are off by %g, and the remainder is %g, %v", c, testkit.Gap(quotient, v), testkit.Norm(remainder), err)
		}
		if d, err := Divide(p, u, opts); err != nil || !slices.Equal(d.Quotient, v) || d.Distance != 0 {
			t.Errorf("%v: the quotient is not exact, %v", c, err)
		}
	}
}

func TestLongRecordsAreExactInLinearMemory(t *testing.T) {
	eachType(t, testLongRecordsAreExactInLinearMemory[float64], testLongRecordsAreExactInLinearMemory[complex128])
}

func TestLongRecordsAtAnyScale(t *testing.T) {
	u, _, p := wholeRecord[float64](500, 2000)
	u, p = slices.Concat([]float64{0, 1e-300}, u, []float64{0}), slices.Concat([]float64{3, 0}, p, []float64{0})
	p[700]++
	want, rest, _ := Deconvolve(p, u, nil)
	product := make([]float64, len(p))
	poly.Residual(testkit.Space(), product, u, want, p)
	if poly.Scale(product, -1); testkit.Gap(product, rest) > 1e-14 || rest[0] != 3 {
		t.Errorf("the remainder is off by %g", testkit.Gap(product, rest))
	}
	for _, shift := range []int{-900, 900} {
		scaled := slices.Clone(p)
		poly.Scale(scaled, math.Ldexp(1, shift))
		got, _, err := Deconvolve(scaled, u, nil)
		if poly.Scale(got, math.Ldexp(1, -shift)); !slices.Equal(got, want) {
			t.Errorf("times 2^%d the samples move by %g, %v", shift, testkit.Gap(got, want), err)
		}
	}
	clear(p[1:]) // which leaves nothing that the divisor can explain
	if got, rest, err := Deconvolve(p, u, &Options{MemoryLimit: 4 << 20}); err != nil || testkit.Norm(got) > 1e-17 || testkit.Gap(rest, p) > 1e-17 {
		t.Errorf("the samples have the norm %g, %v", testkit.Norm(got), err)
	}
}

func TestExactDataSurvivesAFivefoldZero(t *testing.T) {
	_, v, _ := wholeRecord[float64](3, 2500)
	u := testkit.Multiply(v[:400], []float64{1, 5, 10, 10, 5, 1})
	if got, _, err := Deconvolve(testkit.Multiply(u, v), u, nil); !slices.Equal(got, v) {
		t.Errorf("the samples are off by %g, %v", testkit.Gap(got, v), err)
	}
}

func TestNoiseThroughAFilterThatStopsFrequencies(t *testing.T) {
	for _, taps := range []int{61, 121, 501} {
		rng, u := testkit.Rand(taps), make([]float64, taps)
		for j := range u {
			x := 20 * (float64(j)/float64(taps-1) - 0.5)
			u[j] = (1 - x*x) * math.Exp(-x*x/2)
		}
		p := testkit.Multiply(u, testkit.Gaussian[float64](rng, 1500))
		noise := testkit.Gaussian[float64](rng, len(p))
		for j, c := range noise {
			p[j] += 1e-5 * c
		}
		if _, rest, err := Deconvolve(p, u, nil); err != nil || testkit.Norm(rest) > 1e-5*testkit.Norm(noise) {
			t.Errorf("%d taps: the remainder is %g times the noise, %v", taps, 1e5*testkit.Norm(rest)/testkit.Norm(noise), err)
		}
	}
}

func TestLongRecordsTakeNearlyLinearWorkAndCanBeStopped(t *testing.T) {
	testkit.SkipIfShort(t)
	polls := func(n, limit int) (int, error) {
		u, _, p := wholeRecord[float64](n/4, n)
		counter := &workCounter{t.Context(), 0, limit}
		_, _, err := Deconvolve(p, u, &Options{Context: counter})
		return counter.polls, err
	}
	small, _ := polls(4000, math.MaxInt)
	if large, err := polls(32_000, math.MaxInt); err != nil || large > 16*small {
		t.Errorf("eight times both lengths take %d times the work, %v", large/small, err)
	}
	if _, err := polls(4000, small/2); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestAdviceOnMemoryForQuotients(t *testing.T) {
	u, v := make([]float64, 600), testkit.Gaussian[float64](testkit.Rand(1), 4000)
	for j := range u {
		u[j] = math.Exp(-float64(j) / 10)
	}
	p := testkit.Multiply(u, v)
	if _, err := Divide(p, u, &Options{MemoryLimit: 4 << 20}); !errors.Is(err, ErrMemory) || !strings.Contains(err.Error(), "relative norm") {
		t.Errorf("got %v", err)
	}
	if d, err := Divide(p, u, &Options{MemoryLimit: 4 << 20, Norm: Relative}); err != nil || testkit.Gap(d.Quotient, v) > 1e-13*testkit.Norm(v) {
		t.Errorf("the advice does not help: %v", err)
	}
	if _, _, err := Deconvolve(p, u, &Options{MemoryLimit: 1 << 18}); !errors.Is(err, ErrMemory) || !strings.HasSuffix(err.Error(), "; raise the memory limit") {
		t.Errorf("got %v", err)
	}
}

func TestALongPolynomialAgainstALineNeedsLittleMemory(t *testing.T) {
	line, v := []float64{0.37, 1.1}, testkit.Gaussian[float64](testkit.Rand(1), 20_000)
	r, err := GCD([][]float64{testkit.Multiply(v, line), line}, &Options{MemoryLimit: int64(900 * len(v))})
	if err != nil || r.Degree() != 1 || math.Abs(r.U[0]/r.U[1]-line[0]/line[1]) > 1e-15 {
		t.Errorf("got %v", err)
	}
}
