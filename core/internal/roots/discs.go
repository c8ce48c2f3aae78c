package roots

import (
	"math/cmplx"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// discs is the simple roots of a polynomial and how far each can move.
type discs[T scalar.Number] struct {
	ws         *work.Space
	centres    []complex128
	conditions []float64 // the relative move for each unit of distance, to first order
}

func newDiscs[T scalar.Number](s *structure[T]) discs[T] {
	d := discs[T]{ws: s.ws, centres: aberth.Roots(s.ws, &s.ws.Keep, s.f)}
	samples, scales := make([]aberth.Sample, len(d.centres)), make([]float64, len(s.f))
	for j, w := range s.weight {
		scales[j] = 1 / w
	}
	aberth.Evaluate(s.ws, samples, s.f, scales, d.centres)
	for _, at := range samples {
		d.conditions = append(d.conditions, at.Reach/scalar.Abs(at.Slope))
	}
	return d
}

// clusters merges the roots that can each reach the other within about a
// distance. It returns their means, in aberth.Roots' order, and their counts. Two
// roots meet when their first-order moves are a quarter of the gap between them,
// so discs of 8 times those moves miss no pair.
func (d *discs[T]) clusters(distance float64) (values []complex128, multiplicities []int) {
	radii, seen := make([]float64, len(d.centres)), make([]bool, len(d.centres))
	for i, z := range d.centres {
		radii[i] = 8 * distance * d.conditions[i] * scalar.Abs(z)
	}
	for first := range d.centres {
		if seen[first] {
			continue
		}
		seen[first] = true
		members := []int{first}
		var sum complex128
		var above, below bool
		for next := 0; next < len(members); next++ {
			i := members[next]
			z := d.centres[i]
			sum, above, below = sum+z, above || imag(z) >= 0, below || imag(z) <= 0
			for j, other := range d.centres {
				if !seen[j] && scalar.Abs(z-other) <= min(radii[i], radii[j]) {
					seen[j], members = true, append(members, j)
				}
			}
			d.ws.Tick(10 * len(seen))
		}
		mean, m := scalar.Scale(sum, 1/float64(len(members))), len(members)
		switch {
		case scalar.IsComplex[T]():
			values, multiplicities = append(values, mean), append(multiplicities, m)
		case above && below:
			values, multiplicities = append(values, complex(real(mean), 0)), append(multiplicities, m)
		case above:
			values, multiplicities = append(values, mean, cmplx.Conj(mean)), append(multiplicities, m, m)
		}
	}
	return values, multiplicities
}
