package basis

import (
	"math"
	"math/cmplx"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// With x = (ζ + 1/ζ)/2, T_j(x) is (ζ^j + ζ^-j)/2. So ζⁿ times a Chebyshev series of
// degree n is a palindrome in powers of ζ, and the kernels for powers serve it.

// Palindrome returns c_n/2, …, c_1/2, c_0, c_1/2, …, c_n/2, or nil for a nil series.
func Palindrome[T scalar.Number](a *work.Arena, c []T) []T { return mirrored(a, c, 0.5) }

// PalindromeWeights returns the weights under which a change in the palindrome has
// the norm that the change in the series has under the given ones.
func PalindromeWeights(a *work.Arena, weight []float64) []float64 {
	return mirrored(a, weight, math.Sqrt2)
}

func mirrored[T scalar.Number](a *work.Arena, c []T, factor float64) []T {
	if len(c) == 0 {
		return nil
	}
	n, whole := len(c)-1, work.Raw[T](a, 2*len(c)-1)
	for j, x := range c {
		whole[n-j] = scalar.Scale(x, factor)
		whole[n+j] = whole[n-j]
	}
	whole[n] = c[0]
	return whole
}

// Palindromes is Palindrome for each series of a set.
func Palindromes[T scalar.Number](a *work.Arena, series poly.Set[T]) poly.Set[T] {
	set := poly.NewSet[T](a, PalindromeOffsets(a, series.Offsets))
	for i := range set.Count() {
		mark := a.Mark()
		copy(set.At(i), Palindrome(a, series.At(i)))
		a.Release(mark)
	}
	return set
}

// PalindromeOffsets lays out the palindromes of series that have the given offsets.
func PalindromeOffsets(a *work.Arena, offsets []int) []int {
	return poly.Offsets(a, len(offsets)-1, func(i int) int { return 2*(offsets[i+1]-offsets[i]) - 1 })
}

// Fold is the inverse of Palindrome. Of any other polynomial it takes the palindromic part.
func Fold[T scalar.Number](c, palindrome []T) {
	n := len(palindrome) / 2
	for j := range n + 1 {
		c[j] = palindrome[n-j] + palindrome[n+j]
	}
	c[0] = palindrome[n]
}

// joukowski returns the ζ of x that has |ζ| ≤ 1, and (1/ζ - ζ)/2.
func joukowski(x complex128) (zeta, radical complex128) {
	radical = cmplx.Sqrt(x-1) * cmplx.Sqrt(x+1)
	if scalar.Abs(x+radical) < scalar.Abs(x-radical) {
		radical = -radical
	}
	return scalar.Div(1, x+radical), radical
}

func evaluateChebyshev[T scalar.Number](ws *work.Space, out []aberth.Sample, f []T, scales []float64, points []complex128) {
	mark, n := ws.Temp.Mark(), float64(len(f)-1)
	zetas, radicals := work.Raw[complex128](&ws.Temp, len(points)), work.Raw[complex128](&ws.Temp, len(points))
	for i, x := range points {
		if x == 1 || x == -1 { // where dx/dζ is 0, take the next double
			x *= 1 - scalar.Eps/2
		}
		zetas[i], radicals[i] = joukowski(x)
	}
	// |T_j|² is at most (|ζ^j|² + |ζ^-j|²)/2, so this Reach is no less than the true one.
	aberth.Evaluate(ws, out, Palindrome(&ws.Temp, f), mirrored(&ws.Temp, scales, math.Sqrt2/2), zetas)
	for i, x := range points {
		at := &out[i]
		at.Slope = (scalar.Scale(at.Value, n) - at.Slope) * scalar.Div(Chebyshev.Unit(x), radicals[i])
		at.LogScale -= n * scalar.LogAbs(zetas[i])
	}
	ws.Temp.Release(mark)
}

// solveChebyshev finds each root twice, as ζ and as 1/ζ, and takes the mean.
func solveChebyshev[T scalar.Number](ws *work.Space, roots []complex128, f, lo []T) {
	mark := ws.Temp.Mark()
	defer ws.Temp.Release(mark)
	twice, palindrome := work.Raw[complex128](&ws.Temp, 2*len(roots)), Palindrome(&ws.Temp, f)
	if palindrome[0] == 0 { // halving has underflowed
		roots[0] = cmplx.Inf()
		return
	}
	aberth.Solve(ws, twice, nil, palindrome, Palindrome(&ws.Temp, lo), nil)
	for j, zeta := range twice {
		twice[j] = scalar.Scale(zeta+scalar.Div(1, zeta), 0.5)
	}
	for i := range roots {
		x, mate, least := twice[0], 1, math.Inf(1)
		for j := 1; j < len(twice); j++ {
			if gap := math.Abs(real(twice[j]-x)) + math.Abs(imag(twice[j]-x)); gap < least {
				mate, least = j, gap
			}
		}
		roots[i] = x + scalar.Scale(twice[mate]-x, 0.5)
		twice[mate] = twice[1]
		twice = twice[2:]
		ws.Tick(5 * len(twice))
	}
	if !scalar.IsComplex[T]() && poly.AllFinite(roots) {
		aberth.PairUp(ws, roots)
	}
}

// sensitivityChebyshev divides the palindrome by x - z = -(ζ - a)·(1 - a·ζ)/(2·a·ζ), where
// a is the ζ of z. Since |a| ≤ 1, the first factor goes from the top and the second from the bottom.
func sensitivityChebyshev[T scalar.Number](ws *work.Space, t []complex128, f []T, z complex128) {
	mark, n := ws.Temp.Mark(), len(f)-1
	a, _ := joukowski(z)
	once, twice := work.Raw[complex128](&ws.Temp, 2*n+1), work.Raw[complex128](&ws.Temp, 2*n)
	deflate(once, Palindrome(&ws.Temp, f), 1, a, 0)
	deflate(twice, once[:2*n], -a, -1, 2*n-1)
	Fold(t, twice[:2*n-1])
	t[n] = 0
	for j := range t {
		t[j] *= 2 * a * Chebyshev.Unit(z)
	}
	ws.Temp.Release(mark)
}

// Rim returns a point where no basis polynomial is smaller in modulus than anywhere in
// a disc. For T_j it is the vertex of an ellipse with foci ±1 that holds the disc's square.
func (kind Kind) Rim(centre complex128, radius float64) complex128 {
	if kind != Chebyshev {
		return complex(scalar.Abs(centre)+radius, 0)
	}
	corner := complex(math.Abs(real(centre))+radius, math.Abs(imag(centre))+radius)
	return complex((scalar.Abs(corner-1)+scalar.Abs(corner+1))/2*(1+2*scalar.Eps), 0)
}

// LogLead returns the logarithm of the modulus of f's coefficient of xⁿ, or of sⁿ
// in a Bernstein series.
func LogLead[T scalar.Number](kind Kind, f []T) float64 {
	n := len(f) - 1
	if kind == Chebyshev && n > 0 {
		return scalar.LogAbs(f[n]) + float64(n-1)*math.Ln2
	}
	return scalar.LogAbs(f[n])
}

// ProductRow sets dst[i] to the coefficient of a row in a times basis polynomial lo + i, for powers or
// Chebyshev series. All those columns are within the degree of a from the row.
func ProductRow[T scalar.Number](kind Kind, dst, a []T, row, lo int) {
	left := max(0, min(len(dst), row+1-lo))
	for i := range dst[:left] {
		dst[i] = a[row-lo-i]
	}
	if kind != Chebyshev {
		return
	}
	// 2·T_i·T_j = T_(i+j) + T_|i-j|
	if left < len(dst) {
		copy(dst[left:], a[lo+left-row:])
	}
	if lo <= row && row < lo+len(dst) {
		dst[row-lo] += a[0]
	}
	if row > 0 && row+lo < len(a) {
		kernel.Axpy(1, a[row+lo:min(len(a), row+lo+len(dst))], dst)
	}
	poly.Scale(dst, 0.5)
}
