// Package bernstein poses Bernstein series to the solvers, and maps their factors
// back. It multiplies the binomial coefficients in, finds a series' true degree,
// and sets aside the exact roots at 0 and 1 that all series have.
package bernstein

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// MaxDegree keeps the binomials within 2^±512 once they are centred, which leaves
// the other half of the exponents to the data.
const MaxDegree = 1024

// ErrTooLong aborts a computation with a longer series.
var ErrTooLong = fmt.Errorf("a series is past the Bernstein basis's limit of degree %d", MaxDegree)

// centre returns the exponent that centres the binomials of so many coefficients on 1.
func centre(length int) int { return (length - 1) / 2 }

// binomials returns C(n, j)·2^-shift for each j, as hi + lo in twice the precision.
func binomials(ws *work.Space, n, shift int) (hi, lo []float64) {
	if n > MaxDegree {
		panic(work.Abort{Err: ErrTooLong})
	}
	hi, lo = make([]float64, n+1), make([]float64, n+1)
	h, l := math.Ldexp(1, -shift), 0.0
	for j := 0; 2*j <= n; j++ {
		hi[j], lo[j], hi[n-j], lo[n-j] = h, l, h, l
		up, down := float64(n-j), float64(j+1)
		product, err := scalar.TwoProduct(h, up)
		quotient := product / down
		h, l = scalar.TwoSum(quotient, (math.FMA(-quotient, down, product)+(err+l*up))/down)
	}
	ws.Tick(20 * n)
	return hi, lo
}

// scaled returns the b_j·C(n, j)·2^-shift, in twice the precision.
func scaled[T scalar.Number](ws *work.Space, b []T, shift int) basis.Wide[T] {
	f := basis.Wide[T]{Hi: make([]T, len(b)), Lo: make([]T, len(b))}
	binomial, rest := binomials(ws, len(b)-1, shift)
	hi, lo := scalar.Doubles(f.Hi), scalar.Doubles(f.Lo)
	for at, c := range scalar.Doubles(b) {
		j := at / scalar.Width[T]()
		hi[at], lo[at] = scalar.TwoProduct(c, binomial[j])
		lo[at] += c * rest[j]
	}
	return f
}

// TimesBinomials returns the b_j·C(n, j) over a power of two that depends on n alone.
func TimesBinomials(ws *work.Space, b []float64) basis.Wide[float64] {
	return scaled(ws, b, centre(len(b)))
}

// unscaled is the inverse of scaled.
func unscaled[T scalar.Number](ws *work.Space, f []T, shift int) []T {
	b := make([]T, len(f))
	binomial, _ := binomials(ws, len(f)-1, shift)
	parts := scalar.Doubles(b)
	for at, c := range scalar.Doubles(f) {
		parts[at] = c / binomial[at/scalar.Width[T]()]
	}
	return b
}

// residual returns a·b - f with the binomials multiplied in, computed in twice the precision.
func residual[T scalar.Number](ws *work.Space, a, b []T, f basis.Wide[T]) []T {
	r := make([]T, len(f.Hi))
	x, y := scaled(ws, a, centre(len(a))), scaled(ws, b, centre(len(r))-centre(len(a)))
	poly.Residual(ws, r, x.Hi, y.Hi, f.Hi)
	poly.AddProduct(ws, r, x.Hi, y.Lo)
	poly.AddProduct(ws, r, x.Lo, y.Hi)
	kernel.Axpy(-1, f.Lo, r)
	return r
}

// Multiply returns the product of two series, summed in twice the precision.
func Multiply[T scalar.Number](ws *work.Space, a, b []T) []T {
	n := len(a) + len(b) - 1
	return unscaled(ws, residual(ws, a, b, basis.Wide[T]{Hi: make([]T, n)}), centre(n))
}

// Lead returns the coefficient that is 1 in a normalized series: the largest.
func Lead[T scalar.Number](b []T) T {
	return slices.MaxFunc(b, func(x, y T) int { return cmp.Compare(scalar.Abs(x), scalar.Abs(y)) })
}

