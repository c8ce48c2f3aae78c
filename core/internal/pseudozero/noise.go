package pseudozero

import (
	"math"
	"math/cmplx"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/newton"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// From among the roots of a long polynomial, Newton's method reaches one in about half as many steps.
const mostNewtonSteps = 12

// LeastNoise estimates the errors of data whose roots are mostly common, in O(n) time. Errors of size d
// give each common root a cost of about d/√n, whatever a fit's other roots cost. It finds a few
// such roots, from points where those of long polynomials gather, and goes by the cheapest.
func LeastNoise[T scalar.Number](ws *work.Space, p *problem.Problem[T]) float64 {
	defer ws.Temp.Release(ws.Temp.Mark())
	points, steps := work.Raw[complex128](&ws.Temp, kernel.Lanes), work.Raw[complex128](&ws.Temp, kernel.Lanes)
	costs, curvatures := work.Raw[float64](&ws.Temp, kernel.Lanes), work.Raw[float64](&ws.Temp, kernel.Lanes)
	kind, least := p.Basis.Algebra(), math.Inf(1)
	for j := range points {
		points[j] = cmplx.Rect(math.Exp(p.Slope), math.Pi*(float64(j)+0.5)/kernel.Lanes)
		if kind == basis.Chebyshev {
			points[j] = (points[j] + 1/points[j]) / 2
		}
	}
	for range mostNewtonSteps {
		linearize(ws, p, costs, curvatures, steps, points)
		for j, z := range points {
			// Rounding z alone costs about ε·√n, which the step explains.
			explained := scalar.Abs(steps[j]) / kind.Size(z) * math.Sqrt(curvatures[j])
			if explained < float64(p.MaxDegree())*scalar.Eps*p.Unit {
				least = min(least, newton.Left(costs[j], min(explained, costs[j]), 0))
			}
			if kind.Holds(z - steps[j]) {
				points[j] -= steps[j]
			}
		}
	}
	return least * math.Sqrt(float64(p.MaxDegree()))
}
