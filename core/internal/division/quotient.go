package division

import (
	"math"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Fit sets v to minimize the weighted norm of u·v - p, and returns that norm.
// The lengths of u and v add up to one more than that of p.
func Fit[T scalar.Number](ws *work.Space, v, p, u []T, weight []float64) (distance float64) {
	defer ws.Temp.Release(ws.Temp.Mark())
	s := system[T]{ws: ws, a: u, c: p, split: len(v), weight: weight}
	s.solve(v)
	swept := s.swept(v)
	distance = s.distance(v)
	if s.distance(swept) <= distance {
		copy(v, swept)
		distance = s.distance(v)
	}
	return distance
}

func (s *system[T]) distance(unknowns []T) float64 {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	r := work.Raw[T](&s.ws.Temp, len(s.c))
	s.residual(r, unknowns)
	poly.Weigh(r, r, s.weight)
	return poly.Norm(r)
}

// Quotient returns the v that brings u·v nearest to p in a norm, and their
// distance. Neither p nor u is zero, and under the envelope norm neither is padded. A u of higher degree gives [0].
func Quotient[T scalar.Number](ws *work.Space, p, u []T, norm problem.Norm) (v []T, distance float64) {
	defer ws.Temp.Release(ws.Temp.Mark())
	p, pShift := centred(ws, p)
	u, uShift := centred(ws, u)
	weight := work.Raw[float64](&ws.Temp, len(p))
	if norm == problem.Envelope {
		if poly.Exponent(p) == maxExponent { // and the smaller end is further still below 1
			panic(work.Abort{Err: problem.ErrRange})
		}
		poly.Scales(ws, weight, p)
		for j, scale := range weight {
			weight[j] = 1 / scale
		}
	} else {
		poly.Fill(weight, 1/poly.Norm(p))
	}
	v, distance = make([]T, max(1, len(p)-len(u)+1)), 1
	if len(u) <= len(p) {
		Fit(ws, v, p, u, weight)
		s := system[T]{ws: ws, a: u, c: p, split: len(v), weight: weight}
		rounded, ok := restore(ws, v, pShift-uShift)
		distance = s.distance(rounded)
		if !ok || !scalar.IsFinite(distance) {
			panic(work.Abort{Err: problem.ErrRange})
		}
	}
	if norm == problem.Absolute {
		distance = min(math.Ldexp(distance*poly.Norm(p), pShift), math.MaxFloat64)
	}
	return v, distance
}
