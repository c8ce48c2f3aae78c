package sylvester

import (
	"math"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Graded is the Engine for graded coefficients, where S_k has many tiny singular
// values that say nothing about common factors. Scaling each column by the size
// expected of its unknown, and each row to a largest entry of 1, removes them.
// The sizes are first guessed, then taken from the null vector itself. Any scaling
// gives a valid bound, so the best one is kept. All sizes are held as logarithms.
type Graded[T scalar.Number] struct {
	ws        *work.Space
	p         *problem.Problem[T]
	qr        arrow.Orthogonal[T]
	sigmas    []float64 // by degree
	cofactors [][]T     // by degree, or nil if it has not been looked at
}

const (
	// The sizes settle in two or three passes, or in five at multiplicities near 100.
	UsualRescalings, maxRescalings = 3, 6
	// A vector this close to its expected sizes has lost at most five bits anywhere.
	settled = 5 * math.Ln2
)

// Reset implements Engine.
func (s *Graded[T]) Reset(ws *work.Space, p *problem.Problem[T]) {
	s.ws, s.p, s.sigmas = ws, p, work.Raw[float64](&ws.Keep, p.MaxDegree()+1)
	s.cofactors = append(s.cofactors[:0], make([][]T, len(s.sigmas))...)
}

// Bound implements Engine.
func (s *Graded[T]) Bound(k int) float64 { return s.bound(k, s.sigma(k)) }

// Level implements Engine.
func (s *Graded[T]) Level(k int) float64 { return s.sigma(k) / rounding }

func (s *Graded[T]) sigma(k int) float64 {
	if s.cofactors[k] == nil {
		s.cofactors[k] = work.Raw[T](&s.ws.Keep, len(s.p.F.Data)-k*s.p.F.Count())
		mark := s.ws.Temp.Mark()
		s.sigmas[k] = s.look(k, s.cofactors[k])
		s.ws.Temp.Release(mark)
	}
	return s.sigmas[k]
}

// Top implements Engine.
func (s *Graded[T]) Top(limit int, distance float64) int {
	return descend(limit, func(k int) bool { return s.Bound(k) <= distance })
}

// Cofactors implements Engine.
func (s *Graded[T]) Cofactors(x poly.Set[T]) bool {
	k := x.Len(0) - 1
	s.sigma(k)
	copy(x.Data[k+1:], s.cofactors[k])
	return true
}

func (s *Graded[T]) look(k int, cofactors []T) float64 {
	temp := &s.ws.Temp
	m := matrix(temp, s.p.Basis, s.p.F, k)
	rows, cols := m.Size()
	sizes := poly.NewSet[float64](temp, m.Cols)
	for i := range sizes.Count() {
		thin(sizes.At(i), s.polygon(i))
	}
	halves, scales := work.Raw[float64](temp, rows), work.Raw[float64](temp, cols)
	y, v := work.Raw[T](temp, cols), poly.Set[T]{Data: cofactors, Offsets: m.Cols}
	sigma, previous := 0.0, math.Inf(1)
	for range maxRescalings {
		s.scalings(halves, scales, m, sizes)
		mark := temp.Mark()
		s.qr.Factor(s.ws, m, arrow.Scaling{Left: halves, Right: halves, Cols: scales}, nil)
		sigma = max(sigma, 1/s.qr.QR.InverseNorm())
		s.qr.QR.SmallestSingular(y, 0)
		s.qr.Unpermute(cofactors, y)
		temp.Release(mark)
		poly.Weigh(cofactors, cofactors, scales)
		change := s.resize(sizes, v)
		if change < settled || change > previous {
			break
		}
		previous = change
	}
	poly.Scale(cofactors[v.Len(0):], -1)
	return sigma
}

func (s *Graded[T]) polygon(i int) []float64 { return poly.Part(s.p.Polygon, s.p.F.Offsets, i) }

// thin guesses the polygon of a cofactor of f, supposing that f gives up its
// slopes evenly to u.
func thin(dst, f []float64) {
	n, d := len(f)-1, len(dst)-1
	for j := range dst {
		at := float64(j*n) / float64(max(d, 1))
		left := min(int(at), n-1)
		dst[j] = (f[left] + (at-float64(left))*(f[left+1]-f[left])) * float64(d) / float64(n)
	}
	// The end coefficients of f are those of u·v, with the same u for every f.
	shift := (f[0] + f[n] - dst[0] - dst[d]) / 2
	for j := range dst {
		dst[j] += shift
	}
}

// scalings turns the sizes into column scales and the square roots of row scales.
func (s *Graded[T]) scalings(halves, scales []float64, m arrow.Matrix[T], sizes poly.Set[float64]) {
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
func (s *Graded[T]) resize(sizes poly.Set[float64], v poly.Set[T]) float64 {
	mark := s.ws.Temp.Mark()
	found := work.Raw[float64](&s.ws.Temp, len(v.Data))
	for j, c := range v.Data {
		found[j] = scalar.Abs(c)
		if c == 0 { // it is known only to be small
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

// bound completes σ. The scaled matrix of envelopes has no entry above 1, so a
// coefficient that moves by a fraction of its envelope moves each of its entries
// by no more than that fraction.
func (s *Graded[T]) bound(k int, sigma float64) float64 {
	var perDistance, squares float64
	for i := range s.p.F.Count() {
		entries := float64(s.p.F.Len(0) - k)
		if i == 0 {
			entries = float64(s.p.F.Len(s.p.F.Count()-1) - k)
		}
		for j := s.p.F.Offsets[i]; j < s.p.F.Offsets[i+1]; j++ {
			if w := s.p.Weight[j]; w > 0 {
				perDistance = max(perDistance, math.Sqrt(entries)/(w*s.p.Envelope[j]))
			}
		}
		squares += entries * float64(s.p.F.Len(i))
	}
	return bound(sigma, perDistance, math.Sqrt(squares))
}
