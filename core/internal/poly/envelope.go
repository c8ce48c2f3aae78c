package poly

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Polygon sets dst to the Newton polygon of f: the least concave sequence at or
// above ln|f|. It is level beyond the first and last nonzero coefficients, and
// 0 throughout if there are none.
func Polygon[T scalar.Number](ws *work.Space, dst []float64, f []T) {
	offsets := [2]int{0, len(f)}
	Polygons(ws, dst, Set[T]{f, offsets[:]})
}

// Polygons is Polygon for each vector of a set that starts at offset 0.
func Polygons[T scalar.Number](ws *work.Space, dst []float64, s Set[T]) {
	mark := ws.Temp.Mark()
	scratch := work.Raw[int](&ws.Temp, kernel.HullScratch(len(s.Data)))
	kernel.LogAbs(dst, s.Data)
	for i := range s.Count() {
		f, polygon := s.At(i), Part(dst, s.Offsets, i)
		from, to := ZeroRoots(f), len(Trim(f))
		if to == 0 {
			clear(polygon)
			continue
		}
		kernel.Hull(polygon[from:to], scratch)
		Fill(polygon[:from], polygon[from])
		Fill(polygon[to:], polygon[to-1])
	}
	ws.Temp.Release(mark)
}

// Exp sets dst to the exponential of a polygon, which may be dst itself.
func Exp(dst, polygon []float64) { kernel.Exp(dst, polygon) }

// Scales sets dst to what the envelope norm divides changes in f by: the
// exponential of the Newton polygon, times the norm of f over that.
func Scales[T scalar.Number](ws *work.Space, dst []float64, f []T) {
	offsets := [2]int{0, len(f)}
	SetScales(ws, dst, Set[T]{f, offsets[:]})
}

// SetScales is Scales for each vector of a set that starts at offset 0.
func SetScales[T scalar.Number](ws *work.Space, dst []float64, s Set[T]) {
	Polygons(ws, dst, s)
	kernel.Exp(dst, dst[:len(s.Data)])
	for i := range s.Count() {
		f, scales := s.At(i), Part(dst, s.Offsets, i)
		var sum float64
		for t, c := range f {
			if scales[t] < 0x1p-1000 {
				scales[t] = 0x1p-1000
			}
			sum += scalar.Abs2(scalar.Scale(c, 1/scales[t]))
		}
		Scale(scales, math.Sqrt(max(sum, 1)))
	}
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
