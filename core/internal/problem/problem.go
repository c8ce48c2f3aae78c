// Package problem turns the caller's polynomials and norm into a well-scaled
// problem, and its solution back. All scaling is by powers of two, so it is exact.
package problem

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Problem is polynomials f_i, shortest first, to be fitted as u·v_i.
type Problem[T scalar.Number] struct {
	F     poly.Set[T]
	Basis basis.Kind

	// Given is set where Bernstein series came in more than their true degree. It has
	// them as they came, and the distance is taken on it. F then has them in their true
	// degree, under weights that never overstate that distance.
	Given *Problem[T]
	// Ones is set in such a Given: the series 1 that elevates each product u·v_i.
	Ones *poly.Set[T]

	// One entry for each coefficient in F.
	Weight   []float64 // its factor in the distance; 0 if it is pinned
	Polygon  []float64 // the Newton polygon, as a natural logarithm
	Envelope []float64 // exp(Polygon)

	// Ramp[t] = exp(Slope·t), if set, levels the polynomials further. It rounds,
	// so it serves only to look for steps and starts, never to measure.
	Ramp  []float64
	Slope float64

	Pinned     bool    // whether any coefficient is
	ByEnvelope bool    // whether the norm is the envelope norm throughout
	Heavy      bool    // whether any coefficient IsHeavy
	Unit       float64 // the distance that is typical of a relative change of 1

	// Where roots at 0 were made common by dropping the lowest coefficients: the distance
	// that this took, and the least weighted coefficient that follows those dropped.
	Dropped, Kept float64

	levelSpread float64 // Spread(0), or 0 if it is not known
}

// MaxDegree returns the degree of the shortest polynomial.
func (p *Problem[T]) MaxDegree() int { return p.F.Len(0) - 1 }

// Layout returns the offsets of (u, v_0, v_1, ...) for u of degree k.
func (p *Problem[T]) Layout(a *work.Arena, k int) []int {
	return poly.Offsets(a, p.F.Count()+1, func(i int) int {
		if i == 0 {
			return k + 1
		}
		return p.F.Len(i-1) - k
	})
}

// Measured returns the problem on which the distance is taken.
func (p *Problem[T]) Measured() *Problem[T] {
	if p.Given != nil {
		return p.Given
	}
	return p
}

// Elevate returns a factor of polynomial i times its series 1, in ws.Temp, or the
// factor itself if there are no Ones.
func (p *Problem[T]) Elevate(ws *work.Space, i int, factor []T) []T {
	if p.Ones == nil {
		return factor
	}
	product := work.Make[T](&ws.Temp, len(factor)+p.Ones.Len(i)-1)
	poly.Residual(ws, product, factor, p.Ones.At(i), product)
	return product
}

// Residual sets r to the u·v_i - f_i, for x = (u, v_0, v_1, ...).
func (p *Problem[T]) Residual(ws *work.Space, r []T, x poly.Set[T]) {
	mark := ws.Temp.Mark()
	for i := range p.F.Count() {
		basis.Residual(ws, p.Basis, poly.Part(r, p.F.Offsets, i), x.At(0), p.Elevate(ws, i, x.At(i+1)), p.F.At(i))
	}
	ws.Temp.Release(mark)
}

// Rounding sets r to the ε·|u|·|v_i|, by which rounding x can move its products.
func (p *Problem[T]) Rounding(ws *work.Space, r []float64, x poly.Set[T]) {
	mark := ws.Temp.Mark()
	for i := range p.F.Count() {
		basis.AbsProduct(ws, p.Basis, poly.Part(r, p.F.Offsets, i), x.At(0), p.Elevate(ws, i, x.At(i+1)))
	}
	ws.Temp.Release(mark)
	poly.Scale(r, scalar.Eps)
}

// Measure returns the distance of x from the data.
func (p *Problem[T]) Measure(ws *work.Space, x poly.Set[T]) float64 {
	mark := ws.Temp.Mark()
	r := work.Raw[T](&ws.Temp, len(p.Weight))
	p.Residual(ws, r, x)
	distance := poly.WeightedNorm(r, p.Weight)
	if distance < 0x1p-480 { // its squares may have underflowed
		poly.Weigh(r, r, p.Weight)
		distance = poly.Norm(r)
	}
	ws.Temp.Release(mark)
	return distance
}

// Spread returns the log of the largest ratio within one polynomial's envelope,
// once x is multiplied by exp(slope).
func (p *Problem[T]) Spread(slope float64) (spread float64) {
	if slope == 0 && p.levelSpread > 0 {
		return p.levelSpread
	}
	for i := range p.F.Count() {
		lo, hi := Extent(poly.Part(p.Polygon, p.F.Offsets, i), slope)
		spread = max(spread, hi-lo)
	}
	return spread
}

