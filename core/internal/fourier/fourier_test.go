package fourier

import (
	"math"
	"testing"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

func TestSize(t *testing.T) {
	for n, want := 3000, 3072; n > 0; n-- {
		rest := n
		for _, prime := range []int{2, 3} {
			for rest%prime == 0 {
				rest /= prime
			}
		}
		if rest == 1 && n%2 == 0 {
			want = n
		}
		if got := Size(n); got != want {
			t.Errorf("Size(%d) is %d, not %d", n, got, want)
		}
	}
}

// factors returns two vectors and their product modulo z^n - sign, which doubles hold exactly.
func factors(n int, sign complex128, isReal bool) (x, y, product []complex128) {
	rng := testkit.Rand(n)
	both, product := make([]complex128, 2*n), make([]complex128, n)
	for i := range both {
		if both[i] = complex(float64(rng.IntN(1<<20)-1<<19), 0); !isReal {
			both[i] += complex(0, float64(rng.IntN(1<<20)-1<<19))
		}
	}
	whole := testkit.Multiply(both[:n], both[n:])
	for i, c := range whole[copy(product, whole):] {
		product[i] += sign * c
	}
	return both[:n], both[n:], product
}

func TestCyclicConvolution(t *testing.T) {
	for _, n := range []int{2, 6, 12, 1024, 1458, 1728} {
		x, y, want := factors(n, 1, false)
		transform := New(testkit.DirtySpace(), n)
		transform.Forward(x)
		transform.Forward(y)
		for i := range x {
			x[i] *= y[i] / complex(float64(n), 0)
		}
		transform.Backward(x)
		if e := testkit.Gap(x, want) / testkit.Norm(want); !(e <= 10*scalar.Eps) {
			t.Errorf("length %d: the error is %g", n, e)
		}
	}
}

func TestSkewConvolution(t *testing.T) {
	widen := func(f []complex128) (wide []scalar.Wide) {
		for _, c := range f {
			wide = append(wide, scalar.Widen(c))
		}
		return wide
	}
	for _, c := range []struct{ table, n int }{{2, 2}, {6, 6}, {16, 2}, {16, 4}, {1458, 1458}, {1728, 1728}, {4096, 2048}} {
		for _, isReal := range []bool{false, true} {
			x, y, want := factors(c.n, -1, isReal)
			skew, got := NewSkew(testkit.DirtySpace(), c.table, isReal), widen(x)
			spectrum := skew.Forward(make([]scalar.Wide, c.n), widen(y))
			skew.Multiply(got, c.n, spectrum)
			var gap float64
			for i, z := range got {
				gap = math.Hypot(gap, scalar.Abs(z.Hi-want[i]+z.Lo))
			}
			if e := gap / testkit.Norm(want); !(e <= SkewError) || math.Abs(Norm(spectrum)/testkit.Norm(y)-1) > 1e-13 {
				t.Errorf("%v, real %v: the error is %g, and the norm %g for %g", c, isReal, e, Norm(spectrum), testkit.Norm(y))
			}
		}
	}
}
