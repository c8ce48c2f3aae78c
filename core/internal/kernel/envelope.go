package kernel

import (
	"math"
	"unsafe"

	"uvgcd/core/internal/scalar"
)

// LogAbs sets dst to ln|x| for finite x, which must not overlap it.
func LogAbs[T scalar.Number](dst []float64, x []T) {
	dst = dst[:len(x)]
	if active == Portable {
		for i, c := range x {
			dst[i] = scalar.LogAbs(c)
		}
		return
	}
	in := first(x)
	if scalar.IsComplex[T]() {
		for i, c := range x {
			dst[i] = scalar.Abs2(c)
			if dst[i] > math.MaxFloat64 {
				dst[i] = 0
			}
		}
		in = first(dst)
	}
	// The assembly takes every number to be normal. It returns the least exponent.
	const lowest = -1022
	mend := logAbs(first(dst), in, len(x)) <= lowest
	for i := 0; i < len(x) && (mend || scalar.IsComplex[T]()); i++ {
		if dst[i] < (lowest+1)*math.Ln2 {
			dst[i] = scalar.LogAbs(x[i])
		} else if scalar.IsComplex[T]() {
			dst[i] /= 2
		}
	}
}

// Exp sets dst to the exponentials of x, which may be dst itself.
func Exp(dst, x []float64) {
	dst = dst[:len(x)]
	if active != Portable {
		exp(first(dst), first(x), len(x))
		return
	}
	for i, y := range x {
		dst[i] = math.Exp(y)
	}
}

// Summit returns the greatest of y[j] + slope·j, up to rounding, for finite y.
func Summit(y []float64, slope float64) float64 {
	highest := y[0]
	if active != Portable {
		return summit(first(y), slope, len(y))
	}
	for j, height := range y {
		height += slope * float64(j)
		if height > highest {
			highest = height
		}
	}
	return highest
}

// The vector code for a hull takes quadratic time, and has tables for this length.
const shortHull = 32

// HullScratch returns the length of scratch that Hull needs for so many points.
func HullScratch(n int) int { return max(n, 2*shortHull) }

// Hull raises y to the least concave sequence at or above it, up to rounding. Its
// entries may be -Inf, except at the ends.
func Hull(y []float64, scratch []int) {
	switch {
	case len(y) < 3:
	case active != Portable && len(y) <= shortHull:
		hull(first(y), len(y), (*float64)(unsafe.Pointer(&scratch[:2*shortHull][0])))
	default:
		top := 0
		for x := range y {
			if y[x] > y[top] {
				top = x
			}
		}
		climb(y, 0, top, 1, scratch)
		climb(y, len(y)-1, top, -1, scratch)
	}
}

// climb makes the hull from one end to the highest point, by Andrew's monotone chain.
func climb(y []float64, end, top, step int, scratch []int) {
	vertices, record := append(scratch[:0], end), y[end]
	for x := end + step; x != top+step; x += step {
		if y[x] < record {
			continue
		}
		record = y[x]
		for n := len(vertices); n > 1; n-- {
			x0, x1 := vertices[n-2], vertices[n-1]
			if (y[x1]-y[x0])*float64((x-x0)*step) > (y[x]-y[x0])*float64((x1-x0)*step) {
				break
			}
			vertices = vertices[:n-1]
		}
		vertices = append(vertices, x)
	}
	for i, to := range vertices[1:] {
		from := vertices[i]
		slope := (y[to] - y[from]) / float64(to-from)
		for x := from + step; x != to; x += step {
			y[x] = y[from] + slope*float64(x-from)
		}
	}
}