// levelling returns the slope that levels the polygons on average.
func (p *Problem[T]) levelling() float64 {
	var rise, run float64
	for i := range p.F.Count() {
		polygon := poly.Part(p.Polygon, p.F.Offsets, i)
		rise, run = rise+polygon[len(polygon)-1]-polygon[0], run+float64(len(polygon)-1)
	}
	return -rise / max(run, 1)
}

// Levelling by less than e⁴ gains nothing: the structured solver takes weights that uneven.
const leastRamp = 4

// setRamp removes the slope that a power of two cannot, where it adds up over a long polynomial.
func (p *Problem[T]) setRamp(a *work.Arena) {
	longest := p.F.Len(p.F.Count() - 1)
	slope := math.RoundToEven(p.levelling()*0x1p30) * 0x1p-30 // so that slope·t is exact
	if rise := math.Abs(slope) * float64(longest); rise < leastRamp || rise > maxSpread/3 || p.Spread(slope) > p.Spread(0)-leastRamp {
		return
	}
	p.Slope, p.Ramp = slope, work.Raw[float64](a, longest)
	for t := range p.Ramp {
		p.Ramp[t] = math.Exp(slope * float64(t))
	}
}

// Extent returns the least and greatest of polygon[j] + slope·j.
func Extent(polygon []float64, slope float64) (lo, hi float64) {
	last := len(polygon) - 1
	return min(polygon[0], polygon[last]+slope*float64(last)), kernel.Summit(polygon, slope)
}

// Peak returns the log of the size to give the largest coefficient of a vector
// whose polygon spans so much: 0, unless the smallest would come near underflow.
func Peak(spread float64) float64 { return max(0, spread-900*math.Ln2) }

func allocate[T scalar.Number](a *work.Arena, offsets []int) (p Problem[T]) {
	p.allocate(a, offsets)
	return p
}

func (p *Problem[T]) allocate(a *work.Arena, offsets []int) {
	n := offsets[len(offsets)-1]
	p.F.Data, p.F.Offsets = work.Raw[T](a, n), offsets
	p.Weight, p.Polygon, p.Envelope = work.Raw[float64](a, n), work.Raw[float64](a, n), work.Raw[float64](a, n)
}

// WithDerivative returns the pair (f', f) for the first polynomial f of p. A
// change to f of distance d changes the pair by at most √2·d.
func (p *Problem[T]) WithDerivative(a *work.Arena) Problem[T] {
	n := p.F.Len(0)
	pair := allocate[T](a, poly.Offsets(a, 2, func(i int) int { return n - 1 + i }))
	pair.ByEnvelope, pair.Unit, pair.Ramp, pair.Slope = p.ByEnvelope, p.Unit, p.Ramp, p.Slope
	pair.copyFrom(n-1, p, 0, n)
	for j := 1; j < n; j++ {
		power := float64(j)
		pair.F.Data[j-1], pair.Weight[j-1] = scalar.Scale(p.F.Data[j], power), p.Weight[j]/power
		pair.Polygon[j-1], pair.Envelope[j-1] = p.Polygon[j]+math.Log(power), p.Envelope[j]*power
	}
	return pair
}

func (p *Problem[T]) copyFrom(at int, src *Problem[T], from, to int) {
	copy(p.F.Data[at:], src.F.Data[from:to])
	copy(p.Weight[at:], src.Weight[from:to])
	copy(p.Polygon[at:], src.Polygon[from:to])
	copy(p.Envelope[at:], src.Envelope[from:to])
}

// Palindromes returns a problem in Chebyshev series as one in powers of ζ, with
// the same distances. A common factor has twice the degree there.
func (p *Problem[T]) Palindromes(a *work.Arena) Problem[T] {
	q := allocate[T](a, basis.PalindromeOffsets(a, p.F.Offsets))
	q.Unit, q.Heavy = p.Unit, p.Heavy
	for i := range p.F.Count() {
		mark, from := a.Mark(), p.F.Offsets[i]
		copy(q.F.At(i), basis.Palindrome(a, p.F.At(i)))
		copy(q.Weight[q.F.Offsets[i]:], basis.PalindromeWeights(a, poly.Part(p.Weight, p.F.Offsets, i)))
		poly.Fill(poly.Part(q.Polygon, q.F.Offsets, i), p.Polygon[from])
		poly.Fill(poly.Part(q.Envelope, q.F.Offsets, i), p.Envelope[from])
		a.Release(mark)
	}
	return q
}
