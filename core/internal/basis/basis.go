// Package basis solves problems in the Chebyshev and Bernstein bases, by mapping
// each series to an image in powers, so that products stay products:
//
//	Chebyshev  Σ c_j·T_j(x)             →  c_n/2, …, c_1/2, c_0, c_1/2, …, c_n/2  in z, with x = (z + 1/z)/2
//	Bernstein  Σ b_j·C(n,j)·x^j·(1-x)^(n-j)  →  b_j·C(n,j)                        in s = x/(1 - x)
//
// The solvers for powers search among the images. What they find is mapped back
// and measured on the series' own coefficients.
package basis

import (
	"fmt"
	"math"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Kind names a basis.
type Kind int

// The bases, numbered as in the public API.
const (
	Power Kind = iota
	Chebyshev
	Bernstein
)

// MaxBernsteinDegree keeps the binomials within 2^±512 once they are centred,
// which leaves the other half of the exponents to the data.
const MaxBernsteinDegree = 1024

// ErrTooLong aborts a computation with a longer Bernstein series.
var ErrTooLong = fmt.Errorf("a series is past the Bernstein basis's limit of degree %d", MaxBernsteinDegree)

// Trim drops a series' padding. The zero series comes back empty.
func Trim[T scalar.Number](kind Kind, f []T) []T {
	if trimmed := poly.Trim(f); kind != Bernstein || len(trimmed) == 0 {
		return trimmed
	}
	return f
}

// Lead returns the coefficient that is 1 in a normalized series: the last, or the
// largest Bernstein one. The series is trimmed and not zero.
func Lead[T scalar.Number](kind Kind, f []T) T {
	if kind != Bernstein {
		return f[len(f)-1]
	}
	return f[largest(f)]
}

func largest[T scalar.Number](f []T) (at int) {
	for j, c := range f {
		if scalar.Abs(c) > scalar.Abs(f[at]) {
			at = j
		}
	}
	return at
}

// stride is the degree of an image for each degree of its series.
func (kind Kind) stride() int {
	if kind == Chebyshev {
		return 2
	}
	return 1
}

// centre returns the exponent that the image of a series of so many coefficients
// is divided by, which centres the binomials on 1.
func (kind Kind) centre(length int) int {
	if kind == Bernstein {
		return (length - 1) / 2
	}
	return 0
}

// binomials returns C(n, j)·2^-shift for each j, as hi + lo in twice the precision.
func binomials(ws *work.Space, n, shift int) (hi, lo []float64) {
	if n > MaxBernsteinDegree {
		panic(work.Abort{Err: ErrTooLong})
	}
	hi, lo = make([]float64, n+1), make([]float64, n+1)
	h, l := math.Ldexp(1, -shift), 0.0
	for j := 0; 2*j <= n; j++ {
		hi[j], lo[j], hi[n-j], lo[n-j] = h, l, h, l
		up, down := float64(n-j), float64(j+1)
		product, err := scalar.TwoProduct(h, up)
		quotient := product / down
		h, l = scalar.TwoSum(quotient, (math.FMA(-quotient, down, product)+(err+l*up))/down)
	}
	ws.Tick(20 * n)
	return hi, lo
}

// embed returns the image of f, times 2^-shift, as hi + lo in twice the precision.
func embed[T scalar.Number](ws *work.Space, kind Kind, f []T, shift int) (hi, lo []T) {
	n := len(f) - 1
	hi, lo = make([]T, kind.stride()*n+1), make([]T, kind.stride()*n+1)
	if kind != Bernstein {
		for j, c := range f {
			hi[n-j], hi[n+j] = scalar.Scale(c, 0.5), scalar.Scale(c, 0.5)
		}
		hi[n] = f[0]
		return hi, lo
	}
	binomial, rest := binomials(ws, n, shift)
	his, los := scalar.Doubles(hi), scalar.Doubles(lo)
	for at, c := range scalar.Doubles(f) {
		j := at / scalar.Width[T]()
		his[at], los[at] = scalar.TwoProduct(c, binomial[j])
		los[at] += c * rest[j]
	}
	return hi, lo
}

// extract is the inverse of embed. Of a Chebyshev image it takes the palindromic part.
func extract[T scalar.Number](ws *work.Space, kind Kind, image []T, shift int) []T {
	n := (len(image) - 1) / kind.stride()
	f := make([]T, n+1)
	if kind != Bernstein {
		for j := range f {
			f[j] = image[n-j] + image[n+j]
		}
		f[0] = image[n]
		return f
	}
	binomial, _ := binomials(ws, n, shift)
	parts := scalar.Doubles(f)
	for at, c := range scalar.Doubles(image) {
		parts[at] = c / binomial[at/scalar.Width[T]()]
	}
	return f
}

// embedWeights returns the weights under which a change in the image has the
// norm that the change in the series has under the given ones.
func embedWeights(ws *work.Space, kind Kind, weight []float64) []float64 {
	n := len(weight) - 1
	var embedded []float64
	if kind == Bernstein {
		embedded = extract(ws, kind, weight, kind.centre(n+1))
	} else {
		embedded, _ = embed(ws, kind, weight, 0)
		poly.Scale(embedded, 2*math.Sqrt2)
		embedded[n] = weight[0]
	}
	for _, w := range embedded {
		if !(w >= 0x1p-1022 && w <= math.MaxFloat64) {
			panic(work.Abort{Err: problem.ErrRange})
		}
	}
	return embedded
}

// productLess sets dst to the image of a·b, less hi + lo, computed in twice the
// precision. It also returns the images of a and b.
func productLess[T scalar.Number](ws *work.Space, kind Kind, dst, a, b, hi, lo []T) (aImage, bImage []T) {
	shift := kind.centre(len(a))
	aImage, aLo := embed(ws, kind, a, shift)
	bImage, bLo := embed(ws, kind, b, kind.centre(len(a)+len(b)-1)-shift)
	poly.Residual(ws, dst, aImage, bImage, hi)
	if kind == Bernstein {
		poly.AddProduct(ws, dst, aImage, bLo)
		poly.AddProduct(ws, dst, aLo, bImage)
		for j, c := range lo {
			dst[j] -= c
		}
	}
	return aImage, bImage
}

// productImage returns the image of a·b.
func productImage[T scalar.Number](ws *work.Space, kind Kind, a, b []T) []T {
	product := make([]T, kind.stride()*(len(a)+len(b)-2)+1)
	if kind == Power {
		poly.Residual(ws, product, a, b, product)
	} else {
		productLess(ws, kind, product, a, b, product, nil)
	}
	return product
}

// Multiply returns the product of two series, summed in twice the precision.
func Multiply[T scalar.Number](ws *work.Space, kind Kind, a, b []T) []T {
	product := productImage(ws, kind, a, b)
	if kind == Power {
		return product
	}
	return extract(ws, kind, product, kind.centre(len(product)))
}