// A series is one nonzero polynomial of the input.
type series[T scalar.Number] struct {
	given  []T
	scaled basis.Wide[T]
	weight []float64 // of the scaled coefficients
	size   float64   // the distance from zero

	// A series may be written in a higher degree than its own. That is its padding,
	// and like padding it is never perturbed.
	lowest       []T       // in its true degree
	lowestWeight []float64 // of its scaled coefficients; they never overstate a distance
}

// newSeries prepares polynomial i, and lowers its degree within reach.
func newSeries[T scalar.Number](ws *work.Space, in problem.Input[T], i int, reach float64) *series[T] {
	b := in.Polys[i]
	ws.Require(int64(len(b)) * 16 * 8 * int64(scalar.Width[T]())) // its copies lie outside the arenas
	s := &series[T]{given: b, lowest: b, scaled: scaled(ws, b, centre(len(b)))}
	weight := slices.Repeat([]float64{1}, len(b))
	if in.Weights != nil && in.Weights[i] != nil {
		copy(weight, in.Weights[i])
	} else if in.Norm != problem.Absolute {
		poly.Fill(weight, 1/poly.Norm(b))
	}
	s.weight = scaledWeights(ws, weight)
	s.size, s.lowestWeight = s.norm(slices.Clone(s.scaled.Hi)), s.weight
	if e := poly.Exponent(b); e < -900 || e > 900 || !scalar.IsFinite(s.size) {
		panic(work.Abort{Err: problem.ErrRange})
	}
	if r := min(elevation(ws, b, reach/s.size), len(b)-1-zeroEnds(b).total()); r > 0 {
		s.lower(ws, r, slices.Min(weight))
	}
	return s
}

func scaledWeights(ws *work.Space, weight []float64) []float64 {
	weight = unscaled(ws, weight, centre(len(weight)))
	if !(slices.Min(weight) >= 0x1p-1022 && slices.Max(weight) <= math.MaxFloat64) {
		panic(work.Abort{Err: problem.ErrRange})
	}
	return weight
}

// norm returns that of a change in the scaled coefficients, which it overwrites.
func (s *series[T]) norm(change []T) float64 {
	poly.Weigh(change, change, s.weight)
	return poly.Norm(change)
}

// ends counts exact roots at 0 and at 1, which are zeros at the low and the high end.
type ends struct{ low, high int }

func (e ends) total() int { return e.low + e.high }

func zeroEnds[T scalar.Number](b []T) ends {
	return ends{poly.ZeroRoots(b), len(b) - len(poly.Trim(b))}
}

func without[E any](f []E, e ends) []E { return f[e.low : len(f)-e.high] }

// pose returns the series as the solvers take them, without some of their roots at 0 and 1.
// A nil series is zero.
func pose[T scalar.Number](ws *work.Space, in problem.Input[T], all []*series[T], aside ends) problem.Input[T] {
	in.Polys, in.Weights = make([][]T, len(all)), make([][]float64, len(all))
	given, elevated := make([]problem.Elevated[T], len(all)), false
	for i, s := range all {
		if s == nil {
			in.Polys[i] = []T{0}
			continue
		}
		in.Polys[i] = without(scaled(ws, s.lowest, centre(len(s.lowest))).Hi, aside)
		in.Weights[i] = without(s.lowestWeight, aside)
		given[i] = problem.Elevated[T]{F: without(s.scaled.Hi, aside), One: s.one(ws), Weight: without(s.weight, aside)}
		elevated = elevated || len(given[i].One) > 1
	}
	if elevated {
		in.Given = given
	}
	return in
}

// Pose returns an input's one nonzero series as the root finder takes it. If it lies within
// reach of one of lower degree, it may be taken for that.
func Pose[T scalar.Number](ws *work.Space, in problem.Input[T], reach float64) problem.Input[T] {
	return pose(ws, in, []*series[T]{newSeries(ws, in, 0, reach)}, ends{})
}

// Lowest returns that series in the degree that Pose would take it for.
func Lowest[T scalar.Number](ws *work.Space, in problem.Input[T], reach float64) []T {
	return newSeries(ws, in, 0, reach).lowest
}
