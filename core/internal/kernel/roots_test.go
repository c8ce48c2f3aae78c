package kernel_test

import (
	"math/cmplx"
	"slices"
	"testing"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/testkit"
)

// Packages aberth and roots hold the other kernels of root finding to exact arithmetic.

func TestAberthStep(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		for n := 1; n <= 20; n++ {
			rng, count := testkit.Rand(n), min(n, kernel.Lanes)
			f, re, im := testkit.Gaussian[complex128](rng, n+1), testkit.Gaussian[float64](rng, n), testkit.Gaussian[float64](rng, n)
			var terms []kernel.Term
			for _, c := range f {
				terms = append(terms, kernel.Term{Re: real(c), Im: imag(c), Size: cmplx.Abs(c)})
			}
			var h kernel.Horner
			z := kernel.Block{Re: new(kernel.Vector), Im: new(kernel.Vector), N: count}
			copy(z.Re[:], re)
			copy(z.Im[:], im)
			copy(h.Gain[:], slices.Repeat([]float64{0.25}, count))
			h.Plain(z, terms[:1], false)
			h.Plain(z, terms[1:], true)
			if moving := h.AberthStep(z, re, im, 2, 0); moving != 0 || !slices.Equal(z.Re[:count], re[:count]) {
				t.Fatalf("degree %d: points within the noise moved", n)
			}
			if moving := h.AberthStep(z, re, im, 0, 0); int(moving) != 1<<count-1 {
				t.Fatalf("degree %d: the moving points are %b", n, moving)
			}
			for i := range count {
				var value, slope, pull complex128
				var size float64
				x := complex(re[i], im[i])
				for j, c := range f {
					if value, slope = value*x+c, slope*x+value; j < n && j != i {
						term := 1 / (x - complex(re[j], im[j]))
						pull, size = pull+term, size+cmplx.Abs(term)
					}
				}
				if got := slope/value - 1/(x-complex(z.Re[i], z.Im[i])); !(cmplx.Abs(got-pull) <= 1e-4*size+1e-12) {
					t.Fatalf("degree %d: the sum at point %d is %v, want %v", n, i, got, pull)
				}
			}
		}
	})
}
