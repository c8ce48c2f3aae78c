package sylvester

import (
	"math"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Where coefficients are graded, S_k has many tiny singular values that say
// nothing about common factors. Scaling each column by the size expected of its
// unknown, and each row to a largest entry of 1, removes them. The sizes are
// first guessed, then taken from the null vector itself. Any scaling gives a
// valid bound, so the best one is kept. All sizes are held as logarithms.

const (
	maxRescalings = 6
	settled       = 5 * math.Ln2 // a vector this close to its expected sizes is accurate throughout
)

func (s *Orthogonal[T]) lookGraded(k int, cofactors []T) Bound {
	temp := &s.ws.Temp
	m := matrix(temp, s.p.F, k)
	rows, cols := m.Size()
	sizes := poly.NewSet[float64](temp, m.Cols)
	for i := range sizes.Count() {
		thin(sizes.At(i), s.polygon(i))
	}
	halves, scales := work.Raw[float64](temp, rows), work.Raw[float64](temp, cols)
	x, v := work.Raw[T](temp, cols), poly.Set[T]{Data: cofactors, Offsets: m.Cols}
	var sigma float64
	for pass := range maxRescalings {
		s.scalings(halves, scales, m, sizes)
		sigma = max(sigma, s.nullVector(m, arrow.Scaling{Left: halves, Right: halves, Cols: scales}, x))
		poly.Weigh(cofactors, x, scales)
		if s.resize(sizes, v) < settled && pass > 0 {
			break
		}
	}
	poly.Scale(cofactors[v.Len(0):], -1)
	return s.gradedBound(m, sigma)
}

func (s *Orthogonal[T]) polygon(i int) []float64 { return poly.Part(s.p.Polygon, s.p.F.Offsets, i) }

// thin guesses the polygon of a cofactor of f, supposing that f gives up its
// slopes evenly to u.
func thin(dst, f []float64) {
	n, d := len(f)-1, len(dst)-1
	for j := range dst {
		at := float64(j*n) / float64(max(d, 1))
		left := min(int(at), n-1)
		dst[j] = (f[left] + (at-float64(left))*(f[left+1]-f[left])) * float64(d) / float64(n)
	}
	// Level it so that u·v has the height of f, with the same u for every f.
	_, height := problem.Extent(f, 0)
	_, own := problem.Extent(dst, 0)
	for j := range dst {
		dst[j] += height - own
	}
}

// scalings turns the sizes into column scales and the square roots of row scales.
func (s *Orthogonal[T]) scalings(halves, scales []float64, m arrow.Matrix[T], sizes poly.Set[float64]) {
	lo, hi := problem.Extent(sizes.At(0), 0)
	shift := problem.Peak(hi-lo) - hi
	for j := range sizes.Data {
		sizes.Data[j] += shift
		scales[j] = math.Exp(sizes.Data[j])
	}
	poly.Fill(halves, math.Inf(-1))
	for i := range m.Hub.Count() {
		poly.RaiseToProduct(poly.Part(halves, m.Rows, i), s.polygon(i+1), sizes.At(0))
		poly.RaiseToProduct(poly.Part(halves, m.Rows, i), s.polygon(0), sizes.At(i+1))
	}
	for i, y := range halves {
		halves[i] = math.Exp(-y / 2)
	}
}

// resize replaces the sizes by the polygons of v, and returns how unevenly they changed.
func (s *Orthogonal[T]) resize(sizes poly.Set[float64], v poly.Set[T]) float64 {
	mark := s.ws.Temp.Mark()
	found := work.Raw[float64](&s.ws.Temp, len(v.Data))
	for j, c := range v.Data {
		if found[j] = scalar.Abs(c); c == 0 { // it is known only to be small
			found[j] = max(math.Exp(sizes.Data[j])*scalar.Eps, 0x1p-1000)
		}
	}
	next := sizes.Clone(&s.ws.Temp)
	for i := range v.Count() {
		poly.Polygon(s.ws, next.At(i), poly.Part(found, v.Offsets, i))
	}
	least, most := math.Inf(1), math.Inf(-1)
	for j, y := range next.Data {
		least, most = min(least, y-sizes.Data[j]), max(most, y-sizes.Data[j])
	}
	copy(sizes.Data, next.Data)
	s.ws.Temp.Release(mark)
	return most - least
}

// gradedBound completes σ. The scaled matrix of envelopes has no entry above 1,
// so a coefficient that moves by a fraction of its envelope moves each of its
// entries by no more than that fraction.
func (s *Orthogonal[T]) gradedBound(m arrow.Matrix[T], sigma float64) Bound {
	b := Bound{Sigma: sigma}
	for i := range s.p.F.Count() {
		entries := float64(m.Width(0))
		if i == 0 {
			entries = float64(m.Width(m.Hub.Count()))
		}
		for j := s.p.F.Offsets[i]; j < s.p.F.Offsets[i+1]; j++ {
			if w := s.p.Weight[j]; w > 0 {
				b.PerDistance = max(b.PerDistance, min(math.Sqrt(entries)/(w*s.p.Envelope[j]), 1e200))
			}
		}
		b.PerRelative += entries * float64(s.p.F.Len(i))
	}
	b.PerRelative = math.Sqrt(b.PerRelative)
	return b
}
