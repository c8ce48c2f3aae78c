package problem

import (
	"math"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Roots at 0 are exact: they never move. So u has a whole number of them, and
// each number leaves its own problem. A polynomial with fewer than u must give
// up its lowest coefficients, which costs nothing much only if they are tiny.

// ZeroRoots returns the fewest and the most roots at 0 that it can pay to give u.
func (s *Scaled[T]) ZeroRoots() (common, most int) {
	common = math.MaxInt
	for _, m := range s.Members {
		common, most = min(common, m.Start), max(most, m.Start)
	}
	return common, min(most, s.Degree())
}

// Degree returns the least degree among the caller's polynomials.
func (s *Scaled[T]) Degree() int {
	degree := math.MaxInt
	for i, m := range s.Members {
		degree = min(degree, m.Start+s.F.Len(i)-1)
	}
	return degree
}

// Room returns the highest degree that u can have with so many roots at 0.
func (s *Scaled[T]) Room(zeros int) int {
	room := math.MaxInt
	for i, m := range s.Members {
		room = min(room, zeros+s.F.Len(i)-1-max(0, zeros-m.Start))
	}
	return room
}

// Loss returns the distance of giving every polynomial so many roots at 0.
func (s *Scaled[T]) Loss(zeros int) float64 {
	var sum float64
	for i, m := range s.Members {
		weight := poly.Part(s.Weight, s.F.Offsets, i)
		for t, c := range s.F.At(i)[:max(0, zeros-m.Start)] {
			if weight[t] == 0 && c != 0 {
				return math.Inf(1)
			}
			sum += scalar.Abs2(scalar.Scale(c, weight[t]))
		}
	}
	return math.Sqrt(sum)
}

// Without returns the problem that is left once u has so many roots at 0, in ws.Keep.
func (s *Scaled[T]) Without(ws *work.Space, zeros int) Scaled[T] {
	if common, _ := s.ZeroRoots(); zeros <= common {
		return *s
	}
	dropped := func(i int) int { return max(0, zeros-s.Members[i].Start) }
	order := work.Raw[int](&ws.Keep, len(s.Members))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return s.F.Len(a) - dropped(a) - s.F.Len(b) + dropped(b) })
	offsets := poly.Offsets(&ws.Keep, len(order), func(i int) int { return s.F.Len(order[i]) - dropped(order[i]) })
	rest := Scaled[T]{allocate[T](&ws.Keep, offsets), work.Raw[Member](&ws.Keep, len(order)), s.Tilt, s.Gain}
	rest.Heavy, rest.Dropped, rest.Kept = s.Heavy, s.Loss(zeros), math.Inf(1)
	rest.Pinned, rest.ByEnvelope, rest.Unit, rest.Ramp, rest.Slope = s.Pinned, s.ByEnvelope, s.Unit, s.Ramp, s.Slope
	for at, i := range order {
		m, d := s.Members[i], dropped(i)
		rest.Members[at] = Member{m.Index, m.Start + d, m.Shift + s.Tilt*d}
		rest.copyFrom(offsets[at], &s.Problem, s.F.Offsets[i]+d, s.F.Offsets[i+1])
		if first := offsets[at]; d > 0 && rest.Weight[first] > 0 {
			rest.Kept = min(rest.Kept, rest.Weight[first]*scalar.Abs(rest.F.Data[first]))
		}
	}
	return rest
}
