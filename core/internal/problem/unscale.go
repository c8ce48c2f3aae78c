package problem

import (
	"math"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Unscale converts x = (u, v_0, ...) to the caller's units, in place. The
// leading coefficient of u must be a power of two. It becomes 1, unless that
// would overflow or lose accuracy to underflow. Unscale returns the distance
// of the numbers that it leaves, given that of x.
func (s *Scaled[T]) Unscale(ws *work.Space, x poly.Set[T], distance, floor float64) float64 {
	mark := ws.Temp.Mark()
	if s.Share() < 1 && !slices.Equal(x.At(1), x.At(2)) {
		distance = s.keepNearer(ws, x)
	}
	u := x.At(0)
	monic := s.Tilt*(len(u)-1) - (scalar.Exponent(u[len(u)-1]) - 1)
	out := work.Raw[T](&ws.Temp, len(x.Data))
	for attempt := range 2 {
		gain := monic
		if attempt == 1 {
			gain = s.centre(x)
		}
		exact, measured := true, distance
		for i := range x.Count() {
			exact = poly.Tilt(out[x.Offsets[i]:], x.At(i), s.exponent(i, 0, gain), -s.Tilt) && exact
		}
		if !exact {
			back := x.With(work.Clone(&ws.Temp, out))
			for i := range x.Count() {
				poly.Tilt(back.At(i), back.At(i), -s.exponent(i, 0, gain), s.Tilt)
			}
			measured = s.Measure(ws, back)
		}
		if measured <= max(distance*(1+math.Sqrt(scalar.Eps)), floor) && out[len(u)-1] != 0 {
			copy(x.Data, out)
			ws.Temp.Release(mark)
			return measured
		}
	}
	panic(work.Abort{Err: ErrRange})
}

// keepNearer gives both copies of a lone polynomial the nearer of their cofactors, since
// the caller gets only one. It returns the new distance.
func (s *Scaled[T]) keepNearer(ws *work.Space, x poly.Set[T]) float64 {
	other := x.Clone(&ws.Temp)
	copy(other.At(1), x.At(2))
	copy(x.At(2), x.At(1))
	distance, otherDistance := s.Measure(ws, x), s.Measure(ws, other)
	if otherDistance < distance {
		copy(x.Data, other.Data)
		return otherDistance
	}
	return distance
}

// exponent unscales coefficient t of factor i, with 2^gain moved from the cofactors to u.
func (s *Scaled[T]) exponent(i, t, gain int) int {
	if i == 0 {
		return gain - s.Tilt*t
	}
	return -gain - s.Tilt*t - s.Members[i-1].Shift
}

// centre returns the gain that keeps the factors furthest from both ends of the range.
func (s *Scaled[T]) centre(x poly.Set[T]) int {
	const top, bottom = 1024, -1021
	// Overflow sets hard limits on the gain, and underflow at the ends soft ones.
	least, most, softLeast, softMost := math.MinInt32, math.MaxInt32, math.MinInt32, math.MaxInt32
	for i := range x.Count() {
		for t, c := range x.At(i) {
			if c == 0 {
				continue
			}
			e, isEnd := scalar.Exponent(c)+s.exponent(i, t, 0), t == 0 || t == x.Len(i)-1
			if i == 0 {
				most = min(most, top-e)
			} else {
				least = max(least, e-top)
			}
			if isEnd && i == 0 {
				softLeast = max(softLeast, bottom-e)
			} else if isEnd {
				softMost = min(softMost, e-bottom)
			}
		}
	}
	return max(least, min(most, (max(least, softLeast)+min(most, softMost))/2))
}

// CallerDistance converts a distance to the caller's units. A finite one stays finite.
func (s *Scaled[T]) CallerDistance(d float64) float64 {
	if math.IsInf(d, 1) {
		return d
	}
	return min(scalar.Ldexp(d, s.Gain), math.MaxFloat64)
}

// Tolerance converts the caller's tolerance to our units.
func (s *Scaled[T]) Tolerance(tol float64) float64 { return min(scalar.Ldexp(tol, -s.Gain), 1e100) }

// Share is the part of a distance that is the caller's: less than all where a
// lone polynomial stands twice.
func (s *Scaled[T]) Share() float64 {
	if len(s.Members) > 1 && s.Members[0].Index == s.Members[1].Index {
		return math.Sqrt2 / 2
	}
	return 1
}
