package kernel_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// fenced returns n Gaussian numbers between NaNs, which spoil any sum that reads too far.
func fenced[T scalar.Number](seed, n int) []T {
	x := slices.Repeat([]T{scalar.New[T](math.NaN(), math.NaN())}, n+80)
	copy(x[40:], testkit.Gaussian[T](testkit.Rand(seed), n))
	return x[40 : 40+n]
}

func at[T scalar.Number](x []T, i int) T {
	if i < 0 || i >= len(x) {
		return 0
	}
	return x[i]
}

func testShortProducts[T scalar.Number](t *testing.T) {
	for seed := range 200 {
		rng := testkit.Rand(seed)
		a, x, n, lag := fenced[T](seed+1, 1+rng.IntN(12)), fenced[T](seed+2, 1+rng.IntN(30)), 1+rng.IntN(40), rng.IntN(20)-10
		product := testkit.Gaussian[T](rng, n+9)
		correlation, wantProduct, wantCorrelation := slices.Clone(product), slices.Clone(product), slices.Clone(product)
		sizes, wantSizes := make([]float64, n+9), make([]float64, n+9)
		for i := range n {
			for j, c := range a {
				wantProduct[i] += c * at(x, i-j)
				wantCorrelation[i] += scalar.Conj(c) * at(x, lag+i+j)
			}
			for j, c := range scalar.Doubles(a) {
				wantSizes[i] += math.Abs(c * at(scalar.Doubles(x), i-j))
			}
		}
		kernel.ShortProduct(product[:n], a, x)
		kernel.ShortCorrelation(correlation[:n], a, x, lag)
		kernel.ShortAbsProduct(sizes[:n], scalar.Doubles(a), scalar.Doubles(x))
		expectClose(t, "ShortProduct", n, product, wantProduct)
		expectClose(t, "ShortCorrelation", n, correlation, wantCorrelation)
		expectClose(t, "ShortAbsProduct", n, sizes, wantSizes)

		rounded := testkit.Rounded(a, x)
		residual := make([]T, len(rounded)+9)
		kernel.ShortResidual(residual, a, x, rounded)
		if want, _ := testkit.Distance(rounded, a, x, make([]float64, len(rounded))); !(math.Abs(testkit.Norm(residual)-want) < 1e-28) {
			t.Fatalf("seed %d: the residual is %g, want %g", seed, testkit.Norm(residual), want)
		}
	}
}

func testGram[T scalar.Number](t *testing.T) {
	for seed := range 100 {
		rng := testkit.Rand(seed)
		a, count := fenced[T](seed+1, 1+rng.IntN(12)), 1+rng.IntN(20)
		weight := fenced[float64](seed+2, len(a)+count-1)
		cols := 1 + rng.IntN(len(weight))
		x, stride := fenced[T](seed+3, len(weight)-cols+1), cols+3
		got, corner := testkit.Gaussian[T](rng, (count+cols)*stride), seed%2*count*stride
		want := slices.Clone(got)
		for row, w := range weight {
			for c := range cols {
				for r := range count {
					want[r*stride+c] += scalar.Scale(scalar.Conj(at(a, row-r))*at(x, row-c), w)
				}
				for r := 0; r < cols && corner > 0; r++ {
					want[corner+r*stride+c] += scalar.Scale(scalar.Conj(at(x, row-r))*at(x, row-c), w)
				}
			}
		}
		kernel.Gram(got, stride, corner, a, x, weight, make([]float64, kernel.GramScratch(len(weight))))
		expectClose(t, "Gram", cols, got, want)
	}
}

