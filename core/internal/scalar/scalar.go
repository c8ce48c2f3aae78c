// Package scalar gives generic code the operations that Go spells differently
// for float64 and complex128. Each type test folds away at compile time.
package scalar

import (
	"math"
	"math/cmplx"
	"unsafe"
)

// Number is a coefficient.
type Number interface{ float64 | complex128 }

// Eps is the spacing of doubles at 1.
const Eps = 0x1p-52

// IsComplex reports whether T is complex128.
func IsComplex[T Number]() bool {
	var x T
	return unsafe.Sizeof(x) == 16
}

// Width is the number of doubles in a T.
func Width[T Number]() int {
	var x T
	return int(unsafe.Sizeof(x) / 8)
}

// Parts returns the real and imaginary parts of x.
func Parts[T Number](x T) (re, im float64) {
	if unsafe.Sizeof(x) == 16 {
		z := *(*complex128)(unsafe.Pointer(&x))
		return real(z), imag(z)
	}
	return *(*float64)(unsafe.Pointer(&x)), 0
}

// New returns re + i·im. A real T drops im.
func New[T Number](re, im float64) (x T) {
	if unsafe.Sizeof(x) == 16 {
		*(*complex128)(unsafe.Pointer(&x)) = complex(re, im)
	} else {
		*(*float64)(unsafe.Pointer(&x)) = re
	}
	return x
}

// Complex widens x.
func Complex[T Number](x T) complex128 { return complex(Parts(x)) }

// Real returns the real part of x.
func Real[T Number](x T) float64 { return *(*float64)(unsafe.Pointer(&x)) }

// Conj returns the conjugate of x.
func Conj[T Number](x T) T {
	if unsafe.Sizeof(x) == 16 {
		y := x // a copy, so that a real x stays in its register
		z := (*complex128)(unsafe.Pointer(&y))
		*z = complex(real(*z), -imag(*z))
		return y
	}
	return x
}

// Scale returns s·x.
func Scale[T Number](x T, s float64) T {
	if unsafe.Sizeof(x) == 16 {
		y := x
		z := (*complex128)(unsafe.Pointer(&y))
		*z = complex(s*real(*z), s*imag(*z))
		return y
	}
	t := s
	return x * *(*T)(unsafe.Pointer(&t))
}

// Abs2 returns |x|².
func Abs2[T Number](x T) float64 {
	if unsafe.Sizeof(x) == 16 {
		z := *(*complex128)(unsafe.Pointer(&x))
		return real(z)*real(z) + imag(z)*imag(z)
	}
	re := *(*float64)(unsafe.Pointer(&x))
	return re * re
}

// Abs returns |x|.
func Abs[T Number](x T) float64 {
	if unsafe.Sizeof(x) == 16 {
		return modulus(*(*complex128)(unsafe.Pointer(&x)))
	}
	return math.Abs(*(*float64)(unsafe.Pointer(&x)))
}

func modulus(z complex128) float64 {
	if s := real(z)*real(z) + imag(z)*imag(z); s > 1e-290 && s < 1e290 {
		return math.Sqrt(s)
	}
	return cmplx.Abs(z)
}

// LogAbs returns ln|x|, also where x is subnormal or |x| would overflow.
func LogAbs[T Number](x T) float64 {
	switch a := Abs(x); {
	case a < 0x1p-1000:
		return math.Log(Abs(Scale(x, 0x1p100))) - 100*math.Ln2
	case a > 0x1p1000:
		return math.Log(Abs(Scale(x, 0x1p-100))) + 100*math.Ln2
	default:
		return math.Log(a)
	}
}

// Ldexp returns x·2^e.
func Ldexp[T Number](x T, e int) T {
	if e > -1023 && e < 1024 {
		return Scale(x, math.Float64frombits(uint64(e+1023)<<52))
	}
	re, im := Parts(x)
	return New[T](math.Ldexp(re, e), math.Ldexp(im, e))
}

// Exponent returns the e that brings the larger part of x·2^-e into [1/2, 1).
func Exponent[T Number](x T) int {
	re, im := Parts(x)
	_, e := math.Frexp(max(math.Abs(re), math.Abs(im)))
	return e
}

// Div returns x/y. Go's complex division alone can overflow on the way to a
// quotient that is in range.
func Div[T Number](x, y T) T {
	if !IsComplex[T]() {
		return x / y
	}
	ex, ey := Exponent(x), Exponent(y)
	return Ldexp(Ldexp(x, -ex)/Ldexp(y, -ey), ex-ey)
}

// IsFinite reports whether neither part of x is NaN or infinite.
func IsFinite[T Number](x T) bool { return x*0 == 0 }

// Slice is unsafe.Slice without its checks, which cost a small problem a thirtieth of its time.
func Slice[E any](p unsafe.Pointer, n int) []E {
	header := struct {
		data     unsafe.Pointer
		len, cap int
	}{p, n, n}
	return *(*[]E)(unsafe.Pointer(&header))
}

// Doubles views x as its doubles, interleaved if T is complex.
func Doubles[T Number](x []T) []float64 {
	return Slice[float64](unsafe.Pointer(unsafe.SliceData(x)), len(x)*Width[T]())
}

// Numbers is the inverse of Doubles.
func Numbers[T Number](d []float64) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(d))), len(d)/Width[T]())
}

// TwoSum returns the rounded sum of a and b and its exact error.
func TwoSum(a, b float64) (sum, err float64) {
	sum = a + b
	z := sum - a
	return sum, (a - (sum - z)) + (b - z)
}

// TwoProduct returns the rounded product of a and b and its exact error.
func TwoProduct(a, b float64) (product, err float64) {
	// The conversion stops arm64 from fusing the product into a later sum.
	product = float64(a * b)
	return product, math.FMA(a, b, -product)
}
