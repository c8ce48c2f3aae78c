package roots

import (
	"math"
	"math/cmplx"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// sample returns g at some roots, in ws.Temp.
func sample[T scalar.Number](ws *work.Space, kind basis.Kind, roots []root, g []T, scales []float64) []aberth.Sample {
	points := work.Raw[complex128](&ws.Temp, len(roots))
	for i, r := range roots {
		points[i] = r.Z
	}
	return basis.Evaluate(ws, kind, g, scales, points)
}

// allRoots returns the multiple roots of a fit and then its simple ones, in ws.Keep, or nil if one is out of range.
func (r *refiner[T]) allRoots(multiple []root) []root {
	defer r.ws.Temp.Release(r.ws.Temp.Mark())
	r.project(multiple)
	r.keepExactEnds()
	roots := append(work.Raw[root](&r.ws.Keep, len(multiple)+len(r.v.Hi))[:0], multiple...)
	values := work.Raw[complex128](&r.ws.Temp, len(r.v.Hi)-1)
	if !basis.Solve(r.ws, r.kind, values, nil, r.v.Hi, r.v.Lo, nil) {
		return nil
	}
	return basis.AppendSimple[T](roots, values, nil)
}

// setConditions gives those roots their conditions, where the multiplicities are held fixed.
func (r *refiner[T]) setConditions(roots, multiple []root) {
	defer r.ws.Temp.Release(r.ws.Temp.Mark())
	r.project(multiple)
	r.linearize(multiple)
	a, column := work.Raw[T](&r.ws.Temp, len(r.norms)), len(r.v.Hi)
	for i, z := range multiple {
		roots[i].Condition = 0
		for range basis.Copies[T](z.Z) {
			clear(a)
			a[column] = 1
			roots[i].Condition = math.Hypot(roots[i].Condition, r.response(a)/r.norms[column])
			column++
		}
	}
	simple, model := roots[len(multiple):], work.Clone(&r.ws.Temp, r.f)
	kernel.Axpy(1, r.residual, model)
	ofModel := sample(r.ws, r.kind, simple, model, r.scales)
	for i, at := range sample(r.ws, r.kind, simple, r.v.Hi, nil) {
		// With no structure the condition can only be greater, and if it is small even so,
		// it will do. A series keeps to that bound.
		simple[i].Condition = ofModel[i].Reach / scalar.Abs(ofModel[i].Slope)
		if r.kind == basis.Power && !(simple[i].Condition*r.unit <= float64(len(r.f))) {
			simple[i].Condition = r.simpleCondition(simple[i].Z, math.Log(scalar.Abs(at.Slope))+at.LogScale)
		}
	}
}

// keepExactEnds gives v the exact root that a Bernstein series has at 0 or 1, where
// the fit has only rounded it.
func (r *refiner[T]) keepExactEnds() {
	for _, end := range [2][2]int{{0, 0}, {len(r.f) - 1, len(r.v.Hi) - 1}} {
		row, column := end[0], end[1]
		if r.kind == basis.Bernstein && r.f[row] == 0 && scalar.Abs(r.v.Hi[column])*r.norms[column] <= r.rounding() {
			r.v.Hi[column], r.v.Lo[column] = 0, 0
		}
	}
}

// simpleCondition returns that of a root of v, whose relative change is
// -Σ Δv_t·z^t / (z·v'(z)), given the logarithm of the denominator's modulus.
func (r *refiner[T]) simpleCondition(z complex128, logSlope float64) (condition float64) {
	mark := r.ws.Temp.Mark()
	powers, a := work.Raw[complex128](&r.ws.Temp, len(r.v.Hi)), work.Raw[T](&r.ws.Temp, len(r.norms))
	// Each conj(z)^t / norms[t] is a phase times a size, which is kept as a logarithm until it is in range.
	turn, phase, slope := scalar.Scale(cmplx.Conj(z), 1/scalar.Abs(z)), complex(1, 0), scalar.LogAbs(z)
	sizes := work.Raw[float64](&r.ws.Temp, len(powers))
	kernel.LogAbs(sizes, r.norms[:len(powers)])
	for t, logNorm := range sizes {
		sizes[t] = slope*float64(t) - logNorm - logSlope
	}
	kernel.Exp(sizes, sizes)
	for t, size := range sizes {
		powers[t], phase = scalar.Scale(phase, size), phase*turn
	}
	for part := range basis.Copies[T](z) {
		clear(a)
		for t, c := range powers {
			if part == 1 {
				c *= 1i
			}
			a[t] = scalar.New[T](real(c), imag(c))
		}
		if norm := poly.Normalize(a); norm != 0 {
			condition = math.Hypot(condition, norm*r.response(a))
		}
	}
	r.ws.Temp.Release(mark)
	return condition
}

// response returns how far aᴴ·x can move for a unit of distance, where x is the
// scaled unknowns: ‖R⁻ᴴ·a‖.
func (r *refiner[T]) response(a []T) float64 {
	mark := r.ws.Temp.Mark()
	defer r.ws.Temp.Release(mark)
	x := work.Clone(&r.ws.Temp, a)
	if !r.qr.SolveNormal(x) {
		return math.Inf(1)
	}
	return math.Sqrt(scalar.Abs(kernel.Dot(a, x)))
}
