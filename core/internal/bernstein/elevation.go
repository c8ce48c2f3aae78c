package bernstein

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
		tail = next
		if k == 0 {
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
	m, exact := len(s.given)-1-r, zeroEnds(s.given)
	s.lowest = make([]T, m+1)
	division.Fit(ws, without(s.lowest, exact), without(s.scaled.Hi, exact), s.one(ws), without(s.weight, exact))
	s.lowest = unscaled(ws, s.lowest, centre(m+1))
	if !poly.AllFinite(s.lowest) || len(poly.Trim(s.lowest)) == 0 {
		panic(work.Abort{Err: problem.ErrRange})
	}
	// Elevation's least singular value is √C(n+m+1, r) / C(n, r).
	for j := 1; j <= r; j++ {
		leastWeight *= math.Sqrt(float64(j)*float64(2*m+1+j)) / float64(m+j)
	}
	s.lowestWeight = scaledWeights(ws, slices.Repeat([]float64{leastWeight}, m+1))
}

// unity returns 1 as a series of as many degrees as s is elevated.
func (s *series[T]) unity() []T { return slices.Repeat([]T{1}, len(s.given)-len(s.lowest)+1) }

// one returns that series scaled, so that it turns the scaled lowest into the scaled given.
func (s *series[T]) one(ws *work.Space) []T {
	return scaled(ws, s.unity(), centre(len(s.given))-centre(len(s.lowest))).Hi
}

// elevate writes a cofactor of lowest as one of given.
func (s *series[T]) elevate(ws *work.Space, v []T) []T {
	if len(s.given) == len(s.lowest) {
		return v
	}
	return Multiply(ws, v, s.unity())
}
