package kernel

import (
	"math"

	"uvgcd/core/internal/scalar"
)

// In this file dst may be one of the operands, and the last operand sets its length.

// Multiply sets dst[i] to x[i]·y[i].
func Multiply(dst, x, y []float64) {
	dst, x = dst[:len(y)], x[:len(y)]
	if active != Portable {
		multiply(first(dst), first(x), first(y), len(y))
		return
	}
	for i, c := range y {
		dst[i] = x[i] * c
	}
}

// Scale sets dst[i] to s·x[i].
func Scale(dst []float64, s float64, x []float64) {
	dst = dst[:len(x)]
	if active != Portable {
		scale(first(dst), first(x), s, len(x))
		return
	}
	for i, c := range x {
		dst[i] = s * c
	}
}

// Reciprocals sets dst[i] to s/x[i].
func Reciprocals(dst []float64, s float64, x []float64) {
	dst = dst[:len(x)]
	if active != Portable {
		reciprocals(first(dst), first(x), s, len(x))
		return
	}
	for i, c := range x {
		dst[i] = s / c
	}
}

// SquareRoots replaces the entries of x by theirs.
func SquareRoots(x []float64) {
	if active != Portable {
		squareRoots(first(x), len(x))
		return
	}
	for i, c := range x {
		x[i] = math.Sqrt(c)
	}
}

// WeightedSquares returns Σ (weight[i]·x[i])².
func WeightedSquares(weight, x []float64) (sum float64) {
	weight = weight[:len(x)]
	if active != Portable {
		return weightedSquares(first(x), first(weight), len(x))
	}
	for i, c := range x {
		c *= weight[i]
		sum += c * c
	}
	return sum
}

// RelativeWeights sets dst[i] to c/max(sizes[i], least), with the greatest c ≤ 1
// under which the weighted norm of x is at most 1.
func RelativeWeights[T scalar.Number](dst, sizes []float64, least float64, x []T) {
	dst, sizes = dst[:len(x)], sizes[:len(x)]
	if active != Portable && !scalar.IsComplex[T]() {
		relativeWeights(first(dst), first(x), first(sizes), least, len(x))
		return
	}
	var sum float64
	for i, size := range sizes {
		if size < least {
			size = least
		}
		dst[i] = 1 / size
		sum += scalar.Abs2(scalar.Scale(x[i], dst[i]))
	}
	Scale(dst, 1/math.Sqrt(max(sum, 1)), dst)
}

// PowerStep is what lies between two products with M in the power iteration on
// P·F·M·F, where F is diag(factors) and P removes the component along a unit
// vector. It returns ‖P·F·y‖, and sets y to F·P·F·y over that. If the square of that
// norm overflows, it leaves P·F·y and returns +Inf. The length of y is padded.
func PowerStep[T scalar.Number](y []T, factors []float64, unit []T) (norm float64) {
	factors, unit = factors[:len(y)], unit[:len(y)]
	if active != Portable && !scalar.IsComplex[T]() {
		return powerStep(first(y), first(factors), first(unit), len(y))
	}
	for i, factor := range factors {
		y[i] = scalar.Scale(y[i], factor)
	}
	Axpy(-Dot(unit, y), unit, y)
	norm = math.Sqrt(Squares(y))
	if norm < math.Inf(1) {
		scale := 1 / norm
		for i, factor := range factors {
			y[i] = scalar.Scale(scalar.Scale(y[i], scale), factor)
		}
	}
	return norm
}