func testEntrywise(t *testing.T) {
	for n := 1; n < 30; n++ {
		x, y := fenced[float64](n, n), fenced[float64](n+1, n)
		check := func(name string, apply func(dst []float64), entry func(i int) float64) {
			got, want := make([]float64, n+9), make([]float64, n+9)
			for i := range n {
				want[i] = entry(i)
			}
			if apply(got); !slices.Equal(got, want) {
				t.Fatalf("%s gives %v, want %v", name, got, want)
			}
		}
		check("Multiply", func(dst []float64) { kernel.Multiply(dst, x, y) }, func(i int) float64 { return x[i] * y[i] })
		check("Scale", func(dst []float64) { kernel.Scale(dst, 3, x) }, func(i int) float64 { return 3 * x[i] })
		check("Reciprocals", func(dst []float64) { kernel.Reciprocals(dst, 3, x) }, func(i int) float64 { return 3 / x[i] })
		check("SquareRoots", func(dst []float64) {
			kernel.Multiply(dst, x, x)
			kernel.SquareRoots(dst[:n])
		}, func(i int) float64 { return math.Abs(x[i]) })
		squares, highest := 0.0, math.Inf(-1)
		for i := range n {
			y[i] -= 9
			squares, highest = squares+x[i]*x[i]*y[i]*y[i], max(highest, y[i]+x[0]*float64(i))
		}
		expectClose(t, "WeightedSquares", n, []float64{kernel.WeightedSquares(x, y)}, []float64{squares})
		expectClose(t, "Summit", n, []float64{kernel.Summit(y, x[0])}, []float64{highest})
	}
}

func TestSmallKernels(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		testEntrywise(t)
		testShortProducts[float64](t)
		testShortProducts[complex128](t)
		testGram[float64](t)
		testGram[complex128](t)
	})
}

func TestLogAndExpOverTheWholeRange(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		rng := testkit.Rand(1)
		for n := range 400 {
			x, z, y := make([]float64, n%20), make([]complex128, n%20), make([]float64, n%20)
			want, wantComplex := make([]float64, n%20), make([]float64, n%20)
			for i := range x {
				e := []int{0, rng.IntN(20) - 10, rng.IntN(2098) - 1074, rng.IntN(60) - 1074}[n/100]
				x[i] = math.Ldexp(4*rng.Float64()-2, e)
				z[i] = complex(x[i], math.Ldexp(2*rng.Float64(), e))
				want[i] = math.Log(math.Abs(math.Ldexp(x[i], -e))) + float64(e)*math.Ln2
				wantComplex[i] = math.Log(cmplx.Abs(scalar.Ldexp(z[i], -e))) + float64(e)*math.Ln2
				y[i] = math.Ldexp(rng.Float64()-0.7, rng.IntN(12))
			}
			check := func(name string, got, want []float64, slack func(float64) float64) {
				for i, w := range want {
					if got[i] != w && !(math.Abs(got[i]-w) <= slack(w)) {
						t.Fatalf("%s gives %g, want %g", name, got[i], w)
					}
				}
			}
			absolute := func(w float64) float64 { return 8 * scalar.Eps * max(1, math.Abs(w)) }
			got := make([]float64, len(x))
			kernel.LogAbs(got, x)
			check("LogAbs", got, want, absolute)
			kernel.LogAbs(got, z)
			check("complex LogAbs", got, wantComplex, absolute)
			for i := range y {
				want[i] = math.Exp(y[i]/2) * math.Exp(y[i]/2)
			}
			kernel.Exp(y, y)
			check("Exp", y, want, func(w float64) float64 { return 4*scalar.Eps*w + math.SmallestNonzeroFloat64 })
		}
	})
}

func TestHullAgainstEveryChord(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		for seed := range 400 {
			rng := testkit.Rand(seed)
			n := 1 + seed%45
			y := testkit.Gaussian[float64](rng, n+1)
			for x := range n {
				switch {
				case seed%4 == 0: // a straight line, but for rounding
					y[x] = 0.1 * float64(x*(seed%7-3))
				case seed%4 == 1:
					y[x] -= float64(x*(x-20)) / 4
				}
				if x > 0 && x < n-1 && rng.IntN(5) == 0 {
					y[x] = math.Inf(-1)
				}
			}
			want := slices.Clone(y)
			for i := range n {
				for j := i + 2; j < n; j++ {
					for x := i + 1; x < j; x++ {
						want[x] = max(want[x], (y[i]*float64(j-x)+y[j]*float64(x-i))/float64(j-i))
					}
				}
			}
			kernel.Hull(y[:n], make([]int, kernel.HullScratch(n)))
			expectClose(t, "Hull", n, y, want)
		}
	})
}
