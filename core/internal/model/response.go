package model

import (
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/ratio"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/zpk"
)

// A change in a response counts against its value, or 60 dB below its peak against that level.
// Without it every zero on the frequency axis would have to stay to the last bit.
const stopband = 1e-3

// A logResponse returns the logarithms of an output's values at some points.
type logResponse func(output int, points []complex128) []complex128

// isGiven reports whether a response is the given one, to within some share and to within what errors
// up to the default tolerance can do in the matrices. The model is perturbed only if the share alone does not do.
func (t *Transfer[T]) isGiven(allowed float64, response logResponse) bool {
	return t.isWithin(allowed, response, nil) || t.isWithin(allowed, response, t.perturbed())
}

func (t *Transfer[T]) isWithin(allowed float64, response logResponse, perturbed *zpk.Model) bool {
	points := t.frequencies(perturbed)
	for output, gain := range t.given.Gains {
		if gain == 0 {
			continue
		}
		given, peak := t.given.LogResponse(t.ws, output, points), math.Inf(-1)
		for _, y := range given {
			peak = max(peak, real(y))
		}
		excuses := given
		if perturbed != nil {
			excuses = perturbed.LogResponse(t.ws, output, points)
		}
		for at, y := range response(output, points) {
			unit := complex(max(real(given[at]), peak+math.Log(stopband)), 0)
			change := func(y complex128) float64 { return cmplx.Abs(cmplx.Exp(y-unit) - cmplx.Exp(given[at]-unit)) }
			if excuse := change(excuses[at]) * t.precision.Tol / t.precision.Computed(); change(y) > allowed+excuse && excuse < 1 {
				return false
			}
		}
	}
	return true
}

// frequencies returns points on the frequency axis, from a decade below the slowest root. Those that
// the perturbed model, if given, cannot tell from frequency 0 count as lying there.
func (t *Transfer[T]) frequencies(perturbed *zpk.Model) (points []complex128) {
	roots, moved := t.given.All(), []complex128(nil)
	if perturbed != nil {
		moved = perturbed.All()
	}
	span := func(origin complex128) (slowest, fastest float64) {
		slowest = math.Inf(1)
		for _, z := range roots {
			if corner := scalar.Abs(z - origin); corner > 0 && (moved == nil || corner > zpk.Shift(t.ws, z, moved)) {
				slowest, fastest = min(slowest, corner), max(fastest, corner)
			}
		}
		return slowest, fastest
	}
	var sum float64
	for _, pole := range t.given.Poles {
		sum += real(pole)
	}
	if t.time == ratio.Sampled || sum > float64(len(t.given.Poles))/2 { // as in package ratio
		slowest, _ := span(1)
		points = ratio.OnCircle(points, min(slowest, 1))
	}
	if t.time != ratio.Sampled {
		slowest, fastest := span(0)
		points = ratio.OnLine(points, slowest, fastest)
	}
	return ratio.Mirrored[T](points)
}

// Holds reports whether coefficients in doubles have the model's response. Under fast sampling they do not.
func (t *Transfer[T]) Holds(polys [][]T) bool {
	return t.isGiven(ratio.AllowedChange, func(output int, points []complex128) []complex128 {
		defer t.ws.Temp.Release(t.ws.Temp.Mark())
		logs := make([]complex128, len(points))
		for i, f := range [][]T{polys[output], polys[len(polys)-1]} {
			zeros := poly.ZeroRoots(f)
			for at, s := range basis.Evaluate(t.ws, basis.Power, f[zeros:], nil, points) {
				logs[at] += complex(float64(1-2*i), 0) * (cmplx.Log(s.Value) + complex(s.LogScale, 0) + complex(float64(zeros), 0)*cmplx.Log(points[at]))
			}
		}
		return logs
	})
}

// silence makes zero of the outputs that are rounding errors throughout. All their Markov
// parameters are, and perturbing the entries changes their response by about its size.
func (t *Transfer[T]) silence() {
	m, order, isChanged := t.matrices, len(t.given.Poles), false
	m.C = slices.Clone(m.C)
	for output, gain := range t.given.Gains {
		if gain != 0 && m.D[output] == 0 && t.vanishingMarkov(output, order) == order && t.given.DiffersThroughout(t.ws, *t.perturbed(), output) {
			m.C[output], isChanged = make([]T, len(m.A)), true
		}
	}
	if isChanged {
		poles, moved := t.given.Poles, t.moved
		*t = *New(t.space, m, t.precision, t.time)
		t.FindRoots()
		t.moved, t.Roots.Removed = moved, zpk.Without(t.ws, poles, t.given.Poles)
	}
}
