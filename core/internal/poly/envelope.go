package poly

import (
	"math"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Polygon sets dst to the Newton polygon of f: the least concave sequence at or
// above ln|f|. It is level beyond the first and last nonzero coefficients, and
// 0 throughout if there are none.
func Polygon[T scalar.Number](ws *work.Space, dst []float64, f []T) {
	mark := ws.Temp.Mark()
	hull := work.Raw[int](&ws.Temp, len(f))[:0]
	for x, c := range f {
		if c == 0 {
			continue
		}
		dst[x] = scalar.LogAbs(c)
		for n := len(hull); n > 1; n-- {
			x0, x1 := hull[n-2], hull[n-1]
			if (dst[x1]-dst[x0])*float64(x-x0) > (dst[x]-dst[x0])*float64(x1-x0) {
				break
			}
			hull = hull[:n-1]
		}
		hull = append(hull, x)
	}
	if len(hull) == 0 {
		dst[0] = 0
		hull = append(hull, 0)
	}
	left := hull[0]
	for x := range left {
		dst[x] = dst[left]
	}
	for _, right := range hull[1:] {
		slope := (dst[right] - dst[left]) / float64(right-left)
		for x := left + 1; x < right; x++ {
			dst[x] = dst[left] + slope*float64(x-left)
		}
		left = right
	}
	for x := left + 1; x < len(f); x++ {
		dst[x] = dst[left]
	}
	ws.Temp.Release(mark)
}

// Envelope sets dst to the exponential of f's Newton polygon and returns ‖f/dst‖.
func Envelope[T scalar.Number](ws *work.Space, dst []float64, f []T) float64 {
	Polygon(ws, dst, f)
	var sum float64
	for i, c := range f {
		dst[i] = max(math.Exp(dst[i]), 0x1p-1000)
		sum += scalar.Abs2(scalar.Scale(c, 1/dst[i]))
	}
	return math.Sqrt(sum)
}

// RaiseToProduct raises dst to the polygon of a product whose factors have the
// polygons a and b. That polygon has the slopes of both, in falling order.
func RaiseToProduct(dst, a, b []float64) {
	i, j := 0, 0
	for t := range dst {
		dst[t] = max(dst[t], a[i]+b[j])
		if j == len(b)-1 || i < len(a)-1 && a[i+1]-a[i] > b[j+1]-b[j] {
			i++
		} else {
			j++
		}
	}
}
