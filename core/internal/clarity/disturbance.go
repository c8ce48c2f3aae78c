package clarity

import (
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Roundings is how many multiplying a few factors out leaves in a coefficient.
const Roundings = 32

// Circles surround the roots that a fit makes common, or multiple.
type Circles struct {
	Centres []complex128
	Room    []float64 // how far each may reach
	Eps     float64   // the data's rounding
}

// Around returns circles that may reach as far as the origin, in ws.Temp.
func Around(ws *work.Space, centres []complex128, p Precision) Circles {
	return Circles{centres, poly.Abs(ws, centres), p.Eps}
}

// LeaveOut shrinks the circles to leave out some other roots of f, but for
// repeats of a centre: up to rounding, f is flat there, and zero on the way to them.
func LeaveOut[T scalar.Number](ws *work.Space, c Circles, f []T, others []complex128) {
	mark, n := ws.Temp.Mark(), len(c.Centres)
	sizes, samples := poly.Abs(ws, f), work.Raw[aberth.Sample](&ws.Temp, n)
	between, passed := work.Raw[complex128](&ws.Temp, n), work.Make[float64](&ws.Temp, n)
	atCentres := work.Raw[aberth.Sample](&ws.Temp, n)
	aberth.Evaluate(ws, atCentres, f, sizes, c.Centres)
	for open := true; open; {
		for i, z := range c.Centres {
			nearest, gap := z, math.Inf(1)
			for _, y := range others {
				if d := scalar.Abs(y - z); d > passed[i] && d < gap {
					nearest, gap = y, d
				}
			}
			between[i], passed[i] = (z+nearest)/2, gap
			ws.Tick(10 * len(others))
		}
		aberth.Evaluate(ws, samples, f, sizes, between)
		open = false
		for i, at := range samples {
			flat := scalar.Abs(atCentres[i].Slope) <= Roundings*c.Eps*float64(len(f))*atCentres[i].Reach
			if passed[i] < c.Room[i] && flat && scalar.Abs(at.Value) <= Roundings*c.Eps*at.Reach {
				open = true
			} else {
				c.Room[i], passed[i] = min(c.Room[i], passed[i]), math.Inf(1)
			}
		}
	}
	ws.Temp.Release(mark)
}

// Disturbance returns the largest relative change |Δf(x)| / |f(x)| on the circles,
// with the data's own rounding counted into Δf. Each circle is the best of a few.
// Below 1, by Rouché's theorem, the data has as many roots inside as the fit.
func Disturbance[T scalar.Number](ws *work.Space, c Circles, f, change []T) float64 {
	mark := ws.Temp.Mark()
	defer ws.Temp.Release(mark)
	each := work.Make[float64](&ws.Temp, len(c.Centres)+1)
	RaiseToDisturbances(ws, each, c, f, change)
	return slices.Max(each)
}

// RaiseToDisturbances raises worst[i] to the Disturbance on circle i alone.
func RaiseToDisturbances[T scalar.Number](ws *work.Space, worst []float64, c Circles, f, change []T) {
	const circles, points = 3, 8 // of radii 3/4, 2/4 and 1/4 of the room
	mark := ws.Temp.Mark()
	xs := work.Raw[complex128](&ws.Temp, len(c.Centres)*circles*points)
	var turns [points]complex128
	for j := range turns {
		turns[j] = cmplx.Rect(1, 2*math.Pi*float64(j)/points)
	}
	for j := range xs {
		i, radius := j/(circles*points), float64(1+j/points%circles)/(circles+1)
		xs[j] = c.Centres[i] + scalar.Scale(turns[j%points], radius*c.Room[i])
	}
	ofF, ofChange := work.Raw[aberth.Sample](&ws.Temp, len(xs)), work.Raw[aberth.Sample](&ws.Temp, len(xs))
	aberth.Evaluate(ws, ofF, f, poly.Abs(ws, f), xs)
	aberth.Evaluate(ws, ofChange, change, nil, xs)
	for i := range c.Centres {
		best := math.Inf(1)
		for circle := range circles {
			var most float64
			for j := (i*circles + circle) * points; j < (i*circles+circle+1)*points; j++ {
				moved := scalar.Abs(ofChange[j].Value) * math.Exp(ofChange[j].LogScale-ofF[j].LogScale)
				most = max(most, (moved+c.Eps*ofF[j].Reach)/scalar.Abs(ofF[j].Value))
			}
			if most < best {
				best = most
			}
		}
		worst[i] = max(worst[i], best)
	}
	ws.Temp.Release(mark)
}
