package clarity

import (
	"math"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Structure is one polynomial's distinct roots, conjugates included.
type Structure struct {
	Values         []complex128
	Multiplicities []int
	Conditions     []float64 // with the multiplicities held, as in basis.Root
	Distance       float64
	Clear          bool
}

// nearest returns the index of the root nearest z, and the distance from z to the second nearest.
func (s Structure) nearest(z complex128) (at int, second float64) {
	first, second := math.Inf(1), math.Inf(1)
	for i, y := range s.Values {
		if d := scalar.Abs(y - z); d < first {
			at, first, second = i, d, first
		} else {
			second = min(second, d)
		}
	}
	return at, second
}

// byMultiplicities returns the clear common roots, in ws.Temp: those that have passed the local test, and
// those that the polynomials' own structures share. It is sure of them if those are clear, have multiple
// roots, and are about as near the data as the fit.
func (j *Judge[T]) byMultiplicities(moves []move) (roots []basis.Root, isSure bool) {
	structures := j.solver.OwnRoots(j.reach)
	repeats, distance, isSure := 0, 0.0, true
	for _, s := range structures {
		for _, m := range s.Multiplicities {
			repeats += m - 1
		}
		distance, isSure = math.Hypot(distance, s.Distance), isSure && s.Clear
	}
	if repeats == 0 {
		return nil, false
	}
	noise := max(distance/math.Sqrt(float64(repeats)), j.precision.Eps*j.p.Unit)
	isSure = isSure && noise <= Margin*j.noise
	shared := work.Raw[move](&j.ws.Temp, len(structures[0].Values))[:0]
	for _, z := range structures[0].Values {
		if scalar.IsComplex[T]() || imag(z) >= 0 {
			if m := j.share(structures, z, noise); m.noticed {
				shared = append(shared, m)
			}
		}
	}
	roots = work.Raw[basis.Root](&j.ws.Temp, len(shared)+len(moves))[:0]
	for _, m := range shared {
		roots = append(roots, m.Root)
	}
	for _, m := range moves {
		isAmong := func(s move) bool { return scalar.Abs(s.Z-m.Z) < s.room/2 }
		// A double root is one coincidence, as a common root is, and explains the data no better.
		isExplained := func(s Structure) bool {
			at, _ := s.nearest(m.Z)
			return s.Multiplicities[at] > 2
		}
		if m.noticed && !slices.ContainsFunc(shared, isAmong) && !(isSure && m.flat && slices.ContainsFunc(structures, isExplained)) {
			roots = append(roots, m.Root)
		}
	}
	return roots, isSure
}

// share compares each structure's root nearest z. Those roots z_i, with the conditions a_i, are
// nearest to being equal at their mean μ under the weights 1/a_i², and the distance is ‖(z_i - μ)/a_i‖.
// Moving one by h from the others takes h/√(a² + b²), where b is the condition of their mean.
func (j *Judge[T]) share(structures []Structure, z complex128, noise float64) move {
	defer j.ws.Temp.Release(j.ws.Temp.Mark())
	nearest, weights := work.Raw[complex128](&j.ws.Temp, len(structures)), work.Raw[float64](&j.ws.Temp, len(structures))
	m, total, size := move{Root: basis.Root{M: math.MaxInt}, room: math.Inf(1)}, 0.0, j.p.Basis.Size(z)
	var offset complex128
	for i, s := range structures {
		at, room := s.nearest(z)
		m.room = min(m.room, room)
		j.ws.Tick(20 * len(s.Values))
		// An exact root has the condition 0.
		nearest[i], weights[i] = s.Values[at], 1/scalar.Abs2(max(s.Conditions[at], scalar.Eps/j.p.Unit))
		m.M, total, offset = min(m.M, s.Multiplicities[at]), total+weights[i], offset+scalar.Scale(nearest[i]-z, weights[i])
	}
	m.Z = z + scalar.Scale(offset, 1/total)
	var distance, others float64
	worst := slices.Index(weights, slices.Min(weights))
	for i, y := range nearest {
		distance = math.Hypot(distance, scalar.Abs(y-m.Z)/size*math.Sqrt(weights[i]))
		if i != worst {
			others += weights[i]
		}
	}
	noise = max(noise, distance)
	m.noticed = distance <= j.reach && j.p.Basis.Holds(m.Z) && basis.Paired[T](m.Z) == basis.Paired[T](z) &&
		j.length(m, noise)/size/math.Sqrt(1/weights[worst]+1/others) > Margin*noise
	return m
}
