package division

import (
	"math"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Fit sets v to minimize the weighted norm of u·v - p, by QR. The lengths of u
// and v add up to one more than that of p.
func Fit[T scalar.Number](ws *work.Space, v, p, u []T, weight []float64) {
	defer ws.Temp.Release(ws.Temp.Mark())
	s := system[T]{ws: ws, a: u, c: p, split: len(v), weight: weight}
	s.solve(v)
	s.sweep(v)
}

// sweep replaces the unknowns by the swept ones, unless those fit worse.
func (s *system[T]) sweep(unknowns []T) {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	swept, r := s.swept(unknowns), work.Raw[T](&s.ws.Temp, len(s.c))
	if !slices.Equal(swept, unknowns) && s.distance(r, swept) <= s.distance(r, unknowns) {
		copy(unknowns, swept)
	}
}

// distance sets r to the residual, and returns its weighted norm.
func (s *system[T]) distance(r, unknowns []T) float64 {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	s.residual(r, unknowns)
	weighted := work.Raw[T](&s.ws.Temp, len(r))
	poly.Weigh(weighted, r, s.weight)
	return poly.Norm(weighted)
}

// Quotient returns the v that brings u·v nearest to p in a norm, and their distance. Unless remainder is nil,
// it gets p - u·v. Neither p nor u is zero, and under the envelope norm neither is padded. A u of higher
// degree gives [0], and leaves the remainder alone.
func Quotient[T scalar.Number](ws *work.Space, remainder, p, u []T, norm problem.Norm) (v []T, distance float64) {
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
		s := system[T]{ws: ws, a: u, c: p, split: len(v), weight: weight}
		s.divide(v)
		s.sweep(v)
		rounded, ok := restore(ws, v, pShift-uShift)
		r := work.Raw[T](&ws.Temp, len(p))
		distance = s.distance(r, rounded)
		for j := range remainder {
			remainder[j] = 0 - scalar.Ldexp(r[j], pShift)
		}
		if !ok || !scalar.IsFinite(distance) || !poly.AllFinite(remainder) {
			panic(work.Abort{Err: problem.ErrRange})
		}
	}
	if norm == problem.Absolute {
		distance = min(math.Ldexp(distance*poly.Norm(p), pShift), math.MaxFloat64)
	}
	return v, distance
}
