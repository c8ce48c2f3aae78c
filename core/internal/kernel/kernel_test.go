package kernel_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// Each kernel is held to its formula, over whole buffers, so that a write past
// an operand's end shows too.

func expectClose[T scalar.Number](t *testing.T, name string, n int, got, want []T) {
	t.Helper()
	if gap := testkit.Gap(got, want); !(gap <= 1e-13*(1+testkit.Norm(want))) {
		t.Fatalf("%s of length %d is off by %g", name, n, gap)
	}
}

func testDotAndAxpy[T scalar.Number](t *testing.T) {
	rng := testkit.Rand(1)
	for n := range 100 {
		x, y, a := testkit.Gaussian[T](rng, n+9), testkit.Gaussian[T](rng, n+9), testkit.Gaussian[T](rng, 1)[0]
		var dot T
		want := slices.Clone(y)
		for i := 1; i <= n; i++ {
			dot += scalar.Conj(x[i]) * y[i]
			want[i] += a * x[i]
		}
		expectClose(t, "Dot", n, []T{kernel.Dot(x[1:n+1], y[1:])}, []T{dot})
		kernel.Axpy(a, x[1:n+1], y[1:])
		expectClose(t, "Axpy", n, y, want)
	}
}

func testReflect[T scalar.Number](t *testing.T) {
	rng := testkit.Rand(2)
	for vectors := 1; vectors <= 20; vectors++ {
		n, rows, head, tau := vectors*kernel.Pad[T](1), 1+rng.IntN(9), rng.Float64(), rng.Float64()
		stride := n + 3
		r, a, v := testkit.Gaussian[T](rng, stride), testkit.Gaussian[T](rng, rows*stride), testkit.Gaussian[T](rng, rows)
		wantR, wantA := slices.Clone(r), slices.Clone(a)
		for j := range n {
			w := scalar.Scale(r[j], head)
			for i, vi := range v {
				w += scalar.Conj(vi) * a[i*stride+j]
			}
			w = scalar.Scale(w, tau)
			wantR[j] -= scalar.Scale(w, head)
			for i, vi := range v {
				wantA[i*stride+j] -= vi * w
			}
		}
		kernel.Reflect(r[:n], a, stride, v, head, tau)
		expectClose(t, "Reflect", n, append(r, a...), append(wantR, wantA...))
	}
}

func testReflectEach[T scalar.Number](t *testing.T) {
	rng := testkit.Rand(6)
	for vectors := 1; vectors <= 20; vectors++ {
		n, rows, count := vectors*kernel.Pad[T](1), 1+rng.IntN(9), 1+rng.IntN(16)
		stride := n + 3
		r, a := testkit.Gaussian[T](rng, count*stride), testkit.Gaussian[T](rng, rows*stride)
		wantR, wantA, reflectors := slices.Clone(r), slices.Clone(a), make([]kernel.Reflector[T], count)
		for k := range reflectors {
			v, head := testkit.Gaussian[T](rng, rows), rng.Float64()
			tau := 2 / (head*head + kernel.Squares(v))
			reflectors[k] = kernel.Reflector[T]{R: r[k*stride:][:n], V: v, Head: head, Tau: tau}
			kernel.Reflect(wantR[k*stride:][:n], wantA, stride, v, head, tau)
		}
		kernel.ReflectEach(reflectors, a, stride)
		expectClose(t, "ReflectEach", n, append(r, a...), append(wantR, wantA...))
	}
}

func testSubstitute[T scalar.Number](t *testing.T) {
	rng := testkit.Rand(5)
	for vectors := 1; vectors <= 20; vectors++ {
		n, rows, scale := vectors*kernel.Pad[T](1), rng.IntN(9), rng.Float64()
		stride := n + 3
		x, a, v := testkit.Gaussian[T](rng, n), testkit.Gaussian[T](rng, rows*stride), testkit.Gaussian[T](rng, rows)
		want := slices.Clone(a)
		for i, vi := range v {
			for j, xj := range x {
				want[i*stride+j] -= vi * scalar.Scale(xj, scale)
			}
		}
		squares := kernel.Substitute(x, a, stride, v, scale)
		expectClose(t, "Substitute", n, a, want)
		expectClose(t, "Substitute's norm", n, []float64{math.Sqrt(squares)}, []float64{scale * testkit.Norm(x)})
	}
}

func testLattice[T scalar.Number](t *testing.T) {
	rng := testkit.Rand(3)
	for vectors := 1; vectors <= 20; vectors++ {
		n, channels, s := vectors*kernel.Pad[T](1), 1+rng.IntN(4), rng.Float64()
		stride := n + 3
		b, f, gains := testkit.Gaussian[T](rng, stride), testkit.Gaussian[T](rng, channels*stride), testkit.Gaussian[T](rng, 2*channels)
		wantB, wantF := slices.Clone(b), slices.Clone(f)
		for j := range n {
			wantB[j] = scalar.Scale(b[j], s)
			for c := range channels {
				wantF[c*stride+j] -= gains[2*c] * b[j]
				wantB[j] -= gains[2*c+1] * wantF[c*stride+j]
			}
		}
		squares := kernel.Lattice(b[:n], f, stride, gains, s)
		expectClose(t, "Lattice", n, append(b, f...), append(wantB, wantF...))
		expectClose(t, "Lattice's norm", n, []float64{math.Sqrt(squares)}, []float64{testkit.Norm(wantB[:n])})
	}
}

func TestVectorKernels(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		testDotAndAxpy[float64](t)
		testDotAndAxpy[complex128](t)
		testReflect[float64](t)
		testReflect[complex128](t)
		testReflectEach[float64](t)
		testReflectEach[complex128](t)
		testSubstitute[float64](t)
		testSubstitute[complex128](t)
		testLattice[float64](t)
		testLattice[complex128](t)
	})
}

func TestConvolutionsAgainstExactArithmetic(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		rng := testkit.Rand(4)
		exact := func(x float64) *big.Float { return big.NewFloat(x).SetPrec(400) }
		for vectors := 1; vectors <= 16; vectors++ {
			n, taps, sign := vectors*kernel.Lanes, 1+rng.IntN(110), float64(1-2*rng.IntN(2))
			a, x, start := testkit.Gaussian[float64](rng, taps), testkit.Gaussian[float64](rng, taps-1+n), testkit.Gaussian[float64](rng, n+1)
			out, hi, lo, want := slices.Clone(start), slices.Clone(start), make([]float64, n), slices.Clone(start)
			kernel.Convolve(out[:n], a, x, sign)
			kernel.ConvolveTwice(hi[:n], lo, a, x, sign)
			for i := range n {
				sum := exact(start[i])
				for j, aj := range a {
					term := exact(sign * aj)
					sum.Add(sum, term.Mul(term, exact(x[taps-1+i-j])))
				}
				want[i], _ = sum.Float64()
				if miss, _ := sum.Sub(sum.Sub(sum, exact(hi[i])), exact(lo[i])).Float64(); math.Abs(miss) > 1e-28 {
					t.Fatalf("ConvolveTwice of length %d is off by %g", n, miss)
				}
			}
			expectClose(t, "Convolve", n, out, want)
			expectClose(t, "ConvolveTwice", n, hi, want)
		}
	})
}
