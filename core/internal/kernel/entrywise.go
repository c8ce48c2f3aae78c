package kernel

import "math"

// In this file dst may be one of the operands. The last one sets the length.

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

// Divide sets dst[i] to x[i]/y[i].
func Divide(dst, x, y []float64) {
	dst, x = dst[:len(y)], x[:len(y)]
	if active != Portable {
		divide(first(dst), first(x), first(y), len(y))
		return
	}
	for i, c := range y {
		dst[i] = x[i] / c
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
