package poly

import (
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Polygon sets dst to the Newton polygon of f: the least concave sequence at or
// above ln|f|. It is level beyond the first and last nonzero coefficients, and
// 0 throughout if there are none.
func Polygon[T scalar.Number](ws *work.Space, dst []float64, f []T) {
	offsets := [2]int{0, len(f)}
	Polygons(ws, dst, &Set[T]{f, offsets[:]})
}

// Polygons is Polygon for each vector of a set that starts at offset 0.
func Polygons[T scalar.Number](ws *work.Space, dst []float64, s *Set[T]) {
	mark := ws.Temp.Mark()
	scratch := work.Raw[int](&ws.Temp, kernel.HullScratch(len(s.Data)))
	kernel.LogAbs(dst, s.Data)
	for i, from := range s.Offsets[:s.Count()] {
		to := s.Offsets[i+1]
		if to > from && s.Data[from] != 0 && s.Data[to-1] != 0 {
			kernel.Hull(dst[from:to], scratch)
		} else {
			levelledHull(dst[from:to], s.Data[from:to], scratch)
		}
	}
	ws.Temp.Release(mark)
}

func levelledHull[T scalar.Number](polygon []float64, f []T, scratch []int) {
	from, to := ZeroRoots(f), len(Trim(f))
	if to == 0 {
		clear(polygon)
		return
	}
	kernel.Hull(polygon[from:to], scratch)
	Fill(polygon[:from], polygon[from])
	Fill(polygon[to:], polygon[to-1])
}

// Weights sets dst to what the envelope norm multiplies changes in f by, given the
// exponential of its Newton polygon, which may be dst itself: the reciprocal of that,
// over the norm of f under it.
func Weights[T scalar.Number](dst, envelope []float64, f []T) {
	kernel.RelativeWeights(dst, envelope, 0x1p-1000, f)
}

// Scales sets dst to the reciprocals of f's Weights.
func Scales[T scalar.Number](ws *work.Space, dst []float64, f []T) {
	dst = dst[:len(f)]
	Polygon(ws, dst, f)
	kernel.Exp(dst, dst)
	Weights(dst, dst, f)
	kernel.Reciprocals(dst, 1, dst)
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
