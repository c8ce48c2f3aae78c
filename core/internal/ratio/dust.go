// Package ratio is what cancelling needs beyond a GCD, for ratios that were
// computed from a model: it removes their dust, and keeps their response.
package ratio

import (
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// NextRootRatio is how many times less tiny a tiny root may be beside the next root, since its error is set by the largest pole.
const NextRootRatio = 100

// A ruler holds what dust is measured against.
type ruler struct {
	single  bool
	limit   float64 // the most that dust can be, against a true term
	longest int     // the most coefficients that a numerator with dust at its top can have
	radius  float64 // the log of the modulus at which terms are compared
}

// RemoveDust shortens numerators and their denominator, which is last, by their dust, and by
// as many roots at 0 as all then have. None is padded, and the denominator is not zero.
// Dust is rounding errors where zeros belong: see "Dust" in docs/method.md.
func RemoveDust[T scalar.Number](ws *work.Space, polys [][]T, time Time, single bool) {
	defer ws.Temp.Release(ws.Temp.Mark())
	nums, den := polys[:len(polys)-1], polys[len(polys)-1]
	r := newRuler(den, single)
	lengths, zeros := work.Make[int](&ws.Temp, len(nums)), atBottom(r, den)
	for i, num := range nums {
		if len(num) == 0 {
			continue
		}
		kept := len(num) - atTop(r, num)
		lengths[i] = kept - leftBySubtraction(ws, r, num[:kept], den)
		if zeros > 0 {
			zeros = min(zeros, atBottom(r, num[:lengths[i]]))
		}
	}
	den = den[zeros:]
	polys[len(nums)] = den
	for i, num := range nums {
		switch {
		case len(num) == 0:
		case lengths[i] < len(num) && time != Continuous && isSampled(den):
			nums[i] = foldedAtOne(ws, r, num[zeros:], lengths[i]-zeros)
		default:
			nums[i] = num[zeros:lengths[i]]
		}
	}
}

// newRuler measures at about the largest pole. Where all poles are 0 or dust there
// is no scale but the caller's unit, and only the last few bits count as dust.
func newRuler[T scalar.Number](den []T, single bool) ruler {
	n, hasPoles := len(den)-1, false
	r := ruler{single: single, limit: clarity.Of(single).Reach, longest: math.MaxInt, radius: math.Inf(-1)}
	lead := scalar.LogAbs(den[n])
	for j, c := range den[:n] {
		above := scalar.LogAbs(c) - lead
		r.radius, hasPoles = max(r.radius, above/float64(n-j)), hasPoles || scalar.Abs(c) > clarity.Double.Reach*scalar.Abs(den[n])
	}
	if !hasPoles {
		r.limit, r.longest, r.radius = problem.FloorRoundings*float64(n)*scalar.Eps, len(den), 0
	}
	return r
}

// outweighed returns each m whose term outweighs all those before it by the limit,
// where term t is f[t]·exp(radius·t), and the first is f[0] or, backward, the last.
//
// A far root is told from a near one only by the caller's unit. So those
// coefficients must also be small as they stand, by half as many digits.
func outweighed[T scalar.Number](r ruler, f []T, backward bool, yield func(m int)) {
	at, radius, plainLimit := func(t int) T { return f[t] }, r.radius, math.Sqrt(r.limit)
	if backward {
		at, radius = func(t int) T { return f[len(f)-1-t] }, -r.radius
	}
	var largest float64
	for m := 1; m < len(f); m++ {
		largest = max(largest, scalar.Abs(at(m-1)))
		if at(m) == 0 || largest > plainLimit*scalar.Abs(at(m)) {
			continue
		}
		bound, t := scalar.LogAbs(at(m))+math.Log(r.limit), m-1
		for t >= 0 && scalar.LogAbs(at(t))-radius*float64(m-t) <= bound {
			t--
		}
		if t < 0 {
			yield(m)
		}
	}
}

// atTop counts the highest coefficients that are dust.
func atTop[T scalar.Number](r ruler, f []T) (count int) {
	if len(f) <= r.longest {
		outweighed(r, f, true, func(m int) { count = m })
	}
	return count
}

// atBottom counts the lowest coefficients that are zero or dust. A true tiny root
// has others not far above it, so dust must be small at the next root as well.
func atBottom[T scalar.Number](r ruler, f []T) (count int) {
	outweighed(r, f, false, func(m int) {
		next := ruler{limit: NextRootRatio * r.limit, radius: r.radius}
		for j, c := range f[m+1:] {
			next.radius = min(next.radius, (scalar.LogAbs(f[m])-scalar.LogAbs(c))/float64(j+1))
		}
		outweighed(next, f[:m+1], false, func(again int) {
			if again == m {
				count = m
			}
		})
	})
	return count
}

// leftBySubtraction counts the highest coefficients that are dust of one origin.
// SciPy's and python-control's ss2tf subtract den from another monic polynomial.
// What remains where the two agree is a few units in den's last place, whatever
// the gain. No true coefficient falls on that grid by chance, so half the margin will do.
func leftBySubtraction[T scalar.Number](ws *work.Space, r ruler, num, den []T) (count int) {
	onGrid := func(j int) bool {
		sum := den[j] + num[j]
		if re, im := scalar.Parts(sum); r.single {
			sum = scalar.New[T](float64(float32(re)), float64(float32(im)))
		}
		return sum-den[j] == num[j]
	}
	if den[len(den)-1] != 1 || len(num) > len(den) || !onGrid(len(num)-1) {
		return 0
	}
	polygon := work.Raw[float64](&ws.Temp, len(den))
	fewUnits, margin := math.Log(min(clarity.Of(r.single).Tol, r.limit)), math.Log(r.limit)/2
	poly.Polygon(ws, polygon, den)
	largest := math.Inf(-1) // of the dust, against den
	for j, c := range slices.Backward(num) {
		size := scalar.LogAbs(c) - polygon[j]
		if c != 0 && largest <= size+margin {
			count = len(num) - 1 - j
		}
		if size > fewUnits || !onGrid(j) {
			break
		}
		largest = max(largest, size)
	}
	return count
}
