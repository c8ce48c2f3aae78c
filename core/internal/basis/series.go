package basis

import (
	"math"
	"slices"

	"uvgcd/core/internal/division"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Bernstein series counts as elevated only if dropping one more degree costs
// this many times as much. Noise up to 1e-4 passes, while the steadily falling
// distances of a smooth function do not, nor does a root within 300 or so of [0, 1].
const elevationGap = 1e3

// A series is one nonzero polynomial of the input.
type series[T scalar.Number] struct {
	index  int       // among the caller's
	given  []T       // trimmed
	hi, lo []T       // the image of given
	weight []float64 // of the image
	size   float64   // the distance from zero

	// A Bernstein series may be written in a higher degree than its own. That is its
	// padding, and like padding it is never perturbed.
	lowest       []T       // in its true degree
	lowestWeight []float64 // of the image of that
	stretch      float64   // the most by which those weights overstate a distance
}

// newSeries prepares polynomial i. A Bernstein one is lowered within reach.
func newSeries[T scalar.Number](ws *work.Space, kind Kind, in problem.Input[T], i int, reach float64) series[T] {
	f := Trim(kind, in.Polys[i])
	ws.Require(int64(len(f)) * 16 * 8 * int64(scalar.Width[T]())) // its images lie outside the arenas
	s := series[T]{index: i, given: f, lowest: f, stretch: 1}
	s.hi, s.lo = embed(ws, kind, f, kind.centre(len(f)))
	if e := poly.Exponent(f); e < -900 || e > 900 || !poly.AllFinite(s.hi) || kind == Chebyshev && s.hi[0] == 0 {
		panic(work.Abort{Err: problem.ErrRange})
	}
	weight := make([]float64, len(f))
	switch {
	case in.Weights != nil && in.Weights[i] != nil:
		copy(weight, in.Weights[i])
	case in.Norm == problem.Absolute:
		poly.Fill(weight, 1)
	default:
		poly.Fill(weight, 1/poly.Norm(f))
	}
	s.weight = embedWeights(ws, kind, weight)
	s.size, s.lowestWeight = weightedNorm(s.hi, s.weight), s.weight
	if !scalar.IsFinite(s.size) {
		panic(work.Abort{Err: problem.ErrRange})
	}
	if kind != Bernstein {
		return s
	}
	low, high := ends(f)
	if r := min(elevation(ws, f, reach/s.size), len(f)-1-low-high); r > 0 {
		s.lower(ws, r, slices.Min(weight))
	}
	return s
}

// weightedNorm is poly.WeightedNorm for products of any size.
func weightedNorm[T scalar.Number](x []T, weight []float64) float64 {
	weighted := make([]T, len(x))
	poly.Weigh(weighted, x, weight)
	return poly.Norm(weighted)
}

// ends counts the zeros at each end of f. In a Bernstein series they are roots at 0 and at 1.
func ends[T scalar.Number](f []T) (low, high int) {
	return poly.ZeroRoots(f), len(f) - len(poly.Trim(f))
}

// one returns 1 as a Bernstein series of some degree. Its image is (1 + s)^degree.
func one[T scalar.Number](degree int) []T { return slices.Repeat([]T{1}, degree+1) }

func (s *series[T]) elevation() int { return len(s.given) - len(s.lowest) }

// elevate writes a cofactor of lowest as one of given.
func (s *series[T]) elevate(ws *work.Space, v []T) []T {
	if s.elevation() == 0 {
		return v
	}
	return Multiply(ws, Bernstein, v, one[T](s.elevation()))
}

// elevation returns by how many degrees the Bernstein series b can be lowered
// within a relative distance. One of degree m has coefficients that are a polynomial
// of degree m in j, so the distances are the tails of b's expansion in the Gram
// polynomials g_k. Their recurrence is stable downwards, from g_n[j] = ±C(n, j).
func elevation[T scalar.Number](ws *work.Space, b []T, reach float64) (r int) {
	n := len(b) - 1
	reach = min(reach+problem.FloorRoundings*float64(n)*scalar.Eps, 1/elevationGap)
	g, _ := binomials(ws, n, n/2)
	for j := n - 1; j >= 0; j -= 2 {
		g[j] = -g[j]
	}
	beta := func(k int) float64 {
		return float64(k) / 2 * math.Sqrt(float64((n+1-k)*(n+1+k))/float64(4*k*k-1))
	}
	above, gNorm, bNorm, tail := make([]float64, n+1), poly.Norm(g), poly.Norm(b), 0.0
	for k := n; k >= 0 && tail <= reach; k-- {
		var component T
		for j, c := range b {
			component += scalar.Scale(c, g[j]/gNorm)
		}
		next := math.Hypot(tail, scalar.Abs(component)/bNorm)
		if next >= elevationGap*tail {
			r = n - k
		}
		if tail = next; k == 0 {
			break
		}
		poly.Scale(above, -beta(k+1)/beta(k))
		for j, c := range g {
			above[j] += (float64(j) - float64(n)/2) / beta(k) * c
		}
		g, above = above, g
		ws.Tick(20 * n)
	}
	return r
}

// lower fits the series of r degrees less, with the same exact roots at 0 and 1.
func (s *series[T]) lower(ws *work.Space, r int, leastWeight float64) {
	n := len(s.given) - 1
	m := n - r
	low, high := ends(s.given)
	divisor, _ := binomials(ws, r, n/2-m/2)
	image, factor := make([]T, m+1), make([]T, r+1)
	for j, c := range divisor {
		factor[j] = scalar.New[T](c, 0)
	}
	division.Fit(ws, image[low:m+1-high], s.hi[low:n+1-high], factor, s.weight[low:n+1-high])
	s.lowest = extract(ws, Bernstein, image, m/2)
	if !poly.AllFinite(s.lowest) || len(poly.Trim(s.lowest)) == 0 {
		panic(work.Abort{Err: problem.ErrRange})
	}
	s.lowestWeight = embedWeights(ws, Bernstein, slices.Repeat([]float64{leastWeight}, m+1))
	// Elevation's least singular value is √C(n+m+1, r) / C(n, r).
	for j := 1; j <= r; j++ {
		s.stretch *= float64(m+j) / math.Sqrt(float64(j)*float64(2*m+1+j))
	}
}

// residual sets r to the weighted image of u·v less the series, and returns the
// distance that rounding u and v can explain.
func (s *series[T]) residual(ws *work.Space, kind Kind, r, u, v []T) (floor float64) {
	u, v = productLess(ws, kind, r, u, v, s.hi, s.lo)
	poly.Weigh(r, r, s.weight)
	terms := make([]float64, len(r))
	poly.AbsProduct(ws, terms, u, v)
	return min(problem.FloorRoundings*scalar.Eps*weightedNorm(terms, s.weight), problem.MaxFloor*s.size)
}

// Lowest returns polynomial i in its true degree, for a tolerance. It is not zero.
func Lowest[T scalar.Number](ws *work.Space, kind Kind, in problem.Input[T], i int, tol float64) []T {
	if kind != Bernstein {
		return poly.Trim(in.Polys[i])
	}
	return newSeries(ws, kind, in, i, tol).lowest
}
