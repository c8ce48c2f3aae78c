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
	// A vertex is larger than all that lies to one side of it, so few points need a logarithm.
	var record float64
	for x := len(f) - 1; x >= 0; x-- {
		dst[x] = record
		if size := scalar.Abs(f[x]); size > record {
			record = size
		}
	}
	record = 0
	for x, c := range f {
		size := scalar.Abs(c)
		if size == 0 || size < record && size < dst[x] {
			continue
		}
		if size > record {
			record = size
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

// Exp sets dst to the exponential of a polygon, which may be dst itself. Along
// an edge it multiplies instead, starting afresh often enough to stay accurate.
func Exp(dst, polygon []float64) {
	for j := 0; j < len(polygon); {
		y, end := polygon[j], j+1
		var slope float64
		if end < len(polygon) {
			slope = polygon[end] - y
		}
		for end < min(len(polygon), j+64) && math.Abs(polygon[end]-(y+slope*float64(end-j))) < 1e-13 {
			end++
		}
		if dst[j] = math.Exp(y); end-j < 3 {
			j++
			continue
		}
		ratio := math.Exp(slope)
		for j++; j < end; j++ {
			dst[j] = dst[j-1] * ratio
		}
	}
}

// Scales sets dst to what the envelope norm divides changes in f by: the
// exponential of the Newton polygon, times the norm of f over that.
func Scales[T scalar.Number](ws *work.Space, dst []float64, f []T) {
	Polygon(ws, dst, f)
	Exp(dst, dst)
	var sum float64
	for i, c := range f {
		if dst[i] < 0x1p-1000 {
			dst[i] = 0x1p-1000
		}
		ratio := scalar.Abs(c) / dst[i]
		sum += ratio * ratio
	}
	Scale(dst, math.Sqrt(max(sum, 1)))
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
