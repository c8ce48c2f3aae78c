package basis

import (
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// FromLegendre returns a Legendre series as a Chebyshev series, in ws.Temp. With g_k = C(2k, k)/4^k,
// P_n(cos θ) is Σ_k g_k·g_(n-k)·cos((n - 2k)θ). No term is negative, so the conversion cancels nothing.
func FromLegendre[T scalar.Number](ws *work.Space, f []T) []T {
	series, g := work.Make[T](&ws.Temp, len(f)), work.Raw[float64](&ws.Temp, len(f))
	g[0] = 1
	for k := 1; k < len(g); k++ {
		g[k] = g[k-1] * float64(2*k-1) / float64(2*k)
	}
	for m := range series {
		for k := (len(f) - 1 - m) / 2; k >= 0; k-- {
			series[m] += scalar.Scale(f[m+2*k], g[k]*g[m+k])
		}
		if m > 0 {
			series[m] *= 2
		}
		ws.Tick(2 * len(f))
	}
	return series
}

// Convert sets g, which is as long as f, so that g(t) = f(shift + scale·t). Each is in powers or
// a Chebyshev series. It is Horner's rule or Clenshaw's on polynomials in t, in twice the precision.
func Convert[T scalar.Number](ws *work.Space, g []T, to Kind, f []T, from Kind, shift, scale float64) {
	if from == to && shift == 0 && scale == 1 {
		copy(g, f)
		return
	}
	defer ws.Temp.Release(ws.Temp.Mark())
	sum, before := work.Make[scalar.Wide](&ws.Temp, len(f)+1), work.Make[scalar.Wide](&ws.Temp, len(f)+1)
	for k := len(f) - 1; k >= 0; k-- {
		// The next sum is f_k + x·sum, or by T_(k+1) = 2·x·T_k - T_(k-1), f_k + 2·x·sum - before.
		times, length := 1.0, len(f)-k
		if from == Chebyshev && k > 0 {
			times = 2
		}
		for j, c := range before[:length] {
			before[j] = scalar.Wide{}
			if from == Chebyshev {
				before[j] = scalar.Wide{Hi: -c.Hi, Lo: -c.Lo}
			}
		}
		to.addLinearProduct(before, sum[:length-1], times*shift, times*scale)
		before[0] = scalar.Wide{Hi: scalar.Complex(f[k])}.MulAdd(1, before[0])
		sum, before = before, sum
		ws.Tick(100 * length)
	}
	for j := range g {
		c := sum[j].Round()
		g[j] = scalar.New[T](real(c), imag(c))
	}
}

// addLinearProduct adds (a + b·t)·f to dst.
func (kind Kind) addLinearProduct(dst, f []scalar.Wide, a, b float64) {
	for j, c := range f {
		dst[j] = c.MulAdd(complex(a, 0), dst[j])
		if kind == Power || j == 0 {
			dst[j+1] = c.MulAdd(complex(b, 0), dst[j+1])
		} else {
			dst[j-1], dst[j+1] = c.MulAdd(complex(b/2, 0), dst[j-1]), c.MulAdd(complex(b/2, 0), dst[j+1])
		}
	}
}
